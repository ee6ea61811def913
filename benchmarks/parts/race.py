"""How many questions Kissat decides from each program's formula, with encoding counted in the time.

An instance with a known optimum gives two questions: whether that value is reached, and one better.
"""

import lzma
import re
import shlex
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.bench import OWN, Bench
from benchmarks.corpus import answers, shuffled, solved
from benchmarks.process import Facts, Run, run

STRENGTHENED = "--strengthen"
# By folder: the command, the column of the optimum, and the step to a better value.
FAMILIES = {
    "pb-competition": ("encode", "answer", -1),
    "clique": ("clique", "omega", 1),
    "weighted-clique": ("clique --weighted", "weight", 1),
    "coloring": ("color", "", -1),
}
CNFGEN = {"clique": "kclique", "color": "kcolor"}


def questions(known: dict[str, str], step: int) -> Iterator[tuple[str, str]]:
    for file, answer in known.items():
        least, _, most = answer.partition("..")
        if answer.endswith("SAT"):
            yield file, answer
        elif answer != "-" and most in ("", least):
            yield f"{file} {least}", "SAT"
            yield f"{file} {int(least) + step}", "UNSAT"


def for_pblib(text: str, k: list[str]) -> str:
    """PBLib passes over an objective, so that becomes a constraint. It may skip line 2."""

    def negated(objective: re.Match[str]) -> str:
        terms = re.findall(r"([-+]?\d+)\s+(\S+)", objective[1])
        return "".join(f"{-int(weight):+} {name} " for weight, name in terms) + f">= {-int(k[0])} ;"

    return re.sub(r"(?m)^min:([^;]*);", negated, text).replace("\n", "\n*\n", 1)


def writer(bench: Bench, command: str, case: str, name: str, folder: Path) -> list[object]:
    """The command that prints this question's formula."""
    file, *k = case.split()
    path = bench.corpus / file
    if command == "encode":
        text, path = lzma.decompress(path.read_bytes()).decode(), folder / "constraints.opb"
        path.write_text(for_pblib(text, k) if name == "PBLib" else text)
    elif command in CNFGEN:
        path = shuffled(path, folder)
    if name == "PBLib":
        return [bench.programs[name], path]
    if name == "CNFgen":
        return [bench.programs[name], "-q", CNFGEN[command], *k, "dimacs", path]
    words = f"{command} --plain" + "".join(f" -k{value}" for value in k)
    if name == STRENGTHENED:
        name, words = OWN, f"{words} {STRENGTHENED}"
    return [*bench.command(name, words), path]


def status(output: str) -> Facts:
    found = re.search(r"(?m)^s (SAT|UNSAT)ISFIABLE", output)
    return {"status": found[1]} if found else {}


def measure(bench: Bench) -> None:
    def job(command: str, case: str, name: str, folder: Path) -> Run:
        sides = writer(bench, command, case, name, folder), [bench.programs["Kissat"], "-q", "-n"]
        pipeline = " | ".join(shlex.join(map(str, side)) for side in sides)
        return run("sh", "-c", pipeline, limit=bench.seconds, read=status)

    if "Kissat" not in bench.programs:
        bench.faults.append("the race needs --peer Kissat=PATH")
        return
    rows = {}
    for folder, (command, column, step) in FAMILIES.items():
        known = dict(questions(answers(bench, folder, column), step))
        names = bench.entrants(
            *["PBLib"] * (command == "encode"), *["CNFgen"] * (command in CNFGEN)
        )
        names += [STRENGTHENED] * (command not in CNFGEN)
        if known:
            runs = bench.run(f"race in {bench.seconds:g} s", partial(job, command), known, names)
            rows[f"`{command}`, {len(known)} questions"] = solved(bench, runs, known, names)
    bench.compare(f"Decided in {bench.seconds:g} s", rows, STRENGTHENED)
