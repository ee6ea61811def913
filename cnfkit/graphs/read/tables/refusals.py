"""Any text has words on its lines. These are the signs that the words are not edges."""

import re

import numpy as np

from cnfkit.graphs.read.tables.fit import FormatMismatch, shown
from cnfkit.graphs.read.tables.lists import is_compound
from cnfkit.graphs.read.tables.notations import COLON
from cnfkit.tables.cells import names_in
from cnfkit.tables.table import EMPTY, Cells, Table
from cnfkit.tables.titled import Titled

_SAMPLE = 1000
_NUMBERS = re.compile(r"[0-9]\W+[0-9]")
_PUNCTUATION = re.compile(r"[-=:<>{}\[\]()|*]+|.*[:{]|[^()]*\([^()]*|[^()]*\);?")


def refuse_lists(table: Table, edges: Cells) -> None:
    """A cell that lists other vertices, or runs over several lines, is not the name of one."""
    texts, named = table.texts, edges[edges[:, 1] != EMPTY]
    in_both = texts.among(named[:, 0]) & texts.among(named[:, 1])
    for column in 1, 0:
        cells = np.flatnonzero(texts.among(named[:, column]) & (texts.wholes < 0)).tolist()
        compound = [cell for cell in cells[:_SAMPLE] if is_compound(texts[cell])]
        # Where both ends have names such as `(0, 1)`, those are no lists.
        compound = [] if in_both[compound].any() else compound
        known = set(texts).difference(texts[cell] for cell in compound) if compound else set()
        numbered = np.isfinite(texts.numbers[edges[:, 1 - column]]).any()
        lists = [
            cell
            for cell in compound
            if (pieces := names_in(texts[cell], known)) != [texts[cell]]
            and all(piece in known or (numbered and piece.isdigit()) for piece in pieces)
        ]
        if 4 * len(lists) <= len(cells[:_SAMPLE]):
            lists = [cell for cell in cells if "\n" in texts[cell]]
        if lists:
            row = int((edges[:, column] == lists[0]).argmax())
            raise FormatMismatch(f"{texts[lists[0]][:40]!r} is a list, and not a name", table, row)


def require_edges(titled: Titled, rows: Cells) -> None:
    """`rows` has two cells for each row. A row whose second is empty names a vertex."""
    table, texts = titled.body, titled.body.texts
    tails, heads = rows.T
    is_edge = heads != EMPTY
    if not is_edge.any():
        message = "expected two names with a space or a comma between"
        raise FormatMismatch(f"{message}, but found {shown(table, 0)}", table, 0, complete=True)
    if not (titled.titles or is_edge[0]) and " " in texts[tails[0]] and tails[0] not in rows[1:]:
        remedy = "If so, put # before it; if it is a vertex, move it below the first edge"
        raise FormatMismatch(f"is {shown(table, 0)} a title? {remedy}", table, 0, complete=True)
    lone = texts.of(tails[~is_edge][:_SAMPLE])
    if sum(bool(_NUMBERS.search(name)) for name in lone) > is_edge.sum():
        row = int(is_edge.argmin())
        raise FormatMismatch(f"{shown(table, row)} is neither an edge nor a name", table, row)
    _require_names(table, rows[is_edge], np.flatnonzero(is_edge))
    if table.separator == COLON and not texts.among(tails)[heads].any():
        raise FormatMismatch("no name stands both before a colon and after one", table)
    if table.width > 3 and len(table) > 2 and np.isin(texts.numbers[rows], (0, 1)).all():
        raise FormatMismatch(
            "it begins with columns of 0 and 1, as a matrix does, but is none", table
        )
    # Rows such as `1 Oak` give labels, if only those numbers follow.
    labels = int(np.argmin(texts.words[heads] & ~texts.words[tails]))
    if labels > 1 and texts.among(tails[:labels])[rows[labels:]].all():
        message = "above this line are labels, and below it edges; put a line '#' between them"
        raise FormatMismatch(message, table, labels, complete=True)


def _require_names(table: Table, edges: Cells, rows: np.ndarray) -> None:
    texts = table.texts
    names = texts.among(edges.ravel())
    signs = [c for c in np.flatnonzero(names & texts.words) if _PUNCTUATION.fullmatch(texts[c])]
    signed = np.isin(edges, signs).any(axis=1)
    if 4 * signed.sum() > len(edges):
        row = int(rows[signed.argmax()])
        raise FormatMismatch(f"{shown(table, row)} does not look like two names", table, row)
    if 2 * (edges[:, 0] == edges[:, 1]).sum() > len(edges) > 2 and names.sum() >= len(edges):
        raise FormatMismatch(
            "most rows have the same name twice, so they are no edges", table, complete=True
        )
    values = texts.numbers[edges]
    fractions = ((values != values.round()) & ~np.isnan(values)).sum(axis=0).max()
    # A number such as 0704.0001 may be a name, but then it is in several edges.
    seldom = 2 * edges.size < 3 * names.sum() or not texts.among(edges[:, 0])[edges[:, 1]].any()
    if 2 * fractions > len(edges) and seldom and len(edges) != names.sum() - 1:
        raise FormatMismatch(f"{shown(table, 0)} holds measurements, and not two names", table, 0)
