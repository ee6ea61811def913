"""Making and verifying certificates, for every tenth graph whose optimum is known."""

import json
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median_low

from benchmarks.bench import Bench
from benchmarks.corpus import graph_sets, solved
from benchmarks.parts.optima import COMMANDS
from benchmarks.process import Facts, Run, run, search

STEP, SECONDS_TO_VERIFY = 10, 30


def claim(output: str) -> Facts:
    result = json.loads(output)
    return {"verified": result["objective"] if result["optimal"] else None}


def summary(runs: list[Run]) -> str:
    certified = [done for done in runs if done.facts.get("verified") is not None]
    if not certified:
        return "0"
    making = sum(done.seconds for done in certified)
    verifying = sum(done.facts["verifying"] for done in certified)
    sizes = [done.facts["bytes"] / 1000 for done in certified]
    return (
        f"{len(certified)} made in {making:.0f} s, verified in {verifying:.0f} s; "
        f"median {median_low(sizes):,.0f} kB, largest {max(sizes):,.0f} kB"
    )


def is_exact(answer: str) -> bool:
    return answer != "-" and len(set(answer.split(".."))) == 1


def measure(bench: Bench) -> None:
    def job(command: str, case: str, name: str, folder: Path) -> Run:
        graph, certificate = bench.corpus / case, folder / "certificate"
        words = bench.command(name, f"{command} --jobs 1 --certificate")
        made = search(*words, certificate, graph, seconds=bench.seconds)
        if made.facts.get("status") != "OPTIMAL":
            return made
        verify = bench.command(name, "verify --json")
        check = run(*verify, graph, certificate, limit=SECONDS_TO_VERIFY, read=claim)
        facts = {"verifying": check.seconds, "bytes": certificate.stat().st_size, **check.facts}
        wrong = facts.get("verified") not in (None, made.facts["lower_bound"])
        error = "the certificate shows another optimum" if wrong else check.error
        return replace(made, error=error, facts=made.facts | facts)

    rows, names = {}, bench.entrants()
    for command, (optimum, _) in COMMANDS.items():
        sets = graph_sets(bench, command).values()
        known = {file: answer for each in sets for file, answer in each.items() if is_exact(answer)}
        title = f"{command} certificate in {bench.seconds:g} s"
        runs = bench.require(bench.run(title, partial(job, command), list(known)[::STEP], names))
        solved(bench, runs, known, names)
        cells = {name: summary([row[name] for row in runs.values()]) for name in names}
        rows[f"{optimum} of {len(runs)} graphs"] = cells
    bench.compare("Certificates", rows)
