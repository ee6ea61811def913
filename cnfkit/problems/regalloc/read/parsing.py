"""Reading a program: three-address code, the body of a function, or what a code generator prints.

    (1) t := a[0] * 0.5          const double t = fma(a[0], b, c);      x0 = (x + y)**2
    (2) y[0] := t + c            y->re += t;                            return [x0*z, sin(x0)]

Whatever is not surely understood is refused, with its line.
"""

import re
from collections import Counter
from itertools import pairwise

from cnfkit.problems.regalloc.read import functions, lists
from cnfkit.problems.regalloc.read.assignments import Assignments
from cnfkit.problems.regalloc.read.declarations import Declarator, declarators
from cnfkit.problems.regalloc.read.dialects import Dialect, is_type, with_powers
from cnfkit.problems.regalloc.read.functions import Function
from cnfkit.problems.regalloc.read.names import Names, Place
from cnfkit.problems.regalloc.read.ports import Ports
from cnfkit.problems.regalloc.read.preprocessor import Preprocessor
from cnfkit.problems.regalloc.read.refusals import refuse_unless_straight
from cnfkit.problems.regalloc.read.spellings import in_standard_form
from cnfkit.problems.regalloc.read.statements import (
    Statement,
    Tokens,
    is_enclosed,
    signs_in,
    split,
    statements,
)
from cnfkit.problems.regalloc.read.syntax import Port, Syntax
from cnfkit.problems.regalloc.read.tokens import Scanner
from cnfkit.support.errors import InputError, warn
from cnfkit.text.scanning import Token

# Statements that begin with these compute nothing.
_SILENT = {"import", "from", "using", "package", "typedef", "implicit", "namespace", "use"}
_SILENT |= {"begin", "end", "pass", "assert", "static_assert", "MAKE_VOLATILE_STRIDE"}
_DIRECTIVE = re.compile(r"^[ \t]*#(?:define \w|endif\b)", re.MULTILINE)


def parse(text: str, source: str, function: str | None = None) -> Syntax:
    """`function` says which function is the program, if the text has several."""
    dialect = Dialect.of(text, source)
    if dialect.plain and (found := _DIRECTIVE.search(text)):
        line = text.count("\n", 0, found.start()) + 1
        warn("with no other sign of C, a line that starts with '#' is a comment", source, line)
    preprocessor = Preprocessor(source)
    lines = list(Scanner(text, source, dialect).lines())
    lines = with_powers(list(preprocessor.expanded(lines)), source, dialect)
    outside, defined = functions.separate(statements(lines, source, dialect), source, dialect)
    chosen = functions.chosen(defined, function, source)
    names = Names(source, Counter(re.findall(r"\w+", text)))
    parser = _Parser(source, dialect, names, preprocessor.sections)
    if chosen:
        parser.read_function(chosen, outside, defined, is_named=function is not None)
    else:
        parser.read(outside)
    return parser.syntax()


class _Parser:
    """Reads statements in turn. `sections` has the `#if` that each line is under, if any."""

    def __init__(
        self, source: str, dialect: Dialect, names: Names, sections: dict[int, Token]
    ) -> None:
        self._source, self._dialect, self._names = source, dialect, names
        self._sections = sections
        self._section: Token | None = None
        self._code = Assignments(source, dialect, names)
        self._inputs = Ports(source, names, self._code)
        self._out_lines: list[Tokens] = []
        self._has_returned = False
        self._changed: set[str] = set()  # What this function, or another, assigns.
        self._needed: set[str] = set()  # What this one, or a statement around it, mentions.

    def read_function(
        self, function: Function, outside: list[Statement], defined: list[Function], is_named: bool
    ) -> None:
        code, names = self._code, self._names
        code.is_preamble, self._changed = True, functions.changing(function, defined, self._dialect)
        around = Counter(token.text for tokens, _ in outside for token in tokens)
        self._needed = {word for word, count in around.items() if count > 1}
        self._needed |= {token.text for tokens, _ in function.body for token in tokens}
        self.read(outside)
        functions.refuse_impure_calls(
            function, defined, names.declared(), self._source, self._dialect
        )
        for targets, postfix, text in [] if is_named else code.made:
            if any(isinstance(item, str) for item in postfix) and names.words[targets[0]] == 1:
                fault = f"'{text[:40]}' is outside the function {function.name}"
                raise InputError(f"{fault}; remove one of them, or give --function", self._source)
        code.is_preamble, code.exported = False, function.exported | names.declared()
        self._section = self._sections.get(function.name.line)
        names.enter_block()
        for parameter in function.parameters:
            names.declare(parameter.name, is_array=parameter.is_array)
        self.read(function.body)

    def read(self, statements: list[Statement]) -> None:
        braces = []
        for tokens, end in statements:
            if tokens := tokens if self._dialect.plain else in_standard_form(tokens, self._dialect):
                self._code.at, before = tokens, len(self._code.made)
                self._statement(tokens, end)
                if len(self._code.made) > before:
                    self._refuse_if_conditional(tokens[0])
            # Around a function, braces are those of a namespace, which hides nothing from it.
            if end.text == "{":
                braces.append(end)
                if not self._code.is_preamble:
                    self._names.enter_block()
            elif end.text == "}":
                if not braces:
                    raise end.error("this '}' closes nothing", self._source)
                braces.pop()
                if not self._code.is_preamble:
                    self._names.leave_block()
        if braces:
            raise braces[-1].error("this '{' is never closed", self._source)

    def syntax(self) -> Syntax:
        code, outputs = self._code, Ports(self._source, self._names, self._code)
        self._names.leave_program()
        for line in self._out_lines:
            outputs.read(line)
        results = list(outputs.ports) or [Port(name) for name in code.effects or code.variables]
        if not (self._inputs.ports or results):
            raise InputError("it has no statements; is it empty?", self._source)
        return Syntax(code.made, list(self._inputs.ports), results)

    def _refuse_if_conditional(self, first: Token) -> None:
        section = self._sections.get(first.line)
        if section and section != self._section and not self._code.is_preamble:
            fault = f"'#{section.text}' is a branch, and its condition is not known"
            raise section.error(f"{fault}; keep only the lines that apply", self._source)

    def _statement(self, tokens: Tokens, end: Token) -> None:
        signs = signs_in(tokens)
        keyword = "" if signs else tokens[0].text
        if keyword == "in":
            self._inputs.read(tokens)
        elif keyword == "out":
            self._out_lines.append(tokens)
        elif self._dialect.plain:
            self._assignment(tokens, signs)
        else:
            refuse_unless_straight(tokens, self._source)
            if not _is_silent(tokens, keyword, end):
                self._action(tokens, keyword, end)

    def _action(self, tokens: Tokens, keyword: str, end: Token) -> None:
        first = tokens[0]
        if self._has_returned:
            raise first.error("this comes after the 'return', so it never runs", self._source)
        # Two bare words, such as `neg x`, declare nothing unless the first is surely a type.
        may_declare = not keyword or end.text == ";" or is_type(keyword) or keyword == "var"
        if keyword == "return":
            self._has_returned = True
            if tokens[1:]:
                self._code.add_results(tokens[1:])
        elif keyword == "param":
            self._code.pass_on(tokens[1:])
        elif may_declare and (declared := declarators(tokens)):
            type_words = tokens[: tokens.index(declared[0].name)]
            self._code.expressions.types.update(token.text for token in type_words)
            for declarator in declared:
                if self._code.is_preamble or functions.is_static(type_words):
                    self._declare_lasting(declarator)
                else:
                    self._declare(declarator)
        elif not keyword:
            self._assignments(tokens)
        elif len(split(tokens, ",")) == 1 and (parts := lists.items(tokens)) is not None:
            is_whole = [token.text for token in tokens[:2]] == ["(", "["] and len(parts) == 2
            for part in parts if is_whole else [tokens]:
                self._printed_list(part)
        elif first.kind == "name" and is_enclosed(tokens[1:]) and tokens[1].text == "(":
            self._code.call_alone(first, tokens[2:-1])
        else:
            self._code.target(tokens)
            raise end.unexpected("'='", self._source)

    def _declare_lasting(self, declarator: Declarator) -> None:
        """A variable of the file, or a static one. If it changes, its first value says nothing.

        A value that cannot be read is no fault unless it is needed.
        """
        place = Place.of(declarator.name)
        if place.text in self._changed and not (declarator.is_pointer or declarator.is_reference):
            self._declare(declarator._replace(value=None))
            self._code.exported.add(self._names.name_of(place))
            return
        try:
            self._declare(declarator)
        except InputError:
            if place.text in self._needed or not self._code.is_preamble:
                raise

    def _declare(self, declarator: Declarator) -> None:
        name, is_pointer, is_reference, suffix, value = declarator
        if suffix and suffix[0].text == "(" and not self._dialect.fortran:
            if self._code.is_preamble or len(suffix) == 2 or is_type(suffix[1].text):
                return  # A prototype.
            raise suffix[0].unexpected("'='", self._source)
        origin = self._code.place_in(value) if value and (is_pointer or is_reference) else None
        if value and is_pointer and not origin:
            fault = f"{name} is computed, so it may alias anything; use an array with a subscript"
            raise name.error(fault, self._source)
        self._names.declare(name, is_array=declarator.is_array)
        if origin and not is_pointer:
            self._names.refer(name, origin)
        elif value is not None:
            self._code.assign(Place.of(name), value, declaring=True)

    def _assignments(self, tokens: Tokens) -> None:
        """One, or several as in `x = a, y = b`."""
        parts = split(tokens, ",")
        # CasADi prints an expression after its shared parts: `@1=(a*b), (@1*sin(@1))`.
        result = parts.pop() if tokens[0].text[0] == "@" and not signs_in(parts[-1]) else None
        for part in parts if all(map(signs_in, parts)) else [tokens]:
            self._code.at = part
            self._assignment(part, signs_in(part))
        if result:
            self._code.add_results(result)

    def _assignment(self, tokens: Tokens, signs: list[int]) -> None:
        """It may have several `signs`, as in `x = y = a`."""
        code, value = self._code, tokens[signs[-1] + 1 :]
        for start, stop in reversed(list(pairwise([-1, *signs]))):
            left, sign = tokens[start + 1 : stop], tokens[stop]
            if sign.text != "=":
                code.update(code.target(left or tokens), sign.text[:-1], code.value(value))
            elif targets := lists.items(left):
                self._unpack([code.target(target) for target in targets], sign, value)
            elif len(value) > 1 and value[0].text == "call" and value[1].kind == "name":
                code.call_with_passed(code.target(left), value[1], value[2:])
            else:
                code.assign(code.target(left or tokens), value)
            value = left

    def _unpack(self, places: list[Place], sign: Token, value: Tokens) -> None:
        code, items = self._code, lists.items(value)
        if items and len(items) == len(places):
            code.add(places, [part for item in items for part in code.value(item)])
        elif not items and (call := lists.call(value)):
            code.call(places, call[0], split(call[1], ","))
        elif not items and (array := code.place_in(value)):
            code.add(places, [self._names.read(array.element([i])) for i in range(len(places))])
        else:
            raise sign.error(f"expected {len(places)} values after this '='", self._source)

    def _printed_list(self, tokens: Tokens) -> None:
        """A half of what sympy's `cse` returns: the pairs to assign, or the results."""
        if (pairs := lists.replacements(tokens)) is None:
            self._code.add_results(tokens)
        for (name,), value in pairs or ():
            self._code.at = [name, name._replace(text="=", line=0), *value]
            self._code.assign(Place.of(name), value)


def _is_silent(tokens: Tokens, keyword: str, end: Token) -> bool:
    """`extern "C" {` only opens a block, and `(void) x` only silences a compiler.

    A decorator is taken to leave its function the same.
    """
    words = [token.text for token in tokens[:5]]
    is_alias = words[0] == "using" and words[2:3] == ["="]
    is_void = words[:3] == ["(", "void", ")"] and len(words) == 4
    opens_scope = end.text == "{" and (keyword == "extern" or "class" in words)
    return keyword in _SILENT or words[0] == "@" or is_alias or is_void or opens_scope
