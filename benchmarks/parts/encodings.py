"""The times behind `auto`, as PAR-2: a run without an answer counts as twice the limit."""

from pathlib import Path
from statistics import fmean

from benchmarks.bench import OWN, Bench, print_table
from benchmarks.corpus import PROVED, solved
from benchmarks.process import Run, search

SECONDS = 5
# Three of `--card` are left out: they are for study, and finish almost none of the cases.
ENCODINGS = {
    "amo": "pairwise binary sequential sinz ladder commander product bimander",
    "card": "auto sequential sinz sinz-parallel totalizer mtotalizer kmtotalizer sortnetwrk "
    "cardnetwrk",
    "pb": "auto adder bdd swc gte watchdog binmerge mixed-radix",
}
# By option: each command, with its answer.
CASES = {
    "amo": {
        "edge-color gen:flower:51 -k 3": "UNSAT",
        "pigeonhole 9": "UNSAT",
        "clique gen:gnp:200:0.4:1 -k 10": "UNSAT",
        "edge-color gen:complete:16 -k 15": "SAT",
        "edge-color gen:complete:22 -k 21": "SAT",
        "pigeonhole 150 150 --functional": "SAT",
    },
    "card": {
        "pigeonhole 13 6 --capacity 2": "UNSAT",
        "pigeonhole 120 30 --capacity 4": "SAT",
        "clique gen:gnp:110:0.9:1 -k 34": "UNSAT",
        "clique gen:gnp:120:0.7:1 -k 17": "UNSAT",
        "clique gen:gnp:100:0.5:1 -k 11 --encoding vertex": "UNSAT",
        "pigeonhole 600 4 --capacity 150": "SAT",
    },
    "pb": {
        f"encode pseudo-boolean/{name}.0.u.opb.xz": "UNSAT"
        for name in ("bm23", "p0040", "p0291", "pipex")
    },
}


def par2(done: Run) -> float:
    return done.seconds if done.facts.get("status") in PROVED else 2 * SECONDS


def measure(bench: Bench) -> None:
    def job(case: str, name: str, _: Path) -> Run:
        command = bench.command(name, f"{case} --solver cadical195")
        return search(*command, seconds=SECONDS, folder=bench.corpus)

    def score(option: str, encoding: str) -> float:
        known = {
            f"{command} --{option} {encoding} --seed {seed}": answer
            for command, answer in CASES[option].items()
            for seed in range(1, bench.seeds + 1)
        }
        runs = bench.run("encodings", job, known, [OWN])
        solved(bench, runs, known, [OWN])
        return fmean(par2(row[OWN]) for row in runs.values())

    rows = []
    for option, names in ENCODINGS.items():
        scores = sorted((score(option, name), name) for name in names.split())
        rows.append([f"`--{option}`", ", ".join(f"{name} {mean:.2f}" for mean, name in scores)])
    print_table(["Option", "PAR-2"], *rows)
