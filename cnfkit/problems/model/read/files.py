"""Choosing the reader of a model by the name of its file."""

import os
from collections.abc import Mapping

from cnfkit.modelling.sentence import Sentence
from cnfkit.problems.model.read.flatzinc import parse_flatzinc
from cnfkit.support.errors import UsageError
from cnfkit.text.source import PathName, Source


def read_model(
    path: PathName, *data: PathName, define: Mapping[str, str] | None = None
) -> Sentence:
    """The model in a `.py`, `.mzn` or FlatZinc file. `define` has the text of some parameters."""
    name, files = os.fspath(path), [os.fspath(file) for file in data]
    suffix = os.path.splitext(name)[1].lower()
    if suffix == ".py":
        from cnfkit.problems.model.read.python import run_model

        return run_model(name, files, define or {})
    if suffix == ".mzn":
        from cnfkit.problems.model.read.minizinc import read_minizinc

        return read_minizinc(name, files, define or {})
    if files or define:
        raise UsageError("DATA and -D are for a .mzn or .py file, which must come first")
    source = Source(name)
    return parse_flatzinc(source.text(), source.name)
