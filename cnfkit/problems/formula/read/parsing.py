"""A text of formulas: its quantifiers, definitions, constraints and objective."""

import re
from collections import ChainMap
from typing import Any

from cnfkit.modelling.sentence import ObjectiveLine, Sentence
from cnfkit.problems.formula.read.arithmetic import Comparison, Dashed, Sum
from cnfkit.problems.formula.read.building import Builder
from cnfkit.problems.formula.read.doubts import lookalikes
from cnfkit.problems.formula.read.integers import (
    check_comments,
    check_names,
    read_domain,
    spelt_out,
)
from cnfkit.problems.formula.read.precedence import BINARY
from cnfkit.problems.formula.read.refusals import other_language, unexpected
from cnfkit.problems.formula.read.shunting_yard import ShuntingYard
from cnfkit.problems.formula.read.spellings import (
    FUNCTIONS,
    IN,
    LETTER_V,
    MEANINGS,
    OBJECTIVES,
    RESERVED,
    WORDS,
)
from cnfkit.problems.formula.read.tokens import NAME, Tokens, begins_operand, is_minus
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
        self._source = source
        self._tokens, self._builder = Tokens(text.split("\n"), source), Builder()
        self._sentence = self._builder.sentence
        self._yard = ShuntingYard(self._tokens, self._builder)
        self._arithmetic = self._yard.arithmetic
        self._lone_name = ""  # The line before, if it is just a name with no `;` after it.

    def parse(self) -> Sentence:
        while (token := self._tokens.take_across_lines()) is not self._tokens.end:
            meaning = RESERVED.get(token.text)
            if meaning in ("forall", "exists"):
                self._quantify(token)
            elif meaning == "let":
                self._define(token)
            elif token.kind == "name" and self._tokens.peek().text in (",", *IN) and not meaning:
                self._declare(token)
            elif token.text in OBJECTIVES and self._begins_objective(token):
                self._optimise(token)
            elif token.kind != END:
                self._constrain(token)
        if not (self._sentence.constraints or self._sentence.objective or self._sentence.domains):
            raise InputError("it has no constraint; is it empty?", self._source)
        if self._sentence.prefix and self._sentence.domains is not None:
            raise InputError("a formula with quantifiers cannot have integers", self._source)
        integers = self._arithmetic.integers
        check_comments(self._tokens.lines, integers, self._source)
        check_names(self._sentence, self._builder.first_lines, integers, self._source)
        self._arithmetic.doubt_booleans(self._yard.warnings)
        defined = ChainMap[str, Any](self._builder.named, self._arithmetic.named)
        self._yard.doubts.check(defined, self._arithmetic.lines, self._yard.warnings)
        self._arithmetic.check_dashes(self._yard.warnings)
        names = lookalikes(self._builder.first_lines, self._builder.named)
        for message, line in [*self._yard.warnings.items(), *names]:
            warn(message, self._source, line)
        return self._sentence

    def _quantify(self, token: Token) -> None:
        if self._sentence.constraints or self._sentence.objective:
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

    def _declare(self, first: Token) -> None:
        """A line such as `x, y[1..3] in 0..9`."""
        names = [first]
        while self._tokens.accept(","):
            names.append(self._tokens.take_across_lines())
        if not self._tokens.accept(*IN):
            raise unexpected(
                self._tokens.peek() if names[1:] else first,
                "an operator, or 'in' for a declaration",
                self._source,
            )
        domain = read_domain(self._tokens)
        for token in (cell for name in names for cell in spelt_out(name, self._source)):
            name = self._new_name(token)
            self._arithmetic.name_integer(name, self._builder.declare(name, domain), token)

    def _define(self, token: Token) -> None:
        name = self._new_name(self._tokens.take())
        self._tokens.expect("=")
        value, _ = self._yard.expression(self._tokens.take_across_lines(), "definition")
        if name in self._builder.named:
            raise token.error(f"{name!r} is used in its own definition", self._source)
        if isinstance(value, Sum | Dashed):
            self._arithmetic.named[name] = self._arithmetic.bracketed(value)
        if not isinstance(value, Sum):
            self._builder.named[name] = self._arithmetic.formula(value)

    def _constrain(self, first: Token) -> None:
        value, end = self._yard.expression(first)
        text = self._excerpt(first, end)
        if isinstance(value, Sum) and self._lone_name in OBJECTIVES:
            raise first.error(f"begin this sum on the line of {self._lone_name!r}", self._source)
        node = self._arithmetic.formula(value)
        self._builder.require(node, first.line, text)
        if (text in WORDS and len(text) > 1) or text in OBJECTIVES:
            warning = "a word that stands alone is read as a variable, and not as an operator"
            self._yard.warnings.setdefault(warning, first.line)
        elif first.text == "-" and text.startswith(("- ", "-- ")):
            self._doubt_dash(first)
        self._lone_name = text if text == first.text and not end.text else ""

    def _doubt_dash(self, dash: Token) -> None:
        """A constraint begins with a dash and a space: warn, or refuse if it is ambiguous."""
        is_sign = dash in self._arithmetic.minus_signs
        if is_sign and self._lone_name:
            fact = "this line could be subtracted from the name before it, or be a new constraint"
            remedy = "move the dash to the end of that line, or end that line with ;"
            raise dash.error(f"{fact}; {remedy}", self._source)
        warning = "a dash is read as a negation, and not as a bullet or the start of a comment"
        if is_sign:
            warning = (
                "a dash is read as the sign of a new constraint's first term, and not as a bullet"
            )
        self._yard.warnings.setdefault(warning, dash.line)

    def _begins_objective(self, word: Token) -> bool:
        """Whether a word such as `minimize` is followed by a sum, and so cannot be a name."""
        first = self._tokens.peek()
        if first.kind != "name" or MEANINGS.get(first.text) not in BINARY:
            return begins_operand(first) or is_minus(first) or first.text in ("+", ":")
        # The next word may be an operator or a name, as in `minimize v`.
        self._tokens.take()
        adjacent, second = self._tokens.peek(), self._tokens.peek_across_lines()
        if adjacent is not second:
            self._tokens.put_back(adjacent)
        self._tokens.put_back(first)
        joins = begins_operand(second) or MEANINGS.get(second.text) in FUNCTIONS
        if joins and first.text in LETTER_V:
            self._yard.doubts.note_objective(word, first)
        return not joins

    def _optimise(self, word: Token) -> None:
        if earlier := self._sentence.objective:
            raise word.error(f"there is an objective already, in line {earlier.line}", self._source)
        if self._sentence.prefix:
            raise word.error("a formula with quantifiers cannot have an objective", self._source)
        self._tokens.accept(":")
        value, end = self._yard.expression(self._tokens.take_across_lines(), "objective")
        if isinstance(value, Comparison):
            remedy = "give the constraint a line of its own, or put it in brackets as a term"
            raise value.token.error(f"an objective is a sum; {remedy}", self._source)
        weights, constant = self._arithmetic.summand(value, word).linear.expanded()
        terms, text = ([*weights.values()], [*weights]), self._excerpt(word, end)
        self._builder.optimise(
            ObjectiveLine(OBJECTIVES[word.text], constant, *terms, word.line, text)
        )
        self._lone_name = ""

    def _new_name(self, token: Token) -> str:
        if token.kind != "name" or token.text in RESERVED:
            raise token.unexpected("a name", self._source)
        name = token.text.strip('"')
        if name in self._builder.named or name in self._arithmetic.named:
            raise token.error(f"the name {name!r} is in use already", self._source)
        return name

    def _excerpt(self, first: Token, end: Token) -> str:
        """The start of a constraint as it was typed, to show beside its line number."""
        alone = end.line == first.line
        text = self._tokens.lines[first.line - 1][
            first.column - 1 : end.column - 1 if alone else None
        ]
        return text.strip() if alone and len(text) <= _SHOWN else text[:_SHOWN].strip() + " ..."
