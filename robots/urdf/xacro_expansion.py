"""Expanding a xacro. It can run code, so that happens in a process of its own, with a time limit."""

import json
import logging
import os
import re
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from robots.errors import FileError
from robots.processes import without_console
from robots.urdf.arguments import argument_choices, in_words, is_to_blame
from robots.urdf.elements import Element
from robots.urdf.file_search import Finder
from robots.urdf.quoting import LONGEST_VALUE, quoted

TIME_LIMIT = 20
OLD_DIRECTIVES = {
    "macro": "name",
    "property": "name",
    "insert_block": "name",
    "include": "filename",
    "if": "value",
    "unless": "value",
}
"""Old releases of xacro took these with no prefix. Each is known by an attribute that it must have."""
_IDLE_TAGS = ("xacro:property", "xacro:arg")


class Expansion(NamedTuple):
    """`unused` are the arguments that the xacro does not know. `warnings` are what it reported and went on from."""

    xml: str
    unused: list[str]
    warnings: list[str]


class NeedsArgument(FileError):
    """The xacro needs a value, or another one, for the argument called `name`."""

    def __init__(self, name: str, words: str) -> None:
        super().__init__(words)
        self.name = name


def is_xacro(robot: Element) -> bool:
    """Whether it needs expanding. Many a plain URDF has a property left in it that nothing uses."""
    elements = [each for child in robot.children if child.tag in ("link", "joint") for each in child.walk()]
    has_formula = any(
        re.search(r"\$\{|\$\((?!find )", value) for each in elements for value in each.attributes.values()
    )
    is_old = any(robot.first(tag) for tag in ("macro", "include"))
    return (
        has_formula
        or is_old
        or any(each.tag.startswith("xacro:") and each.tag not in _IDLE_TAGS for each in robot.walk())
    )


def expand(path: Path, arguments: Mapping[str, str], folder: Path | None) -> str:
    expanded = expansion(path, arguments, folder)
    for warning in expanded.warnings:
        logging.getLogger("robots").warning("%s: xacro reported: %s", path.name, warning)
    return expanded.xml


def expansion(path: Path, arguments: Mapping[str, str], folder: Path | None) -> Expansion:
    """Packages are looked for as meshes are."""
    answer = _run(path, folder, arguments=dict(arguments))
    if "xml" in answer:
        return Expansion(answer["xml"], answer["unused"], answer["warnings"])
    choices = argument_choices(path, Finder(path, folder))
    if "needs" in answer:
        raise _needs(answer["needs"], choices.get(answer["needs"], []))
    for name, value in answer["values"].items():
        if name in choices and is_to_blame(answer["missing"], value, choices[name]):
            raise _needs(name, choices[name], value)
    failure = f"the xacro could not be expanded: {answer['error']}"
    if remedy := _remedy(path, arguments, folder, choices):
        name, values = remedy
        words = f"if its argument {quoted(name)} is {'one of ' * (len(values) > 1)}{in_words(values)}"
        raise NeedsArgument(name, f"{failure}. It expands {words}")
    raise FileError(failure)


def _needs(name: str, choices: list[str], value: str = "") -> NeedsArgument:
    """`value` is the one that it has, which did not work."""
    words = f"the xacro needs a value for its argument {quoted(name)}"
    words += f" other than {quoted(value, LONGEST_VALUE)}" if value else ""
    words += f": one of {in_words(choices)}" if choices else ""
    return NeedsArgument(name, words)


def _remedy(
    path: Path, given: Mapping[str, str], folder: Path | None, choices: dict[str, list[str]]
) -> tuple[str, list[str]] | None:
    """The first argument with which alone the xacro can be made to expand, and the values that do it.

    A value that is none of its argument's choices is tried first. Then come the arguments that the user has not set,
    so that those that are set can stay, and switches come last. One that has no choices is tried empty.
    """
    trials = {name: [""] for name in given} | choices

    def rank(name: str) -> tuple[bool, bool, bool]:
        is_likely = name not in given or name not in choices or given[name] in choices[name]
        return is_likely, "true" in trials[name], name in given

    if trials:
        with suppress(FileError):
            ordered = {name: trials[name] for name in sorted(trials, key=rank)}
            remedy: tuple[str, list[str]] | None = _run(path, folder, arguments=dict(given), trials=ordered)
            return remedy
    return None


def _run(path: Path, folder: Path | None, **more: object) -> Any:
    request = {"path": str(path.absolute()), "folder": folder and str(folder.absolute()), **more}
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-m", "robots.urdf.xacro_child"],
            input=json.dumps(request).encode(),
            capture_output=True,
            timeout=TIME_LIMIT,
            env=os.environ | {"PYTHONPATH": str(Path(__file__).parents[2]), "PYTHONUTF8": "1"},
            check=False,
            creationflags=without_console(),
        )
        return json.loads(child.stdout.splitlines()[-1])
    except subprocess.TimeoutExpired:
        raise FileError(f"the xacro was stopped, as it had not expanded after {TIME_LIMIT} seconds") from None
    except (OSError, ValueError, IndexError):
        raise FileError("the process that expands the xacro died; it may have run out of memory") from None
