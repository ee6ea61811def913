"""Stable matchings of markets without couples, by deferred acceptance."""

from bisect import bisect_left, insort
from collections.abc import Callable, Sequence
from random import Random

from cnfkit.problems.stable_matching.market import NO_POST, Assignment, Market, placed
from cnfkit.support.steps import Steps

_SECONDS_PER_RESIDENT = 8e-6


def gale_shapley(market: Market, lottery: Sequence[float] | None = None) -> Assignment:
    """Residents propose. Ties go to the lowest in the `lottery`, or to the first in the file.

    With supervisors, the result is sure to be stable only if the hospitals follow their order.
    """
    assignment = [NO_POST] * len(market.residents)
    lottery = lottery or range(len(assignment))
    # Hospitals and supervisors alike keep their best. Each hospital answers before its supervisor.
    ranks = [h.ranks for h in market.hospitals] + [s.ranks for s in market.supervisors]
    capacity = [h.capacity for h in market.hospitals] + [s.capacity for s in market.supervisors]
    judges = [[h] for h in range(len(market.hospitals))]
    for h, s in market.supervisor_of.items():
        judges[h].append(len(judges) + s)
    held: list[list[tuple[int, float, int]]] = [[] for _ in ranks]
    untried = {applicant.members[0]: iter(applicant.ranks) for applicant in market.applicants}
    free = list(untried)
    while free:
        r = free.pop()
        (assignment[r],) = next(untried[r], (NO_POST,))
        asked = judges[assignment[r]] if assignment[r] != NO_POST else []
        for k in asked:
            insort(held[k], (ranks[k][r], lottery[r], r))
        for k in asked:
            if len(held[k]) > capacity[k]:
                free.append(loser := held[k][-1][-1])
                for j in judges[assignment[loser]]:
                    del held[j][bisect_left(held[j], (ranks[j][loser], lottery[loser], loser))]
    return assignment


def redrawn_matchings(
    market: Market, seed: int, lottery: list[float], found: Callable[[Assignment], object]
) -> Steps:
    """Find ever larger results of `gale_shapley`, without end.

    Whoever is left out moves up in the lottery. Unlike `larger_matchings`, it respects quotas.
    """
    random, most = Random(seed), -1
    while True:
        assignment = gale_shapley(market, lottery)
        if placed(assignment) > most:
            most = placed(assignment)
            found(assignment)
        lottery = [
            0.98 * lot - (random.random() if h == NO_POST else 0)
            for lot, h in zip(lottery, assignment, strict=True)
        ]
        yield 2e-4 + _SECONDS_PER_RESIDENT * len(assignment)
