"""Dictionaries pasted from a Python program. Nothing is run.

resident_prefs = {'Ann': ['North', 'South']}
capacities = {'North': 2}
"""

import ast
import io
import re
import textwrap
import tokenize
import warnings
from itertools import pairwise
from typing import Any

from cnfkit.problems.stable_matching.read.syntax.fields import Fields, Unparsable
from cnfkit.problems.stable_matching.read.vocabulary import is_capacity
from cnfkit.support.errors import InputError, warn

# A syntax tree takes some hundred times the memory of its text.
MAX_CHARACTERS = 1 << 22
_PROMPT = re.compile(r"^[ \t]*(>>>|\.\.\.) ?", re.MULTILINE)


def parse_python(text: str, source: str) -> Any:
    """The variables by name, or else the file's one value, or else a list of its values."""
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
            if is_capacity(name) or isinstance(node, ast.Dict):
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
