"""How many chromatic numbers and clique numbers of public graphs are proved in time."""

from functools import partial
from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.corpus import graph_sets, shuffled, solved
from benchmarks.peers import SOLVERS
from benchmarks.process import Run, search

COMMANDS = {"color": ("Chromatic numbers", "CliColCom"), "clique": ("Clique numbers", "MoMC")}


def measure(bench: Bench) -> None:
    def job(command: str, case: str, name: str, folder: Path) -> Run:
        graph = shuffled(bench.corpus / case, folder)
        if name in SOLVERS:
            return SOLVERS[name](bench.programs[name], graph, bench.seconds)
        return search(*bench.command(name, f"{command} --jobs 1"), graph, seconds=bench.seconds)

    rows = {}
    for command, (optimum, peer) in COMMANDS.items():
        title, names = f"{command} in {bench.seconds:g} s", bench.entrants(peer)
        for kind, known in graph_sets(bench, command).items():
            runs = bench.require(bench.run(title, partial(job, command), known, names))
            rows[f"{optimum} of {len(known)} {kind} graphs"] = solved(bench, runs, known, names)
    bench.compare(f"Proved in {bench.seconds:g} s", rows)
