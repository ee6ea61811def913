"""The one way to run and time a whole process."""

import json
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

LAUNCHER = Path(__file__).with_name("launcher.py")
# A SAT solver answers with 10 or 20.
SUCCESS = 0, 10, 20

Facts = dict[str, Any]


@dataclass(frozen=True)
class Run:
    """`megabytes` is the peak of the largest process, and `facts` are what its output says."""

    seconds: float
    megabytes: float
    error: str | None = None
    facts: Facts = field(default_factory=dict)

    def cost(self) -> str:
        return "failed" if self.error else f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def run(
    *command: object,
    limit: float = 600,
    read: Callable[[str], Facts] | None = None,
    success: tuple[int, ...] = SUCCESS,
    folder: Path | None = None,
) -> Run:
    """Run a command on this thread's cores. At the limit, it is killed with its children.

    Its output is thrown away, unless there is a function to `read` it.
    """
    launch = [sys.executable, "-I", "-S", LAUNCHER, str(limit), *map(str, command)]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        stdout = output if read else subprocess.DEVNULL
        broken = subprocess.call(launch, stdout=stdout, stderr=errors, cwd=folder)
        output.seek(0)
        errors.seek(0)
        *messages, report = errors.read().splitlines() or ["killed"]
        if broken:
            sys.exit(f"{command[0]}: {report}")
        seconds, kilobytes, code = map(float, report.split())
        done = Run(seconds, kilobytes * 1024 / 1e6)
        if code in success:
            return replace(done, facts=read(output.read())) if read else done
        if read and seconds >= limit:  # A search that runs out of time has not failed.
            return done
        return replace(done, error=" ".join([f"exit code {code:.0f}.", *messages[-2:]]).strip())


def median(*command: object, repeat: int) -> Run:
    """The run of median time, or the first that fails."""
    runs = [run(*command) for _ in range(repeat)]
    middle = statistics.median_low(each.seconds for each in runs)
    return min(runs, key=lambda each: (not each.error, each.seconds != middle))


def search(*command: object, seconds: float, folder: Path | None = None) -> Run:
    """A search by cnfkit, which has a little longer than its limit to report its bounds."""
    options = "--json", "--timeout", seconds
    return run(*command, *options, limit=seconds + 5, read=verdict, folder=folder)


def verdict(output: str) -> Facts:
    result = json.loads(output)
    return {key: result[key] for key in ("status", "lower_bound", "upper_bound", "proved_by")}
