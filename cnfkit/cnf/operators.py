"""The types in which a formula hands out its variables: integers on which `~` means "not".

On a plain integer, `~v` is -v - 1 and `a | b` is a third number. Either would name some other
variable, and nothing would notice. So on these types `~` negates, and `&`, `|`, `^` and `>>`
between two literals are errors. In all else they are integers. A literal stays one when its sign
changes or its array is rearranged, and any other arithmetic gives plain integers.

This module is compiled, since programs index and negate variables millions of times.
"""

from typing import Any

import numpy as np

from cnfkit.support.errors import InputError

_CONNECTIVES = {np.bitwise_and: "&", np.bitwise_or: "|", np.bitwise_xor: "^", np.right_shift: ">>"}
_CHANGES_OF_SIGN = {np.negative, np.positive, np.absolute, np.multiply}
_SignedInteger, _item_of_array = np.signedinteger, np.ndarray.__getitem__


class Literal(int):
    __slots__ = ()

    def __neg__(self) -> "Literal":
        return Literal(0 - self)

    def __invert__(self) -> "Literal":
        return Literal(0 - self)

    def __abs__(self) -> "Literal":
        return self if self > 0 else -self

    def __mul__(self, factor: Any) -> Any:
        product = int(self) * factor
        if isinstance(product, np.ndarray):
            return product.view(LiteralArray)
        return Literal(product) if isinstance(product, int | np.integer) else product

    __rmul__ = __mul__

    def __and__(self, other: Any) -> Any:
        return int(self) & _operand(other, "&")

    def __or__(self, other: Any) -> Any:
        return int(self) | _operand(other, "|")

    def __xor__(self, other: Any) -> Any:
        return int(self) ^ _operand(other, "^")

    def __rshift__(self, other: Any) -> Any:
        return int(self) >> _operand(other, ">>")

    def __getattr__(self, name: str) -> Any:
        """As an element of an array, it has `item`, `astype` and NumPy's other methods."""
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(np.int32(self), name)


class LiteralArray(np.ndarray[Any, Any]):
    def __getitem__(self, index: Any) -> Any:
        return _as_literal(_item_of_array(self, index))

    def __array_wrap__(self, result: Any, context: Any = None, return_scalar: bool = False) -> Any:
        """NumPy passes the result of each operator through here."""
        operation, operands, _ = context or (None, (), 0)
        if operation is np.invert and _is_literal(self):
            return -self
        if operation in _CONNECTIVES and all(map(_is_literal, operands[:2])):
            raise _not_a_literal(_CONNECTIVES[operation])
        result = np.asarray(result)
        if operation in _CHANGES_OF_SIGN:
            return result.view(LiteralArray)[()]
        return result[()] if operation else _rearranged(result[()])

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        result = super().__array_function__(function, types, args, kwargs)
        return result.view(LiteralArray) if function is np.concatenate else _rearranged(result)

    def __repr__(self) -> str:
        return repr(np.asarray(self))

    @property
    def flat(self) -> Any:
        return _FlatLiterals(np.asarray(self).flat)


class _FlatLiterals:
    """NumPy's flat iterator, which cannot be subclassed."""

    def __init__(self, plain: Any) -> None:
        self._plain = plain

    def __iter__(self) -> "_FlatLiterals":
        return self

    def __next__(self) -> Any:
        return _as_literal(next(self._plain))

    def __len__(self) -> int:
        return len(self._plain)

    def __getitem__(self, index: Any) -> Any:
        return np.asarray(self._plain[index]).view(LiteralArray)[()]

    def __setitem__(self, index: Any, value: Any) -> None:
        self._plain[index] = value

    def __getattr__(self, name: str) -> Any:
        return getattr(self._plain, name)


def _as_literal(number: Any) -> Any:
    return Literal(number) if isinstance(number, _SignedInteger) else number


def _rearranged(result: Any) -> Any:
    """Literals have 32 bits, while NumPy gives indices, counts and sums 64."""
    if type(result) is np.ndarray and result.dtype == np.int32:
        return result.view(LiteralArray)
    return Literal(result) if type(result) is np.int32 else result


def _is_literal(value: Any) -> bool:
    return type(value) is Literal or (type(value) is LiteralArray and value.dtype.kind == "i")


def _operand(other: Any, symbol: str) -> Any:
    """The right side of a bitwise operator whose left side is a literal."""
    if _is_literal(other):
        raise _not_a_literal(symbol)
    return other


def _not_a_literal(symbol: str) -> InputError:
    return InputError(
        f"'a {symbol} b' is not a literal. A Formula takes clauses: add([a, b]) says 'a or b', and "
        "add([~a, b]) 'a implies b'. To use such operators, get variables from cnfkit.symbols"
    )
