"""Building a sentence from the parser's names and operators."""

from itertools import pairwise

from cnfkit.modelling.building import SentenceBuilder
from cnfkit.modelling.sentence import COUNTING
from cnfkit.text.scanning import Token

_NEGATED = {"nand": "and", "nor": "or", "xnor": "xor", "not implies": "implies", "not iff": "iff"}
# The operator of a sentence for each operator of the syntax that needs just one node.
_DIRECT = {">>": "implies", "then": "implies", "else": "if", "ite": "if"} | {
    operator: operator for operator in ("not", "and", "or", "xor", "implies", "iff", *COUNTING)
}


class Builder(SentenceBuilder):
    """`named` has the node of each variable and `let`.

    `first_lines` has the line of each variable's first use, keyed by its spelling with any quotes.
    """

    def __init__(self) -> None:
        super().__init__()
        self.named: dict[str, int] = {}
        self.first_lines: dict[str, int] = {}

    def variable(self, token: Token) -> int:
        """The node that a name stands for. A new name is a new variable."""
        name = token.text.strip('"')
        if (node := self.named.get(name)) is None:
            node = self.named[name] = self.declare(name)
            self.first_lines[token.text] = token.line
        return node

    def apply(self, operator: str, operands: list[int]) -> int:
        """The node for any operator of the syntax, made of the few that a sentence has."""
        if operator in _DIRECT:
            return self.node(_DIRECT[operator], *operands)
        if operator in _NEGATED:
            return self.node("not", self.node(_NEGATED[operator], *operands))
        if operator in ("implied by", "<<"):
            return self.node("implies", *reversed(operands))
        # What is left is "equivalent", which says that all its operands are equal.
        return self.node("and", *[self.node("iff", *pair) for pair in pairwise(operands)])
