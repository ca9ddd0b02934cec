"""Accounting for the columns of a table that were not used, and for the lines around it."""

import re

from robots.dh.header import Column, has_khalils_order
from robots.dh.lines import END_OF_BOX, Line
from robots.dh.source.words import cut

_PANDAS_SIZE = re.compile(r"\[\d+ ?rows x \d+ ?columns\]")
_DATE_OR_TIME = re.compile(r"\b[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{2,4}|[0-9]{1,2}(?::[0-9]{2})+")
_FIGURE = re.compile(r"(?<![\w.])(?:[0-9]+(?:[.,][0-9]+)?|pi\b|π)")
_PLACEMENT = re.compile(
    r"(?i)\b(?:tool|base|tcp|flange|offset|end.effector)\b(?:[^.?!]{0,60}?(?<![\w])[0.]*+[1-9])|^(?:base|tool)$"
)
_COUNT = re.compile(  # As in "table 4" or "question 2": a whole number after a word that gives no measure.
    r"(?i)\b(?!(?:is|of|by|at|are|adds?|tool|base|tcp|flange|offset|effector|length|height)\b)[a-z]{2,20} [0-9]{1,4}"
    r"(?![0-9]|[.,]?[0-9]|,? [0-9]| ?(?:°|(?:[mc]?m|in|inch\w*|deg\w*|rad\w*|\w*met(?:re|er)s?|units?)\b))"
)
_IDENTITY_PRINT = re.compile(
    r"grav = \S+ base = 1 0 0 0 tool = 1 0 0 0 \S+ 0 1 0 0 0 1 0 0 \S+ 0 0 1 0 0 0 1 0 0 0 0 1 0 0 0 1"
)
_PRISMATIC = re.compile(r"""(?i:prismatic|\b(?:sliding|linear|telescopic) joint)|\b(?=[RP]{3})R*P[RP]*\b|['"]P['"]""")
_IN_GENERAL = re.compile(r"(?i)\b(?:no|not|none|if|elif|elseif|case|def|class|import|or|for (?:a )?prismatic)\b|==")
_FIXED_ROW = re.compile(r"(?i)(?:[0-9][^\w]{1,9}[0-9]{0,9}){2}[0-9][^0-9]{1,40}\b(?:fixed|no joint|not a joint)\b")
_NOT_A_LABEL = re.compile(
    r"(?i)[-+]?[0-9]*[.,]0*[1-9][0-9]*|-[0-9]+|[0-9]{3,}(?:[.,]0+)?|[-+]?[xyz]|p|pris\w*|linear|slid\w*"
)
_MOST_LISTED = 12


def listed(names: list[str]) -> str:
    """The first few, and a count of the rest."""
    rest = names[_MOST_LISTED:]
    return ", ".join(names[:_MOST_LISTED]) + (f" and {len(rest)} more" if rest else "")


def unread_columns(columns: list[Column], rows: list[Line]) -> list[str]:
    """Those that hold something, and are neither the rows' names nor known to be harmless."""
    leftovers = []
    is_r_for_a = any(column.key == "a" and not column.previous for column in columns)
    if is_r_for_a and has_khalils_order([column.heading for column in columns]):
        leftovers.append("“r” was read as a, but in Khalil's tables, which have this order, d is a and r is d")
    for i, column in enumerate(columns):
        cells = [row[i] for _, row in rows if row[i] not in ("", "-")]
        is_first = not any(cell for _, row in rows for cell in row[:i])
        is_counted = len(rows) > 1 and any(cells == [str(n + start) for n in range(len(rows))] for start in (0, 1))
        is_index = column.key == "index" or (is_first and not column.key and (is_counted or not column.heading))
        if is_index:
            cells = [cell for cell in cells if _NOT_A_LABEL.fullmatch(cell)]
        if cells and (is_index or (column.key is None and not column.is_harmless)):
            name = f"the column “{cut(column.heading)}”" if column.heading else "a column with no heading"
            leftovers.append(f"{name}, which holds “{cut(cells[0])}”, is not understood")
    return leftovers


def unread_types(text: str, has_prismatic: bool, has_fixed: bool) -> list[str]:
    """For a table whose rows were taken as revolute for want of a mark: the first line that says otherwise."""
    for number, line in enumerate(text.splitlines(), 1):
        line = " ".join(line[:400].split())
        says_prismatic = not has_prismatic and _PRISMATIC.search(line) and not _IN_GENERAL.search(line)
        if says_prismatic or (not has_fixed and _FIXED_ROW.search(line)):
            kind = "a prismatic joint" if says_prismatic else "a fixed row"
            return [f"line {number}, “{cut(line)}”, speaks of {kind}, but no row is marked as one; add a type column"]
    return []


def lines_around(above: list[Line], below: list[Line]) -> tuple[list[str], list[str]]:
    """Notes, and leftovers: lines that look like more rows, or that give figures for a base, a tool or an offset."""
    if _IDENTITY_PRINT.fullmatch(" ".join(word for _, cells in below[:4] for cell in cells for word in cell.split())):
        below = below[4:]
    texts = {where: " ".join(filter(None, cells)) for where, cells in above + below}
    doubted = [where for where, text in texts.items() if _PLACEMENT.search(_COUNT.sub("", text))]
    for lines in (above[::-1], below):
        for where, _ in lines:
            if texts[where] == END_OF_BOX or _PANDAS_SIZE.fullmatch(texts[where]):
                break
            figures = len(_FIGURE.findall(_DATE_OR_TIME.sub("", texts[where])))
            if figures > 1 and figures >= len(re.findall(r"[^\W\d_]{3,}", texts[where])) + (lines is not below):
                doubted.append(where)
                break
    leftovers = [f"{where}, “{cut(texts[where])}”, is outside the table and was not read" for where in doubted]
    has_figures = any(_FIGURE.search(texts[where]) for where, _ in below)
    return [f"What follows the table, from {below[0][0]}, was not read."] if has_figures else [], leftovers
