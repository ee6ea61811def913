"""Pebbling formulas on a pyramid. Its vertices are numbered row by row, from the bottom."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Record, Solution, Values, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.families.shared.family import Family, Table
from cnfkit.support.parameters import Argument


@dataclass(frozen=True)
class Pebbling(Family):
    """Pebble a pyramid, but not its top.

    Each of the HEIGHT + 1 vertices at the bottom has a pebble, and so has each vertex that stands
    on two pebbles, but the top has none. That is impossible, as unit propagation shows. With
    'cnfkit convert --xorify 2' it becomes harder.
    """

    height: Annotated[int, Argument()]

    name = "pebbling"
    examples = ("20 | cnfkit convert --xorify 2 > pebbling.cnf", "5 --solve")
    table = Table("pebbles", "pebble", ["vertex"])

    def goal(self) -> str:
        return f"pebbling of a pyramid of height {self.height:,} that leaves out the top"

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        vertices = math.comb(self.height + 2, 2)
        cnf.reserve(vertices + 1)
        starts = np.cumsum(np.arange(self.height + 1, 1, -1))
        row, *rows = np.split(cnf.variables("pebble", vertices), starts)
        cnf.add_each(row)
        for above in rows:
            cnf.add_each(-row[:-1], -row[1:], above)
            row = above
        cnf.add_each(-row)
        return Layout(countable=True)

    def decode(self, values: Values, notes: Record) -> Solution:
        return {"pebbles": (np.flatnonzero(values["pebble"]) + 1).tolist()}

    def check(self, solution: Solution) -> None:
        pebbles, vertex = set(solution["pebbles"]), 0
        for width in range(self.height + 1, 0, -1):
            for _ in range(width):
                vertex += 1
                due = width > self.height or {vertex - width - 1, vertex - width} <= pebbles
                require(vertex in pebbles or not due, f"vertex {vertex} lacks its pebble")
        require(vertex not in pebbles, "the top has a pebble")
