"""The number of cores that this process may use, which in a container is often not all of them."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_MEMBERSHIP = Path("/proc/self/cgroup")
_CGROUPS = Path("/sys/fs/cgroup")
# The files that hold a quota and its period: in cgroup v2, and in v1.
_QUOTA_FILES = ("cpu.max",), ("cpu.cfs_quota_us", "cpu.cfs_period_us")


def usable_cores() -> int:
    """The cores that the process may run on, or its CPU quota rounded up if that is less."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([cores or 1, *_quotas()])


def _quotas() -> Iterator[int]:
    for folder in _cgroup_folders():
        for names in _QUOTA_FILES:
            # Where there is no quota, the files are missing, or say "max" or -1.
            with suppress(OSError, ValueError):
                text = " ".join((folder / name).read_text() for name in names)
                quota, period = map(int, text.split())
                if quota > 0 and period > 0:
                    yield math.ceil(quota / period)


def _cgroup_folders() -> Iterator[Path]:
    """The process's cgroup and those above it. A container may see its own as the topmost."""
    with suppress(OSError, ValueError):
        for line in _MEMBERSHIP.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                mount, group = _CGROUPS / ("cpu" if controllers else ""), Path(path.lstrip("/"))
                yield from (mount / folder for folder in (group, *group.parents))
