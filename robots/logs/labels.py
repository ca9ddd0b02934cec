"""Logs whose values have labels: serial prints such as `J1:10 J2:-20`, and messages as YAML or JSON."""

import re
from collections.abc import Iterable, Iterator

from robots.logs.cells import CLOCK, NUMBER, is_clock
from robots.logs.headings import is_time
from robots.logs.lines import Entries, Line

_VALUE = rf"(?:{CLOCK}|{NUMBER}|\.?nan)(?![0-9.]| *[:=])"
_UNIT = r"°|(?:deg|degrees|rad|mm|ms|s)\b(?! *[:=])"
_VALUES = re.compile(rf"""[:=][\s"]*+([\[(]?)\s*+({_VALUE}(?:[,;\s]+{_VALUE})*)["\])]? ?({_UNIT})?""")
_AFTER_A_WORD = re.compile(rf"(?<!\w)([^\W\d]\w*)[\s,;]+(?={_VALUE})")
_UNLABELLED_START = re.compile(rf"(\[ ?[A-Z]+\] ?)?[\s\[]*({_VALUE})[\]\s,;:]+(?:->|\[[\w./]+\]:)?")
_NAMES = re.compile(r"""names?["']? ?[:=]\s*\[([^\]]*)\]""")
_NAMES_KEY = "names"
_LONGEST = 20_000


def labelled_entries(line: str) -> Entries:
    """The items of a list are numbered from 0. A unit after a value joins its heading."""
    line, entries, end = line[:_LONGEST], Entries(), 0
    if not re.search(r"[^\W\deET]", line):  # It has only numbers and times.
        return {}
    if names := _NAMES.search(line):
        entries[_NAMES_KEY], line = names[1], line.replace(names[0], "")
    if (start := _UNLABELLED_START.match(line)) and re.search(r"[^\W\d]", line[start.end() :]):
        entries["time" if start[1] or is_clock(start[2]) else "column 1"], end = start[2], start.end()
    if not _VALUES.search(line, end) and len(_AFTER_A_WORD.findall(line, end)) > 1:
        line = line[:end] + _AFTER_A_WORD.sub(r"\1=", line[end:])
    matches = list(_VALUES.finditer(line, end))
    for match in matches:
        label = line[end : match.start()].strip(" \t,;|<>{}\"'")
        label = re.split(r": |<\w+ ", label)[-1]  # What comes before is the title of a group.
        values, unit, end = re.findall(_VALUE, match[2]), f" ({match[3]})" if match[3] else "", match.end()
        for index, value in enumerate(values):
            heading = f"{label}[{index}]{unit}" if match[1] or len(values) > 1 else label + unit
            entries[f"{heading} again" if heading in entries else heading] = value.replace(".nan", "nan")
    return entries if matches or names else {}


def labelled_records(lines: Iterable[Line], first: str = "") -> Iterator[tuple[int, Entries]]:
    """Lines are one record until a label comes again, or the label `first` comes. Its time is that of its first line.

    A line that has digits and no entries is given as an empty record.
    """
    start, record = 0, Entries()
    for number, line in lines:
        entries = labelled_entries(line)
        if not entries and re.search(r"\b[0-9]", line):
            yield number, entries
        labels = [heading for heading in entries if not is_time(heading)] or list(entries)
        if record and (record.keys() & labels or first in entries):
            yield start, _by_name(record)
            record = {}
        start = start if record else number
        record |= {heading: value for heading, value in entries.items() if heading not in record}
    if record:
        yield start, _by_name(record)


def first_label(lines: list[Line]) -> str:
    """With one joint on each line, a capture may start at any joint. A record then starts at the lowest number."""
    entries = [each for _, line in lines if (each := labelled_entries(line))]
    labels = [[heading for heading in each if not is_time(heading)] for each in entries]
    if any(len(each) != 1 for each in labels):
        return ""
    numbers = {label: re.findall("[0-9]+", label) for (label,) in labels}
    if any(len(each) != 1 for each in numbers.values()):
        return ""
    return min(numbers, key=lambda label: float(*numbers[label]), default="")


def _by_name(record: Entries) -> Entries:
    """A JointState's positions go under their names. If the two lists do not pair up, nothing is left."""
    if _NAMES_KEY not in record:
        return record
    names = re.findall(r"""[^\s,"']+""", record.pop(_NAMES_KEY))
    positions = [heading for heading in record if re.fullmatch(r"positions?\[[0-9]+\]", heading)]
    if len(names) != len(positions) or len(set(names)) != len(names):
        return {}
    others = {heading: value for heading, value in record.items() if "[" not in heading}
    return others | {f"{name}/position": record[heading] for name, heading in zip(names, positions, strict=True)}
