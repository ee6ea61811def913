"""The public instances, and the check of a result against their known answers."""

import csv
import random
import warnings
from collections import Counter
from pathlib import Path

import numpy as np

import cnfkit
from benchmarks.bench import Bench, Runs
from benchmarks.process import Facts

PROVED = "SAT", "UNSAT", "OPTIMAL"

# Many public graphs repeat their edges, or have a wrong header.
warnings.simplefilter("ignore", cnfkit.CnfkitWarning)


def answers(bench: Bench, folder: str, column: str = "", command: str = "") -> dict[str, str]:
    """By path in the corpus: `SAT`, `UNSAT`, an optimum, bounds as `a..b`, or `-` for unknown."""
    with (bench.corpus / folder / "answers.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    return {
        f"{folder}/{row['file']}": row[column] if column else f"{row['lower']}..{row['upper']}"
        for row in rows
        if row.get("command", command) == command and bench.wants(f"{folder}/{row['file']}")
    }


def graph_sets(bench: Bench, command: str) -> dict[str, dict[str, str]]:
    folder, column = ("coloring", "") if command == "color" else ("clique", "omega")
    return {
        "DIMACS": answers(bench, folder, column),
        "other": answers(bench, "other-graphs", "value", command),
    }


def shuffled(source: Path, folder: Path) -> Path:
    """The graph in plain DIMACS, always in the same random order, since a file's may help."""
    graph, path = cnfkit.read_graph(source), folder / "graph.col"
    numbers = list(range(1, graph.order + 1))
    random.Random(1).shuffle(numbers)
    ends = np.array(numbers)[graph.edges].ravel().tolist()
    edges = len(graph.edges)
    path.write_text(f"p edge {graph.order} {edges}\n" + "e %d %d\n" * edges % tuple(ends))
    return path


def contradicts(facts: Facts, answer: str) -> bool:
    status = facts.get("status", "UNKNOWN")
    if answer == "-" or (status == "UNKNOWN" and answer == "UNSAT"):
        return False
    if "UNSAT" in (status, answer):
        return status != answer
    if answer == "SAT":
        return False
    least, _, most = answer.partition("..")
    lower, upper = facts.get("lower_bound"), facts.get("upper_bound")
    too_high = lower is not None and lower > int(most or least)
    return too_high or (upper is not None and upper < int(least))


def solved(bench: Bench, runs: Runs, known: dict[str, str], names: list[str]) -> Counter[str]:
    """How many right answers each program proves in time. A wrong answer is a fault."""
    counts = Counter(dict.fromkeys(names, 0))
    for case, row in runs.items():
        for name, done in row.items():
            if contradicts(done.facts, known[case]):
                bench.faults.append(f"{case}: {name} gives {done.facts}, not {known[case]}")
            elif done.facts.get("status") in PROVED and done.seconds <= bench.seconds:
                counts[name] += 1
    return counts
