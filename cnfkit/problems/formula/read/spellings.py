"""How operators are spelt: in ASCII, in words, in textbooks, in LaTeX and by sympy."""

from cnfkit.modelling.sentence import COUNTING

_SPELLINGS = {
    "not": "~ ! - not NOT ¬ \N{MINUS SIGN} \N{TILDE OPERATOR} " r"\neg \lnot \sim \overline \bar",
    "and": r"& && and AND ∧ · ⋅ /\ \land \wedge \cdot \&",
    "nand": r"↑ ⊼ \uparrow \barwedge",
    "xor": r"xor XOR ⊕ ⊻ \oplus \veebar",
    "or": "| || or OR \N{LOGICAL OR} " r"\/ \lor \vee",
    "nor": r"↓ ⊽ \downarrow",
    "implies": r"-> => --> ==> → ⇒ ⟶ ⟹ ⊃ \to \rightarrow \longrightarrow \Rightarrow "
    r"\Longrightarrow \implies \supset",
    "implied by": r"<- <== ← ⇐ ⟵ ⟸ \gets \leftarrow \longleftarrow \Leftarrow \Longleftarrow "
    r"\impliedby",
    "not implies": r"↛ ⇏ \nrightarrow \nRightarrow \not\to \not\rightarrow \not\Rightarrow",
    "iff": r"<-> <=> <--> <==> ↔ ⇔ ⟷ ⟺ ≡ \leftrightarrow \longleftrightarrow \Leftrightarrow "
    r"\Longleftrightarrow \iff \equiv",
    "not iff": r"↮ ⇎ ≢ \nleftrightarrow \nLeftrightarrow \not\leftrightarrow \not\Leftrightarrow "
    r"\not\equiv",
    "true": "true True TRUE \N{DOWN TACK} " r"\top",
    "false": r"false False FALSE ⊥ \bot \perp",
    "forall": r"forall ∀ \forall",
    "exists": r"exists ∃ \exists",
} | {word: word for word in (*COUNTING, "if", "then", "else", "let", ">>", "<<")}

# These are never names.
RESERVED = {
    spelling: meaning for meaning, text in _SPELLINGS.items() for spelling in text.split()
} | {"if and only if": "iff"}

# The fewest and the most operands of what may be written as a call, such as `Implies(a, b)`.
FUNCTIONS: dict[str, tuple[int, int | None]] = {
    **dict.fromkeys(["and", "or", "xor", "nand", "nor", "xnor"], (1, None)),
    "equivalent": (2, None),
    "implies": (2, 2),
    "iff": (2, 2),
    "ite": (3, 3),
}

# These are operators only where a name could not stand, unless they are reserved too.
WORDS = {
    spelling: word
    for word in (*FUNCTIONS, "not", "if", "then", "else")
    for spelling in (word, word.title(), word.upper())
} | {"v": "or", "V": "or"}
LETTER_V = {"v", "V"}
CALLED = "|".join(word for word in WORDS if len(word) > 1)  # As in Wolfram's And[a, b].

_RELATIONS = {
    "<": r"< \lt",
    "<=": r"<= ≤ ⩽ ≦ \le \leq \leqslant",
    "=": "= ==",
    "!=": r"!= ≠ \ne \neq",
    ">=": r">= ≥ ⩾ ≧ \ge \geq \geqslant",
    ">": r"> \gt",
}
COMPARISONS = {
    spelling: meaning for meaning, text in _RELATIONS.items() for spelling in text.split()
}
# The operators that only sums have.
SIGNS = (
    {"+": "plus"}
    | dict.fromkeys(["*", "\N{MULTIPLICATION SIGN}", r"\times"], "times")
    | dict.fromkeys(COMPARISONS, "compare")
)
MEANINGS = WORDS | RESERVED | SIGNS
# After an operand a dash is a minus, and after a number a dot is "times".
DASHES = {"-", "\N{MINUS SIGN}"}
DOTS = {"·", "⋅", r"\cdot"}

# Whether each word maximises. They too are names wherever a name could stand.
OBJECTIVES = {
    spelling: word.startswith("max")
    for word in ("minimize", "minimise", "maximize", "maximise")
    for spelling in (word, word.title(), word.upper())
}

_PAIRS = ("( )", "[ ]", "{ }", r"\{ \}", r"\( \)", r"\[ \]", "$ $", "$$ $$")
BRACKETS = dict(pair.split() for pair in _PAIRS)
CLOSERS = set(BRACKETS.values())

IN = ("in", "∈", r"\in")
# The fewest and the most operands of each function of integers. These too may be names.
ON_INTEGERS: dict[str, tuple[int, int | None]] = {
    **dict.fromkeys(["alldifferent", "all_different", "min", "max", "sum"], (1, None)),
    **dict.fromkeys(["div", "mod"], (2, 2)),
    "abs": (1, 1),
}
