"""Stable matchings of markets without couples, and larger ones where there are ties."""

from collections.abc import Iterator
from heapq import heappush, heappushpop
from random import Random

import numpy as np

from cnfkit.problems.stable_matching.alternating_paths import Paths
from cnfkit.problems.stable_matching.arrays import Numbers, Tables
from cnfkit.problems.stable_matching.market import NO_POST, Assignment, Market

_ANY = 1 << 40
_SECONDS_PER_SEAT = 4e-7


def gale_shapley(market: Market) -> Assignment:
    """Residents propose. Ties are broken by the order of the file."""
    held: list[list[tuple[int, int]]] = [[] for _ in market.hospitals]
    untried = {applicant.members[0]: iter(applicant.ranks) for applicant in market.applicants}
    free = list(untried)
    while free:
        r = free.pop()
        if posts := next(untried[r], None):
            hospital, holding = market.hospitals[posts[0]], held[posts[0]]
            if len(holding) < hospital.capacity:
                heappush(holding, (-hospital.ranks[r], -r))
            else:
                free.append(-heappushpop(holding, (-hospital.ranks[r], -r))[1])
    assignment = [NO_POST] * len(market.residents)
    for h, holding in enumerate(held):
        for _, r in holding:
            assignment[-r] = h
    return assignment


def most_matched(market: Market) -> int:
    """The size of a largest matching, stable or not, in which partners may also part."""
    paths = Paths(Tables(market), [NO_POST] * len(market.residents), Random(0))
    paths.allow(np.ones(len(paths.resident), dtype=np.bool_))
    while paths.augment():
        pass
    return paths.size


def enlargements(market: Market, start: Assignment, seed: int) -> Iterator[Assignment | float]:
    """Ever larger stable matchings, and in between a reckoning of the seconds taken. No end.

    Give everyone a limit: the worst rank that they may get, with no vacancy if it is finite. If in
    each pair one of the two has a limit that the other does not beat, every matching within the
    limits is stable. Each round draws loose limits around the present matching, and then moves
    residents along alternating paths within them.
    """
    tables, random = Tables(market), Random(seed)
    paths = Paths(tables, start, random)
    resident, hospital, by_hospital = tables.resident, tables.rankings.owner, tables.rankings.rank
    by_resident = np.empty_like(by_hospital)
    by_resident[tables.seats[:, 0]] = tables.choices.rank
    draws = np.random.Generator(np.random.PCG64(seed))

    def least(owner: Numbers, rank: Numbers, chosen: Numbers, count: int) -> Numbers:
        limits = np.full(count, _ANY)
        np.minimum.at(limits, owner[chosen], rank[chosen])
        return limits

    residents, hospitals = len(market.residents), len(market.hospitals)
    while True:
        taken = np.array([seat for seat in paths.seat_of if seat != NO_POST], dtype=np.intp)
        mine = least(resident, by_resident, taken, residents)
        worst = -least(hospital, -by_hospital, taken, hospitals)
        full = np.bincount(hospital[taken], minlength=hospitals) == tables.capacity
        theirs = np.where(full, worst, _ANY)
        # Some hospitals loosen first, then the residents, and then the other hospitals.
        for chance in random.random(), 1:
            eager = np.flatnonzero(mine[resident] > by_resident)
            loose = least(hospital, by_hospital, eager, hospitals)
            theirs = np.where(draws.random(hospitals) < chance, loose, theirs)
            mine = least(
                resident, by_resident, np.flatnonzero(theirs[hospital] > by_hospital), residents
            )
        paths.allow((by_resident <= mine[resident]) & (by_hospital <= theirs[hospital]))
        if paths.augment():
            yield paths.assignment()
        paths.wander((mine == _ANY).tolist(), (theirs == _ANY).tolist())
        yield 2e-4 + _SECONDS_PER_SEAT * len(resident)
