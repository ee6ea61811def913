"""Comments in DIMACS, and those among them that are directives for model counters.

c t pwmc                 the kind of count: projected and weighted
c p show 1 2 0           count the assignments to these variables
c ind 1 2 0              the same, in the older spelling of ApproxMC
c p weight -1 0.3 0      a literal's weight
w 1 0.7                  a variable's weight, for Cachet
c MUST MULTIPLY BY 4     a factor that a preprocessor has taken out
"""

import re

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.directives import Directives
from cnfkit.support.errors import InputError
from cnfkit.text.integers import NotAnInteger, parse_integers
from cnfkit.text.source import quoted

# The usual comment, in a pattern that is quick to search for.
_COMMENT_LINE = re.compile(rb"c(?<![^\n]c).*")
# Within a clause, a comment's `c` must stand alone, or the typo `1 c2 0` would lose literals.
_COMMENT = re.compile(
    rb"^[ \t]*[cC].*|[ \t]c(?!\S).*|(?<=(?<!\S)0)(?:[cC]|[ \t]+[cC](?![-0-9])).*", re.MULTILINE
)
_CACHET_WEIGHT = re.compile(
    rb"^[ \t]*w[ \t]+-?[0-9]+[ \t]+[-+.0-9eE/]+(?:[ \t]+0)?[ \t]*$", re.MULTILINE
)
_DIRECTIVE = re.compile(
    rb"""c[ \t]+(?:
        (?P<show> p[ \t]+show (?=[ \t]+-?[0-9]|[ \t]*$) )
      | (?P<ind> ind (?=[ \t]+-?[0-9]) )
      | (?P<weight> p[ \t]+weight (?=[ \t]+-?[0-9]) | t[ \t]+(?:wmc|pwmc|wpmc)\b )
      | (?P<weight_list> weights (?=(?:[ \t]+[-+.0-9eE]+){2}(?!\S)[-+.0-9eE \t]*$) )
      | (?P<factor> MUST[ ]MULTIPLY[ ]BY[ ] (?!(?:1|1/1|2\*\*0)(?!\S)) )
      | (?P<other> p[ \t]+optshow\b | t[ \t]+p?mc\b )
    ).*""",
    re.MULTILINE | re.VERBOSE,
)
_WEIGHTS = "its weights for counting are ignored: each solution counts as 1"


def without_comments(text: bytes) -> bytes:
    """Remove the comments but keep their line ends, so that lines keep their numbers."""
    if b"c" in text:
        text = _COMMENT_LINE.sub(b"", text)
    return _COMMENT.sub(b"", text) if b"c" in text or b"C" in text else text


class DirectiveReader:
    def __init__(self, name: str) -> None:
        self._name = name
        self._lines: list[bytes] = []
        self._shown: dict[str, list[NDArray[np.int64]]] = {}  # Under "show" and "ind".
        self.largest = 0
        self._line_of_largest = 0
        self._fault: InputError | None = None
        self._caveats: dict[str, str] = {}  # One for each topic.
        self._lost_weights = False

    def scan(self, line: int, block: bytes) -> None:
        """Note the directives in a run of lines, of which the first has the number `line`."""
        counted_to = 0
        for match in _DIRECTIVE.finditer(block) if b"c" in block else ():
            line_start = block.rfind(b"\n", 0, match.start()) + 1
            if not block[line_start : match.start()].strip():
                line, counted_to = line + block.count(b"\n", counted_to, line_start), line_start
                self._read(line, match)

    def without_cachet_weights(self, text: bytes) -> bytes:
        if b"w" in text:
            text, found = _CACHET_WEIGHT.subn(b"", text)
            if found:
                self._caveats["weights"], self._lost_weights = _WEIGHTS, True
        return text

    def directives(self, variable_count: int) -> Directives:
        if self.largest > variable_count:
            message = f"it shows a variable for counting that is not in 1..{variable_count}"
            self._note_fault(message, self._line_of_largest)
        sets = [np.unique(np.concatenate(lists)) for lists in self._shown.values()]
        if len(sets) > 1 and not np.array_equal(sets[0], sets[1]):
            self._caveats["both"] = "'c p show' and 'c ind' name different variables; all count"
        projected = sets and not self._fault
        shown = np.unique(np.concatenate(sets)).astype(np.int32) if projected else None
        caveats = tuple(f"{self._name}: {caveat}" for caveat in self._caveats.values())
        return Directives(tuple(self._lines), shown, self._fault, caveats, self._lost_weights)

    def _read(self, line: int, match: re.Match[bytes]) -> None:
        kind, text = str(match.lastgroup), match[0].rstrip()
        if kind in ("show", "ind"):
            listed = without_comments(match.string[match.end(kind) : match.end()])
            if not self._read_shown(line, kind, listed):
                return
        elif kind == "factor":
            self._caveats["factor"] = f"{quoted(text)} is ignored: the count is not multiplied"
        elif kind != "other":
            self._caveats["weights"] = _WEIGHTS
        if kind == "weight_list":
            self._lost_weights = True
        else:
            self._lines.append(text)

    def _read_shown(self, line: int, spelling: str, listed: bytes) -> bool:
        """Returns False if it is only prose that begins like a directive."""
        try:
            numbers = parse_integers(listed)
        except NotAnInteger:
            if spelling == "ind" and b"0" not in listed.split()[1:]:
                return False
            numbers = np.empty(0, dtype=np.int64)
        variables = numbers[:-1] if len(numbers) and numbers[-1] == 0 else numbers
        if not len(numbers) or variables.min(initial=1) < 1:
            message = f"expected the variables to count and then 0, but found {quoted(listed)}"
            self._note_fault(message, line)
            return True
        self._shown.setdefault(spelling, []).append(variables)
        if (largest := int(variables.max(initial=0))) > self.largest:
            self.largest, self._line_of_largest = largest, line
        return True

    def _note_fault(self, message: str, line: int) -> None:
        self._fault = self._fault or InputError(message, self._name, line)
