"""Recognising other formats that are given as DIMACS: OPB to read it, the rest to name them."""

import re

from cnfkit.text.source import Source

_HINTS = {
    rb"p\s+(edge|col)": "this is a graph, which commands such as 'cnfkit color' take",
    rb"p\s+wknf": "this is weighted KNF, which is not read",
    rb"[gb]\s+-?[0-9]": "guarded and reified cardinality constraints are not read",
    rb"(\[[0-9]+\]\s*)?[-+]?[0-9]+[\s*]+~?x[0-9]": "if this is OPB, give --format opb",
    rb"k\s+[0-9]|x\s*-?[0-9]|[-0-9\s]+[<>]=\s*[0-9]+$": "the 'p' line must come first",
    rb"p\s+w?pcnf|vp\s": "this is PCNF, which is not read; write 'p cnf' and 'c p show'",
    rb"w\s+-?[0-9]": "weights for counting go with 'p cnf', as in 'w 1 0.3'",
    rb"p\s+inccnf": "this is iCNF, which is not read",
    rb"p\s+gcnf": "this is group CNF, which is not read",
    rb"d\s+[0-9]": "DQDIMACS and DRAT are not read",
    rb"(?i)\\|(min|max)imi[sz]e$": "if this is CPLEX's LP format, it is not read; write OPB",
    rb"[-0-9\s]*[0-9]\+-?[0-9]": "clauses of XORs, as in 2-XNF, are not read",
    rb"a[ai]g\s+[0-9]": "this is AIGER, which is not read",
    rb"[^-0-9,;][^,;]*[,;][^,;]": "if this is a table, give it to a command such as 'cnfkit color'",
}
_OPB = re.compile(
    r"\s*(?!\s)(\*|(min|max|soft|preserved)\s*:"
    r"|(@\S+\s+)?(\[\s*[0-9]+\s*\]\s*)?[-+\s0-9*]*~?x[0-9][^\n]*[<>=≥≤≠;])",
    re.I,
)
_DIMACS = re.compile(r"^(c cnfkit|p\s+(w?cnf|knf))\b", re.MULTILINE)


def is_opb(source: Source) -> bool:
    """The suffix decides only where the content does not."""
    opening = source.opening()
    named_so = source.suffix in (".opb", ".wbo")
    return bool(_OPB.match(opening) or (named_so and not _DIMACS.search(opening)))


def hint_for(line: bytes) -> str:
    """A hint to append to a message, starting with "; ", or "" if the format is unknown."""
    line = line.strip()
    return next((f"; {hint}" for pattern, hint in _HINTS.items() if re.match(pattern, line)), "")


def refuse_if_binary(source: Source) -> None:
    if source.start().startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise source.error("this is a workbook or another office document, and not DIMACS")
    if "\0" in source.opening():
        raise source.error("this is a binary file, and not DIMACS text")
