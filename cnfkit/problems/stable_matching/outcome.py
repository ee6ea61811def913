"""The report on a matching: who got what, which places are free, and why some have no post."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from cnfkit.core.problem import Listing
from cnfkit.problems.stable_matching.market import NO_POST, Applicant, Assignment, Market
from cnfkit.problems.stable_matching.objectives import pair_ranks
from cnfkit.problems.stable_matching.stability import BlockingPair, explanations, holders_of
from cnfkit.support.wording import counted


class Outcome:
    def __init__(
        self, market: Market, assignment: Assignment, blocking: Sequence[BlockingPair]
    ) -> None:
        self._market, self._assignment = market, assignment
        self._ranks = pair_ranks(market, assignment)
        self._holders, self._charges = holders_of(market, assignment)
        self._blocking = blocking
        self._blockers = {pair.applicant.members for pair in blocking}
        self._one_sided = market.is_one_sided and market.is_allocation
        self._reasons = {
            r: self._why_unplaced(applicant)
            for applicant in market.applicants
            for r in applicant.members
            if assignment[r] == NO_POST
        }

    def record(self) -> dict[str, Any]:
        """`choices` counts those who got their first choice, their second, and so on."""
        got = Counter(mine for mine, _ in self._ranks.values())
        return {
            "choices": [got[rank] for rank in range(1, max(got, default=0) + 1)],
            "room": {self._market.hospitals[h].name: free for h, free in self._room().items()},
            "unplaced": {self._market.residents[r]: why for r, why in self._reasons.items()},
        }

    def _remarks(self) -> Iterator[str]:
        record, hospitals = self.record(), self._market.hospitals
        got = [(count, _ordinal(rank)) for rank, count in enumerate(record["choices"], 1) if count]
        if got:
            later = "".join(f", {count:,} their {nth}" for count, nth in got[1:])
            yield f"Choices: {got[0][0]:,} got their {got[0][1]} choice{later}."
        if room := self._room():
            places = (f"{hospitals[h].name} ({n:,}{self._quota_note(h)})" for h, n in room.items())
            yield f"Room: {', '.join(places)}."
        yield from (f"Unplaced: {name}: {why}." for name, why in record["unplaced"].items())

    def listing(self, headline: str) -> Listing:
        """A row for each resident. Unless this is an allocation, empty hospitals have one too."""
        market, people = self._market, range(len(self._assignment))
        names = {h: hospital.name for h, hospital in enumerate(market.hospitals)}
        ranks = [self._ranks.get(r, (None, None)) for r in people]
        columns: dict[str, Sequence[str | int | None]] = {
            "resident": market.residents,
            "hospital": [names.get(h) for h in self._assignment],
            "resident's choice": [mine for mine, _ in ranks],
        }
        if not self._one_sided:
            columns["hospital's choice"] = [theirs for _, theirs in ranks]
        if market.supervisors:
            supervisors = {h: market.supervisors[s].name for h, s in market.supervisor_of.items()}
            columns["supervisor"] = [supervisors.get(h) for h in self._assignment]
        shown = len(columns)
        for title, cells in market.contacts.items():
            columns.setdefault(title, [cell or None for cell in cells])
        if market.is_allocation:
            columns["note"] = [self._reasons.get(r) for r in people]
        rows = [list(row) for row in zip(*columns.values(), strict=True)]
        blocking = explanations(market, self._assignment, self._blocking)
        remarks, asides = [f"Blocking: {why}" for why in blocking], list(self._remarks())
        if market.is_allocation:
            remarks, asides = asides + remarks, []
        else:
            rows += [[None, name, None, None] for h, name in names.items() if not self._holders[h]]
        listing = Listing(headline, [*columns], rows, key_columns=2, remarks=remarks)
        return replace(listing, shown_columns=shown, asides=asides)

    def _room(self) -> dict[int, int]:
        """The free places of each hospital that has any."""
        pairs = enumerate(zip(self._market.hospitals, self._holders, strict=True))
        return {h: free for h, (one, held) in pairs if (free := one.capacity - len(held))}

    def _quota_note(self, h: int) -> str:
        """What to add if the supervisor cannot take as many as the hospital."""
        if (s := self._market.supervisor_of.get(h)) is None:
            return ""
        supervisor = self._market.supervisors[s]
        left = supervisor.capacity - len(self._charges[s])
        if left >= self._market.hospitals[h].capacity - len(self._holders[h]):
            return ""
        return f", but {supervisor.name} {f'can take only {left:,}' if left else 'is full'}"

    def _why_unplaced(self, applicant: Applicant) -> str:
        if applicant.last_rank == 1:
            return "chose nothing"
        if applicant.rank_in(self._assignment) < applicant.last_rank:
            return "the couple got a choice with a post for only the partner"
        if not applicant.ranks:
            return "is ranked by none of their choices"
        if applicant.members in self._blockers:
            return "is in a blocking pair"
        if len(applicant.members) > 1:
            return f"none of the couple's {counted(len(applicant.ranks), 'choice')} has room for it"
        refused: dict[tuple[str, str], list[str]] = {}
        for (h,) in applicant.ranks:
            reason = self._why_refused(applicant.members[0], h)
            refused.setdefault(reason, []).append(self._market.hospitals[h].name)
        reasons = [words[len(names) > 1].format(_joined(names)) for words, names in refused.items()]
        if len({*applicant.ranks.values()}) < applicant.last_rank - 1:
            reasons.append("the other choices did not rank them")
        return "; ".join(reasons)

    def _why_refused(self, r: int, h: int) -> tuple[str, str]:
        """The words for one such hospital, and for several."""
        hospital, held = self._market.hospitals[h], self._holders[h]
        if not hospital.capacity:
            return "{} has no places", "{} have no places"
        if len(held) == hospital.capacity:
            full = self._full(r, hospital.ranks, held)
            return f"{{}} is {full}", f"{{}} are {full}"
        s = self._market.supervisor_of[h]
        full = self._full(r, self._market.supervisors[s].ranks, self._charges[s])
        return f"the supervisor of {{}} is {full}", f"the supervisors of {{}} are {full}"

    def _full(self, r: int, ranks: dict[int, int], held: list[int]) -> str:
        if self._one_sided or not held:
            return "full"
        tied = any(ranks[other] == ranks[r] for other in held)
        return f"full of people ranked {'at least as high' if tied else 'higher'}"


def _joined(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _ordinal(number: int) -> str:
    teen = 10 < number % 100 < 14
    return f"{number}{'th' if teen else {1: 'st', 2: 'nd', 3: 'rd'}.get(number % 10, 'th')}"
