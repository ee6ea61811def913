"""Checks a DRAT proof with an independent checker: drat-trim, or else dratify."""

import shutil
import sys
from contextlib import closing
from pathlib import Path

from cnfkit.solvers.child import Child, python_command
from cnfkit.support.deadline import Deadline
from cnfkit.support.errors import CheckError
from cnfkit.support.extras import require_extra

_DRAT_TRIM = "drat-trim"
# Without this, drat-trim gives up after 40,000 seconds, whatever the user's time limit is.
_NO_TIME_LIMIT = "-t", str(2**31 - 1)
_VERIFIED, _REJECTED = b"s VERIFIED", b"s NOT VERIFIED"


def checker_name() -> str:
    if shutil.which(_DRAT_TRIM):
        return _DRAT_TRIM
    require_extra("proof", f"without {_DRAT_TRIM} on PATH, --certify")
    return "dratify"


def check_proof(cnf: str, proof: str, deadline: Deadline) -> str:
    """Returns the checker's name. Raises CheckError if it rejects the proof.

    A checker that fails in any other way raises SolverError. The proof must be text, and the CNF
    must have no comments, which drat-trim may misread.
    """
    name = checker_name()
    if name == _DRAT_TRIM:
        command = [name, cnf, proof, *_NO_TIME_LIMIT]
    else:
        command = python_command(__name__, cnf, proof)
    with closing(Child(name, command)) as child, child.until(deadline):
        # drat-trim's exit code is unreliable, and its lines may begin with a carriage return.
        lines = [line.strip() for line in child.stdout.read().splitlines()]
        if _VERIFIED in lines:
            return name
        if _REJECTED in lines:
            raise CheckError(f"{name} rejects the proof, so the verdict cannot be trusted")
        stated = [line for line in lines if line.startswith(b"s ")] or [b"", *filter(None, lines)]
        raise child.failure("gave no verdict on the proof", stated[-1])


def main() -> None:
    """Run dratify, and print its verdict in drat-trim's words. This runs in a child process."""
    import dratify

    cnf, proof = (Path(path).read_text(errors="replace") for path in sys.argv[1:])
    header, _, clauses = cnf.partition("\n")
    try:
        # dratify refuses a header that declares many more variables than the file has bytes.
        formula = dratify.parse_dimacs(clauses)
        formula.nvars = max(formula.nvars, int(header.split()[2]))
        accepted = dratify.check_proof(formula, proof).ok
    except ValueError as error:
        sys.exit(f"it cannot read the proof as DRAT: {error}")
    print((_VERIFIED if accepted else _REJECTED).decode())
