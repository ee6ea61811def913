"""Parsing one expression by Dijkstra's shunting yard, so that deep nesting needs no recursion."""

import re
from itertools import takewhile
from typing import Any, NoReturn

from cnfkit.modelling.sentence import COUNTING
from cnfkit.problems.formula.read import line_breaks, precedence
from cnfkit.problems.formula.read.arithmetic import Arithmetic, Sum, Value
from cnfkit.problems.formula.read.building import Builder
from cnfkit.problems.formula.read.doubts import Doubts
from cnfkit.problems.formula.read.integers import has_range, spelt_out
from cnfkit.problems.formula.read.precedence import (
    AMBIGUOUS,
    ARITHMETIC,
    BINARY,
    LOOSENESS,
    Pending,
)
from cnfkit.problems.formula.read.refusals import unexpected
from cnfkit.problems.formula.read.spellings import (
    BRACKETS,
    CLOSERS,
    DASHES,
    DOTS,
    FUNCTIONS,
    LETTER_V,
    MEANINGS,
    ON_INTEGERS,
    RESERVED,
    WORDS,
)
from cnfkit.problems.formula.read.tokens import Tokens, begins_operand, is_minus
from cnfkit.text.scanning import END, Token

MAX_DEPTH = 100_000

_N_ARY = {"and", "or"}  # A run of one of these becomes one node.
_IN_SUMS = {"not", *ARITHMETIC}
_MAYBE_SIGNS = {"+", *DASHES, *DOTS}
_NODES = {int}


class ShuntingYard:
    """`warnings` has the warnings so far, each with the first line that it is about."""

    def __init__(self, tokens: Tokens, builder: Builder) -> None:
        self._tokens, self._builder, self._source = tokens, builder, tokens.source
        self.warnings: dict[str, int] = {}
        self.arithmetic, self.doubts = Arithmetic(builder, tokens.source), Doubts(tokens)
        self._operands: list[Value] = []
        self._pending: list[Pending] = []
        # For each open bracket, the word of the function that it belongs to, if any.
        self._brackets: list[Token | None] = []
        self._first = tokens.end

    def expression(self, token: Token, role: str = "constraint") -> tuple[Value, Token]:
        """The value of the expression that begins with `token`, and the token that ends it.

        Its `role` is "constraint", "definition" or "objective".
        """
        take, brackets = self._tokens.take_across_lines, self._brackets
        self._first = token
        while True:
            last = self._operand(token)
            token = take(bool(brackets))
            while token.text in CLOSERS and brackets and self._close(token):
                last, token = token, take(bool(brackets))
            continues_line = not token.text and self._continues(last, role)
            if continues_line:
                token = take()
            meaning = MEANINGS.get(token.text, "")
            if token.text in _MAYBE_SIGNS or token.kind == "number":
                meaning, token = self._sign(meaning, token, last)
            if meaning in BINARY:
                self._infix(meaning, token, continues_line)
            else:
                if self._pending:
                    self._reduce("else" if meaning == "else" else "then")
                if token.kind == END and not self._pending:
                    return self._operands.pop(), token
                self._separate(meaning, token, last)
            token = take()

    def _operand(self, token: Token) -> Token:
        """Read up to a name or a constant and return it. Push any prefix operators and brackets."""
        while True:
            if len(self._pending) > MAX_DEPTH:
                raise token.error(f"it is nested more than {MAX_DEPTH:,} deep", self._source)
            text = token.text
            meaning = self._meaning_of(token) if text in WORDS else RESERVED.get(text)
            if meaning is None and token.kind == "name":
                if text not in ON_INTEGERS or self._tokens.peek().text != "(":
                    self._name(token)
                    return token
                self._open(self._tokens.take(), token)
            elif text in BRACKETS:
                self._open(token)
            elif meaning in ("not", "if"):
                self._pending.append(Pending(meaning, token))
            elif meaning == "call":
                self._open(self._tokens.take(), token)
            elif meaning in ("true", "false"):
                self._operands.append(self._builder.node("and" if meaning == "true" else "or"))
                return token
            elif meaning in COUNTING:
                if not self._open_count(token):
                    return token
            elif token.kind == "number":
                self._operands.append(self.arithmetic.number(token))
                return token
            elif text == "+":
                self._pending.append(Pending("positive", token))
            else:
                raise unexpected(token, "a name, '~' or '('", self._source)
            token = self._tokens.take_across_lines()

    def _name(self, token: Token) -> None:
        if not has_range(token):
            self._operands.append(self.arithmetic.value_of(token))
            return
        is_listed = self._brackets and self._brackets[-1] and self._pending[-1].kind == "("
        if not is_listed or self._tokens.peek_across_lines().text not in (",", ")"):
            remedy = "it can stand in a list, as in exactly(1, x[1..4]) or or(x[1..4])"
            raise token.error(f"{token} is several variables; {remedy}", self._source)
        values = [*map(self.arithmetic.value_of, spelt_out(token, self._source))]
        self._operands += values
        self._pending[-1].operands += len(values) - 1

    def _meaning_of(self, word: Token) -> str | None:
        """The meaning of a word where an operand is expected. None if it is a name."""
        meaning, following = WORDS[word.text], self._tokens.peek_across_lines(bool(self._brackets))
        if meaning in FUNCTIONS and following.text == "(" and word.text not in LETTER_V:
            return "call"
        if meaning in ("not", "if") and begins_operand(following):
            return meaning
        return RESERVED.get(word.text)

    def _continues(self, last: Token, role: str) -> bool:
        """Whether the next line goes on from this one, which ends with `last`."""
        first = self._tokens.peek_across_lines()
        if not is_minus(first):
            return line_breaks.begins_with_operator(self._tokens)
        tightest = takewhile(lambda top: top.kind in _IN_SUMS, reversed(self._pending))
        kinds = {top.kind for top in tightest} - {"not"}
        in_sum = bool(kinds) or isinstance(self._operands[-1], Sum)
        if role == "constraint" and "compare" not in kinds:
            return in_sum  # It has yet to be compared.
        if not in_sum and role == "definition":
            return False
        after_bound = kinds == {"compare"} and last.kind == "number"
        return line_breaks.subtracts(self._tokens, after_bound=after_bound)

    def _sign(self, meaning: str, token: Token, last: Token) -> tuple[str, Token]:
        """The meaning and the token of what may be a sign, after the operand that `last` ends."""
        if token.text in DOTS and last.kind == "number":
            return "times", token
        if is_minus(token):
            meaning = "minus"
            if token.kind == "number":
                self._tokens.put_back(token._replace(text=token.text[1:], column=token.column + 1))
                token = token._replace(kind="other", text="-")
        if meaning in ("plus", "minus") and last.text not in self.arithmetic.integers:
            self.doubts.note_sign(token, last)
        return meaning, token

    def _open(self, bracket: Token, function: Token | None = None) -> None:
        self._pending.append(Pending("(", bracket))
        self._brackets.append(function)

    def _open_count(self, word: Token) -> bool:
        """Read the `(K,` of a counting operator. False if it is `(K)`, which has no operands."""
        take = self._tokens.take_across_lines
        opening, bound, comma = take(bool(self._brackets)), take(), take()
        if opening.text != "(" or not re.fullmatch("-?[0-9]{1,18}", bound.text):
            raise word.error(f"write it as {word.text}(K, A, B, ...)", self._source)
        if comma.text == ")":
            self._operands.append(self._builder.node(word.text, int(bound.text)))
            return False
        if comma.text != ",":
            raise comma.unexpected("','", self._source)
        self._open(opening, word)
        self._operands.append(int(bound.text))  # In the node, the bound stands before the operands.
        self._pending[-1].operands += 1
        return True

    def _close(self, token: Token) -> bool:
        """Close the innermost bracket, if `token` does that."""
        self._reduce("then")
        if BRACKETS.get(self._pending[-1].token.text) != token.text:
            return False
        count = self._pending.pop().operands
        if word := self._brackets.pop():
            if word.text not in COUNTING:
                self._check_call(word, count)
            self._operands[-count:] = [self.arithmetic.call(word, self._operands[-count:])]
        elif not isinstance(self._operands[-1], int):
            self._operands[-1] = self.arithmetic.bracketed(self._operands[-1])
        return True

    def _check_call(self, word: Token, count: int) -> None:
        fewest, most = ON_INTEGERS.get(word.text) or FUNCTIONS[WORDS[word.text]]
        if not fewest <= count <= (most or count):
            number = fewest if most else f"at least {fewest}"
            raise word.error(f"{word} takes {number} operands, and not {count}", self._source)
        may_continue = word is self._first and word.text in WORDS
        if count == 1 and may_continue and self._builder.sentence.constraints:
            remedy = "put a space after it to continue the line before, or else leave it out"
            raise word.error(f"{word} has only one operand; {remedy}", self._source)

    def _infix(self, kind: str, token: Token, continues_line: bool) -> None:
        ambiguous = continues_line or kind in AMBIGUOUS or token.text in AMBIGUOUS
        pending = self._pending
        if token.text in WORDS:
            self.doubts.note_word(token, continues_line)
        while pending and (top := pending[-1]).kind in LOOSENESS:
            if ambiguous or top.ambiguous or (top.kind == "not" and kind in ARITHMETIC):
                self._check_grouping(top, Pending(kind, token, 2, ambiguous, continues_line))
            if top.kind == kind in _N_ARY:
                top.operands += 1
                if continues_line:
                    top.ambiguous = top.continues_line = True
                if token.text in DOTS:
                    top.token, top.ambiguous = token, True
                return
            if LOOSENESS[top.kind] > LOOSENESS[kind] or top.kind == kind == "implies":
                break  # An implication groups to the right.
            self._apply(pending.pop())
        pending.append(Pending(kind, token, 2, ambiguous, continues_line))

    def _check_grouping(self, left: Pending, right: Pending) -> None:
        if precedence.need_brackets(left, right):
            fact = f"notations differ on how {left.token} and {right.token} group"
            raise right.token.error(f"{fact}; add brackets", self._source)
        if warning := precedence.warning(left, right):
            remedy = "add brackets to say what is meant"
            self.warnings.setdefault(f"{warning}; {remedy}", right.token.line)

    def _separate(self, meaning: str, token: Token, last: Token) -> None:
        """Deal with the `then`, `else` or comma that comes before another operand."""
        top = self._pending[-1] if self._pending else None
        if top and (top.kind, token.text) == ("if", ","):
            token = self._tokens.take_across_lines()
            meaning = MEANINGS.get(token.text, "")
        if top and (top.kind, meaning) in (("if", "then"), ("then", "else")):
            top.kind, top.operands = meaning, top.operands + 1
        elif top and (top.kind, token.text) == ("(", ",") and self._brackets[-1]:
            top.operands += 1
        else:
            self._refuse(token, top, last)

    def _refuse(self, token: Token, top: Pending | None, last: Token) -> NoReturn:
        if top is None:
            raise unexpected(token, "an operator", self._source, last)
        closer = repr(BRACKETS.get(top.token.text, "then"))
        if token.kind == END:
            raise top.token.error(f"this {top.token} has no {closer}", self._source)
        raise unexpected(token, f"an operator or {closer}", self._source, last)

    def _reduce(self, loosest: str) -> None:
        """Apply the pending operators that bind at least as tightly as that one."""
        pending, limit = self._pending, LOOSENESS[loosest]
        while pending and LOOSENESS.get(pending[-1].kind, limit + 1) <= limit:
            self._apply(pending.pop())

    def _apply(self, top: Pending) -> None:
        operands: list[Any] = self._operands[-top.operands :]
        if top.kind in ARITHMETIC or top.token.text in DASHES or {*map(type, operands)} != _NODES:
            value = self.arithmetic.apply(top.kind, top.token, operands)
        else:
            value = self._builder.apply(top.kind, operands)
        self._operands[-top.operands :] = [value]
