"""Listing and counting the models of small formulas, as a whole process, beside clasp.

The exit code is 1 if the two disagree on a number of models.
"""

import argparse
import random
import sys
import tempfile
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path

from measure import print_machine, print_table, run


def dimacs(variables: int, clauses: list[list[int]]) -> str:
    lines = (" ".join(map(str, [*clause, 0])) for clause in clauses)
    return "\n".join([f"p cnf {variables} {len(clauses)}", *lines, ""])


def random_3sat(variables: int, clauses: int, seed: int) -> str:
    draw = random.Random(seed)
    triples = (draw.sample(range(1, variables + 1), 3) for _ in range(clauses))
    return dimacs(variables, [[draw.choice((v, -v)) for v in triple] for triple in triples])


def queens(n: int) -> str:
    cells = {(row, column): row * n + column + 1 for row in range(n) for column in range(n)}
    apart = [
        [-cells[a, b], -cells[c, d]]
        for (a, b), (c, d) in combinations(cells, 2)
        if a == c or b == d or abs(a - c) == abs(b - d)
    ]
    return dimacs(n * n, [[cells[row, column] for column in range(n)] for row in range(n)] + apart)


def formulas() -> Iterator[tuple[str, str]]:
    yield "Random 3-SAT, 50 variables", random_3sat(50, 180, seed=1)
    yield "Random 3-SAT, 100 variables", random_3sat(100, 400, seed=7)
    yield "11 queens", queens(11)
    pigeons = "pigeonhole 8 8 --amo pairwise --plain"
    yield "Permutations of 8", run("cnfkit", *pigeons.split()).output
    yield "Independent sets of a cycle", dimacs(22, [[-v, -(v % 22 + 1)] for v in range(1, 23)])


def rows(path: Path, repeat: int, faults: list[str]) -> Iterator[list[object]]:
    for name, text in formulas():
        path.write_text(text)
        commands = [("clasp", 0), ("cnfkit", "solve", "--all"), ("cnfkit", "solve", "--count")]
        peer, listed, counted = (
            min((run(*command, path) for _ in range(repeat)), key=lambda done: done.seconds)
            for command in commands
        )
        models = peer.output.count("c Answer:")
        lines = {line for line in listed.output.splitlines() if line.startswith("v ")}
        if len(lines) != models or counted.output != f"{models}\n":
            faults.append(f"{name}: clasp finds {models} models, and cnfkit does not")
        times = [
            f"{done.seconds:.2f} s, {done.seconds / peer.seconds:.1f} times"
            for done in (listed, counted)
        ]
        yield [name, f"{models:,}", f"{peer.seconds:.2f} s", *times]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeat", type=int, default=3, help="the best of so many runs counts")
    repeat = parser.parse_args().repeat
    faults: list[str] = []
    print_machine()
    with tempfile.TemporaryDirectory() as scratch:
        columns = ["Formula", "Models", "clasp 0", "--all", "--count"]
        print_table(columns, rows(Path(scratch, "formula.cnf"), repeat, faults))
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
