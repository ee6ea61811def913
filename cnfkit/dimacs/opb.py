"""Reading OPB and WBO, the formats of the pseudo-Boolean competitions.

    * #variable= 3 #constraint= 2          * #variable= 2 #constraint= 2
    min: +2 x1 -1 x2 ;                     soft: 6 ;
    +3 x1 +2 ~x2 >= 2 ;                    [2] +1 x1 >= 1 ;
    +1 x1 x3 +1 x2 = 1 ;                   -1 x1 -1 x2 >= -1 ;

Literals side by side are a product. In WBO, on the right, `[2]` is the cost of breaking a
constraint, and the total cost must be below the number after `soft:`.

Model counters put their directives in comments, as in `* ind 1 2 0`, and LinPB its XORs, as in
`* xor x1 x2 1`. VeriPB's `preserved: x1 x2 ;` also names the variables to count.
"""

import re
from collections.abc import Iterator
from itertools import chain

import numpy as np

from cnfkit.cnf.directives import Directives
from cnfkit.cnf.linear import Goal, LinearConstraints
from cnfkit.cnf.literals import Literals
from cnfkit.cnf.sums import EQUAL, HARD, Sums, SumsBuilder
from cnfkit.cnf.weights import exact
from cnfkit.dimacs.comments import DirectiveReader
from cnfkit.dimacs.digits import refuse_long_numbers
from cnfkit.dimacs.header import PREFIX, Header, parse_header
from cnfkit.dimacs.opb_syntax import RELATIONS, Fault, Statement, parse_statement
from cnfkit.support.errors import warn
from cnfkit.text.integers import parse_integers
from cnfkit.text.source import Source

HEADER_PREFIX = b"*" + PREFIX[1:]

_COMMENT = re.compile(rb"(?:^|(?<=;))[ \t]*\*.*", re.MULTILINE)
_COMMENT_MARK = re.compile(rb"^[ \t]*\*", re.MULTILINE)
_XOR = re.compile(rb"\*[ \t]*xor((?:[ \t]+~?x[1-9][0-9]{0,8})+)[ \t]+([01])")
_DECLARED = re.compile(rb"#(variable|constraint)\s*=\s*([0-9]{1,18})")
_UNENDED_LINE = re.compile(r"^[^*\n].*[<>=≥≤≠]\s*[-+]?[0-9]+[ \t]*\n", re.MULTILINE)
_NUMBERED = re.compile(rb"x([1-9][0-9]*)")
# Many constraints in the competitions' own spelling, which NumPy reads faster than the parser.
_PLAIN_RUN = re.compile(
    rb"(?:\s*(?:[-+]?[0-9]{1,15}\s+~?x[1-9][0-9]{0,7}\s+)+[<>]?=\s*[-+]?[0-9]{1,15}\s*;){8,}"
)
# Until the last numbered variable is known, names and products have numbers from these up.
_FIRST_NAME, _FIRST_PRODUCT = 1 << 30, 3 << 29


def read_opb(source: Source, *, relaxed: bool = False) -> tuple[LinearConstraints, Header | None]:
    """Only with `relaxed` may it have fewer constraints than its first line declares."""
    return _Reader(source).read(relaxed)


def _plain_sums(run: bytes) -> Sums:
    """Parse many constraints at once. A relation and a bound each become a term of variable 0."""
    for old, new in (
        (b"~x", b"-"),
        (b">=", b"1 0 "),
        (b"<=", b"-1 0 "),
        (b"=", b"0 0 "),
        (b";", b" 0 "),
    ):
        run = run.replace(old, new)
    numbers, literals = parse_integers(run.translate(None, b"x+")).reshape(-1, 2).T
    relations, bounds = np.flatnonzero(literals == 0).reshape(-1, 2).T
    terms, lengths = literals != 0, np.diff(bounds, prepend=-1) - 2
    return Sums.of(literals[terms], numbers[terms], lengths, numbers[relations], numbers[bounds])


class _Numbers(dict[bytes, int]):
    """The number of each literal, by its spelling. `x7` is 7, and a name gets a new number."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self.largest = 0

    def __missing__(self, literal: bytes) -> int:
        if literal.startswith(b"~"):
            number = -self[literal[1:]]
        elif numbered := _NUMBERED.fullmatch(literal):
            if len(numbered[1]) > 10 or (number := int(numbered[1])) >= _FIRST_NAME:
                raise Fault("the variable {} has too large a number", literal)
            self.largest = max(self.largest, number)
        else:
            number = _FIRST_NAME + len(self.names)
            self.names.append(literal.decode())
        self[literal] = number
        return number


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._numbers = _Numbers()
        self._products: dict[tuple[int, ...], int] = {}
        self._sums = SumsBuilder()
        self._goal: tuple[list[int], list[int], int, bool] | None = None
        self._is_wbo = False
        self._top: int | None = None
        self._declared: dict[bytes, int] = {}
        self._header_lines: list[bytes] = []
        self._directives = DirectiveReader(source.name)
        self._preserved: list[int] | None = None
        self._xors: list[int] = []

    def read(self, relaxed: bool) -> tuple[LinearConstraints, Header | None]:
        for line, text in self._blocks_of_statements():
            self._read_block(line, text)
        linear = self._constraints()
        self._compare_with_declared(linear, relaxed)
        if self._xors:
            warn("its '* xor' comments are read as constraints, as in LinPB", self._source.name)
        lines = [PREFIX + line[len(PREFIX) :] for line in self._header_lines]
        return linear, parse_header(lines, self._source.name) if lines else None

    def _read_block(self, line: int, text: bytes) -> None:
        position = 0
        while position < len(text):
            if run := _PLAIN_RUN.match(text, position):
                self._sums.extend(sums := _plain_sums(run[0]))
                self._numbers.largest = max(self._numbers.largest, int(abs(sums.literals).max()))
                position = run.end()
                continue
            statement = text[position : text.index(b";", position)]
            try:
                self._take(parse_statement(statement))
            except Fault as fault:
                line += text.count(b"\n", 0, position) + fault.line_in(statement)
                raise self._source.error(str(fault), line) from None
            position += len(statement) + 1

    def _blocks_of_statements(self) -> Iterator[tuple[int, bytes]]:
        """Each block ends with a semicolon, and comes with the line on which it starts."""
        opening = self._source.opening()
        by_lines = ";" not in opening and _UNENDED_LINE.search(opening)
        unfinished: list[bytes] = []
        start = 0
        for line, block in self._source.blocks():
            start = start if unfinished else line
            if b"*" in block:
                self._directives.scan(line, _COMMENT_MARK.sub(b"c", block))
                block = _COMMENT.sub(self._note_comment, block)
            refuse_long_numbers(block, self._source.name, line)
            ended = block.replace(b"\n", b";\n") if by_lines else block
            statements, semicolon, rest = ended.rpartition(b";")
            if semicolon:
                yield start, b"".join([*unfinished, statements, semicolon])
                unfinished, start = [], line + block.count(b"\n") - rest.count(b"\n")
            if unfinished or rest.strip():
                unfinished.append(rest)
        if not start:
            raise self._source.error("it is empty; did the command that writes it fail?")
        if unfinished:
            rest = b"".join(unfinished)
            line = start + rest.rstrip().count(b"\n")
            raise self._source.error("the last statement has no ';'; is it cut short?", line)

    def _note_comment(self, comment: re.Match[bytes]) -> bytes:
        text = comment[0].strip()
        if text.startswith(HEADER_PREFIX):
            self._header_lines.append(text)
        elif xor := _XOR.fullmatch(text):
            first, *others = (self._numbers[literal] for literal in xor[1].split())
            self._xors += [first if xor[2] == b"1" else -first, *others, 0]
        elif self._directives.without_cachet_weights(text[1:]) and not self._declared:
            self._declared = {key: int(count) for key, count in _DECLARED.findall(text)}
        return b""

    def _take(self, statement: Statement | None) -> None:
        if statement is None:
            return
        if statement.kind == b"preserved":
            self._preserved = [abs(self._numbers[v]) for v in chain(*statement.products)]
            return
        literals = [self._term(factors) for factors in statement.products]
        if statement.kind in RELATIONS:
            if statement.cost != HARD and self._goal:
                raise Fault("a file cannot have both an objective and soft constraints")
            self._is_wbo |= statement.cost != HARD
            relation, step = RELATIONS[statement.kind]
            bound = step - statement.constant
            self._sums.add(literals, statement.weights, relation, bound, statement.cost)
        elif self._goal or self._is_wbo:
            raise Fault("a second objective, or one after soft constraints; are two files joined?")
        elif statement.kind == b"soft":
            self._is_wbo, self._top = True, statement.top
        else:
            self._goal = literals, statement.weights, statement.constant, statement.kind == b"max"

    def _term(self, factors: list[bytes]) -> int:
        literals = tuple(sorted({self._numbers[factor] for factor in factors}))
        if len(literals) == 1:
            return literals[0]
        return self._products.setdefault(literals, _FIRST_PRODUCT + len(self._products))

    def _constraints(self) -> LinearConstraints:
        names = self._numbers.names
        # A count that is declared includes any variables that have names.
        numbered = max(self._numbers.largest, self._declared.get(b"variable", 0) - len(names))
        variables = numbered + len(names)
        if variables + len(self._products) >= _FIRST_NAME:
            raise self._source.error(f"{variables:,} variables are too many")

        def final(literals: list[int] | Literals) -> Literals:
            x = np.asarray(literals, dtype=np.int32)
            shifts = [_FIRST_PRODUCT - variables - 1, _FIRST_NAME - numbered - 1]
            shift = np.select([abs(x) >= _FIRST_PRODUCT, abs(x) >= _FIRST_NAME], shifts)
            return np.asarray(x - np.sign(x) * shift, dtype=np.int32)

        sums = self._sums.sums()
        literals, weights, constant, maximise = self._goal or ([], [], 0, False)
        goal = Goal(final(literals), exact(weights), constant, maximise)
        directives = self._directives.directives(variables)
        if self._preserved is not None:
            directives = Directives.showing(np.unique(final(self._preserved)))
        return LinearConstraints(
            "wbo" if self._is_wbo else "opb",
            variables,
            sums._replace(literals=final(sums.literals)),
            xors=final(self._xors),
            products=final(list(chain.from_iterable((*p, 0) for p in self._products))),
            goal=goal if self._goal or self._is_wbo else None,
            top=self._top,
            names=names,
            directives=directives,
        )

    def _compare_with_declared(self, linear: LinearConstraints, relaxed: bool) -> None:
        name, held = self._source.name, len(linear.sums.lengths)
        variables = self._declared.get(b"variable", linear.variables)
        constraints = self._declared.get(b"constraint", held)
        # Some writers count an equality as two constraints.
        if held + int((linear.sums.relations == EQUAL).sum()) == constraints:
            constraints = held
        if held < constraints and not relaxed:
            raise self._source.error(
                f"it holds only {held} of {constraints} constraints; it may be cut short "
                "(--relaxed reads it as it is)"
            )
        if held > constraints:
            warn(f"it holds {held} constraints, but its first line says {constraints}", name)
        if linear.variables > variables:
            warn(f"it has {linear.variables} variables, but its first line says {variables}", name)
