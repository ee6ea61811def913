"""Largest stable matchings, of public markets and of random ones."""

import math
from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.corpus import answers, solved
from benchmarks.process import Run, search
from scripts.markets import couples, courses

STUDENTS, COURSES, RESIDENTS = 2000, 100, 4000
# Each market's file name, lines and options.
MARKETS = {
    f"{STUDENTS:,} students, {COURSES} courses": (
        "form.csv",
        list(courses(STUDENTS, COURSES, seed=1)),
        f"--capacity {math.ceil(STUDENTS * 11 / 10 / COURSES)}",
    ),
    f"{RESIDENTS:,} residents with couples": ("couples.prefs", list(couples(RESIDENTS, 1)), ""),
}


def measure(bench: Bench) -> None:
    def public(case: str, name: str, _: Path) -> Run:
        command = bench.command(name, "stable-matching --couples-rule choice")
        return search(*command, bench.corpus / case, seconds=bench.seconds)

    def generated(case: str, name: str, folder: Path) -> Run:
        file, lines, options = MARKETS[case]
        (folder / file).write_text("\n".join(lines))
        command = bench.command(name, f"stable-matching {options}")
        return search(*command, folder / file, seconds=bench.seconds)

    title, names = f"allocation in {bench.seconds:g} s", bench.entrants()
    known = answers(bench, "stable-matching", "choice")
    exact = [file for file, answer in known.items() if ".." not in answer]
    counts = solved(bench, bench.require(bench.run(title, public, exact, names)), known, names)
    rows = {f"{len(exact)} public markets": {name: f"{counts[name]} solved" for name in names}}
    for case, row in bench.require(bench.run(title, generated, MARKETS, names)).items():
        rows[case] = {
            name: f"{done.facts.get('status', 'UNKNOWN')}, {done.cost()}"
            for name, done in row.items()
        }
    bench.compare("Market", rows)
