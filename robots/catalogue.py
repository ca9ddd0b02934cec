"""Loading arms by name or path, and saving them."""

import os
import re
from functools import cache
from pathlib import Path

from core import Arm, InputError
from robots import files, robot_file, toml_table
from robots.errors import FileError
from robots.units import Units

_FOLDER = Path(__file__).parent / "builtin"
_NAMES = ("ur5e", "puma560")


def names() -> tuple[str, ...]:
    """The built-in arms, as `load` takes them."""
    return _NAMES


def load(source: str | os.PathLike[str]) -> Arm:
    """A built-in arm by its name, in any case and spacing, or the arm in a robot file."""
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"an arm is loaded by its name or a file's path, not by {type(source).__name__}")
    if isinstance(source, str):
        key = re.sub(r"[\s_-]", "", source.lower())
        if key in _NAMES:
            return _built_in(key)
        if not re.search(r"[./\\]", source) and not os.path.isfile(source):  # noqa: PTH113
            raise FileError(f"unknown arm {source!r}; give a robot file or one of: {', '.join(_NAMES)}")
    path = Path(source)
    data = files.read_bytes(path, files.MEGABYTE)
    with files.naming(path.name):
        return robot_file.read_document(toml_table.parse(files.decode(data)), path.stem)


def save(arm: Arm, path: str | os.PathLike[str]) -> None:
    """Write a robot file, in millimetres and degrees. If that fails, any old file is left as it was."""
    files.write_text(Path(path), toml_table.dump(robot_file.write_document(arm, Units())))


@cache
def _built_in(name: str) -> Arm:
    return load(_FOLDER / f"{name}.toml")
