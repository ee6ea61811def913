"""Solving, listing and counting."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from typing import Any, TypeAlias

from cnfkit.api.files import read_file
from cnfkit.api.subjects import Subject, encoded_form, keywords_of
from cnfkit.core.encoded import Encoded, LinearProblem
from cnfkit.core.problem import Problem
from cnfkit.search import run
from cnfkit.search.decode import decode_output
from cnfkit.search.job import Job, chosen_solver
from cnfkit.search.options import CountOptions, SolveOptions, check_number_of_cubes
from cnfkit.search.result import CNF, INTERRUPTED, Interrupted, Result
from cnfkit.support.errors import InputError, UsageError, held_warnings, warn
from cnfkit.support.extras import require_extra
from cnfkit.text.source import PathName, Source

# A function in place of a subject is called within the time limit, so that reading counts too.
Readable: TypeAlias = Subject | Callable[[], Subject]

_NO_LISTING = "--cubes finds one solution, or with --count their number, but lists none"


@keywords_of(SolveOptions)
def solve(subject: Readable, options: SolveOptions) -> Result:
    """Find one checked solution, or that there is none. If a problem has no k, find its optimum.

    At `timeout` the status is FEASIBLE or UNKNOWN. Ctrl-C raises `Interrupted`, which holds the
    result so far.
    """
    job = _job(subject, options)
    with _progress(job), job.solver_started():
        return _delivered(run.solve(job))


@keywords_of(CountOptions)
def count(subject: Readable, options: CountOptions) -> Result:
    """A result whose `count` is the number of solutions, up to `limit`, or None if time ran out."""
    job = _counting_job(subject, options)
    listing = bool(options.on_solution or options.on_models)
    if options.cubes and listing:
        raise UsageError(_NO_LISTING)
    with _progress(job), job.solver_started():
        for result in run.solutions(job, options, listing=listing):
            if options.on_solution and result.solution is not None:
                options.on_solution(result.with_decimals())
    return _delivered(result)


@keywords_of(CountOptions)
def solutions(subject: Readable, options: CountOptions) -> Iterator[Result]:
    """A result for each solution, found as it is asked for.

    If the search stops early, for any reason but `limit`, a last result with no solution says why.
    """
    if options.cubes:
        raise UsageError(_NO_LISTING)
    job = _counting_job(subject, options)
    found = run.solutions(job, replace(options, on_models=None), listing=True)
    results = map(_delivered, found)
    return (result for result in results if result.solution is not None or result.count is None)


def sample(subject: Readable, number: int, **options: Any) -> Iterator[Result]:
    """So many solutions, drawn independently and near uniformly. It is `solutions(sample=...)`."""
    return solutions(subject, sample=number, **options)


def solve_each(
    subjects: Iterable[Subject], ask: Callable[..., Result] = solve, **options: Any
) -> Iterator[Result]:
    """`solve` each of many subjects, or `ask=count` each, with one solver process for them all.

    The time limit holds for each. Most subjects are then small, so `jobs` is 1 unless it is given.
    """
    if options.get("cubes"):
        raise UsageError("--cubes is for one hard question, and not for each of many")
    said: set[str] = set()
    with chosen_solver(CountOptions(**options)).for_many() as solver:
        options |= {"solver": solver, "solver_cmd": None, "jobs": options.get("jobs") or 1}
        options |= {"bdd_order": None, "bdd_reorder": False}  # The solver has taken these in.
        for subject in subjects:
            with held_warnings() as warnings:
                result = ask(subject, **options)
            for message in [message for message in warnings if message not in said]:
                said.add(message)
                warn(message)
            yield result


def decode(cnf: PathName | Readable | LinearProblem, output: PathName) -> Result:
    """The checked result in a file of solver output, for a CNF file or for what was written."""

    def read() -> Encoded:
        if isinstance(cnf, str | os.PathLike):
            return read_file(cnf)
        if isinstance(cnf, LinearProblem):
            return replace(cnf.clauses, system=cnf.system)
        return encoded_form(cnf() if callable(cnf) else cnf)

    return decode_output(read, Source(output)).with_decimals()


def _job(subject: Readable, options: SolveOptions) -> Job:
    def read() -> Problem | Encoded:
        given = subject() if callable(subject) else subject
        if isinstance(given, Problem):
            return given
        chosen = options.amo, options.card, options.pb, options.int, options.encoding
        if {*chosen, options.symmetry} != {None}:
            raise InputError(
                "amo, card, pb, int, encoding and symmetry are for a problem, not a formula"
            )
        return encoded_form(given)

    _check_cubes(options)
    if options.projection:
        warn("--projection has no effect on solving: it is for writing a formula")
    return Job(read, options, chosen_solver(options), getattr(subject, "name", CNF))


def _check_cubes(options: SolveOptions) -> None:
    if options.cubes is None:
        for name in "scheduler", "checkpoint":
            if getattr(options, name) is not None:
                raise UsageError(f"--{name} goes with --cubes N")
        return
    check_number_of_cubes(options.cubes)
    if options.wants_proof:
        raise UsageError("--cubes gives no proof or certificate; ask for one or the other")
    if options.scheduler:
        require_extra("cluster", "--scheduler")
        if options.jobs:
            warn("--jobs has no effect with --scheduler: the cluster's workers solve the cubes")


def _counting_job(subject: Readable, options: CountOptions) -> Job:
    if options.wants_proof or options.backbone or options.why:
        raise InputError("a proof, a backbone or a conflict goes with solve, and not with a count")
    if options.sample is not None and options.sample < 1:
        raise InputError("the number of samples must be at least 1")
    return _job(subject, replace(options, counting=True))


def _progress(job: Job) -> AbstractContextManager[None]:
    if not job.options.progress:
        return nullcontext()
    from cnfkit.report.terminal import progress

    return progress(job)


def _delivered(result: Result) -> Result:
    result = result.with_decimals()
    if result.reason == INTERRUPTED:
        raise Interrupted(result)
    return result
