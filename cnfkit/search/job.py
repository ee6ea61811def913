"""`Job`: the state of one run, from which a result can be made whenever the run stops."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.model import Model
from cnfkit.core.encoded import Encoded
from cnfkit.core.optimisation import Bounds, Optimisation
from cnfkit.core.problem import Problem
from cnfkit.search.options import SolveOptions
from cnfkit.search.result import CNF, INTERRUPTED, TIMEOUT, WCNF, Result, Status
from cnfkit.search.strategies import STRATEGIES
from cnfkit.solvers.base import Session, Solver
from cnfkit.solvers.registry import choose_solver, tuned_bdd
from cnfkit.support.cpus import usable_cores
from cnfkit.support.deadline import Deadline, Expired
from cnfkit.support.errors import CheckError, InputError, SolverError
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
        self.given_a_formula = False  # True even if that formula has a problem in its header.
        # The variables and clauses of the formula that was last given to the solver.
        self.size: tuple[int, int] | None = None
        self.proof: str | None = None  # Where a refutation is to be written.
        self.facts: dict[str, Any] = {}
        self.input: dict[str, Any] | None = None  # What was read.
        self.prepared_at: float | None = None  # Seconds spent on reading and encoding.

    @property
    def solver(self) -> Solver:
        assert self.backend is not None
        return self.backend

    @property
    def subject(self) -> Encoded:
        """The formula, on a route that has one."""
        assert self.encoded is not None
        return self.encoded

    @property
    def optimisation(self) -> Optimisation:
        """The problem, on a route that runs its portfolio."""
        assert isinstance(self.problem, Optimisation)
        return self.problem

    @contextmanager
    def solver_started(self) -> Iterator[None]:
        """Let the solver's process start while a formula is read. A problem may not need one."""
        if self.name != CNF or self.options.wants_proof or self.options.cubes:
            yield
            return
        with self.solver.started(self.options.seed) as self.backend:
            yield

    def read(self) -> Problem | Encoded:
        subject, options = self._read(), self.options
        # Simplifying keeps only whether there is a model, so other questions go to the original.
        is_deeper = options.counting or options.assume or options.backbone or options.why
        while is_deeper and isinstance(subject, Encoded) and subject.original:
            if subject.edited or options.assume:
                raise InputError("the formula was simplified; ask this of the original")
            subject = subject.original
        self.input = subject.what_was_read() if isinstance(subject, Encoded) else subject.input()
        self.given_a_formula = isinstance(subject, Encoded)
        return subject

    def turn_to(self, encoded: Encoded) -> None:
        """Make this the formula that later results describe."""
        self.encoded, self.problem = encoded, encoded.problem
        self.size = encoded.formula.variable_count, encoded.formula.total_count
        self.name = WCNF if encoded.formula.weighted else self.name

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

    def result(self, status: Status, **facts: Any) -> Result:
        instance, total = self.problem, self.deadline.elapsed
        built = total if self.prepared_at is None else self.prepared_at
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
            input=self.input,
            **facts,
        )


def reason_for(stop: BaseException) -> str:
    return TIMEOUT if isinstance(stop, Expired) else INTERRUPTED
