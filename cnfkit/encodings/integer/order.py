"""The order encoding (Crawford and Baker 1994; Tamura, Taga, Kitagawa and Banbara 2009).

A literal for x >= v, for each value v but the lowest. Each implies the one before. An integer with
two values is thus a single Boolean.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import pairwise

from cnfkit.cnf.literals import FALSE, TRUE
from cnfkit.encodings.integer.base import Integer, IntegerVariable, Ladder, Representation
from cnfkit.encodings.integer.clauses import Clauses
from cnfkit.modelling.domain import BOOLEAN, Domain


class Order(IntegerVariable):
    @staticmethod
    def width(domain: Domain) -> int:
        return domain.size - 1

    @staticmethod
    def meanings(domain: Domain) -> Iterable[str]:
        return (f">={value}" for value in domain.values()[1:])

    @staticmethod
    def decode(domain: Domain, truths: Sequence[bool]) -> int:
        return domain.values()[sum(truths)]

    def constrain(self) -> None:
        self.values = self.domain.values()
        self._ladders[1] = Ladder(self.values, [FALSE, *[-x for x in self.literals], TRUE])
        flat = self.out.flat
        for lower, higher in pairwise(self.literals):
            flat += (lower, -higher, 0)

    def define_at_most(self, c: int) -> int:
        return -self.literals[bisect_right(self.values, c) - 1]


def constant(out: Clauses, value: int) -> Integer:
    return Order(out, Domain.between(value, value), [])


def boolean(out: Clauses, literal: int) -> Integer:
    """The integer that is 1 if the literal is true, and otherwise 0."""
    if (known := out.shared.get(literal)) is None:
        is_fixed = abs(literal) == TRUE
        known = constant(out, int(literal > 0)) if is_fixed else Order(out, BOOLEAN, [literal])
        out.shared[literal] = known
    return known


REPRESENTATION = Representation(
    "order", "A literal for each x >= v; best for sums and times", Order
)
