"""The commands for the problems on a graph."""

from typing import Any, cast

import click

from cnfkit.cli import options
from cnfkit.cli.options import NATURAL, PATH, Decorator, command, flag, option
from cnfkit.cli.posing import run_problem
from cnfkit.cli.request import Request
from cnfkit.graphs.formats import FORMATS
from cnfkit.graphs.reading import read_graph, read_graphs
from cnfkit.problems.clique.problem import Clique
from cnfkit.problems.coloring.problem import Coloring
from cnfkit.problems.edge_coloring import EdgeColoring
from cnfkit.problems.matching import Matching
from cnfkit.problems.on_graphs import GraphProblem


def _graph_command(
    problem: type[GraphProblem], k_help: str, summary: str, examples: list[str], *own: Decorator
) -> click.Command:
    text = f"{summary}\n\nGRAPH is a file, - for standard input, or one of 'cnfkit list graphs'."

    @command(problem.name, help=text, examples=[f"cnfkit {problem.name} {e}" for e in examples])
    @click.argument("graph", type=PATH)
    @option("-k", type=NATURAL, metavar="K", help=f"{k_help} Without it, --solve optimises.")
    @options.file_format(list(FORMATS), "see 'cnfkit list formats'")
    @option("--columns", metavar="A,B[,WEIGHT]", help="A table's, by title or by number from 1.")
    @options.sheet
    @options.text_encoding
    @flag("--each", help="The file holds many graphs: solve each, and print a line for it.")
    @options.together(*own)
    @options.for_optimisation
    def run(
        graph: str, k: int | None, columns: str | None, sheet: str | None, **shared: Any
    ) -> None:
        request = Request(**shared)
        request.require_bound(k)
        request.protect(graph)
        reading: dict[str, Any] = {
            "format": request.format,
            "columns": () if columns is None else columns,
            "sheet": sheet,
            "text_encoding": request.text_encoding,
        }
        if request.each:
            from cnfkit.cli.running import run_each

            run_each((problem(each, k) for each in read_graphs(graph, **reading)), request)
        else:
            run_problem(problem.name, lambda: problem(read_graph(graph, **reading), k), request)

    return cast(click.Command, run)


color = _graph_command(
    Coloring,
    "At most K colours.",
    "Colour a graph's vertices so that neighbours differ.",
    ["gen:queen:6 -k 7 > queens.cnf", "gen:queen:6 --solve", "gen:petersen -k 3 --count"],
    options.models(Coloring.encodings),
    options.symmetry("Fix the colours of a clique, and order the rest (default)."),
)
edge_color = _graph_command(
    EdgeColoring,
    "At most K colours.",
    "Colour a graph's edges so that those at a vertex differ.",
    ["gen:flower:5 -k 3 --amo pairwise > snark.cnf", "gen:complete:7 --solve"],
    options.symmetry("Fix the colours at a vertex of highest degree (default)."),
)
clique = _graph_command(
    Clique,
    "At least K vertices.",
    "Find vertices that are all joined to each other.",
    ["gen:gnp:100:0.5:1 --solve", "gen:queen:5 -k 5 --encoding vertex --card totalizer --count"],
    options.models(Clique.encodings),
    options.symmetry("Leave out what is too sparse in a large graph (default)."),
)
max_matching = _graph_command(
    Matching,
    "At least K edges.",
    "Find edges of which no two share a vertex.",
    ["gen:grid:5:5 --solve", "gen:grid:4:4 -k 8 --count", "gen:petersen --wcnf > matching.wcnf"],
    options.no_symmetry,
)
