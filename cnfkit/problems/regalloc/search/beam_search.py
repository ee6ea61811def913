"""Schedules and lower bounds without a solver, by a beam search over the states of the machine.

A state has three bitsets: the operations done, the values in registers, and those of them that are
*dirty*, with no copy in memory. Its cost leaves out `BeamSearch.unavoidable`. An eviction is
charged at once for the later reload, and for the spill if the value is dirty.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Generator, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

from cnfkit.problems.regalloc.block import Block
from cnfkit.problems.regalloc.schedules import Schedule, Step
from cnfkit.support.arrays import members

# The steps so far, as a linked list: (earlier path, operation, values loaded), or None.
_Path: TypeAlias = Any
# (held, dirty) maps to (cost, path). A layer has such states for each set of operations done.
_States: TypeAlias = dict[tuple[int, int], tuple[int, _Path]]
_Layer: TypeAlias = dict[int, _States]

_SECONDS_PER_MOVE = 5e-6
_MOVES_PER_PAUSE = 5000
# The test for dominance compares a state with only this many of the cheapest.
_MAX_DOMINATORS = 64
# A value whose next use is this many steps away is taken to have an even chance of being evicted.
_EVEN_ODDS_DISTANCE = 10
# A call with many operands may have millions of ways to make room.
_MAX_VICTIM_SETS = 2000


class Outcome(NamedTuple):
    """The best schedule found below the upper bound, and a lower bound for the orders searched.

    Without such a schedule, `cost` is the upper bound.
    """

    schedule: Schedule | None
    cost: int
    lower_bound: int


class _NextUses:
    """When each value is next used after step `time`. If the order is free, that is not `known`."""

    def __init__(self, uses: list[list[int]] | None, time: int) -> None:
        self.known = uses is not None
        self.complete = True  # Whether `victims` has left nothing out.
        self._uses, self._time = uses or [], time
        self._sorted: dict[int, list[int]] = {}

    def victims(self, idle: int, early: int, operands: int, late: int, dirty: int) -> set[int]:
        """Each set worth evicting: `early` values of `idle`, then `late` of those or `operands`."""
        sets = {0}
        for pool in [idle] * early + [idle | operands] * late:
            sets = {gone | 1 << v for gone in sets for v in self._candidates(pool & ~gone, dirty)}
            if len(sets) > _MAX_VICTIM_SETS:
                sets, self.complete = set(islice(sets, _MAX_VICTIM_SETS)), False
        return sets

    def evictions_to_match(self, held: int, other: int) -> int:
        """How many evictions it takes for the registers `held` to be as good as `other`.

        A value need not be evicted if it can stand for one of `other` that is used no sooner.
        """
        extra = held & ~other
        if not (self.known and extra):
            return extra.bit_count()
        ours, matched = self._distances(extra), 0
        for distance in self._distances(other & ~held):
            matched += matched < len(ours) and ours[matched] <= distance
        return len(ours) - matched

    def expected_evictions(self, held: int) -> float:
        """An estimate of how many of these values will be evicted before their next use."""
        return sum(d / (d + _EVEN_ODDS_DISTANCE) for d in self._distances(held))

    def _candidates(self, pool: int, dirty: int) -> Iterator[int]:
        """In a known order: all dirty values, and the clean one that is used last (Belady)."""
        if not (self.known and pool & ~dirty):
            yield from members(pool)
            return
        yield from members(pool & dirty)
        yield max(members(pool & ~dirty), key=self._distance)

    def _distances(self, values: int) -> list[int]:
        if values not in self._sorted:
            self._sorted[values] = sorted(map(self._distance, members(values)))
        return self._sorted[values]

    def _distance(self, value: int) -> int:
        uses = self._uses[value]
        return uses[bisect_right(uses, self._time)] - self._time


class BeamSearch:
    def __init__(self, block: Block, registers: int, load_cost: int, store_cost: int) -> None:
        self._block, self._registers = block, registers
        self._load, self._store = load_cost, store_cost
        self._count = len(block.operands)
        self._operands = block.operands
        self._reads = [sum(1 << v for v in operands) for operands in self._operands]
        self._readers = [sum(1 << index for index in uses) for uses in block.uses]
        self._clean = sum(1 << value for value in block.stored_anyway)
        self._start = sum(1 << value for value in block.pinned if self._readers[value])
        self.unavoidable = block.unavoidable(load_cost, store_cost)
        self._moves = 0

    def run(
        self, order: Sequence[int] | None, width: int, upper_bound: int | None
    ) -> Generator[float, None, Outcome]:
        """A beam search, which is exhaustive while no layer has more than `width` states.

        Without `order`, any is allowed.
        """
        cutoff = float("inf") if upper_bound is None else upper_bound - self.unavoidable
        lower_bound, uses = cutoff, self._uses(order or range(self._count))
        layer: _Layer = {0: {(self._start, self._start & ~self._clean): (0, None)}}
        for time in range(self._count):
            following: _Layer = defaultdict(dict)
            ahead = _NextUses(uses if order else None, time)
            for done, states in layer.items():
                choices = [(order[time], states)] if order else self._choices(done, states)
                for index, some in choices:
                    self._advance(done, some, index, ahead, cutoff, following)
                    if self._moves >= _MOVES_PER_PAUSE:
                        yield self._moves * _SECONDS_PER_MOVE
                        self._moves = 0
            layer, dropped = self._pruned(following, width, ahead)
            lower_bound = min(lower_bound, dropped if ahead.complete else 0)
        last = (item for states in layer.values() for item in states.items())
        finals = [(cost, held, path) for (held, _), (cost, path) in last]
        schedule, cost = None, cutoff
        if finals:
            cost, held, path = min(finals, key=lambda final: final[0])
            schedule, lower_bound = self._schedule(path, held), min(lower_bound, cost)
        return Outcome(schedule, self.unavoidable + int(cost), self.unavoidable + int(lower_bound))

    def _advance(
        self, done: int, states: _States, index: int, ahead: _NextUses, cutoff: float, into: _Layer
    ) -> None:
        """Run operation `index` from each state, and keep the successors below `cutoff`."""
        following = into[done | 1 << index]
        reads, result = self._reads[index], self._block.inputs + index
        dying = self._dying(done, index)
        defined = 1 << result if self._readers[result] else 0
        new_dirty = defined & ~self._clean
        load, store, room = self._load, self._store, self._registers
        for (held, dirty), (cost, path) in states.items():
            step = path, index, reads & ~held
            # First there must be room for the operands, and then for the result.
            early = (held | reads).bit_count() - room
            late = (held | reads).bit_count() - max(early, 0) - dying.bit_count() + 1 - room
            for evicted in ahead.victims(held & ~reads, early, reads & ~dying, late, dirty):
                self._moves += 1
                total = cost + load * evicted.bit_count() + store * (evicted & dirty).bit_count()
                if total < cutoff:
                    kept = (held | reads) & ~(evicted | dying)
                    state = kept | defined, dirty & kept | new_dirty
                    if state not in following or total < following[state][0]:
                        following[state] = total, step

    def _pruned(self, layer: _Layer, width: int, ahead: _NextUses) -> tuple[_Layer, float]:
        """The `width` best states, and the least cost among those that did not fit."""
        ranked = [
            (cost, done, held, dirty, path)
            for done, states in layer.items()
            for cost, held, dirty, path in self._undominated(states, ahead)
        ]
        dropped = float("inf")
        if len(ranked) > width:
            live = {done: self._live(done) for done in layer if not ahead.known}

            def estimate(state: tuple[int, int, int, int, _Path]) -> float:
                cost, done, held, dirty, _ = state
                if ahead.known:
                    loads, stores = map(ahead.expected_evictions, (held, dirty))
                    return cost + self._load * loads + self._store * stores
                away = (live[done] & ~held).bit_count()
                return cost + (self._store * dirty.bit_count() - self._load * away) / 2

            ranked.sort(key=estimate)
            dropped = min(state[0] for state in ranked[width:])
        kept: _Layer = defaultdict(dict)
        for cost, done, held, dirty, path in ranked[:width]:
            kept[done][held, dirty] = cost, path
        return kept, dropped

    def _undominated(
        self, states: _States, ahead: _NextUses
    ) -> Iterator[tuple[int, int, int, _Path]]:
        """A state is dominated if a cheaper one can emulate it with the difference in cost."""
        load, store = self._load, self._store
        dominators: list[tuple[int, int, int]] = []
        for (held, dirty), (cost, path) in sorted(states.items(), key=lambda item: item[1][0]):
            for least, their_held, their_dirty in dominators:
                spare = cost - least - store * (their_dirty & ~dirty).bit_count()
                if spare >= 0 and spare >= load * ahead.evictions_to_match(their_held, held):
                    break
            else:
                if len(dominators) < _MAX_DOMINATORS:
                    dominators.append((cost, held, dirty))
                yield cost, held, dirty, path

    def _live(self, done: int) -> int:
        """The values that have been defined and will be read again."""
        existing = done << self._block.inputs | (1 << self._block.inputs) - 1
        self._moves += existing.bit_count() // 8
        return sum(1 << v for v in members(existing) if self._readers[v] & ~done)

    def _ready(self, done: int) -> list[int]:
        missing = ~(done << self._block.inputs | (1 << self._block.inputs) - 1)
        self._moves += self._count // 8
        return [i for i, reads in enumerate(self._reads) if not (done >> i & 1 or reads & missing)]

    def _dying(self, done: int, index: int) -> int:
        """The operands that this operation is the last to read."""
        pending = ~(done | 1 << index)
        return sum(1 << v for v in self._operands[index] if not self._readers[v] & pending)

    def _choices(self, done: int, states: _States) -> Iterator[tuple[int, _States]]:
        """Each ready operation, with the states from which it is worth running.

        Nothing is lost by running one at once if it needs no load, and its result can take the
        place of dying operands that would have cost as much to evict.
        """
        ready = self._ready(done)
        self._moves += len(ready)
        for index in ready:
            if not (dying := self._dying(done, index)):
                continue
            result = self._block.inputs + index
            spills = self._readers[result] and not self._clean >> result & 1
            cheap = not spills or self._store <= self._load * (dying.bit_count() - 1)
            forced = {
                (held, dirty): how
                for (held, dirty), how in states.items()
                if not self._reads[index] & ~held and (cheap or dying & dirty)
            }
            if forced:
                yield index, forced
                states = {state: how for state, how in states.items() if state not in forced}
        for index in ready if states else ():
            yield index, states

    def _uses(self, order: Sequence[int]) -> list[list[int]]:
        """For each value, the times at which it is read, and then one after the end."""
        uses: list[list[int]] = [[] for _ in self._readers]
        for time, index in enumerate(order):
            for value in self._operands[index]:
                uses[value].append(time)
        return [[*times, self._count] for times in uses]

    def _schedule(self, path: _Path, held: int) -> Schedule:
        steps = []
        while path:
            path, index, loaded = path
            steps.append(Step(index, [v for v in self._operands[index] if loaded >> v & 1]))
        return Schedule(steps[::-1], [end for end in self._block.ends if not held >> end[0] & 1])
