"""Which two of several columns hold the ends of the edges, where only the cells can tell.

They are the first two, unless the cells show those to be something else, such as ids or times.
"""

import re
from itertools import combinations, pairwise
from typing import TypeAlias

import numpy as np

from cnfkit.graphs.read.tables.fit import FormatMismatch, Hints, shown
from cnfkit.graphs.read.tables.header import counts_rows
from cnfkit.graphs.read.tables.profiles import (
    ALIKE,
    NUMBER,
    WHOLE,
    WORD,
    Column,
    could_be_ends,
    has_no_loop,
    is_simple,
)
from cnfkit.tables.table import EMPTY, Table
from cnfkit.tables.titled import Titled

Pair: TypeAlias = tuple[Column, Column]

# In fewer rows than this, columns often agree by chance.
_FEW_ROWS = 4
_DATE = re.compile(r"[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}|[0-9]{1,2}:[0-9]{2}")
_KEYWORDS = ("a", "arc", "e", "edge", "link")


def ends_by_cells(titled: Titled, columns: list[Column], hints: Hints) -> Pair:
    first, second, *rest = columns
    if not rest:
        return first, second
    if not titled.titles:
        _require_even_rows(titled.body, columns)
    if any(column.kind == WORD for column in rest):
        return _beside_words(titled, columns, hints)
    if len(rest) > 1 and second.kind != WORD:
        _require_no_more_vertices(titled, first, second, rest)
    if hints.format == "edges" or rest[0].kind != WHOLE:
        return first, second
    return _before_whole_numbers(titled, first, second, rest[0])


def unclear(titled: Titled) -> FormatMismatch:
    names = ", ".join(repr(title[:30]) for title in titled.titles[:8] if title)
    among = f"its columns {names}" if names else f"the cells of {shown(titled.body, 0)}"
    message = f"it is not clear which two of {among} are the ends of an edge; --columns names them"
    return FormatMismatch(message, titled.body, None if names else 0)


def doubt(titled: Titled, *pairs: Pair) -> FormatMismatch:
    options = (f"--columns {u},{v} gives {len(u.joined(v).values):,} vertices" for u, v in pairs)
    message = f"the first column may or may not hold vertices: {', and '.join(options)}"
    return FormatMismatch(message, titled.body, complete=True)


def _said(table: Table, tail: Column, head: Column) -> Pair:
    table.warn(f"the edges are read from the columns {tail} and {head}; --columns names others")
    return tail, head


def _beside_words(titled: Titled, columns: list[Column], hints: Hints) -> Pair:
    """The two ends have names in common, and no other column has any of those."""
    worded = [column for column in columns if column.kind == WORD]
    numeric = [pair for pair in pairwise(columns) if pair[0].kind == WHOLE]
    pairs = [pair for pair in [*combinations(worded, 2), *numeric] if could_be_ends(*pair)]
    pairs.sort(key=lambda pair: (pair[0].number, pair[1].number))
    if not pairs and hints.format == "table":
        return _said(titled.body, columns[0], columns[1])
    if not pairs:
        raise unclear(titled)
    tail, head = pairs[0]
    others = [column for column in worded if column is not tail and column is not head]
    leading = tail is columns[0] and head is columns[1]
    if (len(pairs) > 1 and not leading) or any(map(tail.joined(head).likeness, others)):
        raise unclear(titled)
    if tail.number > columns[1].number + 1 or (len(pairs) > 1 and pairs[1][0] is head):
        raise unclear(titled)
    return _said(titled.body, tail, head)


def _before_whole_numbers(titled: Titled, first: Column, second: Column, third: Column) -> Pair:
    """The third column may hold weights. Or it holds vertices, and one of the others does not."""
    table, rows = titled.body, len(titled.body)
    if second.kind == WORD:
        relation = len(second.values) <= max(rows // 5, 1) and could_be_ends(first, third)
        return (
            _said(table, first, third)
            if relation and has_no_loop(first, third)
            else (first, second)
        )
    if second.kind == NUMBER or rows == 1:
        return first, second
    if len(first.values) == 1 and table.texts[first.values[0]].casefold() in _KEYWORDS:
        return second, third
    if rows >= _FEW_ROWS - 1 and counts_rows(table, first.number):
        return _after_a_count(titled, first, second, third)
    # A time, a layer or a kind of edge may stand before the two ends.
    apart = not (first.likeness(second) or _numbered_in_turn(table, first, second))
    few = 4 * len(first.values) <= len(second.values) and not second.distinct
    likelier = second.likeness(third) >= ALIKE and has_no_loop(second, third) and rows > _FEW_ROWS
    if (likelier and (apart or few)) or _DATE.match(table.texts[first.cells[0]]):
        raise doubt(titled, (first, second), (second, third))
    apart_in_rows = has_no_loop(first, third) and has_no_loop(second, third)
    if rows >= 3 * _FEW_ROWS and apart_in_rows and first.joined(second).likeness(third) > 0.5:
        table.warn(
            "the third column is read as weights; if it holds vertices, give --format groups"
        )
    return first, second


def _after_a_count(titled: Titled, first: Column, second: Column, third: Column) -> Pair:
    """The first column counts the rows: as an index does, but also a path or a tree."""
    table = titled.body
    a, b = table.texts.wholes[first.cells], table.texts.wholes[second.cells]
    as_index = is_simple(second, third)
    if as_index and not is_simple(first, second) and second.likeness(third):
        return _said(table, second, third)
    path = (b != a + 1).sum() <= 1 or (b == a - 1).all()
    if path or not as_index or len(table) < _FEW_ROWS:
        return first, second
    tree = len(np.setdiff1d(b, a)) <= 1
    if (tree or _numbered_in_turn(table, first, second)) and second.likeness(third) < ALIKE:
        return _said(table, first, second)
    raise doubt(titled, (first, second), (second, third))


def _numbered_in_turn(table: Table, first: Column, second: Column) -> bool:
    """Whether the two columns between them have most of the numbers up to their highest."""
    values = table.texts.wholes[first.joined(second).values]
    return bool(values.min() >= 0 and values.max() <= 2 * len(values))


def _require_no_more_vertices(
    titled: Titled, first: Column, second: Column, rest: list[Column]
) -> None:
    """Many columns of numbers may be a matrix, lists of neighbours, or measurements."""
    alike = [first.joined(second).likeness(column) >= ALIKE for column in rest]
    if (
        all(alike)
        or NUMBER in (first.kind, second.kind)
        or (len(rest) > 2 and (any(alike) or len(titled.body) <= len(rest)))
        or not (first.likeness(second) or _numbered_in_turn(titled.body, first, second))
    ):
        raise unclear(titled)


def _require_even_rows(table: Table, columns: list[Column]) -> None:
    """Every edge has the same cells, though what is plainly no vertex may be missing."""
    first, second, *rest = columns
    edges = np.flatnonzero(second.cells != EMPTY)
    for column in rest:
        cells = column.cells[edges]
        if column.kind == WORD:
            optional = table.separator != " " and not column.likeness(first.joined(second))
            odd = np.zeros(len(cells), dtype=np.bool_)
        else:
            optional = column.kind == NUMBER or (table.separator != " " and second.kind == WORD)
            odd = table.texts.words[cells] & (table.separator == " ")
        if not optional:
            odd |= (cells == EMPTY) != (2 * (cells == EMPTY).sum() > len(cells))
        if odd.any():
            row = int(edges[odd.argmax()])
            spaces = table.separator == " " and table.texts.words[table.cells_of(row)[2:]].any()
            hint = (
                "put quotes around a name with spaces" if spaces else "it differs from the others"
            )
            wanted = "expected two names and perhaps a weight on each line"
            raise FormatMismatch(f"{wanted}, but found {shown(table, row)}; {hint}", table, row)
