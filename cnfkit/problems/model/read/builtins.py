"""The builtins of FlatZinc and the constraints of library/, as nodes of a sentence.

`takes` has a letter for each argument, and a capital for an array of such:

| Letter   | Argument                 | What the builtin gets                        |
|----------|--------------------------|----------------------------------------------|
| `i`, `b` | An integer, a Boolean    | Its node                                     |
| `c`      | A constant               | The number                                   |
| `s`      | A set                    | A node for each possible member              |
| `d`      | A set                    | The same, or for a constant set its `Domain` |
| `e`      | An exponent              | Its node and its `Domain`                    |

After `>` comes the result, if it is a function. Any other builtin also has the forms `_reif` and
`_imp`, whose last argument is equivalent to it, or implies it.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

from cnfkit.modelling.building import SentenceBuilder
from cnfkit.modelling.domain import BOOLEAN, Domain
from cnfkit.problems.model.read import sets
from cnfkit.support.errors import InputError

_MOST_EXPONENT = 64
_RELATIONS = {"eq": "=", "ne": "!=", "le": "<=", "lt": "<", "ge": ">=", "gt": ">"}


class FlatBuilder(SentenceBuilder):
    """In FlatZinc every function must be defined, so that is a constraint of its own."""

    def __init__(self) -> None:
        super().__init__()
        self.true, self.false = self.node("and"), self.node("or")
        self.place = 1, ""  # The line and the name of the constraint in hand.
        self._constants = {self.true: 1, self.false: 0}
        self.constant = cache(self._constant)

    def linear(self, relation: str, weights: Sequence[int], terms: Sequence[int], k: int) -> int:
        if len(weights) != len(terms):
            raise InputError("the weights and the variables differ in number")
        net: dict[int, int] = {}
        shift = 0
        for weight, term in zip(weights, terms, strict=True):
            if term in self._constants:
                shift += weight * self._constants[term]
            else:
                net[term] = net.get(term, 0) + weight
        if relation == "sum":
            return self.total(net, k + shift)
        return self.comparison(net, relation, k - shift)

    def equal(self, a: Any, b: Any) -> int:
        return (
            sets.equal(self, a, b) if isinstance(a, dict) else self.linear("=", (1, -1), (a, b), 0)
        )

    def confine(self, node: int, domain: Domain) -> None:
        if domain != BOOLEAN or self.sentence.is_integer(node):
            self.require(self.node("in", domain, node), *self.place)

    def _constant(self, value: int) -> int:
        self._constants[node := self.total({}, value)] = value
        return node

    def _partial(self, node: int, operands: Sequence[int], *own: int) -> int:
        for condition in own:
            self.require(condition, *self.place)
        return node


class Builtin(NamedTuple):
    takes: str
    is_function: bool
    build: Callable[..., Any]


def _compare(relation: str, m: FlatBuilder, a: int, b: int) -> int:
    return m.linear(relation, (1, -1), (a, b), 0)


def _weigh(relation: str, m: FlatBuilder, weights: list[int], terms: list[int], k: int) -> int:
    return m.linear(relation, [*weights, -1], [*terms, k], 0)


def _function(operator: str, parameters: Any, m: FlatBuilder, *operands: Any) -> int:
    if not (terms := operands[0] if isinstance(operands[0], list) else operands):
        raise InputError("the array is empty")
    return m.function(operator, parameters, terms)


def _element(m: FlatBuilder, index: int, entries: list[int]) -> int:
    if not entries:
        m.require(m.false, *m.place)
    return m.function("element", 1, [index, *(entries or [m.false])])


def _boolean_element(m: FlatBuilder, index: int, entries: list[int]) -> int:
    return m.comparison({_element(m, index, entries): 1}, ">=", 1)


def _set_element(m: FlatBuilder, index: int, entries: list[sets.Members]) -> sets.Members:
    m.confine(index, Domain.between(1, len(entries)))
    cases: dict[int, list[int]] = {}
    for place, entry in enumerate(entries, 1):
        for member, node in entry.items():
            cases.setdefault(member, []).append(m.node("and", m.node("=", place, 1, index), node))
    return {member: m.node("or", *ways) for member, ways in cases.items()}


def _power(m: FlatBuilder, base: int, exponent: tuple[int, Domain]) -> int:
    """For a negative exponent it is 1 div base^-exponent."""
    node, domain = exponent[0], exponent[1] or BOOLEAN  # An empty domain fails by itself.
    if (widest := max(-domain.low, domain.high)) > _MOST_EXPONENT:
        raise InputError(f"an exponent must be declared within -{_MOST_EXPONENT}..{_MOST_EXPONENT}")
    powers = [m.constant(1), base]
    for e in range(2, widest + 1):
        powers.append(m.function("product", None, [powers[e // 2], powers[e - e // 2]]))
    if domain.low < 0:
        m.require(m.node("or", m.node(">=", 0, 1, node), m.node("!=", 0, 1, base)), *m.place)
    exponents = range(domain.low, domain.high + 1)
    cases = [
        powers[e] if e >= 0 else m.node("quotient", True, powers[0], powers[-e]) for e in exponents
    ]
    return m.function("element", domain.low, [node, *cases]) if cases[1:] else cases[0]


def _table(m: FlatBuilder, x: list[int], cells: list[int]) -> int:
    return m.predicate("table", _rows(cells, len(x)), x)


def _regular(
    m: FlatBuilder, x: list[int], letters: int, cells: list[int], start: int, ends: Any
) -> int:
    rows = _rows(cells, letters)
    if not (1 <= start <= len(rows) and 0 <= min(cells) <= max(cells) <= len(rows)):
        raise InputError("the automaton names a state that it does not have")
    return m.predicate("regular", (rows, start, tuple(_constant_set(m, ends))), x)


def _constant_set(m: FlatBuilder, members: sets.Members) -> list[int]:
    if set(members.values()) - {m.true}:
        raise InputError("the set must be a constant")
    return list(members)


def _rows(cells: list[int], width: int) -> tuple[tuple[int, ...], ...]:
    if not 0 < width <= max(len(cells), 1_000_000) or len(cells) % width:
        raise InputError(f"the table cannot have rows of {width} values")
    return tuple(zip(*[iter(cells)] * width, strict=True))


def _tasks(*columns: list[int]) -> list[int]:
    if len(set(map(len, columns))) > 1:
        raise InputError("the arrays differ in length")
    return [node for task in zip(*columns, strict=True) for node in task]


# The first part of each key is the builtin's names.
_BUILTINS: dict[str, Callable[..., Any]] = {
    **{f"int_{n} bool_{n}: ii": partial(_compare, relation) for n, relation in _RELATIONS.items()},
    **{f"int_lin_{n} bool_lin_{n}: CIi": partial(_weigh, r) for n, r in _RELATIONS.items()},
    "int_plus: ii>i": lambda m, a, b: m.linear("sum", (1, 1), (a, b), 0),
    "int_minus: ii>i": lambda m, a, b: m.linear("sum", (1, -1), (a, b), 0),
    "int_times: ii>i": partial(_function, "product", None),
    "int_div: ii>i": partial(_function, "quotient", True),
    "int_mod: ii>i": partial(_function, "remainder", True),
    "int_pow int_pow_fixed: ie>i": _power,
    "int_abs: i>i": partial(_function, "abs", None),
    "int_max: ii>i": partial(_function, "max", None),
    "int_min: ii>i": partial(_function, "min", None),
    "array_int_maximum: I>i": partial(_function, "max", None),
    "array_int_minimum: I>i": partial(_function, "min", None),
    "array_int_element array_var_int_element: iI>i": _element,
    "array_bool_element array_var_bool_element: iB>b": _boolean_element,
    "array_set_element array_var_set_element: iS>s": _set_element,
    "bool2int: b>i": lambda m, a: a,
    "bool_not bool_xor: bb": partial(_compare, "!="),
    "bool_and: bb": lambda m, a, b: m.node("and", a, b),
    "bool_or: bb": lambda m, a, b: m.node("or", a, b),
    "bool_clause: BB": lambda m, a, b: m.node("or", *a, *[m.node("not", x) for x in b]),
    "array_bool_and: B": lambda m, x: m.node("and", *x),
    "array_bool_or: B": lambda m, x: m.node("or", *x),
    "array_bool_xor: B": lambda m, x: m.node("xor", m.false, *x),
    "set_in: id": sets.has,
    "set_card: s>i": lambda m, s: m.linear("sum", [1] * len(s), [*s.values()], 0),
    "set_eq: ss": sets.equal,
    "set_ne: ss": lambda m, a, b: m.node("not", sets.equal(m, a, b)),
    "set_subset: ss": sets.subset,
    "set_superset: ss": lambda m, a, b: sets.subset(m, b, a),
    "set_le: ss": partial(sets.precedes, True),
    "set_lt: ss": partial(sets.precedes, False),
    "set_union: ss>s": partial(sets.combined, "or"),
    "set_intersect: ss>s": partial(sets.combined, "and"),
    "set_symdiff: ss>s": partial(sets.combined, "xor"),
    "set_diff: ss>s": lambda m, a, b: sets.combined("and", m, a, sets.combined("xor", m, a, b)),
    "cnfkit_sum: CIc>i": lambda m, *parts: m.linear("sum", *parts),
    "fzn_all_different_int all_different_int: I": lambda m, x: m.predicate("alldifferent", (), x),
    "fzn_alldifferent_except: Is": lambda m, x, s: m.predicate(
        "alldifferent", tuple(_constant_set(m, s)), x
    ),
    "cnfkit_table: IC": _table,
    "cnfkit_circuit: Icc": lambda m, x, first, skips: m.predicate("circuit", (first, skips), x),
    "cnfkit_inverse: IIcc": lambda m, f, g, *firsts: m.predicate(
        "inverse", (len(f), *firsts), f + g
    ),
    "cnfkit_regular: IcCcs": _regular,
    "fzn_disjunctive: II": lambda m, *x: m.predicate("nooverlap", None, _tasks(*x)),
    "fzn_cumulative: IIIi": lambda m, *x: m.predicate("cumulative", None, [*_tasks(*x[:3]), x[3]]),
}
_BY_NAME = {
    name: Builtin(takes.replace(">", ""), ">" in takes, build)
    for key, build in _BUILTINS.items()
    for names, takes in [key.split(": ")]
    for name in names.split()
}
_NEVER_NEGATED = ("cnfkit_inverse", "cnfkit_regular")


@cache
def builtin_named(name: str, arguments: int) -> Builtin:
    """With one more argument than it takes, a relation is reified, as `array_bool_or` mostly is."""
    stem = name.removesuffix("_reif").removesuffix("_imp")
    if "float" in name:
        raise InputError(f"{name} is about floats, and cnfkit has only integers, Booleans and sets")
    if (plain := _BY_NAME.get(stem)) is None or (
        name != stem and (plain.is_function or stem in _NEVER_NEGATED)
    ):
        remedy = "flatten the model with --solver $(cnfkit minizinc-solver), or give its .mzn"
        raise InputError(f"the constraint {name} is not known; {remedy}")
    takes, _, build = plain
    may_reify = (
        stem.startswith(("array_bool_", "bool_xor", "bool_and", "bool_or"))
        and not plain.is_function
    )
    if arguments == len(takes) and name == stem:
        return plain
    if arguments != len(takes) + 1 or not (may_reify or name != stem):
        raise InputError(f"{name} cannot have {arguments} arguments")
    if name.endswith("_imp"):
        return Builtin(
            takes + "b", False, lambda m, *x: m.node("implies", x[-1], build(m, *x[:-1]))
        )
    return Builtin(takes + "b", True, build)
