"""`Domain`: the values that an integer may take."""

from bisect import bisect_right
from collections.abc import Iterable
from math import inf


class Domain(tuple[tuple[int, int], ...]):
    """Ranges in rising order, with a gap between each two. Each includes both its ends."""

    __slots__ = ()

    @classmethod
    def between(cls, low: int, high: int) -> "Domain":
        return cls([(low, high)] if low <= high else [])

    @classmethod
    def of(cls, values: Iterable[int]) -> "Domain":
        return cls.union((value, value) for value in values)

    @classmethod
    def union(cls, ranges: Iterable[tuple[int, int]]) -> "Domain":
        merged: list[tuple[int, int]] = []
        for low, high in sorted(set(ranges)):
            if merged and low <= merged[-1][1] + 1:
                merged[-1] = merged[-1][0], max(high, merged[-1][1])
            elif low <= high:
                merged.append((low, high))
        return cls(merged)

    @property
    def low(self) -> int:
        return self[0][0]

    @property
    def high(self) -> int:
        return self[-1][1]

    @property
    def size(self) -> int:
        return sum(high - low + 1 for low, high in self)

    def values(self) -> list[int]:
        return [value for low, high in self for value in range(low, high + 1)]

    def has(self, value: int) -> bool:
        place = bisect_right(self, (value, inf))
        return place > 0 and value <= self[place - 1][1]

    def without(self, value: int) -> "Domain":
        return self & Domain.union([(self.low, value - 1), (value + 1, self.high)])

    def __and__(self, other: "Domain") -> "Domain":
        common, i, j = [], 0, 0
        while i < len(self) and j < len(other):
            low, high = max(self[i][0], other[j][0]), min(self[i][1], other[j][1])
            if low <= high:
                common.append((low, high))
            i, j = (i + 1, j) if self[i][1] == high else (i, j + 1)
        return Domain(common)

    def __str__(self) -> str:
        parts = [str(low) if low == high else f"{low}..{high}" for low, high in self]
        return parts[0] if len(parts) == 1 < self.size else "{" + ", ".join(parts) + "}"


BOOLEAN = Domain.between(0, 1)
# The domain of an integer that was declared with none. Its constraints must narrow it.
UNBOUNDED = Domain.between(-(2**256), 2**256)
