"""Rows of an edge list that may be something else. Each doubt is a warning that names the line."""

import re

import numpy as np

from cnfkit.graphs.read.tables import titles
from cnfkit.graphs.read.tables.fit import FormatMismatch, Hints, shown
from cnfkit.tables.cells import is_missing, is_total
from cnfkit.tables.table import EMPTY, Cells, Table
from cnfkit.tables.titled import Titled

_SAMPLE = 1000
_SECTION = re.compile(
    r"[\[*]?(nodes|vertices|edges|links|arcs|end|eof|(un)?directed|total)[\]:]?", re.IGNORECASE
)
# A name that stands alone, and has one of these, is likelier to be an edge in some other style.
_LIKE_AN_EDGE = re.compile(r"\w[-:;,|>\s]+\w")


def blank_the_missing(table: Table, rows: Cells) -> None:
    """R and pandas write NA or NaN for no neighbour. Among numbers, that is not a name."""
    texts, heads = table.texts, rows[:, 1]
    words = np.flatnonzero(texts.among(rows.ravel()) & texts.words)
    missing = [cell for cell in words.tolist() if is_missing(texts[cell])]
    rows[np.isin(rows, missing).all(axis=1)] = EMPTY
    absent = np.isin(heads, missing)
    if not absent.any() or np.isin(rows[:, 0], missing).any():
        return
    row = int(absent.argmax())
    if len(missing) == len(words) or texts[heads[row]] in ("-", "N/A", "NaN"):
        heads[absent] = EMPTY
    elif (np.bincount(rows.ravel())[rows[absent, 0]] == 1).all():  # Each has no other edge.
        table.warn(f"{texts[heads[row]]!r} is read as no neighbour, and not as a vertex", row)
        heads[absent] = EMPTY
    else:
        table.warn(f"{texts[heads[row]]!r} is read as a vertex; for none, write nothing", row)


def blank_section_titles(table: Table, rows: Cells) -> None:
    """Some files list vertices and then edges, each below a word such as `Edges`, or a count."""
    texts, is_edge = table.texts, rows[:, 1] != EMPTY
    lone = np.flatnonzero(~is_edge & (np.bincount(rows.ravel())[rows[:, 0]] == 1))
    numbers = lone[texts.wholes[rows[lone, 0]] >= 0].tolist()
    counts = numbers if len(numbers) <= 2 and texts.words[rows[is_edge]].all() else []
    words = lone[texts.words[rows[lone, 0]]].tolist()
    sections = [row for row in words if _SECTION.fullmatch(texts[rows[row, 0]])]
    for row in sorted(sections + counts * bool(is_edge.any())):
        if is_edge[:row].any() and is_edge[row:].any():
            message = f"a second table begins at {shown(table, row)}; keep only the edges"
            raise FormatMismatch(message, table, row, complete=True)
        table.warn(f"{shown(table, row)} is skipped, as a title", row)
        rows[row, 0] = EMPTY


def warn_of_strays(titled: Titled, rows: Cells, hints: Hints) -> None:
    """Name the first row that may be neither an edge nor a vertex."""
    table, texts = titled.body, titled.body.texts
    uses = np.bincount(rows.ravel(), minlength=len(texts))
    uses[EMPTY] = 0
    is_edge, unshared = rows[:, 1] != EMPTY, uses[rows].max(axis=1) <= 1
    if not is_edge.any():
        return
    lone = np.flatnonzero(~is_edge & (uses[rows[:, 0]] == 1))
    named = lone[texts.words[rows[lone, 0]]][:_SAMPLE].tolist()
    doubtful = [row for row in named if _LIKE_AN_EDGE.search(texts[rows[row, 0]])]
    on_top = not (titled.titles or hints.format)
    if on_top and lone.tolist() == [0] and is_edge[1:].all():
        doubtful = [0]
    if doubtful:
        table.warn(f"{shown(table, doubtful[0])} is read as one vertex, with no edge", doubtful[0])
    elif 0 < 10 * uses[texts.words].sum() < uses.sum():
        row = int(texts.words[rows].any(axis=1).argmax())
        table.warn(f"{shown(table, row)} is read as names, though most others are numbers", row)
    elif unshared[-1] and is_total(texts[rows[-1, 0]]):
        table.warn(f"{shown(table, -1)} is read as names; if it is a total, delete it", -1)
    elif unshared.all() and is_edge.sum() > 2 and not (hints.format or hints.columns):
        table.warn("no two edges share a vertex; is each line really an edge?")
    if titled.titles:
        _warn_of_two_sides(titled, rows[is_edge], hints)
    elif on_top and is_edge[0] and uses.max() > 1:
        _warn_of_the_first_row(table, rows, bool(unshared[0]))


def _warn_of_the_first_row(table: Table, rows: Cells, unshared: bool) -> None:
    texts = table.texts
    if unshared and texts.words[rows[0]].all():
        table.warn("these names occur nowhere else; if they are a header, give --format table", 0)
    n, m = texts.wholes[rows[0]]
    if (n, m) == (0, 1) and table.separator == "," and rows[0, 0] not in rows[1:]:
        table.warn("it is read as an edge; if it is the header of pandas, give --format table", 0)
    if (
        table.widths[0] == 2
        and 0 < texts.wholes[rows[1:]].max(initial=0) <= n < m - 1
        and len(rows) > 3
    ):
        table.warn("it is read as an edge; if these are counts, give --format counted", 0)


def _warn_of_two_sides(titled: Titled, edges: Cells, hints: Hints) -> None:
    """Under the titles `student` and `project`, the number 1 may mean two things."""
    texts = titled.body.texts
    named = [title for title in titled.titles if not titles.is_index(title)]
    if hints.columns:
        named = [titled.title(titled.column_named(name)) for name in hints.columns[:2]]
    if hints.format or any(titles.twins(named)) or any(map(titles.is_list, named)):
        return
    both = texts.among(edges[:, 0]) & texts.among(edges[:, 1])
    if len(named) > 1 and both.any() and not texts.words[edges].any() and named[0][:1].isalpha():
        titled.body.warn(
            f"{texts[int(both.argmax())]} stands in both columns, and is read as one vertex; if "
            "the columns number different things, give --format bipartite, or for enrolments "
            "--format groups"
        )
