"""A market as flat arrays, for work on all its lists at once."""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cnfkit.problems.stable_matching.market import NO_POST, Market

Numbers: TypeAlias = NDArray[np.intp]


class Lists(NamedTuple):
    """One side's lists, one after another. `owner` and `rank` are by entry, the rest by list."""

    owner: Numbers
    rank: Numbers
    lengths: Numbers
    last_rank: Numbers

    @classmethod
    def of(cls, ranks: list[list[int]], last_ranks: list[int]) -> "Lists":
        lengths = np.array([len(row) for row in ranks], dtype=np.intp)
        flat = np.array([rank for row in ranks for rank in row], dtype=np.intp)
        owner = np.repeat(np.arange(len(ranks)), lengths)
        return cls(owner, flat, lengths, np.array(last_ranks, dtype=np.intp))

    @property
    def starts(self) -> Numbers:
        return np.cumsum(self.lengths) - self.lengths

    @property
    def tie_ends(self) -> Numbers:
        """For each entry, the last one that is tied with it."""
        keys = self.owner * (self.rank.max(initial=0) + 1) + self.rank
        return np.asarray(keys.searchsorted(keys, side="right") - 1)


class Tables:
    """An applicant's entry is a *choice*, and a hospital's a *seat*.

    `seats` gives each choice the seat of its first and second member, or NO_POST.
    """

    def __init__(self, market: Market) -> None:
        applicants, hospitals = market.applicants, market.hospitals
        self.choices = Lists.of(
            [[*a.ranks.values()] for a in applicants], [a.last_rank for a in applicants]
        )
        self.rankings = Lists.of(
            [[*h.ranks.values()] for h in hospitals], [h.last_rank for h in hospitals]
        )
        self.capacity = np.array([h.capacity for h in hospitals], dtype=np.intp)
        self.members = np.array([len(a.members) for a in applicants], dtype=np.intp)
        self.resident = np.array([r for h in hospitals for r in h.ranks], dtype=np.intp)

        posts = np.array([(*p, NO_POST)[:2] for a in applicants for p in a.ranks], dtype=np.intp)
        people = np.array([(*a.members, 0)[:2] for a in applicants], dtype=np.intp).reshape(-1, 2)
        posts, width = posts.reshape(-1, 2), len(market.residents)
        keys = self.rankings.owner * width + self.resident
        order = np.argsort(keys)
        self.seats = np.full(posts.shape, NO_POST, dtype=np.intp)
        wanted = (posts * width + people[self.choices.owner])[posts != NO_POST]
        self.seats[posts != NO_POST] = order[keys[order].searchsorted(wanted)]
