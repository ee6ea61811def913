"""`LinearConstraints`: constraints as a file of OPB, WBO, KNF, CNF+ or XOR lines states them."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from cnfkit.cnf.directives import Directives
from cnfkit.cnf.literals import Bits, Literals, clause_lengths
from cnfkit.cnf.sums import EQUAL, Sums, row_totals
from cnfkit.cnf.weights import Weights, exact
from cnfkit.support.errors import CheckError

_CHUNKS = ("clauses", "xors", "products")


def _no_clauses() -> Literals:
    return np.empty(0, dtype=np.int32)


class Goal(NamedTuple):
    """What is minimised or maximised: a constant, and the weights of the true literals."""

    literals: Literals
    weights: Weights
    constant: int = 0
    maximise: bool = False


@dataclass(frozen=True)
class LinearConstraints:
    """`clauses`, `xors` and `products` are flat, and 0 ends each entry.

    In `sums` and in the `goal`, the numbers after the last variable stand for the `products`. The
    costs of the soft sums that are broken add to the goal, and must stay below `top`. Any `names`
    are those of the last variables.
    """

    format: str
    variables: int
    sums: Sums
    clauses: Literals = field(default_factory=_no_clauses)
    xors: Literals = field(default_factory=_no_clauses)
    products: Literals = field(default_factory=_no_clauses)
    goal: Goal | None = None
    top: int | None = None
    names: list[str] = field(default_factory=list)
    directives: Directives = field(default_factory=Directives)

    def __repr__(self) -> str:
        return f"<LinearConstraints: {self.size} constraints on {self.variables} variables>"

    @property
    def size(self) -> int:
        """The number of constraints."""
        return len(self.sums.lengths) + int((self.clauses == 0).sum() + (self.xors == 0).sum())

    def input(self) -> dict[str, Any]:
        return {"format": self.format, "variables": self.variables, "constraints": self.size}

    def name(self, variable: int) -> str:
        from_end = variable - self.variables - 1
        return self.names[from_end] if -from_end <= len(self.names) else f"x{variable}"

    def check(self, values: Bits) -> None:
        """Raise CheckError unless these values of the variables satisfy what is hard."""
        true = self._truth(values)
        verdicts = {
            "clause": _true_counts(self.clauses, true) > 0,
            "XOR": _true_counts(self.xors, true) % 2 == 1,
            "sum": self.sums.holds(true[self.sums.literals]) | self.sums.soft,
        }
        for kind, holds in verdicts.items():
            if not holds.all():
                raise CheckError(f"{kind} number {holds.argmin() + 1} of the file is false")
        if self.top is not None and (cost := self.value(values)) >= self.top:
            raise CheckError(f"the cost {cost} is not below the top cost {self.top}")

    def value(self, values: Bits) -> int:
        """The value of the objective."""
        true, goal = self._truth(values), self.goal
        broken = ~self.sums.holds(true[self.sums.literals]) & self.sums.soft
        value = goal.constant + int(goal.weights[true[goal.literals]].sum()) if goal else 0
        return value + int(self.sums.costs[broken].sum())

    def fingerprint(self) -> int:
        """A checksum of the linear constraints and the goal, however they are spelt or ordered."""
        parts = [self.sums, Sums.from_clauses(self.clauses)]
        if goal := self.goal:
            parts.append(Sums.of(goal.literals, goal.weights, [len(goal.literals)], EQUAL, 0))
        total = len(self.xors) + len(self.products) + int(self.sums.soft.sum())
        for sums in parts:
            # Each variable takes a large value in place of 0 or 1, and each slack is then cubed.
            mixed = (np.abs(sums.literals).astype(np.int64) * 0x9E3779B1) ** 2 >> 32
            terms = np.where(sums.literals < 0, 1 - mixed, mixed) * _low_bits(sums.weights)
            slack = sums.totals(terms) - _low_bits(sums.bounds)
            signed = np.where(sums.relations == EQUAL, slack, sums.relations)
            total += int((slack * (slack * slack + 1) * signed + slack * signed).sum())
        return total % 2**32

    def record(self) -> dict[str, Any]:
        record = {name: value for name, value in vars(self).items() if name != "directives"}
        return record | {"sums": self.sums._asdict(), "goal": self.goal and self.goal._asdict()}

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> "LinearConstraints":
        fields = dict(record)
        fields.update({name: np.array(record[name], dtype=np.int32) for name in _CHUNKS})
        fields["sums"] = Sums.of(**record["sums"])
        if goal := record["goal"]:
            terms = np.array(goal["literals"], dtype=np.int32), exact(goal["weights"])
            fields["goal"] = Goal(*terms, goal["constant"], goal["maximise"])
        return cls(**fields)

    def _truth(self, values: Bits) -> Bits:
        """Indexed by literal, with -v counting from the end. The products are included."""
        true = np.concatenate([[False], values, ~values[::-1]])
        products = _true_counts(self.products, true) == clause_lengths(self.products)
        both = np.concatenate([values, products])
        return np.concatenate([[False], both, ~both[::-1]])


def _true_counts(chunk: Literals, true: Bits) -> Weights:
    return row_totals(true[chunk[chunk != 0]].astype(np.int64), clause_lengths(chunk))


def _low_bits(numbers: Weights) -> Weights:
    return np.asarray(numbers & 0xFFFFFFFF, dtype=np.int64)
