"""Constraints that are kept and not encoded, for the formats that can state them: OPB and KNF."""

import numpy as np
from numpy.typing import ArrayLike

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.cnf.sums import AT_LEAST, AT_MOST, EQUAL, Sums
from cnfkit.cnf.weights import Weights
from cnfkit.encodings.constraints import Constraints
from cnfkit.encodings.pseudo_boolean.normal_form import AtMost, as_counts, normalised


class Keeping(Constraints):
    """Keeps some constraints as they are, and encodes the others."""

    keeps_sums = True

    def __init__(self, cnf: Formula, amo: str | None, card: str | None, pb: str | None) -> None:
        super().__init__(cnf, amo, card, pb)
        self._kept: list[Sums] = []

    def kept(self) -> Sums:
        return Sums.joined(self._kept)

    def between(self, literals: ArrayLike, low: int | None, high: int | None) -> None:
        self.weighing_between(literals, 1, low, high)

    def reserve(self, rows: int, n: int, low: int | None, high: int | None) -> None:
        self._cnf.reserve_spelt_out(rows, rows * n)

    def _keep(self, x: Literals, weights: ArrayLike, relation: int, bounds: ArrayLike) -> None:
        self._cnf.reserve_spelt_out(len(x), x.size)
        self._kept.append(Sums.of(x, weights, np.full(len(x), x.shape[1]), relation, bounds))


class ForOpb(Keeping):
    """Keeps every count and every weighted sum. Only XOR becomes clauses."""

    def at_least(self, literals: ArrayLike, k: int, unless: int | None = None) -> None:
        self.weighing_between(literals, 1, k, None, unless)

    def _sums_equal(self, bounds: AtMost) -> None:
        if bounds.unless.size:
            super()._sums_equal(bounds)
        else:
            self._keep(bounds.x, bounds.weights, EQUAL, bounds.k)

    def _sums_at_most(self, bounds: AtMost) -> None:
        x, weights, k, unless = bounds
        # If `unless` is true, its negative weight cancels the most by which the sum can exceed k.
        excess: Weights = np.maximum(np.maximum(weights, 0).sum(axis=1) - k, 0)
        relief = -excess[:, None][:, : unless.shape[1]]
        self._keep(np.hstack([x, unless]), np.hstack([weights, relief]), AT_MOST, k)


class ForKnf(Keeping):
    """Keeps counts. Weighted sums, and whatever has an `unless`, become clauses."""

    def _sums_at_most(self, bounds: AtMost) -> None:
        for rows in normalised(self._cnf, bounds):
            counts, width = as_counts(rows), rows.x.shape[1]
            kept = (counts > 0) & (counts < width - 1) & (not rows.unless.size)
            self._keep(-rows.x[kept], 1, AT_LEAST, width - counts[kept])
            super()._sums_at_most(rows.rows(~kept))
