"""A smaller market that has exactly the same stable matchings.

Two rules are applied to a fixed point, as in the extended Gale-Shapley algorithm; both hold with
ties and couples. If enough single residents to fill a hospital have it as their sole first choice,
it drops everyone that it ranks below them. A single resident drops each choice that is worse than a
hospital which is sure to accept them.
"""

from itertools import islice

from cnfkit.problems.stable_matching.market import NO_POST, Market, Posts


def pruned(market: Market) -> Market:
    pruner = _Pruner(market)
    while pruner.waiting:
        pruner.examine(pruner.waiting.popitem()[0])
    applicants = [a._replace(ranks=pruner.prefs[i]) for i, a in enumerate(market.applicants)]
    hospitals = [h._replace(ranks=pruner.ranking_of[i]) for i, h in enumerate(market.hospitals)]
    return Market(market.residents, applicants, hospitals)


class _Pruner:
    def __init__(self, market: Market) -> None:
        self._market = market
        self._applicant = {r: a for a, entry in enumerate(market.applicants) for r in entry.members}
        self.prefs = [dict(applicant.ranks) for applicant in market.applicants]
        self.ranking_of = [dict(hospital.ranks) for hospital in market.hospitals]
        self._proposers: list[set[int]] = [set() for _ in market.hospitals]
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
        front = list(islice(ranks.items(), capacity + 1))
        for r, rank in front[:capacity]:
            a = self._applicant[r]
            prefs = self.prefs[a]
            if (h,) in prefs and (len(front) <= capacity or rank < front[-1][1]):
                while prefs[worst := next(reversed(prefs))] > prefs[(h,)]:
                    self._drop(a, [worst])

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
