"""Holding each process of a run to --memory: by the kernel's limit, or else by watching it."""

import mmap
import os
import signal
import subprocess
from collections import defaultdict
from contextlib import suppress
from functools import cache


def cap(megabytes: int) -> None:
    """Limit the data of this process, and of each process that it starts."""
    import resource

    resource.setrlimit(resource.RLIMIT_DATA, (megabytes << 20,) * 2)


@cache
def can_cap(megabytes: int) -> bool:
    """Tries `cap` in a child process. macOS either rejects the limit or does not enforce it."""
    if pid := os.fork():
        return os.waitpid(pid, 0)[1] == 0
    enforced = False
    try:
        cap(megabytes)
        try:
            mmap.mmap(-1, (megabytes + 1) << 20, mmap.MAP_PRIVATE)
        except (OSError, MemoryError):
            enforced = True
    finally:
        os._exit(0 if enforced else 1)


def kill_if_above(pid: int, megabytes: int) -> bool:
    """Kill the process and return True, if it or one of its descendants holds more memory."""
    listing = subprocess.check_output(["ps", "-A", "-o", "pid=", "-o", "ppid=", "-o", "rss="])
    children, kilobytes = defaultdict(list), {}
    for line in listing.splitlines():
        process, parent, size = map(int, line.split())
        children[parent].append(process)
        kilobytes[process] = size
    family = [pid]
    for process in family:
        family += children[process]
    large = [process for process in family if kilobytes.get(process, 0) > megabytes << 10]
    for process in [pid, *large] if large else []:
        with suppress(ProcessLookupError):
            os.kill(process, signal.SIGKILL)
    return bool(large)
