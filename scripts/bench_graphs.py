"""Count the public graphs whose optimum cnfkit proves in ten seconds, as a whole process.

The corpus has the folders coloring/ and clique/, each with an answers.tsv that holds the known
bounds and the peers' times. other-graphs/ has more graphs for both problems, and coloring/hard.tsv
lists graphs whose colours are added up. Cliquer is run beside cnfkit if it is on PATH. The exit
code is 1 if any bound contradicts a known one.
"""

import argparse
import csv
import json
import random
import shutil
import sys
import tempfile
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import networkx as nx
import numpy as np
from measure import answers, print_machine, print_table, run

import cnfkit

SECONDS = 10
# For each part, its command and its folder.
PUBLIC = {
    "color": ("color", "coloring"),
    "clique": ("clique", "clique"),
    "other-color": ("color", "other-graphs"),
    "other-clique": ("clique", "other-graphs"),
}


def save(graph: cnfkit.Graph, path: Path, shuffle: int | None = None) -> Path:
    numbers = list(range(1, graph.order + 1))
    if shuffle is not None:
        random.Random(shuffle).shuffle(numbers)
    edges = np.array(numbers)[graph.edges]
    np.savetxt(path, edges, "e %d %d", header=f"p edge {graph.order} {len(edges)}", comments="")
    return path


def solve(command: str, graph: object, *options: object) -> tuple[dict, float, float]:
    done = run("cnfkit", command, graph, "--json", *options)
    if done.code:
        sys.exit(f"failed: cnfkit {command} {graph}")
    return json.loads(done.output), done.seconds, done.megabytes


def public_graphs(part: str, arguments: argparse.Namespace, scratch: Path) -> list[str]:
    command, name = PUBLIC[part]
    folder, faults = arguments.corpus / name, []
    rows = [row for row in answers(folder) if row.get("command", command) == command]
    rows = [row for row in rows if any(text in row["file"] for text in arguments.only)]
    colors = {}
    jobs = ("--jobs", arguments.jobs) if arguments.jobs else ()
    proofs: Counter[str] = Counter()
    by_cliquer = 0

    def lines() -> Iterator[list[object]]:
        nonlocal by_cliquer
        for row in rows:
            path = folder / row["file"]
            if arguments.shuffle is not None:
                path = save(cnfkit.read_graph(path), scratch / "graph", arguments.shuffle)
            result, seconds, _ = solve(command, path, "--timeout", SECONDS, *jobs)
            lower, upper = result["lower_bound"], result["upper_bound"]
            known = [row.get(key) or row.get("omega") or row["value"] for key in ("lower", "upper")]
            colors[row["file"]] = upper
            if "-" not in known and (lower > int(known[1]) or upper < int(known[0])):
                faults.append(f"{row['file']}: {lower}..{upper} contradicts {'..'.join(known)}")
            if result["status"] == "OPTIMAL" and seconds <= SECONDS:
                proofs[result["proved_by"]] += 1
            if command == "clique" and arguments.cliquer:
                plain = save(cnfkit.read_graph(path), scratch / "plain")
                by_cliquer += not run("timeout", SECONDS, "cliquer", "-q", "-q", "-u", plain).code
            yield [row["file"], f"{lower}..{upper}", result["proved_by"], f"{seconds:.2f}"]

    print_table(["Graph", "Bounds", "Proved by", "Seconds"], lines())
    print(f"{part}: {proofs.total()} of {len(rows)} proved; {dict(proofs.most_common())}")
    for peer in (column for column in rows[0] if column.endswith("_s")):
        if any(row[peer] for row in rows):
            print(f"{peer[:-2]}, as recorded: {sum(row[peer] != '-' for row in rows)}")
    if part == "color":
        with open(folder / "hard.tsv") as table:
            hard = [row for row in csv.DictReader(table, delimiter="\t") if row["file"] in colors]
        ours, head = sum(colors[r["file"]] for r in hard), sum(int(r["head_10s"]) for r in hard)
        print(f"Colours on {len(hard)} hard graphs: {ours}; HEAD, as recorded: {head}")
    if command == "clique" and arguments.cliquer:
        print(f"Cliquer, in this run: {by_cliquer}")
    return faults


def made_graphs(scratch: Path) -> Iterator[list[object]]:
    cases: list[tuple[str, str, object]] = []
    for size in 6, 20:
        random_ = np.random.default_rng(size)
        planted = random_.choice(100_000, size, replace=False)[
            np.transpose(np.triu_indices(size, 1))
        ]
        edges = random_.integers(100_000, size=(400_000, 2))
        graph = cnfkit.Graph(100_000, np.concatenate([planted, edges[edges[:, 0] != edges[:, 1]]]))
        path = save(graph, scratch / f"planted{size}")
        name = f"100,000 vertices, 400,000 edges, a clique of {size}"
        cases += [("clique", name, path), ("color", name, path)]
    for family in "complete:15", "complete:16", "flower:5", "flower:15", "flower:25":
        cases.append(("edge-color", f"`gen:{family}`", f"gen:{family}"))
    cubic = cnfkit.Graph(1000, list(nx.random_regular_graph(3, 1000, seed=1).edges))
    cases.append(("edge-color", "random cubic, 1,000 vertices", save(cubic, scratch / "cubic")))
    cases.append(("max-matching", "100,000 vertices, 400,000 edges", path))
    for command, name, graph in cases:
        result, seconds, megabytes = solve(command, graph, "--timeout", 60)
        outcome = f"{result['status']} {result['objective']:,}"
        yield [f"`{command}`", name, outcome, f"{seconds:.2f} s", f"{megabytes:.0f} MB"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parts = [*PUBLIC, "made"]
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--shuffle", type=int, metavar="SEED", help="renumber the vertices")
    parser.add_argument("--only", nargs="+", default=[""], metavar="TEXT", help="in a file's name")
    parser.add_argument("--no-cliquer", action="store_false", dest="cliquer")
    arguments = parser.parse_args()
    arguments.cliquer = arguments.cliquer and shutil.which("cliquer")
    warnings.simplefilter("ignore", cnfkit.CnfkitWarning)
    print_machine()
    faults = []
    with tempfile.TemporaryDirectory() as folder:
        for part in arguments.parts:
            if part == "made":
                print_table(
                    ["Command", "Graph", "Result", "Time", "Memory"], made_graphs(Path(folder))
                )
            else:
                faults += public_graphs(part, arguments, Path(folder))
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
