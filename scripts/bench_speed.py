"""Time writing and reading CNF beside CNFgen, python-sat and cadical, each as a whole process.

Run it in an environment made by `pip install '.[peers]'`, with the program `cadical` on the PATH
and nothing else on the machine.
"""

import argparse
import lzma
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from measure import Run, median_run, print_machine, print_table

TEXTBOOK = ("--no-symmetry", "--amo", "pairwise")
READ_WITH_PYTHON_SAT = "import sys; from pysat.formula import CNF; CNF(from_file=sys.argv[1])"
READ_WITH_CNFKIT = "import sys, cnfkit; cnfkit.read_cnf(sys.argv[1])"


def timed(command: Sequence[object], slow_repeat: int) -> Run:
    """The median of 15 runs, or of `slow_repeat` if a run takes more than a second."""
    first = median_run(*command, repeat=1)
    repeat = slow_repeat if first.seconds > 1 else 15
    return first if repeat == 1 else median_run(*command, repeat=repeat)


def against_peers(graph: Path, cnf: Path, peer_repeat: int) -> Iterator[list[str]]:
    color = ("cnfkit", "color", graph, "-k", 48, *TEXTBOOK)
    median_run("cnfkit", "color", graph, "-k", 90, "--no-symmetry", "-o", cnf, repeat=1)
    contests = [
        (
            ("cnfgen", "kcolor", 48, "dimacs", graph),
            {"`color -k 48 --no-symmetry --amo pairwise`": color},
        ),
        (
            ("cnfgen", "php", 201, 200),
            {
                "`pigeonhole 201 --amo pairwise`": (
                    "cnfkit",
                    "pigeonhole",
                    201,
                    "--amo",
                    "pairwise",
                ),
                "`pigeonhole 201`": ("cnfkit", "pigeonhole", 201),
            },
        ),
        (("cnfgen", "php", 5, 4), {"`pigeonhole 5`": ("cnfkit", "pigeonhole", 5)}),
        (
            (sys.executable, "-c", READ_WITH_PYTHON_SAT, cnf),
            {
                "`read_cnf`": (sys.executable, "-c", READ_WITH_CNFKIT, cnf),
                # A solver that gives up at once leaves the time that `solve` takes to read.
                "`solve`, reading only": ("cnfkit", "solve", cnf, "--solver-cmd", "echo s UNKNOWN"),
            },
        ),
        (
            ("cadical", "-q", cnf),
            {"`solve`": ("cnfkit", "solve", cnf), "`info`": ("cnfkit", "info", cnf)},
        ),
    ]
    for peer_command, ours in contests:
        peer = timed(peer_command, slow_repeat=peer_repeat)
        for name, command in ours.items():
            own = timed(command, slow_repeat=3)
            yield [
                name,
                f"{own.seconds:.3f} s, {own.megabytes:.0f} MB",
                f"{peer.seconds:.2f} s, {peer.megabytes:.0f} MB",
                f"{peer.seconds / own.seconds:.1f}",
                f"{own.megabytes / peer.megabytes:.2f}",
            ]


def growth(graph: Path, cnf: Path) -> Iterator[list[str]]:
    """Pairs of commands, of which the second has about ten times the clauses."""
    pairs = [
        (f"color {graph.name} --no-symmetry -k {{}}", 48, 480),
        ("color gen:gnp:{}:0.01:1 -k 10 --no-symmetry", 10_000, 31_623),
        ("pigeonhole {} --amo pairwise", 201, 432),
        ("pigeonhole {} --amo sinz", 1_000, 3_162),
        ("cardinality {} --at-most 1 --amo sinz", 1_000_000, 10_000_000),
        ("cardinality {} --at-most 100 --card sinz", 15_000, 150_000),
        ("cardinality {} --at-most 100 --card sequential", 7_600, 75_100),
        ("cardinality {} --at-most 100 --card sinz-parallel", 400_000, 4_000_000),
        ("cardinality {} --at-most 100 --card totalizer", 2_500, 7_906),
        ("cardinality {} --at-most 100 --card kmtotalizer", 10_000, 100_000),
        ("cardinality {} --at-most 100 --card cardnetwrk", 5_000, 50_000),
    ]
    for template, *sizes in pairs:
        figures = []
        for size in sizes:
            words = [
                graph if word == graph.name else word for word in template.format(size).split()
            ]
            median_run("cnfkit", *words, "--plain", "-o", cnf, repeat=1)
            figures.append((median_run("cnfkit", *words, repeat=3), *size_of(cnf)))
        (small, few, _), (large, many, literals) = figures
        yield [
            f"`{template.format('N')}`",
            f"{few:,} in {small.seconds:.2f} s",
            f"{many:,} in {large.seconds:.2f} s",
            f"{large.seconds / small.seconds * 10 * few / many:.1f}",
            f"{large.megabytes:.0f} of {80 + 6 * literals / 1e6:.0f} MB",
        ]


def size_of(cnf: Path) -> tuple[int, int]:
    """The clauses and literals of a file without comments."""
    with cnf.open("rb") as stream:
        clauses = int(stream.readline().split()[3])
        return clauses, sum(piece.count(b" ") for piece in iter(lambda: stream.read(1 << 20), b""))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph", type=Path, help="DSJC500.5.col, plain or with .xz")
    parser.add_argument("--peer-repeat", type=int, default=3, help="runs of each slow peer")
    parser.add_argument("--only-peers", action="store_true", help="leave out the rest")
    arguments = parser.parse_args()
    print_machine()
    with tempfile.TemporaryDirectory() as folder:
        graph, cnf = Path(folder, "DSJC500.5.col"), Path(folder, "f.cnf")
        data = arguments.graph.read_bytes()
        graph.write_bytes(lzma.decompress(data) if arguments.graph.suffix == ".xz" else data)
        print_table(
            ["Job", "cnfkit", "Peer", "Times as fast", "Share of memory"],
            against_peers(graph, cnf, arguments.peer_repeat),
        )
        if arguments.only_peers:
            return
        print_table(
            ["Command", "Clauses", "Ten times as many", "Time ratio", "Memory, of the allowance"],
            growth(graph, cnf),
        )
        color = ("cnfkit", "color", graph, "-k", 48)
        on, off = (median_run(*color, flag, repeat=9) for flag in ("--symmetry", "--no-symmetry"))
        print(f"Symmetry breaking adds {on.seconds - off.seconds:.2f} s.")


if __name__ == "__main__":
    main()
