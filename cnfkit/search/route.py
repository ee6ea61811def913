"""Choosing how a request is answered, and building its formula if it needs one."""

from collections.abc import Callable
from dataclasses import replace
from enum import Enum
from functools import cache

from cnfkit.cnf.formula import Formula
from cnfkit.core.encoded import Encoded, encode_problem
from cnfkit.core.optimisation import Optimisation
from cnfkit.core.problem import Problem
from cnfkit.search.assumptions import assuming, by_name
from cnfkit.search.job import Job
from cnfkit.search.options import SolveOptions
from cnfkit.search.projection import countable, warn_unless_one_to_one
from cnfkit.search.strategies import AUTO
from cnfkit.support.errors import InputError, warn


class Route(Enum):
    CUBES = "Split the formula into cubes, and solve those side by side."
    WITNESSES = "Run the problem's portfolio, and keep a witness of each bound for a certificate."
    OPTIMUM = "Run the problem's portfolio until its bounds meet."
    ANY_SOLUTION = "Run the problem's portfolio until it has a solution, or there is none."
    MAXSAT = "Minimise the weight of the formula's false soft clauses."
    QUANTIFIED = "Decide the quantified formula."
    ONE_CALL = "Hand the formula to the solver."


def _choose(job: Job, subject: Problem | Encoded, formula: Callable[[], Formula]) -> Route:
    """The first row that applies. The formula is built only if a row needs it."""
    options, problem = job.options, _with_own_search(subject, job.options)
    if options.cubes:
        return Route.CUBES
    if problem and _keeps_witnesses(problem, options):
        return Route.WITNESSES
    if problem and _seeks_optimum(problem, options):
        return Route.OPTIMUM
    if problem and _leaves_the_method_open(job) and problem.for_any_solution():
        return Route.ANY_SOLUTION
    if formula().weighted:
        return Route.MAXSAT
    if formula().prefix:
        return Route.QUANTIFIED
    return Route.ONE_CALL


def prepare(job: Job) -> Route:
    """Read the input, and choose the route. Then the job has its formula, or else its problem."""
    with job.deadline.enforced():
        subject, options = job.read(), job.options
        formula = cache(lambda: _encode(job, subject))
        route, problem = _choose(job, subject, formula), _with_own_search(subject, options)
        # A search for witnesses at one k does without the formula, but the result gives its size.
        if problem and (route is Route.ANY_SOLUTION or _seeks_optimum(problem, options)):
            problem.warn_of_dropped()
            job.problem = problem
        else:
            formula()
    job.prepared_at = job.deadline.elapsed
    if options.certificate and not with_witnesses(job):
        raise InputError(
            "--certificate is for color, edge-color, clique, independent-set and max-matching, "
            "without weights, lists or class sizes; here, --certify and --proof give a DRAT proof"
        )
    if options.strengthen and route in (Route.OPTIMUM, Route.WITNESSES):
        warn("--strengthen has no effect on this search: it is for the formula of one -k")
    if options.strategy != AUTO and job.encoded and not job.encoded.formula.weighted:
        warn("--strategy has no effect: it is for finding an optimum, and this is one question")
    return route


def with_witnesses(job: Job) -> Optimisation | None:
    """The job's problem, if it can have a certificate."""
    if job.given_a_formula or job.options.assume or not isinstance(job.problem, Optimisation):
        return None
    return job.problem if job.problem.certificate() else None


def _with_own_search(subject: Problem | Encoded, options: SolveOptions) -> Optimisation | None:
    """The problem, if it has a portfolio. A question about variables needs one formula instead."""
    if not isinstance(subject, Optimisation) or options.assume:
        return None
    return None if options.backbone and "backbone" in subject.questions else subject


def _seeks_optimum(problem: Optimisation, options: SolveOptions) -> bool:
    """A count seeks it too, if only the optimal solutions count."""
    wanted = problem.counts_optima or not options.counting
    return problem.seeks_optimum and wanted and not options.weighted


def _keeps_witnesses(problem: Optimisation, options: SolveOptions) -> bool:
    """Whether a certificate is wanted, and the options ask for no search that lacks witnesses."""
    chosen = options.amo, options.card, options.pb, options.encoding, options.symmetry
    needs_the_formula = options.weighted, options.backbone, options.proof, options.proof_formula
    is_free = options.strategy == AUTO and set(chosen) == {None} and not any(needs_the_formula)
    return bool((options.certify or options.certificate) and is_free and problem.certificate())


def _leaves_the_method_open(job: Job) -> bool:
    """Whether only an answer is asked for, with no say in which formula or solver gives it."""
    options = job.options
    chosen = (
        options.amo,
        options.card,
        options.pb,
        options.strengthen,
        options.solver,
        options.solver_cmd,
    )
    asked = options.weighted, options.counting, options.wants_proof, options.backbone, options.why
    return options.strategy == AUTO and not any(chosen + asked) and job.solver.resumable


def _encode(job: Job, subject: Problem | Encoded) -> Formula:
    """Give the job the formula that its options ask about, with the assumptions as unit clauses."""
    options, assumed = job.options, job.options.assume
    if isinstance(subject, Problem):
        optimum = isinstance(subject, Optimisation) and _seeks_optimum(subject, options)
        # Symmetry breaking could remove every solution that agrees with the assumptions.
        counting = options.counting or bool(assumed and subject.symmetry_help)
        wanted = replace(options, weighted=options.weighted or optimum, counting=counting)
        encoded = encode_problem(subject, wanted)
    elif options.counting:
        encoded = countable(subject)
        if assumed and encoded.formula is not subject.formula:
            assumed = by_name(subject, assumed)
        job.input = encoded.what_was_read()
    else:
        encoded = subject
        if assumed or options.backbone:
            warn_unless_one_to_one(encoded)
    job.turn_to(encoded := assuming(encoded, assumed))
    return encoded.formula
