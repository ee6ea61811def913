"""XML as a tree of elements that know their lines. Namespaces are ignored."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from cnfkit.graphs.read.formats.declarations import use_declared_encoding
from cnfkit.text.source import Source

_ENCODING = re.compile(r"""\s*<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w.-]+)""")


@dataclass(slots=True, eq=False)
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"] = field(default_factory=list)
    text: str = ""

    def find(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def walk(self, *tags: str) -> Iterator["Element"]:
        """The descendants with these tags, in document order. It descends only into those."""
        waiting = self.children[::-1]
        while waiting:
            if (element := waiting.pop()).tag in tags:
                yield element
                waiting += element.children[::-1]

    def required(self, attribute: str, source: Source) -> str:
        if attribute not in self.attributes:
            raise source.error(f"the {self.tag} has no {attribute}", self.line)
        return self.attributes[attribute]


def read_xml(source: Source, format: str) -> Element:
    """The root element, which must be named after the `format` and hold a graph."""
    if declared := _ENCODING.match(source.opening()):
        use_declared_encoding(source, declared[1])
    root = _parse(source, format)
    if root.tag != format.lower():
        raise source.error(f"this is XML, but not {format}: it begins with <{root.tag}>", root.line)
    if not root.find("graph"):
        raise source.error(f"this {format} file holds no graph", root.line)
    return root


def _parse(source: Source, format: str) -> Element:
    whole = source.text()
    text = whole.lstrip()
    blank_lines = whole.count("\n", 0, len(whole) - len(text))
    parser = expat.ParserCreate()
    path = [Element("", {}, 0)]

    def line() -> int:
        return blank_lines + parser.CurrentLineNumber

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag.rpartition(":")[2], attributes, line())
        path[-1].children.append(element)
        path.append(element)

    def keep_first_text(piece: str) -> None:
        path[-1].text = path[-1].text or piece.strip()

    def refuse_entity(*_: object) -> None:
        raise source.error("XML that defines entities is not read", line())

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: path.pop()
    parser.CharacterDataHandler = keep_first_text
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(text.rstrip(), True)
    except expat.ExpatError as error:
        fault = expat.ErrorString(error.code)
        if len(path) > 1 and fault in (expat.errors.XML_ERROR_NO_ELEMENTS, "unclosed token"):
            fault = f"it is cut short, within <{path[-1].tag}>"
        raise source.error(f"this is not valid {format}: {fault}", line()) from None
    return path[0].children[0]
