"""Choosing which values to evict, by the distance to their next use. Sets of values are bitsets."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import islice

from cnfkit.support.arrays import members

# A value whose next use is this many steps away is taken to have an even chance of being evicted.
_EVEN_ODDS_DISTANCE = 10
# A call with many operands may have millions of ways to make room.
_MAX_VICTIM_SETS = 2000


class NextUses:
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
