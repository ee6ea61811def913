"""The definitions of a matching and of a blocking pair, written out plainly for the check."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from cnfkit.problems.stable_matching.market import NO_POST, Applicant, Assignment, Market, Posts
from cnfkit.support.errors import CheckError

# Drummond, Perrault and Bacchus (2015), and McDermid and Manlove (2010).
COUPLES_RULES = ("choice", "mm")


class BlockingPair(NamedTuple):
    applicant: Applicant
    posts: Posts


def assignment_of(market: Market, pairs: Iterable[Sequence[str]]) -> Assignment:
    """Raises CheckError unless the named pairs are a matching."""
    assignment = [NO_POST] * len(market.residents)
    load = [0] * len(market.hospitals)
    for resident, hospital in pairs:
        r, h = market.resident_numbers.get(resident), market.hospital_numbers.get(hospital)
        if r is None or h is None:
            raise CheckError(f"{resident!r} and {hospital!r} are not a resident and a hospital")
        if assignment[r] != NO_POST:
            raise CheckError(f"{resident!r} has two posts")
        assignment[r], load[h] = h, load[h] + 1
        if load[h] > market.hospitals[h].capacity:
            raise CheckError(f"{hospital!r} is over its capacity of {market.hospitals[h].capacity}")
    for applicant in market.applicants:
        posts = tuple(assignment[r] for r in applicant.members)
        if posts not in applicant.ranks and max(posts) != NO_POST:
            who, where = _who(market, applicant), _where(market, posts)
            raise CheckError(f"{who} cannot have {where}: both sides must list that")
    return assignment


def blocking_pairs(market: Market, assignment: Assignment, rule: str) -> Iterator[BlockingPair]:
    """Weak stability: both sides must gain strictly."""
    held: list[list[int]] = [[] for _ in market.hospitals]
    for r, h in enumerate(assignment):
        if h != NO_POST:
            held[h].append(market.hospitals[h].ranks[r])
    held = [sorted(ranks) for ranks in held]

    def room(h: int, resident: int, *without: int) -> int:
        """h's capacity minus its assignees as good as `resident`, not counting `without`."""
        ranks = market.hospitals[h].ranks
        excused = sum(assignment[r] == h and ranks[r] <= ranks[resident] for r in without)
        return market.hospitals[h].capacity - bisect_right(held[h], ranks[resident]) + excused

    def would_accept(members: tuple[int, ...], posts: Posts) -> bool:
        if len(set(posts)) == len(posts):
            pairs = zip(members, posts, strict=True)
            return all(h == NO_POST or room(h, r, r) >= 1 for r, h in pairs)
        h = posts[0]
        higher, lower = sorted(members, key=market.hospitals[h].ranks.__getitem__)
        if rule == "choice":
            return room(h, lower, *members) >= 2
        absent = [r for r in members if assignment[r] != h]
        if len(absent) == 1:
            return room(h, absent[0], *members) >= 2
        return room(h, higher, *members) >= 2 and room(h, lower, *members) >= 1

    for applicant in market.applicants:
        present = applicant.rank_in(assignment)
        for posts, rank in applicant.ranks.items():
            if rank >= present:
                break
            if would_accept(applicant.members, posts):
                yield BlockingPair(applicant, posts)


def explanations(
    market: Market, assignment: Assignment, pairs: Iterable[BlockingPair]
) -> Iterator[str]:
    holders: list[list[int]] = [[] for _ in market.hospitals]
    for r, h in enumerate(assignment):
        if h != NO_POST:
            holders[h].append(r)
    for applicant, posts in pairs:
        now = tuple(assignment[r] for r in applicant.members)
        verb = "prefers" if len(posts) == 1 else "prefer"
        present = "being unmatched" if max(now) == NO_POST else _where(market, now)
        parts = [f"{_who(market, applicant)} {verb} {_where(market, posts)} to {present}"]
        for h in dict.fromkeys(h for h in posts if h != NO_POST):
            hospital = market.hospitals[h]
            wanted = [r for r, post in zip(applicant.members, posts, strict=True) if post == h]
            newcomers = [market.residents[r] for r in wanted if assignment[r] != h]
            shortfall = len(holders[h]) + len(newcomers) - hospital.capacity
            if shortfall > 0:
                rivals = sorted(set(holders[h]) - set(wanted), key=hospital.ranks.__getitem__)
                losers = " and ".join(market.residents[r] for r in rivals[-shortfall:])
                parts.append(f"{hospital.name} prefers {' and '.join(newcomers)} to {losers}")
            elif newcomers:
                parts.append(f"{hospital.name} has room")
        yield ", and ".join(parts) + "."


def _who(market: Market, applicant: Applicant) -> str:
    return " and ".join(market.residents[r] for r in applicant.members)


def _where(market: Market, posts: Posts) -> str:
    return " + ".join("no post" if h == NO_POST else market.hospitals[h].name for h in posts)
