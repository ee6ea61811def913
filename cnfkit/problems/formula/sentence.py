"""`Sentence`: constraints over named variables, just as they were written."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import pairwise
from operator import and_, or_, xor
from typing import Any, NamedTuple, TypeAlias

# An operator, and the numbers of earlier nodes. For "var" the number is that of a name, and for a
# counting operator the first is its bound.
Node: TypeAlias = tuple[Any, ...]
COUNTING = ("atmost", "atleast", "exactly")


class Constraint(NamedTuple):
    node: int
    line: int
    text: str


@dataclass
class Sentence:
    """`prefix` has the quantifier blocks, outermost first, as (is universal, variables)."""

    names: list[str] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    prefix: list[tuple[bool, list[int]]] = field(default_factory=list)

    def __repr__(self) -> str:
        return f"<Sentence: {len(self.constraints)} constraints on {len(self.names)} variables>"

    def evaluate(self, values: Sequence[int], ones: int = 1) -> list[int]:
        """The value of each constraint. Bit i of each value is assignment i; `ones` is all true."""
        table: list[int] = []
        for operator, *numbers in self.nodes:
            if operator == "var":
                table.append(values[numbers[0]])
            elif operator in COUNTING:
                table.append(_count(operator, numbers[0], [table[n] for n in numbers[1:]], ones))
            else:
                table.append(_apply(operator, [table[n] for n in numbers], ones))
        return [table[constraint.node] for constraint in self.constraints]

    def record(self) -> dict[str, Any]:
        return vars(self)

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> "Sentence":
        return cls(
            record["names"],
            [tuple(node) for node in record["nodes"]],
            [Constraint(*constraint) for constraint in record["constraints"]],
            [(universal, names) for universal, names in record["prefix"]],
        )


def _apply(operator: str, rows: list[int], ones: int) -> int:
    match operator:
        case "and":
            return reduce(and_, rows, ones)
        case "or":
            return reduce(or_, rows, 0)
        case "not":
            return ones ^ rows[0]
        case "xor":
            return reduce(xor, rows)
        case "iff":
            return ones ^ rows[0] ^ rows[1]
        case "implies":
            return ones ^ rows[0] | rows[1]
        case "if":
            return rows[0] & rows[1] | (ones ^ rows[0]) & rows[2]
    raise ValueError(operator)


def _count(operator: str, k: int, rows: list[int], ones: int) -> int:
    if ones == 1:
        reached, passed = int(sum(rows) >= k), int(sum(rows) > k)
    else:
        at_least = [ones] + [0] * (len(rows) + 1)
        for row in rows:
            at_least[1:] = [a | fewer & row for fewer, a in pairwise(at_least)]
        reached, passed = (at_least[min(max(j, 0), len(rows) + 1)] for j in (k, k + 1))
    return {"atleast": reached, "atmost": ones ^ passed, "exactly": reached ^ passed}[operator]
