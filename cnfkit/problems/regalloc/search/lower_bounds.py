"""A lower bound on what reloads and spills cost in any order, from the parts of a block.

A schedule of the whole is also one of each part. If no value belongs to two parts, no reload is
counted twice, and their bounds add up. So a block's bound is the best of its own, from cuts or from
an exact optimum, and the sum of those of its two halves.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import chain

from cnfkit.problems.regalloc.block import Block
from cnfkit.problems.regalloc.search import wavefronts
from cnfkit.problems.regalloc.search.beam_search import BeamSearch
from cnfkit.problems.regalloc.search.wavefronts import Found, Search
from cnfkit.support.steps import Steps

# The most operations for cuts, which keep each one's ancestors, and for an exact optimum.
_MAX_FOR_CUTS = 30_000
_MAX_FOR_SWEEP = 32
_SECONDS_PER_OPERATION = 4e-5
_SECONDS_PER_PAIR = 1e-7
# The search that has the best bound gets this many times the turns of another.
_FAVOUR = 6


def search(block: Block, registers: int, load_cost: int, store_cost: int, found: Found) -> Steps:
    """The block must have no pins. The better its own order, the better its halves are chosen."""
    count, machine = len(block.operands), (registers, load_cost, store_cost)
    sizes = wavefronts.in_order(block, [1] * len(block.values))
    if count < 2 or max(sizes) < registers:
        return
    own = list(wavefronts.searches(block, *machine)) if count <= _MAX_FOR_CUTS else []
    if count <= _MAX_FOR_SWEEP:
        own.append(partial(_swept, block, *machine))
    found(0)
    yield count * _SECONDS_PER_OPERATION
    middle = min(range(count // 3, count - count // 3 - 1) or [0], key=sizes.__getitem__) + 1
    halves = [partial(search, half, *machine) for half in _split(block, middle)]
    # Cuts prove nothing until there is one for each milestone, which takes about this long.
    wait = count**2 * _SECONDS_PER_PAIR

    def own_best(found: Found) -> Steps:
        return _together(own, max, wait, lambda bound: found(max(bound, 0)))

    yield from _together([partial(_together, halves, sum, 0), own_best], max, wait / _FAVOUR, found)


def _split(block: Block, middle: int) -> list[Block]:
    """The operations before `middle`, and the rest. A value goes where it is used more."""
    halves = range(middle), range(middle, len(block.operands))
    early, late = (
        Counter(chain(*([*block.operands[o], block.inputs + o] for o in half))) for half in halves
    )
    first = {value for value in early if early[value] >= late[value]}
    return [block.part(halves[0], first), block.part(halves[1], late.keys() - first)]


def _swept(block: Block, registers: int, load_cost: int, store_cost: int, found: Found) -> Steps:
    beam, bound, best = BeamSearch(block, registers, load_cost, store_cost), 0, None
    found(bound)
    for width in 8, 64, 512, 4096:
        outcome = yield from beam.run(None, width, best)
        bound, best = max(bound, outcome.lower_bound - beam.unavoidable), outcome.cost
        found(bound)
        yield 0.001
        if outcome.lower_bound == best:
            return


def _together(
    searches: Sequence[Search], combine: Callable[[Iterable[int]], int], delay: float, found: Found
) -> Steps:
    """Run the searches by turns, and combine their bounds. Each starts `delay` seconds later."""
    bounds: dict[int, int] = {}
    running = [start(partial(bounds.__setitem__, index)) for index, start in enumerate(searches)]
    spent = {index: index * delay for index in range(len(searches))}
    while spent:
        index = min(spent, key=spent.__getitem__)
        if (seconds := next(running[index], None)) is None:
            del spent[index]
            continue
        found(total := combine(bounds.values()))
        spent[index] += seconds / _FAVOUR if bounds[index] == total != 0 else seconds
        yield seconds
