"""Matchings with couples that few pairs block, after Roth and Peranson (1999).

Applicants propose. When one partner is displaced, the other withdraws, and the place that this
frees is offered anew. That can go round for ever. So a couple that has moved too often may only
move down its list, until the next round.
"""

from bisect import bisect_left, insort
from collections.abc import Callable, Iterator
from random import Random

from cnfkit.problems.stable_matching.market import NO_POST, Assignment, Market, Posts
from cnfkit.support.steps import Steps

_MOVES_PER_ROUND = 3
_SECONDS_PER_PROPOSAL = 5e-6


def roth_peranson(
    market: Market, rule: str, seed: int, found: Callable[[Assignment, int], object]
) -> Steps:
    """Find matchings, each with a bound on its blocking pairs, until that bound is 0."""
    state, random = _Proposals(market, rule), Random(seed)
    couples = [a for a, applicant in enumerate(market.applicants) if len(applicant.members) > 1]
    state.settle(
        [a for a, applicant in enumerate(market.applicants) if len(applicant.members) == 1]
    )
    while True:
        random.shuffle(couples)
        proposals = state.settle(couples)
        blocking = sum(1 for a in state.restrained for _ in state.openings(a))
        found(state.assignment.copy(), blocking)
        yield _SECONDS_PER_PROPOSAL * proposals
        if not blocking:
            return
        couples = state.restrained


class _Proposals:
    """A resident's *position* is their index in a hospital's list, which breaks its ties."""

    def __init__(self, market: Market, rule: str) -> None:
        self._rule = rule
        self._members = [applicant.members for applicant in market.applicants]
        self._choices = [list(applicant.ranks) for applicant in market.applicants]
        self._applicant = {r: a for a, members in enumerate(self._members) for r in members}
        self._capacity = [hospital.capacity for hospital in market.hospitals]
        self._lists = [list(hospital.ranks) for hospital in market.hospitals]
        self._position = [{r: i for i, r in enumerate(ranking)} for ranking in self._lists]
        self._held: list[list[int]] = [[] for _ in market.hospitals]
        self._has = list(map(len, self._choices))  # The index of each applicant's present choice.
        self._moves: dict[int, int] = {}  # Of each couple, in this round.
        self._lowest: dict[int, int] = {}  # The best choice that a restrained couple may still try.
        self._displaced: list[int] = []
        self._reopened: dict[int, None] = {}
        self._proposals = 0
        self.assignment = [NO_POST] * len(market.residents)

    @property
    def restrained(self) -> list[int]:
        return list(self._lowest)

    def settle(self, entrants: list[int]) -> int:
        """Let these propose, one by one, until nobody moves. Returns the number of proposals."""
        self._moves, self._lowest, self._proposals = {}, {}, 0
        for entrant in entrants:
            self._displaced.append(entrant)
            while self._displaced or self._reopened:
                if self._displaced:
                    self._propose(self._displaced.pop())
                else:
                    self._offer(self._reopened.popitem()[0])
        return self._proposals

    def openings(self, a: int, start: int = 0) -> Iterator[int]:
        """The choices that are better than the applicant's own, and would accept it."""
        members, choices = self._members[a], self._choices[a]
        return (i for i in range(start, self._has[a]) if self._accepts(members, choices[i]))

    def _accepts(self, members: tuple[int, ...], posts: Posts) -> bool:
        h = posts[0]
        if len(members) == 1:
            return self._room(h, members[0]) > 0
        if h != posts[1]:
            pairs = zip(members, posts, strict=True)
            return all(post == NO_POST or self._room(post, r) > 0 for r, post in pairs)
        higher, lower = sorted(members, key=self._position[h].__getitem__)
        if self.assignment[higher] == h:
            return self._room(h, lower) > 0
        if self._rule == "choice":
            return self._room(h, lower) > 1
        return self._room(h, higher) > 1 and self._room(h, lower) > 0

    def _room(self, h: int, r: int) -> int:
        return self._capacity[h] - bisect_left(self._held[h], self._position[h][r])

    def _propose(self, a: int) -> None:
        self._proposals += 1
        choice = next(self.openings(a, self._lowest.get(a, 0)), None)
        if choice is None:
            return
        members, posts = self._members[a], self._choices[a][choice]
        if len(members) > 1:
            self._moves[a] = self._moves.get(a, 0) + 1
            if self._moves[a] >= _MOVES_PER_ROUND:
                self._lowest[a] = choice + 1
        self._withdraw(a)
        self._has[a] = choice
        for r, h in zip(members, posts, strict=True):
            if h != NO_POST:
                self._make_room(h, members)
                insort(self._held[h], self._position[h][r])
                self.assignment[r] = h

    def _make_room(self, h: int, members: tuple[int, ...]) -> None:
        if len(self._held[h]) == self._capacity[h]:
            worst_first = map(self._lists[h].__getitem__, reversed(self._held[h]))
            loser = self._applicant[next(r for r in worst_first if r not in members)]
            was_open = h in self._reopened
            self._withdraw(loser)
            self._displaced.append(loser)
            if len(members) == len(self._members[loser]) == 1 and not was_open:
                del self._reopened[h]

    def _withdraw(self, a: int) -> None:
        self._has[a] = len(self._choices[a])
        for r in self._members[a]:
            if (h := self.assignment[r]) != NO_POST:
                self._held[h].remove(self._position[h][r])
                self.assignment[r], self._reopened[h] = NO_POST, None

    def _offer(self, h: int) -> None:
        """Let everyone whom the hospital would now take think again, best first."""
        for r in self._lists[h]:
            if self._room(h, r) <= 0:
                break
            a = self._applicant[r]
            if self.assignment[r] != h and self._has[a]:
                self._propose(a)
