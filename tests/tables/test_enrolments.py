"""Tables of students and their exams give the right conflicts, or a refusal that leads to them."""

import csv
import io
import os
import re
from itertools import combinations
from random import Random

import pytest

from tests.graphs.outcomes import outcome, sketch

ROUNDS = int(os.environ.get("CNFKIT_ROUNDS", 40))
TITLES = [("student", "exam"), ("student_id", "course_id"), ("Roll No", "Module"), ("Wer", "Was")]
STUDENTS = [str, "S{:03}".format, "Pupil No{}".format]
EXAMS = [str, "MA{}".format, "Logic, part {}".format]


def offered(path, said):
    columns = re.findall(r"--columns (\S+) gives", said)
    return [outcome(path, format="groups", columns=each)[0] for each in columns]


def long_table(taken, titles, random):
    extra = {
        "surname": lambda student, exam: f"{student}son",
        "teacher": lambda student, exam: f"Dr {len(exam)}",
        "term": lambda student, exam: "spring",
        "mark": lambda student, exam: str(random.randrange(40, 99)),
    }
    names = random.sample(list(extra), random.randint(0, 3))
    pairs = [(student, exam) for student, exams in taken.items() for exam in exams]
    random.shuffle(pairs)
    return [[*titles, *names], *([*p, *(extra[name](*p) for name in names)] for p in pairs)]


def listed_table(taken, titles, random):
    has_words = any(" " in exam for exams in taken.values() for exam in exams)
    mark = random.choice(["; "] if has_words else [";", "; ", ", ", " "])
    return [[*titles, "year"], *([s, mark.join(exams), "2026"] for s, exams in taken.items())]


def wide_table(taken, titles, random):
    header = [titles[0], *(f"{titles[1]} {n}" for n in range(1, 5))]
    return [header, *([student, *exams, "", ""][:5] for student, exams in taken.items())]


def ticked_table(taken, titles, random):
    every = sorted({exam for exams in taken.values() for exam in exams})
    yes, no = random.choice([("x", ""), ("1", "0"), ("yes", "no")])
    rows = ([s, *(yes if exam in exams else no for exam in every)] for s, exams in taken.items())
    return [[titles[0], *every], *rows]


def saved(rows, random):
    """With any separator and encoding, and perhaps under a title."""
    text = io.StringIO()
    text.write(random.choice(["", "", "Summer exams 2026\n\n"]))
    csv.writer(text, delimiter=random.choice(",;\t")).writerows(rows)
    return text.getvalue().encode(random.choice(["utf-8", "utf-8-sig", "utf-16"]))


@pytest.mark.parametrize("layout", [long_table, listed_table, wide_table, ticked_table])
def test_the_same_conflicts_or_a_way_to_them(file, layout):
    faults, refused = [], 0
    for seed in range(ROUNDS):
        random = Random(seed)
        student, exam, titles = map(random.choice, (STUDENTS, EXAMS, TITLES))
        exams = [exam(n) for n in range(1, random.randint(8, 12))]
        taken = {student(n): random.sample(exams, random.randint(2, 4)) for n in range(1, 31)}
        rows = layout(taken, titles, random)
        if layout in (long_table, listed_table):
            order = random.sample(range(len(rows[0])), len(rows[0]))
            rows = [[row[c] for c in order] for row in rows]
        pairs = {frozenset(pair) for each in taken.values() for pair in combinations(each, 2)}
        expected = {name for pair in pairs for name in pair}, pairs
        found, said = outcome(path := file(saved(rows, random)), format="groups")
        refused += found is None
        if found != expected and expected not in offered(path, said):
            faults.append((seed, rows[:3], said))
    assert not faults
    assert refused <= ROUNDS // 3


@pytest.mark.parametrize(
    ("text", "graph", "warning"),
    [
        ("course_id,student_id|M,1|A,1|A,2|B,2", "M~A A~B", ""),
        ("student,exams|1,MA101 PH102|2,PH102 CS1", "MA101~PH102 PH102~CS1", ""),
        ("student,exams|1,MA 101;PH 102|2,PH 102", "MA_101~PH_102", ""),
        ('student,exam|1,"Logic, Sets"|1,Art|2,Art', "Logic,_Sets~Art", ""),
        ("student,exam|Ann,M|ann,A|Bo,A|Bo,B", "M~A A~B", "'Ann' and 'ann' are read as one"),
        ("student,exam|Ann,M|Ann,A|Total,2", "M~A", "line 4: it is passed over as a row of totals"),
        ('who,exams|Ann,"M, A"|Bo,"A, B"|Bo,"A, B"', "M~A A~B", ""),
        ("exams_id,student,exam|1,s,M|2,s,A|3,t,A", "M~A", ""),
        ("CS1,s1,OK|CS1,s2,OK", "CS1~s1 CS1~s2 CS1~OK s1~OK s2~OK", "columns may hold different"),
        ("student_id,course_id|1,2|1,3|3,1|3,2", "2~3 1~2", ""),
    ],
)
def test_each_column_keeps_its_role(file, text, graph, warning):
    found, said = outcome(file(text.replace("|", "\n")), format="groups")
    assert found == sketch(graph)
    assert warning in said if warning else not said


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[Exams:3]|120, 1, 2|90, 2", "ITC 2007"),
        ("<NUMBER OF ZONES> 2|<END OF METADATA>|1 2 5.0 ;", "TNTP"),
        ("Maths|[1, 2]||Art|[2, 3]|", "blocks of rosters"),
        (
            "student,M,A|" + "".join(f"s{n},x,x|" for n in range(9)) + "s,x,?",
            "line 11: .*'A' has '\\?'",
        ),
    ],
)
def test_refusals(file, text, message):
    found, said = outcome(file(text.replace("|", "\n")), format="groups")
    assert found is None
    assert re.search(message, said)


@pytest.mark.parametrize(
    ("columns", "graph"), [("who,a..b", "M~A A~B"), ("2..3", "M~A A~B"), ("room,a+b", "M_A~A_B")]
)
def test_runs_and_joined_columns(file, columns, graph):
    path = file("who,a,b,room\nAnn,M,A,7\nBo,A,B,7\n")
    assert outcome(path, format="groups", columns=columns)[0] == sketch(graph)
