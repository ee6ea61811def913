"""Running a benchmark on a Dask cluster. Workers need cnfkit; input files are sent to them."""

import logging
import os
import tempfile
import threading
from collections.abc import Generator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from cnfkit.experiments.grid import Run
from cnfkit.experiments.runner import Facts, Limits, Runner
from cnfkit.support.deadline import Deadline
from cnfkit.support.errors import CnfkitError, InputError

_CONNECT_SECONDS = 10
_per_thread = threading.local()


def run_on_cluster(
    runs: Sequence[Run], limits: Limits, address: str
) -> Generator[tuple[Run, Facts], None, None]:
    """Yields each run with its result as it ends. If a worker dies, another repeats its run."""
    from distributed import Client, KilledWorker, as_completed

    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client: Any = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise CnfkitError(f"no Dask scheduler answers at {address}") from None

    @cache
    def sent(path: str) -> Any:
        # Sent as a task, since Dask cannot restore scattered data after a worker dies.
        try:
            return client.submit(bytes, Path(path).read_bytes())
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}", path) from None

    with client:
        futures = {}
        for run in runs:
            files = {index: sent(run.arguments[index]) for index in _files_among(run.arguments)}
            futures[client.submit(run_here, run.arguments, files, tuple(limits), pure=False)] = run
        for future in as_completed(futures, loop=client.loop):
            try:
                yield futures[future], future.result()
            except KilledWorker:
                yield futures[future], {"status": "ERROR", "reason": "it killed its workers"}
            except Exception as error:
                raise CnfkitError(
                    f"the cluster failed: {error!r}; the same command resumes"
                ) from None


def run_here(arguments: list[str], files: dict[int, bytes], limits: tuple[Any, Any]) -> Facts:
    """The task of a worker: save the input files, and run the command on them."""
    if not hasattr(_per_thread, "runner"):
        _per_thread.runner = Runner()
    with tempfile.TemporaryDirectory(prefix="cnfkit-") as folder:
        words = list(arguments)
        for index, content in files.items():
            path = Path(folder, f"{index}-{os.path.basename(words[index])}")
            path.write_bytes(content)
            words[index] = str(path)
        facts: Facts = _per_thread.runner.run(words, Limits(*limits), Deadline())
    for index in files:
        facts["reason"] = facts["reason"] and facts["reason"].replace(
            words[index], arguments[index]
        )
    return facts


def _files_among(arguments: Sequence[str]) -> list[int]:
    """The positions of the arguments that are input files."""
    valued = (
        "--solver",
        "--solver-cmd",
        "--amo",
        "--card",
        "--encoding",
        "-k",
        "-r",
        "-e",
        "--draw",
        "--proof",
    )
    return [
        index
        for index, word in enumerate(arguments)
        if index
        and os.path.isfile(word)
        and not word.isdigit()
        and arguments[index - 1] not in valued
    ]
