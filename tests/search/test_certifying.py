import pytest

import cnfkit
from cnfkit import CheckError
from cnfkit.solvers.checkers import check_proof
from cnfkit.solvers.registry import SOLVERS
from cnfkit.support.deadline import Deadline
from tests.oracles import drat_refutes
from tests.support import PROGRAMS, ROOT, needs, sweep

HOLES = "cnfkit pigeonhole 6"
PROVERS = [solver.name for solver in SOLVERS if solver.proves]


@pytest.mark.thinned(2)
@pytest.mark.parametrize("solver", sweep(PROVERS, quick=["cadical195", "glucose4", "cadical"]))
def test_each_proof_is_for_the_printed_formula(sh, solver):
    if solver in PROGRAMS:
        needs(solver)
    for line in HOLES, "cnfkit color gen:complete:4 -k 3", "cnfkit pigeonhole 2":
        assert sh.json(f"{line} --solver {solver} --proof p")["certified"] is False
        assert drat_refutes(sh(f"{line} --plain").stdout, (sh.folder / "p").read_text())


def test_the_others_are_refused(sh):
    assert "these do: cadical103" in sh.error(f"{HOLES} --solver maplesat --proof p")


@pytest.mark.parametrize(
    ("line", "refuted"),
    [
        ("color gen:mycielski:4", "-k 3"),
        pytest.param("clique gen:queen:6", "-k 7", marks=pytest.mark.slow),
        pytest.param(
            f"regalloc {ROOT}/instances/complex-product.tac -r 3", "-k 8", marks=pytest.mark.slow
        ),
    ],
)
def test_for_an_optimum_the_next_bound_is_refuted(sh, line, refuted):
    result = sh.json(f"cnfkit {line} --certify --proof-formula f")
    assert (result["status"], result["certified"]) == ("OPTIMAL", True)
    sh(f"cnfkit {line} {refuted} --plain | cmp - f")
    assert sh.json(f"cnfkit {line} --wcnf | cnfkit solve --certify")["certified"]


def test_from_python():
    assert cnfkit.solve(cnfkit.Pigeonhole(4, 3), certify=True).certified


def test_a_solution_has_no_proof(sh):
    assert "there is no proof" in sh(f"echo old > p; {HOLES} 6 --proof p").stderr
    assert (sh.folder / "p").read_text() == "old\n"


def test_a_damaged_proof_is_rejected(sh):
    sh(f"{HOLES} --proof p --proof-formula f")
    cnf, proof = str(sh.folder / "f"), sh.folder / "p"
    check_proof(cnf, str(proof), Deadline())
    steps = proof.read_text().splitlines(keepends=True)
    proof.write_text("".join(steps[len(steps) // 2 :]))
    with pytest.raises(CheckError, match="rejects the proof"):
        check_proof(cnf, str(proof), Deadline())


def test_a_solver_that_lies_is_found_out(sh):
    liar = sh.script("liar", 'echo 0 > "$1"; echo s UNSATISFIABLE')
    assert "rejects the proof" in sh.error(f"{HOLES} 6 --certify --solver-cmd '{liar} {{proof}}'")


def test_drat_trim_is_judged_by_its_words_and_not_its_exit_code(sh):
    line = f"PATH=$PWD:$PATH {HOLES} --certify"
    sh.script("drat-trim", r"printf 'c ...\rs VERIFIED\n'; exit 1")
    assert sh.json(line)["checker"] == "drat-trim"
    sh.script("drat-trim", r"printf '\rs NOT VERIFIED\n'; exit 0")
    assert "drat-trim rejects" in sh.error(line)
