"""Writing a formula, beside CNFgen. With `--amo pairwise`, both write the same clauses."""

import lzma
from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.process import Run, median, run

GRAPH = "DSJC500.5.col"
# Each command of cnfkit, with CNFgen's.
COMMANDS = {
    f"color {GRAPH} -k 48 --no-symmetry --amo pairwise": f"kcolor 48 dimacs {GRAPH}",
    "pigeonhole 201 --amo pairwise": "php 201 200",
    "generate random 3 200000 850000": "randkcnf 3 200000 850000",
}


def measure(bench: Bench) -> None:
    def job(case: str, name: str, folder: Path) -> Run:
        graph = folder / GRAPH
        graph.write_bytes(lzma.decompress((bench.corpus / f"coloring/{GRAPH}.xz").read_bytes()))
        words = COMMANDS[case] if name == "CNFgen" else case
        command = [graph if word == GRAPH else word for word in bench.command(name, words)]
        return run(*command) if name == "CNFgen" else median(*command, repeat=5)

    bench.costs("Writing", bench.run("writing", job, COMMANDS, bench.entrants("CNFgen")))
