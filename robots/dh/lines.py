"""Cutting text into rows of cells, for each way of writing a table out."""

import csv
import html
import io
import itertools
import re
from collections.abc import Iterator

from robots.latex import without_latex
from robots.numbers import plain_text

Line = tuple[str, list[str]]
"""Where a row is, as a message would say it, and its cells."""

END_OF_BOX = "The table ends here"
MOST_LINES, _MOST_CELLS, _LONGEST_CELL = 1000, 100, 2000
_RULE = re.compile(r"[-=:+_\s─-╿]{2,}|:?-:?|```\w*")
_BOX_SIDES = str.maketrans(dict.fromkeys("│┃║", "|"))
_BOX_BOTTOM = re.compile("[└╰╚┗].*")
_ROW_IN_BRACKETS = re.compile(r"(?m)^ *+\[++(?!\d+ rows)([^\[\],\n]++)\]++ *+$")
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]{0,20}m")
_ENTITY = re.compile(r"&(?:[A-Za-z]{2,8}|#[0-9]{2,6}|#x[0-9A-Fa-f]{2,5});")
_LATEX_TABLE = re.compile(r"\\begin\s*\{(?:tabular|array|longtable|[pbBv]?matrix)")
_LATEX_END = re.compile(r"\\end\s*\{(?:tabular|array|longtable|[pbBv]?matrix)")


def splittings(text: str) -> Iterator[tuple[str, list[Line]]]:
    """Each delimiter that the text has, and its rows. Those that prose has no use for come first."""
    text = _ENTITY.sub(lambda match: html.unescape(match[0]), text)
    text = _BOX_BOTTOM.sub(END_OF_BOX, _COLOUR_CODE.sub("", text)).translate(_BOX_SIDES)
    if "&" in text:
        yield "&", _latex_rows(text)
    for delimiter in "\t|;,":
        if delimiter in text:
            yield delimiter, _split(text, delimiter)
    yield " ", _split(_joined(_ROW_IN_BRACKETS.sub(r"\1", text)), " ")
    if "[" in text:  # A matrix in a program, under a comment that names its columns.
        bare = re.sub(r"(?m)^[ \t]*+(?:[#%]+|//)|[\w.]{1,40}+ ?= ?(?:(?:np\.)?array\()?(?=\[)|\]\)|[\[\],;]", " ", text)
        yield " ", _split(_joined(re.sub(r"(?m)(?<=\S) *+[#%].*$", "", bare)), " ")


def turned(lines: list[Line]) -> list[Line]:
    """The table on its side."""
    rows = [cells for _, cells in lines if sum(map(bool, cells)) > 1]
    columns = enumerate(itertools.zip_longest(*rows, fillvalue=""), 1)
    return [(f"column {i}", list(cells)) for i, cells in columns if any(cells)]


def _joined(text: str) -> str:
    """Without the spaces that lie within a cell, as in "a [m]", "Joint 1", "q2 - 90" and "400 mm"."""
    text = re.sub(r"[^\S\n]++", " ", text)
    text = re.sub(r" (?=\[[^\]\d]{1,12}\]|\([^)\d]{1,12}\)|\(i ?- ?1\))", "", text)
    text = re.sub(r"(?im)^ ?(joint|link|axis|frame) (?=[0-9]{1,2} )", r"\1", text)
    text = re.sub(r"(?<=[0-9)]) (?=°|(?:mm|cm|m|deg|rad)(?: |$))", "", text, flags=re.MULTILINE)
    return re.sub(r"(?<=[^\s]) \+ (?=\S)|(?<!\S)([^\W\d]\S{0,20}+) ([-−]) (?=[\w.])", _unspaced, text)


def _unspaced(match: re.Match[str]) -> str:
    return match[0].replace(" ", "")


def _split(text: str, delimiter: str) -> list[Line]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    lines: list[Line] = []
    try:
        for row in reader:
            lines += _line(reader.line_num, row)
            if len(lines) == MOST_LINES:
                break
    except csv.Error:
        return []
    return lines


def _latex_rows(text: str) -> list[Line]:
    """In LaTeX a row ends at its two backslashes, and not at the end of its line."""
    text = re.sub(r"(?m)(?<!\\)%.*$", "", text)
    caption = re.search(r"\\caption\s*\{(.{0,200})", text)
    start = match.start() if (match := _LATEX_TABLE.search(text)) else 0
    end = match.start() if (match := _LATEX_END.search(text, start)) else len(text)
    above = text[:start] + (caption[1] if caption else "")
    lines: list[Line] = [("the title", [plain_text(without_latex(above[-_LONGEST_CELL:]))])] if above.strip() else []
    ending = r"\\\\(?:\[[^\]]{1,12}\])?|\\tabularnewline" if "\\\\" in text else r"\n"
    number = text.count("\n", 0, start) + 1
    pieces = re.split(f"({ending})", text[start:end], maxsplit=MOST_LINES)
    for row, mark in itertools.zip_longest(pieces[::2], pieces[1::2], fillvalue=""):
        lines += _line(number + row.split("&")[0].count("\n"), row.split("&"))
        number += (row + mark).count("\n")
    return lines


def _line(number: int, row: list[str]) -> list[Line]:
    """Nothing for a blank line or a rule."""
    if not "".join(row).strip():
        return []
    cells = [_plain_cell(cell[:_LONGEST_CELL]) for cell in row[:_MOST_CELLS]]
    return [] if all(_RULE.fullmatch(cell) for cell in cells if cell) else [(f"line {number}", cells)]


def _plain_cell(cell: str) -> str:
    """Without Markdown's and HTML's marks."""
    cell = re.sub(r"<(sub|b|i|em|strong)>([^<>]*)</\1>", r"\2", cell)
    cell = re.sub(r"<br/?>|`|\*\*(?=\S)(?![0-9])|(?<=\S)\*\*$", "", cell.strip())
    cell = re.sub(r"^\*([^*]+)\*$", r"\1", cell)
    return plain_text(without_latex(cell))
