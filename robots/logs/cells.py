"""Cutting a line of a log into cells, and telling what one cell holds."""

import csv
import math
import re
from datetime import UTC, datetime

from robots.numbers import plain_text

NUMBER = r"[-+−]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"
_DATE = r"[0-9][-/.0-9]{7,9}[T /_]|[0-9]{2}-[A-Z][a-z]{2}-[0-9]{4} |0 days "
CLOCK = rf"(?:{_DATE})?" + r"(?:[0-9]{1,2}:)?[0-9]{1,2}:[0-9]{2}(?:[.,:][0-9]+)?(?: ?[AP]M|Z|[-+][0-9:]{4,5})?"

_MISSING = {"", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-"}
_LONGEST_NUMBER = 100
_BETWEEN_ITEMS = "\x1f"
_LIST = re.compile(r""""?(?:array\((?:'d', )?)?[\[(]\s*((?:[-+.0-9]|u?'|""|nan)[^\[\]()]*|)[\])]\)?"?""")
_TIME_OF_DAY = re.compile(r"(?:([0-9]{1,2}):)?([0-9]{1,2}):([0-9]{2})(?:[.,:]([0-9]+))?(?: ?([AP])M|Z|[-+][0-9:]+)?$")


def number_in(cell: str) -> float | None:
    """NaN for a cell that is empty or says that its value is missing, and None for any other text."""
    try:
        return float(cell)
    except ValueError:
        text = cell.strip()
    if len(text) > _LONGEST_NUMBER:
        return None
    text = plain_text(text).removesuffix("°").strip()
    if text.lower() in _MISSING:
        return math.nan
    return float(text.replace(",", ".")) if re.fullmatch(NUMBER, text.replace(",", ".")) else None


def is_clock(cell: str) -> bool:
    """A date or a time of day; or seconds, as MATLAB writes a duration."""
    return bool(re.fullmatch(f"{CLOCK}|{NUMBER} sec", cell.strip()))


def is_value(cell: str) -> bool:
    number = number_in(cell)
    return is_clock(cell) if number is None else not math.isnan(number)


def is_text(cell: str) -> bool:
    return not is_clock(cell) and number_in(cell) is None


def seconds_on_clock(cell: str) -> float | None:
    """Since 1970 if the date is written year first, and otherwise since midnight."""
    text = cell.strip()
    if not is_clock(text):
        return math.nan if text.lower() in _MISSING else None
    if text.endswith(" sec"):
        return number_in(text.removesuffix(" sec"))
    try:
        moment = datetime.fromisoformat(text.replace("/", "-"))
    except ValueError:
        match = _TIME_OF_DAY.search(text)
        assert match
        hours, minutes, seconds, fraction, half = match.groups("0")
        hour = int(hours) if half == "0" else int(hours) % 12 + 12 * (half == "P")
        return 3600 * hour + 60 * int(minutes) + float(f"{seconds}.{fraction}")
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()


def delimiter_of(line: str, following: str | None = None) -> str | None:
    """None stands for spaces. A mark that the `following` line lacks is only text."""
    line = _with_lists_closed(line.strip())
    if re.fullmatch(r"-?[0-9]+,[0-9]+(?: +-?[0-9]+(?:,[0-9]+)?){2,}", line):
        return None
    return next((mark for mark in "\t;,|" if mark in line and mark in (following or line)), None)


def lists_in(line: str, delimiter: str | None) -> list[list[str]]:
    """A cell may be a list, such as "[0.1, 0.2]". Any other is given as a list of one."""
    return [cell.split(_BETWEEN_ITEMS) for cell in _split(_with_lists_closed(line), delimiter)]


def cells_of(line: str, delimiter: str | None) -> list[str]:
    """Each item of a list is a cell."""
    if "[" in line or "(" in line:
        return [item for items in lists_in(line, delimiter) for item in items]
    return _split(line, delimiter)


def headings_of(line: str, delimiter: str | None) -> list[str]:
    text = line.lstrip("# ")
    if delimiter is None:  # A unit or a number belongs to the word before it.
        text = re.sub(r"(?<=[^\W\d]) (?=[0-9]{1,2}\b)|\s+(?=[(\[])", "", text.removeprefix("% "))
    return [plain_text(cell) for cell in _split(text, delimiter)]


def _split(line: str, delimiter: str | None) -> list[str]:
    line = line.replace(" -> ", delimiter or " ", 1)  # Arduino's monitor puts that after the time.
    if delimiter is None:
        line = re.sub(r"(?<=[-/.0-9]{8}) (?=[0-9]{1,2}:)", "T", line) if ":" in line else line
        return [cell.strip('"') for cell in re.findall(r"[^ \t]+", line)] if _is_odd(line) else line.split()
    if '"' not in line:
        return line.split(delimiter)
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=delimiter != "\t"))
    except csv.Error:
        return [line]


def _is_odd(line: str) -> bool:
    return '"' in line or _BETWEEN_ITEMS in line


def _with_lists_closed(line: str) -> str:
    """With no brackets, and a mark between the items that is no delimiter."""

    def closed(match: re.Match[str]) -> str:
        if re.fullmatch(rf'"?\( ?{NUMBER} ?\)"?', match[0].replace(",", ".")):  # An accountant's minus, perhaps.
            return match[0]
        return _BETWEEN_ITEMS.join(re.split(r"[,;\s]+", re.sub(r"""\bu'|['"]""", "", match[1]).strip(", ")))

    return _LIST.sub(closed, re.sub(r"np\.float[0-9]+\(([^()]*)\)", r"\1", line))
