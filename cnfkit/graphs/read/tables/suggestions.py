"""For a table that no format fits: the readings that the user may mean, but has to ask for."""

from collections.abc import Iterator

import numpy as np

from cnfkit.graphs.read.tables import titles
from cnfkit.graphs.read.tables.fit import Hints
from cnfkit.graphs.read.tables.header import with_header
from cnfkit.graphs.read.tables.notations import COLON
from cnfkit.support.errors import InputError, held_warnings
from cnfkit.tables.cells import words_of
from cnfkit.tables.table import EMPTY, Table

_LISTS = "each line has a vertex and then its neighbours"
_GROUPS = "each line lists things that all conflict"
_LABELLED_GROUPS = "each line has a label and then things that all conflict"


def suggestions(table: Table) -> Iterator[tuple[str, Hints]]:
    """What each reading takes the lines to be, and how to ask for it.

    Advice that gives a wrong graph is worse than none, so each must have a sign in its favour.
    """
    try:
        with held_warnings():
            titled = with_header(table, Hints())
            body, header = titled.body, titled.titles
    except InputError:
        return
    texts, (rows, columns) = body.texts, body.places()
    filled = body.cells != EMPTY
    keys = np.sort(rows[filled] << 32 | body.cells[filled])
    numbers = texts.numbers[body.cells]
    if not np.diff(keys).all() or (numbers[np.isfinite(numbers)] % 1).any() or len(body) < 2:
        return  # A list has no name twice, and no fractions.
    is_head, later = texts.among(body.column(0)), body.cells[filled & (columns > 0)]
    one_row_each = is_head.sum() == len(body)
    if one_row_each and 3 * is_head[later].sum() >= 2 * len(later) > 0:
        yield _LISTS, Hints("neighbours")
    labelled = not is_head[later].any() and (one_row_each or body.separator == COLON)
    # The members of groups change places from row to row, as the values of a column do not.
    members = filled & (columns >= labelled)
    places = np.unique(body.cells[members].astype(np.int64) << 32 | columns[members])
    moving = np.bincount(places >> 32, minlength=1) > 1
    stems = {tuple(words_of(title)[:1]) for title in header[1:]}
    has_roles = len(stems) > 1 or (len(header) > 2 and not titles.is_owner(header[0]))
    if has_roles or 3 * moving.sum() < texts.among(body.cells[members]).sum():
        return
    if not labelled and body.separator != COLON:
        yield _GROUPS, Hints("groups")
    elif labelled and (header or body.separator == COLON):
        yield _LABELLED_GROUPS, Hints("groups")
    elif labelled:
        yield _LABELLED_GROUPS, Hints("groups", ["1", "2.."])
