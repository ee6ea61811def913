"""Markets in which the posts need no lists of their own, and may have supervisors.

A post without a list takes its supervisor's. Failing that, it follows the order of priority, and
failing that it ranks everyone alike.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple, TypeAlias

from cnfkit.problems.stable_matching.market import Market, Supervisor
from cnfkit.problems.stable_matching.read.entries import Choice, Entry, build
from cnfkit.support.errors import InputError

Ties: TypeAlias = Sequence[Sequence[Choice]]
# For each resident, a number that is lower for the one who comes first.
Priority: TypeAlias = Mapping[str, float] | None


class Post(NamedTuple):
    name: str
    capacity: int
    ties: Ties | None = None


class Quota(NamedTuple):
    name: str
    capacity: int
    posts: Sequence[str]
    ties: Ties | None = None


def allocation(
    residents: list[Entry], posts: list[Post], quotas: list[Quota], priority: Priority, source: str
) -> Market:
    rankers: list[Post | Quota] = [*posts, *quotas]
    if priority is not None and any(ranker.ties is not None for ranker in rankers):
        raise InputError("give a priority or the lists of the other side, not both", source)
    applying: dict[str, list[str]] = defaultdict(list)
    for entry in residents:
        for side, name in enumerate(entry.names):
            for post in {c[side] for tie in entry.ties for c in tie if len(c) > side} - {None}:
                applying[str(post)].append(name)
    orders: dict[str, dict[str, float]] = {}
    for quota in quotas:
        orders |= {} if quota.ties is None else dict.fromkeys(quota.posts, _order(quota.ties))
    hospitals = []
    for name, capacity, ties in posts:
        if ties is None and name in orders:
            ties = _tied([r for r in applying[name] if r in orders[name]], orders[name])
        elif ties is None:
            ties = _tied(applying[name], priority)
        hospitals.append(Entry(None, (name,), ties, capacity))
    market = build(residents, hospitals, source)
    return with_quotas(replace(market, is_allocation=True), quotas, priority, source)


def with_quotas(market: Market, quotas: list[Quota], priority: Priority, source: str) -> Market:
    if quotas and market.couples:
        raise InputError("couples and supervisors do not go together", source)
    supervisors = []
    for name, capacity, posts, ties in quotas:
        hospitals = tuple(market.hospital_numbers[post] for post in posts)
        ranked = sorted({r for h in hospitals for r in market.hospitals[h].ranks})
        names = [market.residents[r] for r in ranked]
        order = priority if ties is None else _order(ties)
        if missing := [r for r in names if order is not None and r not in order]:
            fault = f"a post of {name!r} lists {missing[0]!r}, but {name!r} does not"
            raise InputError(fault, source)
        places = enumerate(_tied(names, order), 1)
        ranks = {market.resident_numbers[str(r)]: rank for rank, tie in places for (r,) in tie}
        last_rank = max(ranks.values(), default=0) + 1
        supervisors.append(Supervisor(name, capacity, ranks, last_rank, hospitals))
    return replace(market, supervisors=supervisors)


def _order(ties: Ties) -> dict[str, float]:
    return {str(name): rank for rank, tie in enumerate(ties) for (name,) in tie}


def _tied(names: Iterable[str], order: Priority) -> Ties:
    key = (lambda name: 0) if order is None else order.__getitem__
    return [[(name,) for name in tie] for _, tie in groupby(sorted(names, key=key), key)]
