"""Numbers, sums and comparisons. Where a sign could also be a connective, the text is refused."""

import math
import re
from functools import partial, reduce
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from cnfkit.modelling.linear import Linear
from cnfkit.problems.formula.read.building import Builder
from cnfkit.problems.formula.read.integers import index_words, spelt_out
from cnfkit.problems.formula.read.precedence import LOOSENESS
from cnfkit.problems.formula.read.refusals import no_formula
from cnfkit.problems.formula.read.spellings import COMPARISONS, DASHES, MEANINGS, ON_INTEGERS
from cnfkit.support.errors import InputError
from cnfkit.text.scanning import Token

# Reading a number takes time that is quadratic in its length.
MAX_DIGITS = 100_000
# With `let`, a short text can use a long sum any number of times.
MAX_TERMS = 20_000_000

_MAX_BITS = math.ceil(MAX_DIGITS * math.log2(10))
_NUMBER = re.compile("-?[0-9]+(?:_[0-9]+)*")
_CHAINS = ({"<", "<="}, {">", ">="})
# What these may mean between two formulas, besides a comparison, and how to write that.
_CONNECTIVES = {
    "<=": ("an arrow", "<- or ->"),
    ">": ("'implies'", "->"),
    **dict.fromkeys(["=", "=="], ("'if and only if'", "<->")),
    **dict.fromkeys(["!=", "≠"], ("'xor'", "xor")),
}
_NOT_OR_MINUS = "this dash could mean 'not' or 'minus'; write ~a for the one, or -1*a for the other"


class Sum(NamedTuple):
    """`token` is its first sign, or else its number. No multiplier in it is longer than `bits`.

    It is `boolean` if it has only formulas and `+`, so that Boolean algebra could read it too.
    It is `numeric` if it has an integer variable or a function.
    """

    linear: Linear
    token: Token
    bits: int = 0
    boolean: bool = False
    numeric: bool = False


class Dashed(NamedTuple):
    """A formula after a dash. The dash has been read as "not", but in a sum it would be a minus."""

    node: int
    operand: "int | Dashed"
    token: Token
    bracketed: bool = False


class Comparison(NamedTuple):
    """A comparison, or a chain of them, outside any brackets of its own. `token` is the last."""

    node: int
    token: Token
    left: "Value"
    right: "Value"


# An operand of the parser. An integer is the number of a node.
Value: TypeAlias = int | Sum | Dashed | Comparison


class Arithmetic:
    """`named` has each integer, and each `let` that is more than a node.

    `lines` has the lines that hold a comparison, and `minus_signs` the dashes that were read as a
    minus in front of a first term.
    """

    def __init__(self, builder: Builder, source: str) -> None:
        self._builder, self._source = builder, source
        self.named: dict[str, Value] = {}
        self.integers: dict[str, int] = {}  # The node of each.
        self._out_of_reach: Token | None = None
        self.lines: set[int] = set()
        self.minus_signs: set[Token] = set()
        self._terms = 0
        # The first dash of each kind: "not", a "sign" before a formula, and any other "minus".
        self._dashes: dict[str, Token] = {}

    def name_integer(self, name: str, node: int, token: Token) -> None:
        self.integers[name], self.named[name] = node, _numeric(node, token)

    def value_of(self, token: Token) -> Value:
        """What a name stands for. With an integer `i`, `x[i]` is the variable that it picks."""
        text = token.text
        if self.named and (value := self.named.get(text.strip('"'))):
            return value._replace(token=token) if text in self.integers else value  # type: ignore[union-attr]
        for word in index_words(text) if self.integers else ():
            if word[0] in self.integers:
                return self._picked(token, text[: word.start()], word[0], text[word.end() :])
        return self._builder.variable(token)

    def call(self, word: Token, operands: list[Value]) -> Value:
        """Apply a function to the operands in its brackets."""
        name, builder = word.text, self._builder
        if name not in ON_INTEGERS:
            return builder.apply(MEANINGS[name], [*map(self.formula, operands)])
        if name == "sum":
            return reduce(partial(self._add, word, 1), operands, Sum(Linear(), word))
        nodes = [self._node_of(self.summand(value, word)) for value in operands]
        if name.startswith("all"):
            return builder.predicate("alldifferent", (), nodes)
        operator = {"div": "quotient", "mod": "remainder"}.get(name, name)
        return _numeric(
            builder.function(operator, False if operator != name else None, nodes), word
        )

    def doubt_booleans(self, warnings: dict[str, int]) -> None:
        if token := self._out_of_reach:
            fact = "each name counts as 0 or 1, so this comparison does not depend on them"
            warnings[f"{fact}; to declare integers, begin with a line like 'x, y in 0..9'"] = (
                token.line
            )

    def number(self, token: Token) -> Sum:
        if not _NUMBER.fullmatch(token.text):
            remedy = "write * after a weight, and put a name that begins so in double quotes"
            if re.match(r"-?[0-9]+(?:\.|[eE][0-9]+$)", token.text):
                remedy = "multiply both sides until each number is whole, and write it out"
            raise token.error(f"{token} is not written as a whole number; {remedy}", self._source)
        if len(token.text) > MAX_DIGITS:
            raise self._too_long(token)
        try:
            value = int(token.text)
        except ValueError:
            remedy = "call sys.set_int_max_str_digits(0) first"
            raise token.error(f"Python reads no number so long; {remedy}", self._source) from None
        if value < 0:
            self._dashes.setdefault("minus", token)
        return Sum(Linear((), value), token, value.bit_length())

    def apply(self, operator: str, token: Token, operands: list[Value]) -> Value:
        """Apply any prefix or infix operator."""
        if operator == "compare":
            return self._compare(token, *operands)
        if operator == "times":
            return self._multiply(token, *operands)
        if operator in ("plus", "minus"):
            return self._add(token, 1 if operator == "plus" else -1, *operands)
        if operator == "positive":
            return self._add(token, 1, Sum(Linear(), token), *operands)
        if operator == "not" and token.text in DASHES:
            return self._after_dash(token, *operands)
        if LOOSENESS[operator] <= LOOSENESS["or"]:
            self._check_grouping(token, operands)
        return self._builder.apply(operator, [self.formula(value, token) for value in operands])

    def bracketed(self, value: Value) -> Value:
        if isinstance(value, Dashed):
            return value._replace(bracketed=True)
        return value.node if isinstance(value, Comparison) else value

    def formula(self, value: Value, connective: Token | None = None) -> int:
        """The node of a value that must be true or false."""
        if isinstance(value, Sum):
            raise no_formula(value.token, connective, self._source)
        if isinstance(value, Dashed):
            self._dashes.setdefault("not", value.token)
        return value if isinstance(value, int) else value.node

    def summand(self, value: Value, token: Token, *, first: bool = True) -> Sum:
        """A value as a number. Unless it comes `first`, a dash in front of it is ambiguous."""
        if isinstance(value, Sum):
            return value
        if not isinstance(value, Dashed):
            return Sum(Linear([(1, self.formula(value))]), token, boolean=True)
        if value.bracketed or not first or isinstance(value.operand, Dashed):
            raise value.token.error(_NOT_OR_MINUS, self._source)
        self._dashes.setdefault("sign", value.token)
        self.minus_signs.add(value.token)
        return Sum(Linear([(-1, value.operand)]), value.token)

    def check_dashes(self, warnings: dict[str, int]) -> None:
        """Judge the dash of `-a + b` by what the text's other dashes mean."""
        if (sign := self._dashes.get("sign")) is None:
            return
        if negation := self._dashes.get("not"):
            fact = f"line {negation.line} negates with a dash, so {_NOT_OR_MINUS}"
            raise sign.error(fact, self._source)
        if "minus" not in self._dashes:
            warning = "in a sum, -a is read as minus a, and not as 'not a'; write -1*a or ~a"
            warnings.setdefault(warning, sign.line)

    def _after_dash(self, token: Token, value: Value) -> Value:
        if isinstance(value, Sum):
            self.minus_signs.add(token)
            return self._add(token, -1, Sum(Linear(), token), value)
        assert not isinstance(value, Comparison)  # A dash binds more tightly.
        return Dashed(self._builder.node("not", self.formula(value)), value, token)

    def _add(self, token: Token, sign: int, left: Value, right: Value) -> Sum:
        a, b = self.summand(left, token), self.summand(right, token, first=False)
        if sign < 0:
            self._dashes.setdefault("minus", token)
        if a.linear.parts or b.linear.parts:
            linear = Linear([(1, a.linear), (sign, b.linear)])
        else:
            linear = Linear((), a.linear.constant + sign * b.linear.constant)
        first = token if a.token.kind == "number" else a.token
        is_boolean = a.boolean and b.boolean and sign > 0
        return Sum(linear, first, max(a.bits, b.bits), is_boolean, a.numeric or b.numeric)

    def _multiply(self, token: Token, left: Value, right: Value) -> Sum:
        a, b = self.summand(left, token), self.summand(right, token, first=False)
        if a.linear.parts and b.linear.parts:
            if a.numeric or b.numeric:
                factors = self._node_of(a), self._node_of(b)
                return _numeric(self._builder.function("product", None, factors), token)
            sign, remedy = a.token if a.boolean else token, "for 'and', write &, as in 2*(a & b)"
            if sign.text == "+":
                remedy += ", and for Boolean algebra's '+', write | or xor"
            raise sign.error(f"one side of a product must be a number; {remedy}", self._source)
        number, other = (b, a) if a.linear.parts else (a, b)
        factor = number.linear.constant
        if (bits := factor.bit_length() + other.bits) > _MAX_BITS:
            raise self._too_long(token)
        if other.linear.parts:
            return Sum(Linear([(factor, other.linear)]), token, bits, numeric=other.numeric)
        return Sum(Linear((), factor * other.linear.constant), token, bits)

    def _compare(self, token: Token, left: Value, right: Value) -> Comparison:
        if isinstance(left, Comparison):
            self._check_chain(left.token, token)
            link = self._compare(token, left.right, right)
            node = self._builder.node("and", left.node, link.node)
            return Comparison(node, token, left.left, right)
        relation, sums = COMPARISONS[token.text], isinstance(left, Sum) + isinstance(right, Sum)
        if not sums and token.text in _CONNECTIVES:
            meaning, spelling = _CONNECTIVES[token.text]
            fact = f"between two formulas, {token} could be {meaning} or a comparison of numbers"
            remedy = f"write {spelling} for the one, or 1*a {token.text} b for the other"
            raise token.error(f"{fact}; {remedy}", self._source)
        a, b = self.summand(left, token), self.summand(right, token)
        if sums == 1 and relation == "=" and a.boolean and b.boolean:
            fact = "y = a + b could be Boolean algebra or arithmetic"
            remedy = "write y <-> a | b for the one, or 1*y = a + b for the other"
            raise token.error(f"{fact}; {remedy}", self._source)
        self.lines.add(token.line)
        weights, constant = Linear([(1, a.linear), (-1, b.linear)]).expanded()
        self._terms += len(weights)
        if self._terms > MAX_TERMS:
            raise token.error(f"the sums have more than {MAX_TERMS:,} terms in all", self._source)
        if weights and not (a.numeric or b.numeric or self._out_of_reach):
            least = sum(weight for weight in weights.values() if weight < 0)
            if not least <= -constant <= sum(weights.values()) - least:
                self._out_of_reach = token
        return Comparison(
            self._builder.comparison(weights, relation, -constant), token, left, right
        )

    def _node_of(self, value: Sum) -> int:
        return self._builder.total(*value.linear.expanded())

    def _picked(self, token: Token, before: str, index: str, after: str) -> Value:
        node = self.integers[index]
        domain = self._builder.sentence.domain(self._builder.sentence.nodes[node][1])
        if not (before[-1] in "[," and after[0] in ",]"):
            raise token.error(f"an index with {index} in it must be just {index}", self._source)
        assert domain is not None
        cells = spelt_out(
            token._replace(text=f"{before}{domain.low}..{domain.high}{after}"), self._source
        )
        entries = [*map(self.value_of, cells)]
        are_numbers = {isinstance(entry, Sum) for entry in entries}
        if len(are_numbers) > 1:
            fact = (
                f"{token} needs a declared integer for each {index} in {domain.low}..{domain.high}"
            )
            raise token.error(fact, self._source)
        nodes = [self._node_of(self.summand(entry, token)) for entry in entries]
        picked = self._builder.function("element", domain.low, [node, *nodes])
        return (
            _numeric(picked, token)
            if any(are_numbers)
            else self._builder.comparison({picked: 1}, ">=", 1)
        )

    def _check_chain(self, first: Token, second: Token) -> None:
        relations = {COMPARISONS[first.text], COMPARISONS[second.text]}
        if first.line != second.line:
            fact = f"this could go on from the comparison in line {first.line}, or be a new one"
            remedy = "keep a chain on one line, or end the first constraint with ;"
            raise second.error(f"{fact}; {remedy}", self._source)
        if not any(relations <= chain for chain in _CHAINS):
            fact = f"{first} and {second} could be a chain, or compare the truth of a comparison"
            raise second.error(f"{fact}; write & or add brackets", self._source)

    def _check_grouping(self, connective: Token, operands: list[Value]) -> None:
        """Refuse `a & b <= c + d`, in which Python would compare `a & b`, and C only `b`."""
        for left, right in pairwise(operands):
            if isinstance(left, Comparison) and not isinstance(right, Comparison):
                sign, side = left.token, left.right
            elif isinstance(right, Comparison) and not isinstance(left, Comparison):
                sign, side = right.token, right.left
            else:
                continue
            if not isinstance(side, Sum):
                fact = f"notations differ on whether {connective} or {sign} binds more tightly"
                raise sign.error(f"{fact}; add brackets", self._source)

    def _too_long(self, token: Token) -> InputError:
        return token.error(f"this makes a number of more than {MAX_DIGITS:,} digits", self._source)


def _numeric(node: int, token: Token) -> Sum:
    return Sum(Linear([(1, node)]), token, numeric=True)
