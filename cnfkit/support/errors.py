"""cnfkit's errors and warnings. Each message can be shown to the user as it is."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_held: ContextVar[list[str] | None] = ContextVar("held_warnings", default=None)


class CnfkitError(Exception):
    """The base of every error that cnfkit raises on purpose."""


class InputError(CnfkitError, ValueError):
    """A file or an argument is not what it should be."""

    def __init__(
        self,
        message: str,
        source: str | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(_located(message, source, line, column))
        self.fact = message
        self.source = source
        self.line = line
        self.column = column


class UsageError(InputError):
    """Options that do not go together, or one that is missing. The command line exits with 2."""


class OutputError(CnfkitError):
    """A file could not be written."""


class LimitError(CnfkitError):
    """A formula or a graph would pass a size limit."""

    def __init__(self, fact: str, remedy: str | None = None) -> None:
        super().__init__(f"{fact}; {remedy}" if remedy else fact)
        self.fact = fact


class SolverError(CnfkitError):
    """A solver is missing, crashed, or gave no usable answer."""


class CheckError(CnfkitError):
    """A model or a solution failed its check."""


class CnfkitWarning(UserWarning):
    """Something is odd, but the result stands."""


def warn(message: str, source: str | None = None, line: int | None = None) -> None:
    located = _located(message, source, line)
    if (held := _held.get()) is None:
        warnings.warn(located, CnfkitWarning, stacklevel=2)
    else:
        held.append(located)


@contextmanager
def held_warnings() -> Iterator[list[str]]:
    """Collect the block's warnings without issuing them, for work that may be thrown away."""
    held: list[str] = []
    token = _held.set(held)
    try:
        yield held
    finally:
        _held.reset(token)


def _located(message: str, source: str | None, line: int | None, column: int | None = None) -> str:
    if source is None:
        return message
    places = [source, line and f"line {line}", column and f"column {column}"]
    return f"{', '.join(place for place in places if place)}: {message}"
