"""Solvers that are Python libraries, driven through a worker process."""

import json
from collections import defaultdict
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field, replace
from importlib.util import find_spec
from itertools import chain

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.cnf.model import Model
from cnfkit.solvers import pysat_clash, worker
from cnfkit.solvers.base import Session, Solver, Verdict
from cnfkit.solvers.child import Child
from cnfkit.solvers.worker import Message
from cnfkit.support.commands import python_command
from cnfkit.support.deadline import Deadline
from cnfkit.support.errors import SolverError
from cnfkit.support.extras import remedy

_PYTHON_SAT = "cnfkit.solvers.engines:PythonSat"
_RC2 = "cnfkit.solvers.maxsat:Rc2"


@dataclass(frozen=True)
class Embedded(Solver):
    """A solver library. `engine` names the `Engine` that wraps it, as "module:class".

    The engine imports `module`, which the pip package or cnfkit extra `package` installs, and is
    given the solver's name followed by `settings`. Unless it is `reusable`, each call starts a new
    process, and assumptions become unit clauses. `budgeted` means that its conflict limit works.
    """

    kind = "embedded"

    engine: str = _PYTHON_SAT
    module: str = "pysolvers"
    package: str = "python-sat"
    is_extra: bool = False
    reusable: bool = True
    budgeted: bool = True
    other_names: tuple[str, ...] = ()
    settings: tuple[str, ...] = ()
    # Idle workers, by seed. `for_many` reuses them, which saves the time of starting new ones.
    spares: dict[int, list[Child]] | None = field(default=None, compare=False, kw_only=True)
    # The worker that `started` made, by its seed, until a session takes it.
    early: dict[int, Child] = field(default_factory=dict, compare=False, kw_only=True)

    @property
    def incremental(self) -> bool:
        return self.reusable

    @property
    def aliases(self) -> tuple[str, ...]:
        return self.other_names

    @property
    def gives_cores(self) -> bool:
        """Whether its engine has the method `core`."""
        return self.reusable and self.engine == _PYTHON_SAT

    @property
    def resumable(self) -> bool:
        return self.gives_cores and self.budgeted

    @property
    def maxsat(self) -> bool:
        # RC2 needs unsatisfiable cores, and a conflict limit to minimise them.
        return self.resumable

    def missing(self) -> str | None:
        if self.engine == _PYTHON_SAT and pysat_clash.hides_python_sat():
            return pysat_clash.CLASH
        if find_spec(self.module):
            return None
        return f"it needs {remedy(self.package, is_extra=self.is_extra)}"

    def proving(self, path: str) -> "Embedded":
        return replace(self, settings=(path,), spares=None, early={})

    @contextmanager
    def for_many(self) -> Iterator["Embedded"]:
        if self.spares is not None:
            yield self
            return
        spares: dict[int, list[Child]] = defaultdict(list)
        try:
            yield replace(self, spares=spares)
        finally:
            for child in chain(*spares.values()):
                child.close()

    @contextmanager
    def started(self, seed: int) -> Iterator["Embedded"]:
        if self.spares is not None:
            yield self
            return
        with closing(self.new_worker(seed)) as child:
            yield replace(self, early={seed: child})

    def new_worker(self, seed: int) -> Child:
        name = " ".join([self.name, *self.settings])
        return Child(self.name, python_command(worker.__name__, self.engine, name, str(seed)))

    def open(self, formula: Formula, seed: int = 0) -> Session:
        return _Session(formula, self, seed)

    def minimise(
        self, formula: Formula, deadline: Deadline, seed: int = 0
    ) -> Generator[int | Verdict, None, None]:
        pairs = [
            np.stack([units[::2], weights], axis=1) for units, weights in formula.soft_chunks()
        ]
        task = np.concatenate([[formula.variable_count], *(pair.ravel() for pair in pairs)])
        with closing(
            Child("RC2", python_command(worker.__name__, _RC2, self.name, str(seed)))
        ) as child:
            request = Message.MINIMISE, task.astype(np.int64).tobytes()
            reply, payload = _exchange(child, formula.chunks(), request, deadline)
            while reply is Message.BOUND:
                yield (cost := int(payload))
                reply, payload = _exchange(child, (), (Message.RESUME, b""), deadline)
        verdict = _verdict(reply, payload, formula)
        yield replace(verdict, cost=cost, optimal=True) if verdict.model else verdict


class _Session(Session):
    def __init__(self, formula: Formula, solver: Embedded, seed: int) -> None:
        super().__init__(formula)
        self._solver = solver
        self._seed = seed
        self._child: Child | None = None
        self._unsent = self.annex()

    def extend(self, annex: Formula, unless: int | None = None) -> None:
        super().extend(annex, unless)
        self._unsent.extend(annex, unless)

    def add(self, clause: Sequence[int]) -> None:
        super().add(clause)
        self._unsent.add(clause)

    def solve(
        self, deadline: Deadline, assumptions: Sequence[int] = (), conflicts: int | None = None
    ) -> Verdict:
        solver = self._solver
        if not solver.reusable:
            self.close()
        budget = min(conflicts or 0, 2**31 - 1) if solver.resumable else 0
        units = () if solver.reusable else assumptions
        numbers = [budget, *assumptions[len(units) :]]
        return self._ask(Message.SOLVE, np.array(numbers, dtype=np.int32), units, deadline)

    def core(self, deadline: Deadline) -> Literals | None:
        if not (self._child and self._solver.gives_cores):
            return None
        _, literals = _exchange(self._child, (), (Message.CORE, b""), deadline)
        return np.frombuffer(literals, dtype=np.int32)

    def sample(self, deadline: Deadline, shown: Literals, wanted: int) -> Verdict:
        return self._ask(Message.SAMPLE, np.insert(shown, 0, min(wanted, 2**31 - 1)), (), deadline)

    def count(self, deadline: Deadline, shown: Literals) -> Verdict:
        return self._ask(Message.COUNT, shown, (), deadline)

    def _ask(
        self, message: Message, numbers: Literals, units: Sequence[int], deadline: Deadline
    ) -> Verdict:
        clauses, self._unsent = self._unsent, self.annex()
        try:
            if self._child is None:
                clauses, self._child = self._with_units(units), self._worker()
            request, facts = (message, numbers.tobytes()), {}
            reply, payload = _exchange(self._child, clauses.chunks(), request, deadline)
            if reply is Message.FACTS:
                facts = json.loads(payload)
                reply, payload = _exchange(self._child, (), (Message.RESUME, b""), deadline)
        except BaseException:
            self.close(idle=False)
            raise
        return replace(_verdict(reply, payload, self._formula), facts=facts)

    def _worker(self) -> Child:
        solver = self._solver
        if solver.spares and solver.spares[self._seed]:
            return solver.spares[self._seed].pop()
        return solver.early.pop(self._seed, None) or solver.new_worker(self._seed)

    def close(self, *, idle: bool = True) -> None:
        child, self._child, spares = self._child, None, self._solver.spares
        if child and idle and spares is not None:
            with suppress(OSError):
                worker.send(child.stdin, Message.RESET)
                spares[self._seed].append(child)
                return
        if child:
            child.close()


def _exchange(
    child: Child, clauses: Iterable[Literals], request: tuple[Message, bytes], deadline: Deadline
) -> tuple[Message, bytes]:
    with child.until(deadline):
        try:
            for chunk in clauses:
                worker.send(child.stdin, Message.CLAUSES, chunk.tobytes())
            worker.send(child.stdin, *request)
            return worker.receive(child.stdout)
        except (EOFError, OSError):
            failure = child.failure()
    if b"pysat" in child.errors() and pysat_clash.overwrites_python_sat():
        raise SolverError(f"the solver cannot run: {pysat_clash.CLASH}")
    raise failure


def _verdict(reply: Message, model: bytes, formula: Formula) -> Verdict:
    if reply is Message.REFUSED:
        raise SolverError(model.decode())
    if reply is Message.COUNTED:
        return Verdict(model != b"0", count=int(model, 16))
    if reply is not Message.MODEL:
        return Verdict(False if reply is Message.UNSATISFIABLE else None)
    # A model may hold variables of the solver's own, above the formula's.
    literals, count = np.frombuffer(model, dtype=np.int32), formula.variable_count
    return Verdict(True, Model(literals[np.abs(literals) <= count], count))
