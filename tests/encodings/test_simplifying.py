"""A simplified file gives the answers of its original."""

import io
from random import Random

import pytest

import cnfkit
from cnfkit import InputError, Status
from tests import oracles
from tests.support import needs


def stored(file, encoded):
    stream = io.BytesIO()
    cnfkit.write(encoded, stream)
    return cnfkit.read_cnf(file(stream.getvalue()))


@pytest.mark.parametrize("shuffle", [False, True])
def test_a_model_of_the_original_is_restored(file, shuffle):
    rng, kept, satisfiable = Random(1), 0, 0
    for _ in range(10):
        rows = (rng.sample(range(1, 61), 3) for _ in range(rng.randint(200, 290)))
        clauses = [[rng.choice([-1, 1]) * v for v in row] for row in rows]
        original = cnfkit.read_cnf(file(oracles.dimacs(60, clauses)))
        smaller = stored(file, cnfkit.convert(original, simplify=True, shuffle=shuffle))
        result = cnfkit.solve(smaller)
        assert (result.status is Status.SAT) == bool(oracles.projections(clauses, []))
        if result.solution:
            assert all({*result.solution["model"]}.intersection(clause) for clause in clauses)
        kept, satisfiable = (
            kept + smaller.formula.variable_count,
            satisfiable + bool(result.solution),
        )
    assert 0 < kept < 600
    assert 0 < satisfiable < 10


def test_a_count_is_of_the_original(file):
    original = cnfkit.read_cnf(file("p cnf 3 2\n1 2 0\n-1 3 0\n"))
    assert cnfkit.count(stored(file, cnfkit.convert(original, simplify=True))).count == 4


def test_the_problem_is_decoded(sh):
    needs("cadical")
    sh("cnfkit color gen:queen:6 -k 7 --amo ladder | cnfkit convert --simplify -o small.cnf")
    assert sh("(cadical small.cnf; true) | cnfkit decode small.cnf").stdout.startswith(
        "SAT: 7 colours"
    )
    assert "color[" in sh("cnfkit names small.cnf").stdout


def test_a_proof_says_that_it_trusts_the_steps(sh):
    line = "cnfkit pigeonhole 4 --plain | cnfkit convert --simplify | cnfkit solve --certify --json"
    assert '"trusts": "the steps of --simplify"' in sh(line).stdout


def test_what_it_would_lose_is_refused(file):
    for text in "p wcnf 1 1 9\n3 1 0\n", "p cnf 2 1\nc p show 1 0\n1 2 0\n":
        with pytest.raises(InputError, match=r"is WCNF|lines for model counters"):
            cnfkit.convert(cnfkit.read_cnf(file(text)), simplify=True)
