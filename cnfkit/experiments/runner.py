"""Running one cnfkit command in a process of its own, and measuring its time and memory.

A server process imports cnfkit once and forks for each run, which saves the start of Python.
"""

import json
import os
import platform
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from typing import IO, Any, NamedTuple

from cnfkit.experiments import memory
from cnfkit.solvers.child import Child
from cnfkit.solvers.registry import DEFAULT, DEFAULT_VARIABLE
from cnfkit.support.commands import python_command
from cnfkit.support.deadline import Deadline, Expired
from cnfkit.support.errors import CnfkitError, SolverError
from cnfkit.support.version import __version__

Facts = dict[str, Any]

# A run should stop itself at its time limit. It is killed if it takes this much longer.
_GRACE_SECONDS = 10
_WATCH_SECONDS = 0.1
_KEPT = (
    "status",
    "objective",
    "lower_bound",
    "upper_bound",
    "count",
    "variables",
    "clauses",
    "reason",
)
_PROGRAM = "cnfkit.cli.main"


class Conditions(NamedTuple):
    """What all runs of a benchmark share, on whichever machine they are made."""

    seconds: float | None = None
    megabytes: int | None = None
    default_solver: str = DEFAULT


class Runner:
    def __init__(self) -> None:
        self._server: Child | None = None

    def run(self, arguments: Sequence[str], conditions: Conditions, stop: Deadline) -> Facts:
        """Returns the run's result, even if the run failed. Raises Expired if `stop` expires."""
        seconds, megabytes, solver = conditions
        if megabytes and not hasattr(os, "fork"):
            raise CnfkitError("--memory cannot be enforced on this system; leave it out")
        timeout = [] if seconds is None else [f"--timeout={seconds}"]
        # A --timeout in the template comes after this one, and so overrides it.
        command = [arguments[0], "--json", *timeout, *arguments[1:]]
        patience = Deadline(seconds and seconds + _GRACE_SECONDS)
        server = self._server = self._server or Child("the run", python_command(__name__))
        try:
            with server.until(patience.or_when(lambda: stop.expired)):
                try:
                    server.stdin.write(json.dumps([command, megabytes, solver]).encode() + b"\n")
                    server.stdin.flush()
                    facts: Facts = json.loads(server.stdout.readline())
                except (OSError, ValueError):
                    raise server.failure() from None
        except (Expired, SolverError) as error:
            self.close()
            stop.check()
            status, reason = (
                ("UNKNOWN", "timeout") if isinstance(error, Expired) else ("ERROR", str(error))
            )
            return {"status": status, "reason": reason, "total_seconds": round(patience.elapsed, 4)}
        return facts

    def close(self) -> None:
        server, self._server = self._server, None
        if server:
            server.close()


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    program = import_module(_PROGRAM)
    versions = {
        "cnfkit_version": __version__,
        "python_sat_version": version("python-sat"),
        "python_version": platform.python_version(),
    }
    for line in sys.stdin:
        command, megabytes, os.environ[DEFAULT_VARIABLE] = json.loads(line)
        program.cnfkit.get_command(None, command[0])
        with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
            start = time.monotonic()
            code, peak = _execute(program, command, megabytes, output, errors)
            measured = {
                "total_seconds": round(time.monotonic() - start, 4),
                "peak_memory_mb": peak,
            }
            print(json.dumps(measured | _outcome(code, output, errors) | versions), flush=True)


def _execute(
    program: Any, command: list[str], megabytes: int | None, output: IO[bytes], errors: IO[bytes]
) -> tuple[int, int | None]:
    """Runs the command. Returns its exit code, and the peak megabytes of its largest process."""
    if not hasattr(os, "fork"):
        words = [sys.executable, "-m", "cnfkit", *command]
        return subprocess.call(words, stdin=subprocess.DEVNULL, stdout=output, stderr=errors), None
    watched = megabytes if megabytes and not memory.can_cap(megabytes) else None
    if pid := os.fork():
        return _wait(pid, watched, errors)
    code: object = 1
    try:
        for number, descriptor in enumerate(
            [os.open(os.devnull, os.O_RDONLY), output.fileno(), errors.fileno()]
        ):
            os.dup2(descriptor, number)
        if megabytes and not watched:
            memory.cap(megabytes)
        sys.argv[1:] = command
        program.run()
    except SystemExit as end:
        code = end.code
    except BaseException as error:
        print(f"{type(error).__name__}: {error}", file=sys.stderr)
    finally:
        sys.stderr.flush()
        os._exit(code if isinstance(code, int) else 1)


def _wait(pid: int, megabytes: int | None, errors: IO[bytes]) -> tuple[int, int]:
    """Waits for the run, and kills it if a process is seen to hold more than `megabytes`."""
    killed = False
    while not (ended := os.wait4(pid, os.WNOHANG if megabytes else 0))[0]:
        time.sleep(_WATCH_SECONDS)
        killed = killed or memory.kill_if_above(pid, megabytes or 0)
    _, status, usage = ended
    peak = round(usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 2**20)
    if killed:
        errors.write(b"\nout of memory")
    return 1 if killed else os.waitstatus_to_exitcode(status), peak


def _outcome(code: int, output: IO[bytes], errors: IO[bytes]) -> Facts:
    output.seek(0)
    errors.seek(0)
    last = output.read().strip().rpartition(b"\n")[2]
    if code in (0, 10, 20, 30) and last.startswith(b"{"):
        result = json.loads(last, parse_int=str, parse_float=str)
        times = {f"{stage}_seconds": float(value) for stage, value in result["seconds"].items()}
        return {key: result[key] for key in _KEPT} | times | {"backend": result["solver"]}
    said = errors.read().decode(errors="replace").strip().rpartition("\n")[2]
    reason = f"crashed ({signal.strsignal(-code)})" if code < 0 else said or f"exit code {code}"
    return {"status": "ERROR", "reason": reason.removeprefix("cnfkit: error: ")[:500]}
