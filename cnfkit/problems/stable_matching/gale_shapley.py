"""Stable matchings of markets without couples, and larger ones where there are ties."""

from collections.abc import Iterator
from heapq import heappush, heappushpop
from random import Random

import numpy as np

from cnfkit.problems.stable_matching.alternating_paths import AlternatingPaths
from cnfkit.problems.stable_matching.arrays import MarketArrays, Numbers
from cnfkit.problems.stable_matching.market import NO_POST, Assignment, Market

_NO_CUTOFF = 1 << 40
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


def maximum_matching_size(market: Market) -> int:
    """The size of a maximum matching, with stability ignored and couples taken as singles."""
    paths = AlternatingPaths(MarketArrays(market), [NO_POST] * len(market.residents), Random(0))
    paths.allow(np.ones(len(paths.resident), dtype=np.bool_))
    while paths.augment():
        pass
    return paths.size


def larger_matchings(market: Market, start: Assignment, seed: int) -> Iterator[Assignment | float]:
    """Yields ever larger stable matchings for ever, and in between estimates of its seconds.

    Give everyone a cutoff: the worst rank that they may get. A finite cutoff also forbids being
    unmatched or having a vacancy. If in each pair, one of the two ranks the other no better than
    the cutoff, no pair can block. Each round draws loose cutoffs that the present matching meets,
    and then moves residents along alternating paths within them.
    """
    arrays, random = MarketArrays(market), Random(seed)
    paths = AlternatingPaths(arrays, start, random)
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
        taken = np.array([seat for seat in paths.seat_of if seat != NO_POST], dtype=np.intp)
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
        paths.allow((by_resident <= r_cutoff[resident]) & (by_hospital <= h_cutoff[hospital]))
        if paths.augment():
            yield paths.assignment()
        paths.random_walks((r_cutoff == _NO_CUTOFF).tolist(), (h_cutoff == _NO_CUTOFF).tolist())
        yield 2e-4 + _SECONDS_PER_SEAT * len(resident)
