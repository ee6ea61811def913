"""What a representation of integers must supply, and what follows from that."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple, TypeAlias

from cnfkit.cnf.literals import FALSE, TRUE
from cnfkit.encodings.integer.clauses import Clauses
from cnfkit.modelling.domain import Domain

# A constant, and the weights that some literals add to it if they are true.
Weighted: TypeAlias = tuple[int, list[tuple[int, int]]]


class Ladder(NamedTuple):
    """A number in unary. `below[i]` says that it is less than `values[i]`, and a last is TRUE."""

    values: list[int]
    below: list[int]

    def times(self, factor: int) -> "Ladder":
        if factor > 0:
            return self if factor == 1 else Ladder([factor * v for v in self.values], self.below)
        return Ladder([factor * v for v in self.values[::-1]], [-x for x in self.below[::-1]])


class Integer(ABC):
    """An integer of a formula. A literal is defined when a constraint first asks for it."""

    is_unary = True  # Whether a literal for each value is affordable.

    def __init__(self, out: Clauses, domain: Domain) -> None:
        self.out, self.domain = out, domain
        self.low, self.high, self.size = domain[0][0], domain[-1][1], domain.size
        self.serial = next(out.serials)
        self._equal: dict[int, int] = {}
        self._ladders: dict[int, Ladder] = {}

    @abstractmethod
    def define_at_most(self, c: int) -> int:
        """The literal of x <= c, for low <= c < high."""

    def define_equals(self, c: int) -> int:
        """The literal of x = c, for c in the domain."""
        return self.out.all_of([self.at_most(c), -self.at_most(c - 1)])

    def at_most(self, c: int) -> int:
        return FALSE if c < self.low else TRUE if c >= self.high else self.define_at_most(c)

    def equals(self, c: int) -> int:
        if (literal := self._equal.get(c)) is None:
            literal = self._equal[c] = self.define_equals(c) if self.domain.has(c) else FALSE
        return literal

    def within(self, domain: Domain, sides: int) -> int:
        parts = (
            self.equals(low)
            if low == high
            else self.out.all_of([self.at_most(high), -self.at_most(low - 1)], sides)
            for low, high in domain
        )
        return TRUE if self.domain & domain == self.domain else self.out.any_of(parts, sides)

    @cached_property
    def values(self) -> list[int]:
        return self.domain.values()

    def ladder(self, factor: int = 1) -> Ladder:
        """A multiple of the integer, in unary."""
        if factor not in self._ladders:
            if factor == 1:
                self._ladders[1] = Ladder(self.values, [FALSE, *map(self.at_most, self.values)])
            else:
                self._ladders[factor] = self.ladder().times(factor)
        return self._ladders[factor]

    def terms(self) -> Weighted:
        """The integer as a weighted sum of literals that it has already."""
        values, below = self.ladder()
        return self.low, [
            (b - a, -x) for (a, b), x in zip(pairwise(values), below[1:], strict=False)
        ]

    @cached_property
    def bits(self) -> Weighted:
        """The integer as a short weighted sum: a literal for each binary digit."""
        if self.size <= 2:
            return self.terms()
        values, below = self.ladder()
        base, digits = binary_base(self.domain), []
        for place in range((self.high - base).bit_length()):
            digit, start = self.out.new(), 0
            runs = groupby([(value - base) >> place & 1 for value in values])
            for is_one, run in runs:
                stop = start + len(list(run))
                self.out.add(below[start], -below[stop], digit if is_one else -digit)
                start = stop
            digits.append((1 << place, digit))
        return base, digits


class IntegerVariable(Integer):
    """An integer with `literals` of its own. Each of its values is one assignment to them."""

    def __init__(self, out: Clauses, domain: Domain, literals: list[int]) -> None:
        super().__init__(out, domain)
        self.literals = literals
        self.constrain()

    @staticmethod
    @abstractmethod
    def width(domain: Domain) -> int:
        """The number of literals."""

    @staticmethod
    @abstractmethod
    def meanings(domain: Domain) -> Iterable[str]:
        """What each literal says, to follow the variable's name."""

    @staticmethod
    @abstractmethod
    def decode(domain: Domain, truths: Sequence[bool]) -> int: ...

    @abstractmethod
    def constrain(self) -> None:
        """Add the clauses that rule out every assignment that is no value."""


def binary_base(domain: Domain) -> int:
    """What the binary digits are added to. 0 spares sums a constant, which is worth a digit."""
    low, high = domain.low, domain.high
    return 0 if low >= 0 and high.bit_length() <= (high - low).bit_length() + 1 else low


@dataclass(frozen=True)
class Representation:
    """What `--int` names. With no `kind`, one is chosen for each variable."""

    name: str
    summary: str
    kind: type[IntegerVariable] | None
    aliases: tuple[str, ...] = ()
