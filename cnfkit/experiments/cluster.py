"""Running a benchmark on a Dask cluster. Workers need cnfkit; input files are sent to them."""

import os
import tempfile
import threading
from collections.abc import Generator, Sequence
from contextlib import closing
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from cnfkit.experiments.grid import Run
from cnfkit.experiments.runner import Conditions, Facts, Runner
from cnfkit.parallel.cluster import Cluster, begin_task
from cnfkit.support.deadline import Deadline, Expired
from cnfkit.support.errors import CnfkitError, InputError

_per_thread = threading.local()


def run_on_cluster(
    runs: Sequence[Run], conditions: Conditions, address: str
) -> Generator[tuple[Run, Facts], None, None]:
    """Yields each run with its result as it ends. If a worker dies, another repeats its run."""

    @cache
    def sent(path: str) -> Any:
        try:
            return cluster.share(Path(path).read_bytes())
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}", path) from None

    # Like the runner, this is a user of the command line, which alone knows its own options.
    find_inputs = import_module("cnfkit.cli.experiments").find_inputs
    with closing(Cluster[Run](address, "the same command resumes")) as cluster:
        for run in runs:
            words, places = find_inputs(run.arguments)
            files = {index: sent(words[index]) for index in places}
            cluster.submit(run, run_here, words, files, tuple(conditions))
        for _ in runs:
            run, facts = cluster.next_ended(Deadline())
            yield run, facts or {"status": "ERROR", "reason": "it killed its workers"}


def run_here(
    arguments: list[str], files: dict[int, bytes], conditions: tuple[Any, ...], *, version: str
) -> Facts:
    """The task of a worker: save the input files, and run the command on them.

    Clients of other versions call it too, so its name and parameters must stay as they are.
    """
    stop = begin_task(version)
    if not hasattr(_per_thread, "runner"):
        _per_thread.runner = Runner()
    with tempfile.TemporaryDirectory(prefix="cnfkit-") as folder:
        words = list(arguments)
        for index, content in files.items():
            path = Path(folder, f"{index}-{os.path.basename(words[index])}")
            path.write_bytes(content)
            words[index] = str(path)
        try:
            facts: Facts = _per_thread.runner.run(words, Conditions(*conditions), stop)
        except Expired:
            raise CnfkitError("the run was cancelled") from None
    for index in files:
        facts["reason"] = facts["reason"] and facts["reason"].replace(
            words[index], arguments[index]
        )
    return facts
