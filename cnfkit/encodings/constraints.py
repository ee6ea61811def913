"""Reduces any bound on a count or on a weighted sum to the one form that an encoding handles."""

import math
import operator
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals, checked, negated
from cnfkit.cnf.operators import LiteralArray
from cnfkit.cnf.sums import Sums, low_and_high
from cnfkit.cnf.weights import exact
from cnfkit.encodings import auto, parity
from cnfkit.encodings.base import Encoding
from cnfkit.encodings.pseudo_boolean.choosing import SumEncoder
from cnfkit.encodings.pseudo_boolean.normal_form import AtMost
from cnfkit.encodings.registry import AMO, CARD, PB
from cnfkit.support.arrays import runs_by_length


class _Part(NamedTuple):
    """One part of a constraint on a row, with a lower bound on its number of clauses."""

    clauses: int
    add: Callable[[Formula, Literals], None]


class Constraints:
    """Adds bounds on counts and weighted sums to a formula, in the encodings that the user chose.

    Each method takes a row of literals, or an array of rows along its last axis, and constrains
    every row. A bound of 1 uses `amo`, unless only `card` is given.
    """

    keeps_sums = False  # Whether it leaves sums whole, and does not make them clauses.
    for_long_rows: Encoding | None = None  # What `auto` takes for at most one, in place of Sinz's.

    def __init__(
        self, cnf: Formula, amo: str | None = None, card: str | None = None, pb: str | None = None
    ) -> None:
        self._cnf = cnf
        self._chosen: dict[str, Encoding] = {}
        if amo is not None:
            self._chosen["amo"] = AMO[amo]
        if card is not None:
            self._chosen["card"] = CARD[card]
        self._pb = None if pb is None else PB[pb]
        self.used: set[str] = set()  # Which options, such as "amo", some constraint has used.

    @property
    def formula(self) -> Formula:
        return self._cnf

    @property
    def has_a_say_in_sums(self) -> bool:
        """Whether a caller that could encode a sum itself must leave it to this."""
        return self.keeps_sums or bool(self._pb) or "card" in self._chosen

    def at_most(self, literals: ArrayLike, k: int) -> None:
        self.between(literals, None, k)

    def at_least(self, literals: ArrayLike, k: int, unless: int | None = None) -> None:
        """With `unless`, the constraint applies only if that literal is false."""
        if unless is None:
            self.between(literals, k, None)
            return
        conditional = self._on(self._cnf.annex())
        conditional.between(literals, k, None)
        self._cnf.extend(conditional._cnf, unless)

    def exactly(self, literals: ArrayLike, k: int) -> None:
        self.between(literals, k, k)

    def between(self, literals: ArrayLike, low: int | None, high: int | None) -> None:
        x = self._matrix(literals)
        rows, n = x.shape
        if rows == 0:
            return
        parts = self._reserved_parts(rows, n, low, high)
        if rows == 1:
            for part in parts:
                part.add(self._cnf, x[0].view(LiteralArray))
        elif parts:
            # The encoding runs once, however many rows there are.
            pattern = Formula(self._cnf.max_clauses)
            inputs = pattern.variables("inputs", n)
            for part in parts:
                part.add(pattern, inputs)
            self._cnf.add_copies(pattern, x)

    def at_most_one_in_each(self, x: Literals, groups: ArrayLike) -> None:
        """Group the rows of x by `groups`, and allow one true literal per group and column.

        All groups of the same size are encoded in one call, for speed.
        """
        numbers = np.asarray(groups, dtype=np.intp)
        order = np.argsort(numbers, kind="stable")
        for _, places in runs_by_length(np.bincount(numbers)):
            if places.shape[1] > 1:
                self.at_most(np.moveaxis(x[order[places]], 1, -1), 1)

    def odd(self, literals: ArrayLike) -> None:
        """An odd number of the literals are true: their XOR holds."""
        parity.odd(self._cnf, self._matrix(literals))

    def weighing_at_most(self, literals: ArrayLike, weights: ArrayLike, k: int) -> None:
        self.weighing_between(literals, weights, None, k)

    def cost_at_most(self, literals: ArrayLike, weights: ArrayLike, k: int) -> None:
        """The same, for the sum that is the problem's objective."""
        self.weighing_at_most(literals, weights, k)

    def sums(self, rows: Sums) -> None:
        """Many hard sums of any lengths, each at most, at least or equal to its bound."""
        for alike, places in runs_by_length(rows.lengths, rows.relations):
            relation, bounds = rows.relations[alike[0]], rows.bounds[alike]
            sides = low_and_high(relation, bounds)
            self.weighing_between(rows.literals[places], rows.weights[places], *sides)

    def weighing_between(
        self,
        literals: ArrayLike,
        weights: ArrayLike,
        low: ArrayLike | None,
        high: ArrayLike | None,
        unless: ArrayLike | None = None,
    ) -> None:
        """Bound the sum of the weights of the true literals, unless the literal `unless` is true.

        Weights are integers of any sign and size. Each row may have its own bounds and `unless`.
        """
        x = self._matrix(literals)
        guards = x[:, :0] if unless is None else self._matrix(np.ravel(unless)[:, None])
        guards = np.broadcast_to(guards, (len(x), guards.shape[1]))
        each = np.broadcast_to(exact(weights, x.shape[1]), np.shape(literals)).reshape(x.shape)

        def rows(sign: int, bound: ArrayLike) -> AtMost:
            k = np.broadcast_to(exact(bound, 1).ravel(), len(x))
            kind = np.result_type(each, k)
            return AtMost(x, sign * each.astype(kind), sign * k.astype(kind), guards)

        if low is not None and high is not None and np.array_equal(exact(low), exact(high)):
            self._sums_equal(rows(1, high))
            return
        for sign, bound in (-1, low), (1, high):
            if bound is not None:
                self._sums_at_most(rows(sign, bound))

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
        return auto.choose(n, k, self.for_long_rows) if encoding is auto.ENCODING else encoding

    def _sums_equal(self, bounds: AtMost) -> None:
        self._sums_at_most(bounds._replace(weights=-bounds.weights, k=-bounds.k))
        self._sums_at_most(bounds)

    def _sums_at_most(self, bounds: AtMost) -> None:
        def count(cnf: Formula, x: Literals, k: int) -> None:
            self._on(cnf).at_most(x, k)

        SumEncoder(self._pb, count, "card" in self._chosen, self.used).add(self._cnf, bounds)

    def _on(self, cnf: Formula) -> "Constraints":
        """The same choice of encodings, for another formula."""
        other = Constraints(cnf)
        other._chosen, other._pb, other.used = self._chosen, self._pb, self.used
        return other

    def _matrix(self, literals: ArrayLike) -> Literals:
        x = np.atleast_1d(checked(literals, self._cnf.variable_count, constants=False))
        return x.reshape(math.prod(x.shape[:-1]), x.shape[-1])
