"""The mutilated chessboard. A domino is the row and column of one square, and then of the other."""

from dataclasses import dataclass
from itertools import product
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.formula import Formula
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Record, Solution, Values, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.families.shared.family import Axes, Family, Table
from cnfkit.families.shared.graph_family import edges_at_vertices
from cnfkit.graphs.generators import grid
from cnfkit.graphs.graph import Graph
from cnfkit.support.parameters import Argument, Option


@dataclass(frozen=True)
class Chessboard(Family):
    """Dominoes on a board without two corners.

    They cover each square of an N by N board once, apart from two opposite corners. That is
    impossible from N = 2, since those corners have the same colour.
    """

    n: Annotated[int, Argument()]
    whole: Annotated[bool, Option("Keep the corners, which is satisfiable for even N.")] = False

    name = "chessboard"
    examples = ("12 --amo pairwise > chessboard.cnf", "4 --whole --count")
    table = Table("dominoes", "domino", ["row", "column", "to row", "to column"])

    def goal(self) -> str:
        corners = "" if self.whole else " without two opposite corners"
        return f"way to cover a board of {self.n:,} by {self.n:,}{corners} with dominoes"

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        constraints.reserve(max(self.n - 2, 0) ** 2, 4, 1, 1)
        board = self._board()
        for _, covering in edges_at_vertices(board, cnf.variables("domino", len(board.edges))):
            constraints.exactly(covering, 1)
        return Layout(countable=True)

    def decode(self, values: Values, notes: Record) -> Solution:
        return {"dominoes": self._dominoes()[values["domino"]].tolist()}

    def axes(self) -> Axes:
        return [self._dominoes().tolist()]

    def check(self, solution: Solution) -> None:
        every, covered = list(product(range(1, self.n + 1), repeat=2)), []
        for a, b, c, d in solution["dominoes"]:
            require(abs(a - c) + abs(b - d) == 1, "the halves of a domino lie apart")
            covered += [(a, b), (c, d)]
        wanted = every if self.whole else every[1:-1]
        require(sorted(covered) == wanted, "the dominoes do not cover each square once")

    def _board(self) -> Graph:
        """Its vertices are the squares, row by row, and its edges are the places for a domino."""
        board = grid(self.n, self.n)
        return board if self.whole else board.induced(np.arange(1, board.order - 1))

    def _dominoes(self) -> NDArray[np.int32]:
        """For each edge of the board: the row and column of one end, and of the other, from 1."""
        rows, columns = np.divmod(self._board().edges + (not self.whole), self.n)
        return np.asarray(np.stack([rows, columns], axis=-1).reshape(-1, 4) + 1)
