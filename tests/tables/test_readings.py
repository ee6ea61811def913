"""The user is told what each column was taken for."""

import json

from cnfkit.report.wording import input_line

ENROLMENTS = "term,course,student\nMay,Art,Ann\nMay,Law,Ann\nMay,Law,Bo\nMay,Maths,Bo\n"


def test_enrolments_and_allowed_colours(sh, file):
    file(ENROLMENTS, "in.csv")
    file("notes,exam,slots\nlong,Art,Mon;Tue\n,Law,Tue\n", "slots.csv")
    answer = sh("cnfkit color in.csv --format groups --allowed slots.csv --solve --json")
    read = json.loads(answer.stdout)["input"]
    assert read["columns"] == {"group": "student", "members": ["course"], "left_out": ["term"]}
    assert input_line(read).splitlines()[1:] == [
        "  3 members (course) of 2 groups (student); left out: term",
        "  slots.csv: 2 colours (slots) for 2 vertices (exam); left out: notes",
    ]


def test_weights(sh, file):
    file("a b\nb c\n", "path.txt")
    file("node,age,weight\na,50,1\nb,20,5\nc,50,1\n", "weights.csv")
    answer = json.loads(
        sh("cnfkit independent-set path.txt --weights weights.csv --solve --json").stdout
    )
    assert answer["objective"] == 5
    (table,) = answer["input"]["other_tables"]
    assert table["columns"] == {"vertex": "node", "weight": "weight", "left_out": ["age"]}


def test_preferences(sh, file):
    file("Name,Class,1st choice,2nd choice\nAnn,7b,Oak,Elm\nBo,7b,Oak,\n", "in.csv")
    file("Club,Room,Places\nOak,A1,1\nElm,B2,1\n", "clubs.csv")
    answer = sh("cnfkit stable-matching in.csv --capacities clubs.csv --solve --json")
    assert input_line(json.loads(answer.stdout)["input"]).splitlines()[1:] == [
        "  2 people (Name) with choices, best first (1st choice, 2nd choice); left out: Class",
        "  clubs.csv: 2 posts (Club) with a capacity (Places); left out: Room",
    ]
