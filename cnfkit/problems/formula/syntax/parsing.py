"""A text of formulas: its quantifiers, definitions and constraints."""

import re

from cnfkit.problems.formula.sentence import Constraint, Sentence
from cnfkit.problems.formula.syntax.building import Builder
from cnfkit.problems.formula.syntax.lookalikes import lookalikes
from cnfkit.problems.formula.syntax.refusals import other_language
from cnfkit.problems.formula.syntax.shunting_yard import ShuntingYard
from cnfkit.problems.formula.syntax.spellings import RESERVED, WORDS
from cnfkit.problems.formula.syntax.tokens import NAME, Tokens
from cnfkit.support.errors import InputError, warn
from cnfkit.text.scanning import END, Token
from cnfkit.text.source import PathName, Source

_SHOWN = 200


def read_formula(path: PathName, *, text_encoding: str | None = None) -> Sentence:
    """The formula in a file, or on standard input for `-`."""
    source = Source(path, text_encoding)
    sentence = parse_formula(source.text(), source.name)
    source.warn_of_guessed_names(sentence.names)
    return sentence


def parse_formula(text: str, source: str = "the formula") -> Sentence:
    try:
        return _Parser(text, source).parse()
    except InputError as error:
        raise other_language(text, source) or error from None


def spelt(name: str) -> str:
    """The name as it is written in a formula: in quotes, if it needs them."""
    return name if re.fullmatch(NAME, name) and name not in RESERVED else f'"{name}"'


class _Parser:
    def __init__(self, text: str, source: str) -> None:
        self._source, self._lines = source, text.split("\n")
        self._tokens, self._builder = Tokens(self._lines), Builder()
        self._sentence = self._builder.sentence
        self._yard = ShuntingYard(self._tokens, self._builder, source)

    def parse(self) -> Sentence:
        while (token := self._tokens.take(True)) is not self._tokens.end:
            meaning = RESERVED.get(token.text)
            if meaning in ("forall", "exists"):
                self._quantify(token)
            elif meaning == "let":
                self._define(token)
            elif token.kind != END:
                self._constrain(token)
        if not self._sentence.constraints:
            raise InputError("it has no constraint; is it empty?", self._source)
        self._yard.check_letter_v()
        names = lookalikes(self._builder.first_lines, self._builder.named)
        for message, line in [*self._yard.warnings.items(), *names]:
            warn(message, self._source, line)
        return self._builder.finished()

    def _quantify(self, token: Token) -> None:
        if self._sentence.constraints:
            raise token.error("quantifiers must come before all constraints", self._source)
        first = len(self._sentence.names)
        while (name := self._tokens.take()).kind != END and name.text not in (":", "."):
            if name.text != ",":
                self._new_name(name)
                self._builder.variable(name)
        block = list(range(first, len(self._sentence.names)))
        if not block:
            raise name.unexpected("a name", self._source)
        self._sentence.prefix.append((RESERVED[token.text] == "forall", block))

    def _define(self, token: Token) -> None:
        name, equals = self._new_name(self._tokens.take()), self._tokens.take()
        if equals.text != "=":
            raise equals.unexpected("'='", self._source)
        node, _ = self._yard.expression(self._tokens.take(past_line_ends=True))
        if name in self._builder.named:
            raise token.error(f"{name!r} is used in its own definition", self._source)
        self._builder.named[name] = node

    def _constrain(self, first: Token) -> None:
        node, end = self._yard.expression(first)
        text = self._excerpt(first, end)
        self._sentence.constraints.append(Constraint(node, first.line, text))
        if text in WORDS and len(text) > 1:
            warning = "a word that stands alone is read as a variable, and not as an operator"
            self._yard.warnings.setdefault(warning, first.line)
        elif first.text == "-" and text.startswith(("- ", "-- ")):
            warning = "a dash is read as a negation, and not as a bullet or the start of a comment"
            self._yard.warnings.setdefault(warning, first.line)

    def _new_name(self, token: Token) -> str:
        if token.kind != "name" or token.text in RESERVED:
            raise token.unexpected("a name", self._source)
        if (name := token.text.strip('"')) in self._builder.named:
            raise token.error(f"the name {name!r} is in use already", self._source)
        return name

    def _excerpt(self, first: Token, end: Token) -> str:
        """The start of a constraint as it was typed, to show beside its line number."""
        alone = end.line == first.line
        text = self._lines[first.line - 1][first.column - 1 : end.column - 1 if alone else None]
        return text.strip() if alone and len(text) <= _SHOWN else text[:_SHOWN].strip() + " ..."
