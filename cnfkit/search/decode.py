"""Checking and decoding what an outside solver has printed."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from cnfkit.core.encoded import Encoded
from cnfkit.core.optimisation import SOLVER
from cnfkit.dimacs.answer import read_answer
from cnfkit.search.job import Job
from cnfkit.search.judge import judge, summarised
from cnfkit.search.options import SolveOptions
from cnfkit.search.qbf.expansion import decode_quantified
from cnfkit.search.result import Result, Status
from cnfkit.search.route import prepare
from cnfkit.solvers.base import Verdict
from cnfkit.solvers.programs import verdict_of
from cnfkit.support.errors import CheckError
from cnfkit.text.source import Source

if TYPE_CHECKING:
    from cnfkit.cnf.linear import LinearConstraints


def decode_output(load: Callable[[], Encoded], output: Source) -> Result:
    """Check a solver's output. Read it all before the CNF, which `tee` may still be writing."""
    answer = read_answer(output.blocks(), output.name)
    job = Job(load, SolveOptions())
    prepare(job)
    encoded = job.subject
    variables, quantified = encoded.formula.variable_count, bool(encoded.formula.prefix)
    hint = "is it the answer to another formula?"
    try:
        if encoded.system and answer.literals is not None:  # The model may be of the file's CNF.
            own = abs(answer.literals) <= variables
            hint = hint if own.all() else f"the model has extra variables, so {hint}"
            answer = replace(answer, literals=answer.literals[own])
        verdict = verdict_of(answer, variables, output.name, quantified=quantified)
        if encoded.system:
            return _judge_linear(job, encoded, encoded.system, verdict)
        if quantified:
            return decode_quantified(job, encoded, verdict)
        return summarised(judge(job, encoded, verdict))
    except CheckError as error:
        raise CheckError(f"{output.name}: {error}; {hint}") from None


def _judge_linear(
    job: Job, encoded: Encoded, system: "LinearConstraints", verdict: Verdict
) -> Result:
    """Check the answer of a solver that took a file's constraints as they are."""
    if verdict.model:
        values = verdict.model[np.arange(1, system.variables + 1)]
        system.check(values)
        if system.goal and verdict.cost not in (None, value := system.value(values)):
            raise CheckError(f"the model has the value {value}, but is said to have {verdict.cost}")
    result = judge(job, encoded, verdict)
    if not (verdict.optimal and system.goal) or encoded.edited:
        return result
    best = result.objective
    return replace(
        result, status=Status.OPTIMAL, lower_bound=best, upper_bound=best, proved_by=SOLVER
    )
