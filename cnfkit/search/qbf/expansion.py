"""Quantified formulas, by expansion on two SAT solvers (Bloem and others, FMCAD 2018).

One solver holds the formula, expanded over a set of universal assignments. The other holds its
negation, expanded over a set of existential assignments. A variable is copied for each assignment
to the opponent's variables before it in the prefix. Each model adds assignments to the other
solver's set, until one solver answers UNSAT. That can take exponentially many rounds.
"""

from collections.abc import Iterator
from functools import partial, reduce
from operator import and_, or_

import numpy as np

from cnfkit.analysis.truth_tables import Tables
from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Bits, Literals, clause_starts
from cnfkit.cnf.model import Model
from cnfkit.core.encoded import Encoded
from cnfkit.core.problem import Solution
from cnfkit.search.job import STOPS, Job, reason_for
from cnfkit.search.options import SolveOptions
from cnfkit.search.qbf.witness import confirmed
from cnfkit.search.result import GAVE_UP, Result, Status
from cnfkit.solvers.base import Session, Verdict
from cnfkit.solvers.registry import choose_solver
from cnfkit.support.deadline import Expired
from cnfkit.support.errors import CheckError, LimitError, SolverError, warn

_SECONDS_TO_CONFIRM = 5


def decide_quantified(job: Job, encoded: Encoded) -> Result:
    formula = encoded.formula
    if job.solver.quantifiers:
        try:
            return _ask_qbf_solver(job, encoded)
        except SolverError as error:
            if not job.solver.maxsat:  # Only a --solver-cmd might be a plain SAT solver.
                raise
            warn(f"{error}; so it is not given QDIMACS, but one CNF after another")
    verdict = _expand(job, formula)
    with job.blaming():
        return _judge(job, encoded, verdict)


def decode_quantified(job: Job, encoded: Encoded, verdict: Verdict) -> Result:
    """Check a QBF solver's saved output. Values too many for a truth table go to a SAT solver."""
    result = _judge(job, encoded, verdict)
    if result.checked or not result.solution:
        return result
    second = Job(lambda: encoded, SolveOptions(timeout=_SECONDS_TO_CONFIRM))
    try:
        second.backend = choose_solver()
        return _judge(job, encoded, confirmed(encoded.formula, verdict, partial(_expand, second)))
    except (Expired, LimitError, SolverError):
        warn(
            "the outermost block's values could not be confirmed, and DepQBF's can be wrong; "
            "'cnfkit solve --solver depqbf' confirms them"
        )
        return result


def _judge(job: Job, encoded: Encoded, verdict: Verdict) -> Result:
    """Check a QBF verdict. The outermost block's values are reported if its player wins."""
    if verdict.satisfiable is None:
        return job.result(Status.UNKNOWN, reason=GAVE_UP)
    blocks = encoded.formula.quantifiers()
    witness = verdict.model if verdict.satisfiable != blocks[0][0] else None
    solution, truth = _evaluate(job, encoded, witness)
    if witness and truth not in (None, verdict.satisfiable):
        # Wrong values do not make the verdict wrong, unless they are a whole model.
        solution, unaided = _evaluate(job, encoded, None)
        if unaided == verdict.satisfiable or (unaided is None and len(blocks) > 1):
            warn("the solver's values for the outermost block are wrong, and are left out")
            truth = unaided
    if truth not in (None, verdict.satisfiable):
        raise CheckError("the truth table of the formula says otherwise")
    status = Status.SAT if verdict.satisfiable else Status.UNSAT
    return job.result(status, solution=solution, checked=truth is not None, quantified=True)


def _ask_qbf_solver(job: Job, encoded: Encoded) -> Result:
    def ask(formula: Formula) -> Verdict:
        with job.session(formula) as session:
            return session.solve(job.deadline)

    verdict = ask(encoded.formula)
    try:
        with job.blaming():
            return _judge(job, encoded, confirmed(encoded.formula, verdict, ask))
    except STOPS as stop:
        warn("the verdict stands, but the outermost block's values were not confirmed in time")
        status = Status.SAT if verdict.satisfiable else Status.UNSAT
        return job.result(status, quantified=True, reason=reason_for(stop))


def _evaluate(
    job: Job, encoded: Encoded, witness: Model | None
) -> tuple[Solution | None, bool | None]:
    """Returns the witness as a solution, and the formula's truth under it, or None if too large."""
    formula, problem = encoded.formula, encoded.problem
    literals = witness.true_literals(formula.quantifiers()[0][1]).tolist() if witness else []
    solution: Solution | None = {"model": literals} if witness else None
    if witness and problem:
        solution = problem.decode(encoded.values(witness), encoded.layout.notes)
    with job.deadline.enforced():
        if problem and not encoded.edited:
            return solution, problem.truth(solution)
        return solution, _truth(formula, {abs(literal): literal > 0 for literal in literals})


def _expand(job: Job, formula: Formula) -> Verdict:
    empty = Formula(formula.max_clauses)
    with job.session(empty) as one, job.session(empty) as other:
        sides = _Side(formula, one, universal=False), _Side(formula, other, universal=True)
        return _play(job, formula, *sides)


def _play(job: Job, formula: Formula, prover: "_Side", refuter: "_Side") -> Verdict:
    moves = [np.zeros(formula.variable_count + 1, dtype=np.bool_)]
    side, opponent = prover, refuter
    while True:
        for move in moves:
            side.answer_to(move)
        job.activity = f"{job.solver.name} on {len(prover.copies):,} expansions"
        verdict = side.session.solve(job.deadline)
        if verdict.satisfiable is None:
            return verdict
        if verdict.model is None:
            # The winner's last moves agree on the outermost block, so any of them will do.
            literals = np.flatnonzero(moves[0])
            return Verdict(side is refuter, Model(literals, formula.variable_count))
        side.session.check(verdict.model)
        moves = list(side.moves(verdict.model))
        side, opponent = opponent, side


class _Side:
    """The existential or universal player. It has a copy of the formula for each opposing move."""

    def __init__(self, formula: Formula, session: Session, *, universal: bool) -> None:
        self.session = session
        self._universal = universal
        self._blocks = formula.quantifiers()
        self._mine = np.zeros(formula.variable_count + 1, dtype=np.bool_)
        for kind, block in self._blocks:
            self._mine[block] = kind == universal
        self._literals = formula.flat()
        self._variables: dict[tuple[int, bytes], Literals] = {}
        self._falsified: dict[bytes, int] = {}
        # For each opposing move, the solver's variable for each of this side's.
        self.copies: dict[bytes, Literals] = {}

    def answer_to(self, move: Bits) -> None:
        key = move[~self._mine].tobytes()
        if key in self.copies:
            return
        annex, seen = self.session.annex(), b""
        copy = self.copies[key] = np.zeros(len(move), dtype=np.int32)
        for index, (kind, block) in enumerate(self._blocks):
            if kind != self._universal:
                seen += move[block].tobytes()
                continue
            if (index, seen) not in self._variables:
                self._variables[index, seen] = annex.auxiliaries(len(block))
            copy[block] = self._variables[index, seen]
        remaining = self._instance(move, copy)
        if self._universal:
            clauses = np.split(remaining, clause_starts(remaining)[1:]) if len(remaining) else []
            annex.add([self._falsity(annex, clause) for clause in clauses])
        else:
            annex.add_chunk(remaining)
        self.session.extend(annex)

    def moves(self, model: Model) -> Iterator[Bits]:
        for copy in self.copies.values():
            move = np.zeros(len(copy), dtype=np.bool_)
            move[self._mine] = model[copy[self._mine]]
            yield move

    def _instance(self, move: Bits, copy: Literals) -> Literals:
        """Returns the clauses that the move does not satisfy, renamed to this side's copies."""
        literals, variables = self._literals, np.abs(self._literals)
        theirs = ~self._mine[variables] & (literals != 0)
        clause = np.cumsum(literals == 0) - (literals == 0)
        satisfied = np.isin(clause, clause[theirs & (move[variables] == (literals > 0))])
        renamed: Literals = (np.sign(literals) * copy[variables])[~satisfied & ~theirs]
        return renamed

    def _falsity(self, annex: Formula, clause: Literals) -> int:
        """A literal that implies that the clause is false."""
        if (key := clause.tobytes()) not in self._falsified:
            name = self._falsified[key] = annex.auxiliary()
            for literal in clause[:-1].tolist():
                annex.add([-name, -literal])
        return self._falsified[key]


def _truth(formula: Formula, fixed: dict[int, bool]) -> bool | None:
    blocks = [(universal, block.tolist()) for universal, block in formula.quantifiers()]
    tables = Tables.within_reach(blocks, fixed, formula.clause_count)
    if tables is None:
        return None
    rows = (
        reduce(or_, (tables.row(v) if v > 0 else tables.ones ^ tables.row(-v) for v in clause), 0)
        for clause in formula
    )
    return tables.quantified(reduce(and_, rows, tables.ones))
