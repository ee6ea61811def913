"""Things that all conflict if they are in one group, as the exams of one student do.

    Maths, Physics, Art        Ann: Maths, Art        student,exam        student,Maths,Art
    Art, Music                 Bo: Art                Ann,Maths           Ann,x,x
                                                      Ann,Art             Bo,,x

`--columns` names the column of the groups, and then those of their members. With only a run
such as `2..`, each row is a group.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.attributes import Attributes
from cnfkit.graphs.graph import Origin, check_size
from cnfkit.graphs.read.tables.enrolments import Enrolments, Roles
from cnfkit.graphs.read.tables.fit import Fit, FormatMismatch, Hints
from cnfkit.graphs.read.tables.header import with_header
from cnfkit.graphs.read.tables.margins import MARGIN, without_prose
from cnfkit.graphs.read.tables.notations import ARROW, COLON
from cnfkit.graphs.read.tables.vertices import graph_of_cells
from cnfkit.support.arrays import Indices, ranges
from cnfkit.support.wording import counted
from cnfkit.tables.cells import folded, is_missing, is_total, names_in, tick
from cnfkit.tables.table import EMPTY, Cells, Table
from cnfkit.tables.titled import Titled

_FEW_ROWS = 5  # In so few, columns often keep apart by chance.
_FEW_NAMES = 10  # A column with so few may be a block of options, from which each takes one.


class _Listed(NamedTuple):
    """A table of one column, with a name in each row. `rows` says in which row of the file."""

    names: Table
    rows: Indices


def fit(table: Table, hints: Hints) -> Fit:
    titled = _with_titles(table, hints)
    titled, roles = _roles(titled, hints)
    if roles.group and is_total(titled.body.texts[titled.body.column(roles.group[0])[-1]]):
        titled.body.warn("it is passed over as a row of totals", len(titled.body) - 1)
        titled = replace(titled, body=titled.body[:-1])
    body, columns = titled.body, Enrolments(titled)
    members = _listed(titled, roles.members, roles.group, ticks=columns.are_ticks(roles.members))
    cells, groups = members.names.cells, members.rows
    if roles.group:
        owners = _listed(titled, roles.group, roles.members, ticks=columns.are_ticks(roles.group))
        counts = np.bincount(owners.rows, minlength=len(body))
        if (nameless := counts[members.rows] == 0).any():
            raise FormatMismatch(
                "the name of the group is missing", body, members.rows[nameless][0]
            )
        places = ranges((np.cumsum(counts) - counts)[members.rows], counts[members.rows])
        cells, groups = np.repeat(cells, counts[members.rows]), _numbered(owners.names)[places]
    pairs = _pairs_within(groups, cells)
    if not len(pairs) and len(body) > 1:
        fact = "no group has two members"
        if not roles.group or any(" " in name for name in members.names.texts):
            raise FormatMismatch(f"{fact}; put ';' between the members of one", body, complete=True)
        body.warn(f"{fact}, so nothing conflicts")
    vertices = members.names.cells
    if columns.are_ticks(roles.members):  # A member whose column has no tick is a vertex too.
        vertices = np.arange(len(members.names.texts), dtype=np.int32)
    graph = graph_of_cells(members.names, vertices, pairs)
    summary = f"{counted(graph.order, 'member')} ({{members}}) of "
    summary += counted(len(np.unique(groups)), "group") + (" ({group})" if roles.group else "")
    group = roles.group[0] if len(roles.group) == 1 else roles.group
    reading = titled.reading(summary, group=group, members=roles.members)
    # Two groups that share a pair repeat no edge.
    graph.origin, graph.attributes = Origin(source=table.source, reading=reading), Attributes()
    return Fit(graph)


def _with_titles(table: Table, hints: Hints) -> Titled:
    """The cells may show that the first wide row has titles, whatever its words."""
    top = int((table.widths[:MARGIN] > 1).argmax())
    below = Titled(table[top + 1 :], table.row(top).cells, int(table.lines[top]))
    if len(below.body) < 2 or not Enrolments(below).are_ticks([*range(1, below.width)]):
        titled = with_header(table, hints)
        if titled.titles or not _top_stands_alone(table[top:]):
            return replace(
                titled, body=without_prose(titled.body, below_header=bool(titled.titles))
            )
        table.warn("it is read as a header, since no other row has any of its names", top)
    if top:
        table.warn(f"what stands above the header in line {below.line} is skipped")
    return below


def _top_stands_alone(table: Table) -> bool:
    """Whether its cells are words that occur nowhere else, unlike nearly every other row's."""
    if len(table) <= _FEW_ROWS or table.widths[0] < max(table.width, 2):
        return False
    is_shared = (np.bincount(table.cells)[table.cells] > 1) & (table.cells != EMPTY)
    shares = np.bincount(table.places()[0], is_shared) > 0
    return bool(
        table.texts.words[table.cells_of(0)].all() and not shares[0] and shares[1:].mean() > 0.9
    )


def _roles(titled: Titled, hints: Hints) -> tuple[Titled, Roles]:
    body, every = titled.body, [*range(titled.width)]
    if hints.columns:
        titled, (group, *members) = titled.chosen(hints.columns)
        return titled, Roles(group, [*chain(*members)]) if members else Roles([], group)
    if body.separator in (COLON, ARROW):
        return titled, Roles([0], every[1:])
    if titled.titles:
        return titled, Enrolments(titled).roles()
    # Each row is a group, unless the cells show that the columns mean different things.
    elsewhere = body.texts.among(body.cells[body.places()[1] > 0])[np.unique(body.column(0))]
    has_labels = len(body) > 2 and body.widths.min() > 1 and elsewhere.mean() < 0.1
    if (body.widths == 2).all():
        is_unclear = has_labels or not body.texts.words[body.cells].any()
    else:
        is_unclear = has_labels and len(elsewhere) > _FEW_NAMES
    if is_unclear and len(body) > _FEW_ROWS:
        raise Enrolments(titled).refusal()
    is_full = len(body) > 1 and (body.widths == body.width).all() and body.width > 1
    if has_labels or (is_full and Enrolments(titled).keep_apart()):
        fact = "each row is read as a group, but the columns may hold different things"
        body.warn(f"{fact}: {Enrolments(titled).advice()}")
    return titled, Roles([], every)


def _listed(titled: Titled, columns: list[int], others: list[int], *, ticks: bool) -> _Listed:
    """The names in these columns. `others` are the columns of the other role."""
    body, (rows, places) = titled.body, titled.body.places()
    used = np.isin(places, columns) & (body.cells != EMPTY)
    rows, keys = rows[used], (places if ticks else body.cells)[used]
    split: Callable[[int], list[str]]
    if ticks:
        marks = np.array([*map(tick, body.texts)], dtype=float)[body.cells[used]]
        if (stray := np.flatnonzero(np.isnan(marks))).size:
            found = (
                f"{titled.title(keys[stray[0]])!r} has {body.texts[body.cells[used][stray[0]]]!r}"
            )
            fact = f"expected a tick such as x or 1, or nothing, but {found}"
            raise FormatMismatch(fact, body, rows[stray[0]], complete=True)
        is_ticked = marks > 0
        rows, keys, split = rows[is_ticked], keys[is_ticked], lambda c: [titled.title(c)]
    else:
        one_row_each = len(others) == 1 and len(np.unique(body.column(others[0]))) == len(body)
        split = _splitter(body, keys, lists_expected=one_row_each and len(columns) == 1)
    distinct, which = np.unique(np.r_[keys, columns * ticks].astype(np.intp), return_inverse=True)
    lists = Table.of(enumerate(map(split, distinct.tolist())), body.source, None)
    counts = lists.widths[which[: len(keys)]]
    cells = lists.cells[ranges(lists.starts[which[: len(keys)]], counts)]
    rows = np.repeat(rows, counts)
    return _Listed(
        replace(lists, cells=cells, widths=np.ones_like(rows), lines=body.lines[rows]), rows
    )


def _splitter(body: Table, cells: Cells, *, lists_expected: bool) -> Callable[[int], list[str]]:
    """If a group has only one cell for its members, that is a list.

    Otherwise a comma belongs to the name, unless all that it separates stands alone elsewhere,
    or comes in different places. Where semicolons separate, commas never do.
    """
    texts = body.texts.of(np.unique(cells))
    parts = partial(names_in, commas=not any(";" in text for text in texts))
    alone = {text for text in texts if not is_missing(text) and len(parts(text)) == 1}
    lists = [names for text in texts if len(names := parts(text)) > 1]
    firsts = {names[0] for names in lists}
    lists_expected |= any(not firsts.isdisjoint(names[1:]) for names in lists)

    @cache
    def split(cell: int) -> list[str]:
        names = parts(text := body.texts[cell])
        if lists_expected and any(map(_are_codes, names)):
            return [x for name in names for x in (name.split() if _are_codes(name) else [name])]
        is_list = lists_expected or alone.issuperset(names) or text[0] == "[" or ";" in text
        return names if is_list and text not in alone else [text] * (not is_missing(text))

    return split


def _are_codes(text: str) -> bool:
    """`MA101 PH102` is two, but `MA 101` is one."""
    return len(words := text.split()) > 1 and all(any(map(str.isdigit, word)) for word in words)


def _numbered(names: Table) -> Indices:
    """A number for each group. Names that differ only in capitals or spaces are one group's."""
    first: dict[str, int] = {}
    numbers = np.array([first.setdefault(folded(text), i) for i, text in enumerate(names.texts)])
    if (respelt := numbers[names.cells] != names.cells).any():
        cell = names.cells[row := int(respelt.argmax())]
        both = f"{names.texts[numbers[cell]]!r} and {names.texts[cell]!r}"
        names.warn(f"{both} are read as one group", row)
    return np.asarray(numbers[names.cells])


def _pairs_within(groups: NDArray[np.intp], members: Cells) -> Cells:
    """Each two members of each group."""
    keys = np.unique(groups.astype(np.int64) << 32 | members)
    groups, members = (keys >> 32).astype(np.intp), keys.astype(np.int32)
    place = np.arange(len(keys))
    later = groups.searchsorted(groups, side="right") - place - 1
    largest = int(later.max(initial=0))
    check_size(0, max(largest * (largest + 1) // 2, int(later.sum()) // 2))
    return np.stack([np.repeat(members, later), members[ranges(place + 1, later)]], axis=1)
