"""Truth tables as long integers, to confirm the verdict on a small quantified formula."""

from collections.abc import Mapping, Sequence

# Tables are quick to compute up to this many bits in all, and this many variables.
_MOST_BITS = 1 << 31
_MOST_VARIABLES = 22


class Tables:
    """A row is a function's truth table: bit i is its value under assignment i.

    The innermost variable is the highest bit of i.
    """

    def __init__(self, unfixed: Sequence[tuple[bool, int]], fixed: Mapping[int, bool]) -> None:
        self._unfixed = unfixed
        self._rows: dict[int, int] = {}
        for place, (_, variable) in enumerate(unfixed):
            size = 1 << place
            self._rows = {v: row | row << size for v, row in self._rows.items()}
            self._rows[variable] = (1 << size) - 1 << size
        self.ones = (1 << (1 << len(unfixed))) - 1
        self._rows |= {variable: self.ones * value for variable, value in fixed.items()}

    @classmethod
    def within_reach(
        cls, blocks: Sequence[tuple[bool, Sequence[int]]], fixed: Mapping[int, bool], rows: int
    ) -> "Tables | None":
        unfixed = [(universal, v) for universal, block in blocks for v in block if v not in fixed]
        small = len(unfixed) <= _MOST_VARIABLES and rows << len(unfixed) <= _MOST_BITS
        return cls(unfixed, fixed) if small else None

    def row(self, variable: int) -> int:
        return self._rows[variable]

    def quantified(self, row: int) -> bool:
        for place, (universal, _) in reversed(list(enumerate(self._unfixed))):
            high, low = row >> (1 << place), row & (1 << (1 << place)) - 1
            row = high & low if universal else high | low
        return bool(row)
