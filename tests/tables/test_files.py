import csv
import datetime
import io
import re
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnfkit import CnfkitWarning, InputError
from cnfkit.tables.files import read_table
from cnfkit.text import source
from cnfkit.text.source import Source


def rows(path, sheet=None):
    return [tuple(row) for row in read_table(Source(path), sheet).rows()]


def workbook(change=lambda book: None, **sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for title, content in sheets.items():
        sheet = book.create_sheet(title)
        for row in content:
            sheet.append(row)
    change(book)
    book.save(stream)
    return stream.getvalue()


CELLS = st.text('ab ,;"\n', max_size=4).map(lambda text: f"x{text}y".replace("\n ", "\n."))


@pytest.mark.parametrize("delimiter", ",;\t")
@given(st.lists(st.tuples(CELLS, CELLS), max_size=5))
def test_what_the_csv_module_writes_comes_back(file, delimiter, table):
    table, stream = [("from", "to"), *table], io.StringIO()
    csv.writer(stream, delimiter=delimiter, quoting=csv.QUOTE_ALL).writerows(table)
    assert [tuple(cells) for _, cells in rows(file(stream.getvalue()))] == table


@pytest.mark.parametrize("read_size", [5, 1 << 18])
def test_rows_know_their_lines(file, monkeypatch, read_size):
    monkeypatch.setattr(source, "_READ_SIZE", read_size)
    text = '# note\na,b\n\n c , d ,\r\r\ne,"f\ng"\nh\r,i\n'
    expected = [(2, ["a", "b"]), (4, ["c", "d"]), (5, ["e", "f\ng"]), (7, ["h", "i"])]
    assert rows(file(text)) == expected


def test_a_workbook_reads_as_it_shows(file):
    cells = [["a", 2.0, 0.5], [], [datetime.datetime(2020, 1, 2), " b\u00a0", None]]
    assert rows(file(workbook(One=cells))) == [(1, ["a", "2", "0.5"]), (3, ["2020-01-02", "b"])]


def rewritten(content, old, new):
    """The workbook with a change to its XML."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as before, zipfile.ZipFile(stream, "w") as after:
        for name in before.namelist():
            after.writestr(name, re.sub(old, new, before.read(name)))
    return stream.getvalue()


def test_an_open_document_spreadsheet(file):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    table = f"<table:table-row>{cell.format('a')}{cell.format('b')}</table:table-row>"
    with zipfile.ZipFile(path := file(b""), "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest></manifest:manifest>")
        book.writestr("content.xml", f'<table:table table:name="One">{table}</table:table>')
    assert rows(path) == [(1, ["a", "b"])]


@pytest.mark.parametrize(
    "formula",
    [
        b'<f t="array" ref="B1">A1</f><v/>',
        b'<f t="shared" si="0"/>',
        b"<f>A1</f><v>0</v>",  # What XlsxWriter stores.
    ],
)
def test_a_formula_that_was_never_calculated_is_refused(file, formula):
    content = rewritten(workbook(One=[["a", "=A1"]]), rb"<f>.*?(?=</c>)", formula)
    with pytest.raises(InputError, match="formula in cell B1 has no value"):
        rows(file(content))


def test_a_calculated_formula_has_its_value(file):
    content = rewritten(workbook(One=[[7, "=A1"]]), rb"<f>.*?(?=</c>)", b"<f>A1</f><v>7</v>")
    assert rows(file(content)) == [(1, ["7", "7"])]


def test_an_error_in_a_workbook_is_an_empty_cell(file):
    with pytest.warns(CnfkitWarning, match="line 1: '#REF!' is a spreadsheet's error"):
        assert rows(file(workbook(One=[["a", "#REF!", "b"]]))) == [(1, ["a", "", "b"])]


def test_two_cells_far_apart_take_no_memory(file):
    def far(book):
        book["One"]["XFD1048576"] = "b"

    with pytest.raises(InputError, match="past the limit"):
        rows(file(workbook(far, One=[["a"]])))


def test_a_merged_cell_holds_for_each_of_its_rows(file):
    content = workbook(lambda book: book["One"].merge_cells("A1:A2"), One=[["a", "b"], [None, "c"]])
    assert rows(file(content)) == [(1, ["a", "b"]), (2, ["a", "c"])]


def test_one_of_several_sheets_must_be_named(file):
    path = file(workbook(Notes=[["id", "label"]], Edges=[["a", "b"]]))
    assert rows(path, "edges") == [(1, ["a", "b"])]
    with pytest.raises(InputError, match="'Notes', 'Edges'; choose one with --sheet"):
        rows(path)
    with pytest.raises(InputError, match="did you mean 'Edges'"):
        rows(path, "Edgs")


def test_a_sheet_of_notes_is_passed_over(file):
    with pytest.warns(CnfkitWarning, match="the sheet 'Edges' is read"):
        assert rows(file(workbook(Notes=[["read me"]], Edges=[["a", "b"]]))) == [(1, ["a", "b"])]


@pytest.mark.parametrize(
    ("content", "sheet", "message"),
    [
        (workbook(One=[["a", "=A1"]]), None, "formula in cell B1 has no value"),
        (workbook(One=[["a"]])[:-30], None, "damaged"),
        (b"a,b\n", "One", "--sheet is for a workbook"),
    ],
    ids=["formula", "damaged", "text"],
)
def test_faults(file, content, sheet, message):
    with pytest.raises(InputError, match=message):
        rows(file(content), sheet)
