"""Changing a matching along alternating paths."""

from random import Random

import numpy as np
from numpy.typing import NDArray

from cnfkit.problems.stable_matching.arrays import MarketArrays
from cnfkit.problems.stable_matching.market import NO_POST, Assignment

# The steps of one random walk.
_WALK_LENGTH = 30


class AlternatingPaths:
    """A matching that changes along alternating paths, which use only the seats in `allow`."""

    def __init__(self, arrays: MarketArrays, start: Assignment, random: Random) -> None:
        self._arrays = arrays
        self._random = random.random
        self.resident: list[int] = arrays.resident.tolist()
        self._hospital: list[int] = arrays.rankings.owner.tolist()
        self._room: list[int] = arrays.capacity.tolist()
        self._holders: list[list[int]] = [[] for _ in self._room]
        self._by_resident = np.argsort(arrays.resident, kind="stable")
        self.seat_of = [NO_POST] * len(start)
        for seat, (r, h) in enumerate(zip(self.resident, self._hospital, strict=True)):
            if start[r] == h:
                self._move(r, seat)

    @property
    def size(self) -> int:
        return len(self.seat_of) - self.seat_of.count(NO_POST)

    def assignment(self) -> Assignment:
        return [NO_POST if seat == NO_POST else self._hospital[seat] for seat in self.seat_of]

    def allow(self, allowed: NDArray[np.bool_]) -> None:
        seats = self._by_resident[allowed[self._by_resident]]
        self._seats: list[int] = seats.tolist()
        self._first = _starts(self._arrays.resident[seats], len(self.seat_of))
        self._offers: list[int] = np.flatnonzero(allowed).tolist()
        self._first_offer = _starts(self._arrays.rankings.owner[allowed], len(self._room))

    def augment(self) -> bool:
        """Augment by breadth-first search from all unmatched residents. False if it cannot."""
        queue = [r for r, seat in enumerate(self.seat_of) if seat == NO_POST]
        root, done = dict(zip(queue, queue, strict=True)), set()
        entered: dict[int, int] = {}
        for r in queue:
            for seat in self._seats[self._first[r] : self._first[r + 1]]:
                h = self._hospital[seat]
                if root[r] in done:
                    break
                if h in entered:
                    continue
                entered[h] = seat
                if self._room[h]:
                    done.add(root[r])
                    while h != NO_POST:
                        h = self._move(self.resident[entered[h]], entered[h])
                    continue
                for other in self._holders[h]:
                    root[other] = root[r]
                queue += self._holders[h]
        return bool(done)

    def random_walks(self, may_be_unmatched: list[bool], may_have_vacancy: list[bool]) -> None:
        """Shift each unmatched resident and each vacancy at random, to where one is allowed."""
        random, seat_of = self._random, self.seat_of
        for r in [r for r, seat in enumerate(seat_of) if seat == NO_POST]:
            undo = []
            for _ in range(_WALK_LENGTH):
                first, count = self._first[r], self._first[r + 1] - self._first[r]
                if not count or seat_of[r] != NO_POST:
                    break
                seat = self._seats[first + int(random() * count)]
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
        for h in [h for h, room in enumerate(self._room) if room]:
            undo = []
            for _ in range(_WALK_LENGTH):
                first, count = self._first_offer[h], self._first_offer[h + 1] - self._first_offer[h]
                if not count or not self._room[h]:
                    break
                seat = self._offers[first + int(random() * count)]
                r = self.resident[seat]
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


def _starts(owners: NDArray[np.intp], count: int) -> list[int]:
    """Where the entries of each owner begin in a sorted array, and then where it ends."""
    return list(owners.searchsorted(np.arange(count + 1)).tolist())
