"""One UNSAT formula, with and without cubes. This alone has a job on two cores."""

import os
from pathlib import Path

from benchmarks.bench import OWN, Bench
from benchmarks.corpus import solved
from benchmarks.process import Run, run, search

FORMULA, SECONDS = "generate random 3 320 1440", 300
# By the number of cores.
COMMANDS = {1: ["solve", "solve --cubes 1000 --jobs 1"], 2: ["solve --cubes 1000 --jobs 2"]}


def measure(bench: Bench) -> None:
    def job(case: str, name: str, folder: Path) -> Run:
        cnf = folder / "formula.cnf"
        run(*bench.command(OWN, FORMULA), "-o", cnf)
        return search(*bench.command(name, case), cnf, seconds=SECONDS)

    runs, names = {}, bench.entrants()
    for cores, cases in COMMANDS.items():
        if cores <= len(os.sched_getaffinity(0)):
            runs |= bench.require(bench.run("cubes", job, cases, names, cores))
    solved(bench, runs, dict.fromkeys(runs, "UNSAT"), names)
    rows = {
        f"`{case}`": {
            name: f"{done.seconds:.1f} s" if done.facts.get("status") == "UNSAT" else "-"
            for name, done in row.items()
        }
        for case, row in runs.items()
    }
    bench.compare("Command", rows)
