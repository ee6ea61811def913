"""Variables that outlive a call: those of the file, and static ones."""

from collections.abc import Iterator, Sequence

from cnfkit.problems.regalloc.read.declarations import declarators
from cnfkit.problems.regalloc.read.dialects import Dialect
from cnfkit.problems.regalloc.read.functions import Function
from cnfkit.problems.regalloc.read.spellings import in_standard_form
from cnfkit.problems.regalloc.read.statements import Tokens, signs_in, split
from cnfkit.text.scanning import Token


def changing(program: Function, functions: Sequence[Function], dialect: Dialect) -> set[str]:
    """What the program assigns, and what any function does that is not that function's own."""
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
