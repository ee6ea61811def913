"""Which form a result takes: JSON, plain text, or tables on a terminal."""

import sys
from collections.abc import Iterable, Mapping
from typing import IO, Any

from cnfkit.cli.request import Request
from cnfkit.report import plain
from cnfkit.report.wording import input_line
from cnfkit.search.result import Result


def is_terminal(stream: IO[Any] | None) -> bool:
    return stream is not None and stream.isatty()


def write_lines(stream: IO[bytes], lines: Iterable[str]) -> None:
    stream.writelines(f"{line}\n".encode(errors="backslashreplace") for line in lines)


def say_what_was_read(read: Mapping[str, Any] | None, request: Request) -> None:
    """For whoever watches the terminal while the output goes elsewhere."""
    if is_terminal(sys.stderr) and not request.plain and (line := read and input_line(read)):
        print(line, file=sys.stderr, flush=True)


class Printer:
    def __init__(self, stream: IO[bytes], request: Request) -> None:
        self._stream = stream
        self._request = request
        self._rich = request.output == "-" and not request.plain and is_terminal(sys.stdout)

    def listed(self, result: Result) -> None:
        """One solution of many. Whoever reads a pipe gets it at once."""
        self._write(result, plain.listed_lines(result))
        if self._request.output == "-":
            self._stream.flush()

    def one_of_many(self, result: Result) -> None:
        """The answer for one graph under --each."""
        count = self._request.count
        self._write(result, plain.count_lines(result) if count else [plain.one_line(result)])
        if self._request.output == "-":
            self._stream.flush()

    def final(self, result: Result) -> None:
        """The answer; or after a list, whatever the list alone does not tell."""
        request = self._request
        if self._rich and not request.json and (not result.plain or request.enumerating):
            from cnfkit.report.terminal import show_answer

            show_answer(result)
            return
        say_what_was_read(result.input, request)
        if request.count:
            self._write(result, plain.count_lines(result))
        elif not (request.listing and result.count):
            lines = plain.answer_lines(result)
            if request.plain and result.plain:
                lines = (line for line in lines if not line.startswith("c "))
            self._write(result, lines)

    def _write(self, result: Result, text: Iterable[str]) -> None:
        write_lines(self._stream, [plain.json_line(result)] if self._request.json else text)
