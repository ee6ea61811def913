"""The layout of a results file: its encoding, its delimiter and the order of its columns.

A spreadsheet may change all three. New rows follow the layout that the file has, so the old rows
are never written again.
"""

import codecs
import csv
import io
import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from itertools import islice

from cnfkit.tables.files import read_table
from cnfkit.tables.table import Numbered
from cnfkit.tables.workbook import is_workbook
from cnfkit.text.decoding import marked_encoding
from cnfkit.text.source import Source

_DELIMITERS = ",;\t| "
_TITLE_LINES = 20
# What spreadsheets save as plain CSV on Windows, DOS and old Macs. The commonest comes first.
_CODE_PAGES = [f"cp{n}" for n in (1252, 1250, 1251, *range(1253, 1259), 874, 932, 936, 949, 950)]
_CODE_PAGES += ["cp850", "cp437", "cp852", "cp866", "mac-roman"]


@dataclass
class Sheet:
    """A header, and the rows below it with their line numbers. A workbook has no `delimiter`."""

    header: list[str]
    rows: list[Numbered] = field(default_factory=list)
    delimiter: str | None = ","

    def line(self, cells: Sequence[str], end: str = "\n") -> str:
        text = io.StringIO()
        # Between spaces, an empty cell shows only if it has quotes.
        quote_all = self.delimiter == " "
        csv.writer(
            text,
            delimiter=self.delimiter or ",",
            lineterminator=end,
            quoting=csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL,
        ).writerow(cells)
        return text.getvalue()


def column_name(title: str) -> str:
    """Turns a title such as `Total seconds` back into `total_seconds`."""
    return re.sub(r"[\s-]", "_", title.strip().lower())


def read_sheet(source: Source, columns: set[str]) -> Sheet | None:
    """The table below the first line that names all these columns, if there is such a line."""
    for delimiter, rows in _splittings(source):
        with suppress(csv.Error), ExitStack() as undo:
            undo.callback(csv.field_size_limit, csv.field_size_limit(2**31 - 1))  # For long counts.
            for _, header in islice(rows, _TITLE_LINES):
                if columns <= set(map(column_name, header)):
                    return Sheet([title.strip() for title in header], list(rows), delimiter)
    return None


def _splittings(source: Source) -> Iterator[tuple[str | None, Iterator[Numbered]]]:
    if is_workbook(source):
        table = read_table(source)
        yield None, iter(sorted([*table.rows(), *table.comments]))
        return
    # `read_table` would take a value with `#` for a comment, and refuse a row cut within quotes.
    text = source.text()
    for delimiter in _DELIMITERS:
        padded = f'{delimiter} "' in text or '  "' in text
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=padded)
        yield delimiter, ((reader.line_num, cells) for cells in reader if "".join(cells).strip())


def encoding_of(content: bytes, expected: Collection[str], named: str | None) -> str:
    """The file's encoding. A code page is recognised by how it spells the `expected` texts."""
    if marked := marked_encoding(content):
        return f"{marked[:6]}-{'be' if content[0] in (0x00, 0xFE) else 'le'}"
    if named and not content.startswith(codecs.BOM_UTF8):
        return codecs.lookup(named).name.removesuffix("-sig")
    # A kill may have cut the last character in two.
    lines = content.rpartition(b"\n")[0] or content
    with suppress(UnicodeDecodeError):
        lines.decode()
        return "utf-8"
    telling = list(islice((text for text in expected if not text.isascii()), 100))

    def matches(code_page: str) -> int:
        decoded = content.decode(code_page, "replace")
        return sum(text in decoded for text in telling)

    return max(_CODE_PAGES, key=matches)
