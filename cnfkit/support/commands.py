"""Splits a command line into its words, without running a shell."""

import re
import shlex
import sys

_APOSTROPHE = re.compile(r"(?<=\w)'(?=\w)")


def split_command(line: str) -> list[str]:
    r"""Split as a POSIX shell does. Raises ValueError if a quote is left open.

    On Windows, backslashes and apostrophes inside a word are kept, as in C:\O'Neil\kissat.exe.
    """
    if sys.platform == "win32":
        # No command can hold a NUL, so it hides the apostrophes from the lexer.
        lexer = shlex.shlex(_APOSTROPHE.sub("\0", line), posix=True)
        lexer.whitespace_split, lexer.commenters, lexer.escape = True, "", ""
        return [word.replace("\0", "'") for word in lexer]
    return shlex.split(line)
