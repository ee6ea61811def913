"""The text of a cell in a results file, and what a spreadsheet makes of it when it saves again."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence, Set
from decimal import Decimal

from cnfkit.text.decoding import tidied

# A cell that matches gets a leading apostrophe, or a spreadsheet would run it as a formula.
_RISKY = re.compile(r"'|\s*(?!-[0-9.,]+$)[=+@-]")
_NUMBER = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]{1,3})?")
_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}([ ,.'\u2019])[0-9]{3}(\1[0-9]{3})*([.,][0-9]+)?")
_ROUNDED = re.compile(r"-?([0-9]\.[0-9]+[eE]\+[0-9]{1,3}|[0-9]{15,}0)")
# A spreadsheet keeps 15 digits of a number, and treats one of over 309 digits as text.
_KEPT_DIGITS, _MOST_DIGITS = 15, 309


def escaped(text: str) -> str:
    return f"'{text}" if _RISKY.match(text) else text


def unescaped(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _RISKY.match(cell, 1) else cell


def plain_number(cell: str, decimal_mark: str) -> str | None:
    """The number with a decimal point and no thousands separator, or None if it is no number."""
    if (grouped := _THOUSANDS.fullmatch(cell)) and grouped[1] != decimal_mark:
        cell = cell.replace(grouped[1], "")
    cell = cell.replace(",", ".").replace("\N{MINUS SIGN}", "-")
    return cell if _NUMBER.fullmatch(cell) else None


def whole_number(number: str) -> str:
    """Turns `3.0` into `3`. A number that may have been rounded keeps or gets an exponent."""
    value = Decimal(number)
    if "e" in number.lower():
        return str(value) if value.adjusted() >= 5 else f"{value.normalize():f}"
    if "." in number and _KEPT_DIGITS <= value.adjusted() < _MOST_DIGITS:
        return f"{value:.{_KEPT_DIGITS - 1}E}"
    return f"{value.to_integral():f}" if value == value.to_integral() else number


def before_rounding(number: str) -> tuple[Decimal, Decimal]:
    """The least and the greatest whole number that a spreadsheet may have saved as this one."""
    value = Decimal(number)
    digits = value.adjusted() + 1
    if "E" in number:
        lost = max(int(value.as_tuple().exponent), digits - _KEPT_DIGITS)
    else:
        lost = digits - _KEPT_DIGITS if len(number.rstrip("0")) <= _KEPT_DIGITS else 0
    if lost <= 0 or digits > _MOST_DIGITS:
        return value, value
    return value - 10**lost, value + 10**lost


def meaning(value: str) -> Decimal | str:
    """The same for all spellings of a parameter's value: `007` and `7.0`, or `true` and `TRUE`."""
    text = tidied(value).strip().lstrip("'")
    if _NUMBER.fullmatch(text):
        return Decimal(text)
    return text.lower() if text.lower() in ("true", "false") else text


def respelled(cells: Set[str], values: Sequence[str]) -> dict[str, str]:
    """For each cell, the one value that it can stand for. Any other cell stands for itself."""
    exact, by_meaning = set(values), defaultdict(list)
    for value in values:
        by_meaning[meaning(value)].append(value)
    numbers = sorted(number for number in by_meaning if isinstance(number, Decimal))

    def spelling(cell: str) -> str:
        found = by_meaning.get(meaning(cell), [])
        if not cells.isdisjoint(found):
            return cell  # The file has both spellings, for different runs.
        if not found and _ROUNDED.fullmatch(cell):
            least, greatest = before_rounding(whole_number(cell))
            near = numbers[bisect_left(numbers, least) : bisect_right(numbers, greatest)]
            found = [value for number in near[:2] for value in by_meaning[number]]
        return found[0] if len(found) == 1 else cell

    return {cell: cell if cell in exact else spelling(cell) for cell in cells}
