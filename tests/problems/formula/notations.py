"""The oracle's formulas, printed at random in each notation. Nothing imports cnfkit."""

from tests.problems.formula.oracle import NAMES

# From tight to loose. Each notation has the spellings of each, and then of true and false.
OPERATORS = ["~", "&", "xor", "|", "->", "<->"]
SPELLINGS = {
    "ascii": ["~ ! -", "& && /\\", "xor", "| || \\/", "-> => -->", "<-> <=>", "true", "false"],
    "words": [
        *("not Not NOT", "and And AND", "xor Xor", "or Or OR v", "implies Implies IMPLIES"),
        *("iff IFF", "True", "FALSE"),
    ],
    "textbook": ["¬", "∧ ·", "⊕ ⊻", "\N{LOGICAL OR}", "→ ⊃", "↔ ≡", "\N{DOWN TACK}", "⊥"],
    "latex": [
        *(r"\neg \lnot", r"\land \wedge", r"\oplus", r"\lor \vee", r"\to \rightarrow"),
        *(r"\leftrightarrow \iff", r"\top \text{True}", r"\bot"),
    ],
}
BACKWARDS = {"ascii": "<-", "textbook": "←", "latex": r"\leftarrow"}
STROKES = {"&": ["nand", "↑", r"\uparrow"], "|": ["NOR", "↓", r"\downarrow"]}
FUNCTIONS = dict(zip(OPERATORS, ["Not", "And", "Xor", "Or", "Implies", "Equivalent"], strict=True))
NOTATIONS = [*SPELLINGS, "sympy"]


def random_tree(random, depth):
    if depth == 0 or random.random() < 0.1:
        return random.choice([*NAMES * 4, "true", "false"])
    operator = random.choice([*OPERATORS, "if"])
    count = {"~": 1, "if": 3}.get(operator, 2)
    return operator, *(random_tree(random, depth - 1) for _ in range(count))


def printed(tree, notation, random):
    if notation == "sympy":
        return _called(tree, random)
    text = _Printer(notation, random).text(tree)
    return random.choice(["{}", "${}$", r"\({}\)"]).format(text) if notation == "latex" else text


def _called(tree, random):
    if isinstance(tree, str):
        return random.choice([tree, f"Symbol('{tree}')" if tree in NAMES else tree.title()])
    parts = [_called(part, random) for part in tree[1:]]
    if tree[0] == "->" and random.random() < 0.5:
        return "({} >> {})".format(*parts)
    return f"{FUNCTIONS.get(tree[0], 'ITE')}({', '.join(parts)})"


class _Printer:
    def __init__(self, notation, random):
        self.notation, self.random = notation, random
        self.spellings = dict(zip([*OPERATORS, "true", "false"], SPELLINGS[notation], strict=True))

    def text(self, tree):
        toss = self.random.random() < 0.3
        match tree:
            case str():
                return tree if tree in NAMES else self.spelling(tree)
            case "~", (("&" | "|") as operator, a, b) if toss:
                stroke = self.random.choice(STROKES[operator])
                return self.group(f"{self.operand(a, '&')} {stroke} {self.operand(b, '&')}")
            case "~", a if toss and self.notation == "latex":
                return rf"\overline{{{self.text(a)}}}"
            case "~", a:
                sign = self.spelling("~")
                return sign + " " * (sign != "-") + self.operand(a, "&")
            case "if", a, b, c:
                return self.group(f"if {self.text(a)} then {self.text(b)}\nelse {self.text(c)}")
            case "->", a, b if toss and self.notation == "words":
                return self.group(f"If {self.text(a)}, then {self.text(b)}")
            case "->", a, b if toss:
                arrow = BACKWARDS[self.notation]
                return self.group(f"{self.operand(b, '->')} {arrow} {self.operand(a, '->')}")
        operator, a, b = tree
        before, after = self.space(), self.space()
        sign = before + self.spelling(operator) + after
        return self.operand(a, operator) + sign + self.operand(b, operator)

    def operand(self, tree, operator):
        """With brackets, unless it binds more tightly than the operator."""
        if isinstance(tree, str) or tree[0] in ("if", *OPERATORS[: OPERATORS.index(operator)]):
            return self.text(tree)
        return self.group(self.text(tree))

    def group(self, text):
        latex = [r"\left( {} \right)", r"\bigl[{}\bigr]", r"\left\{{{}\right\}}"]
        plain = ["({})", "[{}]", "{{{}}}", "({} % a note\n)", "( // a note\n{})"]
        return self.random.choice(latex if self.notation == "latex" else plain).format(text)

    def space(self):
        return self.random.choice([" ", r"\,", r"\quad "]) if self.notation == "latex" else " "

    def spelling(self, meaning):
        return self.random.choice(self.spellings[meaning].split())
