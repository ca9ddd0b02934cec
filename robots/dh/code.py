"""DH tables in Python or MATLAB: lists, matrices and Robotics Toolbox's links. The code is never run."""

import re
from dataclasses import replace

from core.model.arm import MOST_JOINTS
from robots.dh.grid import MOST_ROWS, Grid
from robots.dh.leftovers import listed
from robots.dh.lists import grid_of_lists, header_near
from robots.dh.source.fragments import parse
from robots.dh.source.statements import Statements
from robots.dh.source.syntax import Unread
from robots.dh.source.toolbox import LINKS, ROBOTS, VECTOR_ORDER
from robots.dh.source.values import is_matrix
from robots.dh.source.words import cut
from robots.dh.toolbox_links import grid_of_links
from robots.errors import FileError

_TOOLBOX_CALL = re.compile(rf"\b(?:{LINKS.pattern}|{'|'.join(ROBOTS)})(?:\(| \((?=[\['\"]))")
_ALPHA = re.compile(r"(?i)al(?:ph|f)a|twist|α|dh")
_LIST = re.compile(r"(?m)(?:[=:(]|^)[ \t]*+[\[{]|= ?\(")
_SETS_A_PART = re.compile(r"(?i)(?:alpha|theta|offset|qlim|base|tool)\w{0,20}+ ?=|^(?:base|tool|tcp)\w{0,20}+:$")


class Unparsed(FileError):
    """The text has the look of code, but gives no arm as code. It may yet hold a written table."""


def find_in_code(text: str) -> Grid | None:
    """None if the text holds no such table."""
    if not _TOOLBOX_CALL.search(text) and not (_ALPHA.search(text) and _LIST.search(text)):
        return None
    try:
        program = parse(text)
        code = Statements(program)
    except RecursionError:
        raise Unparsed("the code is nested too deeply to be read") from None
    for statement in code.unread:
        if _TOOLBOX_CALL.search(statement.text):
            raise (FileError if code.toolbox.links else Unparsed)(_not_understood(statement))
    if (code.toolbox.links or code.toolbox.robots) and not _is_own_class(program.lines):
        _check_headed_matrices(code, program.lines)
        grid, names = grid_of_links(code), {each.name for each in code.definitions}
    elif found := grid_of_lists(code, program.lines):
        grid, names = found
    elif matrix := next((each for each in code.definitions if "dh" in each.name.lower() and each.was_matrix), None):
        raise Unparsed(
            f"line {matrix.line}: the columns of “{cut(matrix.name)}” are not named; "
            "put a comment above it that lists them in their order, such as “a, alpha, d, theta”"
        )
    else:
        return None
    count = sum(cells[0] != "fixed" for _, cells in grid.rows)
    if not 1 <= count <= MOST_ROWS:
        raise FileError(f"a table needs 1 to {MOST_JOINTS} rows, but this has {'more' if count else 'none'}")

    leftovers = list(code.toolbox.leftovers)
    leftovers += [sentence for sentence, name in code.leftovers if not name or name.split(".")[0] in names]
    leftovers += [_not_understood(each) for each in code.unread if _may_matter(each.text, code)]
    skipped = [str(each.lineno) for each in code.unread if re.search("[0-9]", each.text)]
    notes = [f"These lines are not code, and were skipped: {listed(skipped)}."] if skipped else []
    notes += dict.fromkeys(code.toolbox.notes)
    if passed_over := list(dict.fromkeys(code.toolbox.skipped)):
        notes.append(f"These were taken not to change the arm: {listed(passed_over)}.")
    values = {name: repr(value) for name, value in code.arithmetic.values.items()}
    return replace(grid, values=values, notes=grid.notes + notes, leftovers=grid.leftovers + leftovers)


def _is_own_class(lines: list[str]) -> bool:
    """Whether the code defines its own kind of link, whose arguments need not be the Toolbox's."""
    return any(re.match(rf"\s*+(?:class|def|classdef) (?:{LINKS.pattern})\b", line) for line in lines)


def _not_understood(statement: Unread) -> str:
    text = " ".join(statement.text.split())
    is_open = sum(map(text.count, "([{")) > sum(map(text.count, ")]}"))
    fault = "has a bracket that is not closed" if is_open else "is not understood"
    return f"line {statement.lineno}: “{cut(text)}” {fault}"


def _may_matter(text: str, code: Statements) -> bool:
    """Whether a line that could not be parsed seems to set something that the program uses."""
    changed = re.findall(r"(?<![\w.])(\w++)(?: ?[-+*/]?=|[(\[{]|\.\w)", text)
    return bool(_SETS_A_PART.search(text)) or any(name in code.names or name in ("a", "d") for name in changed)


def _check_headed_matrices(code: Statements, lines: list[str]) -> None:
    """SerialLink takes a matrix's columns in its own order, whatever a comment says."""
    for definition in code.definitions:
        if is_matrix(definition.value) and (header := header_near(definition.line, lines)):
            keys = ["sigma" if column.key == "type" else column.key for column in header if column.key != "index"]
            is_given_whole = any(
                link.line == robot.line and "vector" in link.properties
                for robot in code.toolbox.robots
                for link in code.toolbox.links
            )
            if is_given_whole and keys != list(VECTOR_ORDER[: len(keys)]):
                raise FileError(
                    f"line {definition.line}: the comment names the columns in another order than SerialLink "
                    f"takes them, which is {', '.join(VECTOR_ORDER)}"
                )
