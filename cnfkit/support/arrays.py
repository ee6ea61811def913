"""Small helpers on arrays and bitsets, which several packages share."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Indices: TypeAlias = NDArray[np.intp]


def ranges(starts: NDArray[np.intp], lengths: NDArray[np.intp]) -> NDArray[np.intp]:
    """`arange(start, start + length)` for each pair, one after another."""
    shifts = starts - (np.cumsum(lengths) - lengths)
    return np.asarray(np.repeat(shifts, lengths) + np.arange(lengths.sum()), dtype=np.intp)


def members(bits: int) -> Iterator[int]:
    """The positions of the bits that are set, highest first."""
    while bits:
        member = bits.bit_length() - 1
        bits ^= 1 << member
        yield member


def distinct(values: NDArray[np.integer]) -> NDArray[np.integer]:
    """Like `np.unique`, which takes 10 ms to import `numpy.ma` on its first call."""
    ordered = np.sort(values, axis=None)
    return ordered[differs_from_previous(ordered)]


def differs_from_previous(values: NDArray[np.integer]) -> NDArray[np.bool_]:
    """True where a run of equal values begins."""
    differs = np.ones(len(values), dtype=np.bool_)
    differs[1:] = values[1:] != values[:-1]
    return differs


def runs_by_length(lengths: Indices, kinds: ArrayLike = 0) -> Iterator[tuple[Indices, Indices]]:
    """Group the consecutive runs of a flat array by their length and kind, shortest first.

    Yields the numbers of a group's runs, and a matrix with a row of positions for each.
    """
    starts, kinds = np.cumsum(lengths) - lengths, np.broadcast_to(kinds, lengths.shape)
    order = np.lexsort((kinds, lengths))
    firsts = differs_from_previous(lengths[order]) | differs_from_previous(kinds[order])
    for runs in np.split(order, np.flatnonzero(firsts))[1:]:
        yield runs, starts[runs, None] + np.arange(lengths[runs[0]])
