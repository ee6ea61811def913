"""A smaller market that has exactly the same stable matchings.

Two rules are applied to a fixed point, as in the extended Gale-Shapley algorithm; both hold with
ties and couples. If enough single residents to fill a hospital or a supervisor's quota have it as
their sole first choice, it drops everyone that it ranks below them. An applicant drops each choice
that is worse than one which is sure to accept it.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

from cnfkit.problems.stable_matching.market import NO_POST, Market, Posts, Supervisor


def pruned(market: Market) -> Market:
    if not market.follows_supervisors:
        return market
    pruner = _Pruner(market)
    while pruner.waiting or pruner.waiting_supervisors:
        if pruner.waiting:
            pruner.examine(pruner.waiting.popitem()[0])
        else:
            pruner.examine_supervisor(pruner.waiting_supervisors.popitem()[0])
    return replace(
        market,
        applicants=[a._replace(ranks=pruner.prefs[i]) for i, a in enumerate(market.applicants)],
        hospitals=[h._replace(ranks=pruner.ranking_of[i]) for i, h in enumerate(market.hospitals)],
        supervisors=[s._replace(ranks=pruner.left_to(s)) for s in market.supervisors],
    )


class _Pruner:
    def __init__(self, market: Market) -> None:
        self._market = market
        self._applicant = {r: a for a, entry in enumerate(market.applicants) for r in entry.members}
        self.prefs = [dict(applicant.ranks) for applicant in market.applicants]
        self.ranking_of = [dict(hospital.ranks) for hospital in market.hospitals]
        self._proposers: list[set[int]] = [set() for _ in market.hospitals]
        self._sure: set[tuple[int, int]] = set()
        self.waiting_supervisors: dict[int, None] = {}
        self.waiting = dict.fromkeys(range(len(market.hospitals)))
        for a in range(len(market.applicants)):
            self._propose(a)

    def examine(self, h: int) -> None:
        ranks, capacity = self.ranking_of[h], self._market.hospitals[h].capacity
        if len(self._proposers[h]) >= capacity:
            cutoff = [0, *sorted(ranks[r] for r in self._proposers[h])][capacity]
            while ranks and ranks[r := next(reversed(ranks))] > cutoff:
                a = self._applicant[r]
                side = self._market.applicants[a].members.index(r)
                single = len(self._market.applicants[a].members) == 1
                self._drop(a, [(h,)] if single else [p for p in self.prefs[a] if p[side] == h])
        if (s := self._market.supervisor_of.get(h)) is None:
            self._promise(h, _sure_of(ranks, capacity))
        else:
            self.waiting_supervisors[s] = None

    def examine_supervisor(self, s: int) -> None:
        supervisor, hospitals = self._market.supervisors[s], self._market.hospitals
        ranks, quota = self.left_to(supervisor), supervisor.capacity
        keen = sorted(
            rank
            for h in supervisor.hospitals
            for rank in sorted(ranks[r] for r in self._proposers[h])[: hospitals[h].capacity]
        )
        cutoff = [0, *keen][quota] if len(keen) >= quota else supervisor.last_rank
        within_quota = set(_sure_of(ranks, quota))
        for h in supervisor.hospitals:
            for r in [r for r in self.ranking_of[h] if ranks[r] > cutoff]:
                self._drop(self._applicant[r], [(h,)])
            sure = _sure_of(self.ranking_of[h], hospitals[h].capacity)
            self._promise(h, filter(within_quota.__contains__, sure))

    def left_to(self, supervisor: Supervisor) -> dict[int, int]:
        """The supervisor's ranks of those whom one of its hospitals still has on its list."""
        left = {r for h in supervisor.hospitals for r in self.ranking_of[h]}
        return {r: rank for r, rank in supervisor.ranks.items() if r in left}

    def _promise(self, h: int, sure: Iterable[int]) -> None:
        for r in sure:
            if (r, h) not in self._sure:
                self._sure.add((r, h))
                self._settle(self._applicant[r])

    def _settle(self, a: int) -> None:
        """Drop the choices that are worse than one which is sure to accept the applicant."""
        prefs, members = self.prefs[a], self._market.applicants[a].members
        for posts, rank in prefs.items():
            if all(
                h == NO_POST or (r, h) in self._sure for r, h in zip(members, posts, strict=True)
            ):
                self._drop(a, [worse for worse in prefs if prefs[worse] > rank])
                return

    def _drop(self, a: int, choices: list[Posts]) -> None:
        prefs, members = self.prefs[a], self._market.applicants[a].members
        for posts in choices:
            del prefs[posts]
            for side, (r, h) in enumerate(zip(members, posts, strict=True)):
                if h != NO_POST and (len(members) == 1 or all(p[side] != h for p in prefs)):
                    del self.ranking_of[h][r]
                    self._proposers[h].discard(r)
                    self.waiting[h] = None
        self._propose(a)

    def _propose(self, a: int) -> None:
        first = list(islice(self.prefs[a].items(), 2))
        members = self._market.applicants[a].members
        if len(members) == 1 and first and (len(first) == 1 or first[0][1] < first[1][1]):
            ((h,), _) = first[0]
            if members[0] not in self._proposers[h]:
                self._proposers[h].add(members[0])
                self.waiting[h] = None


def _sure_of(ranks: dict[int, int], capacity: int) -> list[int]:
    """Those whom a hospital with this list would accept, whoever else came."""
    front = list(islice(ranks.items(), capacity + 1))
    return [r for r, rank in front[:capacity] if len(front) <= capacity or rank < front[-1][1]]
