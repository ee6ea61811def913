"""Models as users write them: with arrays, as text, and from the shell."""

import pickle
import shutil

import numpy as np
import pytest

import cnfkit
from cnfkit import (
    CheckError,
    CnfkitWarning,
    ConstraintModel,
    InputError,
    LimitError,
    Propositional,
    integers,
)
from tests.support import ROOT


def count(rules, **options):
    return cnfkit.count(ConstraintModel(rules), **options).count


def values(rules, **options):
    return cnfkit.solve(ConstraintModel(rules), **options).solution["values"]


GRID = np.array([[2, 0, 3], [1, 3, 1]])


@pytest.mark.parametrize(
    "text",
    [
        "x.sum(axis=0)",
        "x.T @ np.array([2, -1])",
        "GRID * x - 1",
        "np.int64(3) - x",
        "x.max(axis=1)",
        "np.min(x, axis=0)",
        "np.maximum(x, 2)",
        "abs(x - 2)",
        "x[0] // 2 + x[1] % 2 + x[0] ** 3",
        "x[0, 0] * x",
        "x[0, 0] + GRID",
        "GRID.T[0] < x[0, 0]",
        "(x > 1) & ~(x == 3) | (x[0, 0] < 1)",
        "(x > 0).all(axis=0)",
        "(x == 0).any()",
        "np.where(x > 1, x, -5)",
        "np.concatenate([x[0], x[1]]) >= 2",
        "np.diff(x)",
        "np.cumsum(x[0])",
        "x[x[1, 0], x[0, 0]]",
        "x[:, x[0, 0]]",
        "x[x[0, 1]]",
        "(x > 1)[0, x[1, 0]]",
    ],
)
def test_arrays_work_as_those_of_numpy(text):
    expected = np.array(eval(text, {"np": np, "GRID": GRID, "x": GRID}), dtype=int)
    x, y = integers("x", 0, 3, GRID.shape), integers("y", -99, 99, expected.shape)
    found = values([x == GRID, y == eval(text, {"np": np, "GRID": GRID, "x": x})])
    assert found == {"x": GRID.tolist(), "y": expected.tolist()}


def test_domains_of_64_bits():
    x, y = integers("x", -(2**63), 2**63 - 1), integers("y", [-(2**62), 7, 2**62])
    assert values([3 * x + y == -(2**62) - 3 * 10**18, y != 7]) == {"x": -(10**18), "y": -(2**62)}
    best = cnfkit.solve(ConstraintModel([x % 1000 == 1, x < y, cnfkit.maximize(x)]))
    assert best.objective == max(v for v in range(2**62 - 1000, 2**62) if v % 1000 == 1)


def test_a_representation_that_is_too_large_is_refused_with_one_that_fits():
    x, y = integers("x", 0, 10**12), integers("y", 0, 10**12)
    with pytest.raises(LimitError, match=r"--int order needs about .* give --int log"):
        cnfkit.encode(ConstraintModel(x < y), int="order")


def test_cells_that_no_constraint_mentions_still_count():
    assert count(integers("x", 1, 3, 3)[0] == 1) == 9
    assert count(cnfkit.exactly_of(1, cnfkit.booleans("b", (2, 2)))) == 4


def test_the_check_refuses_what_is_no_solution():
    x = integers("x", 1, 3, 2)
    model = ConstraintModel(x[0] < x[1])
    model.check({"values": {"x": [1, 3]}})
    for wrong in {"x": [3, 1]}, {"x": [1, 4]}, {"x": [1]}, {"y": [1, 3]}:
        with pytest.raises(CheckError):
            model.check({"values": wrong})


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda x: x[0] | x[1], "is a number; compare it"),
        (lambda x: x[0] / 2, "no fractions"),
        (lambda x: x[0] <= 1.5, "not float"),
        (lambda x: integers("y", 3, 1), "no value"),
        (lambda x: ConstraintModel([x == 1, integers("x", 0, 1) == 1]), "declared twice"),
        (lambda x: cnfkit.table(x, [[1]]), "must have 2 values"),
        (lambda x: cnfkit.no_overlap(x, [1, 2, 3]), "as many durations"),
        (lambda x: [4, 5][x[0]], r"array\(items\)\[i\]"),
        (lambda x: cnfkit.maximize(x), "one number"),
        (lambda x: max(x), "minimum and maximum"),
    ],
)
def test_misuse_is_explained(misuse, message):
    with pytest.raises((InputError, TypeError), match=message):
        misuse(integers("x", 0, 3, 2))


@pytest.mark.parametrize(
    ("text", "solutions"),
    [
        ("x, y in 0..9; x + y = 7", 8),
        ("x in {1, 3, 5..6}; y in -2..2; x*y < -x", 4),
        ("x, y in 0..3; x-y = 1 + 1 -> p; ~p", 14),
        ("q[1..3] in 1..3; alldifferent(q[1..3])", 6),
        ("x in -3..3; abs(x) = max(2, x) & mod(x, 3) != 0; div(x, 2) = -1", 1),
        ("x[1..2] in 0..1; i in 1..2; x[i] = 1; sum(x[1..2]) = 1", 2),
        ("i in 1..3; on[i]; atmost(1, on[1..3])", 3),
        ("exactly(1, seat[1..4])", 4),
        ("cell[1, 2] | cell[2, 1]; ~cell[1,2]", 1),
        ("min | max; ~in", 3),
    ],
)
def test_integers_in_a_formula(text, solutions):
    assert cnfkit.count(Propositional(text)).count == solutions


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x in 3..1", "empty"),
        ("x in 1..n", "as in 0..9"),
        ("x | y; x in 0..9", "in use already"),
        ("x in 0..9; x | y", "gives a number"),
        ("x in 0..9; x / 2 = 1", r"div\(a, b\)"),
        ("a[1..3] & b", "several variables"),
        ("exactly(1, a[1..n])", "two numbers"),
        ("forall i; lit[i]", "whatever i is"),
        ("i in 1..3; x[1..2] in 0..1; x[i] = 1", "a declared integer for each"),
        ("i in 1..3; x[i-1]", "must be just i"),
        ("x in 0..9; 0 = x % 2", r"mod\(a, b\)"),
        ("x, y in 0..9\ny = (x + 1) // y", "begins a comment"),
        ("q[1..3] in 1..3; alldifferent(q)", "whole array"),
        ("q[1..3] in 1..3; q[0] < q[1]", "not declared"),
        ("x, y in 0..3; x + Y = 3", "'Y' is not declared"),
        ("forall p; x in 0..3; p | (x = 1)", "cannot have integers"),
    ],
)
def test_mistakes_in_a_formula(text, message):
    with pytest.raises(InputError, match=message):
        Propositional(text)


def test_names_that_seem_to_be_numbers_get_a_warning():
    with pytest.warns(CnfkitWarning, match="x, y in 0..9"):
        Propositional("x + y = 7")


def test_questions_about_integers():
    text = "x, y, z in 0..9\nx + y = 3\nz > 4\nx > y + 1"
    assert cnfkit.solve(Propositional(text), backbone=True).facts["backbone"] == {"x": 3, "y": 0}
    why = cnfkit.solve(Propositional(text + "\ny = 1"), why=True).facts["why"]
    assert [each["line"] for each in why] == [2, 4, 5]
    assert cnfkit.count(Propositional(text, assume={"z": 6})).count == 1
    assert cnfkit.solve(Propositional("x in -3..3; x*x >= x", refute=True)).facts["tautology"]


@pytest.mark.parametrize("strengthen", [False, True])
def test_a_conflict_names_the_bound(strengthen):
    problem = Propositional("x, y in 0..9\nx + y >= 5\ny < 9\nminimize x + y", k=4)
    why = cnfkit.solve(problem, why=True, strengthen=strengthen).facts["why"]
    assert [each["line"] for each in why] == [2, 4]


def test_a_solved_problem_can_be_pickled():
    cnfkit.solve(problem := Propositional("a | b"))
    assert pickle.loads(pickle.dumps(problem)) == problem


def test_a_plain_formula_keeps_its_names(tmp_path):
    cnf = cnfkit.Formula()
    cnfkit.at_most(cnf, cnf.variables("seat", 12), 1, amo="sinz")
    cnfkit.write(cnf, path := tmp_path / "f.cnf")
    assert cnfkit.names(cnfkit.read_cnf(path)) == cnfkit.names(cnf)
    assert cnfkit.count(cnfkit.read_cnf(path)).count == 13


class TestFromTheShell:
    @pytest.fixture
    def sh(self, sh):
        shutil.copytree(ROOT / "instances", sh.folder, dirs_exist_ok=True)
        return sh

    @pytest.mark.thinned(2)
    @pytest.mark.parametrize(
        ("line", "expected"),
        [
            ("queens.py --count", {"count": 92}),
            ("queens.py --count --cubes 4 --int log", {"count": 92}),
            ("queens.py --count --assume 'queen[0]=1'", {"count": 4}),
            ("hamiltonian.py --count", {"count": 12}),
            ("equitable.py -D graph=gen:complete:4", {"status": "UNSAT"}),
            ("tour.py", {"objective": 68}),
            ("tour.py -k 67 --strengthen", {"status": "UNSAT"}),
            ("roster.py", {"objective": 2}),
        ],
    )
    def test_the_examples(self, sh, line, expected):
        assert sh.json(f"cnfkit model {line}").items() >= expected.items()

    @pytest.mark.thinned(2)
    @pytest.mark.parametrize("how", ["--wcnf", "--opb", "--wcnf --int direct", "-k 68 --int log"])
    def test_a_file_is_decoded_without_its_model(self, sh, how):
        sh(f"cnfkit model tour.py {how} -o f; rm tour.py")
        result = sh.json("cnfkit solve f")
        assert (result["objective"], len(result["solution"]["values"]["after"])) == (68, 5)

    def test_names_csv_and_data(self, sh):
        (sh.folder / "n.json").write_text('{"n": 4}')
        assert (
            "\tqueen[3]>=4\n"
            in sh("cnfkit model queens.py n.json --int order | cnfkit names").stdout
        )
        table = sh("cnfkit model queens.py n.json --assume 'queen[0]=2' --csv").stdout
        assert table.split() == ["name,value", *(f"queen[{i}],{x}" for i, x in enumerate("2413"))]

    def test_a_backbone_gives_the_values(self, sh):
        done = sh("cnfkit formula -e 'x, y in 0..3; x = 0; y > 1; ~p' --backbone")
        assert "In every solution: x=0, ~p\n" in done.stdout

    def test_a_fixed_cell_of_flatzinc_can_be_asked_about(self, sh):
        text = "var bool: a; array [1..2] of var bool: b :: output_array([1..2]) = [a, false];"
        (sh.folder / "m.fzn").write_text(f"{text} solve satisfy;")
        assert sh.json("cnfkit model m.fzn --backbone")["backbone"] == {"b[2]": False}
        assert sh.json("cnfkit model m.fzn --assume 'b[2]'")["status"] == "UNSAT"

    def test_what_the_file_prints_is_no_part_of_the_formula(self, sh):
        (sh.folder / "m.py").write_text("print('hello')\nfrom queens import model\n")
        done = sh("cnfkit model m.py --plain")
        assert (done.stdout[:5], done.stderr) == ("p cnf", "hello\n")

    @pytest.mark.parametrize(
        ("code", "message"),
        [
            ("x = 1", "must define a function 'model'"),
            ("def model(n): pass", "-D NAME=VALUE"),
            ("def model(): pass", "must return"),
            ("def model():\n  return 1 / 0", "m.py, line 2: ZeroDivisionError"),
            ("def model(:", "SyntaxError"),
        ],
    )
    def test_a_faulty_file_gets_one_message(self, sh, code, message):
        (sh.folder / "m.py").write_text(code)
        assert message in sh.error("cnfkit model m.py")
