"""The limit on a number's digits. Python parses one in quadratic time, ignoring signals."""

from cnfkit.support.errors import InputError

MAX_DIGITS = 100_000

_AS_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)


def refuse_long_numbers(text: bytes, source: str, first_line: int | None = None) -> None:
    if (start := text.translate(_AS_ZEROS).find(b"0" * (MAX_DIGITS + 1))) >= 0:
        line = first_line and first_line + text.count(b"\n", 0, start)
        message = f"a number has more than {MAX_DIGITS:,} digits, which is the limit"
        raise InputError(message, source, line)
