"""Finding the functions of a file, and choosing the one that is the program."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from cnfkit.problems.regalloc.read.declarations import Declarator, parameters
from cnfkit.problems.regalloc.read.dialects import Dialect
from cnfkit.problems.regalloc.read.refusals import refuse_unless_straight
from cnfkit.problems.regalloc.read.statements import Statement, Tokens, outermost
from cnfkit.support.errors import InputError
from cnfkit.support.registry import unknown_name
from cnfkit.text.scanning import Token

_CONTROL = {"if", "else", "for", "while", "switch", "catch"}
_NOT_NAMES = {"__attribute__", "__declspec", "__launch_bounds__", "real", "integer"}
_TYPE_DEFINITIONS = {"typedef", "struct", "union", "enum"}
_ENDS = {"end", "endfunction"}
_CASADI_KERNEL = re.compile(r"casadi_f[0-9]+")  # The rest of such a file only describes it.


@dataclass
class Function:
    """The caller sees what is assigned to the `exported` variables."""

    name: Token
    parameters: list[Declarator]
    exported: set[str]
    body: list[Statement] = field(default_factory=list)

    def calls(self) -> Iterator[Token]:
        """The name at each call of another function."""
        for statement in self.body:
            for name, after in pairwise(statement.tokens):
                if after.text == "(" and name.kind == "name" and name.text != self.name.text:
                    yield name


def separate(
    statements: Iterable[Statement], source: str, dialect: Dialect
) -> tuple[list[Statement], list[Function]]:
    """The statements outside any function, and the functions. Definitions of types are left out."""
    outside: list[Statement] = []
    functions = []
    stream = list(statements)[::-1]
    while stream:
        tokens, end = statement = stream.pop()
        words = [token.text for token in tokens[:6]]
        keywords = {"function", "subroutine"} & {*words[: 6 if dialect.fortran else 1]}
        by_keyword = keywords and not dialect.plain and words[1:2] != ["="]
        function = _header(tokens, dialect) if end.text in ("{", ":") or by_keyword else None
        if function and end.text == "{":
            function.body += _to_closing_brace(stream, end, source)
        elif function and end.text == ":":
            while stream and (stream[-1].tokens or [end])[0].column > tokens[0].column:
                function.body.append(stream.pop())
        elif function:
            function.body += _to_end(stream)
        elif end.text == "{" and _TYPE_DEFINITIONS.intersection(words[:2]):
            list(_to_closing_brace(stream, end, source))
            if stream and "typedef" in words:
                stream.pop()
        else:
            outside.append(statement)
        functions += [function] if function else []
    return outside, functions


def chosen(functions: list[Function], name: str | None, source: str) -> Function | None:
    """The function of that name. Without one, the only function that no other calls."""
    longest_first = sorted(functions, key=lambda function: -len(function.body))
    names = list(dict.fromkeys(function.name.text for function in longest_first))
    if name is not None and name not in names:
        fault = unknown_name("function", name, names) if names else "it has no functions"
        raise InputError(fault, source)
    if name is None and len(names) > 1:
        called = {call.text for function in functions for call in function.calls()}
        roots = [*filter(_CASADI_KERNEL.fullmatch, names)] or [*{*names} - called]
        if len(roots) != 1 or roots == ["main"]:
            listed = ", ".join(names[:12]) + ", ..." * (len(names) > 12)
            raise InputError(
                f"it has {len(names)} functions; give --function with one of {listed}", source
            )
        name = roots[0]
    found = [function for function in functions if name in (None, function.name.text)]
    if len(found) > 1:
        for statement in filter(lambda statement: statement.tokens, found[0].body):
            refuse_unless_straight(statement.tokens, source)  # Keeping one would not help.
        raise found[1].name.error(f"{found[1].name} is defined twice; keep one of the two", source)
    return found[0] if found else None


def _header(tokens: Tokens, dialect: Dialect) -> Function | None:
    if not tokens or tokens[0].text in _CONTROL | _ENDS:
        return None
    marks = [index for index, token in outermost(tokens) if token.text in ("(", ")")]
    for opening, closing in zip(marks[::2], marks[1::2], strict=True):
        name, before = tokens[opening - 1], tokens[: opening - 1]
        if opening and name.kind == "name" and name.text not in _NOT_NAMES:
            declared = parameters(tokens[opening + 1 : closing])
            exported = {p.name.text for p in declared if p.is_reference or dialect.fortran}
            if dialect.fortran:
                exported |= {name.text, *(token.text for token in tokens[closing + 3 :])}
            elif dialect.matlab:
                exported |= {token.text for token in before}
            return Function(name, declared, exported)
    return None


def _to_closing_brace(stream: list[Statement], opening: Token, source: str) -> Iterator[Statement]:
    depth = 1
    while stream:
        tokens, end = statement = stream.pop()
        depth += {"{": 1, "}": -1}.get(end.text, 0)
        if not depth:
            yield from [Statement(tokens, end._replace(text=";"))] * bool(tokens)
            return
        yield statement
    raise opening.error("this '{' is never closed", source)


def _to_end(stream: list[Statement]) -> Iterator[Statement]:
    """MATLAB needs no `end` before the next function."""
    while stream and [token.text for token in stream[-1].tokens[:1]] != ["function"]:
        statement = stream.pop()
        words = [token.text for token in statement.tokens[:2]]
        if words and words[0] in _ENDS and words[1:] in ([], ["function"], ["subroutine"]):
            return
        yield statement
