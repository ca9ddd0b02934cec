"""Parsing what people paste: a whole file, or lines cut from one, from a console or from a post."""

import ast
import re
import textwrap
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from robots.dh.source.matlab import parse_matlab
from robots.dh.source.syntax import Unread, undecided, unread
from robots.numbers import plain_text

_PROMPT = re.compile(r"[ \t]*+(?:>>>?|In \[[0-9]+\]:|\.\.\.:?(?= ))[ ]?|[ \t]*+```\w*")
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]{0,20}m")
_SIGN_OF_MATLAB = re.compile(r"(?m);[ \t]*+$|%|\.\.\.$")
_SIGN_OF_PYTHON = re.compile(r",|\[[^\s\[\]]{1,40}\] ?\* ?[0-9]+(?![0-9.])")  # A comma, or one item repeated.
_FLOOR_DIVISION = r"(?:(?<=[\w)])|(?<=[\w)] ))// ?[0-9]++ ?(?:[-+*,)\]\n]|$)"  # Any other // starts a comment, as in C.
_STRING_OR_COMMENT = re.compile(
    r"""(?s)('''.*?'''|\"\"\".*?\"\"\"|'[^'\n]*+'|"[^"\n]*+")""" + rf"|(?:#|(?!{_FLOOR_DIVISION})//)[^\n]*"
)
_C_DECLARATION = re.compile(r"^(?:[\w:]++(?:<[^=\n]{1,40}>)? ){1,4}(\w++) ?(?:\[\w*\])* ?(?==[^=])")
_KEY = re.compile(r"""^["']?(\w++)["']? ?: *+(?=\[)""")
_HEADER = re.compile(r"(?s)(if|elif|else|for|while|try|except|finally|with|def|class|match|case)\b.*:")


class Program(NamedTuple):
    body: list[ast.stmt]
    is_matlab: bool
    lines: list[str]


def parse(text: str) -> Program:
    """In the language that leaves fewer statements unread."""
    lines = [_plain_line(line) for line in _COLOUR_CODE.sub("", text).split("\n")]
    source = textwrap.dedent("\n".join(lines))
    python = _python(source, 1)
    is_like_matlab = not _SIGN_OF_PYTHON.search(source) or bool(_SIGN_OF_MATLAB.search(source))
    if python is not None and not is_like_matlab:
        return Program(python, False, lines)
    if python is None:
        python = _line_by_line(source)
    matlab = parse_matlab(source)
    lead = _count_unread(python) - _count_unread(matlab)
    is_matlab = lead > 0 or (lead == 0 and is_like_matlab and not re.search(r"\bimport\b|DH\(\w+ ?=|\bnp\.", source))
    return Program(matlab if is_matlab else python, is_matlab, lines)


def _plain_line(line: str) -> str:
    if prompt := _PROMPT.match(line):
        line = line[prompt.end() :]
    line = line.expandtabs(4)
    return " " * (len(line) - len(line.lstrip())) + plain_text(line)


def _count_unread(body: list[ast.stmt]) -> int:
    """In characters, since one language may take for a single statement what the other takes for several."""
    return sum(len(node.text) for statement in body for node in ast.walk(statement) if isinstance(node, Unread))


def _python(source: str, line: int) -> list[ast.stmt] | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.increment_lineno(ast.parse(source), line - 1).body
    except (SyntaxError, ValueError, MemoryError):
        return None


def _line_by_line(source: str) -> list[ast.stmt]:
    """Each statement by itself, within the blocks that its indent puts it in."""
    top: list[ast.stmt] = []
    blocks = [(-1, top)]
    for line, text in _logical_lines(source):
        indent, text = len(text) - len(text.lstrip()), text.strip()
        while indent <= blocks[-1][0]:
            blocks.pop()
        if _HEADER.fullmatch(text):
            inner: list[ast.stmt] = []
            block = (_python(f"{text} pass", line) or [undecided(line, inner)])[0]
            vars(block)["body"] = inner
            blocks[-1][1].append(block)
            blocks.append((indent, inner))
        else:
            plain = _KEY.sub(r"\1 = ", _C_DECLARATION.sub(r"\1", text)).removesuffix(",")
            blocks[-1][1].extend(_python(plain, line) or [unread(line, text)])
    return top


def _logical_lines(source: str) -> Iterator[tuple[int, str]]:
    """A statement goes on while a bracket or a string is open."""
    code = _STRING_OR_COMMENT.sub(lambda match: match[1] or "", source)
    masked = _STRING_OR_COMMENT.sub(lambda match: "(" + "\n" * match[0].count("\n") + ")", code).split("\n")
    lines, start, depth = code.split("\n"), 0, 0
    for end, line in enumerate(masked, 1):
        depth += sum(map(line.count, "([{")) - sum(map(line.count, ")]}"))
        if (depth <= 0 and not line.endswith("\\")) or end == len(masked):
            if (text := "\n".join(lines[start:end])).strip():
                yield start + 1, text
            start, depth = end, 0
