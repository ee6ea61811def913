"""Each row lists things that all conflict, such as the exams of one student.

    Maths, Physics, Art
    Art, Music

A row may begin with a label: before a colon, or under a title such as `student`. A label is no
vertex, and the rows that share one are one group. So a table of students and exams with a row for
each enrolment is read too, and so is one with a column of ticks for each exam. `--columns`
names the label's column first, and then the members'.
"""

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.attributes import Attributes
from cnfkit.graphs.graph import Graph, Origin, check_size
from cnfkit.graphs.read.tables import titles
from cnfkit.graphs.read.tables.fit import Fit, FormatMismatch, Hints
from cnfkit.graphs.read.tables.grids import Grid, grids
from cnfkit.graphs.read.tables.header import Headed, with_header
from cnfkit.graphs.read.tables.lists import one_name_a_cell
from cnfkit.graphs.read.tables.margins import without_prose
from cnfkit.graphs.read.tables.notations import ARROW, COLON
from cnfkit.graphs.read.tables.vertices import graph_of_cells
from cnfkit.support.arrays import ranges
from cnfkit.text.table import EMPTY, Cells, Table


def fit(table: Table, hints: Hints) -> Fit:
    if ticked := not hints.columns and next(filter(_is_ticked, grids(table)), None):
        return _of_ticks(ticked)
    headed = with_header(table, hints)
    body = without_prose(headed.body, below_header=bool(headed.titles))
    columns = _columns(headed, hints)
    labelled = columns is not None or table.separator in (COLON, ARROW)
    if labelled:
        body = one_name_a_cell(body, columns)
    rows, places = body.places()
    is_member = (body.cells != EMPTY) & (places >= labelled)
    members, groups = body.cells[is_member], rows[is_member]
    if labelled:
        labels = body.column(0)
        if (labels == EMPTY).any():
            raise FormatMismatch("the label of the group is missing", body, int(labels.argmin()))
        groups = labels[groups].astype(np.intp)
    else:
        _warn_of_labels(body)
    graph = graph_of_cells(body, members, _pairs_within(groups, members))
    # Two groups that share a pair repeat no edge.
    graph.origin, graph.attributes = Origin(source=table.source), Attributes()
    return Fit(graph)


def _is_ticked(grid: Grid) -> bool:
    """Whether there is a column for each member, with a mark in the rows of its groups."""
    named = grid.column_labels and grid.body.texts.words[grid.above.cells].all()
    return bool(named and grid.is_binary and len(grid.places) > 1 and grid.shape[1] > 2)


def _of_ticks(grid: Grid) -> Fit:
    groups, members = grid.places.T
    pairs = _pairs_within(groups, members.astype(np.int32))
    return Fit(Graph(grid.shape[1], pairs, grid.column_labels))


def _columns(headed: Headed, hints: Hints) -> list[int] | None:
    """The column of the labels, and then those of the members. None if there are no labels."""
    if hints.columns:
        return [headed.column_named(name) for name in hints.columns]
    if len(headed.titles) == 2:  # The second title is that of all the members.
        twins = any(titles.twins(headed.titles))
        return None if twins else [*range(max(headed.body.width, 2))]
    if not headed.titles or not titles.is_owner(headed.titles[0]):
        return None
    every = range(max(headed.body.width, len(headed.titles)))
    owners = [column for column in range(len(headed.titles) - 1) if _names_owner(headed, column)]
    members = [column for column in every if column not in owners]
    stems = {tuple(titles.title_words(headed.title(column))[:1]) for column in members}
    first = headed.body.column(0)
    one_row_each = len(np.unique(first)) == len(first)
    if len(stems - {()}) > 1 and not (one_row_each and len(members) > 2 and len(owners) == 1):
        raise FormatMismatch(
            "it is not clear which columns name a group and its members; --columns names them",
            headed.body,
        )
    return [next((c for c in owners if titles.is_common(headed.title(c))), 0), *members]


def _names_owner(headed: Headed, column: int) -> bool:
    title = headed.title(column)
    words = set(titles.title_words(title))
    return column == 0 or (titles.is_owner(title) and words.isdisjoint(titles.MEMBERS))


def _warn_of_labels(table: Table) -> None:
    """Without a header, only the cells can hint that the first column is of students."""
    first, (_, places) = table.column(0), table.places()
    elsewhere = table.texts.among(table.cells[places > 0])[first]
    if len(table) > 2 and table.widths.min() > 1 and not elsewhere.any():
        members = ",".join(map(str, range(2, min(table.width, 30) + 1)))
        table.warn(
            f"no name of the first column is in another; if they are labels of the groups, give "
            f"--columns 1,{members}"
        )


def _pairs_within(groups: NDArray[np.intp], members: Cells) -> Cells:
    """Each two members of each group."""
    keys = np.unique(groups.astype(np.int64) << 32 | members)
    groups, members = (keys >> 32).astype(np.intp), keys.astype(np.int32)
    place = np.arange(len(keys))
    later = groups.searchsorted(groups, side="right") - place - 1
    largest = int(later.max(initial=0))
    check_size(0, max(largest * (largest + 1) // 2, int(later.sum()) // 2))
    return np.stack([np.repeat(members, later), members[ranges(place + 1, later)]], axis=1)
