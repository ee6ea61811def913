"""The solver libraries behind one small interface. This runs in the worker process."""

import os
import signal
from array import array
from collections import deque
from collections.abc import Iterable
from functools import cache
from typing import Protocol

from cnfkit.solvers.loading import cadical_loader, each_clause

# python-sat offers no way to seed the others.
_SEEDED = {"cadical153", "cadical195", "cadical300"}
# A MaxSAT engine reports its bound about this often, and waits to be resumed.
PAUSE_SECONDS = 0.01
_LOADED_IN_BULK = {"cadical153", "cadical195"}
_WORTH_A_TRIAL = 150_000  # Bulk loading of fewer bytes saves less time than its trial takes.
_TRIAL_SECONDS = 2


class Undecided(Exception):
    """The solver has used up its conflicts."""


class Engine(Protocol):
    """A wrapper of a solver library. Its constructor takes the solver's name and a seed."""

    def add(self, clauses: Iterable[list[int]]) -> None: ...

    def solve(self, assumptions: list[int]) -> list[int] | None:
        """Returns a model, which may leave variables out, or None for UNSAT."""


class PythonSat(Engine):
    """`name` is the solver's name. To get a proof, add a space and the path to write it to."""

    def __init__(self, name: str, seed: int) -> None:
        from pysat.solvers import Solver, SolverNames

        name, _, self._proof = name.partition(" ")
        self._name = name
        self._solver = Solver(name=getattr(SolverNames, name)[0], with_proof=bool(self._proof))
        if seed and name in _SEEDED:
            self._solver.configure({"seed": seed})
        if name == "maplesat":  # It crashes if it knows no variable.
            self._solver.add_clause([1, -1])
        # The worker uses this in place of `add`, unless it is None.
        self.add_chunk = self._add_chunk if name in _LOADED_IN_BULK else None
        self._bytes_added = 0

    def _add_chunk(self, chunk: bytes) -> None:
        self._bytes_added += len(chunk)
        in_bulk = self._bytes_added > _WORTH_A_TRIAL and _bulk_loading_works(self._name)
        if in_bulk and (load := cadical_loader(self._name, self._solver.solver.cadical)):
            load(chunk)
        else:
            self.add(each_clause(chunk))

    def add(self, clauses: Iterable[list[int]]) -> None:
        deque(map(self._solver.solver.add_clause, clauses), maxlen=0)

    def solve(self, assumptions: list[int]) -> list[int] | None:
        if self._name == "cryptosat":  # It refuses to assume a variable that is in no clause.
            self.add([literal, -literal] for literal in assumptions)
        # The model is fetched at once: several solvers abort if a clause is added first.
        if self._solver.solve(assumptions):
            return self._solver.get_model() or []
        self._save_proof()
        return None

    def solve_within(self, assumptions: list[int], conflicts: int) -> list[int] | None:
        self._solver.conf_budget(conflicts)
        satisfiable = self._solver.solve_limited(assumptions)
        if satisfiable is None:
            raise Undecided
        if satisfiable:
            return self._solver.get_model() or []
        self._save_proof()
        return None

    def core(self) -> list[int]:
        return self._solver.get_core() or []

    def _save_proof(self) -> None:
        """CaDiCaL's binary proof is copied where it can be: python-sat is slow to make it text."""
        if not self._proof:
            return
        import shutil

        import pysolvers

        inner = self._solver.solver
        with open(self._proof, "wb") as stream:
            if self._name.startswith("cadical") and getattr(inner, "prfp", None):
                pysolvers.flushpr(inner.prfp)
                inner.prfile.seek(0)
                shutil.copyfileobj(inner.prfile, stream)
            else:
                stream.writelines(f"{step}\n".encode() for step in self._solver.get_proof() or ())


@cache
def _bulk_loading_works(name: str) -> bool:
    """Try it on a formula with one model, in a copy of this process, which may crash or hang."""
    from pysat.solvers import Solver

    try:
        if child := os.fork():
            return os.waitpid(child, 0)[1] == 0
    except (AttributeError, OSError):  # Windows has no fork, and elsewhere it can fail.
        return False
    works = False
    try:
        signal.alarm(_TRIAL_SECONDS)
        solver = Solver(name=name)
        if load := cadical_loader(name, solver.solver.cadical):
            load(array("i", [1, 2, 0, -2, 0, -1, 2, 3, 0]).tobytes())
            works = solver.solve() and solver.get_model() == [1, -2, 3] and not solver.solve([-3])
    finally:
        os._exit(0 if works else 1)


class Pycosat(Engine):
    def __init__(self, name: str, seed: int) -> None:
        self._clauses: list[list[int]] = []

    def add(self, clauses: Iterable[list[int]]) -> None:
        self._clauses.extend(clauses)

    def solve(self, assumptions: list[int]) -> list[int] | None:
        import pycosat

        answer = pycosat.solve(self._clauses + [[literal] for literal in assumptions])
        # The empty model is falsy and both words are truthy, so only the type tells them apart.
        if isinstance(answer, list):
            return answer
        if answer != "UNSAT":
            raise RuntimeError(f"pycosat answered {answer}")
        return None
