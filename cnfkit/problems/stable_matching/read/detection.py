"""Detecting the format of a file of preferences, including some that are not supported."""

import re

from cnfkit.problems.stable_matching.read.numeric import Lines
from cnfkit.problems.stable_matching.read.vocabulary import is_capacity, is_preferences

PREFLIB = "this is a PrefLib file, which has votes and no second side; it is not read"

_PREFLIB = re.compile(
    r"^# ?(DATA TYPE: *(soc|soi|toc|toi|cat|wmd)|NUMBER (ALTERNATIVES|VOTERS):)"
    r"|\A[0-9]+ *\n1,.*\n2,",
    re.MULTILINE,
)
_BRACE = re.compile(r"\{|\[\s*(\{|$)")
_COUNTS = re.compile(r"[0-9\s]+$")
_RCP = re.compile(r"[rcp]\s[^:]*$")
_ASSIGNMENT = re.compile(r"(>>> )?\w+ *(: *[dD]ict[^=]*)?= *[{\[]")
_YAML_LINE = re.compile(
    r"%YAML|\? |- [^:]*$|[^:]*: +((&\S+ +)?[\[{]|!!|~$|null$)|[\"'].*[\"']:( |$)"
)
_TABLE_ROW = re.compile(r"([^:,;|\t]|:(?=[0-9/]))*[,;|\t]")


def lines_of(text: str) -> Lines:
    """With their numbers, and without comments and empty lines."""
    stripped = enumerate(map(str.strip, text.split("\n")), 1)
    return [(number, line) for number, line in stripped if line and not line.startswith("#")]


def is_preflib(text: str) -> bool:
    return bool(_PREFLIB.search(text, 0, 1 << 12))


def is_table(lines: Lines) -> bool:
    """Whether most lines have a separator before any colon, other than that of a time."""
    return 2 * sum(bool(_TABLE_ROW.match(line[:200])) for _, line in lines) > len(lines)


def is_one_side(lines: Lines) -> bool:
    """Whether it is lines `NAME: LIST` or a JSON object of lists, where no list names an owner."""
    text = "\n".join(line for _, line in lines)
    if text.startswith("{"):
        return text.count("{") == 1
    lists = [line.partition(":") for _, line in lines if not line.startswith("[")]
    owners = {head.strip() for head, _, _ in lists}
    listed = {name.strip() for _, _, rest in lists for name in re.split("[>=,;]", rest)}
    return (
        len(lists) + 1 >= len(lines) and all(colon for _, colon, _ in lists) and not owners & listed
    )


def likely_formats(text: str, lines: Lines) -> list[str]:
    """The formats to try in turn. If all fail, the first one's message is the one to show.

    "counted" is smti or hrt.
    """
    first = lines[0][1]
    if _BRACE.match(first):
        opening = "".join(line for _, line in lines[:3]).lstrip("[{ ")[:1]
        likeliest = "python" if opening in "'(" else "yaml" if opening.isalpha() else "json"
        return list(dict.fromkeys([likeliest if opening else "json", "json", "python", "yaml"]))
    if _COUNTS.match(first):
        return ["counted"]
    if first.startswith("["):
        return ["named"]
    if any(_ASSIGNMENT.match(line) for _, line in lines):
        return ["python", "named"]
    if _RCP.match(first):
        return ["rcp"]
    if any(_YAML_LINE.match(line) for _, line in lines) or _has_indented_fields(text):
        return ["yaml", "named"]
    return ["named"]


def _has_indented_fields(text: str) -> bool:
    """Whether it has `capacities:` above an indented line, or an indented `preferences: A, B`."""
    for heading, field in re.findall(r"^(\w+):\n(?= )|^[ -]+(\w+): ", text, re.MULTILINE):
        if is_capacity(heading or field) or is_preferences(field):
            return True
    return False
