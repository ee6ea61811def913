"""`Job`: the state of one run, from which a result can be made whenever the run stops."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import Any

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.model import Model
from cnfkit.core.encoded import Encoded, encode_problem
from cnfkit.core.objective import Scale
from cnfkit.core.optimisation import SOLVER, Bounds, Optimisation
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Problem
from cnfkit.search.assumptions import assuming, by_name
from cnfkit.search.options import SolveOptions
from cnfkit.search.projection import countable, warn_unless_one_to_one
from cnfkit.search.result import CNF, GAVE_UP, INTERRUPTED, TIMEOUT, WCNF, Result, Status
from cnfkit.search.strategies import AUTO, STRATEGIES
from cnfkit.solvers.base import Session, Solver, Verdict
from cnfkit.solvers.registry import choose_solver, tuned_bdd
from cnfkit.support.cpus import usable_cores
from cnfkit.support.deadline import Deadline, Expired
from cnfkit.support.errors import CheckError, InputError, SolverError, warn
from cnfkit.support.registry import unknown_name
from cnfkit.support.wording import counted

STOPS = (Expired, KeyboardInterrupt)
_MOST_JOBS = 4


def default_jobs() -> int:
    return min(usable_cores(), _MOST_JOBS)


def chosen_solver(options: SolveOptions) -> Solver:
    """The solver that the options ask for, ready to run."""
    if options.strategy not in STRATEGIES:
        raise InputError(unknown_name("strategy", options.strategy, list(STRATEGIES)))
    if options.jobs is not None and options.jobs < 1:
        raise InputError("jobs must be at least 1")
    solver, command = options.solver, options.solver_cmd
    if not isinstance(solver, Solver):
        for_bdd = (options.bdd_order or options.bdd_reorder) and not command
        solver = choose_solver(solver or ("bdd" if for_bdd else None), command)
    return tuned_bdd(solver, options.bdd_order, options.bdd_reorder)


class Job:
    """One run of a search. `read` loads the problem or formula, and counts towards the timeout.

    `name` is the problem name to report if the run stops before the input is read. `backend` is
    the solver, or None when the job only checks a solver's saved output.
    """

    def __init__(
        self,
        read: Callable[[], Problem | Encoded],
        options: SolveOptions,
        backend: Solver | None = None,
        name: str = CNF,
    ) -> None:
        self._read = read
        self.options = options
        self.backend = backend
        self.name = name
        self.deadline = Deadline(options.timeout)
        self.activity = "reading and encoding"
        self.problem: Problem | None = None
        self.encoded: Encoded | None = None
        self.bounds: Bounds | None = None
        self.given_a_formula = False  # And not a problem, even if the formula encodes one.
        # The variables and clauses of the formula that was last given to the solver.
        self.size: tuple[int, int] | None = None
        self.proof: str | None = None  # Where a refutation is to be written.
        self.facts: dict[str, Any] = {}
        self._input: dict[str, Any] | None = None
        self._prepared_at: float | None = None

    @property
    def solver(self) -> Solver:
        assert self.backend is not None
        return self.backend

    @contextmanager
    def solver_started(self) -> Iterator[None]:
        """Let the solver's process start while a formula is read. A problem may not need one."""
        if self.name != CNF or self.options.wants_proof or self.options.cubes:
            yield
            return
        with self.solver.started(self.options.seed) as self.backend:
            yield

    def prepare(self, *, portfolio: bool = False) -> Encoded | Optimisation:
        """Read the input and encode it. A problem to optimise is returned without encoding.

        With `portfolio`, so is one that has a portfolio for finding any solution.
        """
        with self.deadline.enforced():
            subject = self._read()
            self._input = (
                subject.what_was_read() if isinstance(subject, Encoded) else subject.input()
            )
            self.given_a_formula = isinstance(subject, Encoded)
            if isinstance(subject, Optimisation) and self._searches_itself(subject, portfolio):
                subject.warn_of_dropped()
                self.problem = subject
            else:
                if isinstance(subject, Problem):
                    subject = self._encode(subject)
                subject = self._as_asked(subject)
                self.turn_to(subject)
        self._prepared_at = self.deadline.elapsed
        return subject

    def _searches_itself(self, problem: Optimisation, portfolio: bool) -> bool:
        """A question about variables needs one formula, and not the problem's own search."""
        options = self.options
        if options.assume or (options.backbone and "backbone" in problem.questions):
            return False
        return _is_for_the_optimum(problem, options) or bool(
            portfolio and problem.for_any_solution()
        )

    def _encode(self, problem: Problem) -> Encoded:
        options = self.options
        if isinstance(problem, Optimisation) and _is_for_the_optimum(problem, options):
            options = replace(options, weighted=True)
        # Symmetry breaking could remove every solution that agrees with the assumptions.
        counting = options.counting or bool(options.assume and problem.symmetry_help)
        return encode_problem(problem, replace(options, counting=counting))

    def _as_asked(self, encoded: Encoded) -> Encoded:
        """Apply the assumptions. A formula that was given may first need encoding for a count."""
        options, assumed = self.options, self.options.assume
        if self.given_a_formula and options.counting:
            given, encoded = encoded, countable(encoded)
            if assumed and encoded.formula is not given.formula:
                assumed = by_name(given, assumed)
            self._input = encoded.what_was_read()
        elif self.given_a_formula and (assumed or options.backbone):
            warn_unless_one_to_one(encoded)
        return assuming(encoded, assumed)

    def turn_to(self, encoded: Encoded) -> None:
        """Make this the formula that later results describe."""
        self.encoded, self.problem = encoded, encoded.problem
        self.size = encoded.formula.variable_count, encoded.formula.total_count
        self.name = WCNF if encoded.formula.weighted else self.name

    def warn_if_tuned(self) -> None:
        """Warn that --strategy is ignored. Call this when there is nothing to optimise."""
        if self.options.strategy != AUTO:
            warn("--strategy has no effect: it is for finding an optimum, and this is one question")

    @contextmanager
    def session(self, formula: Formula, *, proof: str | None = None) -> Iterator[Session]:
        self.activity = f"{self.solver.name} on {counted(formula.clause_count, 'clause')}"
        solver = self.solver.proving(proof) if proof else self.solver
        with self.blaming(), closing(solver.open(formula, self.options.seed)) as session:
            yield session

    @contextmanager
    def blaming(self) -> Iterator[None]:
        """Add the solver's name to any CheckError raised inside the block."""
        try:
            yield
        except CheckError as error:
            raise CheckError(f"the answer of {self.solver.name} is rejected: {error}") from None

    def model_under(self, session: Session, assumptions: Sequence[int]) -> Model | None:
        """Returns a model of the assumptions, or None for UNSAT. Raises if the solver gives up."""
        verdict = session.solve(self.deadline, assumptions)
        if verdict.satisfiable is None:
            raise SolverError(f"{self.solver.name} gave up on one of the questions")
        return verdict.model

    def judge(self, encoded: Encoded, verdict: Verdict) -> Result:
        """Check the verdict's model, if it has one, and turn the verdict into a result."""
        model = verdict.model
        self.facts |= verdict.facts
        if verdict.satisfiable is None:
            return self.result(Status.UNKNOWN, reason=GAVE_UP)
        if model is None:
            return self.result(Status.UNSAT)
        if not encoded.formula.weighted:
            solution = encoded.solution(model)
            objective = encoded.problem.objective(solution) if encoded.problem else None
            return self.result(
                Status.SAT, solution=solution, objective=objective, checked=True, model=model
            )
        cost = check_cost(encoded.formula, model, verdict.cost)
        if verdict.optimal or cost == 0:
            result = self.result(Status.OPTIMAL, lower_bound=cost, proved_by=SOLVER)
        else:
            result = self.result(Status.FEASIBLE, lower_bound=0, reason=GAVE_UP)
        return self.weigh(encoded, result, model)

    def weigh(self, encoded: Encoded, result: Result, model: Model | None) -> Result:
        """Convert a result's MaxSAT costs to values of the problem's own objective."""
        if result.lower_bound is None:
            return result
        scale, solution, value = encoded.scale or Scale(), None, None
        limit = scale.value(result.lower_bound)
        if model:
            solution, problem = encoded.solution(model), encoded.problem
            value = problem.objective(solution) if problem else model.cost(encoded.formula)
            assert value is not None
            beaten = scale.cost(value) < result.lower_bound
            if encoded.edited or (beaten and encoded.assumed):
                # The formula was changed, so its optimum says nothing about the problem's optimum.
                return self.result(Status.SAT, solution=solution, objective=value, checked=True)
            if beaten:
                raise CheckError(f"the solution has value {value}, which beats the stated optimum")
        lower, upper = (value, limit) if scale.maximise else (limit, value)
        return replace(
            result,
            objective=value,
            lower_bound=lower,
            upper_bound=upper,
            solution=solution,
            checked=model is not None,
            model=model,
        )

    def result(self, status: Status, **facts: Any) -> Result:
        instance, total = self.problem, self.deadline.elapsed
        built = total if self._prepared_at is None else self._prepared_at
        seconds = {"encode": built, "solve": total - built, "total": total}
        name = instance.name if instance else self.name
        if status is Status.UNSAT and self.encoded and self.encoded.edited:
            instance, facts["reason"] = None, "this is about the edited file, and not its problem"
        elif status is Status.UNSAT and self.encoded and self.encoded.assumed:
            # Symmetry breaking may have removed the problem's solutions that agree with them.
            instance = instance if self.encoded.layout.countable else None
        elif status is Status.UNSAT and instance:
            facts["reason"] = instance.obstacle()
        decided = status is not Status.UNKNOWN
        extra = instance.facts(status is not Status.UNSAT) if instance and decided else {}
        if self.encoded and self.encoded.assumed:
            extra = {"assumptions": list(self.encoded.assumed)}
        variables, clauses = self.size or (None, None)
        return Result(
            name,
            status,
            solver=self.backend.name if self.backend else None,
            variables=variables,
            clauses=clauses,
            seconds={stage: round(time, 4) for stage, time in seconds.items()},
            instance=instance,
            facts=self.facts | extra,
            input=self._input,
            **facts,
        )


def _is_for_the_optimum(problem: Optimisation, options: EncodeOptions) -> bool:
    """Whether the run must search for the optimum, as it must to count optimal solutions."""
    wanted = problem.counts_optima or not options.counting
    return problem.seeks_optimum and wanted and not options.weighted


def check_cost(formula: Formula, model: Model, stated: int | None) -> int:
    cost = model.cost(formula)
    if stated is not None and stated != cost:
        raise CheckError(f"the model costs {cost}, but is said to cost {stated}")
    return cost


def reason_for(stop: BaseException) -> str:
    return TIMEOUT if isinstance(stop, Expired) else INTERRUPTED
