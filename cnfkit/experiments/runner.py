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

from cnfkit.solvers.child import Child, python_command
from cnfkit.support.deadline import Deadline, Expired
from cnfkit.support.errors import SolverError
from cnfkit.support.version import __version__

Facts = dict[str, Any]

# A run should stop itself at its time limit. It is killed if it takes this much longer.
_GRACE_SECONDS = 10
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


class Limits(NamedTuple):
    seconds: float | None = None
    megabytes: int | None = None


class Runner:
    def __init__(self) -> None:
        self._server: Child | None = None

    def run(self, arguments: Sequence[str], limits: Limits, stop: Deadline) -> Facts:
        """Returns the run's result, even if the run failed. Raises Expired if `stop` expires."""
        timeout = [] if limits.seconds is None else [f"--timeout={limits.seconds}"]
        # A --timeout in the template comes after this one, and so overrides it.
        command = [arguments[0], "--json", *timeout, *arguments[1:]]
        patience = Deadline(limits.seconds and limits.seconds + _GRACE_SECONDS)
        server = self._server = self._server or Child("the run", python_command(__name__))
        try:
            with server.until(patience.or_when(lambda: stop.expired)):
                try:
                    server.stdin.write(json.dumps([command, limits.megabytes]).encode() + b"\n")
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
        command, megabytes = json.loads(line)
        program.cnfkit.get_command(None, command[0])
        with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
            start = time.monotonic()
            code, memory = _execute(program, command, megabytes, output, errors)
            measured = {
                "total_seconds": round(time.monotonic() - start, 4),
                "peak_memory_mb": memory,
            }
            print(json.dumps(measured | _outcome(code, output, errors) | versions), flush=True)


def _execute(
    program: Any, command: list[str], megabytes: int | None, output: IO[bytes], errors: IO[bytes]
) -> tuple[int, int | None]:
    """Runs the command. Returns its exit code, and the peak megabytes of its largest process."""
    if not hasattr(os, "fork"):
        words = [sys.executable, "-m", "cnfkit", *command]
        return subprocess.call(words, stdin=subprocess.DEVNULL, stdout=output, stderr=errors), None
    if pid := os.fork():
        _, status, usage = os.wait4(pid, 0)
        unit = 1 if sys.platform == "darwin" else 1024
        return os.waitstatus_to_exitcode(status), round(usage.ru_maxrss * unit / 2**20)
    code: object = 1
    try:
        import resource

        for number, descriptor in enumerate(
            [os.open(os.devnull, os.O_RDONLY), output.fileno(), errors.fileno()]
        ):
            os.dup2(descriptor, number)
        if megabytes:
            resource.setrlimit(resource.RLIMIT_DATA, (megabytes << 20,) * 2)
        sys.argv[1:] = command
        program.run()
    except SystemExit as end:
        code = end.code
    except BaseException as error:
        print(f"{type(error).__name__}: {error}", file=sys.stderr)
    finally:
        sys.stderr.flush()
        os._exit(code if isinstance(code, int) else 1)


def _outcome(code: int, output: IO[bytes], errors: IO[bytes]) -> Facts:
    output.seek(0)
    errors.seek(0)
    last = output.read().strip().rpartition(b"\n")[2]
    if code in (0, 10, 20, 30) and last.startswith(b"{"):
        result = json.loads(last, parse_int=str)
        times = {
            f"{stage}_seconds": result["seconds"][stage] for stage in ("encode", "solve", "total")
        }
        return {key: result[key] for key in _KEPT} | times | {"backend": result["solver"]}
    said = errors.read().decode(errors="replace").strip().rpartition("\n")[2]
    reason = f"crashed ({signal.strsignal(-code)})" if code < 0 else said or f"exit code {code}"
    return {"status": "ERROR", "reason": reason.removeprefix("cnfkit: error: ")[:500]}
