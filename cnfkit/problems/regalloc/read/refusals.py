"""Refusing what is not straight-line code, with a message that says what it is."""

import re

from cnfkit.problems.regalloc.read.statements import Tokens, end_after, signs_in
from cnfkit.support.errors import InputError
from cnfkit.text.scanning import Token

_RULE = "a program must be straight-line"
_BRANCH = re.compile(r"if(?:z|false|true)?|else|elif|elseif|switch|case|goto|jump")
_LOOPS = {"for", "while", "do", "loop", "repeat", "foreach"}
_ANYWHERE = {"if", "goto", "Piecewise", "for"}  # These count even in the middle of a statement.
_EFFECT = re.compile(r"print|read|write|input|output|scan|live|call|delete|throw|yield")
_MNEMONIC = re.compile(
    r"v?f?(?:mov|ld|st|load|store|add|sub|i?mul|mult|div|xor|and|or|eor|orr|neg|not|inc|dec|push|pop|lea"
    r"|cmp|sh[lr]|s[lr][la]|ls[lr]|l[wbdia]|s[wbd]|lui|jmp|jal|jr|beq|bne|ret)"
    r"(?:[abdefilpqrsuwxz]{0,2}|ai|[au]p[sd])",
    re.IGNORECASE,
)


def refuse_unless_straight(tokens: Tokens, source: str) -> None:
    first, second = tokens[0], tokens[1] if len(tokens) > 1 else end_after(tokens)
    is_variable = second.kind == "assign" or second.text in ("[", ".", "->")
    words = [] if is_variable else [first._replace(text=first.text.lower())]
    for word in [*words, *(token for token in tokens if token.text in _ANYWHERE)]:
        if word.text in _LOOPS:
            advice = "give its body alone, or unroll it"
            raise word.error(f"{word} starts a loop, but {_RULE}; {advice}", source)
        if _BRANCH.fullmatch(word.text) or word.text in _ANYWHERE:
            raise branch(word, source)
    assigns = bool(signs_in(tokens))
    has_operands = len(tokens) > 1 and (second.kind != "symbol" or second.text in "%$[.")
    mnemonic = has_operands and not assigns and _MNEMONIC.fullmatch(first.text)
    if mnemonic or first.text == "." or first.text in ("asm", "__asm__"):
        raise first.error("this is assembly, which is not read; write 'x = a + b'", source)
    if _EFFECT.fullmatch(first.text.lower()) and not (is_variable or assigns):
        advice = "list the inputs after 'in' and the results after 'out'"
        raise first.error(f"{first} is not an assignment; {advice}", source)


def branch(token: Token, source: str) -> InputError:
    advice = "give one basic block, or write a choice as select(c, a, b)"
    return token.error(f"{token} is a branch, but {_RULE}; {advice}", source)


def step_inside(token: Token, source: str) -> InputError:
    fault = f"'{token.text * 2}' inside an expression changes a variable"
    return token.error(f"{fault}; make it a statement of its own", source)
