"""A row for each vertex, with its neighbours after a colon, in further cells, or in one cell.

    Oak: Elm, Ash
    Elm: Oak
    Ash: Oak

Numbered vertices may go without their own number, or give their degree before the list.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.attributes import Attributes, as_weight, differ
from cnfkit.graphs.read.tables import titles
from cnfkit.graphs.read.tables.fit import Evidence, Fit, FormatMismatch, Hints, shown
from cnfkit.graphs.read.tables.header import with_header
from cnfkit.graphs.read.tables.lists import listed_weights, one_name_a_cell
from cnfkit.graphs.read.tables.margins import MARGIN, without_prose
from cnfkit.graphs.read.tables.notations import ARROW, COLON
from cnfkit.graphs.read.tables.vertices import graph_of_cells
from cnfkit.tables.table import EMPTY, Cells, Table, Texts
from cnfkit.tables.titled import Titled


class _Lists(NamedTuple):
    """`arcs` pairs the head of a row with each neighbour in it, and `rows` says in which."""

    table: Table
    heads: Cells
    arcs: Cells
    rows: NDArray[np.intp]


def fit(table: Table, hints: Hints) -> Fit:
    titled = with_header(_below_its_count(table), hints)
    found = _fit_lists(table, titled, hints)
    if titled.titles:
        vertex, *lists = _columns(titled, hints) or range(titled.width)
        reading = titled.reading(
            "the neighbours ({neighbours}) of each vertex ({vertex})",
            vertex=vertex,
            neighbours=lists,
        )
        found.graph.origin = replace(found.graph.origin, reading=reading)
    if weights := listed_weights(titled.body):
        graph = found.graph
        arcs = graph.edges if graph.attributes.arcs is None else graph.attributes.arcs
        ends = ((graph.names[u], graph.names[v]) for u, v in arcs.tolist())
        given = np.array([as_weight(weights.get(end, weights.get(end[::-1]))) for end in ends])
        graph.attributes = Attributes(arcs, given)
        graph.origin = replace(graph.origin, weighted=differ(given))
    return found


def _fit_lists(table: Table, titled: Titled, hints: Hints) -> Fit:
    marked = table.separator in (COLON, ARROW)
    if not (marked or hints.format or hints.columns or _may_be_lists(titled)):
        raise FormatMismatch("its rows are not one for each vertex", table)
    body = without_prose(one_name_a_cell(titled.body, _columns(titled, hints)))
    if body.width <= 2 and not (table.separator == COLON or hints.format):
        raise FormatMismatch("no vertex has several neighbours", table)
    for lists in _readings(body):
        if _is_one_row_each(lists) and len(lists.arcs) and not unanswered(lists.arcs).any():
            return _fit(lists, Evidence.CONFIRMED)
    lists = _headed(body, 1)
    if (lists.heads == EMPTY).any():
        raise FormatMismatch("the name of the vertex is missing", body, int(lists.heads.argmin()))
    lacking = unanswered(lists.arcs)
    if hints.format or hints.columns or (marked and not lacking.any()):
        return _fit(lists, Evidence.POSSIBLE)
    if not lacking.any():
        raise FormatMismatch("its rows are not one for each vertex", body)
    index = int(lacking.argmax())
    u, v = body.texts.of(lists.arcs[index])
    fault = f"{u!r} lists {v!r}, but {v!r} does not list {u!r}"
    # Each edge may be listed at one end only, if something else shows that these are lists.
    with_rows = body.texts.among(lists.heads)[lists.arcs[:, 1]]
    shown_so = marked or _is_from_networkx(table) or any(map(titles.is_list, titled.titles))
    if with_rows.all():
        plausible = shown_so or 10 * lacking.sum() < len(lacking)
    else:
        plausible = shown_so and with_rows.any() and lacking.all()
        index = int(with_rows.argmin())
        u, v = body.texts.of(lists.arcs[index])
        fault = f"{u!r} lists {v!r}, which has no line of its own"
    if not (plausible and _is_one_row_each(lists)):
        raise FormatMismatch(fault, body, int(lists.rows[index]))
    if not (lacking.all() and with_rows.all()):
        body.warn(f"{fault}; they are joined all the same", int(lists.rows[index]))
    return _fit(lists, Evidence.LIKELY)


def unanswered(arcs: NDArray[np.integer]) -> NDArray[np.bool_]:
    """For each arc (u, v), whether (v, u) is missing."""
    u, v = arcs.astype(np.int64).T
    there, back = np.append(np.sort(u << 32 | v), -1), v << 32 | u
    return np.asarray(there[there[:-1].searchsorted(back)] != back)


def _may_be_lists(titled: Titled) -> bool:
    """A quick look: lists have a row for each vertex, so there are few more rows than names."""
    body, ends = titled.body, next(titles.twins(titled.titles), None)
    if ends and (0 in ends or titles.is_common(titled.titles[ends[0]]) or not titled.titles[0]):
        return False
    return len(body) <= 2 * len(body.texts) + MARGIN


def _below_its_count(table: Table) -> Table:
    """The first row may hold the number of vertices, and perhaps that of the edges."""
    counts, rest = table.texts.wholes[table.cells_of(0)], table[1:]
    if len(counts) > 2 or not counts[0] == len(rest) > 0 or counts.min() < 0:
        return table
    first = table.texts.wholes[rest.column(0)]
    repeated = table.cells[0] in rest.column(0) or (first == np.arange(len(rest))).all()
    if not (repeated or (first < 0).all() or len(counts) == 1):
        return table
    table.warn(f"{shown(table, 0)} is read as a count of what follows", 0)
    return rest


def _columns(titled: Titled, hints: Hints) -> list[int] | None:
    """The column of the vertex, and those of its neighbours. None stands for all."""
    if hints.columns:
        return [titled.column_named(name) for name in hints.columns]
    every = range(len(titled.titles))
    lists = [column for column in every if titles.is_list(titled.titles[column])]
    lists = [column for column in lists if not titles.is_weight(titled.titles[column]) and column]
    if titled.body.width > len(titled.titles) or not lists:
        return None
    # Of `id` and `name`, the vertex is the one that the lists use.
    listed = one_name_a_cell(titled.body[:100], [0, *lists])
    names = set(listed.texts.of(listed.cells[listed.places()[1] > 0]))
    texts = titled.body.texts

    def uses(column: int) -> int:
        return len(names.intersection(texts.of(titled.body.column(column))))

    return [max(range(min(lists[0], 10)), key=uses), *lists]


def _readings(table: Table) -> Iterator[_Lists]:
    yield _headed(table, 1)
    last = table.cells[table.starts + table.widths - 1]
    if (last == last[0]).all() and last[0] not in table.column(0):  # Each list ends with 0 or -1.
        yield _headed(replace(table, cells=np.where(table.cells == last[0], EMPTY, table.cells)), 1)
    wholes = table.texts.wholes
    if (wholes[table.column(1)] == table.widths - 2).all():
        yield _headed(table, 2)
    if table.separator != COLON and (wholes[table.cells] >= 0).all():
        yield from _headless(table, 0)
        if (wholes[table.column(0)] == table.widths - 1).all():
            yield from _headless(table, 1)


def _headed(table: Table, start: int) -> _Lists:
    """The first cell of a row is its vertex, and the neighbours begin in the column `start`."""
    heads, (rows, columns) = table.column(0), table.places()
    kept = (columns >= start) & (table.cells != EMPTY)
    arcs = np.stack([heads[rows[kept]], table.cells[kept]], axis=1)
    return _Lists(table, heads, arcs, rows[kept])


def _headless(table: Table, start: int) -> Iterator[_Lists]:
    """The place of a row tells its vertex. An empty line among them is a vertex too."""
    rows, columns = table.places()
    listed = table.cells[columns >= start]
    base = int(0 not in table.texts.wholes[listed])
    numbers = table.lines - table.lines[0] + base
    if numbers[-1] < 2 * len(table) and table.texts.wholes[listed].max(initial=0) <= numbers[-1]:
        names = [*map(str, range(base, numbers[-1] + 1))]
        texts = Texts(dict.fromkeys([*table.texts, *names]))
        cell_of = {text: cell for cell, text in enumerate(texts)}
        heads = np.array([cell_of[name] for name in names], dtype=np.int32)
        arcs = np.stack([heads[numbers - base][rows[columns >= start]], listed], axis=1)
        yield _Lists(replace(table, texts=texts), heads, arcs, rows[columns >= start])


def _is_one_row_each(lists: _Lists) -> bool:
    """Whether no vertex has two rows, and hardly any lists itself."""
    loops = (lists.arcs[:, 0] == lists.arcs[:, 1]).sum()
    return lists.table.texts.among(lists.heads).sum() == len(lists.heads) and (
        4 * loops <= len(lists.arcs) // 2 or 2 < loops == len(lists.heads) < len(lists.arcs) // 2
    )


def _is_from_networkx(table: Table) -> bool:
    """Its `write_adjlist` begins with three comments, of which the second gives the time."""
    return any("GMT" in " ".join(row.cells) and row.line == 2 for row in table.comments[:3])


def _fit(lists: _Lists, evidence: Evidence) -> Fit:
    table, vertices = lists.table, np.concatenate([lists.heads, lists.arcs[:, 1]])
    return Fit(graph_of_cells(table, vertices, lists.arcs, lines=table.lines[lists.rows]), evidence)
