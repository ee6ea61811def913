"""`{"residents": {"Ann": ["North"]}, "hospitals": {"North": ["Ann"]}}`"""

import json
import re
from collections.abc import Iterator
from typing import Any

from cnfkit.problems.stable_matching.read.syntax.fields import MAX_DEPTH, Fields, Unparsable
from cnfkit.support.errors import InputError

_COMMENT = re.compile(r"^[ \t]*//.*", re.MULTILINE)
_STRING = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?')


def parse_json(text: str, source: str) -> Any:
    text = _COMMENT.sub("", text) if "//" in text else text
    key_lines = _key_lines(text)

    def plain(value: Any, depth: int) -> Any:
        if depth > MAX_DEPTH:
            raise RecursionError
        if isinstance(value, list):
            return [item if isinstance(item, str) else plain(item, depth + 1) for item in value]
        if not isinstance(value, tuple):
            return value
        fields = Fields()
        for key, item in value:
            line = next(key_lines)
            fields.add(key, plain(item, depth + 1), source, line)
        return fields

    try:
        return plain(json.loads(text, object_pairs_hook=tuple, parse_int=str, parse_float=str), 0)
    except json.JSONDecodeError as error:
        raise Unparsable(f"this is not valid JSON: {error.msg}", source, error.lineno) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply", source) from None


def _key_lines(text: str) -> Iterator[int]:
    line, position = 1, 0
    for string in _STRING.finditer(text):
        if string[1]:
            line += text.count("\n", position, string.start())
            position = string.start()
            yield line
