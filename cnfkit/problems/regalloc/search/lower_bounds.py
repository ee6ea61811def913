"""A lower bound on what reloads and spills cost in any order, from the parts of a block.

A schedule of the whole is also one of each part. If no value belongs to two parts, no reload is
counted twice, and their bounds add up. So a block's bound is the best of its own, from cuts or from
an exact optimum, and the sum of those of its two halves.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import chain

from cnfkit.problems.regalloc.block import Block
from cnfkit.problems.regalloc.search import wavefronts
from cnfkit.problems.regalloc.search.beam_search import BeamSearch
from cnfkit.problems.regalloc.search.wavefronts import Rising

# The most operations for cuts, which keep each one's ancestors, and for an exact optimum.
_MAX_FOR_CUTS = 30_000
_MAX_FOR_SWEEP = 32
_SECONDS_PER_OPERATION = 4e-5
_SECONDS_PER_PAIR = 1e-7
# The search that has the best bound gets this many times the turns of another.
_FAVOUR = 6


def rising(block: Block, registers: int, load_cost: int, store_cost: int) -> Rising:
    """The block must have no pins. The better its own order, the better its halves are chosen."""
    count, machine = len(block.operands), (registers, load_cost, store_cost)
    sizes = wavefronts.in_order(block, [1] * len(block.values))
    if count < 2 or max(sizes) < registers:
        return
    own = list(wavefronts.searches(block, *machine)) if count <= _MAX_FOR_CUTS else []
    if count <= _MAX_FOR_SWEEP:
        own.append(_swept(block, *machine))
    yield 0, count * _SECONDS_PER_OPERATION
    middle = min(range(count // 3, count - count // 3 - 1) or [0], key=sizes.__getitem__) + 1
    halves = [rising(half, *machine) for half in _split(block, middle)]
    # Cuts prove nothing until there is one for each milestone, which takes about this long.
    wait = count**2 * _SECONDS_PER_PAIR
    own_best = ((max(bound, 0), seconds) for bound, seconds in _together(own, max, wait))
    yield from _together([_together(halves, sum), own_best], max, wait / _FAVOUR)


def _split(block: Block, middle: int) -> list[Block]:
    """The operations before `middle`, and the rest. A value goes where it is used more."""
    halves = range(middle), range(middle, len(block.operands))
    early, late = (
        Counter(chain(*([*block.operands[o], block.inputs + o] for o in half))) for half in halves
    )
    first = {value for value in early if early[value] >= late[value]}
    return [block.part(halves[0], first)[0], block.part(halves[1], late.keys() - first)[0]]


def _swept(block: Block, registers: int, load_cost: int, store_cost: int) -> Rising:
    beam, bound = BeamSearch(block, registers, load_cost, store_cost), 0
    best = None
    for width in 8, 64, 512, 4096:
        steps = beam.run(None, width, best)
        try:
            while True:
                yield bound, next(steps)
        except StopIteration as end:
            found = end.value
        bound, best = max(bound, found.lower_bound - beam.unavoidable), found.cost
        yield bound, 0.001
        if found.lower_bound == best:
            return


def _together(
    searches: Sequence[Rising], combine: Callable[[Iterable[int]], int], stagger: float = 0
) -> Rising:
    """Run the searches by turns, and combine their bounds. Each starts `stagger` seconds later."""
    bounds: dict[int, int] = {}
    spent = {index: index * stagger for index in range(len(searches))}
    while spent:
        index = min(spent, key=spent.__getitem__)
        if step := next(searches[index], None):
            bounds[index], seconds = step
            total = combine(bounds.values())
            spent[index] += seconds / _FAVOUR if bounds[index] == total != 0 else seconds
            yield total, seconds
        else:
            del spent[index]
