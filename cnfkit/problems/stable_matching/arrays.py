"""A market as flat arrays, for work on all its lists at once."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cnfkit.problems.stable_matching.market import NO_POST, Applicant, Hospital, Market, Supervisor

Numbers: TypeAlias = NDArray[np.intp]


class Lists(NamedTuple):
    """One side's lists, concatenated. `owner` and `rank` are per entry, and the rest per list."""

    owner: Numbers
    rank: Numbers
    lengths: Numbers
    last_rank: Numbers

    @classmethod
    def of(cls, owners: Sequence[Applicant | Hospital | Supervisor]) -> "Lists":
        lengths = np.array([len(one.ranks) for one in owners], dtype=np.intp)
        ranks = np.array([rank for one in owners for rank in one.ranks.values()], dtype=np.intp)
        last_ranks = np.array([one.last_rank for one in owners], dtype=np.intp)
        return cls(np.repeat(np.arange(len(owners)), lengths), ranks, lengths, last_ranks)

    @property
    def starts(self) -> Numbers:
        return np.cumsum(self.lengths) - self.lengths

    @property
    def position(self) -> Numbers:
        """For each entry, the number of those above it in its list."""
        return np.arange(len(self.owner)) - self.starts[self.owner]

    @property
    def rungs(self) -> Numbers:
        """The index of each entry, if every list has one more at its end for getting nothing."""
        return np.arange(len(self.owner)) + self.owner

    @property
    def tie_ends(self) -> Numbers:
        """For each entry, the last one that is tied with it."""
        keys = self.owner * (self.rank.max(initial=0) + 1) + self.rank
        return np.asarray(keys.searchsorted(keys, side="right") - 1)

    @property
    def has_ties(self) -> NDArray[np.bool_]:
        """For each list, whether two of its entries share a rank."""
        tied = self.owner[self.tie_ends != np.arange(len(self.owner))]
        return np.bincount(tied, minlength=len(self.lengths)) > 0

    def select(self, owners: NDArray[np.bool_]) -> tuple["Lists", NDArray[np.bool_]]:
        """The lists of some owners, and which entries those are."""
        kept = owners[self.owner]
        owner = (np.cumsum(owners) - 1)[self.owner[kept]]
        return Lists(owner, self.rank[kept], self.lengths[owners], self.last_rank[owners]), kept


class MarketArrays:
    """A *choice* is an entry of an applicant's list, and a *seat* is an entry of a hospital's.

    For each choice, `seats` has the seats that its first and second member would take, or NO_POST.
    For each hospital, `supervisor` has the number of its supervisor, or -1.
    """

    def __init__(self, market: Market) -> None:
        applicants, hospitals = market.applicants, market.hospitals
        self.choices, self.rankings = Lists.of(applicants), Lists.of(hospitals)
        self.capacity = np.array([h.capacity for h in hospitals], dtype=np.intp)
        self.quota = np.array([s.capacity for s in market.supervisors], dtype=np.intp)
        supervisors = [market.supervisor_of.get(h, -1) for h in range(len(hospitals))]
        self.supervisor = np.array(supervisors, dtype=np.intp)
        self.members = np.array([len(a.members) for a in applicants], dtype=np.intp)
        self.is_single = self.members[self.choices.owner] == 1  # For each choice.
        self.resident = np.array([r for h in hospitals for r in h.ranks], dtype=np.intp)

        posts = np.array([(*p, NO_POST)[:2] for a in applicants for p in a.ranks], dtype=np.intp)
        people = np.array([(*a.members, 0)[:2] for a in applicants], dtype=np.intp).reshape(-1, 2)
        posts, width = posts.reshape(-1, 2), len(market.residents)
        keys = self.rankings.owner * width + self.resident
        order = np.argsort(keys)
        self.seats = np.full(posts.shape, NO_POST, dtype=np.intp)
        wanted = (posts * width + people[self.choices.owner])[posts != NO_POST]
        self.seats[posts != NO_POST] = order[keys[order].searchsorted(wanted)]
