"""Gadgets that keep the owner of a preference list to one entry, or to its capacity.

`gets` has a literal for each entry, which is true if the owner gets it. Each gadget also says when
the owner would gain nothing by taking an entry, and what the sum of its ranks is.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, TRUE, Literals, clauses_by_key
from cnfkit.encodings.constraints import Constraints
from cnfkit.problems.stable_matching.arrays import Lists, Numbers
from cnfkit.support.arrays import ranges


class Cost(NamedTuple):
    """A sum of ranks, as weighted literals plus a constant."""

    literals: Literals
    weights: Numbers
    constant: int = 0


class Disjunctions(NamedTuple):
    """Disjunctions of any lengths: number i is `pool[starts[i]:][:lengths[i]]`."""

    pool: Literals
    starts: Numbers
    lengths: Numbers

    @classmethod
    def of(cls, literals: Literals) -> "Disjunctions":
        return cls(literals, np.arange(len(literals)), np.ones(len(literals), dtype=np.intp))

    def at(self, indices: Numbers | NDArray[np.bool_]) -> "Disjunctions":
        return Disjunctions(self.pool, self.starts[indices], self.lengths[indices])

    def replaced(self, indices: NDArray[np.bool_], others: "Disjunctions") -> "Disjunctions":
        starts, lengths = self.starts.copy(), self.lengths.copy()
        starts[indices], lengths[indices] = others.starts + len(self.pool), others.lengths
        return Disjunctions(np.r_[self.pool, others.pool], starts, lengths)


def add_clauses(cnf: Formula, *columns: Disjunctions | Literals) -> None:
    """Like `Formula.add_each`, but a column may give each clause several literals."""
    parts = [c if isinstance(c, Disjunctions) else Disjunctions.of(c) for c in columns]
    if all((part.lengths == 1).all() for part in parts):
        cnf.add_each(*(part.pool[part.starts] for part in parts))
        return
    count, width = len(parts[0].starts), sum(int(part.lengths.sum()) for part in parts)
    cnf.reserve(count, width // count)
    for batch in np.array_split(np.arange(count), width // (1 << 18) + 1):
        some = [part.at(batch) for part in parts]
        keys = np.concatenate([np.repeat(batch, part.lengths) for part in some])
        literals = np.concatenate([part.pool[ranges(part.starts, part.lengths)] for part in some])
        kept = ~np.isin(keys, keys[literals == TRUE])
        chunk = clauses_by_key(keys[kept], literals[kept])
        cnf.add_chunk(chunk[chunk != FALSE])


def any_in_each(cnf: Formula, literals: Literals, groups: Numbers, count: int) -> Literals:
    """For each of `count` groups, a new variable that is the OR of the group's literals."""
    ors = cnf.auxiliaries(count)
    cnf.add_each(-literals, ors[groups])
    cnf.add_chunk(clauses_by_key(np.r_[np.arange(count), groups], np.r_[-ors, literals]))
    return ors


class Ladders:
    """At most one entry, in the order encoding: a rung for each entry, and a last one for none.

    A rung is true if its owner gets that entry or a later one.
    """

    def __init__(self, cnf: Formula, lists: Lists, rungs: Literals, gets: Literals) -> None:
        self.lists, self.rungs, self.gets = lists, rungs, gets
        here, self._first = lists.rungs, lists.starts + np.arange(len(lists.lengths))
        cnf.add_each(rungs[self._first])
        cnf.add_each(-rungs[here + 1], rungs[here])
        cnf.add_each(-gets, rungs[here])
        cnf.add_each(-gets, -rungs[here + 1])
        cnf.add_each(gets, -rungs[here], rungs[here + 1])
        self.content = Disjunctions.of(-rungs[here[lists.tie_ends] + 1])

    def nothing(self) -> Literals:
        """For each owner, a literal that holds if it gets no entry."""
        return self.rungs[self._first + self.lists.lengths]

    def cost(self, weights: Numbers) -> Cost:
        """With a weight for each owner. A rung adds the ranks between it and the one before."""
        lists, first = self.lists, self._first
        ranks = np.insert(lists.rank, lists.starts + lists.lengths, lists.last_rank)
        ranks *= np.repeat(weights, lists.lengths + 1)
        steps = np.diff(ranks, prepend=0)
        steps[first] = 0
        return Cost(self.rungs, steps, int(ranks[first].sum()))


class Direct:
    """As `Ladders`, but by an at-most-one constraint on `gets`."""

    def __init__(self, constraints: Constraints, lists: Lists, gets: Literals) -> None:
        self._cnf, self.lists, self.gets = constraints.formula, lists, gets
        constraints.at_most_one_in_each(gets, lists.owner)
        starts = lists.starts[lists.owner]
        self.content = Disjunctions(gets, starts, lists.tie_ends + 1 - starts)

    def nothing(self) -> Literals:
        nothing = self._cnf.auxiliaries(len(self.lists.lengths))
        keys = np.r_[np.arange(len(nothing)), self.lists.owner]
        self._cnf.add_chunk(clauses_by_key(keys, np.r_[nothing, self.gets]))
        return nothing

    def cost(self, weights: Numbers) -> Cost:
        lists = self.lists
        ranks = np.r_[lists.rank * weights[lists.owner], lists.last_rank * weights]
        return Cost(np.r_[self.gets, self.nothing()], ranks)


def capacities(
    constraints: Constraints, lists: Lists, capacity: Numbers, gets: Literals, depth: int = 1
) -> tuple[list[Literals], Cost]:
    """One cardinality constraint for each list. Returns the slack and the cost.

    For n below `depth`, slack[n][e] holds if over n places are vacant or held by worse entries than
    e. That takes a few clauses for each entry, whatever the capacity.
    """
    cnf = constraints.formula
    # Places beyond these are vacant whatever happens.
    places = np.minimum(capacity, lists.lengths + depth)
    vacant, first = cnf.auxiliaries(int(places.sum())), np.cumsum(places) - places
    holder = np.repeat(np.arange(len(places)), places)
    later = np.flatnonzero(holder[1:] == holder[:-1])
    cnf.add_each(-vacant[later + 1], vacant[later])
    for length, count in np.unique(np.stack([lists.lengths, places], axis=1), axis=0).tolist():
        alike = (lists.lengths == length) & (places == count)
        seats = gets[lists.starts[alike, None] + np.arange(length)]
        vacancies = vacant[first[alike, None] + np.arange(count)]
        constraints.exactly(np.hstack([seats, vacancies]), count)
    constant = int(((capacity - places) * lists.last_rank).sum())
    cost = Cost(np.r_[gets, vacant], np.r_[lists.rank, lists.last_rank[holder]], constant)

    inner = np.flatnonzero(lists.owner[1:] == lists.owner[:-1])
    lower = np.full(len(gets), TRUE, dtype=np.int32)
    slacks = []
    for level in range(depth):
        vacancy = np.where(level < places, first + level, -1)
        slack = np.append(vacant, np.int32(FALSE))[vacancy[lists.owner]]
        slack[inner] = cnf.auxiliaries(len(inner))
        cnf.add_each(-slack[inner + 1], slack[inner])
        cnf.add_each(-gets[inner + 1], -lower[inner + 1], slack[inner])
        slacks.append(slack[lists.tie_ends])
        lower = slack
    return slacks, cost


def counters(
    cnf: Formula, lists: Lists, capacity: Numbers, asks: Literals, gets: Literals
) -> tuple[Literals, list[Literals], Cost]:
    """A sequential counter of `asks` on each list, with only the cells that the capacity needs.

    A hospital without ties takes the best of those who ask, until it is full. Unit propagation on
    this count does all that deferred acceptance does, from both sides; a count of `gets` cannot.
    Returns whether better entries fill the places, the slack at couples' seats, and the cost.
    """
    room, seen = capacity[lists.owner], lists.position + 1
    least = np.maximum(room - 1 - (lists.lengths[lists.owner] - seen), 1)
    widths = np.maximum(np.minimum(room, seen) - least + 1, 0)
    cells, first = cnf.auxiliaries(int(widths.sum())), np.cumsum(widths) - widths
    padded = np.append(cells, np.int32(FALSE))

    def at_least(count: Numbers, seat: Numbers, back: int = 0) -> Literals:
        """That many ask, from the top of the list down to `back` places before the seat."""
        known = (count <= 0) | (count > seen[seat] - back)
        cell = np.where(known, -1, first[seat - back] + count - least[seat - back])
        return np.where(count <= 0, np.int32(TRUE), padded[cell])

    seat, count = np.repeat(np.arange(len(asks)), widths), ranges(least, widths)
    before, one_short = at_least(count, seat, 1), at_least(count - 1, seat, 1)
    cnf.add_each(-before, cells)
    cnf.add_each(-one_short, -asks[seat], cells)
    cnf.add_each(-cells, one_short)
    cnf.add_each(-cells, before, asks[seat])
    seats = np.arange(len(asks))
    full = at_least(room, seats, 1)
    cnf.add_each(-gets, -full)
    # The cost of leaving every place empty, less what each seat that is taken gains.
    gains = lists.last_rank[lists.owner] - lists.rank
    cost = Cost(-gets, gains, int(capacity @ lists.last_rank - gains.sum()))
    return full, [-at_least(room - level, seats) for level in (0, 1)], cost
