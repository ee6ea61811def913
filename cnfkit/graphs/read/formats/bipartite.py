"""An edge a row, where the two columns name different things even if the names are the same.

student,project
1,1
2,1
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cnfkit.graphs.graph import Graph, simple_graph
from cnfkit.graphs.read.tables.columns import choose_ends
from cnfkit.graphs.read.tables.fit import Fit, Hints
from cnfkit.graphs.read.tables.header import with_header
from cnfkit.graphs.read.tables.refusals import refuse_lists
from cnfkit.graphs.read.tables.weights import weights_in
from cnfkit.tables.table import EMPTY, Table


def fit(table: Table, hints: Hints) -> Fit:
    titled = with_header(table, hints)
    ends, body = choose_ends(titled, hints), titled.body
    rows = np.stack([body.column(ends.tail), body.column(ends.head)], axis=1)
    refuse_lists(body, rows)
    words = titled.title(ends.tail), titled.title(ends.head)
    if not all(words) or words[0] == words[1]:
        words = "left", "right"
    sides = [np.setdiff1d(column, [EMPTY]) for column in rows.T]
    is_edge = (rows != EMPTY).all(axis=1)
    pairs = [side.searchsorted(column) for side, column in zip(sides, rows[is_edge].T, strict=True)]
    left, right = (named(w, body.texts.of(side)) for w, side in zip(words, sides, strict=True))
    weights = weights_in(body, ends.weight)
    graph = two_sided(left, right, np.stack(pairs, axis=1), table.source, weights.values[is_edge])
    graph.origin = replace(graph.origin, reading=ends.reading(titled))
    return Fit(weights.noted_in(graph))


def named(side: str, names: Sequence[object]) -> list[str]:
    """Names such as `row 1`, which no vertex of the other side has."""
    return [f"{side} {name}" for name in names]


def two_sided(
    left: list[str],
    right: list[str],
    pairs: NDArray[np.integer],
    source: str,
    weights: ArrayLike = (),
) -> Graph:
    """`pairs` numbers each side from 0."""
    ends = pairs + np.array([0, len(left)])
    return simple_graph(len(left) + len(right), ends, left + right, source, weights=weights)
