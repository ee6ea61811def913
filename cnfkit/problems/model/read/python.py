"""A model in Python: a file with a function `model` that returns the constraints."""

import ast
import inspect
import json
import os
import runpy
import sys
import traceback
from collections.abc import Mapping, Sequence
from contextlib import redirect_stdout
from typing import Any

from cnfkit.modelling.flattening import sentence_of
from cnfkit.modelling.sentence import Sentence
from cnfkit.support.errors import CnfkitError, InputError
from cnfkit.text.source import Source


def run_model(path: str, data: Sequence[str], define: Mapping[str, str]) -> Sentence:
    """The function gets the keys of the JSON files and of `define`. What it prints is no DIMACS."""
    parameters = {key: value for file in data for key, value in _json_object(file).items()}
    parameters |= {name: _literal(text) for name, text in define.items()}
    Source(path).start()  # A missing file gets the usual message.
    sys.path.insert(0, folder := os.path.dirname(os.path.abspath(path)))
    try:
        with redirect_stdout(sys.stderr):
            return _call(runpy.run_path(path).get("model"), parameters)
    except (Exception, SystemExit) as error:  # The user's code may raise anything.
        frames = traceback.extract_tb(error.__traceback__)
        line = next((frame.lineno for frame in frames[::-1] if frame.filename == path), None)
        kind = "" if isinstance(error, CnfkitError) else f"{type(error).__name__}: "
        raise InputError(f"{kind}{error}", path, line) from None
    finally:
        sys.path.remove(folder)


def _call(model: Any, parameters: Mapping[str, Any]) -> Sentence:
    if not callable(model):
        raise InputError("it must define a function 'model', which returns the constraints")
    signature = inspect.signature(model)
    try:
        signature.bind(**parameters)
    except TypeError as error:
        raise InputError(f"model{signature}: {error}; parameters go in -D NAME=VALUE") from None
    if (returned := model(**parameters)) is None:
        raise InputError("its function 'model' must return the constraints")
    sentence = getattr(returned, "sentence", None)
    return sentence if isinstance(sentence, Sentence) else sentence_of([returned])


def _literal(text: str) -> Any:
    """A number, a list or the like if it is written as in Python, and otherwise the text."""
    try:
        return ast.literal_eval(text.strip())
    except (ValueError, TypeError, SyntaxError, RecursionError):
        return {"true": True, "false": False}.get(text, text)


def _json_object(path: str) -> dict[str, Any]:
    source = Source(path)
    try:
        if isinstance(content := json.loads(source.text()), dict):
            return content
    except json.JSONDecodeError as error:
        raise source.error(
            f"the data of a Python model must be JSON: {error.msg}", error.lineno
        ) from None
    raise source.error('it must be a JSON object with the parameters, such as {"n": 8}')
