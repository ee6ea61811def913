"""A formula's tokens. Comments and LaTeX's layout are dropped, and names lose their markup."""

import re
from collections.abc import Iterator

from cnfkit.problems.formula.read.spellings import BRACKETS, CALLED, DASHES, RESERVED
from cnfkit.text.cursor import Cursor
from cnfkit.text.scanning import END, Token

NAME = r"[^\W\d][\w.']*(?:\[[\w,.-]*\])*"
_INDEX = r"\[[\w,.-]*\]"
_SPACED_INDEX = r"\[(?=[\w,.-]* ) *[\w.-]+(?: *, *[\w.-]+| +\.\. *[\w-]+)* *\]"

_GREEK = (
    "(?:var)?(?:[Aa]lpha|[Bb]eta|[Gg]amma|[Dd]elta|epsilon|zeta|eta|[Tt]heta|iota|kappa|[Ll]ambda"
    "|mu|nu|[Xx]i|[Pp]i|rho|[Ss]igma|tau|[Uu]psilon|[Pp]hi|chi|[Pp]si|[Oo]mega)(?![a-zA-Z])"
)
_WRAPPERS = "text|(?:text|math)(?:it|rm|sf|tt)|operatorname|bar|overline"
_SUBSCRIPT = r'\{[^{}"]+\}'
_LATEX_NAME = (
    rf"\\(?:{_GREEK}|(?:{_WRAPPERS})\{{ *[^\W\d]\w* *\}})(?:_(?:\w+|{_SUBSCRIPT}))?'*(?!_)"
)
_LAYOUT = (
    r"\\(?:[,;:! ]|\\?$|(?:q?quad|left|right|[bB]igg?[lr]?|displaystyle)(?![a-zA-Z])"
    r"|(?:begin|end)\{(?:equation|displaymath)\*?\})"
)
_TOKEN = re.compile(
    r"\s*(?:(?P<common>[(),~]|&&?|\|\|?)"
    r"""|(?P<sympy>Symbol\((?:'[^'"\\]+'|"[^"\\]+")(?:, ?\w+=\w+)*\))"""
    r"|(?P<phrase>if and only if\b)"
    rf"|(?P<spaced>(?!(?:{CALLED})\[)[^\W\d][\w.']*"
    rf"(?=(?:{_INDEX})*\[[\w,.-]* )(?:{_INDEX}|{_SPACED_INDEX})+(?!\[))"
    rf"|(?P<name>{NAME}|\"[^\"]+\")(?P<subscripted>(?<=_){_SUBSCRIPT}'*)?"
    r"|(?P<symbol><(?:--?|==?)>|(?:--?|==?)>|<--?(?![0-9])|<==?|[!=>]=|=<|<<|>>|/\\|\\/|\$\$)"
    rf"|#.*|(?<!\w)(?:%|//).*|{_LAYOUT}|(?P<latex>{_LATEX_NAME})"
    r"|(?P<command>\\(?:not *\\)?[a-zA-Z]+~?|\\.)"
    r"|(?P<number>-?[0-9]\w*(?:\.[0-9]\w*)?)|(?P<end>;)|(?P<other>\S))"
)
_PLAIN = {"common", "phrase", "name", "symbol", "number", END, "other"}
_OPENERS = {"not", "if", "true", "false", "atmost", "atleast", "exactly"}


class Tokens(Cursor):
    """Each line ends with a token that has no text."""

    def __init__(self, lines: list[str], source: str) -> None:
        super().__init__(
            _scan(lines), Token(END, "", len(lines), len(lines[-1].rstrip()) + 1), source
        )
        self.lines = lines

    def take_across_lines(self, across: bool = True) -> Token:
        while not (token := self.take()).text and across and token is not self.end:
            pass
        return token

    def peek_across_lines(self, across: bool = True) -> Token:
        """Any line ends before that token are dropped."""
        self.put_back(token := self.take_across_lines(across))
        return token

    def beside(self, token: Token) -> str:
        """The character on each side of a token's first, with a space for the edge of the line."""
        line, at = self.lines[token.line - 1], token.column - 1
        return (line[at - 1 : at] or " ") + (line[at + 1 : at + 2] or " ")


def is_minus(token: Token) -> bool:
    """Whether it is a dash, or a number that begins with one."""
    return token.text in DASHES or (token.kind == "number" and token.text[0] == "-")


def begins_operand(token: Token) -> bool:
    if token.text in RESERVED:
        return RESERVED[token.text] in _OPENERS
    if token.kind == "number":
        return not is_minus(token)
    return token.kind == "name" or token.text in BRACKETS


def _scan(lines: list[str]) -> Iterator[Token]:
    make = tuple.__new__  # Token() itself takes twice as long, and there may be millions.
    for number, line in enumerate(map(str.rstrip, lines), 1):
        for match in _TOKEN.finditer(line):
            if (kind := match.lastgroup) in _PLAIN:
                yield make(Token, (kind, match[kind], number, match.start(kind) + 1))
            elif kind:
                text = match[0].lstrip()
                yield from _without_markup(Token(kind, text, number, match.end() - len(text) + 1))
        yield make(Token, (END, "", number, len(line) + 1))


def _without_markup(token: Token) -> Iterator[Token]:
    if token.kind == "command":
        yield token._replace(text=token.text.replace(" ", ""))
    elif token.kind == "spaced":
        yield token._replace(kind="name", text=token.text.replace(" ", ""))
    elif token.kind == "sympy":
        quote = token.text[len("Symbol(")]
        yield token._replace(kind="name", text=f'"{token.text.split(quote)[1]}"')
    else:
        if token.text.startswith((r"\bar{", r"\overline{")):
            yield token._replace(kind="command", text=r"\bar")
        yield token._replace(kind="name", text=_latex_name(token.text))


def _latex_name(text: str) -> str:
    r"""`p_{1}` is `p_1`, `\text{rain}` is `rain`, `\phi` is `phi`, and `x_{1, 2}` is `x_{1,2}`."""
    text = re.sub(r"^\\(?:[a-z]+\{ *(\w+) *\})?", r"\1", text)
    stem, _, rest = text.partition("{")
    if not rest:
        return stem
    subscript, _, primes = rest.partition("}")
    # A space keeps two indices apart, as in sympy's `x_{1 12}`, unless a sign does so already.
    subscript = re.sub(r"\b \b", "_", " ".join(subscript.split())).replace(" ", "")
    return stem + (subscript if re.fullmatch(r"\w+", subscript) else f"{{{subscript}}}") + primes
