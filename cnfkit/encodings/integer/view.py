"""`View`: a multiple of an integer plus a constant, which shares that integer's literals."""

from functools import cached_property

from cnfkit.encodings.integer.base import Integer, Weighted
from cnfkit.modelling.domain import Domain


class View(Integer):
    def __init__(self, of: Integer, factor: int, shift: int = 0) -> None:
        if isinstance(of, View):
            factor, shift = factor * of.factor, factor * of.shift + shift
            of = of.of
        self.of: Integer = of
        self.factor: int = factor
        self.shift: int = shift
        self.out, self.size, self.is_unary, self._ladders = of.out, of.size, of.is_unary, {}
        self.low, self.high = sorted([factor * of.low + shift, factor * of.high + shift])

    @cached_property
    def domain(self) -> Domain:  # type: ignore[override]
        """If it has too many gaps to list, they are left out."""
        if abs(self.factor) > 1 and self.is_unary:
            return Domain.of(self.values)
        ends = (sorted(self.factor * end + self.shift for end in ends) for ends in self.of.domain)
        return Domain.union((low, high) for low, high in ends)

    @cached_property
    def values(self) -> list[int]:
        return sorted(self.factor * value + self.shift for value in self.of.values)

    def define_at_most(self, c: int) -> int:
        if self.factor > 0:
            return self.of.at_most((c - self.shift) // self.factor)
        return -self.of.at_most((self.shift - c - 1) // -self.factor)

    def equals(self, c: int) -> int:
        value, rest = divmod(c - self.shift, self.factor)
        return self.of.equals(self.of.low - 1 if rest else value)

    def terms(self) -> Weighted:
        return self._scaled(self.of.terms())

    @cached_property
    def bits(self) -> Weighted:
        return self._scaled(self.of.bits)

    def _scaled(self, weighted: Weighted) -> Weighted:
        constant, terms = weighted
        return self.factor * constant + self.shift, [(self.factor * w, x) for w, x in terms]
