"""Reading OPB and the extensions of DIMACS as people write them, and writing OPB and KNF."""

from contextlib import nullcontext

import pytest
from pysat.solvers import Solver

import cnfkit
from cnfkit import CheckError, CnfkitWarning, InputError, PseudoBoolean, read_constraints
from cnfkit.text import source
from tests import oracles
from tests.support import ROOT, needs, sweep


@pytest.fixture(params=[7, 1 << 18])
def read(file, request, monkeypatch):
    monkeypatch.setattr(source, "_READ_SIZE", request.param)
    return lambda text, **options: read_constraints(file(text), **options)


def models(system):
    return oracles.projections(cnfkit.encode(PseudoBoolean(system)).formula, [1, 2, 3])


# Each says that 2 x1 + x2 + not x3 is at least 2.
@pytest.mark.parametrize(
    "text",
    [
        "+2 x1 +1 x2 +1 ~x3 >= 2 ;",
        "* a comment\n2 x1 1 x2 -1 x3 >= +1; * another; with a semicolon\n",
        "*\r\n+2 x1\r\n  +1 x2\r\n* within\r\n +1 ~x3\r\n>= 2\r\n;\r\n",
        "+2*x1 +1*x2 -1*x3>=1;",
        "2x1 + x2 - x3 > 0;",
        "+ 2 x1 + 1 x2 + -1 x3 >= 1 ;",
        "-2 x1 -1 x2 +1 x3 <= -1 ;;",
        "@label +2 x1 x1 +1 x2 +1 ~x3 >= 2 ;",
        "* no semicolons\n+2 x1 +1 x2 +1 ~x3 >= 2\n+1 x1 >= 0\n",
        "+2 x1 +1 x2 +1 ~x3 ≥ 2 ;",
        "* names\na + a + b + ~c >= 2 ;",
        "* names\n+2 pack[1,2] +1 b_2 +1 ~c >= 2 ;",
        "p cnf+ 3 1\nw 2*1 1*2 1*-3 >= 2\n",
        "p knf 3 1\nc a comment\nk 2 1 1\n2 -3 0\n",
        "p knf 3 1\nk\n2\n1\n\n1 2\n-3\n0\n",
        "+2 x1 +1 x2 +1 ~x3 ≠ 0\n+2 x1 +1 x2 +1 ~x3 ≠ 1\n",
        "* #variable= 3 #constraint= 1 #equal= 0 intsize= 3\n+2 x1 +1 x2 -1 x3 >= 1 ;\n",
        "p cnf+ 3 1\n-1 -1 -2 3 <= 2 0\n",
    ],
)
def test_spellings(read, text):
    every = oracles.assignments([1, 2, 3])
    assert models(read(text)) == {a for a in every if 2 * (1 in a) + (2 in a) + (-3 in a) >= 2}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("* c\n+1 x1 >= 1 ;\n+1 x1 +2 >= 1 ;\n", "line 3: the weight .* has no variable"),
        ("* c\n+1 x1 >= 1\n+1 x2 >= 1 ;\n", "line 3: expected ';'"),
        ("* c\n\n+1.5 x1 >= 1 ;\n", "line 3: .* must be whole"),
        ("* c\n+1 x1 >= 0.5 ;\n", "line 2: .* must be whole"),
        ("* c\n+1e3 x1 >= 1 ;\n", "line 2: .* must be whole"),
        ("* c\n+1 x1\n+1 x2 ;\n", "line 3: expected a relation"),
        ("p cnf 2 1 2\nc p show 1 0\n1 2 0\n", "says that 2 variables are shown.* name 1"),
        ("p cnf 2 1 2\n2 1 2 0\n", "write 'p wcnf'"),
        ("* c\n+1 x1 >= 1 ;\n+1 x1 +1 x", "line 3: .* cut short"),
        ("* #variable= 1 #constraint= 3\n+1 x1 >= 1 ;\n", "only 1 of 3"),
        ("min: +1 x1 ;\nmin: +1 x2 ;\n", "line 2: a second objective"),
        ("min: +1 x1\n+1 x2 >= 1 ;\n", "line 2: expected ';'"),
        ("min: +1 x1 ;\n[3] +1 x2 >= 1 ;\n", "line 2: .* both"),
        ("soft: 5 ;\n[-3] +1 x2 >= 1 ;\n", "line 2: .* not negative"),
        ("* c\n+1 x99999999999 >= 1 ;\n", "line 2: .* too large"),
        ("* c\nx1 ==> +1 x2 >= 1 ;\n", "line 2: .* reified"),
        ("* c\nc no comment\n+1 x1 >= 1 ;\n", "line 2: 'c' has no weight"),
        ("min: +1 x1 ;\nConstraints\n+1 x1 >= 1 ;\n", "line 2: 'Constraints' has no weight"),
        ("* c\n+1 -x1 >= 1 ;\n", "line 2: .* only '~' negates"),
        ("Minimize\nobj: x1\nEnd\n", "LP format"),
        ("p xnf 3 1\n1+2 -3 0\n", "2-XNF"),
        ("p cnf 2 1\nx 0\n", "line 2: this XOR is empty"),
        ("p cnf 2 1\nx1 two 0\n", "line 2: .* 'two'"),
        ("p cnf 2 2\nx1 0 2 0\n", "line 2: there is a 0 among"),
        ("p cnf 2 1\nx1 2\n", "no closing 0"),
        ("p cnf+ 3 1\n1 2\n3 <= 1\n", "line 3: the clause before"),
        ("p cnf+ 3 1\nw 2*1 3 <= 1\n", "line 2: expected WEIGHT"),
        ("p cnf+ 3 1\n1 2 <= one\n", "line 2: expected a bound"),
        ("p knf 3 3\nk 2 1 2 3 0\n", "only 1 of 3"),
        ("p knf 3 1\ng 2 1 2 3 0\n", "line 2: .* guarded"),
        ("p wcnf+ 3 1 9\n4 1 2 <= 1\n", "line 2: a bound must be hard"),
        ("p wknf 3 1 9\n", "weighted KNF"),
        ("p cnf 2 1\na 1 0\nx1 2 0\n", "after quantifiers"),
    ],
)
def test_bad_input_is_named_with_its_line(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "* c\n+N x1 >= 1 ;",
        "* c\n+1 x1 != N ;",
        "soft: ;\n[N] +1 x1 >= 1 ;",
        "p knf 1 1\nk N 1 0",
        "p cnf 1 1\nx N 0",
        "p cnf+ 1 1\nw N*1 <= 1",
    ],
)
def test_a_number_of_too_many_digits_is_refused(file, text):
    with pytest.raises(InputError, match="line 2: a number has more than 100,000 digits"):
        read_constraints(file(text.replace("N", "7" * 100_001)))


def test_a_bound_of_zero_does_not_end_a_wrapped_constraint(read):
    assert read("p knf 2 1\nk\n0\n1\n2 0\n").sums.lengths.tolist() == [2]


def test_the_third_number_of_a_counters_header(read):
    system = read("p cnf 5 3 2\nc t pmc\nc p show 1 2 0\n-1 -2 0\n1 3 -4 0\n4 5 0\n")
    assert cnfkit.count(PseudoBoolean(system)).count == 3


@pytest.mark.parametrize(
    ("text", "ending"),
    [
        ("+2 x1 +3 x2 = 2 ;\n+1 x1 +1 x2 >= 1 ;", "2 #equal= 1 intsize= 3"),
        ("+2 x1 +3 x2 = 3 ;", "1 #equal= 1 intsize= 4"),
        ("min: +9 x1 -7 x2 ;\n+1 x1 +1 x2 >= 1 ;", "1 #equal= 0 intsize= 5"),
        (f"+{2**70} x1 +1 x2 >= 1 ;", "1 #equal= 0 intsize= 71"),
        ("p cnf 3 1\n-1 -2 -3 0", "1 #equal= 0 intsize= 3"),
    ],
)
def test_the_first_line_of_an_opb(file, tmp_path, text, ending):
    whole = cnfkit.as_opb(PseudoBoolean(read_constraints(file(text))))
    cnfkit.write(whole, tmp_path / "f", opb_2024=True)
    assert (tmp_path / "f").read_text().splitlines()[0].endswith(f"#constraint= {ending}")
    assert not cnfkit.read_cnf(tmp_path / "f").edited


def test_the_first_line_of_2024_is_written_only_on_request(sh):
    old, new = (sh(f"cnfkit clique gen:cycle:4 {flag}").stdout for flag in ("--opb", "--opb-2024"))
    assert old.replace("\n", " #equal= 0 intsize= 2\n", 1) == new


def test_declared_counts(read):
    assert read("* #variable= 9 #constraint= 2\n+1 x1 = 1 ;\n").variables == 9
    assert read("* #variable= 1 #constraint= 5\n+1 x1 >= 1 ;\n", relaxed=True).size == 1
    assert read("p cnf 2 1\n1 0\nx1 2 0\n").size == 2
    with pytest.warns(CnfkitWarning, match="has 3 variables"):
        assert read("* #variable= 2 #constraint= 1\n+1 x3 >= 1 ;\n").variables == 3


def test_names_follow_the_numbered_variables(read):
    result = cnfkit.solve(PseudoBoolean(read("min: +1 x0 +2 y +5 x2;\n+1 x0 +1 y +1 x2 >= 2;")))
    assert result.solution["values"] == {"x0": True, "y": True}
    assert result.solution["model"][1:] == [-2, 3, 4]


def test_the_xors_of_linpb(read):
    text = "* #variable= 3 #constraint= 1\n* xor x1 x2 1\n* xor x2 x3 0\n+1 x1 +2 x2 >= 2;\n"
    with pytest.warns(CnfkitWarning, match="read as constraints"):
        assert [set(model) for model in models(read(text))] == [{-1, 2, 3}]


@pytest.mark.parametrize(
    "line", ["* ind 1 0\n* ind 3 0", "* p show 3 1 0", "preserved: x3 x1 ;", "* ind 1 3 0 "]
)
@pytest.mark.parametrize("stated", [cnfkit.encode, cnfkit.as_opb, cnfkit.as_knf])
def test_a_projection_is_read_and_written(read, line, stated, tmp_path):
    problem = PseudoBoolean(read(f"{line}\n+1 x1 +1 x2 +1 x3 >= 2 ;\n"))
    cnfkit.write(stated(problem), tmp_path / "again", plain=True)
    assert read_constraints(tmp_path / "again").directives.shown.tolist() == [1, 3]


def test_weights_in_an_opb_are_not_dropped_in_silence(read):
    with pytest.warns(CnfkitWarning, match="weights for counting are ignored"):
        read("* w 1 0.3\n+1 x1 >= 0 ;\n").directives.heed()


def test_dimacs_under_the_name_of_an_opb(tmp_path):
    with pytest.warns(CnfkitWarning, match="give --opb"):
        cnfkit.write(cnfkit.Pigeonhole(3, 2), tmp_path / "f.opb")
    assert cnfkit.read_cnf(tmp_path / "f.opb").problem.name == "pigeonhole"


def test_a_wcnf_with_bounds(read):
    system = read("p wcnf+ 3 4 99\n5 1 0\n3 2 0\n4 3 0\n99 1 2 3 <= 1\n")
    assert cnfkit.solve(PseudoBoolean(system)).objective == 7


PETERSEN = cnfkit.read_graph("gen:petersen")
PROBLEMS = [
    (cnfkit.Coloring(cnfkit.read_graph("gen:cycle:5"), 3), 30),
    (cnfkit.Clique(PETERSEN, 2), 15),
    (cnfkit.Matching(PETERSEN, 5), 6),
    (cnfkit.Pigeonhole(3, 3), 6),
    (cnfkit.Pigeonhole(4, 3), 0),
    (cnfkit.Pigeonhole(2, 0), 0),
    (cnfkit.Cardinality(6, 2, 3), 35),
    (cnfkit.Propositional("a <-> atleast(2, b, c, ~d, b)"), 8),
    (PseudoBoolean(read_constraints(ROOT / "instances/knapsack.opb"), -19), 2),
]


@pytest.mark.parametrize("stated", [cnfkit.as_opb, cnfkit.as_knf])
@pytest.mark.parametrize(("problem", "count"), PROBLEMS)
def test_what_is_written_has_the_same_solutions(stated, problem, count, tmp_path, warm_solvers):
    options = {"amo": "auto", "symmetry": False} if problem.name == "color" else {}
    with pytest.warns(CnfkitWarning) if options else nullcontext():
        cnfkit.write(stated(problem, **options), tmp_path / "f")
    again = cnfkit.read_cnf(tmp_path / "f")
    assert again.problem.name == problem.name
    assert not again.edited
    assert len(named_models(again)) == count


def named_models(encoded):
    named, found = encoded.named_variables().tolist(), set()
    with Solver(bootstrap_with=[*encoded.formula, *([v, -v] for v in named)]) as solver:
        while solver.solve():
            found.add(row := tuple(solver.get_model()[v - 1] for v in named))
            solver.add_clause([-literal for literal in row])
    return found


@pytest.mark.parametrize(
    ("command", "optimum"),
    sweep(
        [
            ("color gen:cycle:5", 3),
            ("clique gen:queen:4", 5),
            ("max-matching gen:petersen", 5),
            ("edge-color gen:petersen", 4),
            (f"encode {ROOT}/instances/knapsack.opb", -21),
        ],
        quick=[("clique gen:queen:4", 5)],
    ),
)
def test_clasp_solves_the_opb(sh, command, optimum):
    needs("clasp")
    sh(f"cnfkit {command} --opb > f.opb; clasp f.opb > out; true")
    for result in sh.json("cnfkit decode f.opb out"), sh.json("cnfkit solve f.opb"):
        assert (result["status"], result["objective"]) == ("OPTIMAL", optimum)
        assert result["problem"] == command.split()[0]


def test_an_edited_opb_is_noticed(file, tmp_path):
    cnfkit.write(cnfkit.as_opb(cnfkit.Cardinality(4, None, 2)), tmp_path / "f.opb")
    edited = (tmp_path / "f.opb").read_text().replace(">= -2", ">= -1")
    with pytest.warns(CnfkitWarning, match="differs from what cnfkit wrote"):
        assert cnfkit.read_cnf(file(edited)).edited


@pytest.mark.parametrize(
    ("output", "message"),
    [
        ("v x1 x2 x9", "extra variables"),
        ("v x1 x2 -x3 -x4 -x5", "sum number 2"),
        ("o -11\nv x1 -x2 -x3 -x4 -x5", "said to have"),
    ],
)
def test_a_wrong_answer_to_an_opb_is_rejected(file, output, message):
    with pytest.raises(CheckError, match=message):
        cnfkit.decode(ROOT / "instances/knapsack.opb", file(f"{output}\ns OPTIMUM FOUND\n"))


def test_solve_prints_the_lines_of_a_solver(sh):
    assert (
        sh("cnfkit solve", stdin="p cnf 2 2\nx1 2 0\n1 0\n").stdout == "s SATISFIABLE\nv 1 -2 0\n"
    )
