"""Saying that each owner of a list gets at most one of its entries, or as many as it has places.

Every way gives literals that say which entries are got, and for each entry the condition under
which its owner is *content*: has no wish to take it.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, TRUE, Literals, clauses_by_key
from cnfkit.encodings.constraints import Constraints
from cnfkit.problems.stable_matching.arrays import Lists, Numbers
from cnfkit.support.arrays import ranges


class Conditions(NamedTuple):
    """Disjunctions of any lengths: number i is `pool[starts[i]:][:lengths[i]]`."""

    pool: Literals
    starts: Numbers
    lengths: Numbers

    @classmethod
    def of(cls, literals: Literals) -> "Conditions":
        return cls(literals, np.arange(len(literals)), np.ones(len(literals), dtype=np.intp))

    def at(self, indices: Numbers | NDArray[np.bool_]) -> "Conditions":
        return Conditions(self.pool, self.starts[indices], self.lengths[indices])


def add_disjunctions(cnf: Formula, parts: Iterable[Conditions]) -> None:
    """A clause for each position of the parts, which says that one of them holds there."""
    parts = list(parts)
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


class Ladders:
    """The order encoding: a rung for each position of each list, and one more for nothing.

    A rung holds if its owner gets that position or a later one.
    """

    def __init__(self, cnf: Formula, lists: Lists, rungs: Literals, gets: Literals) -> None:
        here = np.arange(len(gets)) + lists.owner
        first = lists.starts + np.arange(len(lists.lengths))
        cnf.add_each(rungs[first])
        cnf.add_each(-rungs[here + 1], rungs[here])
        cnf.add_each(-gets, rungs[here])
        cnf.add_each(-gets, -rungs[here + 1])
        cnf.add_each(gets, -rungs[here], rungs[here + 1])
        self.nothing: Literals = rungs[first + lists.lengths]
        self.content: Literals = -rungs[here[lists.tie_ends] + 1]
        # Each rung adds the ranks that lie between it and the one before.
        ranks = np.insert(lists.rank, lists.starts + lists.lengths, lists.last_rank)
        steps = np.diff(ranks, prepend=0)
        steps[first] = 0
        self.cost = Cost(rungs, steps, int(ranks[first].sum()))


class Cost(NamedTuple):
    """The sum of the ranks that some owners get."""

    literals: Literals
    weights: Numbers
    constant: int = 0


def as_good(lists: Lists, gets: Literals) -> Conditions:
    """For each entry: its owner gets it, or one that is no worse."""
    starts = lists.starts[lists.owner]
    return Conditions(gets, starts, lists.tie_ends + 1 - starts)


def nothing_got(cnf: Formula, lists: Lists, gets: Literals) -> Literals:
    """For each owner, a literal that holds if it gets no entry."""
    nothing = cnf.auxiliaries(len(lists.lengths))
    keys = np.r_[np.arange(len(nothing)), lists.owner]
    cnf.add_chunk(clauses_by_key(keys, np.r_[nothing, gets]))
    return nothing


class Places:
    """Hospitals of several places. Their *slack* below a rank is vacancies plus worse assignees.

    The capacity is one cardinality constraint. After it, stability only asks whether the slack is
    at least 1 or 2, which takes a few clauses a seat whatever the capacity.
    """

    def __init__(
        self,
        cnf: Formula,
        constraints: Constraints,
        lists: Lists,
        capacity: Numbers,
        gets: Literals,
        depth: int,
    ) -> None:
        # Places beyond these are vacant whatever happens.
        places = np.minimum(capacity, lists.lengths + depth)
        vacant, first = cnf.auxiliaries(int(places.sum())), np.cumsum(places) - places
        holder = np.repeat(np.arange(len(places)), places)
        later = np.flatnonzero(holder[1:] == holder[:-1])
        cnf.add_each(-vacant[later + 1], vacant[later])
        for length, count in np.unique(np.stack([lists.lengths, places], axis=1), axis=0).tolist():
            alike = (lists.lengths == length) & (places == count)
            seats = gets[lists.starts[alike, None] + np.arange(length)]
            constraints.exactly(
                np.hstack([seats, vacant[first[alike, None] + np.arange(count)]]), count
            )
        constant = int(((capacity - places) * lists.last_rank).sum())
        self.cost = Cost(np.r_[gets, vacant], np.r_[lists.rank, lists.last_rank[holder]], constant)

        inner = np.flatnonzero(lists.owner[1:] == lists.owner[:-1])
        lower = np.full(len(gets), TRUE, dtype=np.int32)
        self.slack: list[Literals] = []
        for level in range(depth):
            vacancy = np.append(vacant, np.int32(FALSE))[
                np.where(level < places, first + level, -1)
            ]
            slack = vacancy[lists.owner]
            slack[inner] = cnf.auxiliaries(len(inner))
            cnf.add_each(-slack[inner + 1], slack[inner])
            cnf.add_each(-gets[inner + 1], -lower[inner + 1], slack[inner])
            self.slack.append(slack[lists.tie_ends])
            lower = slack
