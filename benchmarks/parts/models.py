"""Integer models beside CPMpy: writing the DIMACS, and solving with the same CaDiCaL."""

import json
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from benchmarks.bench import OWN, Bench, Runs
from benchmarks.models.data import INSTANCES
from benchmarks.process import Facts, Run, run

MODELS = Path(__file__).parent.parent / "models"
PEER = "CPMpy"
CAP, LARGE_CAP = 30, 120
SOLVE = "--json", "--solver", "cadical195", "--jobs", 1


def status(output: str) -> Facts:
    return {"status": json.loads(output)["status"]} if output else {}


def cell(done: Run, cap: int = CAP) -> str:
    return f"stopped at {cap} s" if done.seconds >= cap else done.cost()


def report(bench: Bench, heading: str, runs: Runs) -> None:
    rows = {case: {name: cell(done) for name, done in row.items()} for case, row in runs.items()}
    bench.compare(heading, rows)
    ratios = [
        min(row[PEER].seconds, CAP) / min(row[OWN].seconds, CAP)
        for row in bench.require(runs).values()
        if PEER in row and not (row[PEER].error or row[OWN].error)
    ]
    if ratios:
        print(
            f"{OWN} is faster on {sum(ratio > 1 for ratio in ratios)} of {len(ratios)}, and "
            f"{geometric_mean(ratios):.1f} times as fast in the geometric mean. "
            f"A run that was stopped counts as {CAP} s.\n"
        )


def classics(bench: Bench) -> None:
    def job(solve: bool, case: str, name: str, folder: Path) -> Run:
        model, parameters = INSTANCES[case]
        data, formula = folder / "data.json", folder / "model.cnf"
        data.write_text(json.dumps({"name": model, **parameters}))
        if name == PEER:
            words = [MODELS / "for_cpmpy.py", data, *([] if solve else [formula])]
        else:
            words = [
                "model",
                MODELS / "for_cnfkit.py",
                data,
                *(SOLVE if solve else ["-o", formula]),
            ]
        return run(*bench.command(name), *words, limit=CAP, read=status)

    if not (cases := list(filter(bench.wants, INSTANCES))):
        return
    names = bench.entrants(PEER)
    report(bench, "Model to DIMACS", bench.run("to DIMACS", partial(job, False), cases, names))
    runs = bench.run("to answer", partial(job, True), cases, names)
    report(bench, "Model to answer", runs)
    for case, row in runs.items():
        said = {name: done.facts["status"] for name, done in row.items() if done.facts}
        if len(set(said.values())) > 1:
            bench.faults.append(f"{case}: the answers differ: {said}")


def measure(bench: Bench) -> None:
    def job(size: int, case: str, name: str, folder: Path) -> Run:
        words = f"model -D name=mixed -D constraints={size} -o /dev/null"
        command = *bench.command(name, words), MODELS / "for_cnfkit.py"
        return run(*command, limit=LARGE_CAP, read=status)

    classics(bench)
    rows = {}
    for size in 10_000, 100_000, 1_000_000:
        if bench.wants(case := f"{size:,} mixed constraints"):
            runs = bench.require(bench.run("growth", partial(job, size), [case], bench.entrants()))
            rows[case] = {name: cell(done, LARGE_CAP) for name, done in runs[case].items()}
            if runs[case][OWN].seconds * 10 > LARGE_CAP:  # The next size would not finish.
                break
    if rows:
        bench.compare("Model to DIMACS", rows)
