"""The functions of a file: which one is the program, and which variables the others change."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from cnfkit.problems.regalloc.read.declarations import Declarator, declarators, parameters
from cnfkit.problems.regalloc.read.dialects import Dialect
from cnfkit.problems.regalloc.read.refusals import refuse_unless_straight
from cnfkit.problems.regalloc.read.spellings import in_standard_form
from cnfkit.problems.regalloc.read.statements import Statement, Tokens, outermost, signs_in, split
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
            advice = f"give --function with one of {listed}"
            raise InputError(f"it has {len(names)} functions; {advice}", source)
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


def changing(program: Function, functions: Sequence[Function], dialect: Dialect) -> set[str]:
    """The variables that the program assigns, and the global ones that any function assigns."""
    foreign = (_changed_by(function, dialect) - _own(function) for function in functions)
    return _changed_by(program, dialect).union(*foreign)


def refuse_impure_calls(
    program: Function,
    functions: Sequence[Function],
    shared: set[str],
    source: str,
    dialect: Dialect,
) -> None:
    """A call is read as a pure operation, so it must not touch a `shared` variable that changes."""
    written = (_changed_by(program, dialect) & shared) - _own(program)
    uncalled = {f.name.text: f for f in functions if f is not program}
    calls = list(program.calls())
    for call in calls:
        if helper := uncalled.pop(call.text, None):
            calls += helper.calls()
            foreign = shared - _own(helper)
            kept = {name.text for name in _declared(helper, static=True)}
            kept |= {p.name.text for p in helper.parameters if p.is_reference}
            read = {token.text for statement in helper.body for token in statement.tokens}
            touched = (_changed_by(helper, dialect) & (foreign | kept)) | (read & foreign & written)
            if touched:
                fault = f"{call} shares the variable {min(touched)!r}, which changes"
                advice = "a call must be a pure operation, so put its statements here"
                raise call.error(f"{fault}; {advice}", source)


def is_static(declaration: Tokens) -> bool:
    return any(token.text == "static" for token in declaration[:3])


def _changed_by(function: Function, dialect: Dialect) -> set[str]:
    """The variables and arrays that it assigns, other than by declaring them."""
    changed = set()
    for statement in function.body:
        tokens = in_standard_form(statement.tokens, dialect)
        if signs_in(tokens) and not declarators(tokens):
            for part in split(tokens, ","):
                for start in [0, *(sign + 1 for sign in signs_in(part))][:-1]:
                    changed.add(next((t.text for t in part[start:] if t.kind == "name"), ""))
    return changed


def _own(function: Function) -> set[str]:
    parameters = (parameter.name for parameter in function.parameters)
    return {name.text for name in [*parameters, *_declared(function)]}


def _declared(function: Function, *, static: bool = False) -> Iterator[Token]:
    for tokens, _ in function.body:
        if tokens and tokens[0].text != "return" and (is_static(tokens) or not static):
            yield from (declarator.name for declarator in declarators(tokens))
