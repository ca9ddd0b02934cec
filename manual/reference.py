"""The reference page, from the signatures and docstrings of the public names."""

import ast
import dataclasses
import inspect
import re
import subprocess
import sys
import textwrap
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import app
import core
import robots
from core.model.kinematics.symbols import Symbol
from manual.examples import ROOT
from robots.logs.values import Log

PAGE = ROOT / "docs" / "reference.md"
_INTRODUCTION = """\
# Reference

These names keep working in later releases. [Scripting](scripting.md) shows them in use.
Units are metres, radians and seconds. A pose is a 4x4 array, the tool in the world. Joints count from 0, and n is their
number. [Types](#types), at the end, defines the other names in these signatures.
"""
_ABOUT_TYPES = """\
## Types

These are only for reading the signatures above, and the packages do not export them.
`ArrayLike` is a number, a list of numbers or a numpy array. `Floats` is a numpy array of floats,
`Flags` one of booleans, and `Indices` one of integers.
`Samples` is three `Floats`: positions, velocities and accelerations.
"""
# Each other name for a type that a signature uses, and the module that defines it.
_ALIASES = {
    "Cause": "core.errors",
    "Controls": "core.ik.task.base",
    "Convention": "core.model.arm",
    "FrameShifts": "core.program.instructions",
    "Pairs": "core.model.cell",
    "Showable": "app.scripts",
    "SolidForm": "core.model.solid",
    "ToolKind": "core.model.effector",
}
# What the project's own code needs of a class, and no script should. Scripts may have found those of Arm, Cell and
# Joint in an earlier reference, so they must keep working.
_INTERNAL = {
    "Study": {"branch", "move", "view"},
    "Cell": {"snug"},
    "Move": {"timed_path", "is_winding", "end"},
    "Arm": {"visuals", "link_frames", "base_visual", "effector", "posture"},
    "Joint": {"visual", "show", "along_z", "along_x"},
    "Solid": {"surface"},
    "Symbol": {"uses", "using"},
}


def text() -> str:
    sections = [_INTRODUCTION]
    for package in (robots, core, app):
        sections.append(f"## {package.__name__}\n")
        for name in sorted(package.__all__, key=lambda name: (name[0].islower(), name)):
            sections.append(f"### `{package.__name__}.{name}`\n\n{_block(_described(getattr(package, name)))}")
    sections += [_ABOUT_TYPES, _block(_aliases()), _block(_described(Log)), _block(_described(Symbol))]
    words = [sys.executable, "-m", "ruff", "format", "--stdin-filename", PAGE.name]
    return subprocess.check_output(words, input="\n".join(sections), cwd=ROOT, encoding="utf-8")


def _block(lines: Iterator[str]) -> str:
    return "\n".join(["```py", *lines, "```\n"])


def _aliases() -> Iterator[str]:
    for name, module in _ALIASES.items():
        statements = map(ast.unparse, ast.parse(inspect.getsource(sys.modules[module])).body)
        yield next(each for each in statements if each.startswith(f"{name} = "))


def _described(thing: Any) -> Iterator[str]:
    if not inspect.isclass(thing):
        yield from _function(thing)
        return
    node = _parsed(thing)
    internal = _INTERNAL.get(node.name, set())
    bases = ", ".join(map(ast.unparse, node.bases))
    yield f"class {node.name}({bases}):" if bases else f"class {node.name}:"
    yield from _docstring(_without(internal, ast.get_docstring(node) or ""), "    ")
    has_fields = dataclasses.is_dataclass(thing) or "NamedTuple" in bases
    if dataclasses.is_dataclass(thing) and all(each.kw_only for each in dataclasses.fields(thing)):
        yield "    # These are given by keyword."
    for each in node.body:
        if has_fields and isinstance(each, ast.AnnAssign) and _is_shown(ast.unparse(each.target), internal):
            each.value = each.value and _plain_default(each.value, thing)
            yield f"    {ast.unparse(each)}"
    for each in node.body:
        if isinstance(each, ast.FunctionDef) and _is_shown(each.name, internal):
            yield textwrap.indent("\n".join(["", *_member(vars(thing)[each.name])]), "    ")


def _is_shown(name: str, internal: set[str]) -> bool:
    return not name.startswith("_") and name not in internal


def _without(attributes: set[str], docstring: str) -> str:
    for name in attributes:
        docstring = re.sub(rf"\n    {name}: .*(\n        .*)*", "", docstring)
    return docstring


def _member(member: Any) -> Iterator[str]:
    if isinstance(member, property | cached_property):
        node = _parsed(member.fget if isinstance(member, property) else member.func)
        yield f"{node.name}: {ast.unparse(node.returns)}"
        yield from _docstring(ast.get_docstring(node), "")
    elif isinstance(member, classmethod):
        yield "@classmethod"
        yield from _function(member.__func__)
    else:
        yield from _function(member)


def _function(function: Any) -> Iterator[str]:
    node = _parsed(function)
    node.args.defaults = [_plain_default(each, function) for each in node.args.defaults]
    node.args.kw_defaults = [each and _plain_default(each, function) for each in node.args.kw_defaults]
    yield f"def {node.name}({ast.unparse(node.args)}) -> {ast.unparse(node.returns)}:"
    yield from list(_docstring(ast.get_docstring(node), "    ")) or ["    ..."]


def _plain_default(default: ast.expr, owner: Any) -> ast.expr:
    """A constant's value in place of its name, and three dots in place of an object."""
    if not isinstance(default, ast.Name | ast.Attribute | ast.Call):
        return default
    value: Any = inspect.getmodule(owner)
    for name in ast.unparse(default).split("."):
        value = getattr(value, name, None)
    return ast.Constant(value if isinstance(value, str | int | float) else ...)


def _docstring(words: str | None, indent: str) -> Iterator[str]:
    if words:
        ending = "\n" if "\n" in words else ""
        yield textwrap.indent(f'"""{words}{ending}"""', indent)


def _parsed(thing: Any) -> Any:
    return ast.parse(textwrap.dedent(inspect.getsource(thing))).body[0]
