"""Listing and counting solutions."""

from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing
from dataclasses import replace

import numpy as np

from cnfkit.cnf.literals import Bits, Literals
from cnfkit.core.encoded import Encoded, encode_problem
from cnfkit.core.optimisation import Optimisation
from cnfkit.core.problem import Layout
from cnfkit.search.assumptions import assuming, by_name
from cnfkit.search.count.enumerate import GaveUp, model_batches, model_of, occurring
from cnfkit.search.count.ganak import GanakCount
from cnfkit.search.job import STOPS, Job, reason_for
from cnfkit.search.judge import judge
from cnfkit.search.maxsat import MaxSat
from cnfkit.search.optimise.run import minimise_cost, optimise
from cnfkit.search.options import CountOptions
from cnfkit.search.result import GAVE_UP, LIMIT, TIMEOUT, Result, Status
from cnfkit.search.route import Route
from cnfkit.solvers.base import Verdict
from cnfkit.support.errors import InputError

# Every model is checked against the formula, so one of up to this many clauses is expanded once.
_SMALL_FORMULA = 1_000_000
# Up to these numbers, a count is made by listing and checking, even if Ganak has it sooner.
_FEW_MODELS, _FEW_SOLUTIONS = 100_000, 10_000


def each_solution(
    job: Job, route: Route, options: CountOptions, *, listing: bool
) -> Iterator[Result]:
    """Yield a result for each solution if `listing`, and then a last result with the count.

    `count` is the exact number, or `limit` or `sample` if there are that many, or None if the
    search stopped early. For an optimisation problem, the optimum is found first, and only optimal
    solutions count. If there is `on_models`, a plain formula's solutions go to it instead.
    """
    try:
        prepared = _to_enumerate(job, route)
    except STOPS as stop:
        prepared = count_result(job, 0, reason_for(stop))
    if isinstance(prepared, Result):
        yield prepared
    else:
        yield from _Enumeration(job, prepared, options, listing).results()


def shown_variables(encoded: Encoded) -> Literals:
    """The variables whose assignments are counted."""
    projection = encoded.directives.shown if encoded.problem is None else None
    return encoded.named_variables() if projection is None else projection


def few_solutions(encoded: Encoded) -> int:
    return _FEW_SOLUTIONS if encoded.problem else _FEW_MODELS


def _to_enumerate(job: Job, route: Route) -> Encoded | Result:
    """The formula whose models count, or the last result if no optimum was found."""
    if route is Route.ONE_CALL:
        return job.subject
    if route is Route.QUANTIFIED:
        raise InputError("a formula with quantifiers has no solutions to list or count")
    if route is Route.MAXSAT:
        best = minimise_cost(job, job.subject)
    else:
        best = optimise(job, job.optimisation, replace(job.options, counting=False))
    if best.status is not Status.OPTIMAL or best.objective is None:
        count = 0 if best.status is Status.UNSAT else None
        return replace(best, solution=None, count=count, found=0)
    with job.deadline.enforced():
        encoded = _optimal_only(job, best.objective)
    job.turn_to(encoded)
    job.bounds = None
    return encoded


class _Enumeration:
    def __init__(self, job: Job, encoded: Encoded, options: CountOptions, listing: bool) -> None:
        self._job, self._encoded, self._options = job, encoded, options
        self._listing = listing or bool(options.sample)
        self._limit = options.sample or options.limit
        self._shown = shown_variables(encoded)
        self._found = 0
        self._weight = 1  # The number of solutions that each model stands for.
        self._counter: GanakCount | None = None

    def results(self) -> Iterator[Result]:
        job, reason = self._job, None
        try:
            if job.solver.counts and not self._listing:
                with job.session(self._encoded.formula) as session:
                    verdict = session.count(job.deadline, self._shown)
                job.facts |= verdict.facts
                yield self._unchecked(verdict.count or 0)
                return
            with ExitStack() as running:
                yield from self._listed(running.enter_context(closing(self._batches(running))))
            reason = LIMIT if self._found == self._limit else None
        except GaveUp:
            reason = GAVE_UP
        except STOPS as stop:
            reason = reason_for(stop)
        if self._counter and reason in (TIMEOUT, GAVE_UP):
            if self._counter.count is not None:
                yield replace(self._unchecked(self._counter.count * self._weight), solver="ganak")
                return
            self._counter.advise()
        yield count_result(job, self._found, reason)

    def _batches(self, running: ExitStack) -> Generator[Bits, None, None]:
        job, formula, shown = self._job, self._encoded.formula, self._shown
        if formula.clause_count <= _SMALL_FORMULA:
            formula = formula.spelt_out()
        if self._options.sample:
            from cnfkit.search.count.sampling import sample_batches

            return sample_batches(job, formula, shown, self._options.sample, self._options.sampler)
        if self._listing:
            return model_batches(job, formula, shown)
        # A variable that is in no clause doubles the count, and need not be enumerated.
        varied = occurring(formula, shown)
        self._weight = 1 << (len(shown) - len(varied))
        few = few_solutions(self._encoded)
        if self._limit is None or self._limit > few * self._weight:
            self._counter = running.enter_context(closing(GanakCount(job, formula, varied, few)))
        return model_batches(job, formula, varied)

    def _listed(self, batches: Iterator[Bits]) -> Iterator[Result]:
        job, encoded, shown, limit = self._job, self._encoded, self._shown, self._limit
        on_models = self._options.on_models
        for batch in batches:
            rows = batch if limit is None else batch[: limit - self._found]
            if encoded.problem or (self._listing and not on_models):
                for result in _results(job, encoded, rows, shown):
                    self._found += self._weight
                    if self._listing:
                        yield replace(result, found=self._found)
            else:
                before, self._found = self._found, self._found + self._weight * len(rows)
                if on_models:
                    on_models(np.where(rows[:, shown], shown, -shown), before)
            job.activity = f"solutions so far: {self._found // self._weight:,}"
            if limit is not None and self._found >= limit:
                self._found = limit
                return
            if self._counter:
                self._counter.note(self._found // self._weight)

    def _unchecked(self, count: int) -> Result:
        """The result for a count that was made without listing."""
        found = min(count, self._limit or count)
        result = count_result(self._job, found, LIMIT if found == self._limit else None)
        return replace(result, checked=False)


def _results(job: Job, encoded: Encoded, rows: Bits, shown: Literals) -> Iterator[Result]:
    """A result for each model. A problem's solutions are decoded and checked here."""
    bare = replace(encoded, formula=encoded.formula.emptied())  # The clauses have been checked.
    for row in rows:
        job.deadline.check()
        model = model_of(row)
        if encoded.problem:
            with job.blaming():
                result = judge(job, bare, Verdict(True, model))
        else:
            solution = {"model": model.true_literals(shown).tolist()}
            result = job.result(Status.SAT, solution=solution, checked=True, model=model)
        yield result


def _optimal_only(job: Job, value: int) -> Encoded:
    """A formula whose models are the solutions of this value."""
    given = job.encoded
    options = replace(given.options if given else job.options, counting=True, weighted=False)
    if isinstance(job.problem, Optimisation):
        encoded = encode_problem(job.problem.at(value), options, quiet=True)
        if given and given.assumed:
            return assuming(encoded, by_name(given, given.assumed))
        return encoded
    subject = job.subject
    formula = encode_problem(MaxSat(subject.formula, value), options).formula
    return replace(subject, formula=formula, problem=None, layout=Layout(countable=True))


def count_result(job: Job, found: int, reason: str | None) -> Result:
    if reason in (None, LIMIT):
        status, count = Status.SAT if found else Status.UNSAT, found
    else:
        status, count = Status.FEASIBLE if found else Status.UNKNOWN, None
    return job.result(status, count=count, found=found, reason=reason, checked=found > 0)
