"""`Sentence`, the flat model: constraints over named variables, just as they were written."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import compress, pairwise
from operator import and_, mul, or_, xor
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from cnfkit.modelling.definitions import DEFINITIONS, FUNCTIONS
from cnfkit.modelling.domain import Domain

# An operator, and the numbers of earlier nodes. For "var" the number is that of a name, and for a
# counting operator the first is its bound. A comparison has its bound, n weights and n nodes, and
# a "sum" has a constant in place of the bound. Each of the DEFINITIONS has its parameters first.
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
    """Its value is the constant plus the weighted values of the nodes."""

    maximise: bool
    constant: int
    weights: list[int]
    nodes: list[int]
    line: int
    text: str


class Shown(NamedTuple):
    """A name in the solution. `axes` has the first and the last index along each dimension.

    Each cell is a node. For a set, it is a list of pairs: a value, and whether the set has it.
    """

    name: str
    axes: Sequence[Sequence[int]]
    cells: Sequence[Any]

    def nodes(self) -> list[int]:
        pairs = ([(0, cell)] if isinstance(cell, int) else cell for cell in self.cells)
        return [node for cell in pairs for _, node in cell]

    def nested(self, values: list[Any]) -> Any:
        """The cells' values as a list for each dimension."""
        array = np.fromiter(values, dtype=object, count=len(values))
        return array.reshape([max(last - first + 1, 0) for first, last in self.axes]).tolist()

    def flat(self, nested: Any) -> list[Any]:
        values = [nested]
        for _ in self.axes:
            values = [value for row in values for value in row]
        return values


def sum_parts(numbers: Sequence[int]) -> tuple[int, Sequence[int], Sequence[int]]:
    """The bound, the weights and the terms among the numbers of a comparison."""
    middle = len(numbers) // 2 + 1
    return numbers[0], numbers[1:middle], numbers[middle:]


@dataclass
class Sentence:
    """`prefix` has the quantifier blocks, outermost first, as (is universal, variables).

    If it has integers, `domains` has an entry for each name, which is None for a Boolean.
    Without `shown`, a solution shows each variable by its name.
    """

    names: list[str] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    prefix: list[tuple[bool, list[int]]] = field(default_factory=list)
    objective: ObjectiveLine | None = None
    domains: list[Domain | None] | None = None
    shown: list[Shown] | None = None

    def __repr__(self) -> str:
        return f"<Sentence: {len(self.constraints)} constraints on {len(self.names)} variables>"

    def blocks(self) -> list[tuple[bool, list[int]]]:
        """The quantifier blocks, with the free variables as an outermost existential one."""
        bound = {v for _, block in self.prefix for v in block}
        free = [v for v in range(len(self.names)) if v not in bound]
        return [(False, free)] * bool(free) + self.prefix

    def evaluate(self, values: Sequence[int], ones: int = 1) -> list[int]:
        """The value of each constraint. Bit i of each value is assignment i; `ones` is all true."""
        table = self.table(values, ones)
        return [table[constraint.node] for constraint in self.constraints]

    def domain(self, variable: int) -> Domain | None:
        return self.domains[variable] if self.domains else None

    def is_integer(self, node: int) -> bool:
        operator = self.nodes[node][0]
        if operator == "var":
            return self.domain(self.nodes[node][1]) is not None
        return operator == "sum" or operator in FUNCTIONS

    def shown_values(self, row: Sequence[int], table: Sequence[int]) -> dict[str, Any]:
        """A solution's `values`, from those of the variables and of the nodes."""
        if self.shown is None:
            return {self.names[v]: x if self.domain(v) else bool(x) for v, x in enumerate(row)}

        def value(cell: Any) -> Any:
            if isinstance(cell, int):
                return table[cell] if self.is_integer(cell) else bool(table[cell])
            return [member for member, node in cell if table[node]]

        return {each.name: each.nested([*map(value, each.cells)]) for each in self.shown}

    def row_of(self, values: Mapping[str, Any], hidden: Sequence[int] | None) -> list[int] | None:
        """The inverse, or None if it does not fit. `hidden` is a row for what is not shown."""
        if self.shown is None:
            fits = values.keys() == set(self.names)
            return [int(values[name]) for name in self.names] if fits else None
        row = dict(enumerate(hidden or ()))
        for each in self.shown:
            for cell, value in zip(each.cells, each.flat(values.get(each.name, ())), strict=False):
                pairs = (
                    [(cell, value)] if isinstance(cell, int) else [(n, m in value) for m, n in cell]
                )
                row |= {self.nodes[n][1]: int(x) for n, x in pairs if self.nodes[n][0] == "var"}
        return [row[v] for v in range(len(row))] if len(row) == len(self.names) else None

    def has_sums(self) -> bool:
        return self.objective is not None or any(node[0] in RELATIONS for node in self.nodes)

    def evaluation_rows(self) -> int:
        """About how many rows of bits `evaluate` computes."""
        sums = (sum_parts(node[1:]) for node in self.nodes if node[0] in RELATIONS)
        return len(self.nodes) + sum(len(weights) * _width(weights, k) for k, weights, _ in sums)

    def table(self, values: Sequence[int], ones: int = 1) -> list[int]:
        """The value of each node. With integers, it takes one assignment at a time."""
        table: list[int] = []
        for operator, *numbers in self.nodes:
            if operator == "var":
                table.append(values[numbers[0]])
            elif operator in COUNTING:
                table.append(_count(operator, numbers[0], [table[n] for n in numbers[1:]], ones))
            elif operator in RELATIONS:
                bound, weights, terms = sum_parts(numbers)
                table.append(_compare(operator, bound, weights, [table[n] for n in terms], ones))
            elif operator == "sum":
                constant, weights, terms = sum_parts(numbers)
                table.append(constant + sum(map(mul, weights, [table[n] for n in terms])))
            elif operator in DEFINITIONS:
                table.append(DEFINITIONS[operator](numbers[0], [table[n] for n in numbers[1:]]))
            else:
                table.append(_apply(operator, [table[n] for n in numbers], ones))
        return table

    def record(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if value is not None}

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> "Sentence":
        sentence = cls(
            record["names"],
            [*map(_as_tuples, record["nodes"])],
            [Constraint(*constraint) for constraint in record["constraints"]],
            [(universal, names) for universal, names in record["prefix"]],
            ObjectiveLine(*record["objective"]) if "objective" in record else None,
        )
        if "domains" in record:
            sentence.domains = [each and Domain(_as_tuples(each)) for each in record["domains"]]
        if "shown" in record:
            sentence.shown = [Shown(*shown) for shown in record["shown"]]
        return sentence


def _as_tuples(items: Sequence[Any]) -> tuple[Any, ...]:
    return tuple(_as_tuples(item) if isinstance(item, list) else item for item in items)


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
    if ones == 1:
        total = sum(map(mul, weights, rows))
        below, differs = int(total < bound), int(total != bound)
    else:
        # The sum minus the bound, in two's complement, with a row for each binary digit.
        digits = [ones * (-bound >> place & 1) for place in range(_width(weights, bound))]
        for weight, row in zip(weights, rows, strict=True):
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
