"""How each reader and each linear method grows with ten times the input; and what `bench` adds."""

import csv
import json
import random
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from measure import median_run, print_machine, print_table, run

draw = random.Random(0)


def edges(count: int) -> list[tuple[int, int]]:
    return [(i // 4 + 1, i // 4 + 2 + i % 4 * 7) for i in range(count)]


def graph(head: str, edge: str) -> Callable[[int], str]:
    return lambda count: (
        head.format(count // 4 + 30, count) + "".join(edge.format(*e) for e in edges(count))
    )


def clauses(
    clause: Callable[[int, int], str], head: str = "p cnf {0} {0}\n"
) -> Callable[[int], str]:
    return lambda count: (
        head.format(count) + "".join(f"{clause(i + 1, count)} 0\n" for i in range(count))
    )


def literal(most: int) -> int:
    return draw.choice([1, -1]) * draw.randint(1, most)


def formula(operators: int) -> str:
    parts = [f"v{draw.randrange(operators // 20)}" for _ in range(operators + 1)]
    for index in range(0, 2 * operators, 2):
        parts.append(
            f"({parts[index]} {draw.choice(['&', '|', '->', '<->', 'xor'])} {parts[index + 1]})"
        )
        parts[index] = parts[index + 1] = ""
    return parts[-1]


def market(entries: int, as_json: bool = False) -> str:
    n = entries // 10
    sides = [
        {f"{a}{i}": [f"{b}{(i + sign * j) % n}" for j in range(5)] for i in range(n)}
        for a, b, sign in [("r", "h", 1), ("h", "r", -1)]
    ]
    lines = (f"{name}: {' > '.join(row)}\n" for side in sides for name, row in side.items())
    return json.dumps(sides) if as_json else "".join(lines)


def reading(function: str) -> tuple[str, ...]:
    return sys.executable, "-c", f"import sys, cnfkit; cnfkit.{function}(sys.argv[1])"


GRAPH = reading("read_graph")
# By job: the smaller size, what makes an input of a size, and the command that takes it.
CASES = {
    "DIMACS graph, edges": (400_000, graph("p edge {} {}\n", "e {} {}\n"), GRAPH),
    "CSV, edges": (100_000, graph("from,to\n", "v{},v{}\n"), GRAPH),
    "CNF, clauses": (
        300_000,
        clauses(lambda _, n: f"{literal(n)} {literal(n)} {literal(n)}"),
        reading("read_cnf"),
    ),
    "WCNF, clauses": (
        300_000,
        clauses(lambda i, n: f"{i % 3 or 'h'} {literal(n)} {literal(n)}", ""),
        reading("read_cnf"),
    ),
    "Preferences, entries": (50_000, market, reading("read_market")),
    "Preferences in JSON, entries": (50_000, lambda n: market(n, True), reading("read_market")),
    "Program, statements": (
        10_000,
        lambda n: "".join(f"v{i + 2} = v{i} + v{i + 1}\n" for i in range(n)),
        reading("read_program"),
    ),
    "`formula` by Tseitin, operators": (100_000, formula, ("cnfkit", "formula")),
    "`--solver horn`, clauses": (
        100_000,
        clauses(lambda i, _: f"-{draw.randint(1, i - 1)} -{i - 1} {i}" if i > 1 else "1"),
        ("cnfkit", "solve", "--solver=horn"),
    ),
    "`--solver 2sat`, clauses": (
        100_000,
        clauses(lambda _, n: f"{literal(n)} {literal(n)}"),
        ("cnfkit", "solve", "--solver=2sat"),
    ),
}


def rows(path: Path) -> Iterator[list[str]]:
    for name, (size, make, command) in CASES.items():
        cells = []
        for count, repeat in (size, 3), (10 * size, 1):
            path.write_text(make(count))
            done = median_run(*command, path, repeat=repeat)
            cells.append(f"{done.seconds:.1f} s, {done.megabytes:.0f} MB")
        yield [name, f"{size:,}", *cells]


def overhead(results: Path, runs: int = 1000) -> str:
    done = run("cnfkit", "bench", "pigeonhole 3 --seed {s}", "-p", f"s=1..{runs}", "-o", results)
    with results.open() as table:
        own = sum(float(row["total_seconds"]) for row in csv.DictReader(table))
    extra = (done.seconds - own) / runs * 1000
    return f"bench: {done.seconds:.1f} s for {runs} runs, {extra:.0f} ms each beyond their own"


def main() -> None:
    print_machine()
    with tempfile.TemporaryDirectory() as folder:
        print_table(["Job", "Size", "At that size", "At ten times"], rows(Path(folder, "input")))
        print(overhead(Path(folder, "results.csv")))


if __name__ == "__main__":
    main()
