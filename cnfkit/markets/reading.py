"""From a file in any of the formats to a market."""

import re

from cnfkit.errors import InputError
from cnfkit.markets.dictionaries import read_json
from cnfkit.markets.market import Market
from cnfkit.markets.named import read_named
from cnfkit.markets.research import read_counted, read_rcp
from cnfkit.registry import unknown_name
from cnfkit.text.source import PathName, Source

FORMATS = ("named", "json", "smti", "hrt", "rcp")
# By how the first line begins. "counted" is smti or hrt.
_SIGNS = {
    "json": re.compile(r"\{|\[\s*(\{|$)"),
    "counted": re.compile(r"[0-9\s]+$"),
    "rcp": re.compile(r"[rcp]\s[^:]*$"),
}


def read_market(
    path: PathName, format: str | None = None, *, text_encoding: str | None = None
) -> Market:
    """The market in a file, or on standard input for `-`."""
    if format is not None and format not in FORMATS:
        raise InputError(unknown_name("format", format, list(FORMATS)))
    source = Source(path, text_encoding)
    text = source.text()
    stripped = enumerate(map(str.strip, text.split("\n")), 1)
    lines = [(number, line) for number, line in stripped if line and not line.startswith("#")]
    if not lines:
        raise source.error("it has no preference lists; is it empty?")
    match format or next((kind for kind, sign in _SIGNS.items() if sign.match(lines[0][1])), ""):
        case "json":
            built = read_json(text, source.name).in_format("json")
        case "rcp":
            built = read_rcp(lines, source.name)
        case "counted" | "smti" | "hrt":
            built = read_counted(lines, source.name, capacities=format == "hrt" if format else None)
        case _:
            built = read_named(lines, source.name).in_format("named")
    source.warn_of_guessed_names([*built.market.residents, *built.market.hospital_numbers])
    return built.with_warning(source.name)
