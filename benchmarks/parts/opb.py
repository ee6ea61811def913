"""How many public OPB files are solved in time. A file that a program refuses is unsolved."""

import lzma
from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.corpus import answers, solved
from benchmarks.peers import SOLVERS
from benchmarks.process import Run, search


def measure(bench: Bench) -> None:
    def job(case: str, name: str, folder: Path) -> Run:
        path = folder / "constraints.opb"
        path.write_bytes(lzma.decompress((bench.corpus / case).read_bytes()))
        if name in SOLVERS:
            return SOLVERS[name](bench.programs[name], path, bench.seconds)
        return search(*bench.command(name, "encode --jobs 1"), path, seconds=bench.seconds)

    rows, names = {}, bench.entrants("clasp")
    for folder, origin in {
        "pseudo-boolean": "Exact's tests",
        "pb-competition": "competitions",
    }.items():
        known = answers(bench, folder, "answer")
        files = [file for file in known if file.endswith(".opb.xz")]
        runs = bench.run(f"opb in {bench.seconds:g} s", job, files, names)
        rows[f"{len(files)} OPB files from {origin}"] = solved(bench, runs, known, names)
    bench.compare(f"Solved in {bench.seconds:g} s", rows)
