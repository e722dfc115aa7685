"""XML as a tree whose elements know their lines."""

from collections.abc import Collection
from dataclasses import dataclass, field
from xml.parsers import expat

from cctcsp.formats import limits
from cctcsp.formats.findings import Refusal, escaped, quoted, too_many

_REMARKS = ("id", "class", "note")  # attributes that any element may have, without any effect


@dataclass(slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return f"<{escaped(self.tag[:60])}>"

    def refusal(self, cause: str) -> Refusal:
        return Refusal(cause, line=self.line)

    def text(self, attributes: Collection[str] = ()) -> str:
        """The content of an element that holds text alone."""
        self._allow(attributes)
        if self.children:
            raise self.children[0].refusal(f"{self.children[0]} is not supported in {self}")
        return "".join(self.pieces).strip()

    def parts(self, tags: Collection[str], attributes: Collection[str] = ()) -> list["Element"]:
        """The content of an element that holds elements alone, with these tags."""
        self._allow(attributes)
        if stray := "".join(self.pieces).strip():
            raise self.refusal(f"the text {quoted(stray)} has no meaning in {self}")
        for child in self.children:
            if child.tag not in tags:
                known = ", ".join(f"<{tag}>" for tag in tags)
                raise child.refusal(f"{child} is not supported; in {self} there may be {known}")
        return self.children

    def _allow(self, attributes: Collection[str]) -> None:
        for name in self.attributes:
            if name not in attributes and name not in _REMARKS:
                raise self.refusal(f"the attribute {quoted(name)} of {self} is not supported")


def read_xml(text: str) -> Element:
    if text.count("<") - text.count("</") > limits.VALUES:
        raise too_many("elements", limits.VALUES)
    parser = expat.ParserCreate()
    parser.buffer_text = True
    document = Element("", {}, 1)
    unclosed = [document]

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag, attributes, parser.CurrentLineNumber + skipped)
        if len(unclosed) > limits.NESTING:
            raise too_many("levels of nesting", limits.NESTING, element.line)
        unclosed[-1].children.append(element)
        unclosed.append(element)

    def refuse_doctype(*details: object) -> None:
        # Its entities could swell without bound, or name other files.
        raise Refusal("<!DOCTYPE> is not supported", line=parser.CurrentLineNumber + skipped)

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: unclosed.pop()
    parser.CharacterDataHandler = lambda piece: unclosed[-1].pieces.append(piece)
    parser.StartDoctypeDeclHandler = refuse_doctype
    body = text.strip()  # XML forbids even a blank line before its declaration
    skipped = text.count("\n", 0, text.index(body[0]))
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        cause = f"column {error.offset + 1}: malformed XML: {expat.ErrorString(error.code)}"
        if len(unclosed) > 1 and not body.endswith(f"</{unclosed[1].tag}>"):
            cause = f"the file ends before {unclosed[-1]} of line {unclosed[-1].line} is closed"
        raise Refusal(cause, line=error.lineno + skipped) from None
    return document.children[0]
