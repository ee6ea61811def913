"""Telling weights from literals in the numbers of a WCNF, and hard clauses from soft."""

import re

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.formula import MAX_WEIGHT

# What the `h` of a hard clause is read as.
HARD = -(2**63 - 1)
HARD_MARK = re.compile(rb"(?<!\S)h(?!\S)")


def weight_positions(numbers: NDArray[np.int64], within_clause: bool) -> NDArray[np.intp]:
    """Where each clause's weight is. In a run of zeros, every second one is a weight of 0."""
    zeros = np.flatnonzero(numbers == 0)
    run_starts = np.maximum.accumulate(np.where(np.diff(zeros, prepend=-2) > 1, zeros, 0))
    opens_with_weight = (run_starts == 0) & (not within_clause)
    ends = zeros[(zeros - run_starts) % 2 == opens_with_weight]
    weights = ends + 1 if within_clause else np.concatenate([[0], ends + 1])
    return weights[weights < len(numbers)]


def is_hard(weights: NDArray[np.int64], top: int | None) -> NDArray[np.bool_]:
    # A number past 64 bits is read as the largest that fits, so TOP is cut down to match.
    marked: NDArray[np.bool_] = weights == HARD
    return marked if top is None else marked | (weights >= min(top, MAX_WEIGHT + 1))
