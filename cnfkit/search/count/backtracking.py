"""Listing the models near a given one, by backtracking with unit propagation.

Models tend to come in clusters. Within one, the next model is a few steps away, which is far less
than a call to a solver costs. This search learns nothing from its conflicts, so when it stops
finding models it gives up, and a solver must find the next cluster.
"""

from typing import Any

import cython
import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Bits, Literals
from cnfkit.cnf.model import Model

if not cython.compiled:
    from cnfkit.support.native import Bytes, Int, Ints, Longs, bytes_of, ints_of, longs_of

# Work is counted in visits to clauses. The search gives up after this much without a model, and
# some more for each clause, since a call to a solver costs more on a larger formula.
_PATIENCE, _PATIENCE_PER_CLAUSE = 100_000, 20
_WORK_PER_BATCH = 500_000


@cython.final
@cython.cclass
class Backtracker:
    """Finds one model for each assignment to `varied` that has any.

    Call `start`, then `models` while it is `searching`, and then `exclude_searched`.

    The literal v has the code 2v, and -v has 2v + 1. The code 0 is always false. In `store`, a
    clause begins at an even place, with two links. Its codes follow, at least two, and then 0.
    The first two codes are watched, and each link leads to the next link that watches that code.
    """

    arrays: dict[str, Any]  # They own the memory behind the pointers.
    variable_count: Int
    patience: Int
    store: Longs
    stored: Int
    watches: Longs  # For each code, its first link, or 0.
    holds: Bytes  # For each code, whether it is true.
    preferred: Bytes  # For each variable, its value in the latest model.
    conflicts: Longs  # For each variable, how many conflicts it took part in.
    order: Longs  # The variables to decide: `varied_count` varied ones, and then the others.
    varied_count: Int
    trail: Longs  # The true codes: `assigned` of them, of which `propagated` are dealt with.
    assigned: Int
    propagated: Int
    # For each of `depth` decisions: its place in the trail and in the order, and whether this is
    # the second value that its variable takes.
    depth: Int
    trail_places: Longs
    order_places: Longs
    flipped: Bytes
    work: Int
    work_at_model: Int
    searching = cython.declare(cython.bint, visibility="readonly")

    def __init__(self, formula: Formula, varied: Literals) -> None:
        size = formula.variable_count + 1
        self.variable_count, self.varied_count = size - 1, len(varied)
        self.patience = _PATIENCE + _PATIENCE_PER_CLAUSE * formula.clause_count
        self.arrays = {}
        self.store, self.stored = longs_of(self._zeros("store", 2, np.int64)), 2
        self.watches = longs_of(self._zeros("watches", 2 * size, np.int64))
        self.holds = bytes_of(self._zeros("holds", 2 * size, np.uint8))
        self.preferred = bytes_of(self._zeros("preferred", size, np.uint8))
        self.conflicts = longs_of(self._zeros("conflicts", size, np.int64))
        self.order = longs_of(self._zeros("order", size, np.int64))
        self.trail = longs_of(self._zeros("trail", size, np.int64))
        self.trail_places = longs_of(self._zeros("trail_places", size, np.int64))
        self.order_places = longs_of(self._zeros("order_places", size, np.int64))
        self.flipped = bytes_of(self._zeros("flipped", size, np.uint8))
        self.work = 0
        others = np.ones(size, np.bool_)
        others[0] = others[varied] = False
        self.arrays["order"][: size - 1] = np.concatenate([varied, np.flatnonzero(others)])
        for chunk in formula.chunks():
            self._add(chunk)

    def start(self, model: Model) -> None:
        """Search from this model, which is the first to be found unless it has been excluded."""
        self.arrays["preferred"][1:] = model[np.arange(1, self.variable_count + 1)]
        self.arrays["holds"].fill(0)
        # Variables that cause conflicts go first, so that the others vary freely beneath them.
        for part in np.split(self.arrays["order"][: self.variable_count], [self.varied_count]):
            part[:] = part[np.argsort(-self.arrays["conflicts"][part], kind="stable")]
        self.assigned = self.propagated = self.depth = 0
        self.work_at_model, self.searching = self.work, True
        self._assign(1)

    def models(self, most: Int) -> Bits:
        """Search for a moment. Each model is a row, in which column v has the value of v."""
        rows = np.zeros((most, self.variable_count + 1), np.uint8)
        values: Bytes = bytes_of(rows.ravel())
        found: Int = 0
        variable: Int
        pause: Int = self.work + _WORK_PER_BATCH
        while self.searching and found < most and self.work < pause:
            if not self._propagate():
                self._backtrack(self.variable_count)
                if self.work - self.work_at_model > self.patience:
                    self.searching = False
            elif not self._decide():
                for variable in range(1, self.variable_count + 1):
                    self.preferred[variable] = self.holds[2 * variable]
                    values[found * (self.variable_count + 1) + variable] = self.holds[2 * variable]
                found += 1
                self.work_at_model = self.work
                self._backtrack(self.varied_count)
        return rows[:found].view(np.bool_)

    def exclude_searched(self) -> Literals | None:
        """Add and return a chunk that rules out what was searched, or None if that was all."""
        if not self.depth:
            return None
        level: Int
        clauses: list[int] = []
        path: list[int] = []
        for level in range(self.depth):
            if self.order_places[level] >= self.varied_count:
                break
            code = self.trail[self.trail_places[level]]
            literal = -(code >> 1) if code & 1 else code >> 1
            if self.flipped[level]:
                clauses += [*path, literal, 0]
            path.append(-literal)
        chunk = np.array(clauses, np.int32)
        self._add(chunk)
        return chunk

    def _zeros(self, name: str, size: Int, kind: type) -> Any:
        self.arrays[name] = np.zeros(size, kind)
        return self.arrays[name]

    def _add(self, chunk: Literals) -> None:
        if not len(chunk):
            return
        needed = self.stored + len(chunk) + 5 * int(np.count_nonzero(chunk == 0))
        if needed > len(old := self.arrays["store"]):
            self.store = longs_of(self._zeros("store", 2 * needed, np.int64))
            self.arrays["store"][: self.stored] = old[: self.stored]
        chunk = np.ascontiguousarray(chunk)
        literals: Ints = ints_of(chunk)
        index: Int
        end: Int = self.stored + 2
        for index in range(len(chunk)):
            literal: Int = literals[index]
            if literal:
                self.store[end] = 2 * literal if literal > 0 else 1 - 2 * literal
                end += 1
            else:
                self._watch(self.stored)
                self._watch(self.stored + 1)
                self.stored = (max(end, self.stored + 4) + 2) & -2
                end = self.stored + 2

    @cython.cfunc
    @cython.exceptval(check=False)
    def _watch(self, link: Int) -> cython.void:
        code = self.store[link + 2]
        self.store[link], self.watches[code] = self.watches[code], link

    @cython.cfunc
    @cython.exceptval(check=False)
    def _assign(self, code: Int) -> cython.void:
        self.holds[code] = 1
        self.trail[self.assigned] = code
        self.assigned += 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def _propagate(self) -> cython.bint:
        """Assign what the clauses imply. Returns false at a conflict."""
        store, holds = self.store, self.holds
        while self.propagated < self.assigned:
            false = self.trail[self.propagated] ^ 1
            self.propagated += 1
            consistent: cython.bint = True
            link, self.watches[false] = self.watches[false], 0
            while link:
                self.work += 1
                following, other = store[link], store[(link ^ 1) + 2]
                if consistent and not holds[other]:
                    place = (link & -2) + 4
                    while store[place] and holds[store[place] ^ 1]:
                        place += 1
                    if store[place]:
                        store[link + 2], store[place] = store[place], false
                    elif holds[other ^ 1]:
                        consistent = False
                        self.conflicts[false >> 1] += 1
                        self.conflicts[other >> 1] += 1
                    else:
                        self._assign(other)
                self._watch(link)
                link = following
            if not consistent:
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _decide(self) -> cython.bint:
        """Give the next open variable its preferred value. Returns false if none is open."""
        place: Int = self.order_places[self.depth - 1] + 1 if self.depth else 0
        while place < self.variable_count:
            self.work += 1
            variable = self.order[place]
            if not (self.holds[2 * variable] or self.holds[2 * variable + 1]):
                self.trail_places[self.depth], self.order_places[self.depth] = self.assigned, place
                self.flipped[self.depth] = 0
                self.depth += 1
                self._assign(2 * variable + 1 - self.preferred[variable])
                return True
            place += 1
        return False

    @cython.cfunc
    @cython.exceptval(check=False)
    def _backtrack(self, places: Int) -> cython.void:
        """Flip the last decision that has a value left, among the first `places` of the order."""
        level = self.depth - 1
        while level >= 0 and (self.flipped[level] or self.order_places[level] >= places):
            level -= 1
        self.depth = level + 1
        if level < 0:
            self.searching = False
            return
        while self.assigned > self.trail_places[level]:
            self.assigned -= 1
            self.holds[self.trail[self.assigned]] = 0
        self.propagated, self.flipped[level] = self.assigned, 1
        self._assign(self.trail[self.assigned] ^ 1)
