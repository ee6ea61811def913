"""The log encoding (Iwama and Miyazaki 1994; Zhou and Kjellerstrand 2017): the binary digits of x.

It is the only one that fits a wide domain, and it propagates least.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from cnfkit.cnf.literals import TRUE
from cnfkit.encodings.integer.base import (
    IntegerVariable,
    Representation,
    Weighted,
    binary_base,
)
from cnfkit.modelling.domain import Domain


class Log(IntegerVariable):
    is_unary = False

    @staticmethod
    def width(domain: Domain) -> int:
        return (domain.high - binary_base(domain)).bit_length()

    @staticmethod
    def meanings(domain: Domain) -> Iterable[str]:
        base = binary_base(domain)
        shift = f"{-base:+}" if base else ""
        return (f"{shift}&{1 << place}" for place in range(Log.width(domain)))

    @staticmethod
    def decode(domain: Domain, truths: Sequence[bool]) -> int:
        return binary_base(domain) + sum(truth << place for place, truth in enumerate(truths))

    def constrain(self) -> None:
        base = binary_base(self.domain)
        self.bits = base, [(1 << place, x) for place, x in enumerate(self.literals)]
        self.out.add(self.define_at_most(self.high))
        if self.low > base:
            self.out.add(-self.define_at_most(self.low - 1))
        for (_, before), (after, _) in pairwise(self.domain):
            self.out.add(self.define_at_most(before), -self.define_at_most(after - 1))

    def define_at_most(self, c: int) -> int:
        """The highest digit in which x and c differ decides."""
        base, digits = self.bits
        so_far = TRUE
        for weight, digit in digits:
            join = self.out.any_of if (c - base) & weight else self.out.all_of
            so_far = join([-digit, so_far])
        return so_far

    def define_equals(self, c: int) -> int:
        base, digits = self.bits
        return self.out.all_of(x if (c - base) & weight else -x for weight, x in digits)

    def terms(self) -> Weighted:
        return self.bits


REPRESENTATION = Representation("log", "Binary digits; for wide domains", Log)
