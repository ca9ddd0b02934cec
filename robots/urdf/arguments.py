"""The values that a xacro's arguments may take, as far as its text shows them. Nothing is run."""

import glob
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from robots import files
from robots.errors import FileError
from robots.urdf import elements
from robots.urdf.elements import Element
from robots.urdf.file_search import Finder
from robots.urdf.quoting import LONGEST_VALUE

EMPTY = '"" (empty)'
"""How a choice of no text is shown."""
_MOST_FILES, _MOST_CHOICES, _MOST_MATCHES = 60, 40, 500
_MOST_BYTES = files.MEGABYTE
_BLANK = re.compile(r"\$\(arg ([\w-]+)\)|\$\{\s*(\w+)\s*\}")
_IN_A_PACKAGE = re.compile(r"\$\(find ([\w.-]+)\)/(.+)")
_LIST = re.compile(
    r"(?i)\b(?:values|options|choices|possible|supported|supports|available|one of)\b[^:\n]{0,40}:(.{1,600})"
)


def declared_arguments(robot: Element) -> dict[str, str]:
    """With their defaults, as written."""
    declared = (each.attributes for each in robot.walk() if each.tag == "xacro:arg")
    return {each["name"]: each.get("default", "") for each in declared if "name" in each}


def argument_choices(path: Path, finder: Finder) -> dict[str, list[str]]:
    """By the folders that an argument picks among; or else a comment that lists them; or else what it is tested for.

    A macro's parameter is taken to be the argument of the same name. Other values may work too.
    """
    sources = _with_includes(path, finder)
    defaults = {name: value for *_, robot in reversed(sources) for name, value in declared_arguments(robot).items()}
    on_disk: dict[str, set[str]] = {}
    for file, _, robot in sources:
        for name, value in _values_on_disk(robot, file.parent, finder):
            on_disk.setdefault(name, set()).add(value)
    text = "\n".join(text for _, text, _ in sources)
    conditions = "\n".join(
        each.attributes.get("value", "")
        for *_, robot in sources
        for each in robot.walk()
        if each.tag in ("xacro:if", "xacro:unless")
    )
    choices = {}
    for name, default in defaults.items():
        tested = _tested_for(name, conditions)
        found = sorted(on_disk.get(name, ()), key=_natural) or _in_a_comment(name, text)
        if not found and default.lower() in ("true", "false"):
            found = ["true", "false"]
        if not found and tested and any({default, *tested}) and "$" not in default:
            found = sorted({default, *tested}, key=_natural)
        if found and "" in tested and "" not in found:
            found = ["", *found]
        if found:
            choices[name] = found[:_MOST_CHOICES]
    return choices


def in_words(values: list[str]) -> str:
    return ", ".join(value[:LONGEST_VALUE] or EMPTY for value in values)


def is_to_blame(missing: str, value: str, choices: list[str]) -> bool:
    """Whether a value that is none of the choices is why there is no file at the path `missing`.

    It is if it starts a name in the path, or if there is a file with one of the choices in its place.
    """
    if not missing or value in choices:
        return False
    places = [at for at in range(len(missing)) if missing.startswith(value, at)]
    mended = (missing[:at] + choice + missing[at + len(value) :] for at in places for choice in choices)
    return f"/{value or '/'}" in missing.replace("://", ":") or any(map(os.path.isfile, mended))


def _with_includes(path: Path, finder: Finder) -> list[tuple[Path, str, Element]]:
    """Each file's path, text and root. An include whose name has a blank in it is not followed."""
    paths, sources = [path], []
    for file in islice(paths, _MOST_FILES):
        with suppress(FileError):
            text = files.decode(files.read_bytes(file, _MOST_BYTES))
            robot = elements.parse(text)
            sources.append((file, text, robot))
            for include in (each for each in robot.walk() if each.tag == "xacro:include"):
                folder, rest = _start_of(include.attributes.get("filename", ""), file.parent, finder)
                if folder and "$" not in rest and folder / rest not in paths:
                    paths.append(folder / rest)
    return sources


def _start_of(reference: str, here: Path, finder: Finder) -> tuple[Path | None, str]:
    """The folder that a path starts from, if it is known, and the rest of the path."""
    if in_package := _IN_A_PACKAGE.fullmatch(reference):
        return finder.package(in_package[1]), in_package[2]
    return (None if reference.startswith(("/", "\\", "$")) or ":" in reference else here), reference


def _values_on_disk(robot: Element, here: Path, finder: Finder) -> Iterator[tuple[str, str]]:
    """For a path such as config/$(arg type)/limits.yaml, each name and value with which there is such a file."""
    for element in robot.walk():
        for reference in element.attributes.values():
            if not _BLANK.search(reference) or not (element.tag == "xacro:include" or "$(find " in reference):
                continue
            folder, rest = _start_of(reference, here, finder)
            names = [blank[1] or blank[2] for blank in _BLANK.finditer(rest)]
            between = re.split(r"\0+", _BLANK.sub("\0", rest))
            if folder is None or len(between) != len(names) + 1:  # Two blanks side by side cannot be told apart.
                continue
            pattern = "([^/]+)".join(map(re.escape, between))
            paths = glob.iglob("*".join(map(glob.escape, between)), root_dir=folder)  # noqa: PTH207 - keeps any ".."
            for found in islice(paths, _MOST_MATCHES):
                match = re.fullmatch(pattern, found.replace("\\", "/"))
                pairs = set(zip(names, match.groups(), strict=True)) if match else set()
                if len(pairs) == len(set(names)):
                    yield from pairs


def _in_a_comment(name: str, text: str) -> list[str]:
    """One that quotes the argument's name, or stands on the line of its declaration or alone on the line above."""
    comment, own = r"<!--((?:(?!-->).){0,800})-->", re.escape(name)
    declaration = rf"""<xacro:arg\s[^>]{{0,200}}?name=["']{own}["'][^>]{{0,400}}>"""
    comments = [each for each in re.findall(comment, text) if re.search(rf"""['"`]{own}['"`]""", each)]
    comments += re.findall(rf"{declaration}[ \t]*{comment}", text)
    comments += re.findall(rf"(?m)^[ \t]*{comment}\s*{declaration}", text)
    for listing in filter(None, map(_LIST.search, comments)):
        words = [word.strip(" '\"`[]().") for word in re.split(r",\s*or\s|[,|]|\sor\s", listing[1])]
        if len(words) > 1 and all(re.fullmatch(r"[\w./-]+", word) for word in words):
            return words
    return []


def _tested_for(name: str, conditions: str) -> set[str]:
    """As in ${dof == 6} or ${'$(arg type)' != 'lite'}. ${not gripper} is a test for a blank."""
    own = re.escape(name)
    tests = re.findall(rf"""\b{own}\)?['"]?\s*[=!]=\s*(?:['"]([^'"$]*)['"]|(\d+)\b)""", conditions)
    blank = {""} if re.search(rf"\bnot {own}\s*\}}", conditions) else set()
    return {text or number for text, number in tests} | blank


def _natural(value: str) -> str:
    """So that ur5 comes before ur10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), value)
