"""`Sentence`: constraints over named variables, just as they were written."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import compress, pairwise
from operator import and_, or_, xor
from typing import Any, NamedTuple, TypeAlias

# An operator, and the numbers of earlier nodes. For "var" the number is that of a name, and for a
# counting operator the first is its bound. A comparison has its bound, n weights and n nodes.
Node: TypeAlias = tuple[Any, ...]
COUNTING = ("atmost", "atleast", "exactly")
# For each comparison, whether it holds of a sum that is below, at and above the bound.
RELATIONS = {
    "<": (True, False, False),
    "<=": (True, True, False),
    "=": (False, True, False),
    "!=": (True, False, True),
    ">=": (False, True, True),
    ">": (False, False, True),
}


class Constraint(NamedTuple):
    node: int
    line: int
    text: str


class ObjectiveLine(NamedTuple):
    """Its value is the constant plus the weights of the nodes that are true."""

    maximise: bool
    constant: int
    weights: list[int]
    nodes: list[int]
    line: int
    text: str


def sum_parts(numbers: Sequence[int]) -> tuple[int, Sequence[int], Sequence[int]]:
    """The bound, the weights and the terms among the numbers of a comparison."""
    middle = len(numbers) // 2 + 1
    return numbers[0], numbers[1:middle], numbers[middle:]


@dataclass
class Sentence:
    """`prefix` has the quantifier blocks, outermost first, as (is universal, variables)."""

    names: list[str] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    prefix: list[tuple[bool, list[int]]] = field(default_factory=list)
    objective: ObjectiveLine | None = None

    def __repr__(self) -> str:
        return f"<Sentence: {len(self.constraints)} constraints on {len(self.names)} variables>"

    def blocks(self) -> list[tuple[bool, list[int]]]:
        """The quantifier blocks, with the free variables as an outermost existential one."""
        bound = {v for _, block in self.prefix for v in block}
        free = [v for v in range(len(self.names)) if v not in bound]
        return [(False, free)] * bool(free) + self.prefix

    def evaluate(self, values: Sequence[int], ones: int = 1) -> list[int]:
        """The value of each constraint. Bit i of each value is assignment i; `ones` is all true."""
        table = self._table(values, ones)
        return [table[constraint.node] for constraint in self.constraints]

    def objective_value(self, values: Sequence[int]) -> int:
        objective, table = self.objective, self._table(values, 1)
        assert objective is not None
        terms = zip(objective.weights, objective.nodes, strict=True)
        return objective.constant + sum(weight for weight, node in terms if table[node])

    def has_sums(self) -> bool:
        return self.objective is not None or any(node[0] in RELATIONS for node in self.nodes)

    def evaluation_rows(self) -> int:
        """About how many rows of bits `evaluate` computes."""
        sums = (sum_parts(node[1:]) for node in self.nodes if node[0] in RELATIONS)
        return len(self.nodes) + sum(len(weights) * _width(weights, k) for k, weights, _ in sums)

    def _table(self, values: Sequence[int], ones: int) -> list[int]:
        table: list[int] = []
        for operator, *numbers in self.nodes:
            if operator == "var":
                table.append(values[numbers[0]])
            elif operator in COUNTING:
                table.append(_count(operator, numbers[0], [table[n] for n in numbers[1:]], ones))
            elif operator in RELATIONS:
                bound, weights, terms = sum_parts(numbers)
                table.append(_compare(operator, bound, weights, [table[n] for n in terms], ones))
            else:
                table.append(_apply(operator, [table[n] for n in numbers], ones))
        return table

    def record(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if value is not None}

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> "Sentence":
        return cls(
            record["names"],
            [tuple(node) for node in record["nodes"]],
            [Constraint(*constraint) for constraint in record["constraints"]],
            [(universal, names) for universal, names in record["prefix"]],
            ObjectiveLine(*record["objective"]) if "objective" in record else None,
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


def _compare(operator: str, bound: int, weights: Sequence[int], rows: list[int], ones: int) -> int:
    terms = zip(weights, rows, strict=True)
    if ones == 1:
        total = sum(weight for weight, row in terms if row)
        below, differs = int(total < bound), int(total != bound)
    else:
        # The sum minus the bound, in two's complement, with a row for each binary digit.
        digits = [ones * (-bound >> place & 1) for place in range(_width(weights, bound))]
        for weight, row in terms:
            carry = 0
            for place, digit in enumerate(digits):
                added = row if weight >> place & 1 else 0
                digits[place], carry = (
                    digit ^ added ^ carry,
                    digit & added | carry & (digit | added),
                )
        below, differs = digits[-1], reduce(or_, digits)
    return reduce(or_, compress([below, ones ^ differs, differs ^ below], RELATIONS[operator]))


def _width(weights: Sequence[int], bound: int) -> int:
    """The binary digits, with the sign, that hold any sum of the weights minus the bound."""
    return (sum(map(abs, weights)) + abs(bound)).bit_length() + 1
