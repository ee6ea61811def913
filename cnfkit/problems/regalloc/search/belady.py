"""Belady's rule for the block's own order: evict the value whose next use is furthest."""

from cnfkit.problems.regalloc.block import Block
from cnfkit.problems.regalloc.schedules import Schedule, Step


def furthest_next_use(block: Block, registers: int) -> Schedule:
    """It has the fewest loads for this order, but ignores the stores."""
    uses = [times[::-1] for times in block.uses]  # The next use is the last in its list.
    held = {value for value in block.pinned if uses[value]}

    def make_room(needed: int) -> None:
        for _ in range(len(held) + needed - registers):
            held.remove(max(held, key=lambda value: (uses[value][-1], value)))

    steps = []
    for index, operands in enumerate(block.operands):
        steps.append(Step(index, [value for value in operands if value not in held]))
        make_room(len(steps[-1].loads))
        for value in operands:
            uses[value].pop()
            (held.add if uses[value] else held.discard)(value)
        make_room(1)
        if uses[result := block.inputs + index]:
            held.add(result)
    return Schedule(steps, [end for end in block.ends if end[0] not in held])


def lower_bound(block: Block, registers: int, load_cost: int, store_cost: int) -> int:
    """The fewest loads possible in this order, plus the fewest stores possible."""
    steps, last_loads = furthest_next_use(block, registers)
    loads = sum(len(step.loads) for step in steps) + len(dict(last_loads))
    last_use = [times[-1] if times else -1 for times in block.uses]
    ends = [last_use[value] for value in block.pinned if not block.is_clean(value)]
    spills = 0
    for index in range(len(steps)):
        ends = [end for end in ends if end > index]
        result, room = block.inputs + index, registers
        if block.is_clean(result):
            room -= 1
        else:
            ends.append(last_use[result])
        while len(ends) > room:
            ends.remove(max(ends))
            spills += 1
    return load_cost * loads + store_cost * spills + block.unavoidable(0, store_cost)
