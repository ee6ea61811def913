"""DepQBF's values for the outermost block, which can be wrong, and the flags of its versions."""

import random
import shutil

import pytest

import cnfkit
from cnfkit.support.errors import CheckError, CnfkitWarning
from tests.cnf.test_formula import formula
from tests.support import needs

# False, and only the value 2 shows it. DepQBF 5.01 prints -2.
PREFIX = [(True, [2]), (False, [5]), (True, [3]), (False, [4, 1]), (True, [6])]
CLAUSES = [[-4, -1, -4, -2], [-2, -6, 3], [1, -3, 6, -5], [-3, 2, -4]]


def qbf(prefix, clauses, padding=0):
    """Enough `padding`, innermost and free to choose, puts it beyond cnfkit's truth table."""
    count = sum(len(block) for _, block in prefix)
    extra = list(range(count + 1, count + padding + 1))
    cnf = formula(count + padding, clauses + [extra] * bool(extra))
    for universal, block in [*prefix, (False, extra)]:
        cnf.quantify(block, universal=universal)
    return cnf


def truth(prefix, clauses, true=()):
    unset = [(u, v) for u, block in prefix for v in block if v not in true and -v not in true]
    if not unset:
        return all(set(clause) & set(true) for clause in clauses)
    universal, v = unset[0]
    return (all if universal else any)(truth(prefix, clauses, [*true, x]) for x in (v, -v))


def random_qbf(rng):
    variables, universal, prefix = rng.sample(range(1, 9), 8), rng.random() < 0.5, []
    while variables:
        size = rng.randint(1, 3)
        prefix.append((universal, variables[:size]))
        variables, universal = variables[size:], not universal
    clauses = [rng.sample(range(1, 9), 4) for _ in range(rng.randint(3, 12))]
    return prefix, [[rng.choice([v, -v]) for v in clause] for clause in clauses]


def check(prefix, clauses, padding, **solver):
    result = cnfkit.solve(qbf(prefix, clauses, padding), **solver)
    assert (result.status == "SAT") == truth(prefix, clauses)
    if result.solution:
        assert truth(prefix, clauses, result.solution["model"]) == truth(prefix, clauses)
    return result.solution is not None


@pytest.mark.parametrize("padding", [0, 25])
def test_wrong_values_are_repaired(padding):
    needs("depqbf")
    result = cnfkit.solve(qbf(PREFIX, CLAUSES, padding), solver="depqbf")
    assert (result.status, result.solution) == ("UNSAT", {"model": [2]})
    assert result.checked == (not padding)


@pytest.mark.parametrize("padding", [0, 25])
@pytest.mark.parametrize("spoil", ["", "s/V -/V /"], ids=["as printed", "all true"])
def test_random_formulas_against_brute_force(program, padding, spoil):
    needs("depqbf")
    rng, command = random.Random(1), program("spoilt", f"depqbf --qdo | sed '{spoil}'")
    assert sum(check(*random_qbf(rng), padding, solver_cmd=command) for _ in range(15)) > 3


@pytest.mark.parametrize("help_text", ["--no-dynamic-nenofex", "nothing"])
def test_version_6_gets_its_flag(program, help_text):
    needs("depqbf")
    real = shutil.which("depqbf")
    cases = f'--help) echo {help_text};; --no-dynamic-nenofex) exec {real} "$2";; *) exit 134;;'
    program("depqbf", f'case "$1" in {cases} esac')
    assert cnfkit.solve(qbf(PREFIX, CLAUSES), solver="depqbf").solution == {"model": [2]}


def second_call(program, tmp_path, body):
    first = f"touch {tmp_path}/asked; echo s cnf 0; echo V -2 0"
    return program("qbf", f"if [ -e {tmp_path}/asked ]; then {body}; else {first}; fi")


def test_values_that_cannot_be_confirmed_are_left_out(program, tmp_path):
    command = second_call(program, tmp_path, "echo s cnf -1")
    with pytest.warns(CnfkitWarning, match="gave up on confirming"):
        result = cnfkit.solve(qbf(PREFIX, CLAUSES, 25), solver_cmd=command)
    assert (result.status, result.solution) == ("UNSAT", None)


def test_a_solver_that_contradicts_itself(program, tmp_path):
    command = second_call(program, tmp_path, "echo s cnf 1")
    with pytest.raises(CheckError, match="contradict"):
        cnfkit.solve(qbf(PREFIX, CLAUSES, 25), solver_cmd=command)


def test_decode_keeps_a_right_verdict_without_its_wrong_values(file):
    with pytest.warns(CnfkitWarning, match="are wrong, and are left out"):
        result = cnfkit.decode(qbf(PREFIX, CLAUSES), file("s cnf 0 6 4\nV -2 0\n"))
    assert (result.status, result.solution, result.checked) == ("UNSAT", None, True)


def test_decode_repairs_values_beyond_the_truth_table(file):
    result = cnfkit.decode(qbf(PREFIX, CLAUSES, 25), file("s cnf 0\nV -2 0\n"))
    assert (result.status, result.solution) == ("UNSAT", {"model": [2]})


def test_decode_warns_of_values_that_it_cannot_confirm(file, monkeypatch):
    monkeypatch.setattr("cnfkit.search.qbf.expansion._SECONDS_TO_CONFIRM", 1e-9)
    with pytest.warns(CnfkitWarning, match="could not be confirmed"):
        assert not cnfkit.decode(qbf(PREFIX, CLAUSES, 25), file("s cnf 0\nV -2 0\n")).checked
