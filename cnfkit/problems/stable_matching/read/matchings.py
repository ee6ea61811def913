"""Reading a matching that the user already has."""

import re
from collections.abc import Iterator
from typing import Any

from cnfkit.problems.stable_matching.market import Assignment, Market
from cnfkit.problems.stable_matching.read.columns import pairs_in_table
from cnfkit.problems.stable_matching.read.notation import members
from cnfkit.problems.stable_matching.read.numeric import Lines
from cnfkit.problems.stable_matching.read.pairs import NOBODY, TAKEN_FOR_A_TITLE, Names, Pair
from cnfkit.problems.stable_matching.read.records import as_text, is_records
from cnfkit.support.errors import warn
from cnfkit.tables.delimited import table_of_text
from cnfkit.tables.files import read_table
from cnfkit.tables.table import Table
from cnfkit.tables.workbook import is_workbook
from cnfkit.text.literals import Unparsable, parse_json
from cnfkit.text.source import PathName, Source, quoted

_SEPARATORS = ("\t", ":", "->", "\N{RIGHTWARDS ARROW}", ";", ",", "=", " - ", "|", " ")
_TABLE_SEPARATORS = {"\t", ";", ",", "|", " "}
_SIGN = re.compile(r":|->| = ")
# What cnfkit prints around its own table.
_CNFKIT_LINES = re.compile(
    r"^[ \t]*((SAT|OPTIMAL|FEASIBLE): |Blocking: |#|(Choices|Room|Unplaced): .*\.$).*", re.MULTILINE
)
# A table would take these in a name for a quote or a comment.
_UNFIT_FOR_TABLES = re.compile(r'^["%#]|^// |\s#\s')
_TWO_NAMES = "expected two names, with a colon or a comma between"
_EMPTY = "it is empty; write 'NAME: -' for someone who has no post"


def read_matching(
    path: PathName, market: Market, *, text_encoding: str | None = None, sheet: str | None = None
) -> Assignment:
    """A line `RESIDENT: HOSPITAL` for each pair, or a table, or JSON, or what cnfkit printed."""
    source, names = Source(path, text_encoding), Names(market)
    if sheet is not None or is_workbook(source):
        if not (table := read_table(source, sheet)):
            raise source.error(_EMPTY)
        pairs = pairs_in_table(table, names)
    elif not (text := source.text()).strip():
        raise source.error(_EMPTY)
    elif text.lstrip()[0] in "{[":
        pairs = _pairs_in_json(text, names, source)
    else:
        # A name may begin like a comment.
        text = _CNFKIT_LINES.sub(lambda line: line[0] if _separator(line[0], names) else "", text)
        pairs = _pairs_in_text(text, names, source)
    source.warn_of_guessed_names(cell for pair in pairs for cell in (pair.left, pair.right))
    return names.assignment(pairs, source.name)


def _pairs_in_text(text: str, names: Names, source: Source) -> list[Pair]:
    """Read it as a table, unless the lines have colons or arrows, or differ in their separators."""
    lines = [(n, line) for n, line in enumerate(map(str.strip, text.split("\n")), 1) if line]
    used = {mark for _, line in lines if (mark := _separator(line, names))}
    awkward = any(
        _UNFIT_FOR_TABLES.search(name) or (" " in name and " " in used) for name in names.everyone
    )
    if len(used) <= 1 and used <= _TABLE_SEPARATORS and not awkward:
        table = table_of_text(text, source.name)
        signs = table.separator == " " and any(_SIGN.search(line) for _, line in lines[-1:])
        if used <= {table.separator} and not signs and (table.width > 1 or table.separator != " "):
            return pairs_in_table(table, names)
    return list(_pairs_in_lines(lines, names, source))


def _separator(line: str, names: Names) -> str | None:
    """The separator that follows the name with which the line begins."""
    marks = [mark for mark in _SEPARATORS if mark in line]
    for mark in [mark for mark in marks if mark != " "] or marks:
        left = line.partition(mark)[0]
        name = left.strip().strip('"')
        if name in names.everyone or names.everyone.issuperset(members(left)):
            return mark
    return None


def _pairs_in_lines(lines: Lines, names: Names, source: Source) -> Iterator[Pair]:
    for index, (number, line) in enumerate(lines):
        mark = _separator(line, names) or next((m for m in _SEPARATORS if m in line), None)
        if mark in (",", ";") and '"' in line and (row := table_of_text(line, source.name)):
            cells = row.row(0).cells
        else:
            cells = line.split(None if mark == " " else mark) if mark else [line]
        left, right, *rest = [*map(str.strip, cells), ""]
        more = [cell for cell in rest if not cell.isdigit() and cell not in (NOBODY, "")]
        if mark not in ("\t", ":") and any(map(names.knows, more)):
            raise source.error(_TWO_NAMES, number)
        if not index and len(lines) > 1 and not (names.knows(left) or names.knows(right)):
            if names.occur_in(line):
                warn(TAKEN_FOR_A_TITLE, source.name, number)
            continue
        if mark is None:
            found = quoted(line.encode())
            raise source.error(f"expected 'RESIDENT: HOSPITAL', but found {found}", number)
        if mark == " " and more:
            raise source.error(_TWO_NAMES, number)
        yield Pair(number, left, right if names.knows(right) else right.partition(" # ")[0])


def _pairs_in_json(text: str, names: Names, source: Source) -> list[Pair]:
    document = _document(text, source)
    for key in "solution", "pairs", "matching", "matches":
        if isinstance(document, dict) and key not in names.everyone:
            document = document.get(key, document)
    if is_records(document) and (titles := list(document[0])):
        if any(list(record) != titles for record in document):
            raise source.error("its records must all have the same keys, in the same order")
        rows = [titles, *(record.values() for record in document)]
        cells = ((0, [as_text(cell) or NOBODY for cell in row]) for row in rows)
        return pairs_in_table(Table.of(cells, source.name, None), names)
    items = [*map(list, document.items())] if isinstance(document, dict) else document
    if not (isinstance(items, list) and all(isinstance(i, list) and len(i) == 2 for i in items)):
        raise source.error('expected {"RESIDENT": "HOSPITAL", ...} or a list of pairs')
    return [
        Pair(None, as_text(left), as_text(name))
        for left, right in items
        for name in (right if isinstance(right, list) else [right])
    ]


def _document(text: str, source: Source) -> Any:
    """Parse JSON, or else YAML, which also accepts a dictionary as Python prints it."""
    try:
        return parse_json(text, source.name)
    except Unparsable as fault:
        from cnfkit.problems.stable_matching.read.yaml import parse_yaml

        try:
            return parse_yaml(text, source.name)
        except Unparsable:
            raise fault from None
