"""Following a program in a given language, and showing its values plainly."""

import ast

from robots.dh.source.fragments import Program
from robots.dh.source.matlab import parse_matlab
from robots.dh.source.statements import Statements
from robots.dh.source.values import Number, Robot, ToolboxLink, Transform, Unknown

UNKNOWN = "?"


def python(source):
    return Statements(Program(ast.parse(source).body, False, source.split("\n")))


def matlab(source):
    return Statements(Program(parse_matlab(source), True, source.split("\n")))


def plain(value, code):
    """A sum of names that have no values is its text, a link its properties, and a robot its links."""
    match value:
        case Number():
            number = value.given(code.arithmetic.values)
            return number.text if number.factors else round(number.constant, 9)
        case list() | tuple():
            return [plain(item, code) for item in value]
        case dict():
            return {key: plain(item, code) for key, item in value.items()}
        case ToolboxLink(_, inner) | Robot(_, inner) | Transform(inner):
            return plain(inner, code)
    return UNKNOWN if isinstance(value, Unknown) else value


def x_of(code):
    return plain(code.names["x"], code)


def short(value):
    """A name for a test's case."""
    return getattr(value, "__name__", None) or str(sorted(value) if isinstance(value, set) else value)[-30:]
