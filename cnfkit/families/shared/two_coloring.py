"""Colouring the numbers 1..n with two colours. Variable i says that i has colour 2."""

from cnfkit.core.problem import Listing, Record, Solution, Values
from cnfkit.families.shared.family import Axes, Family
from cnfkit.families.shared.numbering import checked_values, numbered
from cnfkit.support.wording import counted


class TwoColoring(Family):
    n: int

    def decode(self, values: Values, notes: Record) -> Solution:
        return {"colors": numbered(values["color"] + 1)}

    def axes(self) -> Axes:
        return [self.n, [2]]

    def listing(self, solution: Solution) -> Listing:
        headline = f"a colouring of {counted(self.n, 'number')}"
        return Listing(headline, ["number", "colour"], [*solution["colors"].items()], grouped=True)

    def _classes(self, solution: Solution) -> list[list[int]]:
        """The numbers of colour 1, and those of colour 2."""
        colors = checked_values(solution["colors"], self.n, 2, "colour")
        return [[i for i, c in enumerate(colors, 1) if c == color] for color in (1, 2)]
