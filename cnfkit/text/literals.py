"""JSON, and the literals of Python and JavaScript, as plain data. Nothing is run.

`read_values` is lenient: it takes any mixture of the three, and merges a key that comes twice.
`parse_json` and `parse_python` each hold to one language, and refuse such a key. Their dictionaries
are `Fields`, which know their lines, and their numbers stay text, since most are names.
"""

import ast
import io
import json
import re
import textwrap
import tokenize
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import pairwise
from math import inf
from typing import Any, NamedTuple

from cnfkit.support.digits import as_float
from cnfkit.support.errors import InputError, warn
from cnfkit.text.cursor import FileCursor
from cnfkit.text.scanning import Token, scan_whole

MAX_DEPTH = 100
MAX_FIELDS_DEPTH = 20
# Python's syntax tree takes some hundred times the memory of its text.
MAX_CHARACTERS = 1 << 22

_NOT_SPACE = re.compile(r"\S")
_COMMENT = re.compile(r"^[ \t]*//.*", re.MULTILINE)
_PROMPT = re.compile(r"^[ \t]*(>>>|\.\.\.) ?", re.MULTILINE)
_STRING = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"(?P<colon>\s*:)?')
_TOKEN = re.compile(
    r"""(?x) [^\S\n]* (?: \n \s* | \#.* | //.* | /\*[\s\S]*?\*/ | ```.* | \Z
    | (?P<string> "[^"\\\n]* (?: \\. [^"\\\n]* )*" | '[^'\\\n]* (?: \\. [^'\\\n]* )*' )
    | (?P<name> [^\W\d] [\w.]* (?! [\w.$] | (?<=[0-9.][eE]) [-+] [0-9] ) )
    | (?P<other> [-+]? [\w.$]+ (?: (?<=[0-9.][eE]) [-+] [0-9]+ )? | \S ) )"""
)
_DECLARATIONS = ("var", "let", "const")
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


class Unparsable(InputError):
    """The text is not in the language that was tried, though it may be in another."""


class Fields(dict[Any, Any]):
    """A dictionary that records the line of each key, and refuses duplicate keys."""

    def __init__(self) -> None:
        self.lines: dict[Any, int | None] = {}

    def add(self, key: Any, value: Any, source: str, line: int | None) -> None:
        if isinstance(key, list) and len(key) == 2 and all(isinstance(k, str) for k in key):
            key = tuple(key)
        if not isinstance(key, str | int | tuple):
            raise InputError("a key must be a name or a couple; does it need quotes?", source, line)
        if key in self:
            raise InputError(f"{key!r} is given twice", source, line)
        self[key], self.lines[key] = value, line


def line_of(mapping: Mapping[Any, Any], key: Any) -> int | None:
    return mapping.lines.get(key) if isinstance(mapping, Fields) else None


def read_values(text: str, source: str) -> list[Statement]:
    """Sets become lists, and keys become strings."""
    try:
        return list(_json_values(text))
    except (ValueError, RecursionError):
        return list(_Literals(text, _TOKEN, source, "JSON, nor a Python literal").statements())


def as_name(value: object) -> str | None:
    """The name that a value can stand for. 1, 1.0 and "1" are the same."""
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


class _Literals(FileCursor):
    """A parser for the literals of Python and JavaScript."""

    def statements(self) -> Iterator[Statement]:
        while (first := self.take()) is not self.end:
            if first.kind == "name" and first.text not in _DECLARATIONS and self.accept("="):
                yield Statement(first.text, self._value(self.take(), 0), first.line)
            elif first.text not in (";", ",", *_DECLARATIONS):
                yield Statement("", self._value(first, 0), first.line)

    def _value(self, first: Token, depth: int) -> Any:
        """The value that begins with this token, which has been taken."""
        kind, text, _, _ = first
        if depth > MAX_DEPTH:
            raise self.error(f"it is nested more than {MAX_DEPTH} deep", first)
        if text in _CLOSING:
            return self._container(text, depth + 1)
        if kind == "name" and _WRAPPER.fullmatch(text) and self.accept("("):
            inner = [] if self.peek().text == ")" else self._value(self.take(), depth + 1)
            self.expect(")")
            return inf if text == "float" and inner == "inf" else inner
        try:
            if kind == "string":
                return _unescaped(text) if "\\" in text else text[1:-1]
            if kind == "name" and text.lower() in _CONSTANTS:
                return _CONSTANTS[text.lower()]
            return int(text) if text.lstrip("+-").isdigit() else as_float(text)
        except (ValueError, SyntaxError):
            self.put_back(first)
            raise self.unexpected("a value") from None

    def _container(self, opening: str, depth: int) -> Any:
        closing, items, pairs = _CLOSING[opening], [], []
        while (first := self.take()).text != closing:
            is_bare_key = opening == "{" and first.kind == "name" and self.peek().text == ":"
            item = first.text if is_bare_key else self._value(first, depth)
            if opening == "{" and self.accept(":"):
                pairs.append((as_name(item) or str(item), self._value(self.take(), depth)))
            else:
                items.append(item)
            after = self.take()
            if items and pairs:
                fault = "some entries between these braces have keys, and some do not"
                raise self.error(fault, after)
            if after.text == closing:
                break
            if after.text != ",":
                self.put_back(after)
                raise self.unexpected(f"',' or '{closing}'")
        if opening == "{" and not items:
            return _merged(pairs)
        return tuple(items) if opening == "(" else items


def _unescaped(string: str) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Python warns of an unknown escape.
        return ast.literal_eval(string)


def parse_json(text: str, source: str) -> Any:
    text = _COMMENT.sub("", text) if "//" in text else text
    key_lines = (colon.line for colon in scan_whole(text, _STRING))

    def plain(value: Any, depth: int) -> Any:
        if depth > MAX_FIELDS_DEPTH:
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


def parse_python(text: str, source: str, is_needed: Callable[[str | None], bool]) -> Any:
    """The variables by name, or else the file's one value, or else a list of its values.

    Other code is skipped with a warning, unless it computes a dictionary or a needed variable.
    """
    variables, values, code = Fields(), [], []
    for statement in _statements(text, source):
        name: str | None = None
        node: ast.expr | None = None
        match statement:
            case ast.Import() | ast.ImportFrom() | ast.Expr(ast.Constant()):
                continue
            case ast.Assign([ast.Name(name)], node) | ast.AnnAssign(ast.Name(name), _, node):
                pass
            case ast.Expr(ast.Dict() | ast.List() | ast.Tuple() as display):
                values.append(_plain(display, source))
                continue
        try:
            value = _plain(node or statement, source)
        except Unparsable:
            if is_needed(name) or isinstance(node, ast.Dict):
                raise
            code.append(statement.lineno)
        else:
            variables.add(name, value, source, statement.lineno)
    if values and variables:
        raise InputError("give a name to each of its dictionaries, or to none", source)
    if code:
        warn("code is not run, so only the values that are written out count", source, code[0])
    return variables or (values[0] if len(values) == 1 else values)


def _statements(text: str, source: str) -> list[ast.stmt]:
    if len(text) > MAX_CHARACTERS:
        limit = f"{MAX_CHARACTERS >> 20} MB, which is the limit for Python"
        raise Unparsable(f"it is longer than {limit}; save it as JSON", source)
    text = textwrap.dedent(_PROMPT.sub("", text))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            statements = ast.parse(text).body
            _refuse_joined_strings(text, source)
    except InputError:
        raise
    except SyntaxError as error:
        raise Unparsable(f"this is not valid Python: {error.msg}", source, error.lineno) from None
    except (ValueError, RecursionError, MemoryError, tokenize.TokenError):
        raise Unparsable("this is not valid Python, or is nested too deeply", source) from None
    return statements


def _refuse_joined_strings(text: str, source: str) -> None:
    """Python would read `['1' '2']` as `['12']`."""
    tokens = tokenize.generate_tokens(io.StringIO(text).readline)
    for one, two in pairwise(t for t in tokens if t.type not in (tokenize.NL, tokenize.COMMENT)):
        if one.type == two.type == tokenize.STRING:
            raise InputError("a comma is missing between two names", source, one.end[0])


def _plain(node: ast.expr | ast.stmt, source: str) -> Any:
    match node:
        case ast.Constant(str() | bool() | None as value):
            return value
        case ast.Constant(int() | float() as number) if number < 1e100:
            return str(number)
        case ast.List(items) | ast.Tuple(items):
            return [_plain(item, source) for item in items]
        case ast.Dict(keys, values) if all(keys):
            fields = Fields()
            for key, item in zip(filter(None, keys), values, strict=True):
                fields.add(_plain(key, source), _plain(item, source), source, key.lineno)
            return fields
    kind = "a set has no order" if isinstance(node, ast.Set) else "code is not run"
    raise Unparsable(f"{kind}; write out a name, a list or a dictionary", source, node.lineno)
