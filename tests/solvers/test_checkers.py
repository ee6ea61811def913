"""Binary proofs, and the difference between a checker that rejects and one that fails."""

import pytest

import cnfkit
from cnfkit.solvers import drat
from cnfkit.support.errors import CheckError, CnfkitWarning, SolverError
from tests.cnf.test_formula import formula
from tests.support import needs

HOLES = cnfkit.Pigeonhole(5, 4)


def as_text(tmp_path, proof):
    (tmp_path / "proof").write_bytes(proof)
    return b"".join(drat.proof_bytes(str(tmp_path / "proof"), "it", as_text=True))


def test_a_binary_proof_is_certified_and_saved_as_it_is(tmp_path):
    needs("cadical")
    saved = tmp_path / "proof"
    assert cnfkit.solve(
        HOLES, solver_cmd="cadical {cnf} {proof}", certify=True, proof=saved
    ).certified
    assert saved.read_bytes().endswith(b"a\0")


def test_binary_steps_across_blocks(tmp_path, monkeypatch):
    monkeypatch.setattr(drat, "_BLOCK", 5)
    proof = b"a\n%\0d\x7f\x83\x80\x01\0a\x82\x02ad\0"
    assert as_text(tmp_path, proof) == b"5 -18 0\nd -63 -8193 0\n129 -48 50 0\n0\n"


@pytest.mark.parametrize(
    "proof", [b"o\x02\0", b"a\x82\0", b"a\x02\0a\x04", b"a\xff\xff\xff\xff\xff\x01\0"]
)
def test_other_binary_files_are_refused(tmp_path, proof):
    with pytest.raises(SolverError, match=r"not DRAT|middle of a clause"):
        as_text(tmp_path, proof)


def test_a_false_binary_proof_is_rejected(program):
    liar = program("liar", r"""printf 'a\002\000a\000' > "$1"; echo s UNSATISFIABLE""")
    with pytest.raises(CheckError, match="rejects the proof"):
        cnfkit.solve(formula(2, [[1, 2]]), solver_cmd=f"{liar} {{proof}}", certify=True)


def test_many_variables_in_a_short_file():
    assert cnfkit.solve(formula(1_100_000, [[1], [-1]]), certify=True).certified


def test_a_proof_that_cannot_be_read_is_not_called_rejected(program, monkeypatch):
    monkeypatch.setattr("cnfkit.verifier.drat._DRAT_TRIM", "nonesuch")
    solver = program("other", 'echo "x 1 1 0" > "$1"; echo s UNSATISFIABLE')
    with pytest.raises(SolverError, match="cannot read the proof"):
        cnfkit.solve(HOLES, solver_cmd=f"{solver} {{proof}}", certify=True)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("echo s TIMEOUT", "no verdict.*TIMEOUT"),
        ("echo c MEMOUT: reallocation failed", "no verdict.*MEMOUT"),
        ("echo s MEMORY ALLOCATION ERROR; echo c time; exit 1", "no verdict.*MEMORY"),
        ("kill -KILL $$", "was killed"),
    ],
)
def test_drat_trim_failing_is_no_rejection(program, body, message):
    program("drat-trim", body)
    with pytest.raises(SolverError, match=message):
        cnfkit.solve(HOLES, certify=True)


def test_drat_trims_own_time_limit_is_lifted(program):
    program("drat-trim", '[ "$3" = -t ] && [ "$4" -gt 31536000 ] && echo s VERIFIED')
    assert cnfkit.solve(HOLES, certify=True).certified


@pytest.mark.parametrize(
    ("escaped", "proof"), [(r"o 1 1 0\n", b"o 1 1 0\n"), (r"o\002\002\000", b"o\2\2\0")]
)
def test_frat_is_named_and_saved_as_it_is(program, tmp_path, escaped, proof):
    command = program("frat", f"""printf '{escaped}' > "$1"; echo s UNSATISFIABLE""")
    options = {"solver_cmd": f"{command} {{proof}}", "proof": tmp_path / "saved"}
    with pytest.warns(CnfkitWarning, match="FRAT, and not DRAT"):
        cnfkit.solve(HOLES, **options)
    assert options["proof"].read_bytes() == proof
    with pytest.raises(SolverError, match="FRAT, and not DRAT"):
        cnfkit.solve(HOLES, certify=True, **options)
