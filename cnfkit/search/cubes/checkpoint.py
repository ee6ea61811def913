"""The checkpoint: a file that gains a line for each change to the tree of cubes.

    cnfkit checkpoint 1
    CRC {"task":"decide","assumptions":[],"formula":SHA256,"projection":null}
    CRC {"split":[],"on":7}
    CRC {"finished":[7],"count":"0x0","checked":true,"seconds":1.25}

docs/solving/cubes.md describes the format, which every later release reads.
"""

import hashlib
import json
import re
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import IO, Any

import numpy as np

from cnfkit.cnf.literals import Literals
from cnfkit.search.cubes.question import Question
from cnfkit.search.cubes.tree import Cube, Tree
from cnfkit.support.errors import InputError
from cnfkit.text.journal import open_journal

_FORMAT = 1
_TITLE = re.compile(rb"cnfkit checkpoint ([0-9]{1,9})\r?\n")
_TASKS = {"decide": "a search for one solution", "count": "a count"}
_OTHERS = {
    "assumptions": "other assumptions",
    "formula": "another formula",
    "projection": "a count over other variables",
}
_REMEDY = "give --checkpoint a new name"

Record = dict[str, Any]


class Checkpoint:
    """A `Tree`, and the file that records it. Without a stream, nothing is recorded."""

    def __init__(self, variable_count: int, stream: IO[bytes] | None = None) -> None:
        self.tree = Tree()
        self._variables = range(1, variable_count + 1)
        self._stream = stream
        self._seed = 0  # The CRC of the first record. With it, a line fits only its own question.

    def split(self, cube: Cube, variable: int, seconds: float | None = None) -> None:
        """`seconds` is for a cube that ran long."""
        spent = {} if seconds is None else {"seconds": round(seconds, 5)}
        self._add({"split": cube, "on": variable, **spent})

    def finish(self, cube: Cube, count: int, checked: bool, seconds: float) -> None:
        counted = {"count": hex(count), "checked": checked}
        self._add({"finished": cube, **counted, "seconds": round(seconds, 5)})

    def end_with(self, model: list[int]) -> None:
        self._add({"model": model})

    def resume(self, identity: Record, path: str) -> None:
        """Read the file, or begin it. It is changed only if it is all that it should be."""
        stream = self._stream
        assert stream is not None
        head = b"cnfkit checkpoint %d\n" % _FORMAT + self._line(identity)
        stream.seek(0)
        if len(start := stream.read(len(head))) < len(head) and head.startswith(start):
            self._write(head[len(start) :])
        stream.seek(0)
        _check_title(stream.readline(100), path)
        with _as_damage(path, 2, _REMEDY):
            difference = _difference(self._parsed(first := stream.readline()), identity)
        if difference:
            raise InputError(f"it is the checkpoint of {difference}; {_REMEDY}", path)
        self._seed, end = int(first[:8], 16), stream.tell()
        for number, line in enumerate(stream, 3):
            if line.endswith(b"\n"):
                with _as_damage(path, number, "delete this line and all that follow it"):
                    self._apply(self._parsed(line))
                end += len(line)
        stream.truncate(end)  # A kill may have cut the last line short.

    def _add(self, record: Record) -> None:
        self._apply(record)
        if self._stream:
            self._write(self._line(record))

    def _apply(self, record: Record) -> None:
        if "split" in record:
            self.tree.split(tuple(record["split"]), self._variable(record["on"]))
        elif "finished" in record:
            if (count := int(record["count"], 16)) < 0:
                raise ValueError(count)
            self.tree.finish(tuple(record["finished"]), count, record["checked"] is True)
        else:
            self.tree.model = list(map(self._variable, record["model"]))

    def _variable(self, value: object) -> int:
        if type(value) is not int or value not in self._variables:
            raise ValueError(value)
        return value

    def _line(self, record: Record) -> bytes:
        text = json.dumps(record, separators=(",", ":")).encode()
        return b"%08x %s\n" % (zlib.crc32(text, self._seed), text)

    def _parsed(self, line: bytes) -> Record:
        crc, text = line.rstrip(b"\r\n").split(b" ", 1)
        if crc != b"%08x" % zlib.crc32(text, self._seed) or not line.endswith(b"\n"):
            raise ValueError(crc)
        return dict(json.loads(text))

    def _write(self, content: bytes) -> None:
        assert self._stream is not None
        self._stream.write(content)
        self._stream.flush()


@contextmanager
def open_checkpoint(
    path: str | None, question: Question, assumed: Sequence[int]
) -> Iterator[Checkpoint]:
    variable_count = question.formula.variable_count
    if path is None:
        yield Checkpoint(variable_count)
        return
    identity = {
        "task": "decide" if question.shown is None else "count",
        "assumptions": list(assumed),
        "formula": _digest([np.array([variable_count], np.int32), *question.formula.chunks()]),
        "projection": None if question.shown is None else _digest([np.sort(question.shown)]),
    }
    with open_journal(path, "a checkpoint needs", "run") as stream:
        checkpoint = Checkpoint(variable_count, stream)
        checkpoint.resume(identity, path)
        yield checkpoint


@contextmanager
def _as_damage(path: str, line: int, remedy: str) -> Iterator[None]:
    try:
        yield
    except (LookupError, TypeError, ValueError):
        raise InputError(f"the checkpoint is damaged; {remedy}", path, line) from None


def _digest(arrays: Iterable[Literals]) -> str:
    digest = hashlib.sha256()
    for array in arrays:
        digest.update(array.astype("<i4").tobytes())
    return digest.hexdigest()


def _check_title(line: bytes, path: str) -> None:
    if not (title := _TITLE.fullmatch(line)):
        raise InputError(f"it is not a checkpoint, so it is left as it is; {_REMEDY}", path)
    if int(title[1]) != _FORMAT:
        raise InputError(f"the checkpoint has format {int(title[1])}; upgrade cnfkit", path)


def _difference(stored: Record, identity: Record) -> str | None:
    """What the stored question is, in words, if it is not this one."""
    if stored["task"] != identity["task"]:
        return f"{_TASKS[stored['task']]}, and this is {_TASKS[identity['task']]}"
    return next((words for key, words in _OTHERS.items() if stored[key] != identity[key]), None)
