"""The pigeonhole principle. Variable (p - 1) * holes + h says that pigeon p is in hole h."""

from collections import Counter
from dataclasses import dataclass
from typing import Annotated

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, Literals, bordered
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Listing, Problem, Record, Solution, Values, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.support.errors import InputError
from cnfkit.support.parameters import Argument, Option
from cnfkit.support.wording import counted


@dataclass(frozen=True)
class Pigeonhole(Problem):
    """Put pigeons into holes, one to a hole."""

    pigeons: Annotated[int, Argument()]
    holes: Annotated[
        int,
        Argument(
            "defaults to PIGEONS - 1, which is unsatisfiable and hard for solvers.",
            fallback=lambda given: max(given["pigeons"] - 1, 0),
        ),
    ]
    capacity: Annotated[int, Option("Pigeons that a hole holds.", metavar="C")] = 1
    functional: Annotated[
        bool, Option("Add the clauses that keep a pigeon out of a second hole.")
    ] = False
    onto: Annotated[bool, Option("Leave no hole empty.")] = False

    name = "pigeonhole"
    examples = ("8 --amo sinz --solver minisat22", "6 3 --capacity 2 --count")
    symmetry_help = "Fill the holes in order, which makes it easy (default: no)."

    def __post_init__(self) -> None:
        if min(self.pigeons, self.holes, self.capacity) < 0:
            raise InputError("the numbers of pigeons, holes and places cannot be negative")

    def input(self) -> Record:
        return {"format": None, "pigeons": self.pigeons, "holes": self.holes}

    def goal(self) -> str:
        room = "" if self.capacity == 1 else f" for {self.capacity:,} each"
        onto = ", with none empty" if self.onto else ""
        pigeons, holes = counted(self.pigeons, "pigeon"), counted(self.holes, "hole")
        return f"way to put {pigeons} in {holes}{room}{onto}"

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        # With spare places, one pigeon must not satisfy `onto` for two holes.
        spare = self.pigeons < self.holes * self.capacity
        functional = self.functional or options.counting or (self.onto and spare)
        symmetry = bool(options.symmetry) and not options.counting

        constraints.reserve(self.holes, self.pigeons, None, self.capacity)
        x = cnf.variables("hole", self.pigeons, self.holes)
        cnf.add_rows(x)
        if self.onto:
            cnf.add_rows(x.T)
        constraints.at_most(x.T, self.capacity)
        if functional:
            constraints.at_most(x, 1)
        if symmetry:
            _fill_in_order(cnf, x)
        return Layout(countable=functional and not symmetry)

    def decode(self, values: Values, notes: Record) -> Solution:
        holes = [int(row.argmax()) + 1 if row.any() else 0 for row in values["hole"]]
        return {"holes": {str(pigeon): hole for pigeon, hole in enumerate(holes, 1)}}

    def check(self, solution: Solution) -> None:
        holes = solution["holes"]
        pigeons = {str(pigeon) for pigeon in range(1, self.pigeons + 1)}
        require(holes.keys() == pigeons, "the pigeons are not the ones to be placed")
        load = Counter(holes.values())
        require(all(1 <= hole <= self.holes for hole in load), "a pigeon has no hole")
        for hole, count in load.items():
            require(count <= self.capacity, f"hole {hole} holds {counted(count, 'pigeon')}")
        require(not self.onto or len(load) == self.holes, "a hole is empty")

    def listing(self, solution: Solution) -> Listing:
        used = counted(len(set(solution["holes"].values())), "hole")
        headline = f"{counted(self.pigeons, 'pigeon')} in {used}"
        return Listing(headline, ["pigeon", "hole"], list(solution["holes"].items()), grouped=True)


def _fill_in_order(cnf: Formula, x: Literals) -> None:
    """Symmetry breaking: each pigeon takes the previous pigeon's hole, or the next hole."""
    cnf.add_each(-x[:1, 1:])
    cnf.add_each(-x[1:], x[:-1], bordered(x[:-1], FALSE, (0, 0), (1, 0))[:, :-1])
