"""A matching in a table, among other columns."""

import openpyxl
import pytest

from cnfkit import CnfkitWarning, InputError, market_from
from cnfkit.problems.stable_matching.read.matchings import read_matching


def complete(residents, hospitals):
    lists = dict.fromkeys(residents, hospitals), dict.fromkeys(hospitals, residents)
    return market_from(*lists, dict.fromkeys(hospitals, 2))


PEOPLE = complete(["Ann", "Bob", "Cy", "Di"], ["North", "South"])
NUMBERS = complete([1, 2, 3, 4], [1, 2])
# The first two go to the second hospital, and the last has no post.
RIGHT = [1, 1, 0, -1]


@pytest.mark.parametrize(
    "text",
    [
        "resident,hospital,note\nAnn,South,ok\nBob,South,ok\nCy,North,ok\n",
        'Ann,South,"see: Bob, too"\nBob,South\nCy,North,fine\nDi,,late\n',
        "Allocation 2026\n\nNote;Where;Who\nok;South;Ann\n;South;Bob\nat 9:00;North;Cy\n",
        ",resident,hospital\n0,Ann,South\n1,Bob,South\n2,Cy,North\n3,Di,\n",
        '"","who","where"\n"1","Ann","South"\n"2","Bob","South"\n"3","Cy","North"\n"4","Di",NA\n',
        "  resident hospital\n0  Ann South\n1  Bob South\n2  Cy North\n3  Di NaN\n",
        "Student ID,Student name,First choice,School\n7,Ann,North,South\n8,Bob,North,South\n"
        "9,Cy,South,North\n",
        "| resident | hospital |\n|---|---|\n| Ann | South |\n| Bob | South |\n| Cy | North |\n",
        'hospital,residents\nSouth,"Ann, Bob"\nNorth,Cy\n',
        "Matching\nSouth: [Ann, Bob]\nNorth: Cy # new\n",
        "Ann,South\nBob;South\nCy\tNorth\n",
        "{South: [Ann, Bob], North: [Cy]}",
        "{'Ann': 'South', 'Bob': 'South', 'Cy': 'North', 'Di': None}",
        '[{"to": "South", "who": "Ann"}, {"to": "South", "who": "Bob"},'
        ' {"to": "North", "who": "Cy"}]',
    ],
)
def test_names_among_other_columns(file, text):
    assert read_matching(file(text), PEOPLE) == RIGHT


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 2\n3 1\n",
        "hospital,resident\n2,1\n2,2\n1,3\n",
        ",resident,hospital\n0,1,2.0\n1,2,2.0\n2,3,1.0\n3,4,\n",
        "\ta\tb\n1\t3\t1\n2\t1\t2\n3\t2\t2\n",
        ",0,1\n0,1,2\n1,2,2\n2,3,1\n",
        '"resident" "hospital"\n"1" 3 1\n"2" 1 2\n"3" 2 2\n',
        "OPTIMAL: 3\nresident\thospital\tresident's choice\thospital's choice\n"
        "1\t2\t2\t1\n2\t2\t2\t2\n3\t1\t1\t3\n4\t-\t-\t-\n",
    ],
)
def test_numbers_among_other_columns(file, text):
    assert read_matching(file(text), NUMBERS) == RIGHT


def test_ranks_are_no_hospitals_where_nobody_has_a_post(file):
    assert read_matching(file("1,-,2\n2,,1\n"), NUMBERS) == [-1] * 4


def test_titles_that_reverse_two_sides_with_the_same_names(file):
    with pytest.warns(CnfkitWarning, match="'student' is taken for the side that applies"):
        assert read_matching(file("school,student\n2,1\n"), NUMBERS) == [1, -1, -1, -1]


def test_a_sheet_of_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["something else"])
    sheet = book.create_sheet("Final")
    for row in ["Results"], ["Hospital", "Note", "Resident"], [2, "ok", 1], [2, "", 2], [1, "", 3]:
        sheet.append(row)
    book.save(tmp_path / "pairs.xlsx")
    assert read_matching(tmp_path / "pairs.xlsx", NUMBERS, sheet="Final") == RIGHT


@pytest.mark.parametrize(
    ("text", "market", "message"),
    [
        ("Ann,South,North\nBob,South,North\nCy,North,North\n", PEOPLE, "columns 1 and 2 are read"),
        ("1,2,1\n2,2,1\n3,1,1\n", NUMBERS, "columns 1 and 2 are read"),
        ("resident,old hospital,hospital\n1,1,2\n2,1,2\n3,1,1\n", NUMBERS, "'hospital' is read"),
        ("a,b\nZed,Xan\nAnn,South\nBob,South\nCy,North\n", PEOPLE, "line 1: it holds no pair"),
    ],
)
def test_a_doubt_about_the_columns_gets_a_warning(file, text, market, message):
    with pytest.warns(CnfkitWarning, match=message):
        assert read_matching(file(text), market) == RIGHT


@pytest.mark.parametrize(
    ("text", "market", "message"),
    [
        ("resident,hospital,note\nAnn,Suoth,North\n", PEOPLE, "line 2: unknown name 'Suoth'"),
        ("South,Ann,Bob\nNorth,Cy\n", PEOPLE, "several columns hold residents"),
        ("resident,hospital\n1,2,1\n2,1,2\n", NUMBERS, "give each column a title"),
        ("resident,hospital\n1,3\n2,1\n", NUMBERS, "line 2: unknown name '3'"),
        ("Ann\nBob\n", PEOPLE, "line 1: expected 'RESIDENT: HOSPITAL'"),
        ("Ann Old Town\n", complete(["Ann"], ["Old", "Old Town"]), "expected two names"),
    ],
)
def test_refusals(file, text, market, message):
    with pytest.raises(InputError, match=message):
        read_matching(file(text), market)
