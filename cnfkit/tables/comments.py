"""Telling a table's comment lines from its rows, when a name may also begin with `#` or `%`."""

import re
from dataclasses import replace

import numpy as np

from cnfkit.tables.table import EMPTY, Table

MARKS = ("#", "%")
_LIKE_A_NAME = re.compile(r"[#%]\w")


def without_comments(table: Table, marked: list[int]) -> Table:
    """Move the comment rows to `comments`. `marked` lists the lines that begin with `#` or `%`.

    Such a line is data if its first cell also occurs in another row. If the file has names like
    that, any line that begins with one and has the width of a row is data too.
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
    # These stay comments: a known name after the mark (a row commented out), and a header on top.
    like_row &= [text[1:] not in names for text in texts.of(first)]
    like_row[0] &= known[second[0]] or not is_comment[0]
    delimited = table.separator != " "
    if is_row.any() or any(map(_LIKE_A_NAME.match, names)):
        is_row |= like_row
    elif (unclear := like_row & texts.words[second] & (known[second] | delimited)).any():
        row = int(unclear.argmax())
        doubtful.warn(f"it is read as a comment; if {texts[first[row]]!r} is a name, quote it", row)
    is_comment[is_comment] = ~is_row
    return replace(table[~is_comment], comments=list(table[is_comment].rows()))
