"""`Market`: residents who apply alone or in couples, and hospitals that rank them."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from cnfkit.support.wording import counted

NO_POST = -1
# A hospital, or NO_POST, for each member of an applicant.
Posts: TypeAlias = tuple[int, ...]
# The same for each resident of the market.
Assignment: TypeAlias = list[int]


class Applicant(NamedTuple):
    """One resident or a couple. `ranks` is best first and counts from 1; ties share a rank.

    Dropping entries does not renumber the ranks. Being unmatched has `last_rank`.
    """

    members: tuple[int, ...]
    ranks: dict[Posts, int]
    last_rank: int

    def rank_in(self, assignment: Assignment) -> int:
        return self.ranks.get(tuple(assignment[r] for r in self.members), self.last_rank)


class Hospital(NamedTuple):
    """`ranks` is by resident, and otherwise as for an applicant. A vacancy has `last_rank`."""

    name: str
    capacity: int
    ranks: dict[int, int]
    last_rank: int


@dataclass(frozen=True)
class Market:
    """The lists are mutual: a hospital ranks exactly those residents who list it.

    `format` is that of the file that it was read from. A header does not store it.
    """

    residents: list[str]
    applicants: list[Applicant]
    hospitals: list[Hospital]
    format: str | None = field(default=None, compare=False)

    def __repr__(self) -> str:
        return f"<Market: {self.describe()}>"

    def describe(self) -> str:
        couples = f" ({counted(self.couples, 'couple')})" if self.couples else ""
        residents = counted(len(self.residents), "resident")
        return f"{residents}{couples} and {counted(len(self.hospitals), 'hospital')}"

    @property
    def couples(self) -> int:
        return len(self.residents) - len(self.applicants)

    @cached_property
    def resident_numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.residents)}

    @cached_property
    def hospital_numbers(self) -> dict[str, int]:
        return {hospital.name: number for number, hospital in enumerate(self.hospitals)}

    def record(self) -> dict[str, Any]:
        """The market as a header stores it."""
        applicants = [
            [members, [post for posts in ranks for post in posts], [*ranks.values()], last]
            for members, ranks, last in self.applicants
        ]
        hospitals = [
            [name, capacity, [*ranks], [*ranks.values()], last]
            for name, capacity, ranks, last in self.hospitals
        ]
        return {"residents": self.residents, "applicants": applicants, "hospitals": hospitals}

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> "Market":
        applicants = []
        for members, posts, ranks, last in record["applicants"]:
            choices = zip(*(posts[i :: len(members)] for i in range(len(members))), strict=True)
            rank_of = dict(zip(choices, ranks, strict=True))
            applicants.append(Applicant(tuple(members), rank_of, last))
        hospitals = [
            Hospital(name, capacity, dict(zip(residents, ranks, strict=True)), last)
            for name, capacity, residents, ranks, last in record["hospitals"]
        ]
        return cls(record["residents"], applicants, hospitals)
