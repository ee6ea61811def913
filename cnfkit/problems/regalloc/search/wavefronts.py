"""Lower bounds on what reloads and spills cost in any order, from the values that are live at once.

The *wavefront* is the set of values that have been used or made, and will be read again. Those that
do not fit the registers must be reloaded, and stored too if they are dirty. So each value weighs
what its eviction costs, and the order whose heaviest wavefront is the lightest gives a bound.

A small block is searched for that order. In a large one, only the order of some *milestones* is:
operations of which none depends on another. Just before one of them runs, its producers and the
earlier milestones are done, and the other milestones are not. The wavefront parts those two sets,
so it weighs no less than a minimum cut.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from heapq import heappop, heappush
from itertools import accumulate
from typing import TypeAlias

from cnfkit.graphs.algorithms.max_flow import UNBOUNDED, FlowNetwork
from cnfkit.problems.regalloc.block import Block, ancestor_counts
from cnfkit.support.arrays import members
from cnfkit.support.steps import STEP_SECONDS, Steps, work_per_step

# A search passes its bound to `found` before each step ends.
Found: TypeAlias = Callable[[int], object]
Search: TypeAlias = Callable[[Found], Steps]
# From a bitset of operations done: the weight of each move, the set after it, and the seconds that
# it took to find. Moves to the sets that are given second may be left out.
_Moves: TypeAlias = Callable[[int, set[int]], Iterator[tuple[int, int, float]]]

_WORK_PER_STEP = work_per_step(per_second=3e8)
_SECONDS_PER_MOVE = 1e-5
_MAX_FOR_EVERY_ORDER = 100
_MAX_SETS = 200_000  # This bounds the memory of one search.


def searches(block: Block, registers: int, load_cost: int, store_cost: int) -> Iterator[Search]:
    """Searches whose bounds may start below zero. The block's own order guides them."""
    count, choices = len(block.operands), _milestones(block)
    # Each register is credited with the heaviest weight. So where most of the wavefront is clean,
    # the bound is better if stores count for nothing.
    for store in dict.fromkeys([store_cost, 0]):
        weights = [load_cost + store * (not block.is_clean(value)) for value in block.values]
        credit = registers * (load_cost + store)
        if max(in_order(block, weights)) <= credit:
            continue
        if count <= _MAX_FOR_EVERY_ORDER:
            yield partial(_bottleneck, _operation_moves(block, weights), count, credit)
        network = _network(block, weights)
        for milestones in choices:
            moves = partial(_milestone_moves, block, network, milestones)
            yield partial(_bottleneck, moves, len(milestones), credit)


def in_order(block: Block, weights: Sequence[int]) -> list[int]:
    """The weight of the wavefront after each operation, in the block's own order."""
    changes = [0] * len(block.operands)
    for value, readers in enumerate(block.readers):
        if readers:
            changes[readers[0] if value < block.inputs else value - block.inputs] += weights[value]
            changes[readers[-1]] -= weights[value]
    return list(accumulate(changes))


def _bottleneck(moves: _Moves, count: int, credit: int, found: Found) -> Steps:
    """Search from the empty set to the full one, depth first, by moves within a limit of weight.

    When none is left, every order must make a heavier move, and the limit rises to the lightest.
    """
    limit, seconds, reached = 0, 0.0, {0}
    stack = [moves(0, reached)]
    heavier: list[tuple[int, int]] = []
    while (1 << count) - 1 not in reached and len(reached) + len(heavier) < _MAX_SETS:
        if not stack:
            limit, done = heappop(heavier)
        elif move := next(stack[-1], None):
            weight, done, cost = move
            seconds += cost
            if weight > limit:
                heappush(heavier, (weight, done))
                done = 0
        else:
            stack.pop()
            continue
        if done not in reached:
            reached.add(done)
            stack.append(moves(done, reached))
        if seconds > STEP_SECONDS:
            found(limit - credit)
            yield seconds
            seconds = 0
    found(limit - credit)
    yield seconds


def _operation_moves(block: Block, weights: Sequence[int]) -> _Moves:
    """A move runs one operation. One that makes the wavefront no heavier is the only move needed,
    since it would have lightened any later wavefront at least as much.
    """
    needs = [sum(1 << p for p in producers) for producers in block.producers]
    users = [sum(1 << o for o in _users(block, value)) for value in block.values]

    def weight(values: Sequence[int], done: int) -> int:
        return sum([weights[v] for v in values if 0 != users[v] & done != users[v]])

    def moves(done: int, reached: set[int]) -> Iterator[tuple[int, int, float]]:
        now, changes = weight(block.values, done), []
        for operation, producers in enumerate(needs):
            if not (done >> operation & 1 or producers & ~done):
                values = [*block.operands[operation], block.inputs + operation]
                after = done | 1 << operation
                changes.append((weight(values, after) - weight(values, done), after))
                if changes[-1][0] <= 0:
                    del changes[:-1]
                    break
        return ((now + change, after, _SECONDS_PER_MOVE) for change, after in changes)

    return moves


def _milestone_moves(
    block: Block, network: FlowNetwork, milestones: Sequence[int], passed: int, reached: set[int]
) -> Iterator[tuple[int, int, float]]:
    indices = sorted(members(~passed & (1 << len(milestones)) - 1))
    done, to_do = [milestones[i] for i in members(passed)], [milestones[i] for i in indices]
    for index in indices:
        if (after := passed | 1 << index) not in reached:
            weight = network.cut(done + block.producers[milestones[index]], to_do)
            yield weight, after, _SECONDS_PER_MOVE + network.work / _WORK_PER_STEP * STEP_SECONDS


def _milestones(block: Block) -> list[tuple[int, ...]]:
    """For several sizes: the last operations that have so many ancestors, and the first ones."""
    arcs = ((p, operation) for operation, row in enumerate(block.producers) for p in row)
    sizes = (ancestor_counts(len(block.operands), arcs) + 1).tolist()
    below = [max((sizes[p] for p in producers), default=0) for producers in block.producers]
    choices = []
    for eighths in 4, 0, 6, 7, 5, 3, 2, 8:
        least = max(sizes) * eighths / 8
        large = [operation for operation, size in enumerate(sizes) if size >= least]
        choices.append(tuple(o for o in large if not block.readers[block.inputs + o]))
        choices.append(tuple(o for o in large if below[o] < least))
    return list(filter(None, dict.fromkeys(choices)))


def _network(block: Block, weights: Sequence[int]) -> FlowNetwork:
    """A node for each operation. A value has an arc, which is cut if some of its users are done."""
    count, arcs = len(block.operands), []
    for value, weight in enumerate(weights):
        users = _users(block, value)
        if len(users) == 2:
            arcs.append((users[0], users[1], weight))
            if value < block.inputs:
                arcs.append((users[1], users[0], weight))
        elif len(users) > 2:
            arcs.append((count, count + 1, weight))
            arcs += [(user, count, UNBOUNDED) for user in users]
            arcs += [(count + 1, reader, UNBOUNDED) for reader in block.readers[value]]
            count += 2
    # If an operation is done, so are its producers.
    arcs += [(o, p, UNBOUNDED) for o, row in enumerate(block.producers) for p in row]
    return FlowNetwork(count, arcs)


def _users(block: Block, value: int) -> list[int]:
    """The operations that make or read the value."""
    return [value - block.inputs] * (value >= block.inputs) + block.readers[value]
