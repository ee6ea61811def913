"""The measures by which one stable matching is chosen among many."""

from itertools import compress
from typing import NamedTuple

from cnfkit.problems.stable_matching.market import NO_POST, Assignment, Market, placed

SIZE, REGRET = "size", "regret"
# For each objective that sums ranks: whether it counts the residents', and the hospitals'.
SUMS = {"residents": (True, False), "hospitals": (False, True), "egalitarian": (True, True)}
OBJECTIVES = (SIZE, *SUMS, REGRET)


class Goal(NamedTuple):
    """What is asked of a matching: the parameters of `StableMatching` with the same names."""

    k: int | None
    prefer: str
    couples_rule: str
    max_blocking: int
    bound: int | None


def value(market: Market, assignment: Assignment, objective: str) -> int:
    if objective == SIZE:
        return placed(assignment)
    ranks = pair_ranks(market, assignment)
    if objective == REGRET:
        return max((max(pair) for pair in ranks.values()), default=0)
    residents = sum(len(a.members) * a.rank_in(assignment) for a in market.applicants)
    hospitals = sum(h.capacity * h.last_rank for h in market.hospitals) - sum(
        market.hospitals[assignment[r]].last_rank - rank for r, (_, rank) in ranks.items()
    )
    return sum(compress((residents, hospitals), SUMS[objective]))


def pair_ranks(market: Market, assignment: Assignment) -> dict[int, tuple[int, int]]:
    """For each matched resident: their rank of the hospital, and its rank of them."""
    return {
        r: (applicant.rank_in(assignment), market.hospitals[assignment[r]].ranks[r])
        for applicant in market.applicants
        for r in applicant.members
        if assignment[r] != NO_POST
    }
