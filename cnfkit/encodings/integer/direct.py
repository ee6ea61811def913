"""The direct encoding (de Kleer 1989): a literal for each x = v, of which exactly one is true.

`--amo` encodes that. A constraint that compares x adds the literals of the order encoding, joined
to these as in Ansotegui and Manya (2004).
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cached_property

from cnfkit.cnf.literals import FALSE, TRUE
from cnfkit.encodings.integer.base import IntegerVariable, Representation, Weighted
from cnfkit.modelling.domain import Domain


class Direct(IntegerVariable):
    @staticmethod
    def width(domain: Domain) -> int:
        return domain.size

    @staticmethod
    def meanings(domain: Domain) -> Iterable[str]:
        return (f"={value}" for value in domain.values())

    @staticmethod
    def decode(domain: Domain, truths: Sequence[bool]) -> int:
        return domain.values()[truths.index(True)]

    def constrain(self) -> None:
        self._equal = dict(zip(self.values, self.literals, strict=True))
        self.out.add(*self.literals)
        self.out.at_most_one(self.literals)

    def define_at_most(self, c: int) -> int:
        place = bisect_right(self.values, c)
        if place in (1, self.size - 1):
            return self.literals[0] if place == 1 else -self.literals[-1]
        return self._below[place]

    def terms(self) -> Weighted:
        pairs = zip(self.values[1:], self.literals[1:], strict=True)
        return self.low, [(value - self.low, literal) for value, literal in pairs]

    @cached_property
    def _below(self) -> list[int]:
        x, flat = self.literals, self.out.flat
        below = [FALSE, x[0], *self.out.fresh(self.size - 3), -x[-1], TRUE]
        for before, here, after in zip(below[1:], x[1:-1], below[2:], strict=False):
            flat += (-before, after, 0, -here, after, 0, -here, -before, 0, -after, before, here, 0)
        return below


REPRESENTATION = Representation("direct", "A literal for each x = v; best for choices", Direct)
