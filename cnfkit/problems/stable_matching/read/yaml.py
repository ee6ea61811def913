"""YAML in block or flow style, as the same plain data that `parse_json` gives.

    residents:
      Ann: [North, South]

It is built from PyYAML's events, since a loader would turn `No` into False and `007` into 7, keep
the last of two equal keys, and let aliases expand without bound.
"""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from cnfkit.support.errors import InputError
from cnfkit.text.literals import MAX_FIELDS_DEPTH, Fields, Unparsable

# The most characters that all the aliases of a file may expand to.
MAX_ALIASED = 10_000_000
_INDENT = re.compile(r"^[ \t]*\t", re.MULTILINE)
_NULLS = ("", "~", "null")


def parse_yaml(text: str, source: str) -> Any:
    """The file's one document, or a list of them if it has several."""
    text = _INDENT.sub(lambda indent: indent[0].expandtabs(), text)
    events = yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    builder = _Builder(events, source)
    try:
        starts = (event for event in events if isinstance(event, yaml.DocumentStartEvent))
        documents = [value for _ in starts if (value := builder.value(next(events), 0))]
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1
        raise Unparsable(f"this is not valid YAML: {error.problem}", source, line) from None
    except InputError:
        raise
    except (yaml.YAMLError, OverflowError, ValueError):
        message = "it has a character that YAML forbids; does it need --text-encoding?"
        raise Unparsable(message, source) from None
    return documents[0] if len(documents) == 1 else documents


class _Builder:
    def __init__(self, events: Iterator[Any], source: str) -> None:
        self._events, self._source = events, source
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._size = self._aliased = 0

    def value(self, event: Any, depth: int) -> Any:
        """The value that begins with this event."""
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        if depth > MAX_FIELDS_DEPTH:
            raise self._error("the YAML is nested too deeply", event)
        before = self._size
        self._size += 1
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = None if event.value in _NULLS and not event.style else event.value
            self._size += len(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self._item(item, depth + 1) for item in self._children()]
        else:
            value = self._mapping(depth + 1)
        if event.anchor:
            self._anchors[event.anchor] = value, self._size - before
        return value

    def _children(self) -> Iterator[Any]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield event

    def _item(self, event: Any, depth: int) -> Any:
        if isinstance(event, yaml.ScalarEvent) and not event.value:
            raise self._error("an item of a list is empty; write '-' in quotes for no post", event)
        return self.value(event, depth)

    def _mapping(self, depth: int) -> Fields:
        fields = Fields()
        for event in self._children():
            key, value = self.value(event, depth), self.value(next(self._events), depth)
            fields.add(key, value, self._source, event.start_mark.line + 1)
        if isinstance(fields.get("<<"), Fields):
            for key, value in fields.pop("<<").items():
                if key not in fields:
                    fields.add(key, value, self._source, fields.lines["<<"])
        return fields

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self._anchors:
            raise self._error(f"*{event.anchor} stands for nothing that ends above it", event)
        value, size = self._anchors[event.anchor]
        self._size += size
        self._aliased += size
        if self._aliased > MAX_ALIASED:
            limit = f"{MAX_ALIASED:,} characters, which is the limit"
            raise self._error(f"its aliases stand for more than {limit}", event)
        return value

    def _error(self, message: str, event: Any) -> InputError:
        return InputError(message, self._source, event.start_mark.line + 1)
