"""The syntax of formulas, read by a shunting yard, so that depth costs no recursion."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from cnfkit.errors import InputError
from cnfkit.logic.sentence import COUNTING, Constraint, Node, Sentence
from cnfkit.text.scanning import END, Token, scan
from cnfkit.text.source import PathName, Source

MAX_DEPTH = 100_000
_SHOWN = 200

_NAME = r"[^\W\d][\w.']*(?:\[[\w,.-]*\])*"
_TOKEN = re.compile(
    rf'#.*|(?P<name>{_NAME}|"[^"]+")|(?P<symbol><[-=]>|[-=]>|&&|\|\||/\\|\\/)'
    r"|(?P<number>-?[0-9]\w*)|(?P<end>;)|(?P<other>\S)"
)
_SPELLINGS = {
    "not": "~ ! not NOT ¬",
    "and": "& && and AND ∧ /\\",
    "xor": "xor XOR ⊕",
    "or": "| || or OR \N{LOGICAL OR} \\/",
    "implies": "-> => → ⇒",
    "iff": "<-> <=> ↔ ⇔",
    "true": "true True TRUE",
    "false": "false False FALSE",
    "forall": "forall ∀",
    "exists": "exists ∃",
} | {word: word for word in (*COUNTING, "if", "then", "else", "let")}
_MEANINGS = {spelling: meaning for meaning, text in _SPELLINGS.items() for spelling in text.split()}
# What binds more loosely has a higher number. The branch after `else` runs as far as it can.
_LOOSENESS = {
    name: i for i, name in enumerate(["not", "and", "xor", "or", "implies", "iff", "else"])
}
_BINARY = _LOOSENESS.keys() - {"not", "else"}
_UNFINISHED = {*_LOOSENESS, "then"}
_CLOSERS = {"(": "')'", "if": "'then'", "then": "'else'"} | dict.fromkeys(COUNTING, "')'")


def read_formula(path: PathName, *, text_encoding: str | None = None) -> Sentence:
    """The formula in a file, or on standard input for `-`."""
    source = Source(path, text_encoding)
    sentence = parse_formula(source.text(), source.name)
    source.warn_of_guessed_names(sentence.names)
    return sentence


def parse_formula(text: str, source: str = "the formula") -> Sentence:
    return _Parser(text, source).parse()


def spelt(name: str) -> str:
    """A name as a formula must write it."""
    return name if re.fullmatch(_NAME, name) and name not in _MEANINGS else f'"{name}"'


@dataclass(slots=True)
class _Waiting:
    """An operator or a bracket, which is to take the last `operands` expressions."""

    kind: str
    token: Token
    operands: int = 1
    bound: int = 0


class _Parser:
    def __init__(self, text: str, source: str) -> None:
        self._source, self._lines = source, text.split("\n")
        self._tokens = _joined(scan(text, _TOKEN))
        self._sentence = Sentence()
        self._numbers: dict[Node, int] = {}
        self._known: dict[str, int] = {}  # The node of each variable, and of each `let`.
        self._last = Token(END, "", 1, 1)

    def parse(self) -> Sentence:
        for token in self._tokens:
            meaning = _MEANINGS.get(token.text)
            if meaning in ("forall", "exists"):
                self._quantify(token)
            elif meaning == "let":
                name, equals = self._new_name(self._next()), self._next()
                if equals.text != "=":
                    raise equals.unexpected("'='", self._source)
                node = self._expression(self._next())
                if name in self._known:
                    raise token.error(f"{name!r} is used in its own definition", self._source)
                self._known[name] = node
            elif token.kind != END:
                node = self._expression(token)
                self._sentence.constraints.append(Constraint(node, token.line, self._since(token)))
        if not self._sentence.constraints:
            raise InputError("it has no constraint; is it empty?", self._source)
        self._sentence.nodes = list(self._numbers)
        return self._sentence

    def _quantify(self, token: Token) -> None:
        if self._sentence.constraints:
            raise token.error("quantifiers must come before all constraints", self._source)
        first = len(self._sentence.names)
        while (name := self._next()).kind != END and name.text not in (":", "."):
            if name.text != ",":
                self._variable(self._new_name(name))
        block = list(range(first, len(self._sentence.names)))
        if not block:
            raise name.unexpected("a name", self._source)
        self._sentence.prefix.append((_MEANINGS[token.text] == "forall", block))

    def _expression(self, token: Token) -> int:
        done: list[int] = []
        waiting: list[_Waiting] = []
        while True:
            done.append(self._operand(token, waiting))
            while True:
                token = self._next()
                meaning = _MEANINGS.get(token.text) or (token.text if token.kind != "name" else "")
                # An implication groups to the right, and a run of "and" or "or" is one node.
                lazy = meaning in ("implies", "and", "or")
                self._reduce(
                    done, waiting, _LOOSENESS[meaning] - lazy if meaning in _BINARY else 99
                )
                top = waiting[-1] if waiting else None
                if token.kind == END and top is None:
                    return done[0]
                if self._take(token, meaning, top, done, waiting):
                    break
            token = self._next()

    def _take(
        self,
        token: Token,
        meaning: str,
        top: _Waiting | None,
        done: list[int],
        waiting: list[_Waiting],
    ) -> bool:
        """Deal with a token that follows an operand, and tell whether another operand is due."""
        kind = top.kind if top else ""
        if top and (meaning == kind in ("and", "or") or (meaning == "," and kind in COUNTING)):
            top.operands += 1
        elif meaning in _BINARY:
            waiting.append(_Waiting(meaning, token, 2))
        elif top and (kind, meaning) in (("if", "then"), ("then", "else")):
            top.kind, top.operands = meaning, top.operands + 1
        elif top and meaning == ")" and _CLOSERS[kind] == "')'":
            if waiting.pop().kind != "(":
                done[-top.operands :] = [self._node(kind, top.bound, *done[-top.operands :])]
            return False
        elif top and token.kind == END:
            raise top.token.error(f"this {top.token} has no {_CLOSERS[kind]}", self._source)
        elif meaning == "^":
            message = "'^' means 'and' to some and 'xor' to others; write & or xor"
            raise token.error(message, self._source)
        else:
            raise token.unexpected(
                "an operator" + (f" or {_CLOSERS[kind]}" if top else ""), self._source
            )
        return True

    def _operand(self, token: Token, waiting: list[_Waiting]) -> int:
        """Read up to a name or a constant, and note what opens on the way."""
        while True:
            meaning = _MEANINGS.get(token.text)
            if len(waiting) > MAX_DEPTH:
                raise token.error(f"it is nested more than {MAX_DEPTH:,} deep", self._source)
            if meaning is None and token.kind == "name":
                return self._variable(token.text.strip('"'))
            if meaning in ("true", "false"):
                return self._node("and" if meaning == "true" else "or")
            if meaning in COUNTING:
                opening, bound, comma = self._next(), self._next(), self._next()
                if opening.text != "(" or not re.fullmatch("-?[0-9]{1,18}", bound.text):
                    raise token.error(f"write it as {meaning}(K, A, B, ...)", self._source)
                if comma.text == ")":
                    return self._node(meaning, int(bound.text))
                if comma.text != ",":
                    raise comma.unexpected("','", self._source)
                waiting.append(_Waiting(meaning, opening, 1, int(bound.text)))
            elif meaning in ("not", "if") or token.text == "(":
                waiting.append(_Waiting(meaning or "(", token))
            else:
                raise token.unexpected("a name, '~' or '('", self._source)
            token = self._next()

    def _reduce(self, done: list[int], waiting: list[_Waiting], looseness: int) -> None:
        while waiting and _LOOSENESS.get(waiting[-1].kind, 100) <= looseness:
            top = waiting.pop()
            kind = "if" if top.kind == "else" else top.kind
            done[-top.operands :] = [self._node(kind, *done[-top.operands :])]

    def _next(self) -> Token:
        self._last = next(self._tokens, self._last)
        return self._last

    def _new_name(self, token: Token) -> str:
        if token.kind != "name" or token.text in _MEANINGS:
            raise token.unexpected("a name", self._source)
        if (name := token.text.strip('"')) in self._known:
            raise token.error(f"the name {name!r} is in use already", self._source)
        return name

    def _variable(self, name: str) -> int:
        if name not in self._known:
            self._known[name] = self._node("var", len(self._sentence.names))
            self._sentence.names.append(name)
        return self._known[name]

    def _node(self, *parts: object) -> int:
        return self._numbers.setdefault(parts, len(self._numbers))

    def _since(self, first: Token) -> str:
        """The start of a constraint as it was typed, to show beside its line number."""
        alone = self._last.line == first.line
        text = self._lines[first.line - 1][
            first.column - 1 : self._last.column - 1 if alone else None
        ]
        return text.strip() if alone and len(text) <= _SHOWN else text[:_SHOWN].strip() + " ..."


def _joined(tokens: Iterator[Token]) -> Iterator[Token]:
    """A statement goes on to the next line within brackets, and after an operator."""
    depth, previous = 0, ""
    for token in tokens:
        text = token.text
        if text == "(":
            depth += 1
        elif text == ")":
            depth -= 1
        elif not text and (depth > 0 or _MEANINGS.get(previous) in _UNFINISHED or previous == "="):
            continue
        previous = text
        yield token
    yield token  # The last is the end of a line, which nothing can follow.
