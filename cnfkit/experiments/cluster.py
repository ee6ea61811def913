"""Running a benchmark on a Dask cluster. Workers need cnfkit; input files are sent to them."""

import logging
import os
import tempfile
import threading
from collections.abc import Generator, Sequence
from functools import cache
from pathlib import Path
from typing import Any
from uuid import uuid4

from cnfkit.experiments.grid import Run
from cnfkit.experiments.runner import Conditions, Facts, Runner
from cnfkit.support.deadline import Deadline, Expired
from cnfkit.support.errors import CnfkitError, InputError
from cnfkit.support.version import __version__

_CONNECT_SECONDS = 10
# A worker that cannot unpickle a task's function dies without a word to the client. So the function
# is imported within the task, where a missing or different cnfkit is an ordinary error.
_TASK = f"__import__('pkgutil').resolve_name('{__name__}:run_here')(*task, version=version)"
_per_thread = threading.local()


def run_on_cluster(
    runs: Sequence[Run], conditions: Conditions, address: str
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
        pending = {}
        for run in runs:
            files = {index: sent(run.arguments[index]) for index in _files_among(run.arguments)}
            names = {"task": [run.arguments, files, tuple(conditions)], "version": __version__}
            pending[client.submit(eval, _TASK, names, key=f"cnfkit-{uuid4().hex}")] = run
        for future in as_completed(pending, loop=client.loop):
            try:
                facts = future.result()
            except KilledWorker:
                facts = {"status": "ERROR", "reason": "it killed its workers"}
            except CnfkitError:
                raise
            except Exception as error:
                raise CnfkitError(f"{_fault(error)}; the same command resumes") from None
            # Dask would compute a result that is still held again, if its worker died.
            future.release()
            yield pending.pop(future), facts


def run_here(
    arguments: list[str], files: dict[int, bytes], conditions: tuple[Any, ...], *, version: str
) -> Facts:
    """The task of a worker: save the input files, and run the command on them.

    Clients of other versions call it too, so its name and parameters must stay as they are.
    """
    from distributed import get_worker

    worker = get_worker()
    if version != __version__:
        raise CnfkitError(
            f"the worker {worker.address} has cnfkit {__version__}, and this is {version}; "
            "install one version everywhere, and the same command resumes"
        )
    # Dask cannot interrupt a task. When the client goes away, it only marks the task as cancelled.
    task = worker.state.tasks[worker.get_current_task()]
    stop = Deadline().or_when(lambda: task.state == "cancelled")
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


def _fault(error: Exception) -> str:
    if isinstance(error, ImportError | AttributeError | TypeError):
        return f"a worker seems to lack this version of cnfkit, {__version__} ({error})"
    return f"the cluster failed: {error!r}"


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
