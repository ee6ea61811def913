"""From a problem to its formula on the output, or to a search."""

from collections.abc import Callable

from cnfkit import files
from cnfkit.cli.printing import say_what_was_read
from cnfkit.cli.request import Request
from cnfkit.problems.base import Problem
from cnfkit.problems.encoded import encode_problem, task_for
from cnfkit.text.output import open_output


def run_problem(name: str, read: Callable[[], Problem], request: Request) -> None:
    """Write the problem's formula, or solve it. Reading waits, as it counts against the time."""
    if request.solving:
        from cnfkit.cli.running import run_search

        run_search(name, lambda: task_for(read(), request.options), request)
    else:
        problem = read()
        encoded = encode_problem(problem, request.options)
        say_what_was_read(problem.input(), request)
        with open_output(request.output) as stream:
            files.write(encoded, stream, plain=request.plain, legacy=request.wcnf_legacy)
