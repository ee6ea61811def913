"""Error messages for unsupported tokens, and for files in other languages."""

import re

from cnfkit.problems.formula.read.spellings import DASHES, RESERVED, WORDS
from cnfkit.support.errors import InputError
from cnfkit.text.scanning import Token

_ADVICE = {
    spelling: advice
    for spellings, advice in {
        "^": "means 'and' to some and 'xor' to others; write & or xor, and a power as x*x",
        "/": "is not read; write div(a, b) and mod(a, b), which round down",
        "=<": "is not read; write <=",
        "<--": "is not read as an arrow; write <- or ->",
        "' \N{PRIME} \N{RIGHT SINGLE QUOTATION MARK}": "is not read as 'not'; write ~ in front",
        ".": "is not read; write & for 'and', and end a constraint with its line or with ;",
        r"⊢ ⊨ ∴ \vdash \models \therefore": "is not read; to test an argument, write "
        "(PREMISE & PREMISE) -> (CONCLUSION) and give --tautology",
        r"\begin \\": "is LaTeX's layout; write one formula a line, without & for alignment",
        "⎧ ⎛": "is part of a drawing; give sympy's str() of the formula",
    }.items()
    for spelling in spellings.split()
}

# Words of other modelling languages. Each is read as a name, so the fault is found just after it.
_ADVICE_AFTER = {
    **dict.fromkeys(["min", "max"], "an objective begins with minimize or maximize"),
    **dict.fromkeys(["subject", "s.t.", "st"], "constraints need no heading"),
    "sum": "write a sum as in a + b + c, or sum(x[1..9])",
}

# The comparison that each of these arrows may be meant as, if it stands next to a sum.
_ARROWS = {"=>": ">=", "<==": "<=", "<-": "< -", "<<": "<", ">>": ">"}

_OPB = "OPB, which is not read as a formula; give it to `cnfkit encode`"
# How a line begins in each language, and what to do with such a file.
_LANGUAGES = [
    (r"p[ \t]+w?cnf[ \t]+[0-9]", "DIMACS CNF; give it to `cnfkit solve`"),
    (r"p[ \t]+(?:edges?|col)[ \t]+[0-9]", "a DIMACS graph; give it to `cnfkit color` or `clique`"),
    (r"p[ \t]+sate?x?[ \t]+[0-9]", "the DIMACS SAT format, which is not read"),
    (r"\((?:set-logic|set-info|declare-\w+|assert|check-sat)\b", "SMT-LIB, which is not read"),
    (r"(?:fof|cnf|tff|thf)\(\s*[\w']+\s*,|include\('", "TPTP, which is not read"),
    (r"formulas\(\w+\)\.", "Prover9's input, which is not read"),
    (r"\*[ \t]*#variable=", _OPB),
    (r"(?:min: *)?(?:[-+]?[0-9]+ ~?x[0-9]+ +)+(?:>?= *[-+]?[0-9]+ *)?;", _OPB),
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
    if before and before.kind == "number" and (token.kind == "name" or text == "("):
        remedy = "write * after a weight"
    elif before and before.text.lower() in _ADVICE_AFTER:
        remedy = _ADVICE_AFTER[before.text.lower()]
    elif token.kind == "number":
        remedy = "a constant is true or false, and a name that begins so goes in double quotes"
    elif token.kind == "command" and text.endswith("~"):
        remedy = r"~ is a space in LaTeX, so write a space or \neg"
    elif token.kind == "command" and text[1:].isalpha() and text not in RESERVED:
        remedy = "this LaTeX command is not read"
    elif before and before.kind == "name" and text == "[" and before.text in WORDS:
        remedy = f"write Wolfram's {before.text}[...] with round brackets"
    elif before and before.kind == "name" and text == "[":
        remedy = "an index is a number, a word or a declared integer, with no arithmetic"
    elif before and before.kind == "name" and text == "(":
        remedy = 'for "and" write &, and put a name such as "P(x)" in double quotes'
    return token.error(f"expected {wanted}, but found {token}{remedy and '; '}{remedy}", source)


def no_formula(token: Token, connective: Token | None, source: str) -> InputError:
    """The error for a sum in the place of a formula. `token` is its first sign, or its number."""
    if connective and connective.text in _ARROWS:
        fact = f"{connective} is 'implies' or 'is implied by', and a sum is not true or false"
        return connective.error(f"{fact}; to compare, write {_ARROWS[connective.text]}", source)
    if token.kind == "name":
        return token.error(f"{token} gives a number; compare it, as in x >= 1", source)
    remedy = "a constant is true or false"
    if token.text == "+":
        remedy = "'+' means 'or' to some and 'xor' to others; write | or xor"
    elif token.text in DASHES:
        remedy = "a name with a hyphen goes in double quotes"
    elif token.kind != "number":
        remedy = "'and' is written &"
    kind = "number" if token.kind == "number" else "sum"
    fact = f"a {kind} needs a comparison, as in a + b >= 1"
    return token.error(f"{fact}; if no {kind} is meant, {remedy}", source)
