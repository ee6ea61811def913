"""The best matchings of a market without couples, if stability is ignored.

They give bounds. If no hospital prefers one resident to another, they are stable too: a pair can
then block only by using a free place, and the flow would have used it.
"""

from collections import Counter
from collections.abc import Generator
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from cnfkit.graphs.algorithms.max_flow import FlowNetwork
from cnfkit.problems.stable_matching.arrays import MarketArrays, Numbers
from cnfkit.problems.stable_matching.market import NO_POST, Assignment, Market
from cnfkit.problems.stable_matching.search.min_cost_flow import SINK, SOURCE, min_cost_flow

_NOWHERE = 2  # The node through which the unmatched reach the sink.
Search: TypeAlias = Generator[float, None, Assignment]


def most_placeable(market: Market) -> int:
    """The size of a largest matching. It may be too high with couples, who are taken as singles."""
    arrays = MarketArrays(market)
    resident, hospital, edges = _network(arrays, len(market.residents))
    edges.append(_edges(resident[arrays.resident], hospital[arrays.rankings.owner], 1))
    arcs = np.concatenate(edges)[:, :3]
    return FlowNetwork(arcs[:, :2].max(initial=SINK) + 1, arcs).cut([SOURCE], [SINK])


def most_placed(market: Market) -> Search:
    """Among the largest matchings, one with the least sum of the residents' ranks."""
    arrays = MarketArrays(market)
    return _cheapest(arrays, arrays.choices.rank)


def most_placed_within(market: Market, worst: int, needed: list[int]) -> Search:
    """A largest matching with no rank past `worst`. It leaves out as few as it can of `needed`."""
    arrays, count = MarketArrays(market), len(market.residents)
    is_needed = np.isin([applicant.members[0] for applicant in market.applicants], needed)
    unmatched = (1 + is_needed) * (worst * count + 1)
    ranks = arrays.choices.rank
    return _cheapest(arrays, ranks, unmatched, allowed=ranks <= worst)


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

    It places `least` residents or more, which must be possible.
    """
    arrays = MarketArrays(market)
    choices, rankings = arrays.choices, arrays.rankings
    gains = (rankings.last_rank[rankings.owner] - rankings.rank)[arrays.seats[:, 0]] * hospitals
    highest, unit = gains.max(initial=0), len(market.residents) + 1
    costs = choices.rank * residents + highest - gains
    unmatched = choices.last_rank * residents + highest
    return _cheapest(arrays, costs * unit, unmatched * unit + 1, least)


def _cheapest(
    arrays: MarketArrays,
    costs: Numbers,
    unmatched: Numbers | None = None,
    least: int = 0,
    allowed: ArrayLike = True,
) -> Search:
    """`costs` and `allowed` are by choice. Without costs for the `unmatched`, size comes first."""
    applicant, hospital, edges = _network(arrays, len(arrays.members))
    chosen = arrays.rankings.owner[arrays.seats[:, 0]]
    edges.insert(0, _edges(applicant[arrays.choices.owner], hospital[chosen], allowed, costs))
    if unmatched is not None:
        edges.append(_edges(applicant, _NOWHERE, 1, unmatched))
        edges.append(_edges(_NOWHERE, SINK, len(applicant) - least))
    flow = yield from min_cost_flow(*np.concatenate(edges).T)
    taken = np.flatnonzero(flow[: len(chosen)])
    assignment = np.full(len(applicant), NO_POST)
    assignment[arrays.resident[arrays.seats[taken, 0]]] = chosen[taken]
    return list(assignment.tolist())


def _network(arrays: MarketArrays, people: int) -> tuple[Numbers, Numbers, list[Numbers]]:
    """The nodes of the people and of the hospitals, and all edges but those between the two."""
    ends = np.cumsum([people, len(arrays.capacity), len(arrays.quota)])
    person, hospital, supervisor = np.split(np.arange(ends[-1]) + _NOWHERE + 1, ends[:2])
    capacities = _edges(hospital, np.r_[supervisor, SINK][arrays.supervisor], arrays.capacity)
    quotas = _edges(supervisor, SINK, arrays.quota)
    return person, hospital, [_edges(SOURCE, person, 1), capacities, quotas]


def _edges(tail: ArrayLike, head: ArrayLike, capacity: ArrayLike, cost: ArrayLike = 0) -> Numbers:
    return np.stack(np.broadcast_arrays(tail, head, capacity, cost), axis=-1).reshape(-1, 4)
