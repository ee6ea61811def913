"""A window of a schedule as a block of its own, so that a solver can look for a better one."""

from collections.abc import Sequence
from itertools import chain

from cnfkit.problems.regalloc.block import Block
from cnfkit.problems.regalloc.schedules import Schedule, Step


class Window:
    """What is in registers at its start is pinned there, and so is what the later steps expect.

    `kept` is the schedule's `kept_values`. The block's pins say nothing of which register.
    """

    def __init__(
        self, whole: Block, schedule: Schedule, kept: Sequence[set[int]], span: slice
    ) -> None:
        self._whole, self._last_loads = whole, schedule.last_loads
        steps = schedule.steps
        self._before, self._after = steps[: span.start], steps[span.stop :]
        self._inside = steps[span]
        self._operations = [step.operation for step in self._inside]
        first, last = kept[span.start], kept[span.start + len(self._inside)]
        self.block, self._origins = whole.part(self._operations, whole.values, extra=first)
        outside = chain(*(step.loads for step in [*self._before, *self._after]))
        reloaded = {*outside, *dict(self._last_loads)}
        for value, origin in enumerate(self._origins):
            if origin in first:
                self.block.pinned[value] = 0
            if origin in last:
                self.block.ends.append((value, 0))
            if origin in reloaded or whole.is_clean(origin):
                self.block.stored_anyway.add(value)

    def cost(self, load_cost: int, store_cost: int) -> int:
        """What the present steps cost, as a schedule of the block."""
        block, loads = self.block, [value for step in self._inside for value in step.loads]
        stored = block.stored_anyway | {self._origins.index(value) for value in loads}
        stores = sum(not block.starts_in_memory(value) for value in stored)
        return load_cost * len(loads) + store_cost * stores

    def replaced_by(self, better: Schedule) -> Schedule:
        """The whole schedule, with one of the block in the window's place."""
        steps = [
            Step(self._operations[step.operation], [self._origins[v] for v in step.loads])
            for step in better.steps
        ]
        # What no longer stays in a register to the window's end is loaded where it is next read.
        evicted = {self._origins[value] for value, _ in better.last_loads}
        for operation, loads, _ in self._after:
            needed = evicted.intersection(self._whole.operands[operation])
            steps.append(Step(operation, [*loads, *needed]))
            evicted -= needed
        last_loads = [*self._last_loads, *(end for end in self._whole.ends if end[0] in evicted)]
        return Schedule([*self._before, *steps], last_loads)
