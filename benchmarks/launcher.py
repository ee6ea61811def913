"""Run `LIMIT COMMAND...`, and end the standard error with its seconds, kilobytes and exit code.

This is a program of its own because a child's peak memory starts at its parent's.
"""

import os
import signal
import sys
import time
from contextlib import suppress


def main(limit: str, *command: str) -> None:
    def kill(*_: object) -> None:
        with suppress(ProcessLookupError):
            os.killpg(child, signal.SIGKILL)

    start = time.perf_counter()
    # Python ignores SIGPIPE, and the pipelines of a shell script depend on it.
    child = os.posix_spawnp(
        command[0], command, os.environ, setsid=True, setsigdef=[signal.SIGPIPE]
    )
    signal.signal(signal.SIGALRM, kill)
    for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
        signal.signal(number, lambda *_: sys.exit("interrupted"))
    signal.setitimer(signal.ITIMER_REAL, float(limit))
    try:
        _, status, usage = os.wait4(child, 0)
        seconds = time.perf_counter() - start
    finally:
        kill()
    print(f"\n{seconds} {usage.ru_maxrss} {os.waitstatus_to_exitcode(status)}", file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
