"""What a text holds besides its values. Each such word is known to be harmless, named in a note, or refused."""

import re
from collections.abc import Iterable

import core
from robots.dh.header import unit_named

_HARMLESS = re.compile(
    r"(?:header|seq|stamp|time|timestamp|secs?|nsecs?|nanosec|publishing|info|covariance|id|layout|dim"
    r"|geometry|sensor|std|msgs?|builtin|interfaces|ros2?|rostopic|topic|echo|once|data|vector3"
    r"|pose|transform|position|matrix|homogeneous|coordinates|cartesian|ans|array|np|numpy|math|global|const|double"
    r"|goal|target|waypoint|home|start|current|actual|robot|arm|tcp|tool|end|effector|ee|eef"
    r"|joint|jointstate|state|value|angle|axis|theta|at|in|is|of|and|the)s?(?:stamped)?[0-9]*"
)
_OTHER_QUANTITY = re.compile(
    r"rel|relative|delta|increment(?:al)?|inverse|inv|twist|wrench|force|torques?|efforts?"
    r"|vel|velocity|velocities|speeds?|accel|accelerations?|qd|dq|angular"
)
_MOST_NAMED = 6
_LONGEST_QUOTE = 30


def is_harmless(word: str) -> bool:
    """Whether it is a unit, part of a header, or a word that only says that a pose or joints follow."""
    return bool(unit_named(word) or _HARMLESS.fullmatch(word.lower()))


def refuse_other_quantity(words: Iterable[str]) -> None:
    """`words` stand before the values that would be taken."""
    for word in words:
        if _OTHER_QUANTITY.fullmatch(word.lower()):
            raise core.InputError(f"“{word}” says that these values are not where the arm is to be")


def cut(text: str) -> str:
    """As much of it as a message quotes."""
    return text[:_LONGEST_QUOTE]


def listed(words: Iterable[str]) -> str:
    """The first few, each once."""
    distinct = [cut(word) for word in dict.fromkeys(words)]
    more = len(distinct) - _MOST_NAMED
    return ", ".join(distinct[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")


def not_used(words: Iterable[str]) -> tuple[str, ...]:
    """The note that names them, if there are any."""
    names = listed(words)
    return (f"Not used: {names}.",) if names else ()


def not_looked_up(frame: str) -> str:
    return f"The frame that it names, “{cut(frame)}”, is not looked up."
