"""Small helpers for the sentences that cnfkit prints."""


def counted(number: int, singular: str, plural: str | None = None) -> str:
    """`1 edge`, `1,200 edges`."""
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"


def printable(text: str) -> str:
    """`text` with tabs, line ends and terminal controls escaped, so that it stays one field."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
