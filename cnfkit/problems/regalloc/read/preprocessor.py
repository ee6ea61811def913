"""The C preprocessor, as far as kernels need it. A macro that is a pure function stays a call."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from cnfkit.problems.regalloc.read.dialects import is_type
from cnfkit.problems.regalloc.read.statements import Tokens, outermost, split
from cnfkit.problems.regalloc.read.tokens import DIRECTIVE, PASTE, is_doubled, touches
from cnfkit.text.scanning import Token

_MAX_DEPTH = 60
_MAX_TOKENS = 300_000  # In all expansions together.
_BLANK = "$"  # Stands for any argument. No name can be mistaken for it.
_MAX_PLACE = 60
_SELECTORS = {"[", ".", "->"}


class Macro(NamedTuple):
    """`parameters` is None if its name has no parentheses."""

    parameters: list[str] | None
    body: Tokens


class Preprocessor:
    """No condition is evaluated, so whatever depends on one must not be part of the program.

    `sections` has, for each line of code under an `#if`, the innermost directive above it.
    """

    def __init__(self, source: str) -> None:
        self.sections: dict[int, Token] = {}
        self._source, self._room = source, _MAX_TOKENS
        self._defined: dict[str, Macro] = {}
        self._is_pure: dict[str, bool] = {}
        self._doubtful: set[str] = set()  # Macros whose meaning depends on a condition.
        self._open: list[Token] = []

    def expanded(self, lines: list[list[Token]]) -> Iterator[list[Token]]:
        # Without an `#endif`, "# if" starts a comment.
        conditional = any(line[0].kind == DIRECTIVE and line[1].text == "endif" for line in lines)
        code: list[Token] = []  # The arguments of a macro may take several lines.
        depth = 0
        for line in lines:
            if line[0].kind != DIRECTIVE:
                if self._open:
                    self.sections[line[0].line] = self._open[-1]
                if not self._defined and not code:
                    yield line
                    continue
                code += line
                depth += sum((token.text == "(") - (token.text == ")") for token in line)
                if depth <= 0:
                    yield from filter(
                        None, [_with_bare_places(self._expanded(code, frozenset(), 0))]
                    )
                    code, depth = [], 0
            elif line[1].text in ("define", "undef"):
                self._define(*line)
            elif conditional:
                if not line[1].text.startswith("if"):
                    del self._open[-1:]
                self._open += [line[1]] * (line[1].text != "endif")
        yield from filter(None, [code])

    def _define(self, mark: Token, directive: Token, *rest: Token) -> None:
        if not rest or rest[0].kind != "name":
            return
        name, body = rest[0], rest[1:]
        # "# define x as the sum" is a comment.
        if directive.column > mark.column + 1 and not (self._open or name.text.isupper()):
            return
        macro, earlier = _macro(name, body), self._defined.pop(name.text, None)
        self._is_pure.clear()  # One macro may change what the others mean.
        if directive.text == "undef":
            return
        # A name that a doubtful macro makes, as in `#define f PREFIX(f)`, is best left alone.
        renames = len(body) == 4 and body[0].text in self._doubtful and body[1].text == "("
        if renames or (self._open and _shape(earlier or macro) != _shape(macro)):
            self._doubtful.add(name.text)
        if name.text not in self._doubtful:
            self._defined[name.text] = macro

    def _expanded(self, tokens: Tokens, hidden: frozenset[str], depth: int) -> list[Token]:
        """The `hidden` names stay as they are, so that no macro is expanded within itself."""
        result, position, closing = [], 0, _closing_parentheses(tokens)
        while position < len(tokens):
            name, position = tokens[position], position + 1
            stays = name.text in hidden or self._is_pure.get(name.text)
            macro = None if stays else self._defined.get(name.text)
            if macro is None or (macro.parameters is not None and position not in closing):
                result.append(name)
                continue
            if depth == _MAX_DEPTH:
                raise name.error("macros are nested too deeply", self._source)
            inner, body = hidden | {name.text}, _moved(macro.body, name)
            self._spend(len(body), name)
            if macro.parameters is not None:
                if name.text not in self._is_pure:
                    blanks = dict.fromkeys(macro.parameters, (name._replace(text=_BLANK),))
                    whole = [part for token in body for part in blanks.get(token.text, [token])]
                    self._is_pure[name.text] = _is_pure(self._expanded(whole, inner, depth + 1))
                if self._is_pure[name.text]:
                    result.append(name)
                    continue
                inside = tokens[position + 1 : closing[position]]
                position = closing[position] + 1
                given = split(inside, ",") if inside or macro.parameters else []
                if len(given) != len(macro.parameters):
                    fault = f"the macro {name} is defined for ({', '.join(macro.parameters)})"
                    raise name.error(f"{fault}, but is given {len(given)}", self._source)
                arguments = dict(zip(macro.parameters, given, strict=True))
                body = _moved(self._filled(body, arguments, hidden, depth + 1), name)
            result += self._expanded(body, inner, depth + 1)
        return result

    def _filled(
        self, body: Tokens, arguments: dict[str, Tokens], hidden: frozenset[str], depth: int
    ) -> list[Token]:
        """The body with arguments for parameters, and with the tokens around each `##` joined."""
        result: list[Token] = []
        words = ["", *(token.text for token in body), ""]
        for before, token, after in zip(words, body, words[2:], strict=False):
            part = arguments.get(token.text, [token] * (token.text != PASTE))
            self._spend(len(part), token)
            if token.text in arguments and PASTE not in (before, after):
                part = self._expanded(part, hidden, depth)
            if before == PASTE and result and part:
                result[-1] = result[-1]._replace(text=result[-1].text + part[0].text)
                part = part[1:]
            result += part
        return result

    def _spend(self, tokens: int, at: Token) -> None:
        self._room -= tokens
        if self._room < 0:
            raise at.error(f"the macros expand to over {_MAX_TOKENS:,} tokens", self._source)


def _is_pure(body: Tokens) -> bool:
    """Whether it changes nothing, and reads nothing but the values of its parameters."""
    if not body or any(token.text == "," for _, token in outermost(body)):
        return False
    for token, after in pairwise([*body, body[-1]._replace(text="")]):
        if token.kind == "assign" or token.text in (";", PASTE, *_SELECTORS):
            return False
        if is_doubled(token, after):
            return False
        is_parameter, is_called = token.text == _BLANK, after.text == "("
        if token.kind == "name" and is_parameter == is_called and not is_type(token.text):
            return False
    return True


def _with_bare_places(tokens: Tokens) -> list[Token]:
    """Macros guard their parameters, but `(p)->x` and `(a[0]) += b` are read without the guard."""
    guards = set()
    for opening, closing in _closing_parentheses(tokens).items():
        before = tokens[max(opening - 1, 0)]
        is_call = before.text == "]" or (before.kind == "name" and before.text != "return")
        is_used = any(
            t.kind == "assign" or t.text in _SELECTORS for t in tokens[closing + 1 : closing + 2]
        )
        if is_used and not is_call and closing - opening <= _MAX_PLACE:
            marks = [token for _, token in outermost(tokens[opening + 1 : closing])]
            if all(token.kind == "name" or token.text in ("]", *_SELECTORS) for token in marks):
                guards |= {opening, closing}
    return [token for index, token in enumerate(tokens) if index not in guards]


def _moved(tokens: Tokens, to: Token) -> list[Token]:
    """The tokens at the place of the call. The two halves of `++` or `--` still touch."""
    return [
        token._replace(line=to.line, column=to.column + is_doubled(before, token))
        for before, token in pairwise([to, *tokens])
    ]


def _closing_parentheses(tokens: Tokens) -> dict[int, int]:
    """For the index of each `(` that is closed, that of its `)`."""
    closing, opened = {}, []
    for index, token in enumerate(tokens):
        if token.text == "(":
            opened.append(index)
        elif token.text == ")" and opened:
            closing[opened.pop()] = index
    return closing


def _macro(name: Token, body: Tokens) -> Macro:
    parameters, words = None, [token.text for token in body]
    if words[:1] == ["("] and ")" in words and touches(name, body[0]):
        end = words.index(")")
        parameters, body, words = words[1:end:2], body[end + 1 :], words[end + 1 :]
    if words[:1] == ["do"] and "".join(words[-5:]).removesuffix(";").endswith("while(0)"):
        body = body[1 : -5 if words[-1] == ";" else -4]
    return Macro(parameters, body)


def _shape(macro: Macro) -> list[str]:
    """Macros that differ only in their numbers cost the same."""
    return ["0" if token.kind == "number" else token.text for token in macro.body]
