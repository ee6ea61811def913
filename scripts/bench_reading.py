"""Reading graphs in each format, beside networkx, and answering many small graphs with --each.

Each time is that of a whole process. The last table needs nauty's geng.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import networkx as nx
from measure import print_machine, print_table, run

EDGES = 100_000
GENG = shutil.which("nauty-geng") or shutil.which("geng")

# What a user of python-sat would write: try one more colour until the graph has a colouring.
PYSAT_LOOP = """
import sys, networkx as nx
from pysat.solvers import Cadical195
for line in open(sys.argv[1], "rb"):
    graph = nx.from_graph6_bytes(line.strip())
    for k in range(1, len(graph) + 1):
        with Cadical195([[v * k + c + 1 for c in range(k)] for v in graph]) as solver:
            for u, v in graph.edges:
                for c in range(k):
                    solver.add_clause([-(u * k + c + 1), -(v * k + c + 1)])
            if solver.solve():
                print(k)
                break
"""


def lines(top: str, form: str, bottom: str = "") -> Callable[[nx.Graph, Path], object]:
    def write(graph: nx.Graph, path: Path) -> None:
        rows = "".join(form.format(u + 1, v + 1) + "\n" for u, v in graph.edges)
        path.write_text(top.format(n=len(graph), m=graph.size()) + rows + bottom)

    return write


def metis(graph: nx.Graph, path: Path) -> None:
    rows = "".join(" ".join(str(v + 1) for v in graph[u]) + "\n" for u in graph)
    path.write_text(f"{len(graph)} {graph.size()}\n{rows}")


def node_link(graph: nx.Graph, path: Path) -> None:
    path.write_text(json.dumps(nx.node_link_data(graph)))


def workbook(graph: nx.Graph, path: Path) -> None:
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in [("from", "to"), *graph.edges]:
        sheet.append(row)
    book.save(path)


# How to write each, and how networkx reads the file `f`, if it does.
FORMATS = {
    "DIMACS": (lines("p edge {n} {m}\n", "e {} {}"), None),
    "PACE": (lines("p tw {n} {m}\n", "{} {}"), None),
    "Edge list": (lines("", "{} {}"), "nx.read_edgelist(f)"),
    "CSV": (lines("from,to\n", "v{},v{}"), "nx.read_edgelist(f, delimiter=',')"),
    "Workbook": (workbook, None),
    "Lists of neighbours": (nx.write_adjlist, "nx.read_adjlist(f)"),
    "METIS": (metis, None),
    "Matrix Market": (lines("%%MatrixMarket matrix coordinate\n{n} {n} {m}\n", "{} {}"), None),
    "KONECT": (lines("% sym unweighted\n% {m} {n} {n}\n", "{} {}"), None),
    "sparse6": (nx.write_sparse6, "nx.read_sparse6(f)"),
    "Pajek": (nx.write_pajek, "nx.read_pajek(f)"),
    "GML": (nx.write_gml, "nx.read_gml(f)"),
    "GraphML": (nx.write_graphml, "nx.read_graphml(f)"),
    "GEXF": (nx.write_gexf, "nx.read_gexf(f)"),
    "JSON": (node_link, "nx.node_link_graph(json.load(open(f)))"),
    "DOT": (lines("graph {{\n", "  v{} -- v{} [color=red];", "}\n"), None),
}


def python(code: str, path: Path) -> tuple[float, float]:
    done = run(sys.executable, "-c", f"import sys; f = sys.argv[1]; {code}", path)
    if done.code:
        sys.exit(f"failed: {code}")
    return done.seconds, done.megabytes


def format_rows(path: Path) -> Iterator[list[object]]:
    graphs = [nx.gnm_random_graph(size // 5, size, 1) for size in (EDGES // 10, EDGES)]
    for name, (write, peer) in FORMATS.items():
        times = []
        for graph in graphs:
            write(graph, path)
            read = f"import cnfkit; assert len(cnfkit.read_graph(f).edges) == {graph.size()}"
            times.append(min(python(read, path) for _ in range(3)))
        (small, _), (seconds, megabytes) = times
        theirs = peer and min(
            python(f"import json, networkx as nx; {peer}", path) for _ in range(3)
        )
        ratio = f"{theirs[0] / seconds:.1f}" if theirs else ""
        yield [name, f"{small:.2f} s", f"{seconds:.2f} s, {megabytes:.0f} MB", ratio]


def each_row(path: Path) -> list[object]:
    path.write_bytes(
        subprocess.run([str(GENG), "-qc", "8"], capture_output=True, check=True).stdout
    )
    ours = run("cnfkit", "color", path, "--each", "--json")
    theirs = run(sys.executable, "-c", PYSAT_LOOP, path)
    answers = [json.loads(line)["objective"] for line in ours.output.splitlines()]
    if answers != [int(line) for line in theirs.output.split()]:
        sys.exit("the answers differ")
    times = f"{ours.seconds:.1f} s", f"{theirs.seconds:.1f} s"
    return [f"{len(answers):,}", *times, f"{theirs.seconds / ours.seconds:.1f}"]


def main() -> None:
    print_machine()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph")
        sizes = f"{EDGES // 10:,} edges", f"{EDGES:,} edges"
        print_table(["Format", *sizes, "Times as fast as networkx"], format_rows(path))
        if GENG:
            print_table(["Graphs", "cnfkit", "python-sat", "Times as fast"], [each_row(path)])


if __name__ == "__main__":
    main()
