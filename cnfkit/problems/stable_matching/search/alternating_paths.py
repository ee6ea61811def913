"""Larger stable matchings of a market with ties, but without couples or supervisors."""

from collections.abc import Callable
from random import Random

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.algorithms.max_flow import FlowNetwork
from cnfkit.problems.stable_matching.arrays import MarketArrays, Numbers
from cnfkit.problems.stable_matching.market import NO_POST, Assignment, Market
from cnfkit.support.steps import Steps

_NO_CUTOFF = 1 << 40
_SECONDS_PER_SEAT = 4e-7
_WALK_LENGTH = 30


def larger_matchings(
    market: Market, start: Assignment, seed: int, found: Callable[[Assignment], object]
) -> Steps:
    """Find ever larger stable matchings, without end.

    Give everyone a cutoff: the worst rank that they may get. A finite cutoff also forbids being
    unmatched or having a vacancy. If in each pair, one of the two ranks the other no better than
    the cutoff, no pair can block. Each round draws loose cutoffs that the present matching meets,
    and then moves residents along alternating paths within them.
    """
    arrays, random = MarketArrays(market), Random(seed)
    matching = _Matching(arrays, start, random)
    resident, hospital, by_hospital = arrays.resident, arrays.rankings.owner, arrays.rankings.rank
    by_resident = np.empty_like(by_hospital)
    by_resident[arrays.seats[:, 0]] = arrays.choices.rank
    draws = np.random.Generator(np.random.PCG64(seed))

    def least(owner: Numbers, rank: Numbers, chosen: Numbers, count: int) -> Numbers:
        cutoffs = np.full(count, _NO_CUTOFF)
        np.minimum.at(cutoffs, owner[chosen], rank[chosen])
        return cutoffs

    residents, hospitals = len(market.residents), len(market.hospitals)
    while True:
        taken = np.array([seat for seat in matching.seat_of if seat != NO_POST], dtype=np.intp)
        r_cutoff = least(resident, by_resident, taken, residents)
        worst = -least(hospital, -by_hospital, taken, hospitals)
        full = np.bincount(hospital[taken], minlength=hospitals) == arrays.capacity
        h_cutoff = np.where(full, worst, _NO_CUTOFF)
        # Some hospitals loosen first, then the residents, and then the other hospitals.
        for chance in random.random(), 1:
            eager = np.flatnonzero(r_cutoff[resident] > by_resident)
            loose = least(hospital, by_hospital, eager, hospitals)
            h_cutoff = np.where(draws.random(hospitals) < chance, loose, h_cutoff)
            wanted = np.flatnonzero(h_cutoff[hospital] > by_hospital)
            r_cutoff = least(resident, by_resident, wanted, residents)
        allowed = (by_resident <= r_cutoff[resident]) & (by_hospital <= h_cutoff[hospital])
        if matching.augment(allowed):
            found(matching.assignment())
        matching.shift_at_random(allowed, r_cutoff == _NO_CUTOFF, h_cutoff == _NO_CUTOFF)
        yield 2e-4 + _SECONDS_PER_SEAT * len(resident)


class _Matching:
    """A matching that changes along alternating paths, which use only the `allowed` seats."""

    def __init__(self, arrays: MarketArrays, start: Assignment, random: Random) -> None:
        self._arrays = arrays
        self._random = random.random
        self._resident: list[int] = arrays.resident.tolist()
        self._hospital: list[int] = arrays.rankings.owner.tolist()
        self._room: list[int] = arrays.capacity.tolist()
        self._holders: list[list[int]] = [[] for _ in self._room]
        self._by_resident = np.argsort(arrays.resident, kind="stable")
        self.seat_of = [NO_POST] * len(start)
        for seat, (r, h) in enumerate(zip(self._resident, self._hospital, strict=True)):
            if start[r] == h:
                self._move(r, seat)

    def assignment(self) -> Assignment:
        return [NO_POST if seat == NO_POST else self._hospital[seat] for seat in self.seat_of]

    def augment(self, allowed: NDArray[np.bool_]) -> bool:
        """Add a maximum flow from the unmatched to the vacancies. False if there is none."""
        seat_of, people = np.array(self.seat_of), len(self.seat_of)
        resident, hospital = self._arrays.resident, people + self._arrays.rankings.owner
        is_taken = seat_of[resident] == np.arange(len(resident))
        new, unmatched = np.flatnonzero(allowed & ~is_taken), np.flatnonzero(seat_of == NO_POST)
        sink = people + len(self._room)
        arcs = np.r_[
            np.c_[resident, hospital, allowed][new],
            np.c_[hospital, resident, is_taken][is_taken],
            np.c_[np.full_like(unmatched, sink + 1), unmatched, np.ones_like(unmatched)],
            np.c_[np.arange(people, sink), np.full(len(self._room), sink), self._room],
        ]
        network = FlowNetwork(sink + 2, arcs)
        gain = network.cut([sink + 1], [sink])
        for seat in new[network.flows()[: len(new)] > 0].tolist():
            self._move(self._resident[seat], seat)
        return gain > 0

    def shift_at_random(
        self,
        allowed: NDArray[np.bool_],
        may_be_unmatched: NDArray[np.bool_],
        may_have_vacancy: NDArray[np.bool_],
    ) -> None:
        """Shift each unmatched resident and each vacancy by a random walk, to where one may be."""
        by_resident = self._by_resident[allowed[self._by_resident]]
        seats = by_resident.tolist()
        starts = _starts(self._arrays.resident[by_resident], len(self.seat_of))
        random, seat_of = self._random, self.seat_of
        for r in [r for r, seat in enumerate(seat_of) if seat == NO_POST]:
            undo = []
            for _ in range(_WALK_LENGTH):
                first, count = starts[r], starts[r + 1] - starts[r]
                if not count or seat_of[r] != NO_POST:
                    break
                seat = seats[first + int(random() * count)]
                holders = self._holders[self._hospital[seat]]
                if self._room[self._hospital[seat]] or not holders:
                    break
                loser = holders[int(random() * len(holders))]
                undo += [(loser, seat_of[loser]), (r, NO_POST)]
                self._move(loser, NO_POST)
                self._move(r, seat)
                r = loser
                if may_be_unmatched[r]:
                    undo.clear()
            for step in reversed(undo):
                self._move(*step)
        seats = np.flatnonzero(allowed).tolist()
        starts = _starts(self._arrays.rankings.owner[allowed], len(self._room))
        for h in [h for h, room in enumerate(self._room) if room]:
            undo = []
            for _ in range(_WALK_LENGTH):
                first, count = starts[h], starts[h + 1] - starts[h]
                if not count or not self._room[h]:
                    break
                seat = seats[first + int(random() * count)]
                r = self._resident[seat]
                if seat_of[r] == NO_POST:
                    break
                undo.append((r, seat_of[r]))
                h = self._move(r, seat)
                if may_have_vacancy[h]:
                    undo.clear()
            for step in reversed(undo):
                self._move(*step)

    def _move(self, r: int, seat: int) -> int:
        """Put resident r in the seat, and return the hospital that r has left."""
        old, self.seat_of[r] = self.seat_of[r], seat
        if seat != NO_POST:
            self._holders[self._hospital[seat]].append(r)
            self._room[self._hospital[seat]] -= 1
        if old == NO_POST:
            return NO_POST
        self._holders[self._hospital[old]].remove(r)
        self._room[self._hospital[old]] += 1
        return self._hospital[old]


def _starts(owners: Numbers, count: int) -> list[int]:
    """Where the entries of each owner begin in a sorted array, and then where it ends."""
    return list(owners.searchsorted(np.arange(count + 1)).tolist())
