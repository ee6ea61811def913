"""Which lines of a table are comments, where a name too may begin with `#` or `%`."""

import re
from dataclasses import replace

import numpy as np

from cnfkit.text.table import EMPTY, Table

MARKS = ("#", "%")
_LIKE_A_NAME = re.compile(r"[#%]\w")


def without_comments(table: Table, marked: list[int]) -> Table:
    """Move the comments to `comments`. `marked` has the lines that begin with a mark.

    Such a line is a row if its first cell stands in another row too. Once a file is seen to have
    such names, so is any line that begins with one and is as long as a row.
    """
    if not marked:
        return table
    is_comment = np.isin(table.lines, marked)
    doubtful, texts = table[is_comment], table.texts
    known = texts.among(table[~is_comment].cells)
    first, second = doubtful.column(0), doubtful.column(1)
    like_name = np.zeros(len(texts), dtype=np.bool_)
    for cell in np.union1d(first, second).tolist():
        like_name[cell] = bool(_LIKE_A_NAME.match(texts[cell]))
    both = like_name[first] & like_name[second]
    twice = np.bincount([*first[like_name[first]], *second[both]], minlength=len(texts)) > 1
    has_text = np.array([texts[cell][1:].strip("#% ") != "" for cell in first.tolist()])
    is_row = (has_text & known[first]) | (both & (twice[first] | twice[second] | known[second]))
    names = set(texts.of(np.flatnonzero(known))) if like_name[first].any() else set()
    usual = np.concatenate([table.widths[~is_comment], doubtful.widths[is_row]])
    like_row = like_name[first] & (second != EMPTY) & np.isin(doubtful.widths, usual) & ~is_row
    # A row that was commented out has a known name after the mark, and a header stands on top.
    like_row &= [text[1:] not in names for text in texts.of(first)]
    like_row[0] &= known[second[0]] or not is_comment[0]
    if is_row.any() or any(map(_LIKE_A_NAME.match, names)):
        is_row |= like_row
    elif (
        like_row := like_row & texts.words[second] & (known[second] | (table.separator != " "))
    ).any():
        row = int(like_row.argmax())
        doubtful.warn(f"it is read as a comment; if {texts[first[row]]!r} is a name, quote it", row)
    is_comment[is_comment] = ~is_row
    return replace(table[~is_comment], comments=list(table[is_comment].rows()))
