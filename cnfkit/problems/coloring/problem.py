"""Give each vertex a colour that none of its neighbours has."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike

from cnfkit.cnf.formula import Formula
from cnfkit.core.explanation import Parts
from cnfkit.core.figures import Network
from cnfkit.core.graph_problem import (
    SEARCHED_ABOVE,
    GraphFile,
    GraphProblem,
    k_option,
)
from cnfkit.core.names import indexed
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Worker
from cnfkit.core.problem import Layout, Listing, Record, Solution, Values, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.graphs.algorithms.degeneracy import others
from cnfkit.graphs.algorithms.greedy_coloring import (
    Colors,
    without_gaps,
)
from cnfkit.graphs.graph import Graph
from cnfkit.problems.coloring.encode import REPRESENTATIONS, decode, encode
from cnfkit.problems.coloring.obstacles import Obstacles
from cnfkit.problems.coloring.rules import Allowed, Rules
from cnfkit.support.errors import CheckError, UsageError
from cnfkit.support.parameters import Option
from cnfkit.support.wording import counted
from cnfkit.text.source import TextEncoding

_K = k_option("At most K colours.")
_ALLOWED = Option("Rows of a vertex and the colours that it may take.", reads=True)
_CLASS_SIZE = Option("At most N vertices of a colour.", least=1)
_PALETTE = Option("The names of all the colours.", metavar="A,B,...", brief=False)
_SHEET = Option("The sheet of --allowed, if that is a workbook.", brief=False)


@dataclass(frozen=True)
class Coloring(GraphProblem):
    """Colour a graph's vertices so that neighbours differ."""

    k: Annotated[int | None, _K] = None
    allowed: Allowed | None = None
    class_size: int | None = None
    palette: Sequence[str] | None = None  # The names of all the colours.

    name = "color"
    examples = ("gen:queen:6 -k 7 > queens.cnf", "gen:queen:6 --solve", "gen:petersen -k 3 --count")
    symmetry_help = "Fix the colours of a clique, and order the rest (default)."
    encodings = tuple(REPRESENTATIONS)
    questions = ("why",)

    def __post_init__(self) -> None:
        super().__post_init__()
        assert self.rules is not None  # Bad rules are refused at once.

    @classmethod
    def from_arguments(
        cls,
        graph: GraphFile,
        k: Annotated[int | None, _K] = None,
        allowed: Annotated[str | None, _ALLOWED] = None,
        class_size: Annotated[int | None, _CLASS_SIZE] = None,
        palette: Annotated[str | None, _PALETTE] = None,
        allowed_sheet: Annotated[str | None, _SHEET] = None,
        text_encoding: TextEncoding = None,
    ) -> "Coloring":
        names = None if palette is None else [name.strip() for name in palette.split(",")]
        if names and not all(names):
            raise UsageError("--palette takes names with commas between, as in Mon,Tue")
        if allowed is None:
            return cls(graph, k, None, class_size, names)
        from cnfkit.graphs.read.vertex_table import open_table
        from cnfkit.problems.coloring.read.allowed import read_allowed_table

        table = read_allowed_table(open_table(allowed, text_encoding), graph, names, allowed_sheet)
        return cls(graph.beside(table.reading), k, table.allowed, class_size, table.palette)

    @cached_property
    def rules(self) -> Rules:
        return Rules.of(self.graph, self.allowed, self.palette, self.class_size)

    def on(self, vertices: ArrayLike) -> "Coloring":
        """The same problem on the subgraph of these vertices, which keep their names and lists."""
        names = self._named(vertices)
        part = self.graph.induced(np.asarray(vertices, dtype=np.intp))
        allowed = self.rules.as_allowed()
        kept = {name: allowed[name] for name in names if name in allowed}
        graph = Graph(part.order, part.edges, names)
        return Coloring(graph, self.k, kept, self.class_size, self.rules.names)

    def record(self) -> Record:
        rules = self.rules
        given = {
            "allowed": rules.as_allowed() or None,
            "class_size": rules.size,
            "palette": rules.names,
        }
        return super().record() | {key: value for key, value in given.items() if value is not None}

    @classmethod
    def from_record(cls, record: Record) -> "Coloring":
        rules = (record.get(key) for key in ("allowed", "class_size", "palette"))
        return cls(Graph.from_record(record["graph"]), record["k"], *rules)

    def goal(self) -> str:
        amount = "" if self.k is None else f" with at most {counted(self.k, 'colour')}"
        if not self.rules.interchangeable:
            amount += ", in the allowed colours" if self.k is None else ", of those allowed"
        if self.class_size:
            amount += f", in classes of at most {self.class_size:,}"
        return f"colouring of {self.graph.describe()}{amount}"

    def obstacle(self) -> str | None:
        if self.rules.are_plain:
            return None
        found = Obstacles(self.rules).against(self.k)
        return found.reason if found else None

    def trivial(self) -> tuple[int, Solution | None]:
        order = self.graph.order
        known = self.rules.are_plain or not order
        return min(order, 1), self.solution_of(np.arange(order)) if known else None

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        if not self.rules.are_plain:
            from cnfkit.problems.coloring.search.with_rules import RulesPortfolio

            return RulesPortfolio(self, self.rules, bounds, options).workers()
        from cnfkit.problems.coloring.search.portfolio import ColoringPortfolio

        return ColoringPortfolio(self, bounds, options).workers()

    def for_any_solution(self) -> "Coloring | None":
        """A solver is slow to fill classes to the brim, and local search is not."""
        searched = not self.rules.are_plain and self.graph.order > SEARCHED_ABOVE
        return self.without_k() if searched else None

    def certificate(self) -> Record | None:
        one_vertex = {"kind": "clique", "vertices": [0] * bool(self.graph.order)}
        return self._certificate(one_vertex) if self.rules.are_plain else None

    def incremental_for(self, k: int | None, bounds: Bounds) -> tuple["Coloring", int | None]:
        if not self.rules.are_plain:
            return self, None
        enough = self.graph.max_degree + 1
        colors = min(2 * (k or enough), bounds.primal, enough)
        return self.at(colors), None if colors == enough else colors

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        return encode(cnf, constraints, options, self.rules, self.k)

    def decode(self, values: Values, notes: Record) -> Solution:
        return self.solution_of(decode(self.graph, values, notes))

    def meanings(self, name: str, shape: tuple[int, ...], notes: Record) -> Iterable[str]:
        kept = others(self.graph, np.asarray(notes.get("removed", []), dtype=np.intp))
        labels = list(map(self.rules.label, map(int, notes.get("palette", range(notes["colors"])))))
        if notes["model"] == "log":
            return indexed("color_bit", self._named(kept), range(shape[1]))
        name = "color_above" if notes["model"] == "order" else name
        return indexed(name, self._named(kept), labels[: shape[1]])

    def parts(self) -> Parts:
        from cnfkit.problems.coloring.search.critical import CriticalSubgraph

        return CriticalSubgraph(self.rules, self.k, self.on)

    def check(self, solution: Solution) -> None:
        names, given = self.graph.names, solution["colors"]
        require(given.keys() == self.graph.numbers.keys(), "the vertices are not the graph's")
        colors = self.rules.colors_of(given[name] for name in names)
        self.rules.check(colors, self.k)
        ends = colors[self.graph.edges]
        if (clashes := self.graph.edges[ends[:, 0] == ends[:, 1]]).size:
            u, v = self._named(clashes[0])
            raise CheckError(f"the neighbours {u!r} and {v!r} both have colour {given[u]}")

    def objective(self, solution: Solution) -> int:
        return self.rules.value(self.rules.colors_of(solution["colors"].values()))

    def listing(self, solution: Solution) -> Listing:
        headline = counted(value := self.objective(solution), "colour")
        if unused := value - len(set(solution["colors"].values())):
            headline += f" ({unused:,} of them unused)"
        return Listing(
            headline,
            ["vertex", "colour"],
            list(solution["colors"].items()),
            True,
            group_order=self.rules.names,
        )

    def figure(self, solution: Solution) -> Network:
        graph, names = self.graph, self.rules.names
        colors = self.rules.colors_of(solution["colors"][name] for name in graph.names)
        legend = [names[color] if names else f"colour {color + 1}" for color in np.unique(colors)]
        classes = without_gaps(colors) + 1
        return Network(graph.names, graph.edges.tolist(), classes.tolist(), legend=legend)

    def solution_of(self, found: Colors) -> Solution:
        labels = map(self.rules.label, found.tolist())
        return {"colors": dict(zip(self.graph.names, labels, strict=True))}
