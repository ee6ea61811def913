"""A whole problem, as another package would write it. The test of plug-ins installs it."""

from dataclasses import dataclass
from itertools import combinations
from typing import Annotated

from cnfkit import Argument, Layout, Listing, Option, Problem, require


@dataclass(frozen=True)
class Queens(Problem):
    """Place queens so that none attacks another."""

    n: Annotated[int, Argument("is the side of the board.")]
    free_diagonal: Annotated[bool, Option("Leave the main diagonal empty.")] = False

    name = "queens"

    def goal(self):
        return f"way to place {self.n} queens"

    def encode(self, cnf, constraints, options):
        queen = cnf.variables("queen", self.n, self.n)
        constraints.exactly(queen, 1)
        constraints.exactly(queen.T, 1)
        for offset in range(1 - self.n, self.n):
            constraints.at_most(queen.diagonal(offset), 1)
            constraints.at_most(queen[::-1].diagonal(offset), 1)
        if self.free_diagonal:
            cnf.add_each(-queen.diagonal())
        return Layout(countable=True)

    def decode(self, values, notes):
        return {"columns": [int(row.argmax()) + 1 for row in values["queen"]]}

    def check(self, solution):
        squares = list(enumerate(solution["columns"], 1))
        require(len(squares) == self.n, "a row has no queen")
        require(not self.free_diagonal or all(r != c for r, c in squares), "one is on the diagonal")
        for (r, c), (s, d) in combinations(squares, 2):
            require(abs(c - d) not in (0, s - r), f"the queens of rows {r} and {s} attack")

    def listing(self, solution):
        return Listing(f"{self.n} queens", ["row", "column"], [*enumerate(solution["columns"], 1)])
