"""Formulas written with Python's operators."""

from collections.abc import Hashable, Iterable, Iterator
from operator import index
from pkgutil import resolve_name
from typing import Any, NamedTuple, NoReturn, SupportsIndex, TypeAlias

import numpy as np

from cnfkit.modelling.definitions import FUNCTIONS
from cnfkit.modelling.domain import Domain
from cnfkit.modelling.grids import cell_names
from cnfkit.modelling.linear import Linear
from cnfkit.modelling.sentence import RELATIONS
from cnfkit.support.errors import InputError
from cnfkit.support.wording import counted

Operand: TypeAlias = "Expression | bool"
Summand: TypeAlias = "Expression | Sum | SupportsIndex"
# A chain such as a & b & c becomes one node, up to a size at which copying it is still cheap.
_MAX_OPERANDS = 256


class Declaration(NamedTuple):
    """A variable, or an array of them. With no domain, they are Booleans."""

    name: str
    shape: tuple[int, ...] = ()
    domain: Domain | None = None

    @property
    def axes(self) -> list[tuple[int, int]]:
        return [(0, size - 1) for size in self.shape]


class _Arithmetic:
    """The operators on numbers. A formula counts as 1 if it is true, and as 0 if it is false."""

    __slots__ = ()

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        """NumPy calls this where an array or one of its numbers meets an expression."""
        return resolve_name("cnfkit.modelling.arrays:elementwise")(ufunc, method, inputs, options)

    def __add__(self, other: Summand) -> "Sum":
        return _combined((1, self), (1, other))

    def __radd__(self, other: Summand) -> "Sum":
        return _combined((1, other), (1, self))

    def __sub__(self, other: Summand) -> "Sum":
        return _combined((1, self), (-1, other))

    def __rsub__(self, other: Summand) -> "Sum":
        return _combined((1, other), (-1, self))

    def __mul__(self, other: Summand) -> "Sum":
        if isinstance(other, _Arithmetic):
            return +on_integers("product", None, self, other)
        return NotImplemented if isinstance(other, np.ndarray) else _combined((whole(other), self))

    __rmul__ = __mul__

    def __floordiv__(self, other: Summand) -> "Expression":
        return on_integers("quotient", False, self, other)

    def __rfloordiv__(self, other: Summand) -> "Expression":
        return on_integers("quotient", False, other, self)

    def __mod__(self, other: Summand) -> "Expression":
        return on_integers("remainder", False, self, other)

    def __rmod__(self, other: Summand) -> "Expression":
        return on_integers("remainder", False, other, self)

    def __truediv__(self, other: Summand) -> NoReturn:
        raise InputError("there are no fractions; multiply both sides, or round down with //")

    def __pow__(self, exponent: int) -> "Sum":
        if whole(exponent) < 2:
            if exponent < 0:
                raise InputError("an exponent cannot be negative")
            return _combined((1, self if exponent else 1))
        root = self ** (exponent // 2)
        return root * root * self if exponent % 2 else root * root

    def __abs__(self) -> "Expression":
        return on_integers("abs", None, self)

    def __index__(self) -> NoReturn:
        raise TypeError("an expression has no value yet; to index by it, write array(items)[i]")

    def __neg__(self) -> "Sum":
        return self * -1

    def __pos__(self) -> "Sum":
        return self * 1

    def __lt__(self, other: Summand) -> "Expression":
        return self._compared("<", other)

    def __le__(self, other: Summand) -> "Expression":
        return self._compared("<=", other)

    def __ge__(self, other: Summand) -> "Expression":
        return self._compared(">=", other)

    def __gt__(self, other: Summand) -> "Expression":
        return self._compared(">", other)

    def _compared(self, relation: str, other: Summand) -> "Expression":
        if isinstance(other, np.ndarray):
            return NotImplemented  # type: ignore[no-any-return]
        weights, constant = (self - other).linear.expanded()
        return Expression((relation, -constant, *weights.values()), terms=weights)


class Sum(_Arithmetic):
    """A weighted sum, such as `3*a + 2*b - c`. Comparing it gives an `Expression`."""

    __slots__ = ("linear",)

    def __init__(self, linear: Linear) -> None:
        self.linear = linear

    def __eq__(self, other: Summand) -> "Expression":  # type: ignore[override]
        return self._compared("=", other)

    def __ne__(self, other: Summand) -> "Expression":  # type: ignore[override]
        return self._compared("!=", other)

    __hash__ = object.__hash__

    def __bool__(self) -> NoReturn:
        raise TypeError("a sum has no value yet")

    def __repr__(self) -> str:
        return f"<Sum: {counted(len(self.linear.expanded()[0]), 'term')}>"


class Expression(_Arithmetic):
    """`~`, `&`, `|`, `^` for "xor" and `>>` for "implies". These bind as they do on integers.

    `+`, `-` and `*` make a `Sum`. An integer variable is an expression too, and so is a function
    of integers such as `abs(x)`, but those must be compared to make a formula.
    """

    __slots__ = ("head", "operands")

    def __init__(
        self, head: tuple[Any, ...], operands: Iterable[Operand] = (), terms: Iterable[Any] = ()
    ) -> None:
        """The `operands` must be formulas, and the `terms` may be any expressions."""
        self.head = head
        self.operands: tuple[Expression, ...] = (*map(formula_of, operands), *terms)

    @property
    def is_formula(self) -> bool:
        operator = self.head[0]
        if operator == "var":
            return self.head[1].domain is None
        return operator != "sum" and operator not in FUNCTIONS

    def __invert__(self) -> "Expression":
        return Expression(("not",), [self])

    def __and__(self, other: Operand) -> "Expression":
        return self._joined("and", other)

    def __or__(self, other: Operand) -> "Expression":
        return self._joined("or", other)

    def __xor__(self, other: Operand) -> "Expression":
        return self._joined("xor", other)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def implies(self, other: Operand) -> "Expression":
        return self._joined("implies", other)

    __rshift__ = implies

    def __rrshift__(self, other: Operand) -> "Expression":
        return formula_of(other).implies(self)

    def iff(self, other: Operand) -> "Expression":
        return self._joined("iff", other)

    def then(self, if_true: Operand, if_false: Operand) -> "Expression":
        return Expression(("if",), [self, if_true, if_false])

    def __eq__(self, other: Summand) -> "Expression":  # type: ignore[override]
        formula = self._as_formula(other)
        return self._compared("=", other) if formula is None else self.iff(formula)

    def __ne__(self, other: Summand) -> "Expression":  # type: ignore[override]
        formula = self._as_formula(other)
        return self._compared("!=", other) if formula is None else self ^ formula

    __hash__ = object.__hash__

    def __bool__(self) -> NoReturn:
        remedy = "use ~, & and | for not, and and or"
        if self.head[0] in RELATIONS:
            remedy += ", and write 1 <= s <= 2 as (1 <= s) & (s <= 2)"
        if self.head[0] in ("<", ">"):
            remedy += "; for min and max, use minimum and maximum"
        raise TypeError(f"an expression has no truth value yet; {remedy}")

    def __repr__(self) -> str:
        words = self.head
        if words[0] == "var":
            words = "var", cell_names(words[1].name, words[1].axes)[words[2]]
        return f"<Expression: {' '.join(map(str, words))}>"

    def _as_formula(self, other: object) -> "Operand | None":
        """The other operand, if both are formulas."""
        if isinstance(other, bool) or (isinstance(other, Expression) and other.is_formula):
            return other if self.is_formula else None
        return None

    def _joined(self, operator: str, other: Operand) -> "Expression":
        if isinstance(other, np.ndarray):
            return NotImplemented
        # Only "and" and "or" may have more than two operands.
        longer = self.head == (operator,) and len(self.operands) < _MAX_OPERANDS
        first = self.operands if longer and operator in ("and", "or") else [self]
        return Expression((operator,), [*first, other])


class Aim(NamedTuple):
    """An objective, to be listed among the constraints."""

    maximise: bool
    total: Sum


def symbols(names: str | Iterable[str]) -> list[Expression]:
    """A variable for each name. In one string, spaces or commas separate them."""
    words = names.replace(",", " ").split() if isinstance(names, str) else names
    return [Expression(("var", Declaration(str(name)), 0)) for name in words]


def at_most_of(k: int, *operands: Any) -> Expression:
    """Like the other counting functions, it takes formulas, and lists and arrays of them."""
    return Expression(("atmost", index(k)), flattened(operands))


def at_least_of(k: int, *operands: Any) -> Expression:
    return Expression(("atleast", index(k)), flattened(operands))


def exactly_of(k: int, *operands: Any) -> Expression:
    return Expression(("exactly", index(k)), flattened(operands))


def all_of(*operands: Any) -> Expression:
    return Expression(("and",), flattened(operands))


def any_of(*operands: Any) -> Expression:
    return Expression(("or",), flattened(operands))


def minimize(total: Summand) -> Aim:
    """The objective to make a sum least. List it among the constraints."""
    return Aim(False, _objective(total))


def maximize(total: Summand) -> Aim:
    """The objective to make a sum greatest. List it among the constraints."""
    return Aim(True, _objective(total))


def on_integers(operator: str, parameters: Any, *operands: Any) -> Expression:
    """One of the functions or constraints of definitions.py."""
    if any(isinstance(operand, np.ndarray) for operand in operands):
        return NotImplemented  # type: ignore[no-any-return]
    return Expression((operator, parameters), terms=map(_term, operands))


def flattened(items: Iterable[Any]) -> Iterator[Any]:
    for item in items:
        if isinstance(item, np.ndarray):
            yield from flattened(item.ravel().tolist())
        elif isinstance(item, _Arithmetic | Aim | str | dict) or not isinstance(item, Iterable):
            yield item
        else:
            yield from flattened(item)


def whole(number: Any) -> int:
    try:
        return int(number) if isinstance(number, np.bool_) else index(number)
    except TypeError:
        kind = type(number).__name__
        raise InputError(f"expected an expression or a whole number, not {kind}") from None


def formula_of(operand: Operand) -> Expression:
    if isinstance(operand, Expression):
        if not operand.is_formula:
            raise InputError(f"{operand!r} is a number; compare it in brackets, as in (x > 0) | c")
        return operand
    if isinstance(operand, bool | np.bool_):
        return Expression(("and" if operand else "or",))
    fact = f"expected an expression, True or False, not {type(operand).__name__}"
    if isinstance(operand, Sum | int):
        fact += "; compare a sum in brackets, as in (a + b <= 1) | c, and negate with ~"
    raise InputError(fact)


def _objective(total: Summand) -> Sum:
    if isinstance(total, np.ndarray | list):
        raise InputError("an objective is one number; of an array, take its sum() or max()")
    return _combined((1, total))


def _term(summand: Summand) -> Expression:
    if isinstance(summand, Expression):
        return summand
    weights, constant = _combined((1, summand)).linear.expanded()
    return Expression(("sum", constant, *weights.values()), terms=weights)


def _combined(*multiples: tuple[int, object]) -> Sum:
    parts: list[tuple[int, Hashable]] = []
    constant = 0
    for factor, summand in multiples:
        if isinstance(summand, _Arithmetic):
            parts.append((factor, summand.linear if isinstance(summand, Sum) else summand))
        elif isinstance(summand, np.ndarray):
            return NotImplemented  # type: ignore[no-any-return]
        else:
            constant += factor * whole(summand)
    return Sum(Linear(parts, constant))
