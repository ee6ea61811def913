"""Preferences in tables, as forms export them and as people keep them."""

import csv
import datetime
import io
from contextlib import suppress

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cnfkit
from cnfkit import CnfkitWarning, InputError, StableMatching, market_from, read_market
from cnfkit.support.errors import held_warnings

LISTS = {"Ann": ["North", "South"], "Bob": ["North"], "Cy": ["South", "East", "North"]}
CAPACITIES = {"North": 2, "South": 1, "East": 1}
RANKINGS = {"North": ["Cy", "Ann", "Bob"], "South": ["Ann", "Cy"], "East": ["Cy"]}
ONE_SIDED, TWO_SIDED = (
    market_from(LISTS, None, CAPACITIES),
    market_from(LISTS, RANKINGS, CAPACITIES),
)
SUPERVISED = market_from(
    LISTS, None, CAPACITIES, supervisors={"Kay": (2, ["North", "South"]), "Lu": (1, ["East"])}
)

ROWS = "Ann,North,South,\nBob,North,,\nCy,South,East,North\n"
GRID = "Ann,1,2,\nBob,1,,\nCy,3,1,2\n"
CHOICES = "Name,1st choice,2nd choice,3rd choice\n" + ROWS
PLACES = "Post,Capacity\nNorth,2\nSouth,1\nEast,1\n"
PROJECTS = "Project,Places,Supervisor\nNorth,2,Kay\nSouth,1,Kay\nEast,1,Lu\n"
QUOTAS = "Name,Capacity\nKay,2\nLu,1\n"
HOSPITALS = (
    "Programme,Places,Choice 1,Choice 2,Choice 3\nNorth,2,Cy,Ann,Bob\nSouth,1,Ann,Cy\nEast,1,Cy\n"
)


@pytest.fixture
def read(tmp_path):
    """Each table is a text, or a workbook as a text for each sheet."""

    def write(name, content):
        if isinstance(content, str):
            (tmp_path / name).write_text(content, encoding="utf-8")
            return tmp_path / name
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, text in content.items():
            sheet = book.create_sheet(title)
            for row in csv.reader(io.StringIO(text)) if isinstance(text, str) else text:
                sheet.append([int(x) if str(x).isdigit() else x or None for x in row])
        book.save(tmp_path / name)
        return tmp_path / name

    def read(prefs, **options):
        for name in {"capacities", "hospitals", "supervisors"} & {
            k for k in options if options[k] is not None
        }:
            options[name] = write(name, options[name])
        return read_market(write("prefs", prefs), **options)

    return read


def before(titles, cells, rows=ROWS):
    """The rows with more columns on their left. In `cells`, {} is the row's number."""
    lines = (cells.replace("{}", str(n)) + row for n, row in enumerate(rows.splitlines(), 1))
    return "\n".join([titles, *lines])


def lists_of(market):
    return {
        market.residents[a.members[0]]: {market.hospitals[h].name: n for (h,), n in a.ranks.items()}
        for a in market.applicants
    }


RESIDENT_TABLES = {
    "ordinals": CHOICES,
    "words": "Student,First Preference,Second Preference,Third Preference\n" + ROWS,
    "numbered": "student_name,choice_1,choice_2,choice_3\n" + ROWS,
    "short": "id,pref1,pref2,pref3\n" + ROWS,
    "letters": "Pupil,Option A,Option B,Option C\n" + ROWS,
    "a reserve": "Name,Top choice,Second choice,Backup choice\n" + ROWS,
    "instructions": "Name,1st choice (see notes),2nd choice,3rd choice - explain below\n" + ROWS,
    "brackets": 'name,choices\nAnn,"[North,South]"\nBob,[North]\nCy,"[South,East,North]"',
    "Moodle": "Name,Q01_Rank->North,Q01_Rank->South,Q01_Rank->East\n" + GRID,
    "parents": before("Your name,Camper name,1st,2nd,3rd", "Pat {},"),
    "no third choice": CHOICES.replace("South,\n", "South,No third choice\n"),
    "bare ordinals": "Who,1st,2nd,3rd\n" + ROWS,
    "from zero": "name,0,1,2\n" + ROWS,
    "projects": "Name,Project 1,Project 2,Project 3\n" + ROWS,
    "ranks": "Applicant,Rank 1,Rank 2,Rank 3\n" + ROWS,
    "German": "Name;Erstwunsch;Zweitwunsch;Drittwunsch\n" + ROWS.replace(",", ";"),
    "French": "Nom;1er choix;2e choix;3e choix\n" + ROWS.replace(",", ";"),
    "questions": "What is your name?,What is your first choice of lab?,Your 2nd lab choice:,"
    "Choice #3 (optional)\n" + ROWS,
    "top three": "Name,Pick your top 3 [1st choice],Pick your top 3 [2nd choice],"
    "Pick your top 3 [3rd choice]\n" + ROWS,
    "shuffled": "Choice 3,Choice 1,Name,Choice 2\n,North,Ann,South\n,North,Bob\n"
    "North,South,Cy,East",
    "one title": "Name,Preferences\n" + ROWS,
    "no titles": ROWS,
    "tabs": CHOICES.replace(",", "\t"),
    "Markdown": "| Name | 1st | 2nd | 3rd |\n|---|---|---|---|\n|Ann|North|South||\n"
    "|Bob|North|||\n|Cy|South|East|North|",
    "heading": "Lab choices 2026\nExported:,5 January\n\n" + CHOICES,
    "group titles": "Details,Values,,\nName,North,South,East\n" + GRID,
    "spaced titles": ",Choices,,Last\n" + CHOICES,
    "pasted twice": CHOICES.replace("Cy", CHOICES.partition("\n")[0] + "\nCy"),
    "two rows of titles": "Name,Choices,,\n,1st,2nd,3rd\n" + ROWS,
    "index": before(",name,choice 1,choice 2,choice 3", "{},"),
    "hash": before("#,Name,1st,2nd,3rd", "{},"),
    "slips": "Name,1st,2nd,3rd\n Ann ,NORTH ,south,N/A\nBob,north,-,none\n"
    "Cy,\N{NO-BREAK SPACE}South,East,North",
    "reasons": "Name,First choice,Why is it your first choice?,Second choice,Third choice\n"
    'Ann,North,"It is\nnear, and warm",South\nBob,North,North\nCy,South,,East,North',
    "branches": "Name,Choice 1,Choice 2,Choice 1,Choice 2,Choice 3\nAnn,North,South\nBob,North\n"
    "Cy,,,South,East,North",
    "Google": before(
        "Timestamp,Email Address,Year,Full name,1st choice,2nd choice,3rd choice",
        "2026/01/05 9:0{}:00 AM GMT+1,s{}@x.org,2,",
    ),
    "Google grid": before(
        "Timestamp,Name,Rank the labs [North],Rank the labs [South],Rank the labs [East]",
        "1/5/2026 9:00:0{},",
        "Ann,1st choice,2nd choice,\nBob,First,,\nCy,3 (least),1 (most),2",
    ),
    "Microsoft": before(
        "ID,Start time,Completion time,Email,Name,Your name,Rank the labs",
        "{},1/5/26 9:00:00,1/5/26 9:01:00,anonymous,,",
        "Ann,North;South;\nBob,North;\nCy,South;East;North;",
    ),
    "Qualtrics": before(
        "StartDate,Progress,ResponseId,Q1,Q2_1,Q2_2,Q2_3\n"
        "Start Date,Progress,Response ID,Your name,Rank these - North,Rank these - South,"
        'Rank these - East\n"{""ImportId"":""startDate""}",a,b,c,d,e,f',
        "2026-01-05 09:00:00,100,R_{},",
        GRID,
    ),
    "SurveyMonkey": before(
        "Respondent ID,Start Date,What is your name?,Rank the labs,,\n"
        ",,Open-Ended Response,North,South,East",
        "11{},2026-01-05,",
        GRID,
    ),
    "grid": ",North,South,East\n" + GRID,
    "grid of pandas": "student,north,south,east,year\nAnn,1.0,2.0,,3\nBob,1.0,,,2\n"
    "Cy,3.0,1.0,2.0,3",
    "list": 'Name,Ranking\nAnn,"North, South"\nBob,North\nCy,South > East > North',
    "pairs": "student,project,rank\nAnn,South,2\nBob,North,1\nAnn,North,1\nCy,South,1\n"
    "Cy,East,2\nCy,North,3",
    "staff": "faculty_id,course_id,preference_rank\n"
    "Ann,North,1\nAnn,South,2\nBob,North,1\nCy,South,1\nCy,East,2\nCy,North,3",
    "yes or no": before("Student?,Class code,Name,1st,2nd,3rd", "yes,7B,"),
    "lines": "Ann: North > South\nBob: North\nCy: South, East, North",
    "JSON": '{"Ann": ["North", "South"], "Bob": ["North"], "Cy": ["South", "East", "North"]}',
}


@pytest.mark.parametrize("style", RESIDENT_TABLES)
def test_every_table_of_residents_is_the_same_market(read, style):
    assert read(RESIDENT_TABLES[style], capacities=PLACES) == ONE_SIDED
    assert read(RESIDENT_TABLES[style], hospitals=HOSPITALS) == TWO_SIDED
    assert lists_of(read(RESIDENT_TABLES[style], capacity=2)).keys() == LISTS.keys()


@pytest.mark.parametrize(
    "text",
    [
        "North,2\nSouth,1\nEast,1",
        "course;max students\nNorth;2,0\nSouth;1\nEast;1\nTotal;4",
        "Lab,How many\nNorth,2\nSouth,1\nEast,1\n,4",
        "No,Code,Title,Room,Spaces available\n1,N1,North,101,2\n2,S1,South,102,1\n3,E1,East,103,1",
        "Seats,Name,Min\n2,North,0\n1,South,0\n1,East,",
        "Course,Min age,Max age,Seats\nNorth,6,12,2\nSouth,6,9,1\nEast,8,12,1",
        "North,South,East\n2,1,1",
        ",North,South,East\nCapacity,2,1,1",
        "North: 2\nSouth: 1\nEast: 1",
        "North 2\nSouth 1\nEast 1",
        '{"North": 2, "South": 1, "East": 1}',
        {"Notes": "Keep this", "Places": PLACES},
    ],
    ids=lambda text: str(text)[:20],
)
@pytest.mark.parametrize("style", ["ordinals", "grid"])
def test_every_table_of_capacities(read, style, text):
    assert read(RESIDENT_TABLES[style], capacities=text) == ONE_SIDED


@pytest.mark.parametrize(
    "text",
    [
        "North,Cy,Ann,Bob\nSouth,Ann,Cy\nEast,Cy",
        "North,2,Cy,Ann,Bob\nSouth,1,Ann,Cy\nEast,1,Cy",
        "Hospital,Ann,Bob,Cy\nNorth,2,3,1\nSouth,1,,2\nEast,,,1",
        "Name,North,South,East\nAnn,2,1,\nBob,3,,\nCy,1,2,1",
        "North,South,East\nCy,Ann,Cy\nAnn,Cy,\nBob,,",
        "Rank,North,South,East\n1,Cy,Ann,Cy\n2,Ann,Cy,\n3,Bob,,",
        "hospital,resident,rank\nNorth,Cy,1\nNorth,Ann,2\nNorth,Bob,3\nSouth,Ann,1\nSouth,Cy,2\n"
        "East,Cy,1",
        "School,Ranking\nnorth,cy; ann; bob\nSouth,Ann; Cy\nEast,Cy",
        "North (2): Cy > Ann > Bob\nSouth: Ann > Cy\nEast: Cy",
    ],
    ids=lambda text: text[:20],
)
def test_every_table_of_hospitals(read, text):
    assert read(CHOICES, hospitals=text, capacities=PLACES) == TWO_SIDED


@pytest.mark.parametrize(
    ("content", "market"),
    [
        (",North,South,East\nCapacity,2,1,1\n" + GRID, ONE_SIDED),
        (CHOICES + "\n" + PLACES, ONE_SIDED),
        (
            "\n".join(map(",,".join, zip(CHOICES.splitlines(), PLACES.splitlines(), strict=True))),
            ONE_SIDED,
        ),
        ({"Students": CHOICES, "Supervisors": PLACES.replace("Post", "Supervisor")}, ONE_SIDED),
        ("Students\n" + CHOICES + "\nHospitals\n" + HOSPITALS, TWO_SIDED),
        (
            "Name,Capacity,1st,2nd,3rd\nAnn,,North,South\nBob,,North\nCy,,South,East,North\n"
            + HOSPITALS.partition("\n")[2],
            TWO_SIDED,
        ),
        ({"Form Responses 1": CHOICES, "Sheet2": PLACES}, ONE_SIDED),
        (
            {"Read me": "Fill in the grid", "Limits": PLACES, "Grid": ",North,South,East\n" + GRID},
            ONE_SIDED,
        ),
        ({"Sheet1": HOSPITALS, "Sheet2": CHOICES}, TWO_SIDED),
        (
            {
                "Hospital ranks": ",North,South,East\nAnn,2,1,\nBob,3,,\nCy,1,2,1",
                "Student ranks": ",North,South,East\n" + GRID,
                "Capacities": PLACES,
            },
            TWO_SIDED,
        ),
        ({"Supervisors": QUOTAS, "Projects": PROJECTS, "Students": CHOICES}, SUPERVISED),
        ({"A": QUOTAS, "B": PROJECTS, "C": CHOICES}, SUPERVISED),
    ],
    ids=lambda value: str(value)[:25],
)
def test_everything_in_one_file(read, content, market):
    assert read(content) == market


@pytest.mark.parametrize(
    "tables",
    [
        {"capacities": PROJECTS, "supervisors": QUOTAS},
        {"capacities": "North,2,kay\nSouth,1,Kay\nEast,1,LU", "supervisors": "Kay,2\nLu,1"},
        {"capacities": PROJECTS, "supervisors": "Staff ID,Lecturer,Max load\n7,Kay,2\n8,Lu,1"},
        {
            "capacities": PLACES,
            "supervisors": "Supervisor,Quota,Projects\nKay,2,North; South\nLu,1,East",
        },
        {
            "capacities": "Project,Capacity,Supervisor,Supervisor capacity\nNorth,2,Kay,2\n"
            "South,1,Kay,\nEast,1,Lu,1"
        },
        {"capacities": {"Projects": PROJECTS, "Staff": QUOTAS}},
    ],
    ids=range(6),
)
def test_every_table_of_supervisors(read, tables):
    assert read(CHOICES, **tables) == SUPERVISED


def test_posts_by_number_code_or_title(read):
    places = "Code,Title,Places\nP1,North,2\nP2,South,1\nP3,East,1"
    market = read("Name,1st,2nd\nAnn,P1 - North,p2\nBob,East (P3),north", capacities=places)
    assert [list(a.ranks) for a in market.applicants] == [[(0,), (1,)], [(2,), (0,)]]
    numbered = "id,capacity\n1,1\n2,1\n3,1"
    expected = {"7": {"3": 1, "1": 2}, "8": {"2": 1}}
    for text in [
        "id,c1,c2\n7,3,1.0\n8,2,",
        "Student,Choice 1,Choice 2\n7,3,1\n8,2",
        "id,R [1],R [2],R [3]\n7,2,,1\n8,,1",
    ]:
        assert lists_of(read(text, capacities=numbered)) == expected
    assert lists_of(read('group,gpa,preferences\n3,2,"3, 1"\n1,3,2', capacities=numbered)) == {
        "3": {"3": 1, "1": 2},
        "1": {"2": 1},
    }
    blind = read("Name,Pick [Lab],Pick [Option 1]\nAnn,2,1", capacity=1)
    assert lists_of(blind) == {"Ann": {"Option 1": 1, "Lab": 2}}
    options = "Name,Capacity\nOption 1,1\nOption 2,1"
    assert lists_of(read("Name,Option 1,Option 2\nAnn,2,1", capacities=options)) == {
        "Ann": {"Option 2": 1, "Option 1": 2}
    }
    commas = 'Course,Places\n"Art, modern",1\nArt,1'
    assert lists_of(read('Name,1st,2nd\n"Lee, Ann","Art, modern",Art', capacities=commas)) == {
        "Lee, Ann": {"Art, modern": 1, "Art": 2}
    }


@pytest.mark.parametrize(
    "text", ["Guy,North,South\nMax,South", "Name,North,South\nGuy,1st,2nd\nMax,,1st"]
)
def test_people_may_be_called_like_titles(read, text):
    expected = {"Guy": {"North": 1, "South": 2}, "Max": {"South": 1}}
    assert lists_of(read(text, capacities=PLACES)) == expected


def test_ties_and_empty_lists(read):
    expected = {"Ann": {"North": 1, "South": 1, "East": 2}, "Bob": {}}
    for text in [
        ",North,South,East\nAnn,1,1,3\nBob",
        'Name,1st,2nd\nAnn,"North, South",East\nBob,,',
    ]:
        assert lists_of(read(text, capacities=PLACES)) == expected


def test_names_in_two_columns_and_keys_for_the_other_side(read):
    prefs = "Student ID,First name,Last name,Choice 1\n071,Ann,Lee,North\n072,Ann,Ray,North"
    market = read(prefs, hospitals="Post,Places,1st,2nd\nNorth,1,72,ann lee")
    assert market.residents == ["Ann Lee", "Ann Ray"]
    assert market.hospitals[0].ranks == {1: 1, 0: 2}
    assert market.contacts == {"Student ID": ["071", "072"]}


TIMED = "Timestamp,Email,Name,1st,2nd\n"


@pytest.mark.parametrize(
    ("text", "message", "lists"),
    [
        (
            "Name,1st,2nd,3rd\nAnn,East,east,North\nBob,East,East",
            "line 2: 'Ann' lists 'East' twice.*likewise line 3",
            {"Ann": {"East": 1, "North": 2}, "Bob": {"East": 1}},
        ),
        (
            "Student,Rank,Project\nAnn,1,East\n,2,North",
            "line 3: it has no name, so it goes on",
            {"Ann": {"East": 1, "North": 2}},
        ),
        (
            'Name,Tick all that apply\nAnn,"East, North"',
            "are read as best first",
            {"Ann": {"East": 1, "North": 2}},
        ),
        (
            "Name,Early 1,Early 2,Late 1,Late 2\nAnn,East,North,South,East",
            "begin at 'Early 1', not at 'Late 1'",
            {"Ann": {"East": 1, "North": 2}},
        ),
        (
            'Submission Date,Name,1st\n"Feb 1, 2026",Ann,East\n"Jan 9, 2026",Ann,North',
            "line 3: 'Ann' is on line 2 too.*if they are two people",
            {"Ann": {"East": 1}},
        ),
        ("Name,1st,2nd\nAnn,,East", "line 2: 'Ann' skips a rank", {"Ann": {"East": 1}}),
        ("Name,1st\nAnn,East\nann ,North", "line 2: 'ann' is on line 3 too", {"ann": {"North": 1}}),
        (
            TIMED + "1/5/2026 1:00 PM,a@x,Ann,East\n1/5/2026 9:00 AM,A@x,Ann,North",
            "line 3: 'Ann' is on line 2",
            {"Ann": {"East": 1}},
        ),
        (
            TIMED + "2/2/2026 9:00,a@x,Ann,East\n31/1/2026 9:00,,Ann,North",
            "line 3: 'Ann' is on line 2",
            {"Ann": {"East": 1}},
        ),
        (
            TIMED + ",a@x,Ann,East\n,b@x,Ann,North",
            "line 2: several people are called 'Ann'",
            {"Ann (a@x)": {"East": 1}, "Ann (b@x)": {"North": 1}},
        ),
        (
            TIMED + ",a@x,Ann,East\n,a@x,Al,North",
            "line 3: 'Al' shares 'a@x' with 'Ann'",
            {"Ann": {"East": 1}, "Al": {"North": 1}},
        ),
        (
            "Name,1st\nAnn,East\n,North",
            "line 3: it has no name",
            {"Ann": {"East": 1}, "line 3": {"North": 1}},
        ),
        (
            "Name,1st\nAnn,East\n# Bob,North",
            "line 3: it is passed over as a comment",
            {"Ann": {"East": 1}},
        ),
        (
            "Name,1st,Avoid\nAnn,East,North",
            "'Avoid' has no rank in its title",
            {"Ann": {"East": 1}},
        ),
        (
            "Name,Best,Next\nAnn,East,North",
            "'Best', 'Next' are taken for the choices",
            {"Ann": {"East": 1, "North": 2}},
        ),
        (
            "Name,1st\nAnn,East (full time)",
            "line 2: 'East \\(full time\\)' is taken for 'East'",
            {"Ann": {"East": 1}},
        ),
        (
            TIMED + ",a@x,Ann,East\n,a@x,Ann Lee,North",
            "line 2: 'Ann Lee' is on line 3",
            {"Ann Lee": {"North": 1}},
        ),
        (
            ",North,East\nAnn,1,2\nTotal,1,2",
            "line 3: .* row of totals",
            {"Ann": {"North": 1, "East": 2}},
        ),
        (",North,South,East\nAnn,0,0,1", "line 2: 0 is taken for no choice", {"Ann": {"East": 1}}),
        (",North,South,East\nAnn,90,,75", "look like scores", {"Ann": {"East": 1, "North": 2}}),
        (
            ",North,East,Hobbies\nAnn,2,1,3",
            "'Hobbies' is not a known name",
            {"Ann": {"East": 1, "North": 2}},
        ),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_a_slip_gets_a_warning_that_names_the_row(read, text, message, lists):
    with pytest.warns(CnfkitWarning, match=message) as caught:
        assert lists_of(read(text, capacities=PLACES)) == lists
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("prefs", "options", "message"),
    [
        (CHOICES, {}, "each post takes one"),
        (CHOICES, {"capacities": PLACES.replace("Capacity", "Room")}, "'Room' is taken for the"),
        ("Name,1st,2nd,Last choice\n" + ROWS, {"capacity": 2}, "'Last choice' has no rank"),
        (
            CHOICES,
            {"capacities": "Post,Capacity,Places left\nNorth,2,1\nSouth,1,1\nEast,1,0"},
            "'Places left' is passed over",
        ),
        (CHOICES.replace("Bob,North", "Bob,Nort"), {"capacity": 2}, "is it 'North' misspelt"),
        (
            CHOICES,
            {"capacities": PROJECTS, "supervisors": QUOTAS[:-2]},
            "line 3: 'Lu' has no quota",
        ),
        (CHOICES, {"capacities": "Post,Min,Max\nNorth,1,2\nSouth,0,1\nEast,0,1"}, "lower quotas"),
        (CHOICES, {"capacities": PLACES + "East,1"}, "line 5: 'East' is repeated"),
        (CHOICES, {"capacities": PLACES.replace("2", "3"), "hospitals": HOSPITALS}, "capacity 3"),
        (
            CHOICES,
            {"capacities": PROJECTS.replace("Lu", ""), "supervisors": QUOTAS},
            "line 4: 'East' has no supervisor",
        ),
        (
            CHOICES,
            {"capacities": PROJECTS.replace("2", ""), "supervisors": QUOTAS},
            "line 2: 'North' has no capacity",
        ),
        (
            CHOICES,
            {"hospitals": HOSPITALS.replace(",Bob", "")},
            "line 3: 'Bob' lists 'North', but not",
        ),
        (
            {"Choices": CHOICES, "Places": PLACES, "Result": "Student,Post\nAnn,North"},
            {},
            "sheet 'Result', line 1: this table is passed over",
        ),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_a_doubt_about_the_posts_gets_a_warning(read, prefs, options, message):
    with pytest.warns(CnfkitWarning, match=message) as caught:
        assert read(prefs, **options).residents == list(LISTS)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("prefs", "options", "message"),
    [
        (CHOICES.replace("East", "Eats"), {}, "line 4: unknown post 'Eats'; did you mean 'East'"),
        (
            CHOICES.replace("Bob,North", "Bob,Q"),
            {},
            "line 3: unknown post 'Q'; list it with capacity 0",
        ),
        (",North,Suoth,East\n" + GRID, {}, "unknown post 'Suoth'"),
        (",North,South,East\n" + GRID.replace("3", "maybe"), {}, "line 4: expected a rank"),
        (",North,South\nAnn,0,1\nBob,1,0", {}, "0 could be the first choice"),
        ("Name,1,2\nAnn,2,1", {"capacities": "1,1\n2,1"}, "could be the posts for each rank"),
        ("Name,1,2\nAnn,2,1", {"capacities": None}, "could be the posts for each rank"),
        ("North,South\n1,2\n2,1", {}, "no column has the names"),
        ("Name,1st\nAnn,North East", {}, "unknown post 'North East'"),
        ("Name,Age\nAnn,20", {}, "expected a column for each rank"),
        ("Name,1st choice,2nd choice", {}, "nobody's choices"),
        (
            "Name,AM 1st choice,PM 1st choice\nAnn,North,East",
            {},
            "--columns Name,2 reads 'AM 1st choice'; --columns Name,3 reads",
        ),
        (CHOICES, {"capacities": PLACES.replace("2", "two")}, "line 2: the capacity of 'North'"),
        (CHOICES, {"capacities": PLACES.replace("2", "")}, "line 2: 'North' has no capacity"),
        (CHOICES, {"capacities": PLACES + "North,5"}, "line 5: 'North' is on line 2 too"),
        (CHOICES, {"capacities": ""}, "it is empty"),
        (CHOICES, {"supervisors": QUOTAS}, "no post has a supervisor"),
        (
            CHOICES,
            {"capacities": PROJECTS, "supervisors": "Kay,2"},
            "line 4: unknown supervisor 'Lu'",
        ),
        (
            CHOICES,
            {"hospitals": HOSPITALS.replace("Bob", "Bobb")},
            "line 2: unknown resident 'Bobb'",
        ),
        (CHOICES, {"priority": "Nme"}, "unknown column 'Nme'; did you mean 'Name'"),
        (
            before("Merit,Name,1st,2nd,3rd", "x,"),
            {"priority": "merit"},
            "line 2: the priority of 'Ann'",
        ),
        (
            before("Merit,Name,1st,2nd,3rd", "{},"),
            {"priority": "1", "hospitals": HOSPITALS},
            "not both",
        ),
        ("a: North\nNorth: a", {"priority": "1"}, "are for a table"),
        ({"May": CHOICES, "June": CHOICES}, {}, "choose one with --sheet"),
        ("Student,Project\nAnn,East\nAnn,North\nBob,East\nBob,South", {}, "line 3: .*'Rank'"),
        ({"May": CHOICES}, {"sheet": "June"}, "unknown sheet"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_refusals(read, prefs, options, message):
    with held_warnings(), pytest.raises(InputError, match=message):
        read(prefs, **{"capacities": PLACES} | options)


@pytest.mark.parametrize(
    ("cells", "column", "order", "warning"),
    [
        (["10", "9", "10"], "Merit", [2, 1, 2], None),
        (["3.5", '"3,75"', "-1"], "-Merit", [2, 1, 3], None),
        (["1/5/2026 9:00", "1/6/2026 8:00", "2/1/2026 7:00"], "1", [1, 2, 3], None),
        (['"1,200"', "950", "3"], "Merit", [3, 2, 1], "mark thousands"),
        (['"1,250"', "2", "1"], "Merit", [2, 3, 1], "mark decimals"),
        (["10:05", "9:05:30", "1:00 PM"], "Merit", [2, 1, 3], None),
        (["2 Feb 2026 9:00", '"Mon, Feb 2nd, 2026 at 8:00"', "30-Jan-2026"], "1", [3, 2, 1], None),
        (["", "2nd", "1st"], "merit", [3, 2, 1], "line 2: 'Merit' is empty"),
    ],
)
def test_priority(read, cells, column, order, warning):
    rows = [f"{cell},{name},North" for cell, name in zip(cells, LISTS, strict=True)]
    with held_warnings() as warnings:
        market = read("\n".join(["Merit,Name,Choice 1", *rows]), capacities=PLACES, priority=column)
    assert market.hospitals[0].ranks == dict(enumerate(order))
    assert [warning in message for message in warnings] == [True] * bool(warning)


@pytest.mark.parametrize("titles", ["Name,Vorname", "Nom,Prénom"])
def test_a_name_beside_a_given_name_is_the_surname(read, titles):
    text = f"{titles},1st\nRoth,Ann,East\nRoth,Bob,North"
    assert read(text, capacities=PLACES).residents == ["Ann Roth", "Bob Roth"]


def test_a_second_supervisor_is_not_the_one_with_the_quota(read):
    text = "Project,Places,Co-supervisor,Supervisor\nNorth,2,Lu,Kay\nSouth,1,,Kay\nEast,1,Kay,Lu"
    assert read(CHOICES, capacities=text, supervisors=QUOTAS) == SUPERVISED


def test_a_quota_beside_the_places_is_that_of_the_supervisor(read):
    text = "Project,Capacity,Supervisor,Quota\nNorth,2,Kay,2\nSouth,1,Kay,2\nEast,1,Lu,1"
    with pytest.warns(CnfkitWarning, match="'Quota' is taken for the supervisor's"):
        assert read(CHOICES, capacities=text) == SUPERVISED


def test_columns_and_sheets_can_be_named(read):
    text = before("Tutor,Called,A,B,C", "Kay,")
    assert read(text, capacities=PLACES, columns="called,3,B,5") == ONE_SIDED
    may = [["Timestamp", "Name", "1st"], [datetime.datetime(2026, 5, 1, 9), "Di", "East"]]
    with pytest.warns(CnfkitWarning, match="'May', line 1: this table is passed over"):
        assert read({"May": may, "June": CHOICES, "Places": PLACES}, sheet="june") == ONE_SIDED


def test_tables_add_to_a_market_of_two_sides(read):
    text = "\n".join(f"{name}: {', '.join(row)}" for name, row in (LISTS | RANKINGS).items())
    assert read(text, capacities=PLACES) == TWO_SIDED
    assert len(read(text, capacities=PROJECTS, supervisors=QUOTAS).supervisors) == 2


def test_the_list_to_send_out_can_be_verified(read, tmp_path):
    text = before("Email,Name,1st,2nd,3rd", "s{}@x.org,", ROWS + "Di")
    market = read({"Choices": text, "Projects": PROJECTS, "Staff": QUOTAS}, sheet="Choices")
    problem, path = StableMatching(market), tmp_path / "answer"
    for as_csv in False, True:
        with cnfkit.printing(path, csv=as_csv) as printer:
            printer.answer(cnfkit.solve(problem))
        assert problem.verify(path, sheet="Choices").record["status"] == "STABLE"
    assert path.read_text().splitlines() == [
        "resident,hospital,resident's choice,supervisor,Email,note",
        "Ann,North,1,Kay,s1@x.org,",
        "Bob,North,1,Kay,s2@x.org,",
        "Cy,East,2,Lu,s3@x.org,",
        "Di,,,,s4@x.org,chose nothing",
    ]


def test_a_name_in_the_list_may_begin_like_a_comment(file):
    problem = StableMatching(market_from({"#5": ["North"], "Ann": ["East"]}, None, CAPACITIES))
    text = "resident,hospital,resident's choice,note\n#5,North,1,\n# Done\nAnn,East,1,"
    assert problem.verify(file(text)).record["solution"]["unmatched"] == []


def test_an_edited_list_can_be_verified(read, file):
    problem, top = StableMatching(read(CHOICES, capacities=PLACES)), "resident,hospital\n"
    report = problem.verify(file(top + "ann,NORTH\nBob,north\nCy,not placed"))
    assert report.record["solution"]["pairs"] == [["Ann", "North"], ["Bob", "North"]]
    with pytest.raises(InputError, match=r"line 3: .*'South' is over its capacity"):
        problem.verify(file(top + "Ann,South\nCy,South\nBob,North"))
    with pytest.raises(InputError, match="Bob cannot have East: it is not among their choices"):
        problem.verify(file(top + "Ann,South\nBob,East"))


CELLS = [
    "",
    "",
    "Ann",
    "Bob",
    "North",
    "South",
    "Kay",
    "1",
    "2",
    "0",
    "-",
    "Name",
    "1st",
    "2nd",
    "Capacity",
    "Supervisor",
    "Rank",
    "ID",
    "Timestamp",
    "Total",
    "North;South",
    "#",
    "²",
    "1/5/2026",
]
tables = st.lists(st.lists(st.sampled_from(CELLS), max_size=4).map(",".join), max_size=4).map(
    "\n".join
)


@settings(max_examples=50)
@given(
    tables | st.just(CHOICES),
    st.dictionaries(
        st.sampled_from(["capacities", "hospitals", "supervisors"]), tables | st.just(PROJECTS)
    ),
    st.sampled_from([None, None, "2"]),
)
def test_any_tables_give_a_market_or_a_message(read, prefs, others, priority):
    with held_warnings(), suppress(InputError):
        assert read(prefs, priority=priority, **others).residents


def test_a_column_of_scores_is_no_choice(read):
    with pytest.warns(CnfkitWarning, match="the column 4 has numbers"):
        market = read("Ann,Oak,Elm,14\nBob,Elm,Oak,9\nCy,Oak,Elm,3\n", capacity=2)
    assert list(market.hospital_numbers) == ["Oak", "Elm"]


def test_of_two_questions_the_user_names_one(read):
    text = "Name,1st choice of topic,2nd choice of topic,1st choice of town,2nd choice of town\n"
    text += "Ann,T1,T2,Ely,Rye\nBob,T1,T2,Rye,Ely\n"
    with pytest.raises(InputError, match=r"--columns Name,2,3 reads .* --columns Name,4,5 reads"):
        read(text, capacity=1)
    assert list(read(text, capacity=1, columns="Name,4..").hospital_numbers) == ["Ely", "Rye"]


def test_a_row_for_each_day_is_no_form_sent_twice(read):
    text = "pupil,day,1st choice,2nd choice\n"
    text += "Ann,Mon,Judo\nAnn,Tue,Clay\nBob,Mon,Judo\nBob,Tue,Song\n"
    with pytest.raises(InputError, match=r"a row for each 'day'.* --columns pupil\+day,3,4 "):
        read(text, capacity=2)
    market = read(text, capacity=2, columns="pupil+day,3,4")
    assert market.residents == ["Ann Mon", "Ann Tue", "Bob Mon", "Bob Tue"]


def test_numbers_that_may_be_the_capacities_are_not_left_out(read):
    choices, hospitals = CHOICES + "Di,East,,\n", HOSPITALS.replace("Places", "nPos")
    hospitals = hospitals.replace("East,1,Cy", "East,1,Cy,Di")
    with pytest.raises(InputError, match="--capacity-column nPos gives 4 places; --capacity 1"):
        read(choices, hospitals=hospitals)
    market = read(choices, hospitals=hospitals, capacity_column="nPos")
    assert [hospital.capacity for hospital in market.hospitals] == [2, 1, 1]


def test_a_grid_of_the_staff_has_ranks(read):
    sheets = {"Choices": CHOICES, "Posts": PLACES}
    grid = ",North,South,East\nAnn,2,1,\nBob,3,,\nCy,1,2,1\n"
    assert read(sheets | {"Staff ranks": grid}) == TWO_SIDED
    with pytest.raises(InputError, match="'South' and most others rank nobody"):
        read(sheets | {"Staff ranks": ",North,South,East\nAnn,2,,\nBob,1,,\n"})


@pytest.mark.parametrize(
    "text", [ROWS.replace(",", " "), "North South East\nAnn 1 2 NA\nBob 1 NA NA\nCy 3 1 2\n"]
)
def test_spaces_between_cells(read, text):
    assert read(text, capacities="North 2\nSouth 1\nEast 1\n") == ONE_SIDED


def test_a_grid_of_words_is_refused_in_its_own_words(read):
    with pytest.raises(InputError, match="answers such as 'Cannot', 'Gladly'; if each is for a"):
        read("Name,Mon,Tue\nAnn,Gladly,Cannot\nBob,Cannot,Gladly\n", capacity=1)


def test_a_grid_under_numbers(read):
    market = read("Who/What,0,1,2,3\nAnn,,2,,1\nBob,,,1,\n", capacities="0,1\n1,1\n2,1\n3,1\n")
    assert lists_of(market) == {"Ann": {"3": 1, "1": 2}, "Bob": {"2": 1}}


def test_bare_lists_are_not_forms_sent_twice(read):
    with pytest.raises(InputError, match="the first column has no names"):
        read("3,1,2\n1,2,3\n1,3,2\n2,1,3\n2,3,1\n", capacity=2, format="table")


def test_a_colon_alone_is_an_empty_row(read):
    assert read("Ann: North\n:\n", capacity=1, format="table").residents == ["Ann"]
