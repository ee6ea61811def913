import re

import pytest

from cnfkit.support.errors import InputError
from cnfkit.text.cursor import Cursor
from cnfkit.text.scanning import END, Token, scan


def cursor(text):
    tokens = scan(text, re.compile(r"(?P<name>\w+)|(?P<mark>\S)"))
    return Cursor(tokens, Token(END, "", 9, 1), "file")


def test_tokens_come_in_order_and_then_the_end_for_ever():
    tokens = cursor("a + b")
    assert [tokens.peek(2).text, tokens.peek().text] == ["b", "a"]
    tokens.put_back(tokens.take())
    assert tokens.accept("+") is None
    assert [tokens.take().text for _ in range(4)] == ["a", "+", "b", ""]
    assert tokens.position == 4
    assert tokens.take() is tokens.peek(3) is tokens.end


def test_an_unexpected_token_is_named_with_its_place():
    tokens = cursor("a + b")
    assert tokens.expect_kind("name", "a name").text == "a"
    with pytest.raises(InputError, match=r"expected '=', but found '\+'") as error:
        tokens.expect("=")
    assert (error.value.line, error.value.column) == (1, 3)
