"""JSON, and the literals of Python and JavaScript, as dicts, lists and tuples. Nothing is run."""

import ast
import json
import re
import warnings
from collections.abc import Iterable, Iterator
from math import inf
from typing import Any, NamedTuple

from cnfkit.support.digits import as_float
from cnfkit.support.errors import InputError
from cnfkit.text.source import Source, quoted

MAX_DEPTH = 100

_NOT_SPACE = re.compile(r"\S")
_TOKEN = re.compile(
    r"""(?x) \s* (?: (?: \#.* | //.* | /\*[\s\S]*?\*/ | ```.* ) \s* )*
    ( "[^"\\\n]* (?: \\. [^"\\\n]* )*" | '[^'\\\n]* (?: \\. [^'\\\n]* )*'
    | [-+]? [\w.$]+ (?: (?<=[0-9.][eE]) [-+] [0-9]+ )? | \S | \Z )"""
)
_NAME = re.compile(r"[^\W\d][\w.]*")
_CLOSING = {"[": "]", "(": ")", "{": "}"}
_CONSTANTS = {"true": True, "false": False, "null": None, "none": None}
# Calls that only wrap a literal, as Python prints them.
_WRAPPER = re.compile(r"set|frozenset|list|dict|float|EdgeView|(np\.)?(array|(int|float)(32|64))")
# The value of a key that comes twice, with values that cannot both be kept.
_CONFLICT = object()


class Statement(NamedTuple):
    """A value at the top of the file, and the variable that it is assigned to, if any."""

    variable: str
    value: Any
    line: int


def read_values(source: Source) -> list[Statement]:
    text = source.text()
    try:
        return list(_json_values(text))
    except (ValueError, RecursionError):
        return list(_Literals(text, source).statements())


def as_name(value: object) -> str | None:
    """The name of the vertex that a value can stand for. 1, 1.0 and "1" are the same."""
    if isinstance(value, str):
        return value if value.isascii() else value.encode(errors="backslashreplace").decode()
    if type(value) is int or (isinstance(value, float) and value.is_integer()):
        return str(int(value))
    if isinstance(value, tuple | list) and all(isinstance(v, str | int | float) for v in value):
        return str(tuple(value)) if value else None  # Such as a point of a grid.
    return None


def _json_values(text: str) -> Iterator[Statement]:
    decoder = json.JSONDecoder(object_pairs_hook=_merged, parse_float=as_float, strict=False)
    line, start, end = 1, 0, 0
    while found := _NOT_SPACE.search(text, end):
        line += text.count("\n", start, found.start())
        start = found.start()
        value, end = decoder.raw_decode(text, start)
        yield Statement("", value, line)


def _merged(pairs: Iterable[tuple[str, Any]], into: dict[str, Any] | None = None) -> dict[str, Any]:
    """A dict of the pairs. If a key comes twice, its two lists or dicts are merged."""
    merged = {} if into is None else into
    for key, value in pairs:
        if (old := merged.setdefault(key, value)) is value:
            continue
        if isinstance(old, list) and isinstance(value, list | tuple):
            old.extend(value)
        elif isinstance(old, tuple) and isinstance(value, list | tuple):
            merged[key] = [*old, *value]
        elif isinstance(old, dict) and isinstance(value, dict):
            _merged(value.items(), old)
        elif old != value:
            merged[key] = _CONFLICT
    return merged


class _Literals:
    """Parses Python and JavaScript literals. Sets become lists, and keys become strings."""

    def __init__(self, text: str, source: Source) -> None:
        self._text = text
        self._source = source
        self._matches = _TOKEN.finditer(text)
        self._match = next(self._matches)
        self._token = self._match[1]

    def statements(self) -> Iterator[Statement]:
        line, start = 1, 0
        while self._token:
            if self._token in (";", ",", "var", "let", "const"):
                self._take()
                continue
            line += self._text.count("\n", start, self._match.start(1))
            start = self._match.start(1)
            variable = self._take_label("=") or ""
            yield Statement(variable, self._value(0), line)

    def _value(self, depth: int) -> Any:
        token = self._token
        if depth > MAX_DEPTH:
            raise self._error(f"it is nested more than {MAX_DEPTH} deep")
        if token in _CLOSING:
            return self._container(depth + 1)
        if _WRAPPER.fullmatch(token) and self._take_label("("):
            inner = [] if self._token == ")" else self._value(depth + 1)
            self._expect(")")
            return inf if token == "float" and inner == "inf" else inner
        try:
            value = _scalar(token)
        except (ValueError, SyntaxError):
            raise self._unexpected("a value") from None
        self._take()
        return value

    def _container(self, depth: int) -> Any:
        opening = self._take()
        items, pairs = [], []
        while self._token != _CLOSING[opening]:
            bare_key = self._take_label(":") if opening == "{" else None
            item = bare_key or self._value(depth)
            if bare_key or (opening == "{" and self._token == ":" and self._take()):
                pairs.append((as_name(item) or str(item), self._value(depth)))
            else:
                items.append(item)
            if items and pairs:
                raise self._error("some entries between these braces have keys, and some do not")
            if self._token != _CLOSING[opening]:
                self._expect(",", f"',' or '{_CLOSING[opening]}'")
        self._take()
        if opening == "{" and not items:
            return _merged(pairs)
        return tuple(items) if opening == "(" else items

    def _take_label(self, mark: str) -> str | None:
        """If a name and then `mark` come next, consumes both and returns the name."""
        if _NAME.fullmatch(self._token):
            following = _TOKEN.match(self._text, self._match.end())
            if following and following[1] == mark:
                name = self._take()
                self._take()
                return name
        return None

    def _take(self) -> str:
        token = self._token
        self._match = next(self._matches)
        self._token = self._match[1]
        return token

    def _expect(self, token: str, wanted: str | None = None) -> None:
        if self._token != token:
            raise self._unexpected(wanted or repr(token))
        self._take()

    def _unexpected(self, wanted: str) -> InputError:
        found = quoted(self._token.encode()) if self._token else "the end of the file"
        return self._error(f"expected {wanted}, but found {found}")

    def _error(self, fault: str) -> InputError:
        line = self._text.count("\n", 0, min(self._match.start(1), len(self._text) - 1)) + 1
        return self._source.error(f"this is not valid JSON, nor a Python literal: {fault}", line)


def _scalar(token: str) -> object:
    if len(token) > 1 and token[0] in "'\"":
        if "\\" not in token:
            return token[1:-1]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Python warns of an unknown escape.
            return ast.literal_eval(token)
    if token.lower() in _CONSTANTS:
        return _CONSTANTS[token.lower()]
    return int(token) if token.lstrip("+-").isdigit() else as_float(token)
