"""Which values to evict, by when they are next read. Sets of values are bits."""

from bisect import bisect_right
from collections.abc import Iterator

from cnfkit.support.arrays import members

# A value that waits this many steps to be read is reckoned to have an even chance of staying.
_PATIENCE = 10


class Future:
    """What is known after a step of when each value is next read: nothing, if the order is free."""

    def __init__(self, uses: list[list[int]] | None, time: int) -> None:
        self.known = uses is not None
        self._uses, self._time = uses or [], time
        self._waits: dict[int, list[int]] = {}

    def victims(self, idle: int, early: int, operands: int, late: int, dirty: int) -> set[int]:
        """Sets of `early` values out of `idle`, and `late` more, which may also be `operands`."""
        sets = {0}
        for pool in [idle] * early + [idle | operands] * late:
            sets = {gone | 1 << v for gone in sets for v in self._worth_trying(pool & ~gone, dirty)}
        return sets

    def in_the_way(self, held: int, other: int) -> int:
        """How many of `held` must be evicted to do whatever can be done with `other`.

        A value can stay in the register of one that is not read before it.
        """
        extra = held & ~other
        if not (self.known and extra):
            return extra.bit_count()
        ours, matched = self._waits_of(extra), 0
        for wait in self._waits_of(other & ~held):
            matched += matched < len(ours) and ours[matched] <= wait
        return len(ours) - matched

    def risk(self, held: int) -> float:
        """A guess at how many of them will be evicted before they are read."""
        return sum(wait / (wait + _PATIENCE) for wait in self._waits_of(held))

    def _worth_trying(self, pool: int, dirty: int) -> Iterator[int]:
        """In a known order, Belady's choice is the only clean value that need be."""
        if not (self.known and pool & ~dirty):
            yield from members(pool)
            return
        yield from members(pool & dirty)
        yield max(members(pool & ~dirty), key=self._wait)

    def _waits_of(self, values: int) -> list[int]:
        if values not in self._waits:
            self._waits[values] = sorted(map(self._wait, members(values)))
        return self._waits[values]

    def _wait(self, value: int) -> int:
        uses = self._uses[value]
        return uses[bisect_right(uses, self._time)] - self._time
