"""Signs that the rows of a table are not all edges: some refuse it, and some earn a warning."""

import re

import numpy as np

from cnfkit.graphs.tables import titles
from cnfkit.graphs.tables.fit import Hints, Misfit, shown
from cnfkit.graphs.tables.heading import Headed
from cnfkit.graphs.tables.lists import is_compound, parts
from cnfkit.graphs.tables.notations import COLON
from cnfkit.text.table import EMPTY, Cells, Table

_SAMPLE = 1000
_SECTION = re.compile(r"[\[*]?(nodes|vertices|edges|links|arcs|end|eof)[\]:]?", re.IGNORECASE)
# A name that stands alone, and has one of these, is likelier to be an edge in some other style.
_LIKE_AN_EDGE = re.compile(r"\w[-:;,|>\s]+\w")
_PUNCTUATION = re.compile(r"[-=:<>{}\[\]()|*]+|.*[:={]|.*\n.*", re.DOTALL)


def refuse_lists(table: Table, rows: Cells) -> None:
    """A cell that lists other vertices is not the name of one."""
    texts = table.texts
    for column in 1, 0:
        cells = np.flatnonzero(texts.among(rows[:, column]) & (texts.wholes < 0))[:_SAMPLE]
        compound = [c for c in cells.tolist() if is_compound(texts[c])]
        if not compound:
            continue
        known = set(texts).difference(texts[cell] for cell in compound)
        numbered = (texts.wholes[rows[:, 1 - column]] >= 0).any()
        lists = [
            cell
            for cell in compound
            if (pieces := parts(texts[cell], known)) != [texts[cell]]
            and all(piece in known or (numbered and piece.isdigit()) for piece in pieces)
        ]
        if 4 * len(lists) > len(cells):
            row = int((rows[:, column] == lists[0]).argmax())
            raise Misfit(f"{texts[lists[0]][:40]!r} is a list, and not a name", table, row)


def refuse_other_things(headed: Headed, rows: Cells, hints: Hints) -> None:
    """Any text has words on its lines. These must show that they are a graph."""
    table, texts = headed.body, headed.body.texts
    tails, heads = rows.T
    is_edge = heads != EMPTY
    if not is_edge.any():
        if headed.titles:
            return
        raise Misfit(
            f"expected two names with a space or a comma between, but found {shown(table, 0)}",
            table,
            0,
            complete=True,
        )
    if hints.columns:
        return
    names = texts.among(rows.ravel())
    for cell in np.flatnonzero(names & texts.words).tolist():
        if _PUNCTUATION.fullmatch(texts[cell]) and not _SECTION.fullmatch(texts[cell]):
            row = int((rows == cell).any(axis=1).argmax())
            if texts[cell] != "-" or tails[row] == cell:
                raise Misfit(f"{texts[cell][:40]!r} does not look like a name", table, row)
    shared = texts.among(tails[is_edge])[heads].any()
    values = texts.numbers[rows[is_edge]]
    fractions = (values != values.round()) & ~np.isnan(values)
    if not shared and 2 * fractions.sum(axis=0).max() > len(values):
        raise Misfit(f"{shown(table, 0)} holds measurements, and not two names", table, 0)
    if not shared and table.separator == COLON:
        raise Misfit("no name stands both before a colon and after one", table)
    if table.width > 2 and np.isin(texts.numbers[table.cells], (0, 1)).all() and len(table) > 1:
        raise Misfit("it holds only 0 and 1, as a matrix does, but is not square", table)
    lone = texts[tails[0]]
    if not (headed.titles or is_edge[0]) and " " in lone and (rows == tails[0]).sum() == 1:
        raise Misfit(
            f"is {lone[:40]!r} a title? If so, put # before it; if it is a vertex, give "
            "--format edges",
            table,
            0,
            complete=True,
        )


def without_section_titles(table: Table, rows: Cells) -> Cells:
    """Some files list their vertices and then their edges, each under a word such as `Edges`."""
    lone = np.flatnonzero((rows[:, 1] == EMPTY) & table.texts.words[rows[:, 0]]).tolist()
    sections = [row for row in lone if _SECTION.fullmatch(table.texts[rows[row, 0]])]
    for row in sections[:_SAMPLE]:
        if (rows == rows[row, 0]).sum() == 1:
            if rows[:row, 1].any() and rows[row:, 1].any():
                raise Misfit(
                    f"a second table begins at {shown(table, row)}; keep only the edges",
                    table,
                    row,
                    complete=True,
                )
            table.warn(f"{shown(table, row)} is skipped, as the title of a section", row)
            rows[row, 0] = EMPTY
    return rows


def warn_of_strays(headed: Headed, rows: Cells, hints: Hints, *, counted: bool) -> None:
    """Name the first row that may be something else than an edge or a vertex."""
    table, texts = headed.body, headed.body.texts
    uses = np.bincount(rows.ravel(), minlength=len(texts))
    uses[EMPTY] = 0
    is_edge = rows[:, 1] != EMPTY
    if not is_edge.any():
        return
    unshared = uses[rows].max(axis=1) <= 1
    lone = np.flatnonzero(~is_edge & (uses[rows[:, 0]] == 1) & texts.words[rows[:, 0]]).tolist()
    doubtful = [row for row in lone[:_SAMPLE] if _LIKE_AN_EDGE.search(texts[rows[row, 0]])]
    if not headed.titles and lone == [0] and is_edge[1:].all() and not counted:
        doubtful = lone
    words, last = uses[texts.words].sum(), len(rows) - 1
    if doubtful:
        table.warn(f"{shown(table, doubtful[0])} is read as one vertex, with no edge", doubtful[0])
    elif 0 < 10 * words < uses.sum():
        row = int(texts.words[rows].any(axis=1).argmax())
        table.warn(f"{shown(table, row)} is read as names, though most others are numbers", row)
    elif (
        unshared[last]
        and uses.max() > 1
        and re.match("(grand )?total|sum$", texts[rows[last, 0]], re.I)
    ):
        table.warn(f"{shown(table, last)} is read as names; if it is a total, delete it", last)
    if headed.titles:
        _warn_of_two_sides(headed, rows[is_edge], hints)
        return
    worded = is_edge[0] and texts.words[rows[0]].all()
    telling = uses.max() > 1 or (len(rows) > 2 and len(texts[rows[0, 0]]) > 2)
    if worded and unshared[0] and telling and not counted:
        table.warn("these names occur nowhere else; if they are a header, give --format table", 0)


def _warn_of_two_sides(headed: Headed, edges: Cells, hints: Hints) -> None:
    """Under the titles `student` and `project`, the number 1 may mean two things."""
    texts, named = (
        headed.body.texts,
        [title for title in headed.titles if not titles.is_index(title)],
    )
    if hints.format or hints.columns or any(titles.twins(named)) or any(map(titles.is_list, named)):
        return
    both = texts.among(edges[:, 0]) & texts.among(edges[:, 1])
    if len(named) > 1 and both.any() and not texts.words[edges].any():
        headed.body.warn(
            f"{texts[int(both.argmax())]} stands in both columns, and is read as one vertex; if "
            "the columns number different things, give --format bipartite"
        )
