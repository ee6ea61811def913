"""MiniZinc in: flattening a .mzn file, our library, and cnfkit as a solver for minizinc."""

import json
import os
import signal
import subprocess

import pytest

import cnfkit
from tests.support import PATIENCE, alive, descendants, needs, sweep, wait_for

SOLUTION, COMPLETE = "----------", "=========="
NONE, UNKNOWN = "=====UNSATISFIABLE=====", "=====UNKNOWN====="
X, Y = "array[-1..1] of var -1..2: x;", "array[2..4] of var 1..2: y;"
EMPTY = "array[1..0] of var 1..2: x; var 1..2: other;"
TABLE, AUTOMATON = "array2d(2..5, -1..1, [0,1,2, -1,-1,0, 0,1,2, 5,0,0])", "2, 2, [|2,1|0,1|], 1"
# A model, and the constraint of our library that it must reach.
GLOBALS = [
    (f"{X} constraint all_different(x)", "alldifferent"),
    (f"{X} constraint alldifferent_except(x, {{0, 2}})", "alldifferent"),
    (f"{X} constraint alldifferent_except_0(x)", "alldifferent"),
    (f"{X} constraint table(x, {TABLE})", "table"),
    (f"{X} var bool: b; constraint b <-> table([x[1], x[0]], [|0,1|2,2|5,0|])", "table"),
    (f"{X} constraint x[0] = 2 \\/ not table([x[1], x[0]], [|0,1|2,2|5,0|])", "table"),
    (f"{X} constraint circuit(x)", "circuit"),
    ("array[3..6] of var 0..9: x; constraint circuit(x)", "circuit"),
    ("array[3..6] of var 0..9: x; constraint subcircuit(x)", "circuit"),
    (f"{X} array[2..4] of var -2..2: y; constraint inverse([v + 3 | v in x], y)", "inverse"),
    ("array[0..2] of var 0..9: x; array[4..6] of var 0..9: y; constraint inverse(x, y)", "inverse"),
    (f"{X} constraint inverse(x, x)", "inverse"),
    (f"array[1..4] of var 0..3: x; constraint regular(x, {AUTOMATON}, {{2}})", "regular"),
    (f"{Y} constraint regular(y, {AUTOMATON}, 1..2)", "regular"),
    (f"{X} var -1..2: d; constraint disjunctive(x, array1d(-1..1, [d, 1, 2]))", "nooverlap"),
    (
        f"{X} var 0..2: d; var 0..2: r; var 2..3: c;"
        "constraint cumulative(x, array1d(-1..1, [d, 2, 3]), array1d(-1..1, [1, r, 2]), c)",
        "cumulative",
    ),
    (f"{X} var int: m = max(x) - min(x); constraint m = 2", "max"),
    ("array[2..2] of var 1..3: x; constraint circuit(x)", None),
    ("array[2..2] of var 1..3: x; constraint subcircuit(x)", None),
    ("array[1..2] of var 1..3: x; constraint table(x, array2d(1..0, 1..2, []))", None),
    ("array[1..2] of var 1..3: x; array[1..3] of var 1..3: y; constraint inverse(x, y)", None),
    ("var 1..1: x; var bool: b; array[0..1] of var 3..3: y; constraint b", None),
]
THREE = "var 1..3: x :: output_var; solve"


@pytest.fixture
def minizinc():
    needs("minizinc")


def all_values(path, *data, **define):
    problem = cnfkit.ConstraintModel(cnfkit.read_model(path, *data, define=define))
    return [each.solution["values"] for each in cnfkit.solutions(problem)]


def in_order(solutions):
    return sorted(json.dumps(values, sort_keys=True) for values in solutions)


@pytest.mark.thinned(4)
@pytest.mark.filterwarnings("ignore:.*model inconsistency")
@pytest.mark.parametrize(("text", "operator"), GLOBALS)
def test_library_agrees_with_the_standard_one(minizinc, warm_solvers, file, text, operator):
    path = file(f'include "globals.mzn"; {text};', "m.mzn")
    command = ["minizinc", "--solver", "gecode", "-G", "std", "-a", "--output-mode", "json", path]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    expected = [json.loads(part) for part in printed.split(SOLUTION)[:-1]]
    sentence = cnfkit.read_model(path)
    found = cnfkit.solutions(cnfkit.ConstraintModel(sentence))
    assert in_order(each.solution["values"] for each in found) == in_order(expected)
    assert operator in {None, *(node[0] for node in sentence.nodes)}


@pytest.mark.thinned(4)
@pytest.mark.filterwarnings("ignore:.*model inconsistency")
@pytest.mark.parametrize(
    ("call", "holds"),
    [
        (f"regular(x, {AUTOMATON}, {{2}})", False),
        (f"regular(x, {AUTOMATON}, {{1}})", True),
        *((f"{name}(x)", True) for name in ["all_different", "alldifferent_except_0"]),
        *((call, True) for call in ["circuit(x)", "subcircuit(x)", "inverse(x, x)"]),
        ("cumulative(x, x, x, other)", True),
    ],
)
def test_empty_array(minizinc, file, call, holds):
    """The standard library fails on several of these, so it cannot be the judge."""
    path = file(f'include "globals.mzn"; {EMPTY} constraint {call};', "m.mzn")
    assert len(all_values(path)) == 2 * holds


def test_data_comes_from_dzn_json_and_defines(minizinc, file):
    model = file("int: a; int: b; int: c; var 0..999: x; constraint x = 100*a + 10*b + c;", "m.mzn")
    data = file("a = 1;", "a.dzn"), file('{"b": 2}', "b.json")
    assert all_values(model, *data, c="3") == [{"x": 123}]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("var 1..2: x;\nconstraint x > y;", r"undefined identifier `y'.*m\.mzn:2"),
        ("int: n; var 1..n: x;", "`n' must be defined"),
        ("var 0.0..1.0: f; constraint f > 0.5;", "'f' is a float"),
        ("var int: wide; constraint wide > 0;", "wide.*bound"),
    ],
)
def test_refusal(minizinc, file, text, cause):
    with pytest.raises(cnfkit.InputError, match=cause):
        all_values(file(text, "m.mzn"))


def test_missing_minizinc_says_how_to_install_it(file, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(cnfkit.InputError, match="apt install minizinc"):
        cnfkit.read_model(file("var 1..2: x;", "m.mzn"))
    assert cnfkit.read_model(file(f"{THREE} satisfy;", "m.fzn")).names == ["x"]


def test_installed_solver_takes_every_standard_flag(minizinc, sh, file, tmp_path):
    sh.environment["HOME"] = str(tmp_path)
    assert sh("cnfkit minizinc-solver --install").stdout.startswith(f"{tmp_path}/.minizinc/")
    file('array[0..1] of var 1..3: x; solve maximize x[0] - x[1]; output ["at \\(x)"];', "m.mzn")
    flags = "-a -i -f -p 2 -r -5 -s -t 100000 --int order"
    printed = sh(f"minizinc --solver cnfkit {flags} m.mzn").stdout
    assert f"at [3, 1]\n{SOLUTION}\n{COMPLETE}\n" in printed
    assert "%%%mzn-stat: objective=2\n" in printed


@pytest.mark.parametrize(
    ("flags", "text", "solutions", "ending"),
    sweep(
        cases := [
            ("-a", f"{THREE} satisfy;", 3, COMPLETE),
            ("-n 2", f"{THREE} satisfy;", 2, SOLUTION),
            ("", f"{THREE} satisfy;", 1, SOLUTION),
            ("-i", f"{THREE} satisfy;", 1, SOLUTION),
            ("-a -n 2", f"{THREE} satisfy;", 2, SOLUTION),
            ("-n 4", f"{THREE} satisfy;", 3, COMPLETE),
            ("", f"{THREE} maximize x;", 1, COMPLETE),
            ("-a", f"{THREE} maximize 7;", 1, COMPLETE),
            ("-a", "solve satisfy;", 1, COMPLETE),
            ("", f"var 1..0: y; {THREE} satisfy;", 0, NONE),
            ("-a", f"var 1..0: y; {THREE} satisfy;", 0, NONE),
            ("-i", f"var 1..0: y; {THREE} minimize x;", 0, NONE),
        ],
        cases[:2],
    ),
)
def test_markers(sh, file, flags, text, solutions, ending):
    lines = sh(f"cnfkit minizinc-solver {flags} {file(text)}").stdout.splitlines()
    assert (lines.count(SOLUTION), lines[-1]) == (solutions, ending)


def pigeons():
    """Thirty pigeons easily fit 30 holes, and no solver will show that 29 are too few."""
    lines = [f"var 1..40: p{i};" for i in range(30)] + ["var 1..40: top :: output_var;"]
    lines += [f"constraint int_le(p{i},top);" for i in range(30)]
    lines += [
        f"constraint int_lin_ne([2,-2,1],[p{i},p{j},zero],0);" for i in range(30) for j in range(i)
    ]
    return "\n".join(["var 0..0: zero;", *lines, "solve minimize top;"])


ENDLESS = [
    ("-i", pigeons()),
    ("-a", "var 1..9999: x; var 1..9999: y; var 1..9999: z; solve satisfy;"),
]


@pytest.mark.thinned(3)
@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
@pytest.mark.parametrize(("flag", "text"), ENDLESS, ids=["optimum", "all"])
def test_signal_leaves_the_solutions_and_no_child(sh, file, flag, text, stop):
    output = file("", "output")
    with sh.start(f"exec cnfkit minizinc-solver {flag} {file(text)} > output") as process:
        wait_for(lambda: SOLUTION in output.read_text())
        children = descendants(process.pid)
        process.send_signal(stop)
        assert (process.communicate(timeout=PATIENCE)[1], process.returncode) == ("", 0)
    *solutions, rest = output.read_text().split(SOLUTION + "\n")
    assert (rest, len(set(solutions))) == ("", len(solutions))
    assert not any(map(alive, children))


@pytest.mark.slow
@pytest.mark.parametrize(("flag", "text"), [*ENDLESS, ("", ENDLESS[0][1])], ids=["i", "a", "last"])
def test_time_limit_leaves_the_best_solution(sh, file, flag, text):
    for milliseconds in 2000, 8000, 32000:  # More, if the machine is too busy to find any.
        printed = sh(f"cnfkit minizinc-solver {flag} -t {milliseconds} {file(text)}").stdout
        if printed != UNKNOWN + "\n":
            break
    assert printed.endswith(SOLUTION + "\n")
    assert flag or printed.count(SOLUTION) == 1


@pytest.mark.thinned(4)
@pytest.mark.parametrize("flag", ["-a", ""])
@pytest.mark.parametrize("stop", [None, signal.SIGTERM, signal.SIGINT])
def test_stop_during_reading(sh, tmp_path, flag, stop):
    os.mkfifo(pipe := tmp_path / "m.fzn")
    limit = "" if stop else "-t 1000"
    with sh.start(f"exec cnfkit minizinc-solver {flag} {limit} m.fzn") as process:
        try:
            # Opening it only to write waits for cnfkit to open it.
            with pipe.open("wb" if stop else "r+b", buffering=0):
                children = descendants(process.pid)
                if stop:
                    process.send_signal(stop)
                assert process.communicate(timeout=PATIENCE) == (UNKNOWN + "\n", "")
        finally:
            process.kill()
    assert process.returncode == 0
    assert not any(map(alive, children))
