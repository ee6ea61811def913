"""Sends each bound on a weighted sum to the encoding that suits it."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.cnf.weights import Weights
from cnfkit.encodings import auto as auto_count
from cnfkit.encodings.base import WeightedEncoding
from cnfkit.encodings.pseudo_boolean import auto, bdd, library
from cnfkit.encodings.pseudo_boolean.normal_form import AtMost, as_counts, normalised

# In `used`, this says that some sum could not have the encoding that the user chose.
TOO_HEAVY = "too heavy"
# Up to this mean weight, a literal of weight w may be repeated w times in a cardinality constraint.
_REPEAT_UP_TO = 8


class SumEncoder(NamedTuple):
    """`chosen` is the user's encoding, if any, and `add_count(cnf, x, k)` bounds a count.

    With `prefers_counts`, sums of small weights become counts even where a diagram would be small.
    """

    chosen: WeightedEncoding | None
    add_count: Callable[..., None]
    prefers_counts: bool
    used: set[str]

    def add(self, cnf: Formula, given: AtMost) -> None:
        """A sum that is really a clause or a count is encoded as one."""
        for bounds in normalised(cnf, given):
            counts = as_counts(bounds)
            for count in sorted(set(counts.tolist())):
                rows = bounds.rows(counts == count)
                if count == bounds.x.shape[1] - 1:
                    cnf.add_rows(np.hstack([-rows.x, rows.unless]))
                elif count:
                    _copy_for_each(cnf, rows, partial(self.add_count, k=count))
                else:
                    self._add_sums(cnf, rows)

    def _add_sums(self, cnf: Formula, bounds: AtMost) -> None:
        """Small diagrams are built all at once. Any other encoding runs once for equal rows."""
        if self.chosen in (None, auto.ENCODING, bdd.ENCODING):
            width = bounds.x.shape[1]
            small = bdd.states(bounds.weights, bounds.k) <= auto.STATES_PER_LITERAL * width
            if self.prefers_counts and not self.chosen:
                small &= bounds.weights.sum(axis=1) > _REPEAT_UP_TO * width
            if small.any():
                self.used.add("pb")
                bdd.each_at_most(cnf, bounds.rows(small))
                bounds = bounds.rows(~small)
        alike = defaultdict(list)
        for row, (weights, k) in enumerate(zip(bounds.weights.tolist(), bounds.k, strict=True)):
            alike[int(k), tuple(weights)].append(row)
        for (k, _), rows in alike.items():
            encode = partial(self._one_sum, weights=bounds.weights[rows[0]], k=k)
            _copy_for_each(cnf, bounds.rows(np.array(rows)), encode)

    def _suits_a_count(self, weights: Weights, k: int) -> bool:
        if (total := int(weights.sum())) > _REPEAT_UP_TO * len(weights):
            return False
        as_count = auto_count.choose(total, k).clauses(total, k)
        return self.prefers_counts or as_count <= 2 * library.BINARY_MERGE.clauses(weights, k)

    def _one_sum(self, cnf: Formula, x: Literals, weights: Weights, k: int) -> None:
        encoding = self.chosen
        if not encoding and self._suits_a_count(weights, k):
            self.add_count(cnf, np.repeat(x, weights.astype(np.intp)), k)
            return
        self.used.add("pb")
        if encoding and not encoding.takes(weights):
            self.used.add(TOO_HEAVY)
            encoding = None
        if not encoding or encoding is auto.ENCODING:
            encoding = auto.choose(weights, k)
        cnf.reserve_about(encoding.clauses(weights, k))
        encoding.at_most(cnf, x, weights, k)


def _copy_for_each(cnf: Formula, rows: AtMost, encode: Callable[[Formula, Literals], None]) -> None:
    """Encode one row, and copy its clauses for each, with that row's `unless` added."""
    width, guarded = rows.x.shape[1], rows.unless.shape[1]
    pattern = Formula(cnf.max_clauses)
    inputs = pattern.variables("inputs", width + guarded)
    clauses = pattern.annex()
    encode(clauses, inputs[:width])
    pattern.extend(clauses, int(inputs[width]) if guarded else None)
    cnf.add_copies(pattern, np.hstack([rows.x, rows.unless]))
