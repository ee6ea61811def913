"""The C preprocessor, as far as kernels need it."""

from collections.abc import Iterator

from cnfkit.problems.regalloc.read.macros import Macro, Macros
from cnfkit.problems.regalloc.read.statements import Tokens
from cnfkit.problems.regalloc.read.tokens import DIRECTIVE, touches
from cnfkit.text.scanning import Token


class Preprocessor:
    """No condition is evaluated, so whatever depends on one must not be part of the program.

    `sections` has, for each line of code under an `#if`, the innermost directive above it.
    """

    def __init__(self, source: str) -> None:
        self.sections: dict[int, Token] = {}
        self._macros = Macros(source)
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
                if not self._macros.defined and not code:
                    yield line
                    continue
                code += line
                depth += sum((token.text == "(") - (token.text == ")") for token in line)
                if depth <= 0:
                    yield from filter(None, [self._macros.expanded(code)])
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
        macro, earlier = _macro(name, body), self._macros.forget(name.text)
        if directive.text == "undef":
            return
        # A name that a doubtful macro makes, as in `#define f PREFIX(f)`, is best left alone.
        renames = len(body) == 4 and body[0].text in self._doubtful and body[1].text == "("
        if renames or (self._open and _shape(earlier or macro) != _shape(macro)):
            self._doubtful.add(name.text)
        if name.text not in self._doubtful:
            self._macros.defined[name.text] = macro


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
