"""`Market`: residents who apply alone or in couples, and hospitals that rank them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from cnfkit.support.wording import counted
from cnfkit.tables.reading import Reading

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


class Supervisor(NamedTuple):
    """A quota over several hospitals. `ranks` has everyone whom one of those ranks."""

    name: str
    capacity: int
    ranks: dict[int, int]
    last_rank: int
    hospitals: tuple[int, ...]


@dataclass(frozen=True)
class Market:
    """The lists are mutual: a hospital ranks exactly those residents who list it.

    A market with `supervisors` has no couples. `format` is that of the file that it was read from.
    `contacts` has columns to repeat in the answer, such as the residents' email addresses, by their
    titles. A header stores neither of these two. A market `is_allocation` if any of it comes from a
    table, or if the hospitals have no lists. Its answer is then shown as a list to send out.
    """

    residents: list[str]
    applicants: list[Applicant]
    hospitals: list[Hospital]
    format: str | None = field(default=None, compare=False)
    supervisors: list[Supervisor] = field(default_factory=list)
    contacts: dict[str, list[str]] = field(default_factory=dict, compare=False)
    is_allocation: bool = field(default=False, compare=False)
    # How the residents' table was read, and those beside it.
    reading: Reading | None = field(default=None, compare=False)
    other_tables: Sequence[Reading] = field(default=(), compare=False)

    def __repr__(self) -> str:
        return f"<Market: {self.describe()}>"

    def describe(self) -> str:
        couples = f" ({counted(self.couples, 'couple')})" if self.couples else ""
        residents = counted(len(self.residents), "resident")
        quotas = f" under {counted(len(self.supervisors), 'supervisor')}" * bool(self.supervisors)
        return f"{residents}{couples} and {counted(len(self.hospitals), 'hospital')}{quotas}"

    @property
    def couples(self) -> int:
        return len(self.residents) - len(self.applicants)

    @cached_property
    def resident_numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.residents)}

    @cached_property
    def hospital_numbers(self) -> dict[str, int]:
        return {hospital.name: number for number, hospital in enumerate(self.hospitals)}

    @cached_property
    def supervisor_of(self) -> dict[int, int]:
        """For each hospital that has one."""
        return {h: s for s, supervisor in enumerate(self.supervisors) for h in supervisor.hospitals}

    @cached_property
    def is_one_sided(self) -> bool:
        """Whether no hospital or supervisor prefers one resident to another."""
        rankers: list[Hospital | Supervisor] = [*self.hospitals, *self.supervisors]
        return all(len({*ranker.ranks.values()}) <= 1 for ranker in rankers)

    @cached_property
    def follows_supervisors(self) -> bool:
        """Whether each hospital that has a supervisor puts its residents in the same order."""
        for h, s in self.supervisor_of.items():
            theirs = self.supervisors[s].ranks
            both = sorted({(rank, theirs[r]) for r, rank in self.hospitals[h].ranks.items()})
            if not all(a < c and b < d for (a, b), (c, d) in pairwise(both)):
                return False
        return True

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
        supervisors = [
            [name, capacity, [*ranks], [*ranks.values()], last, posts]
            for name, capacity, ranks, last, posts in self.supervisors
        ]
        record = {"residents": self.residents, "applicants": applicants, "hospitals": hospitals}
        optional = {"supervisors": supervisors, "is_allocation": self.is_allocation}
        return record | {key: value for key, value in optional.items() if value}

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
        supervisors = [
            Supervisor(name, capacity, dict(zip(residents, ranks, strict=True)), last, tuple(posts))
            for name, capacity, residents, ranks, last, posts in record.get("supervisors", [])
        ]
        market = cls(record["residents"], applicants, hospitals, supervisors=supervisors)
        return replace(market, is_allocation=record.get("is_allocation", False))


def placed(assignment: Assignment) -> int:
    return len(assignment) - assignment.count(NO_POST)
