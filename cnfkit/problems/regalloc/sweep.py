"""Schedules and lower bounds without a solver, by sweeping through the states of the machine.

A state has three sets, as bits: the operations done, the values in registers, and those of them
that are *dirty*, with no copy in memory. Its cost is what lies above `Planner.unavoidable`: to
evict a value pays at once for its later load, and for its store if it is dirty.
"""

from collections import defaultdict
from collections.abc import Generator, Iterator, Sequence
from heapq import nsmallest
from typing import Any, NamedTuple, TypeAlias

from cnfkit.problems.regalloc.next_use import Future
from cnfkit.problems.regalloc.program import Kernel
from cnfkit.problems.regalloc.schedules import Schedule, Step
from cnfkit.support.arrays import members

# The steps so far, as (earlier trail, operation, values loaded), or None.
_Trail: TypeAlias = Any
# By (registers, dirty), the cost and the trail; and that for each set of operations done.
_States: TypeAlias = dict[tuple[int, int], tuple[int, _Trail]]
_Layer: TypeAlias = dict[int, _States]

_SECONDS_PER_MOVE = 5e-6
_MOVES_PER_PAUSE = 5000
# A state is only compared with so many of the cheapest, to see whether one dominates it.
_RIVALS = 64


class Sweep(NamedTuple):
    """The best schedule found under the ceiling, and a cost that none can beat in that order."""

    schedule: Schedule | None
    limit: int


class Planner:
    def __init__(self, kernel: Kernel, registers: int, load_cost: int, store_cost: int) -> None:
        self._kernel, self._registers = kernel, registers
        self._load, self._store = load_cost, store_cost
        self._count = count = len(kernel.operations)
        self._operands = [operation.operands for operation in kernel.operations]
        self._reads = [sum(1 << v for v in operands) for operands in self._operands]
        # For each value, the operations that read it. One that never runs reads the pinned results.
        self._readers = [0] * len(kernel.names)
        for index, operands in enumerate([*self._operands, [value for value, _ in kernel.ends]]):
            for value in operands:
                self._readers[value] |= 1 << index
        self._clean = sum(1 << value for value in kernel.stored_anyway)
        self._start = sum(1 << value for value in kernel.pinned if self._readers[value])
        loads = sum(kernel.starts_in_memory(v) and bool(r) for v, r in enumerate(self._readers))
        stores = sum(not kernel.starts_in_memory(value) for value in kernel.stored_anyway)
        self.unavoidable = load_cost * loads + store_cost * stores
        self.source_order = range(count)
        self._moves = 0

    def furthest_next_use(self, order: Sequence[int]) -> Schedule:
        """Belady's rule, which has the fewest loads for an order, but pays no heed to stores."""
        schedule = self._furthest_next_use(order).schedule
        assert schedule is not None
        return schedule

    def limit_in_order(self) -> int:
        """In the source's order: the fewest loads possible, plus the fewest stores possible."""
        loads = self._furthest_next_use(self.source_order).limit - self.unavoidable
        ends, spills = (
            [self._readers[v].bit_length() - 1 for v in members(self._start & ~self._clean)],
            0,
        )
        for index in self.source_order:
            ends = [end for end in ends if end > index]
            result, room = self._kernel.inputs + index, self._registers
            if self._clean >> result & 1:
                room -= 1
            else:
                ends.append(self._readers[result].bit_length() - 1)
            while len(ends) > room:
                ends.remove(max(ends))
                spills += 1
        return self.unavoidable + loads * self._load + spills * self._store

    def sweep(
        self, order: Sequence[int] | None, width: int, ceiling: int | None, *, greedy: bool = False
    ) -> Generator[float, None, Sweep]:
        """A beam search, which is exhaustive while no layer has more than `width` states.

        Without `order`, any is allowed. If `greedy`, only the likeliest operations are tried.
        """
        above = float("inf") if ceiling is None else ceiling - self.unavoidable
        limit, uses = above, self._uses(order or self.source_order)
        layer: _Layer = {0: {(self._start, self._start & ~self._clean): (0, None)}}
        for time in range(self._count):
            following: _Layer = defaultdict(dict)
            future = Future(uses if order else None, time)
            for done, states in layer.items():
                ready = [order[time]] if order else self._ready(done)
                for index in self._likeliest(ready, done, states) if greedy else ready:
                    self._advance(done, states, index, future, above, following[done | 1 << index])
                if self._moves >= _MOVES_PER_PAUSE:
                    yield self._moves * _SECONDS_PER_MOVE
                    self._moves = 0
            layer, dropped = self._narrowed(following, width, future)
            limit = min(limit, dropped)
        finals = [
            (cost, state[0], trail) for s in layer.values() for state, (cost, trail) in s.items()
        ]
        schedule = None
        if finals:
            cost, held, trail = min(finals, key=lambda final: final[0])
            schedule, limit = self._schedule(trail, held), min(limit, cost)
        return Sweep(schedule, self.unavoidable + (0 if greedy else int(limit)))

    def _furthest_next_use(self, order: Sequence[int]) -> Sweep:
        """With every value clean and each load at 1, a sweep has a single state."""
        free = Planner(self._kernel, self._registers, 1, 0)
        free._clean, free.unavoidable = -1, self.unavoidable
        steps = free.sweep(order, 1, None)
        try:
            while True:
                next(steps)
        except StopIteration as end:
            found: Sweep = end.value
            return found

    def _advance(
        self,
        done: int,
        states: _States,
        index: int,
        future: Future,
        above: float,
        following: _States,
    ) -> None:
        reads, result = self._reads[index], self._kernel.inputs + index
        pending = ~(done | 1 << index)
        dying = sum(1 << v for v in self._operands[index] if not self._readers[v] & pending)
        born = 1 << result if self._readers[result] else 0
        soiled, load, store, room = born & ~self._clean, self._load, self._store, self._registers
        for (held, dirty), (cost, trail) in states.items():
            step = trail, index, reads & ~held
            # First there must be room for the operands, and then for the result.
            early = (held | reads).bit_count() - room
            late = (held | reads).bit_count() - max(early, 0) - dying.bit_count() + 1 - room
            for evicted in future.victims(held & ~reads, early, reads & ~dying, late, dirty):
                self._moves += 1
                total = cost + load * evicted.bit_count() + store * (evicted & dirty).bit_count()
                if total < above:
                    kept = (held | reads) & ~(evicted | dying)
                    state = kept | born, dirty & kept | soiled
                    if state not in following or total < following[state][0]:
                        following[state] = total, step

    def _narrowed(self, layer: _Layer, width: int, future: Future) -> tuple[_Layer, float]:
        """The states worth keeping, and the least cost among those dropped for lack of width."""
        ranked = [
            (cost, done, held, dirty, trail)
            for done, states in layer.items()
            for cost, held, dirty, trail in self._undominated(states, future)
        ]
        dropped = float("inf")
        if len(ranked) > width:
            waiting = {done: self._waiting(done) for done in layer if not future.known}

            def outlook(state: tuple[int, int, int, int, _Trail]) -> float:
                cost, done, held, dirty, _ = state
                if future.known:
                    return cost + self._load * future.risk(held) + self._store * future.risk(dirty)
                away = (waiting[done] & ~held).bit_count()
                return cost + (self._store * dirty.bit_count() - self._load * away) / 2

            ranked.sort(key=outlook)
            dropped = min(state[0] for state in ranked[width:])
        kept: _Layer = defaultdict(dict)
        for cost, done, held, dirty, trail in ranked[:width]:
            kept[done][held, dirty] = cost, trail
        return kept, dropped

    def _undominated(
        self, states: _States, future: Future
    ) -> Iterator[tuple[int, int, int, _Trail]]:
        """A rival dominates a state if it can pay to do all that the state can, for no more."""
        load, store = self._load, self._store
        rivals: list[tuple[int, int, int]] = []
        for (held, dirty), (cost, trail) in sorted(states.items(), key=lambda item: item[1][0]):
            for least, their_held, their_dirty in rivals:
                spare = cost - least - store * (their_dirty & ~dirty).bit_count()
                if spare >= 0 and spare >= load * future.in_the_way(their_held, held):
                    break
            else:
                if len(rivals) < _RIVALS:
                    rivals.append((cost, held, dirty))
                yield cost, held, dirty, trail

    def _waiting(self, done: int) -> int:
        """The values that exist and are still to be read."""
        existing = done << self._kernel.inputs | (1 << self._kernel.inputs) - 1
        self._moves += existing.bit_count() // 8
        return sum(1 << v for v in members(existing) if self._readers[v] & ~done)

    def _ready(self, done: int) -> list[int]:
        missing = ~(done << self._kernel.inputs | (1 << self._kernel.inputs) - 1)
        self._moves += self._count // 8
        return [i for i, reads in enumerate(self._reads) if not (done >> i & 1 or reads & missing)]

    def _likeliest(self, ready: list[int], done: int, states: _States) -> list[int]:
        """Those that read the most from the registers."""
        held = 0
        for registers, _ in states:
            held |= registers
        return nsmallest(4, ready, key=lambda index: (self._reads[index] & ~held).bit_count())

    def _uses(self, order: Sequence[int]) -> list[list[int]]:
        """For each value, the times at which it is read, and then one after the end."""
        uses: list[list[int]] = [[] for _ in self._readers]
        for time, index in enumerate(order):
            for value in self._operands[index]:
                uses[value].append(time)
        return [[*times, self._count] for times in uses]

    def _schedule(self, trail: _Trail, held: int) -> Schedule:
        steps = []
        while trail:
            trail, index, loaded = trail
            steps.append(Step(index, [v for v in self._operands[index] if loaded >> v & 1]))
        return Schedule(steps[::-1], [end for end in self._kernel.ends if not held >> end[0] & 1])
