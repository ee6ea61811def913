"""Choosing a variable to split on, by trying both values of each candidate.

A literal scores for each clause that unit propagation shortens and does not satisfy. The clause
counts for more if it is short, and if falsifying its literals would in turn shorten many clauses.
The variable with the greatest product of its two scores is chosen, so both halves get easier.

Nothing here is trusted. A poor choice costs time, but any variable splits a cube correctly.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import cython
import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.support.deadline import Deadline
from cnfkit.support.steps import work_per_step

if not cython.compiled:
    from cnfkit.support.native import Bytes, Int, Ints, Longs, bytes_of, ints_of, longs_of

_CANDIDATES = 100
_ROUNDS = 2  # A failed literal changes the other scores, so the candidates are tried once more.
# Work is counted in visits to clauses.
_WORK_PER_SECOND = 200_000_000
_WORK_PER_CHOICE = 4_000_000  # On a large formula, the later candidates are not tried.

_SATISFIED = cython.declare(Int, 1 << 32)
_WIDEST = cython.declare(Int, 14)  # A clause's weight halves with each literal, up to this many.
_MOST_PRESSURE = cython.declare(Int, 1 << 22)  # It keeps a score within 64 bits.


class Choice(NamedTuple):
    variable: int
    free: tuple[int, int]  # How many variables stay unassigned if it is true, and if it is false.
    implied: tuple[int, ...]  # The negations of the literals that led to a conflict.


@cython.final
@cython.cclass
class Lookahead:
    """`tiers` are arrays of variables. One of a later tier is chosen only if no earlier is left.

    The literal v has the code 2v, and -v has 2v + 1.
    """

    arrays: dict[str, Any]  # They own the memory behind the pointers.
    tiers: list[Any]
    units: list[int]
    variable_count: Int
    codes: Ints  # Those of clause c are from starts[c] up to starts[c + 1].
    starts: Longs
    state: Longs  # For each clause: its literals that are not false, plus _SATISFIED for each true.
    scored: Longs  # For each clause, the last probe that it counted for.
    # The clauses that have a code are from first[code] up to first[code + 1]. Those from
    # last[code] on are satisfied in the present cube, and so are passed over.
    occurrences: Ints
    first: Longs
    last: Longs
    holds: Bytes  # For each code, whether it is true.
    pressure: Longs  # For each code, the weight of the unsatisfied clauses that have it.
    scores: Longs  # For each code, from its last probe, or -1.
    free: Longs  # For each code, how many variables its last probe left unassigned.
    trail: Ints  # The true codes: `assigned` of them, of which `propagated` are dealt with.
    assigned: Int
    propagated: Int
    failed: Bytes  # For each code, whether its probe led to a conflict.
    refuted: cython.bint
    probes: Int
    work: Int

    def __init__(self, formula: Formula, tiers: Sequence[Literals]) -> None:
        flat, size = formula.flat(), 2 * formula.variable_count + 2
        ends, literals = np.flatnonzero(flat == 0), flat[flat != 0]
        starts = np.append(0, ends - np.arange(len(ends)))
        codes, widths = 2 * np.abs(literals) + (literals < 0), np.diff(starts)
        first = np.append(0, np.cumsum(np.bincount(codes, minlength=size)))
        self.arrays, self.tiers = {"widths": widths}, list(tiers)
        self.units = literals[starts[np.flatnonzero(widths == 1)]].tolist()
        self.variable_count, self.probes, self.work = formula.variable_count, 0, 0
        self.codes = ints_of(self._array("codes", len(codes), np.int32, codes))
        self.starts = longs_of(self._array("starts", len(starts), np.int64, starts))
        self.state = longs_of(self._array("state", len(ends), np.int64))
        self.scored = longs_of(self._array("scored", len(ends), np.int64))
        self.occurrences = ints_of(self._array("occurrences", len(codes), np.int32))
        self.first = longs_of(self._array("first", size + 1, np.int64, first))
        self.last = longs_of(self._array("last", size, np.int64, first[:size]))
        self.holds = bytes_of(self._array("holds", size, np.uint8))
        self.pressure = longs_of(self._array("pressure", size, np.int64))
        self.scores = longs_of(self._array("scores", size, np.int64))
        self.free = longs_of(self._array("free", size, np.int64))
        self.trail = ints_of(self._array("trail", size, np.int32))
        self.failed = bytes_of(self._array("failed", size, np.uint8))
        self._list_occurrences(len(ends))

    def choose(self, literals: Sequence[int], deadline: Deadline) -> Choice | None:
        """The variable to split on where these literals hold.

        Returns None if there is none to choose, or if they seem to have no model.
        """
        deadline.check()
        self._enter(literals)
        arrays = self.arrays
        while not self.refuted and len(candidates := self._candidates()):
            self._probe_all(candidates, deadline)
            codes = np.flatnonzero(arrays["failed"])
            implied = tuple(np.where(codes & 1, codes >> 1, -(codes >> 1)).tolist())
            scores = arrays["scores"].reshape(-1, 2)[candidates].astype(np.float64)
            is_open = ~arrays["holds"].reshape(-1, 2)[candidates].any(axis=1)
            merits = np.where(is_open & (scores > 0).all(axis=1), scores.prod(axis=1), 0)
            if merits.any() and not self.refuted:
                best = int(candidates[merits.argmax()])
                return Choice(best, (self.free[2 * best], self.free[2 * best + 1]), implied)
            self._narrow()
        return None

    def _array(self, name: str, size: Int, kind: type, values: Any = 0) -> Any:
        self.arrays[name] = np.full(size, values, kind)
        return self.arrays[name]

    def _enter(self, literals: Sequence[int]) -> None:
        """Forget the last cube, and propagate this one."""
        arrays = self.arrays
        arrays["state"][:], arrays["last"][:] = arrays["widths"], arrays["first"][1:]
        arrays["holds"][:], arrays["failed"][:], arrays["scores"][:] = 0, 0, -1
        self.assigned, self.propagated, self.refuted = 0, 0, False
        for literal in [*self.units, *literals]:
            if not 0 < abs(literal) <= self.variable_count:
                raise ValueError(f"{literal} is no literal of the formula")
            code: Int = 2 * abs(literal) + (literal < 0)
            if self.holds[code ^ 1]:
                self.refuted = True
            elif not self.holds[code]:
                self._assign(code)
        with cython.nogil:
            self.refuted = self.refuted or not self._propagate()
            self._narrow()

    def _candidates(self) -> Any:
        """The open variables under most pressure from both sides, of the first tier with any."""
        for tier in self.tiers:
            ranks = (self.arrays["pressure"].reshape(-1, 2)[tier] + 1).prod(axis=1)
            if len(places := np.flatnonzero(ranks > 1)):
                best = places[np.argsort(-ranks[places], kind="stable")[:_CANDIDATES]]
                return tier[best].astype(np.int32)
        return ()

    def _probe_all(self, candidates: Literals, deadline: Deadline) -> None:
        """Score the candidates, and assign what their conflicts imply."""
        variables: Ints = ints_of(candidates)
        count: Int = len(candidates)
        step: Int = work_per_step(_WORK_PER_SECOND)
        enough: Int = self.work + _WORK_PER_CHOICE
        for _ in range(_ROUNDS):
            before: Int = self.assigned
            place: Int = 0
            while place < count and self.work < enough and not self.refuted:
                deadline.check()
                pause: Int = self.work + step
                with cython.nogil:
                    while place < count and self.work < pause and not self.refuted:
                        self._try(2 * variables[place])
                        self._try(2 * variables[place] + 1)
                        place += 1
            if self.assigned == before:
                return

    @cython.cfunc
    @cython.exceptval(check=False)
    def _list_occurrences(self, clause_count: Int) -> cython.void:
        clause: Int
        index: Int
        for clause in range(clause_count):
            for index in range(self.starts[clause], self.starts[clause + 1]):
                self.occurrences[self.last[self.codes[index]]] = clause
                self.last[self.codes[index]] += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _assign(self, code: Int) -> cython.void:
        self.holds[code] = 1
        self.trail[self.assigned] = code
        self.assigned += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _propagate(self) -> cython.bint:
        """Assign what the clauses imply. Returns false at a conflict."""
        place: Int
        consistent: cython.bint = True
        while consistent and self.propagated < self.assigned:
            code: Int = self.trail[self.propagated]
            self.propagated += 1
            self.work += 1 + self.last[code] - self.first[code]
            self.work += self.last[code ^ 1] - self.first[code ^ 1]
            for place in range(self.first[code], self.last[code]):
                self.state[self.occurrences[place]] += _SATISFIED
            for place in range(self.first[code ^ 1], self.last[code ^ 1]):
                clause: Int = self.occurrences[place]
                self.state[clause] -= 1
                if self.state[clause] == 0:
                    consistent = False
                elif self.state[clause] == 1:
                    self._assign_the_last(clause)
        return consistent

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _assign_the_last(self, clause: Int) -> cython.void:
        index: Int
        for index in range(self.starts[clause], self.starts[clause + 1]):
            code: Int = self.codes[index]
            if not (self.holds[code] or self.holds[code ^ 1]):
                self._assign(code)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _narrow(self) -> cython.void:
        """Set the satisfied clauses aside, and work out the pressure of the others."""
        code: Int
        place: Int
        for code in range(2, 2 * self.variable_count + 2):
            pressure: Int = 0
            if not (self.holds[code] or self.holds[code ^ 1]):
                kept: Int = self.first[code]
                for place in range(self.first[code], self.last[code]):
                    clause: Int = self.occurrences[place]
                    if self.state[clause] < _SATISFIED:
                        pressure += _weight(self.state[clause])
                        self.occurrences[place] = self.occurrences[kept]
                        self.occurrences[kept] = clause
                        kept += 1
                self.last[code] = kept
            self.pressure[code] = min(pressure, _MOST_PRESSURE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _try(self, code: Int) -> cython.void:
        """Probe an open code. If that leads to a conflict, assign its negation."""
        if self.refuted or self.holds[code] or self.holds[code ^ 1]:
            return
        mark: Int = self.assigned
        self._assign(code)
        if self._propagate():
            self.scores[code] = self._score(mark)
            self.free[code] = self.variable_count - self.assigned
            self._undo(mark)
        else:
            self._undo(mark)
            self.failed[code] = 1
            self._assign(code ^ 1)
            self.refuted = not self._propagate()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _score(self, mark: Int) -> Int:
        """The score of the assignments from this place in the trail on. It is at least 1."""
        step: Int
        place: Int
        index: Int
        score: Int = self.assigned - mark
        self.probes += 1
        for step in range(mark, self.assigned):
            false: Int = self.trail[step] ^ 1
            for place in range(self.first[false], self.last[false]):
                clause: Int = self.occurrences[place]
                if self.state[clause] < _SATISFIED and self.scored[clause] != self.probes:
                    self.scored[clause] = self.probes
                    self.work += self.starts[clause + 1] - self.starts[clause]
                    pressure: Int = 0
                    for index in range(self.starts[clause], self.starts[clause + 1]):
                        negation: Int = self.codes[index] ^ 1
                        pressure += 0 if self.holds[negation] else self.pressure[negation]
                    score += _weight(self.state[clause]) * pressure // self.state[clause]
        return score

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _undo(self, mark: Int) -> cython.void:
        step: Int
        place: Int
        for step in range(mark, self.assigned):
            self.holds[self.trail[step]] = 0
        for step in range(mark, self.propagated):
            code: Int = self.trail[step]
            for place in range(self.first[code], self.last[code]):
                self.state[self.occurrences[place]] -= _SATISFIED
            for place in range(self.first[code ^ 1], self.last[code ^ 1]):
                self.state[self.occurrences[place]] += 1
        self.assigned = self.propagated = mark


@cython.cfunc
@cython.nogil
@cython.inline
@cython.exceptval(check=False)
def _weight(width: Int) -> Int:
    return 1 << (_WIDEST - min(width, _WIDEST))
