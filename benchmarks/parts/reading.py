"""Reading a formula of 88 MB beside python-sat, and solving it beside the program CaDiCaL."""

import sys
from pathlib import Path

from benchmarks.bench import OWN, Bench
from benchmarks.process import Run, median, run

PYTHON_SAT = "import sys; from pysat.formula import CNF; CNF(from_file=sys.argv[1])"


def measure(bench: Bench) -> None:
    def job(case: str, name: str, folder: Path) -> Run:
        cnf, graph = folder / "formula.cnf", bench.corpus / "coloring/DSJC500.5.col.xz"
        made = run(*bench.command(OWN, "color -k 90 --no-symmetry"), graph, "-o", cnf)
        if made.error:
            return made
        if name == "python-sat":
            return median(sys.executable, "-c", PYTHON_SAT, cnf, repeat=3)
        return median(*bench.command(name, "-q" if name == "CaDiCaL" else case), cnf, repeat=3)

    runs = bench.run("reading", job, ["info"], [*bench.entrants(), "python-sat"])
    runs |= bench.run("reading", job, ["solve"], bench.entrants("CaDiCaL"))
    bench.costs("Reading", runs)
