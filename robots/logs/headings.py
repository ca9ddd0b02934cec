"""What a log's heading says of its column."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from robots.dh.header import spelt_out, unit_named
from robots.joint_names import Words, is_of_a_hand, words_of

TIME_UNITS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}

Role = Literal["time", "pose", "harmless", "other"]
Source = Literal["measured", "unsaid", "commanded"]

_TIME_WORDS = {
    "s": "s|secs?|seconds?",
    "ms": "ms|msecs?|millis(?:econds?)?",
    "us": "[uμ]s|usecs?|micros(?:econds?)?",
    "ns": "ns|nsecs?|nanosecs?|nanoseconds?",
}
_TIME = re.compile(r"t|(?:.*(?<!cycle)(?<!delta))?(?:time(?:stamp|fromstart)?|stamp)|elapsed|date|clock|zeit")
_POSITION = {"position", "positions", "pos", "qpos", "angle", "angles", "value", "joints"}
_MEASURED = {"actual", "act", "measured", "meas", "state", "feedback", "observation", "real"}
_COMMANDED = {
    "target",
    "cmd",
    "command",
    "commanded",
    "desired",
    "des",
    "reference",
    "ref",
    "goal",
    "setpoint",
    "action",
}
_NOT_POSITIONS = {
    *("velocity", "velocities", "vel", "speed", "qd", "dq", "qdot", "qvel", "dot", "omega"),
    *("acceleration", "accel", "acc", "qdd", "ddq", "qddot", "jerk"),
    *("effort", "torque", "tau", "force", "moment", "wrench", "current", "voltage"),
    *("temperature", "temp", "error", "mode", "seq", "index", "id", "success"),
}
_OF_A_POSE = {"tcp", "pose", "ee", "eef", "cartesian", "orientation", "quaternion"}
_COORDINATES = {"x", "y", "z", "rx", "ry", "rz", "qx", "qy", "qz", "qw"}


class Heading(NamedTuple):
    """`name` is what is left once the unit, the source and such words as "position" are taken out."""

    name: str
    unit: str | None
    role: Role
    source: Source
    says_position: bool


@lru_cache(maxsize=4096)
def read_heading(heading: str) -> Heading:
    text, unit = _without_unit(heading[:200])
    words = words_of(text)
    is_desired = "qd" in "".join(words) and "d" in words  # libfranka's q_d.
    source: Source = "commanded" if is_desired or _COMMANDED & set(words) else "unsaid"
    source = "measured" if source == "unsaid" and _MEASURED & set(words) else source
    left = [word for word in words if word not in _MEASURED | _COMMANDED and not (is_desired and word == "d")]
    return Heading(_joint_name(left), unit, _role(text, words, unit), source, bool(_POSITION & set(words)))


def unit_in(word: str) -> str | None:
    """Of time, angle or length. A speed's is none of those."""
    word = spelt_out(word).strip("()[] ")
    of_time = next((unit for unit, words in _TIME_WORDS.items() if re.fullmatch(words, word)), None)
    return of_time or (None if "/" in word else unit_named(word))


def is_time(heading: str) -> bool:
    return read_heading(heading).role == "time"


def is_ros_name(heading: Heading) -> bool:
    """Such as elbow_joint or panda_joint1. A bare joint_1 is what anyone might write."""
    words = heading.name.split()
    return "joint" in words and any(word != "joint" and not word.isdecimal() for word in words)


def _without_unit(heading: str) -> tuple[str, str | None]:
    """A unit that is not known, such as a speed's, stays in the text."""
    text = spelt_out(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))
    match = re.search(r"(?:[(\[]([^()\[\]]*)[)\]]|(?:^(?!s$)|[\s_/.]+)([a-zμ°]+)|(°))$", text)
    unit = unit_in("".join(match.groups(""))) if match else None
    is_yaskawa = re.search(r"joint[\s_1]*s$", text)
    is_speed = re.search(r"(?:rad|deg)[_/]s$", text)
    return (text[: match.start()], unit) if match and unit and not (is_yaskawa or is_speed) else (text, None)


def _role(text: str, words: Words, unit: str | None) -> Role:
    if _TIME.fullmatch("".join(words)) or (not words and unit in TIME_UNITS):
        return "time"
    if (
        not words
        or _NOT_POSITIONS & {*words, *(word.removesuffix("s") for word in words)}
        or re.search(r"/ ?s(?:ec)?\b|rad_s|deg_s", text)
    ):
        return "harmless"
    if _OF_A_POSE & set(words) or (words[-1] in _COORDINATES and "joint" not in words and not is_of_a_hand(text)):
        return "pose"
    return "other"


def _joint_name(words: list[str]) -> str:
    """ "position 3" is joint 3, and "elbow position" is the elbow."""
    kept: list[str] = []
    for word, following in zip(words, [*words[1:], ""], strict=False):
        if word not in _POSITION:
            kept.append(word)
        elif following.isdecimal() and kept[-1:] != ["joint"]:
            kept.append("joint")
    return " ".join(kept)
