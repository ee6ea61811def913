"""Reading CNF, QDIMACS and both dialects of WCNF, by token and a block of lines at a time.

The readers of OPB and of the lines that extend DIMACS are imported only for a file that has those.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.directives import Directives
from cnfkit.cnf.formula import MAX_CLAUSES, MAX_WEIGHT, Formula
from cnfkit.cnf.literals import TRUE, Literals, clause_lengths
from cnfkit.dimacs.comments import DirectiveReader, without_comments
from cnfkit.dimacs.foreign import hint_for, is_opb, refuse_if_binary
from cnfkit.dimacs.header import PREFIX, Header, parse_header
from cnfkit.support.errors import InputError, LimitError, warn
from cnfkit.support.wording import counted
from cnfkit.text.integers import NotAnInteger, lines_before_token, parse_integers
from cnfkit.text.source import Source, quoted

if TYPE_CHECKING:
    from cnfkit.cnf.linear import LinearConstraints
    from cnfkit.dimacs.extensions import ExtensionReader

# The name of the one span of variables in a formula that was read.
ALL_VARIABLES = "variables"

_P_LINE = re.compile(
    rb"p\s+(w?cnf\+?|[kx]nf)\s+([0-9]{1,18})\s+([0-9]{1,18})(?:\s+([0-9]{1,40}))?(?:\s*c.*)?",
    re.IGNORECASE,
)
_WEIGHTED_CLAUSE = re.compile(rb"(?:h|[0-9]+)\s+-?[0-9]")
_HARD_MARK = re.compile(rb"(?<!\S)h(?!\S)")
_HARD = -(2**63 - 1)  # What the `h` of a hard clause is read as.
_TRAILER = re.compile(rb"(?<!\S)%")
_CLAUSE_LINE = re.compile(rb"^[ \t]*(?:h\s|-?[1-9])", re.MULTILINE)
_QUANTIFIER = re.compile(rb"\s*([ae])((?:[ \t]+[1-9][0-9]{0,8})*)[ \t]+0[ \t]*\n")
# What cnfkit writes for a bare WCNF of 2022, in place of the 'p' line that it lacks.
_WCNF_SIZE = re.compile(PREFIX + rb"wcnf ([0-9]{1,18}) ([0-9]{1,18})")
_MISPLACED = {
    b"p": "a second 'p' line; are two files joined here?",
    b"a": "quantifiers must come before the clauses, each line of them ended by 0",
    b"e": "quantifiers must come before the clauses, each line of them ended by 0",
}


@dataclass(frozen=True)
class CnfFile:
    """If the file states more than clauses, `system` has all of it, and `formula` does not."""

    formula: Formula
    header: Header | None
    directives: Directives
    system: "LinearConstraints | None" = None


def read_cnf(
    source: Source,
    *,
    relaxed: bool = False,
    format: str | None = None,
    max_clauses: int = MAX_CLAUSES,
) -> CnfFile:
    """Read a formula. Only with `relaxed` may it have fewer clauses than its `p` line declares.

    Without a `p` line, a CNF looks like a WCNF of 2022 whose clauses are all soft. So such a file
    is read as WCNF only given a hard clause, cnfkit's header, the suffix .wcnf, or that `format`.
    """
    if format == "opb" or (format is None and is_opb(source)):
        from cnfkit.dimacs.opb import read_opb

        linear, header = read_opb(source, relaxed=relaxed)
        return CnfFile(Formula(max_clauses), header, linear.directives, linear)
    return _Reader(source, Formula(max_clauses), relaxed, format == "wcnf").read()


class _Reader:
    def __init__(self, source: Source, formula: Formula, relaxed: bool, wcnf: bool) -> None:
        self._source = source
        self._formula = formula
        self._relaxed = relaxed
        self._surely_weighted = ".wcnf" in source.name.lower() + source.suffix or wcnf
        self._directives = DirectiveReader(source.name)
        self._no_p_line: InputError | None = None  # Raised unless a hard clause shows it is a WCNF.
        self._header: Header | None = None
        self._declared: tuple[int, int] | None = None  # The numbers of variables and clauses.
        self._declared_by = "'p' line"
        self._top: int | None = None
        self._declared_shown: int | None = None  # The third number after `p cnf`.
        self._largest = 0
        self._prefix: list[tuple[bool, Literals]] = []
        self._quantified: set[int] = set()
        self._unfinished: list[Literals] = []
        self._weights = np.empty(0, dtype=np.int64)  # Of the clauses not yet added.
        self._last_block = (1, b"")
        self._extensions: ExtensionReader | None = None

    def read(self) -> CnfFile:
        blocks = self._scanned_blocks()
        try:
            for line, text in chain([self._read_preamble(blocks)], blocks):
                if (rest := self._read_clauses(line, text)) is not None:
                    self._read_trailer(chain([rest], (block for _, block in blocks)))
            self._finish()
        except LimitError as error:
            raise LimitError(f"{self._source.name}: {error.fact}", "raise --max-clauses") from None
        directives = self._directives.directives(self._formula.variable_count)
        shown = None if directives.shown is None else len(directives.shown)
        if self._declared_shown not in (None, shown):
            raise directives.fault or self._source.error(
                f"the third number of its 'p' line says that {self._declared_shown} variables are "
                f"shown for counting, but 'c p show' lines name {shown or 0}; correct or delete "
                "that number, or write 'p wcnf' if it is the top weight"
            )
        linear = (
            self._extensions.constraints(self._formula, directives) if self._extensions else None
        )
        return CnfFile(self._formula, self._header, directives, linear)

    def _scanned_blocks(self) -> Iterator[tuple[int, bytes]]:
        for line, block in self._source.blocks():
            self._directives.scan(line, block)
            yield line, block

    def _read_preamble(self, blocks: Iterator[tuple[int, bytes]]) -> tuple[int, bytes]:
        """Read up to the first clause, and return the rest of its block."""
        header_lines: list[bytes] = []
        empty = True
        for first_line, block in blocks:
            lines = block.split(b"\n")
            for index, line in enumerate(map(bytes.strip, lines)):
                empty = empty and not line
                if line.startswith(PREFIX):
                    header_lines.append(line)
                elif line and line[:1] not in b"cC":
                    self._read_header(header_lines)
                    start = index + self._read_p_line(first_line + index, line)
                    return first_line + start, b"\n".join(lines[start:])
        if empty:
            raise self._source.error("it is empty; did the command that writes it fail?")
        self._read_header(header_lines)
        if not self._surely_weighted:
            raise self._source.error("it ends before its 'p cnf VARIABLES CLAUSES' line")
        self._formula.weighted = True
        return self._last_block

    def _read_header(self, lines: list[bytes]) -> None:
        size = None
        for marked in filter(None, map(_WCNF_SIZE.fullmatch, lines)):
            size = int(marked[1]), int(marked[2])
        if any(line.startswith((PREFIX + b"format", PREFIX + b"checks")) for line in lines):
            self._header = parse_header(lines, self._source.name)
            size = self._header.weighted_size()
        if size:
            self._surely_weighted, self._declared, self._declared_by = True, size, "header"

    def _read_p_line(self, number: int, line: bytes) -> bool:
        """Returns False if the line is instead the first clause of a WCNF with no `p` line."""
        match = _P_LINE.fullmatch(line)
        kind = match[1].lower().decode() if match else ""
        if match and (kind[0] == "w" or kind == "cnf" or not match[4]):
            self._formula.weighted = kind[0] == "w"
            self._declared, self._declared_by = (int(match[2]), int(match[3])), "'p' line"
            third = int(match[4]) if match[4] else None
            self._top, self._declared_shown = (None, third) if kind == "cnf" else (third, None)
            if kind not in ("cnf", "wcnf"):
                self._extension_reader().format = kind
            if not self._relaxed:
                self._formula.reserve(self._declared[1])
            return True
        message = f"expected 'p cnf VARIABLES CLAUSES', but found {quoted(line)}"
        if not _WEIGHTED_CLAUSE.match(line):
            refuse_if_binary(self._source)
            raise self._source.error(message + hint_for(line), number)
        self._formula.weighted = True
        if not self._surely_weighted:
            hint = hint_for(line) or "; if it is a WCNF with no hard clause, give --format wcnf"
            self._no_p_line = self._source.error(message + hint, number)
        return False

    def _read_clauses(self, line: int, text: bytes) -> bytes | None:
        """Take in a block's clauses. If a `%` ends them, return what follows it."""
        text, weighted = without_comments(text), self._formula.weighted
        if not weighted:
            text = self._directives.without_cachet_weights(text)
        trailer = _TRAILER.search(text) if b"%" in text else None
        if trailer:
            text = text[: trailer.start()]
        if not (self._last_block[1] or weighted):
            line, text = self._read_quantifiers(line, text)
        if self._extensions or b"x" in text or b"k" in text or b"=" in text:
            if self._no_p_line and b"h" not in text:
                raise self._no_p_line
            text = self._extension_reader().without_extensions(line, text, bool(self._unfinished))
        if text and not text.isspace():
            self._last_block = line, text
            literals = self._split_weights(text) if weighted else self._checked(self._numbers(text))
            cut = _after_last_zero(literals)
            if cut:
                whole = literals[:cut]
                self._add(np.concatenate([*self._unfinished, whole]) if self._unfinished else whole)
            if cut < len(literals) or len(self._weights):
                self._unfinished.append(literals[cut:])
        return trailer.string[trailer.end() :] if trailer else None

    def _extension_reader(self) -> "ExtensionReader":
        from cnfkit.dimacs.extensions import ExtensionReader

        if self._prefix:
            raise self._source.error("after quantifiers, only clauses may follow")
        if not self._extensions:
            self._extensions = ExtensionReader(self._source, self._formula.weighted, self._top)
            self._no_p_line = None
        return self._extensions

    def _read_trailer(self, blocks: Iterator[bytes]) -> None:
        """Consume what follows `%`. Warn of clauses there, if no declared count would show it."""
        has_clauses = [bool(_CLAUSE_LINE.search(block)) for block in blocks]
        if any(has_clauses) and (self._declared is None or self._relaxed):
            warn("a '%' ends the formula, so the clauses after it are ignored", self._source.name)

    def _read_quantifiers(self, line: int, text: bytes) -> tuple[int, bytes]:
        """Read any quantifier lines at the start. Returns the rest, and its line number."""
        position = 0
        while match := _QUANTIFIER.match(text, position):
            line, position = line + match[0].count(b"\n"), match.end()
            block = parse_integers(match[2]).astype(np.int32)
            for variable in block.tolist():
                if variable in self._quantified:
                    raise self._source.error(f"variable {variable} is quantified twice", line - 1)
                self._quantified.add(variable)
            self._largest = max(self._largest, int(block.max(initial=0)))
            self._prefix.append((match[1] == b"a", block))
        return line, text[position:]

    def _split_weights(self, text: bytes) -> Literals:
        """Return the literals, and queue the weights in `_weights`."""
        if b"h" in text:
            text, self._no_p_line = _HARD_MARK.sub(b"%d" % _HARD, text), None
        numbers = self._numbers(text)
        places = _weight_positions(numbers, bool(self._unfinished))
        weights = numbers[places]
        wrong = ((weights < 0) | (weights > MAX_WEIGHT)) & ~_is_hard(weights, self._top)
        if wrong.any():
            raise self._error_at(int(places[wrong.argmax()]), "the weight {} is not in 0..2^63 - 2")
        self._weights = np.concatenate([self._weights, weights])
        numbers[places] = 0
        return np.delete(self._checked(numbers), places)

    def _numbers(self, text: bytes) -> NDArray[np.int64]:
        try:
            return parse_integers(text)
        except NotAnInteger as fault:
            wanted = "a whole number" if self._formula.weighted else "a literal"
            found = quoted(fault.token)
            message = _MISPLACED.get(fault.token, f"expected {wanted}, but found {found}")
            hint = hint_for(text.split(b"\n")[fault.lines_before])
            error = self._source.error(message + hint, self._last_block[0] + fault.lines_before)
            raise (error if hint else self._no_p_line or error) from None

    def _checked(self, numbers: NDArray[np.int64]) -> Literals:
        self._largest = max(self._largest, int(numbers.max()), -int(numbers.min()))
        if self._largest >= TRUE:
            index = int(np.abs(numbers).argmax())
            if self._formula.weighted and numbers[index] == _HARD:
                raise self._error_at(index, "the clause before this 'h' has no closing 0")
            raise self._error_at(index, "the literal {} is too large")
        return numbers.astype(np.int32)

    def _error_at(self, token: int, message: str) -> InputError:
        line, text = self._last_block
        message = message.format(quoted(text.split()[token]))
        line += lines_before_token(text, token)
        return self._no_p_line or self._source.error(message, line)

    def _add(self, chunk: Literals) -> None:
        self._unfinished = []
        if not self._formula.weighted:
            self._formula.add_chunk(chunk)
            return
        lengths = clause_lengths(chunk) + 1
        weights, self._weights = np.split(self._weights, [len(lengths)])
        hard = _is_hard(weights, self._top)
        self._formula.add_chunk(chunk[np.repeat(hard, lengths)])
        self._formula.add_soft_chunk(chunk[np.repeat(~hard, lengths)], weights[~hard])

    def _finish(self) -> None:
        if self._no_p_line:
            raise self._no_p_line
        formula, name = self._formula, self._source.name
        variables, clauses = self._declared or (0, 0)
        line, text = self._last_block
        line += text.rstrip().count(b"\n")
        others = 0
        if extensions := self._extensions:
            if extensions.unfinished:
                raise self._source.error("the last line has no closing 0; is it cut short?")
            self._largest = max(self._largest, extensions.largest)
            # Some writers leave these lines out of the count.
            others = extensions.count * (formula.total_count != clauses)
        if not self._relaxed:
            remedy = "it may be cut short (--relaxed reads it as it is)"
            if formula.total_count + others + bool(self._unfinished) < clauses:
                message = (
                    f"it holds only {formula.total_count + others} of {clauses} clauses; {remedy}"
                )
                raise self._source.error(message, line if text else None)
            if self._unfinished:
                raise self._source.error(f"the last clause has no closing 0; {remedy}", line)
        if self._unfinished:
            self._add(np.concatenate([*self._unfinished, np.zeros(1, dtype=np.int32)]))
        if self._declared is None and self._directives.largest <= MAX_CLAUSES:
            variables = self._directives.largest  # A shown variable need not be in any clause.
        formula.declare(ALL_VARIABLES, max(self._largest, variables))
        for universal, block in self._prefix:
            formula.quantify(block, universal=universal)
        if self._declared and formula.total_count + others > clauses:
            held = counted(formula.total_count + others, "clause")
            warn(f"it holds {held}, but its {self._declared_by} says {clauses}", name)
        if self._declared and self._largest > variables:
            used = self._largest
            warn(f"it uses variable {used}, but its {self._declared_by} says {variables}", name)


def _after_last_zero(literals: Literals) -> int:
    if len(literals) and literals[-1] == 0:  # As in every file with whole clauses on its lines.
        return len(literals)
    return int(np.flatnonzero(literals == 0).max(initial=-1)) + 1


def _weight_positions(numbers: NDArray[np.int64], within_clause: bool) -> NDArray[np.intp]:
    """Where each clause's weight is. In a run of zeros, every second one is a weight of 0."""
    zeros = np.flatnonzero(numbers == 0)
    run_starts = np.maximum.accumulate(np.where(np.diff(zeros, prepend=-2) > 1, zeros, 0))
    opens_with_weight = (run_starts == 0) & (not within_clause)
    ends = zeros[(zeros - run_starts) % 2 == opens_with_weight]
    weights = ends + 1 if within_clause else np.concatenate([[0], ends + 1])
    return weights[weights < len(numbers)]


def _is_hard(weights: NDArray[np.int64], top: int | None) -> NDArray[np.bool_]:
    # A number past 64 bits is read as the largest that fits, so TOP is cut down to match.
    marked: NDArray[np.bool_] = weights == _HARD
    return marked if top is None else marked | (weights >= min(top, MAX_WEIGHT + 1))
