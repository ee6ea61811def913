"""Opening output files. A regular file is written atomically: whole, or not at all."""

import errno
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import IO

from cnfkit.support.errors import OutputError
from cnfkit.text.compression import packing
from cnfkit.text.source import PathName

# Paths of descriptors that are already open. The file behind one is never replaced, since the shell
# may be appending to it.
DESCRIPTORS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")


@contextmanager
def open_output(path: PathName) -> Iterator[IO[bytes]]:
    """A binary stream to `path`, or to standard output for `-`.

    If the block raises, an earlier file of that name stays as it was. A reader that goes away
    raises BrokenPipeError, and any other failure to write raises OutputError.
    """
    name = os.fspath(path)
    try:
        with _destination(name) as stream, packing(stream, name) as packed:
            yield packed
    except BrokenPipeError:
        raise
    except OSError as error:
        shown = "standard output" if name == "-" else name
        raise OutputError(f"{shown}: cannot be written: {error.strerror or error}") from None


def require_writable(path: PathName) -> None:
    """Raise OutputError now, and not after long work. A pipe or a device is not touched."""
    name = os.fspath(path)
    is_special = os.path.exists(name) and not (os.path.isfile(name) or os.path.isdir(name))
    if not (name == "-" or name.startswith(DESCRIPTORS) or is_special):
        with suppress(_Trial), open_output(name):
            raise _Trial


class _Trial(Exception):
    """Raised to leave the block of `open_output`, so that its temporary file is deleted."""


def _destination(name: str) -> AbstractContextManager[IO[bytes]]:
    if name == "-":
        if sys.stdout is None:
            raise OSError("it is closed")
        sys.stdout.flush()
        # Not sys.stdout.buffer: under `python -u` that is raw, and may write only a part.
        return open(sys.stdout.fileno(), "wb", closefd=False)
    if name.startswith(DESCRIPTORS):
        return open(name, "ab")
    try:
        mode = os.stat(name).st_mode
    except FileNotFoundError:
        if not os.path.basename(name):
            raise
        return _replacing(name, None)
    if not stat.S_ISREG(mode):
        return open(name, "wb")
    if not os.access(name, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    return _replacing(name, stat.S_IMODE(mode))


@contextmanager
def _replacing(name: str, permissions: int | None) -> Iterator[IO[bytes]]:
    target = os.path.realpath(name)
    draft = os.path.join(os.path.dirname(target), f".cnfkit-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as stream:
            if permissions is not None:
                os.chmod(draft, permissions)
            yield stream
        os.replace(draft, target)
    except BaseException:
        with suppress(OSError):
            os.unlink(draft)
        raise


def write_lines(stream: IO[bytes], lines: Iterable[str]) -> None:
    stream.writelines(f"{line}\n".encode(errors="backslashreplace") for line in lines)
