"""From a workbook or a text to its tables."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from cnfkit.problems.stable_matching.read import detection
from cnfkit.problems.stable_matching.read.records import as_text
from cnfkit.problems.stable_matching.read.sections import without_capacity
from cnfkit.problems.stable_matching.read.tables.frames import Frame, has_titles
from cnfkit.problems.stable_matching.read.tables.splitting import frames_in
from cnfkit.support.errors import InputError, LimitError
from cnfkit.tables.delimited import Splitter, splitter_for, table_of_blocks
from cnfkit.tables.table import Row, Table
from cnfkit.tables.titled import warn_of_lines
from cnfkit.tables.workbook import read_sheets
from cnfkit.text.literals import line_of, parse_json
from cnfkit.text.source import Source

_MAX_CELLS = 20_000_000


def frames_of_workbook(source: Source, wanted: str | None = None) -> list[Frame]:
    """Those of the visible sheets, after those of the `wanted` one."""
    sheets = read_sheets(source, wanted)
    frames: list[Frame] = []
    for title, table in sheets.items():
        name = f"{source.name}, sheet {title!r}" if len(sheets) > 1 else source.name
        frames += frames_in(_rows(replace(table, source=name)), name, title)
    return frames


def frames_of_text(text: str, source: str) -> list[Frame]:
    """Besides CSV, it may be one side as `NAME: LIST` lines, or as a JSON object."""
    lines = detection.lines_of(text)
    if lines and lines[0][1].startswith("{"):
        rows = _rows_of_json(parse_json(text, source), source)
    elif lines and not detection.is_table(lines) and ":" in lines[-1][1]:
        parts = [(n, line.partition(":")) for n, line in lines if not line.startswith("[")]
        rows = _one_side([(n, head.strip(), rest.strip()) for n, (head, _, rest) in parts])
    else:
        rows = _rows(table_of_blocks([(1, text.encode())], source, _splitter))
    return list(frames_in(rows, source, ""))


def _splitter(lines: list[str]) -> Splitter:
    """The titles decide if the rows have two delimiters, as when each has a list `A;B;C`."""
    usual, top = splitter_for(lines), splitter_for(lines[:1])
    everywhere = top.separator != " " and all(top.separator in line for line in lines)
    return top if everywhere and usual.separator not in "".join(lines[:1]) else usual


def _rows(table: Table) -> list[Row]:
    if len(table) * table.width > _MAX_CELLS:
        raise LimitError(f"{table.source} is past the limit of {_MAX_CELLS:,} cells")
    rows, wide = list(table.rows()), [row for row in table.comments if len(row.cells) > 1]
    if table.separator == " " or not rows:
        return rows
    above = [
        row for row in wide if row.line < rows[0].line and len(row.cells) >= len(rows[0].cells)
    ]
    if below := [row.line for row in wide if row.line > rows[0].line]:
        warn_of_lines("it is passed over as a comment", table.source, below)
    rows = [row for row in rows if not all(set(cell) <= set("-:") for cell in row.cells)]
    return [row for row in above[-1:] if has_titles(row)] + rows


def _rows_of_json(document: Any, source: str) -> list[Row]:
    if not isinstance(document, Mapping) or any(isinstance(v, Mapping) for v in document.values()):
        raise InputError('expected one side, as {"NAME": [...]} or {"NAME": CAPACITY}', source)

    def spelt(value: Any, marks: Sequence[str] = (" > ", " = ")) -> str:
        if isinstance(value, list) and marks:
            return marks[0].join(spelt(item, marks[1:]) for item in value)
        return as_text(value)

    return _one_side([(line_of(document, k) or 0, str(k), spelt(v)) for k, v in document.items()])


def _one_side(lists: list[tuple[int, str, str]]) -> list[Row]:
    """Each has a line, a name that may end with its capacity, and a list or else a capacity."""
    if all(rest.isdigit() for _, _, rest in lists):
        return [Row(0, ["name", "capacity"]), *(Row(line, cells) for line, *cells in lists)]
    rows = [Row(0, ["name", "preferences"])]
    for line, head, rest in lists:
        capacity = head.removeprefix(name := without_capacity(head)).strip(" ()")
        rows.append(Row(line, [name, rest, capacity] if capacity.isdigit() else [head, rest]))
    if any(len(row.cells) > 2 for row in rows):
        rows = [Row(line, [*cells, "1" if line else "capacity"][:3]) for line, cells in rows]
    return rows
