"""DRAT proofs. An optimum is proved by refuting the formula that asks for a better value."""

import os
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import replace

from cnfkit.cnf.formula import Formula
from cnfkit.core.encoded import encode_problem
from cnfkit.core.optimisation import Optimisation
from cnfkit.core.options import EncodeOptions
from cnfkit.dimacs.writer import dimacs_pieces
from cnfkit.search.certify.certificates import with_certificate
from cnfkit.search.job import STOPS, Job, reason_for
from cnfkit.search.maxsat import MaxSat
from cnfkit.search.result import Result, Status
from cnfkit.search.route import with_witnesses
from cnfkit.solvers.checkers import check_proof
from cnfkit.solvers.drat import is_frat, proof_bytes
from cnfkit.solvers.embedded import Embedded
from cnfkit.solvers.registry import SOLVERS
from cnfkit.support.errors import CheckError, InputError, SolverError, warn
from cnfkit.text.output import open_output, require_writable
from cnfkit.text.source import PathName


def solve_with_proof(job: Job, solve: Callable[[Job], Result]) -> Result:
    """Solve. Then make, save and check a certificate and a DRAT proof, as the options say."""
    wanted = job.options
    if not job.solver.proves:
        able = ", ".join(solver.name for solver in SOLVERS if solver.proves)
        raise SolverError(
            f"{job.solver.name} gives no sound DRAT proof; these do: {able}, and a --solver-cmd "
            "that writes one to {proof}"
        )
    for path in filter(None, [wanted.certificate, wanted.proof, wanted.proof_formula]):
        require_writable(path)
    with tempfile.TemporaryDirectory(prefix="cnfkit-") as folder:
        job.proof = os.path.join(folder, "raw")
        result = solve(job)
        problem = with_witnesses(job) if wanted.certify or wanted.certificate else None
        if problem:
            result = with_certificate(job, problem, result)
        elif wanted.certificate:
            warn("there is no certificate, since the search had not begun")
        if wanted.proof or wanted.proof_formula or (wanted.certify and not problem):
            try:
                result = _with_drat(job, result, folder)
            except STOPS as stop:
                warn("the answer stands, but its proof was not finished or not checked")
                result = replace(result, reason=reason_for(stop))
    return replace(result, seconds=job.result(result.status).seconds)


def _with_drat(job: Job, result: Result, folder: str) -> Result:
    wanted, raw, solver = job.options, str(job.proof), job.solver
    proof, cnf = os.path.join(folder, "proof"), os.path.join(folder, "formula.cnf")
    if (formula := _refuted(job, result)) is None:
        return result
    with job.deadline.enforced():
        if wanted.proof:
            _save(wanted.proof, proof_bytes(raw, solver.name, as_text=isinstance(solver, Embedded)))
        if is_frat(raw):
            fact = f"the proof that {solver.name} wrote is FRAT, and not DRAT"
            if wanted.certify:
                raise SolverError(f"{fact}, so --certify cannot check it")
            warn(f"{fact}; a DRAT checker cannot read it")
        if wanted.certify:
            _save(proof, proof_bytes(raw, solver.name, as_text=True))
        for path in filter(None, [wanted.proof_formula, cnf if wanted.certify else None]):
            _save(path, dimacs_pieces(formula))
    if not wanted.certify:
        return result
    job.activity = "checking the proof"
    facts = {"checker": check_proof(cnf, proof, job.deadline), "certified_against": "formula"}
    if job.encoded and job.encoded.original:
        facts["trusts"] = "the steps of --simplify"
    elif job.encoded and job.encoded.options.strengthen:
        facts["trusts"] = "the bounds of --strengthen"
    return replace(result, certified=True, facts=facts | result.facts)


def _refuted(job: Job, result: Result) -> Formula | None:
    """Returns the formula that the proof refutes. For an optimum, this runs the solver again."""
    if result.status not in (Status.UNSAT, Status.OPTIMAL):
        warn(f"there is no proof, since the status is {result.status}")
        return None
    options: EncodeOptions = job.options
    if (encoded := job.encoded) is None:
        assert isinstance(job.problem, Optimisation)
        problem, value = job.problem, result.objective
    elif encoded.formula.weighted:
        problem = MaxSat(encoded.formula)
        options = replace(encoded.options, encoding=None, weighted=False)
        value = result.model.cost(encoded.formula) if result.model else None
    elif encoded.formula.prefix:
        raise InputError("DRAT has no proofs for formulas with quantifiers")
    else:
        return encoded.formula
    if value == 0 and not problem.maximise and problem.trivial()[0] == 0:
        warn("there is no proof, since nothing could be better than 0")
        return None
    if value is not None:
        problem = problem.at(value + 1 if problem.maximise else value - 1)
    with job.deadline.enforced():
        formula = encode_problem(problem, options, quiet=True).formula
    with job.session(formula, proof=job.proof) as session:
        verdict = session.solve(job.deadline)
        if verdict.satisfiable:
            raise CheckError("it finds a model where there should be none")
    if verdict.satisfiable is None:
        warn(f"there is no proof, since {job.solver.name} gave up")
        return None
    return formula


def _save(path: PathName, pieces: Iterable[bytes]) -> None:
    with open_output(path) as stream:
        stream.writelines(pieces)
