"""The binomial encoding: no k + 1 inputs hold together.

C(n, k + 1) clauses and no auxiliaries. Unit propagation enforces it.
"""

import math

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, Literals, bordered
from cnfkit.encodings.base import Encoding


def at_most(cnf: Formula, x: Literals, k: int) -> None:
    cnf.add_subsets(-x, k + 1)


def clauses(n: int, k: int) -> int:
    # C(n, 64) is already too many, and the exact number can take minutes to compute.
    return math.comb(n, min(k + 1, n - k - 1, 64))


def within_groups(cnf: Formula, x: Literals, size: int) -> Literals:
    """Cut x into groups of `size`, allow at most one input of each, and return the groups."""
    groups = bordered(x, FALSE, (0, -len(x) % size)).reshape(-1, size)
    for i, j in zip(*np.triu_indices(size, 1), strict=True):
        cnf.add_each(-groups[:, i], -groups[:, j])
    return groups


ENCODING = Encoding(
    "pairwise", "Forbid every subset that is one too large", at_most, clauses, aliases=("binomial",)
)
