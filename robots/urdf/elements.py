"""XML as a tree of elements that know their lines. Namespaces are ignored, since real files leave them undeclared."""

import math
import re
from dataclasses import dataclass, field
from xml.parsers import expat

from robots.errors import FileError
from robots.urdf.quoting import LONGEST_VALUE, LONGEST_WORD, quoted

_DEEPEST, _MOST_ELEMENTS = 64, 200_000
_MOST_CONTENT = 1000
_LARGEST = 1e6


@dataclass
class Element:
    """`content` is its own text. `line` is 0 in an expanded xacro, whose lines the user never sees."""

    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"] = field(default_factory=list)
    content: str = ""

    @property
    def where(self) -> str:
        name = self.attributes.get("name")
        line = f"line {self.line}, " if self.line else ""
        return f"{line}<{self.tag[:LONGEST_WORD]}>" + (f" {quoted(name)}" if name else "")

    def says_the_same_as(self, other: "Element") -> bool:
        own, others = ([(each.tag, each.attributes) for each in element.walk()] for element in (self, other))
        return own == others

    def all(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def first(self, tag: str) -> "Element | None":
        return next(iter(self.all(tag)), None)

    def text(self, key: str) -> str:
        if not self.attributes.get(key, "").strip():
            raise FileError(f"<{self.tag[:LONGEST_WORD]}> needs a {key}")
        return self.attributes[key].strip()

    def numbers(
        self, key: str, count: int, default: list[float] | None = None, largest: float = _LARGEST
    ) -> list[float]:
        if default is not None and not self.attributes.get(key, "").strip():
            return default
        text = self.text(key)
        try:
            values = [] if "_" in text else [float(word) for word in re.split(r"\s*,\s+|\s+", text)]
        except ValueError:
            values = []
        if len(values) != count or any(math.isnan(value) or abs(value) > largest for value in values):
            wanted = "a finite number" if count == 1 else f"{count} finite numbers"
            raise FileError(f"the {key} of <{self.tag}> must be {wanted}, not {quoted(text, LONGEST_VALUE)}")
        return values

    def walk(self) -> list["Element"]:
        """It, and all that is within it."""
        found = [self]
        for element in found:
            found += element.children
        return found


def parse(text: str, has_lines: bool = True) -> Element:
    """The root. As ROS does, this lets a late declaration, a bare & and a -- within a comment pass."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    open_elements, count = [Element("", {}, 0)], 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count
        count += 1
        element = Element(tag, attributes, parser.CurrentLineNumber if has_lines else 0)
        if len(open_elements) > _DEEPEST or count > _MOST_ELEMENTS:
            raise FileError(f"{element.where}: the limits are {_MOST_ELEMENTS:,} elements, nested {_DEEPEST} deep")
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def add_content(content: str) -> None:
        if content.strip() and len(open_elements[-1].content) < _MOST_CONTENT:
            open_elements[-1].content += content

    def refuse_entity(name: str, *_: object) -> None:
        raise FileError(
            f"line {parser.CurrentLineNumber}: the entity {quoted(name, LONGEST_WORD)} is not expanded, for safety"
        )

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.CharacterDataHandler = add_content
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(forgiven(text).encode(errors="replace"), True)
    except expat.ExpatError as error:
        inside = next((each for each in reversed(open_elements) if "name" in each.attributes), None)
        is_cut = expat.ErrorString(error.code) in ("no element found", "unclosed token")
        what = "the file is cut off" if is_cut else f"this is not valid XML ({expat.ErrorString(error.code)})"
        raise FileError(f"line {error.lineno}: {what}" + (f", within {inside.where}" if inside else "")) from None
    return open_elements[0].children[0]


def forgiven(text: str) -> str:
    """The lines keep their numbers."""
    text = re.sub(r"(?s)<!--.*?(?:-->|\Z)|<\?xml\s[^>]{0,200}>", lambda match: "\n" * match[0].count("\n"), text)
    return re.sub(r"&(?!#?\w{1,20};)", "&amp;", text)
