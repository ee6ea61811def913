"""Integer and Boolean variables in NumPy arrays, and the constraints on whole arrays."""

from collections.abc import Callable, Iterable, Sequence
from operator import index
from typing import Any

import numpy as np

from cnfkit.modelling.domain import Domain
from cnfkit.modelling.expressions import (
    Declaration,
    Expression,
    Sum,
    all_of,
    any_of,
    flattened,
    on_integers,
    whole,
)
from cnfkit.support.errors import InputError


class Array(np.ndarray):  # type: ignore[type-arg, unused-ignore]
    """An array of expressions or numbers. Comparisons give expressions, and an index may be one."""

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        return elementwise(ufunc, method, inputs, options)

    def __getitem__(self, key: Any) -> Any:
        keys = key if isinstance(key, tuple) else (key,)
        for axis, each in enumerate(keys):
            if isinstance(each, Expression | Sum):
                if len(keys) > self.ndim or not all(map(_is_plain_index, keys)):
                    raise InputError("beside a variable index, give only numbers and slices")
                along = np.moveaxis(np.asarray(self), axis, -1)
                rows = along.reshape(-1, along.shape[-1])
                chosen = array([element(row, each) for row in rows]).reshape(along.shape[:-1])
                return chosen[(*keys[:axis], *keys[axis + 1 :])]
        return super().__getitem__(key)

    def all(self, axis: int | None = None, **_: Any) -> Any:  # type: ignore[override]
        return _along(self, axis, all_of)

    def any(self, axis: int | None = None, **_: Any) -> Any:  # type: ignore[override]
        return _along(self, axis, any_of)

    def max(self, axis: int | None = None, **_: Any) -> Any:  # type: ignore[override]
        return _along(self, axis, maximum)

    def min(self, axis: int | None = None, **_: Any) -> Any:  # type: ignore[override]
        return _along(self, axis, minimum)

    def __array_function__(self, function: Any, types: Any, given: Any, options: Any) -> Any:
        if function is np.where and len(given) == 3:
            return array(np.frompyfunc(_either, 3, 1)(*map(np.asarray, given)))
        result = super().__array_function__(function, types, given, options)
        is_of_objects = isinstance(result, np.ndarray) and result.dtype == object
        return result.view(Array) if is_of_objects else result


def array(items: Any) -> Any:
    """Nested lists of expressions or numbers as an array, which a variable can index."""
    return np.array(items, dtype=object).view(Array)


def elementwise(ufunc: np.ufunc, method: str, inputs: Sequence[Any], options: Any) -> Any:
    """Apply one of NumPy's operators so that it gives expressions, and not truth values."""
    if ufunc in (np.maximum, np.minimum):
        ufunc = np.frompyfunc(maximum if ufunc is np.maximum else minimum, 2, 1)
    if out := options.pop("out", None):
        options["out"] = tuple(map(np.asarray, out))
    plain = [np.asarray(x.item() if isinstance(x, np.generic) else x, object) for x in inputs]
    result = getattr(ufunc, method)(*plain, **options | {"dtype": object})
    return result.view(Array) if isinstance(result, np.ndarray) else result


def integers(
    name: str, low: int | Iterable[int], high: int | None = None, shape: int | Sequence[int] = ()
) -> Any:
    """A variable from `low` to `high` inclusive, or with a `shape` an array of them.

    Without `high`, the second argument lists the values.
    """
    if high is not None:
        domain = Domain.between(whole(low), whole(high))
    elif isinstance(low, range) and low.step == 1:
        domain = Domain.between(low.start, low.stop - 1)
    elif isinstance(low, Iterable):
        domain = Domain.of(map(whole, low))
    else:
        raise InputError(f"give {name!r} a lowest and a highest value, or a list of values")
    if not domain:
        raise InputError(f"{name!r} has no value that it could take")
    return _variables(name, shape, domain)


def booleans(name: str, shape: int | Sequence[int] = ()) -> Any:
    """A Boolean variable, or with a `shape` an array of them."""
    return _variables(name, shape, None)


def all_different(*operands: Any, exempt: Iterable[int] = ()) -> Expression:
    """No two are equal, unless their value is `exempt`."""
    return on_integers("alldifferent", tuple(map(whole, exempt)), *flattened(operands))


def maximum(*operands: Any) -> Expression:
    return on_integers("max", None, *_some(operands, "maximum"))


def minimum(*operands: Any) -> Expression:
    return on_integers("min", None, *_some(operands, "minimum"))


def element(items: Any, place: Any) -> Expression:
    """`items[place]`, counted from 0. Outside the array, a comparison that has it is false."""
    entries = _some(items, "element")
    if np.ndim(items) > 1:
        raise InputError("element takes one row; for a matrix, write array(matrix)[i, j]")
    value = on_integers("element", 0, place, *entries)
    are_formulas = (
        isinstance(entry, bool | np.bool_) or (isinstance(entry, Expression) and entry.is_formula)
        for entry in entries
    )
    return value >= 1 if all(are_formulas) else value


def table(operands: Any, rows: Iterable[Iterable[int]]) -> Expression:
    """The operands' values are one of the rows."""
    columns, allowed = _some(operands, "table"), tuple(tuple(map(whole, row)) for row in rows)
    if any(len(row) != len(columns) for row in allowed):
        raise InputError(f"each row of the table must have {len(columns)} values")
    return on_integers("table", allowed, *columns)


def circuit(*successors: Any) -> Expression:
    """Going from each i to `successors[i]` makes one cycle through all of 0, 1, 2 and so on."""
    return on_integers("circuit", (0, False), *_some(successors, "circuit"))


def cumulative(starts: Any, durations: Any, demands: Any, capacity: Any) -> Expression:
    """At no time do the running tasks demand more than the capacity. No number is negative."""
    return on_integers("cumulative", None, *_tasks(starts, durations, demands), capacity)


def no_overlap(starts: Any, durations: Any) -> Expression:
    """No two tasks run at once. One of no duration may be anywhere, and none may have less."""
    return on_integers("nooverlap", None, *_tasks(starts, durations))


def _variables(name: str, shape: int | Sequence[int], domain: Domain | None) -> Any:
    sizes = tuple(map(index, shape if isinstance(shape, Iterable) else [shape]))
    if min(sizes, default=0) < 0:
        raise InputError(f"{name!r} cannot have the shape {sizes}")
    declared = Declaration(str(name), sizes, domain)
    cells = [Expression(("var", declared, place)) for place in range(int(np.prod(sizes)))]
    return np.fromiter(cells, object).reshape(sizes).view(Array) if sizes else cells[0]


def _some(operands: Any, name: str) -> list[Any]:
    if not (items := list(flattened([operands]))):
        raise InputError(f"{name} needs at least one operand")
    return items


def _tasks(*columns: Any) -> list[Any]:
    """The columns interleaved. A single number or expression holds for every task."""
    try:
        return list(np.stack(np.broadcast_arrays(*map(array, columns)), axis=-1).flat)
    except ValueError:
        raise InputError("give as many durations and demands as starts, or one for all") from None


def _along(items: Array, axis: int | None, join: Callable[[Any], Expression]) -> Any:
    if axis is None or items.ndim == 1:
        return join(items)
    return array(np.apply_along_axis(join, axis, np.asarray(items)))


def _either(condition: Any, if_true: Any, if_false: Any) -> Any:
    if isinstance(condition, Expression):
        return element([if_false, if_true], condition)
    return if_true if condition else if_false


def _is_plain_index(key: Any) -> bool:
    return isinstance(key, Expression | Sum | slice | int | np.integer)
