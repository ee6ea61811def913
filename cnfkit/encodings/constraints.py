"""Any bounds on any rows of literals, reduced to the one case that an encoding handles."""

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

# Up to this mean weight, a literal is simply counted as many times as it weighs.
_REPEATS = 8


class _Step(NamedTuple):
    """A part of a constraint on one row, and a lower bound on its clauses."""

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
        self.used: set[str] = set()  # Which of "amo" and "card" have had a say.

    def at_most(self, literals: ArrayLike, k: int) -> None:
        self.between(literals, None, k)

    def at_least(self, literals: ArrayLike, k: int, unless: int | None = None) -> None:
        """With `unless`, the bound only binds where that literal is false."""
        if unless is None:
            self.between(literals, k, None)
            return
        apart = copy.copy(self)
        apart._cnf = self._cnf.annex()
        apart.between(literals, k, None)
        self._cnf.extend(apart._cnf, unless)

    def exactly(self, literals: ArrayLike, k: int) -> None:
        self.between(literals, k, k)

    def between(self, literals: ArrayLike, low: int | None, high: int | None) -> None:
        x = np.atleast_1d(checked(literals, self._cnf.variable_count, constants=False))
        rows, n = math.prod(x.shape[:-1]), x.shape[-1]
        if rows == 0:
            return
        steps = self._plan(rows, n, low, high)
        if rows == 1:
            for step in steps:
                step.add(self._cnf, x.reshape(n))
        elif steps:
            # The encoding runs once, however many rows there are.
            pattern = Formula(self._cnf.max_clauses)
            inputs = pattern.variables("inputs", n)
            for step in steps:
                step.add(pattern, inputs)
            self._cnf.add_copies(pattern, x.reshape(rows, n))

    def at_most_one_in_each(self, x: Literals, groups: ArrayLike) -> None:
        """Among the rows of x that have the same number in `groups`, at most one in each column.

        Groups of one size share a call, so that very many groups take few.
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
        if total <= _REPEATS * len(x):
            self.at_most(np.repeat(x, each), k)
        elif total > k:
            adder.at_most(self._cnf, x, each, k)

    def reserve(self, rows: int, n: int, low: int | None, high: int | None) -> None:
        """Raise LimitError now if `between` would, before the caller has made the variables."""
        if rows:
            self._plan(rows, n, low, high)

    def _plan(self, rows: int, n: int, low: int | None, high: int | None) -> list[_Step]:
        low = 0 if low is None else max(operator.index(low), 0)
        high = n if high is None else min(operator.index(high), n)
        steps = self._steps(n, low, high)
        self._cnf.reserve(rows * sum(step.clauses for step in steps))
        return steps

    def _steps(self, n: int, low: int, high: int) -> list[_Step]:
        if low > high:
            return [_Step(1, lambda cnf, _: cnf.add([]))]
        if high == 0:
            return [_Step(n, lambda cnf, x: cnf.add_each(-x))]
        if low == n:
            return [_Step(n, lambda cnf, x: cnf.add_each(x))]
        steps = []
        if low == 1:
            steps.append(_Step(1, lambda cnf, x: cnf.add_rows(x)))
        if high < n:
            upper = self._encoding(n, high)
            if 1 < low == high and (both := upper.exactly):
                return [_Step(upper.clauses(n, high), lambda cnf, x: both(cnf, x, high))]
            steps.append(_Step(upper.clauses(n, high), lambda cnf, x: upper.at_most(cnf, x, high)))
        if low > 1:
            # At least `low` hold exactly when at most n - low fail.
            k = n - low
            lower = self._encoding(n, k)
            steps.append(
                _Step(lower.clauses(n, k), lambda cnf, x: lower.at_most(cnf, negated(x), k))
            )
        return steps

    def _encoding(self, n: int, k: int) -> Encoding:
        option = "amo" if k == 1 and "amo" in self._chosen else "card"
        self.used.add(option)
        encoding = self._chosen.get(option, auto.ENCODING)
        return auto.choose(n, k) if encoding is auto.ENCODING else encoding
