"""The pairs and larger subsets of 0..n-1, in lexicographic order."""

import math
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.blocks import Subsets
from cnfkit.cnf.formula import Formula

Rows: TypeAlias = NDArray[np.int32]


def pairs(cnf: Formula, n: int) -> Rows:
    """A row for each pair. Raises LimitError if the formula could not hold so many."""
    cnf.reserve_spelt_out(0, math.perm(n, 2))
    return np.concatenate([np.empty((0, 2), dtype=np.int32), *_subsets(n, 2)])


def pairs_in_subsets(cnf: Formula, n: int, size: int) -> Iterator[Rows]:
    """Batches of rows: for each subset of that size, the ranks of the pairs in it.

    Raises LimitError at once if the formula has no room for a clause for each row.
    """
    if size > n:
        return iter(())
    cnf.reserve_spelt_out(math.comb(n, size), math.comb(n, size) * math.comb(size, 2))
    (first, second), u = pairs(cnf, size).T, np.arange(n, dtype=np.int64)
    offsets = (u * (2 * n - u - 3) // 2 - 1).astype(np.int32)  # u < v has rank offsets[u] + v.
    return (offsets[rows][:, first] + rows[:, second] for rows in _subsets(n, size))


def _subsets(n: int, size: int) -> Iterator[Rows]:
    if size == 0:
        yield np.empty((1, 0), dtype=np.int32)
    elif size <= n:
        for chunk in Subsets(np.arange(n, dtype=np.int32), size).chunks():
            yield chunk.reshape(-1, size + 1)[:, :size]
