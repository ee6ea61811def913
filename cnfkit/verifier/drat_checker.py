"""Checks a DRAT proof from its first step to its last. This module is compiled.

Each added clause must be RUP: with all its literals false, unit propagation finds a conflict. Or it
must be RAT on one of its literals, the pivot: each resolvent on that literal is RUP (Wetzler, Heule
and Hunt 2014). The format asks for the pivot to come first, but drat-trim tries the others too.

A literal that unit propagation derives stays in the formula as a unit clause, whatever is deleted
later. Solvers count on that, as drat-trim allows it. It is sound because such a unit clause also
takes part in the test for RAT.
"""

import re
import signal
from collections.abc import Iterable

import cython
import numpy as np
from numpy.typing import NDArray

from cnfkit.text.integers import NotAnInteger, parse_integers

if not cython.compiled:
    from cnfkit.support.native import Bytes, Int, Ints, Longs, bytes_of, ints_of, longs_of, tail

_DELETE = -(2**31)  # It stands for the `d` that begins a deletion.
_MAX_VARIABLE = 2**30 - 1
_STEPS_BETWEEN_SIGNALS = 256


class NotDrat(Exception):
    """The proof cannot be read."""


def refutes(formula: NDArray[np.integer], proof: Iterable[bytes]) -> bool:
    """The formula's clauses are each ended by 0. The proof is text, in pieces of whole lines."""
    numbers = np.concatenate([formula, *map(_numbers, proof)], dtype=np.int32)
    if len(numbers) >= 2**31:
        raise NotDrat("it is too long")
    if len(numbers) and numbers[len(numbers) - 1]:
        raise NotDrat("it ends in the middle of a clause")
    checker = _Checker(numbers, int(np.count_nonzero(formula == 0)))
    while (verdict := checker.run(_STEPS_BETWEEN_SIGNALS)) is None:
        signal.getsignal(signal.SIGINT)  # Any call of Python code lets Ctrl-C through.
    return verdict


def _numbers(text: bytes) -> NDArray[np.int32]:
    if b"c" in text:
        text = re.sub(rb"(?m)^c.*", b"", text)
    try:
        numbers = parse_integers(text.replace(b"d", b"%d " % _DELETE))
    except NotAnInteger:
        raise NotDrat("it has a word that is no literal") from None
    if (np.abs(numbers[numbers != _DELETE]) > _MAX_VARIABLE).any():
        raise NotDrat("it has a literal that is too large")
    return numbers.astype(np.int32)


def _coded(numbers: NDArray[np.int32]) -> NDArray[np.int32]:
    """The literal v becomes 2v, and -v becomes 2v + 1. A deletion begins with 1."""
    variables = np.where(numbers == _DELETE, 0, np.abs(numbers))
    if variables.max(initial=0) > len(numbers):  # Leave no gaps, to take no memory for them.
        variables = np.unique(variables, return_inverse=True)[1]
    return (2 * variables + (numbers < 0)).astype(np.int32, copy=False)


@cython.final
@cython.cclass
class _Checker:
    """The formula's clauses are the first steps. A clause stays where its step has it, and is known
    by that offset. It is in the formula while its first literal is not 0.
    """

    arrays: object  # They own the memory that the pointers point to.
    literals: Ints
    starts: Longs  # For each step.
    steps: Int
    given: Int  # So many steps are clauses of the formula.
    step: Int
    # The first two literals of a clause are watched. A watch is the clause, and a literal of it.
    watches: Ints
    first_watch: Longs  # For each literal. There is room for all the clauses that ever have it.
    watch_end: Longs
    occurrences: Longs  # For each literal, in the clauses that are now in the formula.
    true: Bytes
    trail: Ints
    assigned: Int
    propagated: Int
    # A hash table that finds the clause to delete. It holds step numbers plus 1, in chains.
    buckets: Ints
    chains: Ints
    marks: Longs  # For each literal: the last step that had it, plus 1.

    def __init__(self, numbers: NDArray[np.int32], given: int) -> None:
        literals = _coded(numbers)
        starts = np.concatenate([[0], np.flatnonzero(literals == 0) + 1]).astype(np.int64)
        size = (int(literals.max(initial=0)) | 1) + 1
        room = 2 * np.bincount(literals, minlength=size).astype(np.int64)
        if room[1] != 2 * np.count_nonzero(literals[starts[: len(starts) - 1]] == 1):
            raise NotDrat("it has a `d` within a clause")
        lists, table = np.zeros((4, size), np.int64), np.zeros((2, len(starts)), np.int32)
        lists[0] = lists[1] = np.cumsum(room) - room
        watches = np.empty(2 * len(literals) + 1, np.int32)
        true, trail = np.zeros(size, np.uint8), np.zeros(size, np.int32)
        literals = np.append(literals, np.int32(0))
        self.arrays = literals, starts, lists, table, watches, true, trail
        self.literals, self.starts = ints_of(literals), longs_of(starts)
        self.first_watch, self.watch_end = longs_of(lists[0]), longs_of(lists[1])
        self.occurrences, self.marks = longs_of(lists[2]), longs_of(lists[3])
        self.buckets, self.chains = ints_of(table[0]), ints_of(table[1])
        self.watches, self.true, self.trail = ints_of(watches), bytes_of(true), ints_of(trail)
        self.steps, self.given = len(starts) - 1, given
        self.step = self.assigned = self.propagated = 0

    def run(self, budget: Int) -> bool | None:
        """Take so many steps. Returns whether the formula is refuted, or None if that is open."""
        for _ in range(budget):
            if self.step == self.steps:
                return False
            start: Int = self.starts[self.step]
            is_deletion: cython.bint = self.literals[start] == 1
            clause: Ints = tail(self.literals, start + is_deletion)
            size: Int = self._without_repeats(clause)
            if is_deletion:
                self._delete(clause, size)
                self.literals[start] = 0
            elif self.step >= self.given and not self._is_redundant(clause):
                return False
            elif self._add(start, size):
                return True
            self.step += 1
        return None

    @cython.cfunc
    def _without_repeats(self, clause: Ints) -> Int:
        """Mark the clause's literals, and drop those that it has twice. Returns its size."""
        size: Int = 0
        i: Int = 0
        while literal := clause[i]:
            if self.marks[literal] != self.step + 1:
                self.marks[literal], clause[size] = self.step + 1, literal
                size += 1
            i += 1
        clause[size] = 0
        return size

    @cython.cfunc
    def _is_redundant(self, clause: Ints) -> cython.bint:
        units: Int = self.assigned
        holds: cython.bint = self._conflicts(clause, 0)
        self._backtrack(units)
        i: Int = 0
        while not holds and (pivot := clause[i]):
            # If the pivot's opposite is a unit clause, their resolvent is no more RUP than this.
            if not self.true[pivot ^ 1]:
                holds = self._conflicts(clause, 0) or self._resolvents_are_rup(pivot ^ 1)
                self._backtrack(units)
            i += 1
        return holds

    @cython.cfunc
    def _resolvents_are_rup(self, opposite: Int) -> cython.bint:
        """The new clause is false already. The latest clauses are the likeliest to be partners."""
        assumed: Int = self.assigned
        left: Int = self.occurrences[opposite]
        step: Int = self.step
        while left:
            step -= 1
            partner: Ints = tail(self.literals, self.starts[step])
            i: Int = 0
            while partner[i] and partner[i] != opposite:
                i += 1
            if partner[i]:
                left -= 1
                if not self._conflicts(partner, opposite):
                    return False
                self._backtrack(assumed)
        return True

    @cython.cfunc
    def _conflicts(self, clause: Ints, but: Int) -> cython.bint:
        """Make each literal but one false, and propagate."""
        i: Int = 0
        while literal := clause[i]:
            if literal != but:
                if self.true[literal]:
                    return True
                if not self.true[literal ^ 1]:
                    self._assign(literal ^ 1)
            i += 1
        return self._propagate()

    @cython.cfunc
    def _add(self, start: Int, size: Int) -> cython.bint:
        """Returns whether unit propagation now refutes the formula."""
        clause: Ints = tail(self.literals, start)
        free: Int = 0
        for i in range(size):
            if self.true[clause[i]]:  # A unit clause subsumes it.
                clause[0] = 0
                return False
            if not self.true[clause[i] ^ 1]:
                clause[free], clause[i] = clause[i], clause[free]
                free += 1
        if free == 0:
            return True
        if free == 1:
            self._assign(clause[0])
            clause[0] = 0
            return self._propagate()
        self._watch(clause[0], start, clause[1])
        self._watch(clause[1], start, clause[0])
        for i in range(size):
            self.occurrences[clause[i]] += 1
        bucket: Int = self._bucket(clause, size)
        self.chains[self.step], self.buckets[bucket] = self.buckets[bucket], self.step + 1
        return False

    @cython.cfunc
    def _delete(self, clause: Ints, size: Int) -> cython.void:
        """Remove one copy of the clause whose literals are marked, if the formula has it."""
        link: Ints = tail(self.buckets, self._bucket(clause, size))
        while link[0]:
            step: Int = link[0] - 1
            other: Ints = tail(self.literals, self.starts[step])
            shared: Int = 0
            while self.marks[other[shared]] == self.step + 1:
                shared += 1
            if shared == size and not other[shared]:
                for i in range(size):
                    self.occurrences[other[i]] -= 1
                link[0], other[0] = self.chains[step], 0
                return
            link = tail(self.chains, step)

    @cython.cfunc
    def _bucket(self, clause: Ints, size: Int) -> Int:
        total: Int = 0
        for i in range(size):
            spread: Int = cython.cast(Int, clause[i]) * 2654435761 & 0x7FFFFFFF
            total += spread * spread >> 31
        return total % self.steps

    @cython.cfunc
    def _propagate(self) -> cython.bint:
        """Returns whether there is a conflict."""
        true: Bytes = self.true
        watches: Ints = self.watches
        conflict: cython.bint = False
        while self.propagated < self.assigned and not conflict:
            false: Int = self.trail[self.propagated] ^ 1
            self.propagated += 1
            at: Int = self.first_watch[false]
            end: Int = self.watch_end[false]
            while at < end and not conflict:
                if true[watches[at + 1]]:
                    at += 2
                    continue
                clause: Ints = tail(self.literals, watches[at])
                if clause[0]:  # Or else it is deleted, and only its watch is left.
                    other: Int = clause[0] ^ clause[1] ^ false
                    i: Int = 2
                    while not true[other] and true[clause[i] ^ 1]:
                        i += 1
                    if true[other] or not clause[i]:
                        conflict = true[other ^ 1]
                        if not (conflict or true[other]):
                            self._assign(other)
                        watches[at + 1], at = other, at + 2
                        continue
                    clause[0], clause[1], clause[i] = other, clause[i], false
                    self._watch(clause[1], watches[at], other)
                end -= 2
                watches[at], watches[at + 1] = watches[end], watches[end + 1]
            self.watch_end[false] = end
        return conflict

    @cython.cfunc
    @cython.exceptval(check=False)
    def _watch(self, literal: Int, start: Int, other: Int) -> cython.void:
        end: Int = self.watch_end[literal]
        self.watches[end], self.watches[end + 1], self.watch_end[literal] = start, other, end + 2

    @cython.cfunc
    @cython.exceptval(check=False)
    def _assign(self, literal: Int) -> cython.void:
        self.true[literal], self.trail[self.assigned] = True, literal
        self.assigned += 1

    @cython.cfunc
    def _backtrack(self, assigned: Int) -> cython.void:
        for i in range(assigned, self.assigned):
            self.true[self.trail[i]] = False
        self.assigned = self.propagated = assigned
