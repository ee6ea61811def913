"""Colouring with lists of allowed colours, named colours and a size of class."""

from random import Random

import pytest

import cnfkit
from cnfkit import CheckError, Coloring, Graph, InputError
from cnfkit.support.errors import held_warnings
from tests.problems import variants
from tests.problems.support import decoded_solutions
from tests.support import sweep

pytestmark = pytest.mark.usefixtures("warm_solvers")
DAYS = ["Mon", "Tue", "Wed", "Thu"]
EXAMS = Graph.from_edges([("Maths", "Art"), ("Art", "Music")], ["Maths", "Art", "Music", "Law"])


def instance(random):
    """A problem without k, and a function from k to the value of each of its solutions."""
    order = random.randint(1, 5)
    edges, size = variants.random_edges(random, order), random.choice([None, 1, 2, 3])
    palette = random.choice([None, None, DAYS[:3], DAYS])
    pool, share = palette or [1, 2, 3, 6], random.choice([0, 0.3, 0.6, 1])
    restricted = [v for v in range(order) if random.random() < share]
    lists = {v: random.sample(pool, random.randint(1, 3)) for v in restricted}

    def solutions(k):
        values = variants.colourings(order, edges, palette or range(1, k + 1), lists, size)
        return {row: value for row, value in values.items() if value <= k}

    return Coloring(Graph.from_edges(edges, range(order)), None, lists, size, palette), solutions


def row(solution):
    return tuple(solution["colors"].values())


@pytest.mark.parametrize("seed", sweep(range(200), quick=range(8)))
def test_every_formula_agrees_with_brute_force(seed):
    random = Random(seed)
    problem, solutions = instance(random)
    for k in range(7):
        expected, encoding = solutions(k), random.choice(Coloring.encodings)
        for symmetry in True, False:
            encoded = cnfkit.encode(problem.at(k), encoding=encoding, symmetry=symmetry)
            found = decoded_solutions(encoded, limit=5)
            assert bool(found) == bool(expected)
            assert set(map(row, found)) <= set(expected)
        if len(expected) < 100:
            assert cnfkit.count(problem.at(k), encoding=encoding).count == len(expected)


@pytest.mark.parametrize("seed", sweep(range(200), quick=range(8)))
def test_every_way_finds_the_optimum(tmp_path, seed):
    random = Random(seed)
    problem, solutions = instance(random)
    best = min(solutions(6).values(), default=None)
    options = {"encoding": random.choice(Coloring.encodings), "symmetry": random.random() < 0.7}
    cnfkit.write(cnfkit.encode(problem, weighted=True, **options), tmp_path / "f")
    strategies = "auto", random.choice(["up", "down", "binary", "maxsat"])
    results = [cnfkit.solve(problem, strategy=s, jobs=1, **options) for s in strategies]
    for result in [*results, cnfkit.solve(cnfkit.read_cnf(tmp_path / "f"), jobs=1)]:
        assert (result.status, result.objective) == ("OPTIMAL" if best else "UNSAT", best)
    if len(optima := solutions(best or 0)) < 100:
        assert cnfkit.count(problem, jobs=1).count == len(optima)


@pytest.mark.parametrize("seed", sweep(range(60), quick=range(2)))
def test_the_portfolio_agrees_with_the_textbook_formula(seed):
    random = Random(seed)
    graph = Graph.from_edges(variants.random_edges(random, 24, 0.25), range(24))
    palette = [None, [f"slot {n}" for n in range(9)]][seed % 2]
    pool = palette or range(1, 7)
    lists = {v: random.sample(pool, random.randint(1, 4)) for v in random.sample(range(24), 12)}
    problem = Coloring(graph, None, lists, random.choice([None, 4, 6]), palette)
    auto = cnfkit.solve(problem, jobs=1)
    plain = cnfkit.solve(problem, strategy="down", symmetry=False, timeout=60)
    assert auto.objective == plain.objective


@pytest.mark.parametrize("lists", [{}, {1: [2, 3], 7: [5]}, {1: "a", 7: [*"abcdefghijkl"]}])
def test_classes_are_filled_to_the_brim_without_a_solver(lists):
    problem = Coloring(cnfkit.read_graph("gen:gnp:100:0.1:1"), 10, lists, 10)
    result = cnfkit.solve(problem, jobs=1)
    assert (result.status, result.objective, result.clauses) == ("SAT", 10, None)
    assert "room for only 90" in cnfkit.solve(problem.at(9)).reason


def test_no_vertex_of_a_large_graph_is_left_out():
    path = Graph(2100, [(v, v + 1) for v in range(2099)])
    ends = Coloring(path, None, {1: 1, 2100: 1})
    assert cnfkit.solve(ends.at(2)).status == "UNSAT"
    assert cnfkit.solve(ends, jobs=1).objective == 3
    assert cnfkit.solve(Coloring(path, class_size=500), jobs=1).objective == 5


def test_a_high_number_costs_no_variables():
    problem = Coloring(EXAMS, None, {"Art": 20_261_220})
    assert cnfkit.encode(problem, weighted=True).formula.variable_count < 100
    assert cnfkit.solve(problem, strategy="maxsat").objective == 20_261_220


@pytest.mark.parametrize(
    ("graph", "lists", "size", "reason"),
    [
        (EXAMS, {"Maths": "Mon", "Art": "Mon", "Law": DAYS}, None, "'Maths' and 'Art' must both"),
        (Graph(60), {v: range(1, 5) for v in range(1, 42)}, 10, "and 35 more do not fit"),
        ("gen:complete:30", {v: range(1, 20) for v in range(1, 21)}, None, "too few colours"),
    ],
)
def test_pigeonholes_are_counted_and_named(graph, lists, size, reason):
    graph = cnfkit.read_graph(graph) if isinstance(graph, str) else graph
    for k in None, 40:
        result = cnfkit.solve(Coloring(graph, k, lists, size))
        assert result.status == "UNSAT"
        assert reason in result.reason


def test_a_part_keeps_its_names_lists_and_palette():
    part = Coloring(EXAMS, 2, {"Art": "Mon", "Law": "Tue"}, 1).on([1, 2])
    assert [row(r.solution) for r in cnfkit.solutions(part)] == [("Mon", "Tue")]
    assert part.graph.names == ["Art", "Music"]


@pytest.mark.parametrize(
    ("colors", "message"),
    [
        ("Mon Wed Mon Wed", "'Art' may not have the colour Wed"),
        ("Mon Tue Mon Mon", "more than 2 vertices"),
        ("Mon Tue Wed Mon", "more than 2 colours"),
        ("Mon Tue Mon Sun", "no colour"),
        ("Tue Tue Mon Mon", "both have colour Tue"),
    ],
)
def test_the_check(colors, message):
    solution = {"colors": dict(zip(EXAMS.names, colors.split(), strict=True))}
    with pytest.raises(CheckError, match=message):
        Coloring(EXAMS, 2, {"Art": "Tue"}, 2, DAYS).check(solution)


NUMBERED = {"Maths": [1, 2], "Art": [2]}
NAMED = {"Maths": ["Mon", "Tue"], "Art": ["Tue"]}
TIMES = {"Maths": ["Mon 9:00", "Mon 14:00"], "Art": ["Mon 14:00"]}


@pytest.mark.parametrize(
    ("text", "expected", "warning"),
    [
        ("Maths 1 2\nArt 2\n", NUMBERED, ""),
        ("# fixed\nMaths,1,2\nArt,2,\n", NUMBERED, ""),
        ("Maths: 1, 2\nArt: 2\n", NUMBERED, ""),
        ("c lists\nf Maths 1 2\nf Art 2\n", NUMBERED, ""),
        ('paper;ok\nMaths;"[1, 2]"\nArt;2.0\n', NUMBERED, ""),
        ("vertex,colour\nMaths,1 2\nArt,2\n", NUMBERED, ""),
        ("exam,1,2\nMaths,1,1\nArt,0,1\n", NUMBERED, ""),
        ("exam,slot1,slot2\nMaths,1.000e+00,\uff12\nArt,2,NA\n", NUMBERED, ""),
        ("exam,students,slots\nMaths,70,1;2\nArt,9,2\n", NUMBERED, "'students' is not read"),
        ("Maths Mon Tue\nArt Tue\n", NAMED, ""),
        ("Maths: Mon Tue\nArt: Tue\n", NAMED, ""),
        ('exam,slots\nMaths,"Mon, Tue"\nArt,Tue\n', NAMED, ""),
        ("exam,slot 1,slot 2\nMaths,Mon,Tue\nArt,Tue,\n", NAMED, ""),
        (",Mon,Tue\nMaths,x,x\nArt,,x\n", NAMED, ""),
        ("Maths,Mon 9:00,Mon 14:00\nArt,Mon 14:00\n", TIMES, ""),
        ("Maths\tMon 9:00\tMon 14:00\nArt\tMon 14:00\n", TIMES, ""),
        ('Maths "Mon 9:00" "Mon 14:00"\nArt "Mon 14:00"\n', TIMES, ""),
        ("Maths: Mon 9:00, Mon 14:00\nArt: Mon 14:00\n", TIMES, ""),
        ("exam,slots\nMaths,Mon 9:00; Mon 14:00\nArt,Mon 14:00\n", TIMES, ""),
        ('Art,"Mon, 9:00"\n', {"Art": ["Mon, 9:00"]}, "is read as one colour"),
        ("Maths,Mon\nArt,Tue\nMaths,Tue\n", NAMED, "line 3: a vertex with several rows"),
        ("Maths,1,2\nArt,2\nLaw,\n", NUMBERED, "line 3: a vertex without a colour"),
        ("Maths,Mon\nArt,mon\n", {"Maths": ["Mon"], "Art": ["mon"]}, "two colours"),
        ("Maths,1;2\nArt,2;2\n", {"Maths": [1, 2], "Art": [2, 2]}, ""),
        (",exam,slots\n0,Maths,1;2\n1,Art,2\n", NUMBERED, ""),
        ('"","Fach","Tag"\n"1","Maths","1;2"\n"2","Art","2"\n', NUMBERED, ""),
        ("June exams,\n,\nexam,slots\nMaths,1;2\nArt,2\n", NUMBERED, "skipped, as a title"),
        ("slots,exam\nMon; Tue,Maths\nTue,Art\n", NAMED, ""),
        ("exam,slots\nMaths,Mon or Tue\nArt,Tue\n", NAMED, ""),
        ("exam,slots\nMaths,Mon/Tue\nArt,Tue\nLaw,Mon\n", NAMED | {"Law": ["Mon"]}, ""),
        ("Maths,Mon/Tue\nArt,Tue\n", {"Maths": ["Mon/Tue"], "Art": ["Tue"]}, "of one colour"),
        ("Maths,1/6\nArt,2/6\n", {"Maths": ["1/6"], "Art": ["2/6"]}, ""),
        ("Art,not Mon\n", {"Art": ["not Mon"]}, "of one colour"),
        ("exam,date,time\nMaths,Mon,9:00; 14:00\nArt,Mon,14:00\n", TIMES, "read together"),
        ("Art Mon 9:00\n", {"Art": ["Mon", "9:00"]}, "each read as the name"),
        ("exam,Mon,Tue\nMaths,x,x\nArt,,\n", {"Maths": ["Mon", "Tue"], "Art": []}, ""),
    ],
)
def test_reading_lists(file, text, expected, warning):
    with held_warnings() as said:
        assert cnfkit.read_allowed(file(text), EXAMS)[0] == expected
    assert [warning in message for message in said] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("text", "palette", "message"),
    [
        ("Art,1\nMatsh,2\n", None, "line 2: unknown vertex 'Matsh'; did you mean 'Maths'"),
        ("Matsh,Mon\nArt,Tue\n", None, "line 1: unknown vertex 'Matsh'; did you mean 'Maths'"),
        ("Zoo,Mon\nArt,Tue\n", None, "line 1: unknown vertex 'Zoo'"),
        ("Zoo,Slot 1\nArt,Slot 2\n", None, "line 1: unknown vertex 'Zoo'"),
        ("Class,1\nArt,2\n", None, "line 1: unknown vertex 'Class'"),
        ("exam,unavailable slots\nArt,1\n", None, "colours that are forbidden"),
        ("exam,not on\nArt,Mon\n", DAYS, "colours that are forbidden"),
        ("exam,day,time\nArt,Mon,9:00\nLaw,Tue,\n", None, "line 3: give both 'day' and 'time'"),
        ('{"Art": [1, 2]}', None, "looks like JSON"),
        ("Art,0\n", None, "line 1: colours count from 1"),
        ("Art,Tue\nLaw,Mno\n", DAYS, "line 2: unknown colour 'Mno'; did you mean 'Mon'"),
    ],
)
def test_bad_lists_are_named_with_their_line(file, text, palette, message):
    with pytest.raises(InputError, match=message):
        cnfkit.read_allowed(file(text), EXAMS, palette=palette)
