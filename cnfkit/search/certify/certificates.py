"""Certificates: a search in which every bound brings its witness, and the file that holds them."""

import json
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cnfkit.core.optimisation import Bounds, Optimisation
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Record
from cnfkit.search.job import STOPS, Job, reason_for
from cnfkit.search.optimise.run import search
from cnfkit.search.result import INTERRUPTED, Result, Status
from cnfkit.support.deadline import Deadline
from cnfkit.support.errors import CheckError, LimitError, warn
from cnfkit.text.output import open_output
from cnfkit.verifier.certificate import FORMAT, MAX_DATA_BYTES, VERSION

# A search that ran out of time gets this share of it again, or a second, to verify its bounds.
_GRACE = 0.1


def with_certificate(job: Job, problem: Optimisation, result: Result) -> Result:
    """Make the result's certificate. Then save it and verify it, as the options say."""
    bounds, is_shown = job.bounds, True
    if not (bounds and bounds.certifying):
        bounds, result = _witnessed_afterwards(job, problem, result)
        is_shown = bounds.finished
    try:
        pieces = _pieces(_record(problem, bounds, result))
    except LimitError as error:
        warn(f"the answer stands, but {error}")
        return result
    if job.options.certificate:
        with open_output(job.options.certificate) as stream:
            stream.writelines(pieces)
    if not is_shown:
        warn("the answer stands, but the search for its witness did not finish")
    verifiable = is_shown and result.status is not Status.UNKNOWN and result.reason != INTERRUPTED
    if job.options.certify and verifiable:
        return _verified(job, result, lambda: problem.verify_certificate(pieces))
    return result


def _verified(job: Job, result: Result, verify: Callable[[], object]) -> Result:
    job.activity, seconds = "verifying the certificate", job.deadline.remaining
    if seconds is not None:
        seconds = max(seconds, 1, _GRACE * job.deadline.elapsed)
    try:
        with Deadline(seconds).enforced():
            verify()
    except CheckError as error:
        raise CheckError(f"the verifier rejects the answer: {error}") from None
    except STOPS as stop:
        warn("the answer stands, but its certificate was not verified to the end")
        return replace(result, reason=reason_for(stop))
    facts = {"checker": "cnfkit verify", "certified_against": "problem"}
    return replace(result, certified=True, facts=result.facts | facts)


def _witnessed_afterwards(job: Job, problem: Optimisation, result: Result) -> tuple[Bounds, Result]:
    """The search that the user chose keeps no witnesses. Find some, starting from its solution."""
    deciding, size, theirs = not problem.seeks_optimum, job.size, job.bounds
    bounds = Bounds(problem.without_k(), certifying=True, deciding=deciding, goal=problem.target)
    if result.solution is not None:
        bounds.offer(result.solution)
    if not (bounds.finished or result.reason):
        reason = search(job, lambda: bounds, EncodeOptions(seed=job.options.seed))
        job.size, job.bounds = size, theirs
        if not bounds.finished:
            result = replace(result, reason=reason)
        elif bounds.reaches(bounds.goal) and result.status is Status.UNSAT:
            raise CheckError("the answer is UNSAT, and yet there is a solution")
        elif result.status is Status.OPTIMAL and bounds.primal != result.objective:
            raise CheckError(f"a checked solution of value {bounds.primal} beats the optimum")
    return bounds, result


def _record(problem: Optimisation, bounds: Bounds, result: Result) -> Record:
    """SAT at k needs no bound, and UNSAT no solution."""
    known, fields = bounds.known, problem.certificate() or {}
    record = {"format": FORMAT, "version": VERSION, "problem": problem.name}
    record |= {"value": known.primal, "bound": known.dual, **fields, "solution": known.best}
    record["witness"] = known.witness or record.pop("witness")
    if result.status is Status.SAT:
        record |= {"bound": None, "witness": None}
    if result.status is Status.UNSAT:
        record |= {"value": None, "solution": None}
    return record


def _pieces(record: Record) -> list[bytes]:
    """The line of JSON, in which each run of bytes has become its span, and then those bytes."""
    data, size = list[bytes](), 0

    def plain(value: object) -> object:
        nonlocal size
        if isinstance(value, np.ndarray | np.integer):
            return value.tolist()
        assert isinstance(value, bytes | bytearray)
        data.append(value)  # type: ignore[arg-type]
        size += len(value)
        return [size - len(value), size]

    line = json.dumps(record, default=plain, separators=(",", ":"))
    if size > MAX_DATA_BYTES:
        raise LimitError(f"it gets no certificate: {size >> 20:,} MB is past the limit")
    return [f'{line[:-1]},"bytes":{size}}}\n'.encode(), *data]
