"""What real programs print, and the exit codes and seeds that go with it."""

import subprocess

import pytest

import cnfkit
from cnfkit.support.errors import CnfkitWarning, InputError, SolverError
from tests.cnf.test_formula import formula
from tests.support import needs


def soft_units(count, weight=1):
    cnf = formula(count, [])
    cnf.add_soft_each(range(1, count + 1), weight)
    return cnf


@pytest.mark.parametrize(
    ("lines", "bits"),
    [
        ("v 10|v 11", "1011"),
        ("v 101|v 1", "1011"),
        ("v 1 0 1 1", "1011"),
        ("v 1 0|v 1 0", "1010"),
        ("v 10 11", "1011"),
        ("v 0|v 1", "01"),
        ("v 0000|v 1011", "1011"),
        ("v 00|v 00|v 10|v 11", "1011"),
        ("o 4|v 00|v 00|o 1|v 10|v 11", "1011"),
        ("o 1|v 1011|o 0", "1011"),
        ("v 1 0 1", "1010"),
        ("v 1|v 0", "1"),
        ("v 1 10 11 0", "10000000011"),
        (f"v {'1' * 30} {'01' * 15}", "1" * 30 + "01" * 15),
    ],
)
def test_a_maxsat_model_however_it_is_laid_out(file, lines, bits):
    output = file(lines.replace("|", "\n") + "\ns SATISFIABLE\n")
    result = cnfkit.decode(soft_units(len(bits)), output)
    assert "".join(str(int(literal > 0)) for literal in result.solution["model"]) == bits


@pytest.mark.parametrize(
    ("verdict", "status"), [("OPTIMUM FOUND", "OPTIMAL"), ("SATISFIABLE", "FEASIBLE")]
)
def test_the_cheapest_of_a_list_is_taken(file, verdict, status):
    output = file(f"v 1\nv -2 0\no 1\nv -1 -2 0\no 2\ns {verdict}\n")
    result = cnfkit.decode(soft_units(2), output)
    assert (result.status, result.objective, result.solution["model"]) == (status, 1, [1, -2])


def test_an_error_in_place_of_an_answer_is_quoted(file):
    error = "c Reading\n*** ERROR: (clasp): parse error in line 8\n"
    with pytest.raises(InputError, match=r"line 2: the solver failed.*parse error in line 8"):
        cnfkit.decode(soft_units(1), file(f"{error}s UNKNOWN\n"))
    assert cnfkit.decode(soft_units(1), file(f"{error}s SATISFIABLE\nv 1 0\n")).checked
    assert cnfkit.decode(soft_units(1), file("c error: 0.1\ns UNKNOWN\n")).status == "UNKNOWN"


def test_the_error_is_quoted_and_not_the_advice_after_it():
    needs("clasp")
    with pytest.raises(SolverError, match="unknown option"):
        cnfkit.solve(formula(1, [[1]]), solver_cmd="clasp --bad")


@pytest.mark.parametrize(
    "command", ["picosat --all", "clasp 0", "cryptominisat5 --verb=0 --maxsol 9"]
)
@pytest.mark.parametrize(("clauses", "status"), [("1 2 0\n-1 -2 0", "SAT"), ("1 0\n-1 0", "UNSAT")])
def test_a_list_of_models(file, command, clauses, status):
    needs(command.split()[0])
    text = f"p cnf 2 2\n{clauses}\n"
    cnf = cnfkit.read_cnf(file(text))
    printed = subprocess.run(command.split(), input=text, capture_output=True, text=True).stdout
    for result in cnfkit.solve(cnf, solver_cmd=command), cnfkit.decode(cnf, file(printed)):
        assert (result.status, result.checked) == (status, status == "SAT")


def test_a_weight_too_large_for_clasp_is_named_and_the_optimum_still_found():
    needs("clasp")
    cnf = soft_units(1, 2**31)
    cnf.add_soft([-1], 2**31 + 1)
    with pytest.warns(CnfkitWarning, match=r"exit code 65.*weight"):
        result = cnfkit.solve(cnf, solver="clasp", jobs=1)
    assert (result.status, result.objective) == ("OPTIMAL", 2**31)


@pytest.mark.parametrize("code", [1, 33, 65, 255])
def test_unknown_with_an_error_exit_is_an_error(program, code):
    command = program("solver", f"echo s UNKNOWN; echo no memory >&2; exit {code}")
    with pytest.raises(SolverError, match=f"exit code {code}.*no memory"):
        cnfkit.solve(formula(1, [[1]]), solver_cmd=command)


@pytest.mark.parametrize("ending", ["exit 40", "exit 124", "echo 'c TIME LIMIT   : 1'; exit 1"])
def test_unknown_at_a_limit_is_no_error(program, ending):
    command = program("solver", f"echo s UNKNOWN; {ending}")
    assert cnfkit.solve(formula(1, [[1]]), solver_cmd=command).reason == "the solver gave up"


def test_the_seed_changes_what_minisat_finds():
    needs("minisat")
    cnf = cnfkit.encode(cnfkit.Coloring(cnfkit.read_graph("gen:queen:6"), 8))
    one, again, other = (cnfkit.solve(cnf, solver="minisat", seed=s).solution for s in (1, 1, 2))
    assert one == again != other


@pytest.mark.parametrize("name", ["cadical", "minisat", "picosat", "cryptominisat5", "clasp"])
def test_a_seed_beyond_the_programs_range(name):
    needs(name)
    assert cnfkit.solve(formula(1, [[1]]), solver=name, seed=2**40).checked
