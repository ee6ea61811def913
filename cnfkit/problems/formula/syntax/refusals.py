"""Error messages for unsupported tokens, and for files in other languages."""

import re

from cnfkit.problems.formula.syntax.spellings import RESERVED, WORDS
from cnfkit.support.errors import InputError
from cnfkit.text.scanning import Token

_ADVICE = {
    spelling: advice
    for spellings, advice in {
        "^": "means 'and' to some and 'xor' to others; write & or xor",
        "+": "means 'or' to some and 'xor' to others; write | or xor",
        "*": "is not read as 'and'; write &",
        "= ==": "is not read as 'if and only if'; write <->",
        "!= ≠": "is not read as 'xor'; write xor",
        "<= <--": "is not read as an arrow; write <- or ->",
        "-": "negates only in front of an operand; a name with a hyphen goes in double quotes",
        "' \N{PRIME} \N{RIGHT SINGLE QUOTATION MARK}": "is not read as 'not'; write ~ in front",
        ".": "is not read; write & for 'and', and end a constraint with its line or with ;",
        r"⊢ ⊨ ∴ \vdash \models \therefore": "is not read; to test an argument, write "
        "(PREMISE & PREMISE) -> (CONCLUSION) and give --tautology",
        r"\begin \\": "is LaTeX's layout; write one formula a line, without & for alignment",
        "⎧ ⎛": "is part of a drawing; give sympy's str() of the formula",
    }.items()
    for spelling in spellings.split()
}

# How a line begins in each language, and what to do with such a file.
_LANGUAGES = [
    (r"p[ \t]+w?cnf[ \t]+[0-9]", "DIMACS CNF; give it to `cnfkit solve`"),
    (r"p[ \t]+(?:edges?|col)[ \t]+[0-9]", "a DIMACS graph; give it to `cnfkit color` or `clique`"),
    (r"p[ \t]+sate?x?[ \t]+[0-9]", "the DIMACS SAT format, which is not read"),
    (r"\((?:set-logic|set-info|declare-\w+|assert|check-sat)\b", "SMT-LIB, which is not read"),
    (r"(?:fof|cnf|tff|thf)\(\s*[\w']+\s*,|include\('", "TPTP, which is not read"),
    (r"formulas\(\w+\)\.", "Prover9's input, which is not read"),
    (r"\*[ \t]*#variable=", "OPB, which is not read as a formula"),
    (r"a[ai]g(?: [0-9]+){5}", "AIGER, which is not read"),
    (r"INPUT\(\w+\)", "a circuit in the BENCH format, which is not read"),
    (r"\.model[ \t]", "a circuit in BLIF, which is not read"),
    (r"#QCIR", "QCIR, which is not read"),
    (r"-?[0-9]+[ \t][-0-9 \t]*\b0$", "DIMACS CNF without its `p` line; see `cnfkit solve`"),
]


def other_language(text: str, source: str) -> InputError | None:
    """The error for a text that has the signature of another language."""
    for signature, language in _LANGUAGES:
        if found := re.search(rf"^[ \t]*(?:{signature})", text, re.MULTILINE):
            line = text.count("\n", 0, found.start()) + 1
            return InputError(f"this looks like {language}", source, line)
    return None


def unexpected(token: Token, wanted: str, source: str, before: Token | None = None) -> InputError:
    """The error for a token out of place, with the remedy if one is known."""
    text = token.text
    if text in _ADVICE:
        return token.error(f"{token} {_ADVICE[text]}", source)
    remedy = ""
    if token.kind == "number":
        remedy = "a constant is true or false, and a name that begins so goes in double quotes"
    elif token.kind == "command" and text.endswith("~"):
        remedy = r"~ is a space in LaTeX, so write a space or \neg"
    elif token.kind == "command" and text[1:].isalpha() and text not in RESERVED:
        remedy = "this LaTeX command is not read"
    elif before and before.kind == "name" and text == "[" and before.text in WORDS:
        remedy = f"write Wolfram's {before.text}[...] with round brackets"
    elif before and before.kind == "name" and text == "(":
        remedy = 'for "and" write &, and put a name such as "P(x)" in double quotes'
    return token.error(f"expected {wanted}, but found {token}{remedy and '; '}{remedy}", source)
