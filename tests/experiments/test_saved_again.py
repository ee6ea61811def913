"""Results files that a spreadsheet or an editor has saved again."""

import csv
import gzip
import io
import re

import openpyxl
import pytest

import cnfkit
from cnfkit import CheckError, CnfkitWarning, InputError
from cnfkit.experiments.results import open_results, read_results
from cnfkit.experiments.study import Study
from tests.support import ROOT

STORED = (ROOT / "tests/stored/1/results.csv").read_text()
VALUES = {"g": ["007", "#é;1.col", "0.50", "true", "'a", "123456789012"], "s": ["", "--symmetry"]}
IDENTITY = {"template": "color '{g}' '{s}'", "time_limit": "2.5", "memory_limit": "500"}
FACTS = {"status": "SAT", "count": 12345678, "total_seconds": 0.125, "repeat": 0}
RUNS = [{"g": g, "s": s} for s in VALUES["s"] for g in VALUES["g"]]


def text(table, **dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows(table)
    return out.getvalue()


def cells(pattern, replacement):
    return lambda table: text([re.sub(pattern, replacement, c) for c in row] for row in table)


def european(table):
    rows = ([re.sub(r"^(\d+)\.(\d+)$", r"\1,\2", cell) for cell in row] for row in table)
    return text(rows, delimiter=";")


def from_r(delimiter, corner):
    """`corner` holds the title of the row names, if they have one."""

    def save(table):
        rows = ([str(i), *(cell or "NA" for cell in row)] for i, row in enumerate(table[1:], 1))
        return text([[*corner, *table[0]], *rows], delimiter=delimiter)

    return save


SAVES = {
    "write.csv": from_r(",", [""]),
    "write.table": from_r(" ", []),
    "write.table with tabs": from_r("\t", []),
    "NaN": cells("^$", "NaN"),
    "semicolons and decimal commas": european,
    "decimal commas in quotes": cells(r"^(\d+)\.(\d+)$", r"\1,\2"),
    "tabs in UTF-16": lambda table: text(table, delimiter="\t").encode("utf-16"),
    "byte-order mark": lambda table: text(table).encode("utf-8-sig"),
    "Windows-1252": lambda table: text(table).encode("cp1252"),
    "old Mac": lambda table: text(table, lineterminator="\r").encode("mac-roman"),
    "quotes": lambda table: text(table, quoting=csv.QUOTE_ALL),
    "padded quotes": lambda table: text(table, quoting=csv.QUOTE_ALL).replace('","', '" , "'),
    "padding": cells(r"^(.*)$", r" \1  "),
    "moved columns": lambda table: text(row[::-1] for row in table),
    "added columns": lambda table: text([str(i), *row, "a\nnote"] for i, row in enumerate(table)),
    "title": lambda table: "sep=;\r\nMy runs;;\r\n;;\r\n" + european(table),
    "capitals": lambda table: text([[c.replace("_", " ").title() for c in table[0]], *table[1:]]),
    "1.0": cells(r"^(\d+)$", r"\1.0"),
    "exponents": cells(r"^\d{8,}$", lambda number: f"{int(number[0]):.1E}"),
    "thousands": cells(r"^\d{8,}$", lambda number: f"{int(number[0]):,}"),
    "TRUE": cells("^true$", "TRUE"),
    "lost zeros": cells(r"^00|(?<=\.5)0$", ""),
    "dropped apostrophes": cells("^'", ""),
    "sorted": lambda table: text([table[0], *sorted(table[1:])]),
    "no last line end": lambda table: text(table).rstrip(),
}


def resume(path, runs, values=VALUES):
    """Adds the runs that the file lacks, and returns them."""
    with open_results(str(path), values, IDENTITY) as results:
        done = {results.key(row, row["repeat"]) for row in results.rows}
        missing = [run for run in runs if results.key(run, 0) not in done]
        for run in missing:
            results.add(run | FACTS)
    return missing


@pytest.mark.filterwarnings("ignore:.*Windows-1252")
@pytest.mark.parametrize("save", SAVES)
def test_it_resumes_and_replots(file, save):
    path = file("")
    resume(path, RUNS[:-3])
    file(SAVES[save](list(csv.reader(path.read_text("utf-8").splitlines()))))
    before = path.read_bytes()
    assert resume(path, RUNS) == RUNS[-3:]
    assert resume(path, RUNS) == []
    assert path.read_bytes().startswith(before)
    study = Study(*read_results(str(path)))
    study.check()
    assert study.ranking() == [("s=", 6, 6, 0.125), ("s=--symmetry", 6, 6, 0.125)]
    assert study.time_limit == 2.5


def test_a_new_row_follows_the_layout(file):
    table = [[row[-1], "note", *row[:-1]] for row in csv.reader(STORED.splitlines())]
    path = file(european(table))
    template, values = "pigeonhole {n} --amo {amo}", ["n=3..5", "amo=sinz"]
    cnfkit.bench(template, parameters=values, timeout=60, results=path)
    *old, new = csv.DictReader(path.read_text().splitlines(), delimiter=";")
    assert [row["note"] for row in old] == ["note"] * 4
    assert (new["n"], new["status"], new["note"], new["format"]) == ("5", "UNSAT", "", "1")
    assert re.fullmatch(r"\d+,\d+", new["total_seconds"])


@pytest.mark.parametrize(("code_page", "name"), [("cp1251", "граф"), ("cp932", "表")])
def test_another_code_page(file, code_page, name):
    path, values = file(""), VALUES | {"g": [name]}
    runs = [{"g": name, "s": s} for s in VALUES["s"]]
    resume(path, runs[:1], values)
    file(path.read_text("utf-8").encode(code_page))
    assert resume(path, runs, values) == runs[1:]
    study = cnfkit.bench(None, results=path, text_encoding=code_page)
    assert [row["g"] for row in study.rows] == [name, name]


def test_values_that_only_look_alike_stay_apart(file):
    path, values = file(""), VALUES | {"g": ["1", "01"]}
    runs = [{"g": g, "s": ""} for g in values["g"]]
    resume(path, runs[:1], values)
    assert resume(path, runs, values) == runs[1:]
    assert [row["g"] for row in read_results(str(path))[1]] == ["1", "01"]


def test_na_may_be_a_value(file):
    path, values = file(""), VALUES | {"g": ["NA"]}
    runs = [{"g": "NA", "s": "--symmetry"}]
    resume(path, runs, values)
    assert read_results(str(path))[1][0]["g"] == "NA"
    file(SAVES["write.csv"](list(csv.reader(path.read_text().splitlines()))))
    assert resume(path, runs, values) == []


def test_a_failed_run_is_kept_until_its_row_is_deleted(file):
    header, first, *others = STORED.splitlines(keepends=True)
    n, amo = first.split(",")[:2]
    path = file("".join([header, first.replace("UNSAT", "ERROR"), *others]))
    options = {"parameters": [f"n={n}", f"amo={amo}"], "timeout": 60, "results": path}
    with pytest.warns(CnfkitWarning, match="1 run failed in an earlier bench.*delete"):
        cnfkit.bench("pigeonhole {n} --amo {amo}", **options).check()
    file("".join([header, *others]))
    study = cnfkit.bench("pigeonhole {n} --amo {amo}", **options)
    assert [row["status"] for row in study.rows] == ["UNSAT"] * 4


def test_a_nearby_value_is_another_run(file):
    path = file("")
    for value in "1e6", "2e6":
        runs = [{"g": value, "s": ""}]
        assert resume(path, runs, VALUES | {"g": [value]}) == runs


@pytest.mark.parametrize(
    ("one", "other", "agree"),
    [
        ("12345678", "1.2E+07", True),
        ("12345678", "1.4E+07", False),
        ("12345678", "12345679.0", False),
        ("12000001", "12000000", False),
        (str(2**70), "1180591620717410000000", True),
        (str(2**70), str(2**70 + 1), False),
        ("9" * 5000, "9" * 4999 + "8", False),
    ],
    ids=lambda value: str(value)[:24],
)
def test_counts_are_compared_as_far_as_their_digits_go(file, one, other, agree):
    content = STORED.replace("UNSAT,,,,", f"SAT,,,,{one}", 1)
    content = content.replace("UNSAT,,,,", f"SAT,,,,{other}", 1)
    assert agree != bool([*cnfkit.bench(None, results=file(content)).disagreements()])


def test_a_padded_status_means_the_same(file):
    cnfkit.bench(None, results=file(STORED.replace(",UNSAT", ", unsat ", 1))).check()
    with pytest.raises(CheckError):
        cnfkit.bench(None, results=file(STORED.replace(",UNSAT", ", SAT ", 1))).check()


@pytest.mark.parametrize("note", ["Total" + "," * 22, "Made on my laptop"])
def test_a_note_is_ignored_and_kept(file, note):
    path = file("")
    resume(path, RUNS[:1])
    before = file(path.read_text() + note).read_text()
    with pytest.warns(CnfkitWarning, match="line 3: it is not a whole run"):
        assert resume(path, RUNS[:2]) == RUNS[1:2]
    assert path.read_text().startswith(before)


def test_a_row_cut_at_any_byte_is_made_again(file):
    path = file("")
    resume(path, RUNS[:2])
    whole = path.read_bytes()
    for end in range(whole.rindex(b"\n", 0, -1) + 2, len(whole) - 1):
        with pytest.warns(CnfkitWarning, match="cut short"):
            resume(file(whole[:end]), RUNS[:2])
        assert path.read_bytes() == whole


def test_a_workbook_or_an_archive_replots_but_gets_no_rows(file, tmp_path):
    book = openpyxl.Workbook()
    for row in csv.reader(STORED.splitlines()):
        book.active.append([float(c) if re.fullmatch(r"\d+(\.\d+)?", c) else c for c in row])
    book.save(tmp_path / "results.xlsx")
    for path in tmp_path / "results.xlsx", file(gzip.compress(STORED.encode())):
        assert (
            cnfkit.bench(None, results=path).ranking()
            == cnfkit.bench(None, results=file(STORED, "plain")).ranking()
        )
        with pytest.raises(InputError, match="only be added to uncompressed CSV"):
            resume(path, RUNS)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("UNSAT", "no", "line 2: the status 'NO' is none of"),
        ("0.0993", "1 May", "line 2: total_seconds is '1 May'"),
        ("n,amo", "m,amo", "lacks the column 'n'"),
        ("reason", "status", "2 columns named 'status'"),
        ("3,sinz", "3,sinz,", "line 3: the row has 24 cells, and not 23"),
    ],
)
def test_damage_is_named(file, old, new, message):
    with pytest.raises(InputError, match=message):
        cnfkit.bench(None, results=file(STORED.replace(old, new, 1)))


def test_another_default_solver_is_not_mixed_in(file, monkeypatch):
    monkeypatch.setenv("CNFKIT_SOLVER", "minisat22")
    options = {"parameters": ["n=6", "amo=sinz"], "timeout": 60, "results": file(STORED)}
    with pytest.raises(InputError, match="set CNFKIT_SOLVER=cadical195"):
        cnfkit.bench("pigeonhole {n} --amo {amo}", **options)
    with pytest.warns(CnfkitWarning, match="mixes .* cadical195, ergo"):
        cnfkit.bench(None, results=file(STORED.replace("cadical195", "ergo", 1))).check()
