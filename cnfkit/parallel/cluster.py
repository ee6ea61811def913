"""Running tasks on a Dask cluster, whose workers have this version of cnfkit."""

import logging
import time
from collections.abc import Callable
from concurrent.futures import CancelledError
from typing import Any, Generic, TypeVar
from uuid import uuid4

from cnfkit.support.deadline import Deadline
from cnfkit.support.errors import CnfkitError
from cnfkit.support.version import __version__

Task = TypeVar("Task")

_CONNECT_SECONDS = 10
_POLL_SECONDS = 0.002
_CENSUS_SECONDS = 1
_PIECE_BYTES = 4_000_000  # Dask warns that a submission of over 10 MB holds up the scheduler.
# A worker that cannot unpickle a task's function dies without a word to the client. So the function
# is imported within the task, where a missing or different cnfkit is an ordinary error.
_CALL = "__import__('pkgutil').resolve_name(function)(*task, version=version)"


class Cluster(Generic[Task]):
    """A connection to a scheduler. If a worker dies, Dask gives its task to another.

    Closing it cancels every task. `advice` ends the message if the cluster fails. Connecting
    takes no more than the `seconds` that the caller has left.
    """

    def __init__(self, address: str, advice: str = "", seconds: float | None = None) -> None:
        from distributed import Client, as_completed

        # Tornado would log a traceback for a result that is on its way when the client closes.
        for name in "distributed", "distributed.client", "tornado.application":
            logging.getLogger(name).setLevel(logging.CRITICAL)
        patience = _CONNECT_SECONDS if seconds is None else min(max(seconds, 0.1), _CONNECT_SECONDS)
        try:
            self._client: Any = Client(address, timeout=patience, set_as_default=False)
        except (OSError, ValueError):
            raise CnfkitError(f"no Dask scheduler answers at {address}") from None
        self._advice = advice
        self._tasks: dict[Any, Task] = {}
        self._ended = as_completed(loop=self._client.loop, with_results=True, raise_errors=False)
        self._size, self._recount = 0, Deadline(0)

    @property
    def size(self) -> int:
        """How many tasks the workers can run at once. It changes as they come and go."""
        if self._recount.expired:
            try:
                self._size = sum(self._client.nthreads().values())
            except Exception as error:
                raise self._failure(error) from None
            self._recount = Deadline(_CENSUS_SECONDS)
        return self._size

    def share(self, content: bytes) -> Any:
        """Returns a stand-in for the content, to use among the arguments of many tasks."""
        # Sent as tasks, since Dask cannot restore scattered data after a worker dies.
        starts = range(0, len(content), _PIECE_BYTES)
        pieces = [self._client.submit(bytes, content[at : at + _PIECE_BYTES]) for at in starts]
        return pieces[0] if len(pieces) == 1 else self._client.submit(bytes.join, b"", pieces)

    def submit(
        self, task: Task, function: Callable[..., Any], *arguments: Any, worker: str | None = None
    ) -> None:
        """Have `function(*arguments, version=...)` called, if possible by the given worker.

        The arguments must be of Python's own types, or come from `share`.
        """
        name = f"{function.__module__}:{function.__name__}"
        names = {"function": name, "task": list(arguments), "version": __version__}
        place = {"workers": [worker], "allow_other_workers": True} if worker else {}
        try:
            future = self._client.submit(eval, _CALL, names, key=f"cnfkit-{uuid4().hex}", **place)
        except Exception as error:
            raise self._failure(error) from None
        self._tasks[future] = task
        self._ended.add(future)

    def next_ended(self, deadline: Deadline) -> tuple[Task, Any]:
        """Wait for any task to end. Its result is None if it killed one worker after another."""
        from distributed import KilledWorker

        deadline.check()
        while not self._ended.has_ready():
            time.sleep(_POLL_SECONDS)
            deadline.check()
        future, result = next(self._ended)
        self._size = max(self._size, 1)  # A worker may have come since the last census.
        try:
            if future.status in ("error", "cancelled"):
                result = future.result()
        except KilledWorker:
            result = None
        except CnfkitError:
            raise
        except Exception as error:
            raise self._failure(error) from None
        # Dask would compute a result that is still held again, if its worker died.
        task = self._tasks.pop(future)
        future.release()
        return task, result

    def close(self) -> None:
        self._client.close()

    def _failure(self, error: Exception) -> CnfkitError:
        fault = f"the cluster failed: {error!r}"
        if isinstance(error, CancelledError):
            fault = "the cluster failed: the scheduler has gone, or has cancelled the work"
        elif isinstance(error, ImportError | AttributeError | TypeError):
            fault = f"a worker seems to lack this version of cnfkit, {__version__} ({error})"
        return CnfkitError(f"{fault}; {self._advice}" if self._advice else fault)


def begin_task(version: str) -> Deadline:
    """On a worker: check the client's version. The deadline expires if the task is cancelled."""
    from distributed import get_worker

    worker = get_worker()
    if version != __version__:
        raise CnfkitError(
            f"the worker {worker.address} has cnfkit {__version__}, and this is {version}; "
            "install one version everywhere, and give the same command again"
        )
    # Dask cannot interrupt a task. When the client goes away, it only marks the task as cancelled.
    task = worker.state.tasks[worker.get_current_task()]
    return Deadline().or_when(lambda: task.state == "cancelled")
