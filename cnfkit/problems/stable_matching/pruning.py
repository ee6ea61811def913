"""A smaller market that has just the same stable matchings.

Two rules feed each other, as in the extended Gale-Shapley algorithm, and hold with ties and
couples too. A hospital that is the sole first choice of enough single residents to fill it takes
nobody below them. A single resident whom a hospital can always take accepts nothing worse.
"""

from itertools import islice

from cnfkit.problems.stable_matching.market import NO_POST, Market, Posts


def pruned(market: Market) -> Market:
    pruner = _Pruner(market)
    while pruner.waiting:
        pruner.examine(pruner.waiting.popitem()[0])
    return Market(
        market.residents,
        [
            a._replace(ranks=ranks)
            for a, ranks in zip(market.applicants, pruner.wishes, strict=True)
        ],
        [h._replace(ranks=ranks) for h, ranks in zip(market.hospitals, pruner.lists, strict=True)],
    )


class _Pruner:
    def __init__(self, market: Market) -> None:
        self._market = market
        self._applicant = {r: a for a, entry in enumerate(market.applicants) for r in entry.members}
        self.wishes = [dict(applicant.ranks) for applicant in market.applicants]
        self.lists = [dict(hospital.ranks) for hospital in market.hospitals]
        self._suitors: list[set[int]] = [set() for _ in market.hospitals]
        self.waiting = dict.fromkeys(range(len(market.hospitals)))
        for a in range(len(market.applicants)):
            self._propose(a)

    def examine(self, h: int) -> None:
        ranks, capacity = self.lists[h], self._market.hospitals[h].capacity
        if len(self._suitors[h]) >= capacity:
            cutoff = [0, *sorted(ranks[r] for r in self._suitors[h])][capacity]
            while ranks and ranks[r := next(reversed(ranks))] > cutoff:
                a = self._applicant[r]
                side = self._market.applicants[a].members.index(r)
                single = len(self._market.applicants[a].members) == 1
                self._drop(a, [(h,)] if single else [p for p in self.wishes[a] if p[side] == h])
        front = list(islice(ranks.items(), capacity + 1))
        for r, rank in front[:capacity]:
            a = self._applicant[r]
            wishes = self.wishes[a]
            if (h,) in wishes and (len(front) <= capacity or rank < front[-1][1]):
                while wishes[worst := next(reversed(wishes))] > wishes[(h,)]:
                    self._drop(a, [worst])

    def _drop(self, a: int, choices: list[Posts]) -> None:
        wishes, members = self.wishes[a], self._market.applicants[a].members
        for posts in choices:
            del wishes[posts]
            for side, (r, h) in enumerate(zip(members, posts, strict=True)):
                if h != NO_POST and (len(members) == 1 or all(p[side] != h for p in wishes)):
                    del self.lists[h][r]
                    self._suitors[h].discard(r)
                    self.waiting[h] = None
        self._propose(a)

    def _propose(self, a: int) -> None:
        first = list(islice(self.wishes[a].items(), 2))
        members = self._market.applicants[a].members
        if len(members) == 1 and first and (len(first) == 1 or first[0][1] < first[1][1]):
            ((h,), _) = first[0]
            if members[0] not in self._suitors[h]:
                self._suitors[h].add(members[0])
                self.waiting[h] = None
