"""Problems of the MiniZinc Challenge: how many are solved beside Picat, and the time to encode."""

import csv
import re
from collections import Counter
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks.bench import OWN, Bench
from benchmarks.corpus import solved
from benchmarks.peers import optimum
from benchmarks.process import Facts, Run, median, run

CAP = 60  # For checking, flattening and encoding.
OBJECTIVE = re.compile(r"(?m)^_objective = (-?\d+);$")


def outcome(kind: str, output: str) -> Facts:
    """The status, the bound that the last solution gives, and that solution as data."""
    *solutions, ending = output.split("----------\n")
    if not solutions:
        return {"status": "UNSAT" if "=====UNSATISFIABLE=====" in ending else "UNKNOWN"}
    facts: Facts = {"status": "SAT", "solution": OBJECTIVE.sub("", solutions[-1])}
    if kind == "SAT":
        return facts
    value = OBJECTIVE.findall(solutions[-1])[0]
    bound = {"status": "FEASIBLE", "upper_bound" if kind == "MIN" else "lower_bound": int(value)}
    return facts | {"objective": value} | (optimum(value) if "=" * 10 in ending else bound)


def solve(kind: str, seconds: float, *words: object) -> Run:
    """minizinc must stop the solver itself, since it starts it in another process group."""
    options = "--output-mode", "dzn", "--output-objective", "--time-limit", round(seconds * 1000)
    return run("minizinc", *options, *words, limit=seconds + 5, read=partial(outcome, kind))


def measure(bench: Bench) -> None:
    def files(case: str) -> list[Path]:
        return [challenge / problems[case][column] for column in ("model", "data")]

    def configuration(name: str) -> object:
        if name == "Picat":
            return bench.programs[name]
        asked = run(*bench.command(name, "minizinc-solver"), read=lambda text: {"path": text})
        return asked.facts.get("path", "").strip()

    def search(case: str, name: str, folder: Path) -> Run:
        kind, data = problems[case]["kind"], folder / "solution.dzn"
        done = solve(kind, bench.seconds, "--solver", solvers[name], "-f", *files(case))
        if (solution := done.facts.pop("solution", None)) is None or name != OWN:
            return done
        # As data, a value can change a bound that the model takes from `ub`, or break a type.
        constraints = re.sub(r"(?m)^(\w+) =", r"constraint \1 =", solution)
        for path, text in (data, solution), (folder / "solution.mzn", constraints):
            path.write_text(text)
            check = solve(kind, CAP, "--solver", "gecode", "-G", "std", *files(case), path)
            is_solution = check.facts.pop("solution", None) is not None
            if is_solution and check.facts.get("objective") == done.facts.get("objective"):
                return done
        return Run(done.seconds, done.megabytes, f"unconfirmed: {check.error or check.facts}")

    def translate(case: str, name: str, folder: Path) -> Run:
        """The run of cnfkit, with the times of the flattening and of an empty model."""
        flat, empty = folder / "model.fzn", folder / "empty.fzn"
        words = "-c", "--solver", solvers[name], "--fzn", flat, "--ozn", folder / "model.ozn"
        if (flattening := run("minizinc", *words, *files(case), limit=CAP)).error:
            return flattening
        empty.write_text("solve satisfy;\n")
        write = bench.command(name, "model -o /dev/null")
        facts = {"flattening": flattening.seconds, "start": median(*write, empty, repeat=3).seconds}
        return replace(run(*write, flat, limit=CAP), facts=facts)

    if not (challenge := bench.challenge):
        bench.faults.append("the part minizinc needs --challenge DIR")
        return
    with (bench.corpus / "minizinc/answers.tsv").open() as table:
        rows = csv.DictReader(table, delimiter="\t")
        problems = {row["data"]: row for row in rows if bench.wants(row["data"])}
    names, known = bench.entrants("Picat"), {case: row["answer"] for case, row in problems.items()}
    solvers = {name: configuration(name) for name in names}
    runs = bench.require(bench.run(f"minizinc in {bench.seconds:g} s", search, problems, names))
    counts = {f"solved in {bench.seconds:g} s": solved(bench, runs, known, names)}
    runs = bench.require(bench.run("FlatZinc to DIMACS", translate, problems, [OWN]))
    written = [row[OWN] for row in runs.values() if not row[OWN].error]
    for label, start in ("whole process", 0), ("less the time for an empty model", 1):
        faster = sum(
            done.seconds - start * done.facts["start"] < done.facts["flattening"]
            for done in written
        )
        counts[f"encoded faster than flattened, {label}"] = Counter({OWN: faster})
    bench.compare(f"Of {len(problems)} MiniZinc problems", counts)
