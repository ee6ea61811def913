"""Cells that list several names, such as `Elm, Ash` or `[2, 3]`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from cnfkit.graphs.read.tables.fit import FormatMismatch
from cnfkit.tables.cells import is_missing, names_in
from cnfkit.tables.table import Numbered, Table

_COMPOUND = re.compile(r"[\s,;|\[{(]")
_FILLERS = ("and", "#", "->")
_WEIGHTED = re.compile(r"\(?([^(),:]{1,100}?)(?:[,:(] ?| \(?)([0-9.]+)\)?")
_IN_A_SENTENCE = re.compile(r"(?:and )?(.*?)\.?")


def is_compound(text: str) -> bool:
    return bool(_COMPOUND.search(text))


def one_name_a_cell(table: Table, columns: Sequence[int] | None = None) -> Table:
    """These columns, or all, with each list after the first column spread over cells of its own.

    Words such as `none` and `and` are left out, and so is the weight in `Elm(7)` or `Elm:7`.
    """
    heads = table.texts.among(table.column(columns[0] if columns else 0))
    known = set(table.texts.of(np.flatnonzero(heads)))
    # Where names stand in cells of their own, a comma in one is part of the name.
    spread = len(columns) > 2 if columns else table.width > 2
    spread |= any(name.startswith("(") for name in known)

    @cache
    def listed(cell: str) -> list[str]:
        names = [cell] if spread or cell in known else names_in(cell, known)
        return [name for text in names if (name := _bare(text, known))]

    others = table.texts.of(np.flatnonzero(table.texts.among(table.cells) & ~heads))
    if columns is None and all(listed(cell) == [cell] for cell in others):
        return table

    def rows() -> Iterator[Numbered]:
        for line, cells in table.rows():
            head, *rest = ["".join(cells[c : c + 1]) for c in columns] if columns else cells
            names = [name for cell in rest for name in listed(cell)]
            if head or names:
                yield line, [head, *names]

    lists = Table.of(rows(), table.source, table.separator)
    if not len(lists):
        raise FormatMismatch("the columns of the lists are empty", table, complete=True)
    return replace(lists, comments=table.comments)


def listed_weights(table: Table) -> dict[tuple[str, str], str]:
    """The weights that `one_name_a_cell` leaves out, by the row's first cell and the name."""
    known = set(table.texts.of(table.column(0)))

    @cache
    def weighted(cell: str) -> list[re.Match[str]]:
        texts = [cell] if table.width > 2 else names_in(cell, known)
        matches = (_WEIGHTED.fullmatch(text) for text in texts if text not in known)
        return [match for match in matches if match and match[1] in known]

    if not any(weighted(text) for text in table.texts if text not in known):
        return {}
    found = ((head, weighted(cell)) for _, (head, *rest) in table.rows() for cell in rest)
    return {(head, match[1]): match[2] for head, matches in found for match in matches}


def _bare(text: str, known: set[str]) -> str:
    if text in known:
        return text
    for pattern in _WEIGHTED, _IN_A_SENTENCE:
        if (inner := pattern.fullmatch(text)) and inner[1] in known:
            return inner[1]
    return "" if is_missing(text) or text.casefold() in _FILLERS else text
