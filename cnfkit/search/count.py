"""Listing and counting solutions: one solver call for each, and then a blocking clause."""

from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import replace

import numpy as np

from cnfkit.cnf.literals import Literals
from cnfkit.core.encoded import Encoded, encode_problem
from cnfkit.core.optimisation import Optimisation
from cnfkit.search.job import STOPS, Job, reason_for
from cnfkit.search.maxsat import MaxSat
from cnfkit.search.optimise import minimise_cost, optimise
from cnfkit.search.result import GAVE_UP, LIMIT, Result, Status
from cnfkit.support.errors import CheckError, InputError, warn

# Every model is checked against the formula, so one of up to this many clauses is expanded once.
_SMALL_FORMULA = 1_000_000


def each_solution(job: Job, limit: int | None = None, *, listing: bool = True) -> Iterator[Result]:
    """Yield a result for each solution if `listing`, and then a last result with the count.

    `count` is the exact number, or `limit` if there are that many, or None if the search stopped
    early. For an optimisation problem, the optimum is found first, and only optimal solutions
    count.
    """
    found, reason = 0, None
    try:
        subject = job.prepare()
        if isinstance(subject, Encoded) and not subject.formula.weighted:
            encoded = subject
            job.warn_if_tuned()
        else:
            if isinstance(subject, Encoded):
                best = minimise_cost(job, subject)
            else:
                best = optimise(job, subject, replace(job.options, counting=False))
            if best.status is not Status.OPTIMAL or best.objective is None:
                count = 0 if best.status is Status.UNSAT else None
                yield replace(best, solution=None, count=count, found=0)
                return
            with job.deadline.enforced():
                encoded = _optimal_only(job, subject, best.objective)
            job.turn_to(encoded)
            job.bounds = None
        if encoded.formula.prefix:
            raise InputError("a formula with quantifiers has no solutions to list or count")
        projection = encoded.directives.shown if encoded.problem is None else None
        shown = encoded.named_variables() if projection is None else projection
        if job.solver.counts and not listing:
            with job.session(encoded.formula) as session:
                verdict = session.count(job.deadline, shown)
            job.facts |= verdict.facts
            found = min(verdict.count or 0, limit or verdict.count or 0)
            yield replace(
                _count_result(job, found, LIMIT if found == limit else None), checked=False
            )
            return
        if encoded.formula.clause_count <= _SMALL_FORMULA:
            encoded = replace(encoded, formula=encoded.formula.spelt_out())
        # A variable that is in no clause doubles the count, and need not be enumerated.
        varied = shown if listing else _occurring(encoded, shown)
        weight = 1 << (len(shown) - len(varied))
        with closing(_each_model(job, encoded, varied)) as results:
            for result in results:
                if result.status is Status.UNKNOWN:
                    reason = GAVE_UP
                    break
                found += weight
                job.activity = f"solutions so far: {found // weight:,}"
                if listing:
                    if projection is not None and result.model is not None:
                        literals = result.model.true_literals(projection).tolist()
                        result = replace(result, solution={"model": literals})
                    yield replace(result, found=found)
                if limit is not None and found >= limit:
                    found, reason = limit, LIMIT
                    break
    except STOPS as stop:
        reason = reason_for(stop)
    yield _count_result(job, found, reason)


def countable(encoded: Encoded) -> Encoded:
    """The same formula if it has one model for each solution, or else a new encoding that does."""
    encoded = _with_directives(encoded)
    if encoded.problem is None or (
        encoded.layout.countable and not (encoded.formula.weighted and encoded.edited)
    ):
        return encoded
    if encoded.edited:
        raise InputError(
            "the models of this formula do not match its problem's solutions one to one, and "
            "encoding it again would lose the changes to the file; delete its 'c cnfkit' lines "
            "to count its models"
        )
    if encoded.formula.weighted:
        return encoded  # It only serves to find the optimum.
    warn(
        "the models of this formula do not match its problem's solutions one to one, so the "
        "problem in its header is encoded again"
    )
    again = encode_problem(encoded.problem, replace(encoded.options, counting=True), quiet=True)
    return replace(again, input=encoded.input)


def _with_directives(encoded: Encoded) -> Encoded:
    """Apply the file's directives. A different projection overrules the header's problem."""
    directives = encoded.directives
    if directives.fault:
        raise directives.fault
    for caveat in directives.caveats:
        warn(caveat)
    if directives.shown is None or encoded.problem is None:
        return encoded
    same = np.array_equal(directives.shown, np.sort(encoded.named_variables()))
    if same and encoded.layout.countable:
        return encoded
    warn(
        "the file shows variables for counting, so a solution is an assignment to those, and "
        "not one of the problem in its header"
    )
    return replace(Encoded.plain(encoded.formula), input=encoded.input, directives=directives)


def _each_model(job: Job, encoded: Encoded, varied: Literals) -> Generator[Result, None, None]:
    """Yield one model for each assignment to `varied`, and block each once it is found.

    A blocking clause may not be Horn or binary. So for a solver of such a class, the remaining
    assignments are split into cubes, by the first variable in which they differ from the model.
    """
    seen: set[bytes] = set()
    cubes: list[list[int]] = [[]]
    with job.session(encoded.formula) as session:
        while cubes:
            cube = cubes.pop()
            result = job.judge(encoded, session.solve(job.deadline, cube))
            if result.status is Status.UNKNOWN:
                yield result
            if result.model is None:
                continue
            if (key := np.packbits(result.model[varied]).tobytes()) in seen:
                raise CheckError("it gave the same solution twice")
            seen.add(key)
            yield result
            true = result.model.true_literals(varied).tolist()
            if job.solver.restricted:
                cubes += ([*true[:i], -true[i]] for i in range(len(cube), len(true)))
            elif true:
                session.add([-literal for literal in true])
                cubes.append([])


def _optimal_only(job: Job, subject: Encoded | Optimisation, value: int) -> Encoded:
    """A formula whose models are the solutions of this value."""
    given = subject.options if isinstance(subject, Encoded) else job.options
    options = replace(given, counting=True, weighted=False)
    if isinstance(job.problem, Optimisation):
        return encode_problem(job.problem.at(value), options, quiet=True)
    assert isinstance(subject, Encoded)
    formula = encode_problem(MaxSat(subject.formula, value), options).formula
    return Encoded(formula, subject.spans, directives=subject.directives)


def _occurring(encoded: Encoded, variables: Literals) -> Literals:
    occurs = np.zeros(encoded.formula.variable_count + 1, dtype=np.bool_)
    for chunk in encoded.formula.chunks():
        occurs[np.abs(chunk)] = True
    return variables[occurs[variables]]


def _count_result(job: Job, found: int, reason: str | None) -> Result:
    if reason in (None, LIMIT):
        status, count = Status.SAT if found else Status.UNSAT, found
    else:
        status, count = Status.FEASIBLE if found else Status.UNKNOWN, None
    return job.result(status, count=count, found=found, reason=reason, checked=found > 0)
