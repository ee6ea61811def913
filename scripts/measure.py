"""What the benchmarks share: timing a whole process, and printing a table."""

import csv
import os
import platform
import statistics
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

# cnfkit and its peers are taken from the environment that runs the script.
ENVIRONMENT = os.environ | {"PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]}


@dataclass(frozen=True)
class Run:
    """`megabytes` is the peak resident memory of the largest process."""

    seconds: float
    megabytes: float
    code: int
    output: str


# A child's peak memory starts at its parent's, so the parent must be a small one.
_LAUNCHER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
facts = time.perf_counter() - start, usage.ru_maxrss, os.waitstatus_to_exitcode(status)
with open(sys.argv[1], "w") as report:
    print(*facts, file=report)
"""


def run(*command: object, keep: bool = True) -> Run:
    """Run a command once. Unless `keep`, what it prints is thrown away unread."""
    with (
        tempfile.TemporaryFile("w+") if keep else open(os.devnull, "w+") as output,
        tempfile.NamedTemporaryFile("r") as report,
    ):
        launch = [sys.executable, "-S", "-c", _LAUNCHER, report.name, *map(str, command)]
        if subprocess.call(launch, stdout=output, stderr=subprocess.DEVNULL, env=ENVIRONMENT):
            sys.exit(f"{command[0]} cannot be started")
        seconds, memory, code = report.read().split()
        output.seek(0)
        unit = 1 if sys.platform == "darwin" else 1024
        return Run(float(seconds), int(memory) * unit / 1e6, int(code), output.read())


def median_run(*command: object, repeat: int) -> Run:
    """The median time and the highest memory of a command that must succeed."""
    runs = [run(*command, keep=False) for _ in range(repeat)]
    if any(each.code not in (0, 10, 20) for each in runs):  # A SAT solver answers with 10 or 20.
        sys.exit(f"failed: {' '.join(map(str, command))}")
    seconds = statistics.median(each.seconds for each in runs)
    return Run(seconds, max(each.megabytes for each in runs), 0, "")


def answers(folder: Path) -> list[dict[str, str]]:
    with (folder / "answers.tsv").open() as table:
        return list(csv.DictReader(table, delimiter="\t"))


def print_machine() -> None:
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")


def print_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A Markdown table, a row as soon as it is known."""
    print("| " + " | ".join(columns) + " |\n" + "|---" * len(columns) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()
