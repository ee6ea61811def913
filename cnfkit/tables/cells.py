"""What one cell may hold: nothing, a tick, a number or a list. Every reader asks here."""

import math
import re
import unicodedata
from collections.abc import Sequence, Set
from functools import lru_cache

from cnfkit.support.digits import as_float

# What a spreadsheet shows for a formula that failed.
ERROR = re.compile(r"#(N/A|NV|[A-Z]{3,8}[!?]|DIV/0!)|Err:[0-9]{3}")
# `Na`, `Nan` and `Nil` are left out, since they are names too.
_MISSING = re.compile(r"[-\u2013\u2014]*|na|NA|nan|NaN|NAN|nil|NIL|(?i:n/a|<na>|none|null)|set\(\)")
_TICKS = dict.fromkeys(["1", "1.0", "x", "y", "yes", "t", "true", "ok", "*", "✓", "✔"], True)
_TICKS |= dict.fromkeys(["0", "0.0", "n", "no", "f", "false", "."], False)
_NUMBER = re.compile(r"[-+]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)(e[-+]?[0-9]+)?", re.IGNORECASE)
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([,.' ])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)?")
# The brackets of `(a) Mon (am)` do not enclose it.
_ENCLOSED = re.compile(r"(?s)\[.*\]|\{.*\}|\((?![^()]*\).).*\)")
_TOTAL = re.compile(r"(grand )?totals?|sum|average|mean")


@lru_cache(1 << 16)
def folded(text: str) -> str:
    """What two spellings of a name share, if they differ only in capitals, spaces or typography."""
    plain = re.sub("[\u2013\u2014]", "-", unicodedata.normalize("NFKC", text).casefold())
    return " ".join(plain.replace("\N{RIGHT SINGLE QUOTATION MARK}", "'").split())


def words_of(title: str) -> list[str]:
    """`FromNodeId2`, `from_node_id_2` and `From node ID 2` have the same words."""
    return re.findall(r"[^\W\d_]+|\d+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title[:400])))


def is_missing(cell: str) -> bool:
    """Whether it is empty, or what R, pandas or a person writes for nothing."""
    return bool(_MISSING.fullmatch(cell))


def is_total(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(folded(cell).rstrip(":")))


def tick(cell: str) -> bool | None:
    """Whether it says yes or no, as `x` and `0` do. None if it says something else."""
    return False if is_missing(cell) else _TICKS.get(cell.casefold())


def number(cell: str) -> float:
    """Its value, with a decimal point or comma, or else NaN."""
    return as_float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else math.nan


def amounts(cells: Sequence[str]) -> tuple[list[float], tuple[int, str] | None]:
    """The values of a column whose numbers may have their thousands marked, as in `1,200.75`.

    The other cells tell what the comma of `1,200` is. If they leave doubt, there is also the place
    of such a cell, and a warning.
    """
    unclear = [i for i, c in enumerate(cells) if "," in c and _GROUPED.fullmatch(c)]
    unclear = [i for i in unclear if _NUMBER.fullmatch(cells[i])]
    has_decimal_comma = sum("," in c and bool(_NUMBER.fullmatch(c)) for c in cells) > len(unclear)
    are_thousands = not has_decimal_comma and any(
        re.fullmatch(r"[0-9]{3,}|[-+0-9,]*\.[0-9]+|.*,.*,.*", cell) for cell in cells
    )

    def value(cell: str) -> float:
        grouped = _GROUPED.fullmatch(cell)
        if grouped and (not _NUMBER.fullmatch(cell) or (grouped[1] == "," and are_thousands)):
            return number(cell.replace(grouped[1], ""))
        return number(cell)

    doubt = None
    if unclear and not has_decimal_comma:
        meaning = "thousands" if are_thousands else "decimals"
        doubt = unclear[0], f"the comma in {cells[unclear[0]]!r} is taken to mark {meaning}"
    return list(map(value, cells)), doubt


def names_in(cell: str, known: Set[str] = frozenset(), *, commas: bool = True) -> list[str]:
    """The names in a cell such as `Elm; Ash` or `[2, 3]`. One that is `known` stays whole.

    Spaces separate only numbers, and names that are known.
    """
    if cell in known:
        return [cell]
    inner = cell[1:-1] if _ENCLOSED.fullmatch(cell) else cell
    names: list[str] = []
    for piece in re.split(r"[,;|\n]" if commas else r"[;|\n]", inner):
        words = (name := piece.strip().strip("'\"")).split()
        is_list = name not in known and all(word in known or word.isdigit() for word in words)
        is_mixed = len({word in known for word in words}) > 1 and not "".join(words).isdigit()
        names += words if is_list and not is_mixed else [name]
    return [name for name in names if name in known or not is_missing(name)]
