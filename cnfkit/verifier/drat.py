"""Has a DRAT proof checked: by drat-trim if it is on PATH, and else by drat_checker.py."""

import re
import shutil
import subprocess
import sys
import tempfile
from array import array
from collections.abc import Iterable, Iterator
from io import BytesIO
from pathlib import Path
from typing import IO

import numpy as np

from cnfkit.support.commands import python_command
from cnfkit.support.errors import CheckError, SolverError
from cnfkit.text.integers import parse_integers
from cnfkit.verifier.certificate import require
from cnfkit.verifier.drat_checker import NotDrat, refutes

MAX_CLAUSES = 10_000_000
VERIFIED, REJECTED = b"s VERIFIED", b"s NOT VERIFIED"
_DRAT_TRIM, _OUR_OWN = "drat-trim", "cnfkit"
# Without this, drat-trim gives up after 40,000 seconds.
_NO_TIME_LIMIT = "-t", str(2**31 - 1)
_PIECE_BYTES = 1 << 22


def check_refutation(clauses: Iterable[list[int]], proof: memoryview) -> None:
    """Raises CheckError unless the proof, which is text, refutes the clauses."""
    literals = array("i")
    for count, clause in enumerate(clauses, 1):
        require(count <= MAX_CLAUSES, "the formula is too large")
        literals.extend([*clause, 0])
    try:
        if checker_name() == _DRAT_TRIM:
            accepted = _drat_trim_accepts(literals.tolist(), proof)
        else:
            accepted = refutes(np.asarray(literals), _pieces(BytesIO(proof)))
    except NotDrat as error:
        raise CheckError(f"the proof is not DRAT: {error}") from None
    require(accepted, f"{checker_name()} rejects the proof")


def checker_name() -> str:
    return _DRAT_TRIM if shutil.which(_DRAT_TRIM) else _OUR_OWN


def command(cnf: str, proof: str) -> list[str]:
    """The proof must be text. The CNF must have no comments, which drat-trim may misread."""
    if checker_name() == _DRAT_TRIM:
        return [_DRAT_TRIM, cnf, proof, *_NO_TIME_LIMIT]
    return python_command(__name__, cnf, proof)


def verdict(output: bytes) -> bool | None:
    """drat-trim's exit code is unreliable, and its lines may begin with a carriage return."""
    lines = [line.strip() for line in output.splitlines()]
    return True if VERIFIED in lines else False if REJECTED in lines else None


def main() -> None:
    """Our own checker as a program, which a time limit can kill. It speaks as drat-trim does."""
    with open(sys.argv[1], "rb") as cnf, open(sys.argv[2], "rb") as proof:
        cnf.readline()
        formula = np.concatenate([np.empty(0, np.int32), *map(parse_integers, _pieces(cnf))])
        try:
            print((VERIFIED if refutes(formula, _pieces(proof)) else REJECTED).decode())
        except NotDrat as error:
            sys.exit(f"it cannot read the proof as DRAT: {error}")


def _pieces(stream: IO[bytes]) -> Iterator[bytes]:
    while piece := stream.read(_PIECE_BYTES):
        yield piece + stream.readline()


def _drat_trim_accepts(literals: list[int], proof: memoryview) -> bool:
    variables = max(map(abs, literals), default=0)
    # drat-trim takes memory for every variable up to the highest that the proof has.
    step = rb"(d +)?(-?[1-9][0-9]{0,%d} +)*0 *$" % (len(str(variables + len(proof))) - 1)
    if re.search(rb"(?m)^(?!%b|\Z)" % step, proof):
        raise NotDrat("a line is no step")
    with tempfile.TemporaryDirectory(prefix="cnfkit-") as folder:
        cnf, drat = Path(folder, "formula.cnf"), Path(folder, "proof.drat")
        clauses = "".join(f"{literal} " if literal else "0\n" for literal in literals)
        cnf.write_text(f"p cnf {variables} {literals.count(0)}\n{clauses}")
        drat.write_bytes(proof)
        done = subprocess.run(command(str(cnf), str(drat)), capture_output=True)
    if (accepted := verdict(done.stdout)) is None:
        said = (done.stderr.strip() or done.stdout.strip())[-160:].decode(errors="replace")
        raise SolverError(f"{_DRAT_TRIM} gave no verdict on the proof; it last said {said!r}")
    return accepted
