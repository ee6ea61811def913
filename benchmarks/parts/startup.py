"""Commands so small that starting is all of their time."""

from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.process import Run, median


def measure(bench: Bench) -> None:
    def job(case: str, name: str, _: Path) -> Run:
        return median(*bench.command(name, "php 5 4" if name == "CNFgen" else case), repeat=15)

    bench.costs("Start-up", bench.run("startup", job, ["pigeonhole 5"], bench.entrants("CNFgen")))
