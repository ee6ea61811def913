"""Reduces any cardinality constraint to at-most-k on one row, which an encoding handles."""

import copy
import math
import operator
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals, checked, negated
from cnfkit.encodings import auto
from cnfkit.encodings.base import Encoding
from cnfkit.encodings.pseudo_boolean import adder
from cnfkit.encodings.registry import AMO, CARD
from cnfkit.support.arrays import ranges

# Up to this mean weight, a literal of weight w is repeated w times in a cardinality constraint.
_REPEAT_UP_TO = 8


class _Part(NamedTuple):
    """One part of a constraint on a row, with a lower bound on its number of clauses."""

    clauses: int
    add: Callable[[Formula, Literals], None]


class Constraints:
    """Adds cardinality constraints to a formula, in the encodings that the user chose.

    Each method takes a row of literals, or an array of rows along its last axis, and constrains
    every row. A bound of 1 uses `amo`, unless only `card` is given.
    """

    def __init__(self, cnf: Formula, amo: str | None = None, card: str | None = None) -> None:
        self._cnf = cnf
        self._chosen: dict[str, Encoding] = {}
        if amo is not None:
            self._chosen["amo"] = AMO[amo]
        if card is not None:
            self._chosen["card"] = CARD[card]
        self.used: set[str] = set()  # Which of "amo" and "card" some constraint has used.

    def at_most(self, literals: ArrayLike, k: int) -> None:
        self.between(literals, None, k)

    def at_least(self, literals: ArrayLike, k: int, unless: int | None = None) -> None:
        """With `unless`, the constraint applies only if that literal is false."""
        if unless is None:
            self.between(literals, k, None)
            return
        conditional = copy.copy(self)
        conditional._cnf = self._cnf.annex()
        conditional.between(literals, k, None)
        self._cnf.extend(conditional._cnf, unless)

    def exactly(self, literals: ArrayLike, k: int) -> None:
        self.between(literals, k, k)

    def between(self, literals: ArrayLike, low: int | None, high: int | None) -> None:
        x = np.atleast_1d(checked(literals, self._cnf.variable_count, constants=False))
        rows, n = math.prod(x.shape[:-1]), x.shape[-1]
        if rows == 0:
            return
        parts = self._reserved_parts(rows, n, low, high)
        if rows == 1:
            for part in parts:
                part.add(self._cnf, x.reshape(n))
        elif parts:
            # The encoding runs once, however many rows there are.
            pattern = Formula(self._cnf.max_clauses)
            inputs = pattern.variables("inputs", n)
            for part in parts:
                part.add(pattern, inputs)
            self._cnf.add_copies(pattern, x.reshape(rows, n))

    def at_most_one_in_each(self, x: Literals, groups: ArrayLike) -> None:
        """Group the rows of x by `groups`, and allow one true literal per group and column.

        All groups of the same size are encoded in one call, for speed.
        """
        numbers = np.asarray(groups, dtype=np.intp)
        order, sizes = np.argsort(numbers, kind="stable"), np.bincount(numbers)
        starts = np.cumsum(sizes) - sizes
        for size in np.unique(sizes[sizes > 1]).tolist():
            members = order[ranges(starts[sizes == size], sizes[sizes == size])].reshape(-1, size)
            self.at_most(np.moveaxis(x[members], 1, -1), 1)

    def weighing_at_most(self, literals: ArrayLike, weights: ArrayLike, k: int) -> None:
        """The weights of the true literals of one row sum to at most k."""
        x = checked(literals, self._cnf.variable_count, constants=False)
        each = np.broadcast_to(np.asarray(weights, dtype=np.int64), x.shape)
        if k < 0:
            self._cnf.add([])
            return
        self._cnf.add_each(-x[each > k])
        counted = (each > 0) & (each <= k)
        x, each = x[counted], each[counted]
        unit = int(np.gcd.reduce(each)) or 1
        each, k = each // unit, k // unit
        total = sum(each.tolist())
        if total <= _REPEAT_UP_TO * len(x):
            self.at_most(np.repeat(x, each), k)
        elif total > k:
            adder.at_most(self._cnf, x, each, k)

    def reserve(self, rows: int, n: int, low: int | None, high: int | None) -> None:
        """Raise LimitError if `between` would, so that the caller need not make the variables."""
        if rows:
            self._reserved_parts(rows, n, low, high)

    def _reserved_parts(self, rows: int, n: int, low: int | None, high: int | None) -> list[_Part]:
        low = 0 if low is None else max(operator.index(low), 0)
        high = n if high is None else min(operator.index(high), n)
        parts = self._parts(n, low, high)
        self._cnf.reserve(rows * sum(part.clauses for part in parts))
        return parts

    def _parts(self, n: int, low: int, high: int) -> list[_Part]:
        if low > high:
            return [_Part(1, lambda cnf, _: cnf.add([]))]
        if high == 0:
            return [_Part(n, lambda cnf, x: cnf.add_each(-x))]
        if low == n:
            return [_Part(n, lambda cnf, x: cnf.add_each(x))]
        parts = []
        if low == 1:
            parts.append(_Part(1, lambda cnf, x: cnf.add_rows(x)))
        if high < n:
            upper = self._encoding(n, high)
            if 1 < low == high and (both := upper.exactly):
                return [_Part(upper.clauses(n, high), lambda cnf, x: both(cnf, x, high))]
            parts.append(_Part(upper.clauses(n, high), lambda cnf, x: upper.at_most(cnf, x, high)))
        if low > 1:
            # At least `low` hold exactly when at most n - low fail.
            k = n - low
            lower = self._encoding(n, k)
            size = lower.clauses(n, k)
            parts.append(_Part(size, lambda cnf, x: lower.at_most(cnf, negated(x), k)))
        return parts

    def _encoding(self, n: int, k: int) -> Encoding:
        option = "amo" if k == 1 and "amo" in self._chosen else "card"
        self.used.add(option)
        encoding = self._chosen.get(option, auto.ENCODING)
        return auto.choose(n, k) if encoding is auto.ENCODING else encoding
