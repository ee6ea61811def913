"""Running a benchmark on this machine."""

import threading
from collections.abc import Generator, Sequence
from contextlib import closing, suppress
from queue import Empty, SimpleQueue

from cnfkit.experiments.grid import Run
from cnfkit.experiments.runner import Conditions, Facts, Runner
from cnfkit.support.deadline import Deadline, Expired


def run_locally(
    runs: Sequence[Run], conditions: Conditions, jobs: int
) -> Generator[tuple[Run, Facts], None, None]:
    """Yields each run with its result as it ends. Closing the generator stops the other runs."""
    waiting: SimpleQueue[Run] = SimpleQueue()
    ended: SimpleQueue[tuple[Run, Facts] | BaseException] = SimpleQueue()
    stopped = threading.Event()
    stop = Deadline().or_when(stopped.is_set)
    for run in runs:
        waiting.put(run)

    def work() -> None:
        try:
            with closing(Runner()) as runner, suppress(Empty, Expired):
                while True:
                    run = waiting.get_nowait()
                    ended.put((run, runner.run(run.arguments, conditions, stop)))
        except BaseException as error:
            ended.put(error)

    threads = [threading.Thread(target=work, daemon=True) for _ in runs[:jobs]]
    try:
        for thread in threads:
            thread.start()
        for _ in runs:
            if isinstance(item := ended.get(), BaseException):
                raise item
            yield item
    finally:
        stopped.set()
        for thread in filter(threading.Thread.is_alive, threads):
            thread.join()
