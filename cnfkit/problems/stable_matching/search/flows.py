"""The best matchings of a market without couples, if stability is ignored.

They give bounds. If no hospital prefers one resident to another, they are stable too: a pair can
then block only by using a free place, and the flow would have used it.
"""

from collections import Counter
from collections.abc import Generator
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from cnfkit.problems.stable_matching.arrays import MarketArrays, Numbers
from cnfkit.problems.stable_matching.market import NO_POST, Assignment, Market
from cnfkit.problems.stable_matching.search.min_cost_flow import SINK, SOURCE, min_cost_flow

# It yields estimates of its seconds, and returns a matching.
Search: TypeAlias = Generator[float, None, Assignment]


def most_placed(market: Market, *, by_rank: bool) -> Search:
    """A largest matching. With `by_rank`, one with the least sum of the residents' ranks."""
    arrays = MarketArrays(market)
    return _cheapest(market, arrays, arrays.choices.rank * by_rank)


def most_placed_within(market: Market, worst: int, needed: list[int]) -> Search:
    """A largest matching with no rank past `worst`. It leaves out as few as it can of `needed`."""
    arrays, count = MarketArrays(market), len(market.residents)
    is_needed = np.isin([applicant.members[0] for applicant in market.applicants], needed)
    unmatched = (1 + is_needed) * (worst * count + 1)
    ranks = arrays.choices.rank
    return _cheapest(market, arrays, ranks, unmatched, allowed=ranks <= worst)


def unrefusable(market: Market, worst: int) -> list[int]:
    """Those who need a post, as one of their choices cannot fill with ranks up to `worst`."""
    demand = Counter(
        h for a in market.applicants for (h,), rank in a.ranks.items() if rank <= worst
    )
    most = [min(demand[h], hospital.capacity) for h, hospital in enumerate(market.hospitals)]
    free = {h for h, hospital in enumerate(market.hospitals) if most[h] < hospital.capacity}
    for supervisor in market.supervisors:
        if sum(most[h] for h in supervisor.hospitals) >= supervisor.capacity:
            free.difference_update(supervisor.hospitals)
    return [a.members[0] for a in market.applicants if any(h in free for (h,) in a.ranks)]


def least_ranks(market: Market, residents: bool, hospitals: bool, least: int = 0) -> Search:
    """The least sum of one side's ranks, or of both. Among such matchings, it is a largest.

    It places at `least` that many, which must be possible.
    """
    arrays = MarketArrays(market)
    choices, rankings = arrays.choices, arrays.rankings
    gains = (rankings.last_rank[rankings.owner] - rankings.rank)[arrays.seats[:, 0]] * hospitals
    highest, unit = gains.max(initial=0), len(market.residents) + 1
    costs = choices.rank * residents + highest - gains
    unmatched = choices.last_rank * residents + highest
    return _cheapest(market, arrays, costs * unit, unmatched * unit + 1, least)


def finished(search: Search) -> Assignment:
    while True:
        try:
            next(search)
        except StopIteration as end:
            return list(end.value)


def _cheapest(
    market: Market,
    arrays: MarketArrays,
    costs: Numbers,
    unmatched: Numbers | None = None,
    least: int = 0,
    allowed: ArrayLike = True,
) -> Search:
    """`costs` and `allowed` are by choice. Without costs for the `unmatched`, size comes first."""
    sizes = len(market.applicants), len(market.hospitals), len(market.supervisors)
    applicant, hospital, supervisor = np.split(np.arange(sum(sizes)) + 2, np.cumsum(sizes)[:2])
    quotas = np.array([one.capacity for one in market.supervisors], dtype=np.intp)
    chosen = arrays.rankings.owner[arrays.seats[:, 0]]
    edges = [
        np.broadcast_arrays(applicant[arrays.choices.owner], hospital[chosen], allowed, costs),
        np.broadcast_arrays(SOURCE, applicant, 1, 0),
        np.broadcast_arrays(
            hospital, np.r_[supervisor, SINK][arrays.supervisor], arrays.capacity, 0
        ),
        np.broadcast_arrays(supervisor, SINK, quotas, 0),
    ]
    if unmatched is not None:
        nowhere = np.array([sum(sizes) + 2])
        edges.append(np.broadcast_arrays(applicant, nowhere, 1, unmatched))
        edges.append(np.broadcast_arrays(nowhere, SINK, len(applicant) - least, 0))
    flow = yield from min_cost_flow(*map(np.concatenate, zip(*edges, strict=True)))
    taken = np.flatnonzero(flow[: len(chosen)])
    assignment = np.full(len(market.residents), NO_POST)
    assignment[arrays.resident[arrays.seats[taken, 0]]] = chosen[taken]
    return list(assignment.tolist())
