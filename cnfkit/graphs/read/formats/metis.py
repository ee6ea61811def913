"""METIS and Chaco: the counts, and then a line for each vertex that lists its neighbours.

    % A path, and a fourth vertex whose line is empty.
    4 2
    2
    1 3
    2

A third number on the first line has a digit each for sizes, vertex weights and edge weights, and a
fourth says how many weights a vertex has. Vertices count from 1.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.attributes import MISSING, differ
from cnfkit.graphs.graph import check_size, simple_graph
from cnfkit.graphs.read.formats.neighbours import unanswered
from cnfkit.graphs.read.tables.fit import Evidence, Fit, FormatMismatch, Hints, shown
from cnfkit.graphs.read.tables.margins import without_prose
from cnfkit.graphs.read.tables.notations import NOTATIONS
from cnfkit.tables.table import Table

_CODES = (0, 1, 10, 11, 100, 101, 110, 111)


def fit(table: Table, hints: Hints) -> Fit:
    if table.separator in NOTATIONS:
        raise FormatMismatch("METIS has nothing but numbers", table)
    table = without_prose(table)
    counts, body = table.texts.wholes[table.cells_of(0)].tolist(), table[1:]
    if not 2 <= len(counts) <= 4 or min(counts) < 0 or [*counts, 0][2] not in _CODES:
        raise FormatMismatch(f"expected 'VERTICES EDGES', but found {shown(table, 0)}", table, 0)
    n, m, code, constraints = [*counts, 0, 0][:4]
    if constraints and not code // 10 % 10 and (constraints > 1 or not hints.format):
        raise FormatMismatch(
            "its fourth number counts weights that the vertices do not have", table, 0
        )
    if len(body) > n or not (len(body) or hints.format):
        raise FormatMismatch(
            f"it promises {n:,} vertices, but has {len(body):,} lines for them", table, 0
        )
    if hints.format:
        check_size(n, m)
    leading = code // 100 + (code // 10 % 10) * (constraints or 1)
    step = 1 + code % 10
    rows, columns = body.places()
    is_neighbour = (columns >= leading) & ((columns - leading) % step == 0)
    listed = table.texts.wholes[body.cells[is_neighbour]]
    base = int(0 not in listed)
    faulty = (body.widths < leading) | ((body.widths - leading) % step != 0)
    faulty[rows[is_neighbour][(listed < 0) | (listed >= n + base)]] = True
    faulty[rows[table.texts.words[body.cells]]] = True
    if faulty.any():
        row = int(faulty.argmax())
        raise FormatMismatch(f"{shown(body, row)} does not list vertices from 1 to {n}", body, row)
    owners = _vertex_of_each_row(table, n)
    arcs = np.stack([owners[rows[is_neighbour]], listed - base], axis=1)
    evidence = _check(body, rows[is_neighbour], arcs, counts, base, bool(hints.format))
    weights = table.texts.numbers[body.cells[1:][is_neighbour[:-1]]] if step == 2 else ()
    check_size(n, 0)
    names = None if base else [str(vertex) for vertex in range(n)]
    by_vertex = np.full(n * (code // 10 % 10), MISSING)
    if len(by_vertex):
        by_vertex[owners] = table.texts.numbers[body.column(leading - 1)]
    graph = simple_graph(n, arcs, names, table.source, weights=weights, vertex_weights=by_vertex)
    if differ(graph.attributes.vertex_weights):
        notice = f"{table.source}: the weights of the vertices are ignored"
        graph.attributes = replace(graph.attributes, notice=notice)
    if constraints > 1:
        fault = table.error(f"each vertex has {constraints} weights; give one with --weights", 0)
        graph.attributes = replace(graph.attributes, fault=fault)
    return Fit(graph, evidence)


def _vertex_of_each_row(table: Table, n: int) -> NDArray[np.intp]:
    """An empty line is a vertex without neighbours, unless there are enough lines without it."""
    if len(table) == n + 1:
        return np.arange(n)
    comments = np.array([row.line for row in table.comments], dtype=np.intp)
    places = table.lines - comments.searchsorted(table.lines)
    if places[-1] - places[0] > n:
        raise FormatMismatch(f"it promises {n:,} vertices, but has more lines than that", table, 0)
    return np.asarray(places[1:] - places[0] - 1)


def _check(
    body: Table, rows: np.ndarray, arcs: np.ndarray, counts: list[int], base: int, forced: bool
) -> Evidence:
    """Each edge must be listed at both its ends, and as many as the first line says."""
    n, m = counts[:2]
    lacking = unanswered(arcs)
    loops = int((arcs[:, 0] == arcs[:, 1]).sum())
    if 2 * loops > len(arcs) and not forced:
        raise FormatMismatch("its vertices list themselves", body)
    if not lacking.any() and m in ((len(arcs) + loops) // 2, (len(arcs) - loops) // 2, len(arcs)):
        return Evidence.LIKELY if loops or len(arcs) != 2 * m else Evidence.CONFIRMED
    # The directed graphs of PACE 2022 list each arc once.
    ragged = body.width > 2 and len(np.unique(body.widths)) > 1
    if len(arcs) == m and (forced or (ragged and counts[2:] == [0])):
        return Evidence.LIKELY
    read = int(arcs[:, 0].max(initial=-1)) + 1
    among_read = lacking & (arcs[:, 1] < read)
    meant = body.width > 2 and bool((~lacking).sum() > max(3 * among_read.sum(), 3))
    if among_read.any():
        index = int(among_read.argmax())
        u, v = arcs[index] + base
        message = f"METIS lists each edge at both its ends, but {v} does not list its neighbour {u}"
        raise FormatMismatch(message, body, int(rows[index]), damaged=meant)
    if lacking.any():
        message = f"this METIS file promises {n:,} vertices, but has {read:,}; is it cut short?"
        raise FormatMismatch(message, body, damaged=meant)
    message = f"this METIS file promises {m:,} edges, but lists {len(arcs) // 2:,}"
    if not forced:
        raise FormatMismatch(
            f"{message}; --format metis reads it all the same", body, damaged=meant
        )
    body.warn(message)
    return Evidence.POSSIBLE
