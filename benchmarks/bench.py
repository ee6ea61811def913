"""What the parts share: the programs, the cores, the rows of earlier runs, and the tables."""

import json
import os
import sys
import tempfile
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field
from pathlib import Path
from queue import SimpleQueue

from benchmarks.process import Run

OWN = "cnfkit"
# A job is given a case, a program's name and an empty folder.
Job = Callable[[str, str, Path], Run]
Runs = dict[str, dict[str, Run]]


@dataclass
class Bench:
    """`programs` has the path of each program by its name, with this cnfkit first."""

    corpus: Path
    programs: dict[str, Path]
    parallel: int
    rows: Path
    seconds: float
    only: list[str]
    challenge: Path | None
    faults: list[str] = field(default_factory=list)

    def entrants(self, *peers: str) -> list[str]:
        """Every cnfkit, and those of these peers that were given."""
        return [name for name in self.programs if name.startswith(OWN) or name in peers]

    def wants(self, instance: str) -> bool:
        return any(text in instance for text in self.only)

    def command(self, name: str, words: str = "") -> list[object]:
        """PYTHONPATH could make another cnfkit import this one, so no peer has it."""
        prefix = [] if name == OWN else ["env", "-u", "PYTHONPATH"]
        return [*prefix, self.programs[name], *words.split()]

    def run(
        self, title: str, job: Job, cases: Iterable[str], names: list[str], cores: int = 1
    ) -> Runs:
        """The runs, by case and program. Those that have a row under this title are not redone."""
        rows = map(json.loads, self.rows.read_text().splitlines())
        known = {tuple(row.pop("job")): Run(**row) for row in rows}
        available = sorted(os.sched_getaffinity(0))
        workers, shares = max(1, self.parallel // cores), SimpleQueue[list[int]]()
        for worker in range(workers):
            shares.put(available[worker * cores : (worker + 1) * cores])

        def pin() -> None:
            os.sched_setaffinity(0, shares.get())  # This thread, and the processes that it starts.

        def take(case: str, name: str) -> Run:
            if (key := (title, case, name)) in known:
                return known[key]
            with tempfile.TemporaryDirectory() as folder:
                done = job(case, name, Path(folder))
            with self.rows.open("a") as file:
                file.write(json.dumps({"job": key, **asdict(done)}) + "\n")
            outcome = done.error or done.facts.get("status", "")
            sys.stderr.write(f"{title}: {case}: {name}: {done.seconds:.2f} s {outcome}\n")
            return done

        pool = ThreadPoolExecutor(workers, initializer=pin)
        try:
            jobs = {case: {name: pool.submit(take, case, name) for name in names} for case in cases}
            return {case: {name: jobs[case][name].result() for name in names} for case in jobs}
        finally:
            pool.shutdown(cancel_futures=True)

    def require(self, runs: Runs) -> Runs:
        """Count it as a fault if this cnfkit fails in any of these runs."""
        self.faults += [f"{case}: {row[OWN].error}" for case, row in runs.items() if row[OWN].error]
        return runs

    def compare(
        self, heading: str, rows: Mapping[str, Mapping[str, object]], *options: str
    ) -> None:
        """Print a table with a column for each cnfkit and option, and one for any other peers."""
        ours = [*self.entrants(), *options]
        lines = [[heading, *ours, "Peer"]]
        for label, cells in rows.items():
            peers = ", ".join(f"{name}: {cell}" for name, cell in cells.items() if name not in ours)
            lines.append(
                [label, *(str(cells[name]) if name in cells else "" for name in ours), peers]
            )
        if not any(line[-1] for line in lines[1:]):
            lines = [line[:-1] for line in lines]
        print_table(*lines)

    def costs(self, heading: str, runs: Runs) -> None:
        """Print the time and memory of each command."""
        cells = {
            f"`{case}`": {name: done.cost() for name, done in row.items()}
            for case, row in self.require(runs).items()
        }
        self.compare(heading, cells)


def print_table(columns: list[str], *rows: list[str]) -> None:
    print("| " + " | ".join(columns) + " |\n" + "|---" * len(columns) + "|")
    for row in rows:
        print("| " + " | ".join(row) + " |")
    print(flush=True)
