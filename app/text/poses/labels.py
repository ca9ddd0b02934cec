"""What the labels of a pose mean. The makers' conventions, and their sources, are in docs/poses.md."""

from dataclasses import dataclass

POSITION = ("x", "y", "z")


@dataclass(frozen=True)
class Labelled:
    """A set of labels that make an orientation. The other fields are as in `Written`."""

    names: tuple[str, ...]
    conventions: tuple[str, ...]
    in_si: tuple[str, ...] = ()
    form: str = "named values"
    length_unit: str | None = None
    angle_unit: str | None = None
    is_named: bool = True

    @property
    def is_makers(self) -> bool:
        """Rx, Ry and Rz are how UR's, Yaskawa's and Doosan's pendants label a pose."""
        return self.form != Labelled.form or self.names == ("rx", "ry", "rz")


def _numbered(stem: str, count: int) -> tuple[str, ...]:
    """Names for the values of a list that has one label for them all."""
    return tuple(f"{stem}{i}" for i in range(count))


_RPY = ("roll", "pitch", "yaw")
_QUATERNION = _numbered("quaternion", 4)
_ANGLES = _numbered("angle", 3)
_VECTOR = _numbered("vector", 3)
_MATRIX = _numbered("matrix", 9)

ORIENTATIONS = (
    Labelled(("qw", "qx", "qy", "qz"), ("wxyz",)),
    Labelled(("q0", "q1", "q2", "q3"), ("wxyz",)),
    Labelled(("q1", "q2", "q3", "q4"), ("wxyz", "xyzw"), form="an ABB position", length_unit="mm", is_named=False),
    Labelled(_QUATERNION, ("xyzw", "wxyz"), is_named=False),
    Labelled(_MATRIX, ("matrix",)),
    Labelled(_RPY, ("rpy",)),
    Labelled(_VECTOR, ("rotvec",), angle_unit="rad"),
    Labelled(("rx", "ry", "rz"), ("rpy", "rotvec", "xyz"), in_si=("rotvec", "rpy")),
    Labelled(("w", "p", "r"), ("rpy",), form="a Fanuc position", length_unit="mm", angle_unit="deg"),
    Labelled(("a", "b", "c"), ("zyx", "rpy", "zyz"), form="a KUKA position", length_unit="mm", angle_unit="deg"),
    Labelled(("o", "a", "t"), ("zyz",), form="a Kawasaki position", length_unit="mm", angle_unit="deg"),
    Labelled(("ex", "ey", "ez"), ("rpy",), form="an ABB position", length_unit="mm", angle_unit="deg"),
    Labelled(("alpha", "beta", "gamma"), ("zyx", "xyz", "zyz")),
    Labelled(_numbered("zyx", 3), ("zyx",), is_named=False),
    Labelled(_numbered("zyz", 3), ("zyz",), is_named=False),
    Labelled(_ANGLES, ("rpy", "rotvec", "xyz"), is_named=False),
)

ALIASES = {f"{stem}{axis}": axis for stem in ("p", "t", "pos") for axis in POSITION}
ALIASES |= {f"o{axis}": f"q{axis}" for axis in "wxyz"} | {f"rot{axis}": f"r{axis}" for axis in POSITION} | {"rw": "qw"}
ALIASES |= {"β": "beta", "γ": "gamma"}
NAMES = {*POSITION, *ALIASES, *(name for each in ORIENTATIONS for name in each.names)}

ORDERS = {word: tuple(word) for word in ("xyz", "abc", "wpr", "oat", "xyzabc", "xyzwpr", "xyzoat")} | {
    "rpy": _RPY,
    "ypr": _RPY[::-1],
    "xyzrpy": POSITION + _RPY,
    "xyzypr": POSITION + _RPY[::-1],
    "xyzw": ("qx", "qy", "qz", "qw"),
    "wxyz": ("qw", "qx", "qy", "qz"),
}
"""Words that spell out the names of the values after them."""

POSITION_WORDS = {"position", "pos", "translation", "trans", "point", "location", "origin"}
ORIENTATION_WORDS = {"orientation", "orient", "ori", "rotation", "rot", "quaternion", "quat", "q", "euler", "angles"}
ROS_WORDS = {"position", "translation", "orientation", "rotation", "quaternion"}

LISTS: dict[str, dict[int, tuple[str, ...]]] = {word: {3: POSITION} for word in (*POSITION_WORDS, "p", "t")}
"""For one label before a list: the names of its values, by their count."""
LISTS |= {word: {3: _ANGLES, 4: _QUATERNION, 9: _MATRIX} for word in (*ORIENTATION_WORDS, "r")}
LISTS |= {word: {3: _VECTOR} for word in ("rotvec", "rvec", "vector")}
LISTS |= {word: {3: _numbered(word, 3)} for word in ("zyx", "zyz")}

AFTER_Z = {4: _ANGLES, 5: ("qw", "qx", "qy", "qz")}
"""For a labelled position that runs on into a bare orientation."""

SILENT = {"seq", "sec", "secs", "nsec", "nsecs", "nanosec", "stamp", "time", "timestamp", "covariance", "matrix", "id"}
SILENT |= {"uf", "ut", "publishing"}
"""Labels of values that come with a pose and say nothing about it."""
