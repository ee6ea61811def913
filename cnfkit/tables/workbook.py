"""The sheets of a workbook (xlsx, xls or ods) as tables, through python-calamine."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from cnfkit.support.errors import CnfkitError, warn
from cnfkit.support.registry import unknown_name
from cnfkit.tables.table import Numbered, Table, trimmed
from cnfkit.tables.titled import warn_of_lines
from cnfkit.text.decoding import tidied
from cnfkit.text.source import Source

_ZIP, _EXCEL_97 = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# calamine takes memory for the whole rectangle around a sheet's cells, however few they are.
_MAX_CELLS = 20_000_000
_CELL = rb'<(?:\w+:)?c (?=[^<>]*?\br="([A-Z]{1,3})([0-9]{1,9})")'
_WITH_CONTENT = re.compile(_CELL + rb"[^<>]*[^/]>")
_ERROR = re.compile(_CELL + rb'[^<>]*\bt="e"[^<>]*>.{0,9000}?<(?:\w+:)?v>([^<]*)', re.DOTALL)
_FORMULA = re.compile(
    _CELL + rb"([^<>]*)><(?:\w+:)?f\b(?:[^<>]*/>|[^<>]*>[^<]*<[^<>]*>)(?:<(?:\w+:)?v>([^<]*))?"
)
_ODS_FORMULA = re.compile(rb"<table:table-cell (?![^<>]*value-type=)[^<>]*table:formula=[^<>]*/>")
_NO_VALUE = "has no value yet; open the workbook in a spreadsheet program, and save it"


def is_workbook(source: Source) -> bool:
    """`Source` has unpacked any zip file that is not a document."""
    return source.start().startswith((_ZIP, _EXCEL_97))


def read_sheet(source: Source, name: str | None) -> Table:
    """Without a name, the workbook must have only one visible sheet with a table on it."""
    tables = read_sheets(source, name, only=True)
    wide = [title for title, table in tables.items() if table.width > 1]
    if len(tables) > 1 and len(wide) == 1:
        warn(f"the sheet {wide[0]!r} is read, as the others have only one column", source.name)
        return tables[wide[0]]
    if len(tables) > 1:
        titles = ", ".join(map(repr, tables))
        raise source.error(f"it has the sheets {titles}; choose one with --sheet")
    return next(iter(tables.values()), Table.of([], source.name, None))


def read_sheets(
    source: Source, first: str | None = None, *, only: bool = False
) -> dict[str, Table]:
    """Each visible sheet that is not empty, by its title. The one that is named comes `first`."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    content = source.content()
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        titles = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        if first is not None:
            titles = [_named(first, [sheet.name for sheet in sheets], source), *titles * (not only)]
        tables = {}
        for title in dict.fromkeys(titles):
            _check_xml(content, book.sheet_names.index(title), source)
            tables[title] = Table.of(_rows(book.get_sheet_by_name(title)), source.name, None)
    except (CnfkitError, MemoryError):
        raise
    except BaseException as error:  # A panic in calamine is no Exception.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        kinds = "a damaged or locked workbook, or another kind of document"
        raise source.error(f"this is {kinds}; save it as .xlsx or CSV") from None
    if first is not None and not tables[titles[0]]:
        raise source.error(f"the sheet {first!r} is empty")
    return {title: table for title, table in tables.items() if table}


def _named(name: str, titles: list[str], source: Source) -> str:
    for fold in str, str.casefold:
        for title in titles:
            if fold(title.strip()) == fold(name.strip()):
                return title
    raise source.error(unknown_name("sheet", name, titles))


def _check_xml(content: bytes, index: int, source: Source) -> None:
    """calamine gives an error, and a formula that was never calculated, as an empty cell."""
    if not content.startswith(_ZIP):
        return
    archive = zipfile.ZipFile(io.BytesIO(content))
    if "content.xml" in archive.namelist() and _ODS_FORMULA.search(archive.read("content.xml")):
        raise source.error(f"a formula {_NO_VALUE}")
    if "xl/workbook.xml" not in archive.namelist():
        return
    book = archive.read("xl/workbook.xml")
    key = re.findall(rb'<(?:\w+:)?sheet [^<>]*\b\w+:id="([^"]*)"', book)[index]
    link = rb'<(?=[^<>]*\bId="%b")[^<>]*\bTarget="(?:/xl/)?([^"]*)"' % re.escape(key)
    path = re.findall(link, archive.read("xl/_rels/workbook.xml.rels"))
    xml = archive.read(f"xl/{path[0].decode()}")

    places = _WITH_CONTENT.findall(xml)
    last_column = max(((len(letters), letters) for letters, _ in places), default=(0, b""))[1]
    width = sum((letter - 64) * 26**place for place, letter in enumerate(last_column[::-1]))
    if width * max((int(row) for _, row in places), default=0) > _MAX_CELLS:
        raise source.error(f"the sheet is past the limit of {_MAX_CELLS:,} cells")
    # XlsxWriter stores 0 for each formula, and asks for them to be calculated on opening.
    formulas = _FORMULA.findall(xml)
    are_unset = b'fullCalcOnLoad="1"' in book and all(cell[3] in (b"0", b"") for cell in formulas)
    for letters, row, attributes, value in formulas:
        if are_unset or not (value or b't="str"' in attributes):
            raise source.error(f"the formula in cell {(letters + row).decode()} {_NO_VALUE}")
    if errors := _ERROR.findall(xml):
        warn_of_errors(errors[0][2].decode(), source.name, [int(row) for _, row, _ in errors])


def warn_of_errors(text: str, source: str, lines: list[int]) -> None:
    warn_of_lines(f"{text!r} is a spreadsheet's error, and is read as an empty cell", source, lines)


def _rows(sheet: Any) -> Iterator[Numbered]:
    """Cells that are merged down a column each get the value, in the rows that are not empty."""
    rows = [[*map(_text, row)] for row in sheet.to_python(skip_empty_area=False)]
    filled = [any(row) for row in rows]
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        for row in range(top + 1, min(bottom + 1, len(rows))) if left == right else ():
            if filled[row] and left < len(rows[row]):
                rows[row][left] = rows[top][left]
    return ((line, cells) for line, row in enumerate(rows, 1) if (cells := trimmed(row)))


def _text(value: object) -> str:
    """A cell as it would be typed: `3` and not `3.0`, and a date without `00:00:00`."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    elif isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    return tidied(str(value))
