"""Stable matchings of markets without couples, and larger ones where there are ties."""

from bisect import bisect_left, insort
from collections.abc import Iterator, Sequence
from random import Random

import numpy as np

from cnfkit.problems.stable_matching.arrays import MarketArrays, Numbers
from cnfkit.problems.stable_matching.market import (
    NO_POST,
    Assignment,
    Hospital,
    Market,
    Supervisor,
    placed,
)
from cnfkit.problems.stable_matching.search.alternating_paths import AlternatingPaths

_NO_CUTOFF = 1 << 40
_SECONDS_PER_SEAT = 4e-7
_SECONDS_PER_RESIDENT = 8e-6


def gale_shapley(market: Market, lottery: Sequence[float] | None = None) -> Assignment:
    """Residents propose. Ties go to the lowest in the `lottery`, or to the first in the file.

    With supervisors, the result is sure to be stable only if the hospitals follow their order.
    """
    assignment = [NO_POST] * len(market.residents)
    lottery = lottery or range(len(assignment))
    # Hospitals and supervisors alike keep their best. Each hospital answers before its supervisor.
    keepers: list[Hospital | Supervisor] = [*market.hospitals, *market.supervisors]
    judges = [[h] for h in range(len(market.hospitals))]
    for h, s in market.supervisor_of.items():
        judges[h].append(len(judges) + s)
    held: list[list[tuple[int, float, int]]] = [[] for _ in keepers]
    untried = {applicant.members[0]: iter(applicant.ranks) for applicant in market.applicants}
    free = list(untried)
    while free:
        r = free.pop()
        (assignment[r],) = next(untried[r], (NO_POST,))
        asked = judges[assignment[r]] if assignment[r] != NO_POST else []
        for k in asked:
            insort(held[k], (keepers[k].ranks[r], lottery[r], r))
        for k in asked:
            if len(held[k]) > keepers[k].capacity:
                free.append(loser := held[k][-1][-1])
                for j in judges[assignment[loser]]:
                    del held[j][
                        bisect_left(held[j], (keepers[j].ranks[loser], lottery[loser], loser))
                    ]
    return assignment


def redrawn_matchings(
    market: Market, seed: int, lottery: list[float]
) -> Iterator[Assignment | float]:
    """Yields ever larger results of `gale_shapley` for ever, and estimates of its seconds.

    Whoever is left out moves up in the lottery. Unlike `larger_matchings`, it respects quotas.
    """
    random, most = Random(seed), -1
    while True:
        assignment = gale_shapley(market, lottery)
        if placed(assignment) > most:
            most = placed(assignment)
            yield assignment
        lottery = [
            0.98 * lot - (random.random() if h == NO_POST else 0)
            for lot, h in zip(lottery, assignment, strict=True)
        ]
        yield 2e-4 + _SECONDS_PER_RESIDENT * len(assignment)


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
