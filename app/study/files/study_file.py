"""The study file: everything needed to carry on, as one TOML file."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

import core
import resources
from app.study.edits.base_edits import is_moved
from app.study.edits.program_edits import LONGEST_NAME
from app.study.files import cell_table, view_table
from app.study.values import MOST_STEPS, Study
from app.text.formatting import joint_kinds, speed_kind
from core.arrays import Floats
from core.ik.closed_form.branch_names import LABEL
from core.ik.nearest import with_orientation_left_open
from core.ik.selection import Branch
from core.model.cell import owner_names
from core.model.kinematics.poses import invert
from core.motion.profiles import DEFAULT_PROFILE, PROFILES
from core.program.instructions import STEP_KINDS, Repeat
from core.program.single_move import MOVE_KINDS, MoveSettings, Rates
from core.program.steps import Step, instruction_of, is_move
from core.program.waypoint import Waypoint
from robots import FileError, files, robot_file, toml_table
from robots.catalogue import as_built_in, built_in_behind, migrated
from robots.robot_file import POSE_KEYS, read_pose, write_pose, write_posture
from robots.toml_table import Table
from robots.units import Kind, Units

FORMAT = 3
MOST_BYTES = 20 * files.MEGABYTE
EXAMPLES = resources.FOLDER / "examples"

_KEYS = (
    *robot_file.HEADER_KEYS,
    "caption",
    "joints",
    "target",
    "move",
    "mounting",
    "view",
    "arm",
    "waypoint",
    "step",
    *cell_table.KEYS,
)
_RATES = ("speed", "acceleration", "start_speed", "end_speed", "jerk", "turn_speed")
_STEP_CAPS = ("speed", "acceleration", "turn_speed")
_UNITS = Units()


@dataclass(frozen=True)
class Saved:
    """`view` holds fields of `Display`, and "camera" if the file has one."""

    study: Study
    view: dict[str, Any] = field(default_factory=dict)


def find(name: str) -> Path:
    """A path, or the name of one of the examples."""
    examples = {path.stem: path for path in EXAMPLES.glob("*.toml")}
    return examples[name] if name in examples and not Path(name).is_file() else Path(name)


def is_study(path: Path) -> bool:
    """A study has its arm in a table of its own, which a robot file does not."""
    data = files.read_bytes(path, files.WITH_MESHES)
    with files.naming(path.name):
        text = toml_table.without_meshes(files.decode(data))
    top = re.split(r"(?m)^[ \t]*+\[", text, maxsplit=1)[0]  # Further down, these keys may be the names of poses.
    has_table = re.search(r"(?m)^[ \t]*+\[\[? *+(arm|target|step|waypoint)\b", text)
    return bool(has_table or re.search(r"(?m)^[ \t]*+(arm|joints) *+[=.]", top))


def load(path: Path) -> Saved:
    data = files.read_bytes(path, files.WITH_MESHES)
    with files.naming(path.name):
        text = files.decode(data)
        for name in ("step", "waypoint"):  # Before parsing, which is slow.
            _require_few(name, len(re.findall(rf"\n\[\[{name}]]", text)))
        return _read(robot_file.read_header(toml_table.parse(text, MOST_BYTES), _KEYS, FORMAT, "study"))


def save(saved: Saved, path: Path, read_back: bool = False) -> None:
    text = toml_table.dump(_write(saved))
    if len(toml_table.without_meshes(text)) > MOST_BYTES or len(text.encode(errors="replace")) > files.WITH_MESHES:
        raise FileError(
            "the study is larger than the limit of 20 MB, or 100 MB with meshes, so it could not be opened again"
        )
    if read_back:
        with files.naming("nothing was saved"):
            _read(robot_file.read_header(toml_table.parse(text, MOST_BYTES), _KEYS, FORMAT, "study"))
    files.write_text(path, text)


def _require_few(name: str, count: int) -> None:
    if count > MOST_STEPS:
        raise FileError(f"there are {count:,} {name}s, and the limit is {MOST_STEPS:,}")


def _read(table: Table) -> Saved:
    with files.naming("arm"):
        if "arm" not in table:
            raise FileError("the table [arm] is missing")
        arm = robot_file.read_arm(table.table("arm", robot_file.ARM_KEYS), "Arm")
        arm = as_built_in(migrated(arm, table.values["format"]))
    joints = _read_posture(table, arm) if "joints" in table else arm.home
    with files.naming("target"):
        target = table.table("target", (*POSE_KEYS, "branch", "joints"))
        pose = _read_goal(target, arm, joints) if target.values.keys() & POSE_KEYS else arm.fk(joints)
        branch = _read_branch(target, arm, pose, joints)
    with files.naming("move"):
        move = _read_move(table.table("move", ("kind", "profile", "duration", "joint", "tool")), arm)
    cell = cell_table.read(table)
    waypoints = _read_waypoints(table, arm, cell)
    rows, steps = table.rows("step"), []
    _require_few("step", len(rows))
    for number, row in enumerate(rows, 1):
        with files.naming(f"step {number}"):
            steps.append(_read_step(Table(row, None, table.units), arm, waypoints))
    with files.naming("view"):
        view = view_table.read(table.table("view", view_table.KEYS))
    caption = table.text("caption", "")
    with files.naming("mounting"):
        mounting = _read_mounting(table, arm)
    program = tuple(waypoints.values()), tuple(steps)
    return Saved(Study(arm, joints, pose, branch, move, *program, caption, cell, mounting=mounting), view)


def _read_mounting(table: Table, arm: core.Arm) -> Floats:
    """Before format 3, a base was moved by editing a copy of a built-in arm."""
    if table.values["format"] < 3 and (original := built_in_behind(arm)):
        return arm.base @ invert(original.converted(arm.convention).base)
    return read_pose(table.table("mounting", POSE_KEYS))


def _write(saved: Saved) -> dict[str, Any]:
    study, arm = saved.study, saved.study.arm
    held = study.branch and {"branch": study.branch.label, "joints": write_posture(arm, study.branch.q, _UNITS)}
    return robot_file.write_header(FORMAT, _UNITS) | {
        "caption": study.caption or None,
        "joints": write_posture(arm, study.joints, _UNITS),
        "target": write_pose(study.target, _UNITS) | (held or {}),
        "move": _write_move(study.move, arm),
        "mounting": write_pose(study.mounting, _UNITS) if is_moved(study.mounting) else None,
        "view": view_table.write(saved.view, _UNITS),
        "step": [_write_step(step, arm) for step in study.steps] or None,
        "waypoint": [_write_waypoint(waypoint, arm) for waypoint in study.waypoints] or None,
        **cell_table.write(study.cell, _UNITS),
        "arm": robot_file.write_arm(arm, _UNITS),
    }


def _read_posture(table: Table, arm: core.Arm) -> Floats:
    return np.array(table.numbers("joints", joint_kinds(arm)))


def _read_goal(table: Table, arm: core.Arm, near: Floats) -> Floats:
    """For four or five joints, a position alone leaves the orientation to the arm."""
    pose = read_pose(table)
    is_position = not table.values.keys() & {"rpy", "rotation"}
    return with_orientation_left_open(arm, pose, near) if is_position else pose


def _read_branch(table: Table, arm: core.Arm, pose: Floats, near: Floats) -> Branch | None:
    if "branch" not in table:
        return Branch("", _read_posture(table, arm)) if "joints" in table else None
    label = _read_label(table)
    if "joints" in table:
        return Branch(label, _read_posture(table, arm))
    # Where labels do not stay with their branches, a choice is held by its joints.
    return Branch(label, next((s.q for s in core.solve_ik(arm, pose, near).solutions if s.label == label), near))


def _read_label(table: Table) -> str:
    label = re.sub(r"\b[a-d]\b", lambda letter: letter[0].upper(), table.text("branch", "").strip().lower())
    if len(label) > 100 or not LABEL.fullmatch(label):
        raise FileError(f'branch must be like "shoulder left, elbow up, wrist no-flip", not {label[:40]!r}')
    return label


def _read_rate(table: Table, key: str, kind: Kind) -> float | None:
    value, may_be_zero = table.optional(key, kind), key in ("start_speed", "end_speed", "blend")
    if value is not None and value < (0 if may_be_zero else 1e-6):
        raise FileError(f"{key} cannot be negative" if may_be_zero else f"{key} must be above zero")
    return value


def _write_rate(value: float | None, kind: Kind) -> float | str | None:
    return None if value is None else _UNITS.for_file(value, kind)


def _rate_kind(arm: core.Arm, kind: str, key: str) -> Kind:
    return "angle" if key == "turn_speed" else speed_kind(arm, kind)


def _read_move(table: Table, arm: core.Arm) -> MoveSettings:
    joint, tool = (
        Rates(*(_read_rate(table.table(name, _RATES), key, _rate_kind(arm, kind, key)) for key in _RATES))
        for name, kind in (("joint", "moveJ"), ("tool", "moveL"))
    )
    kind, profile = table.word("kind", MOVE_KINDS, MOVE_KINDS[0]), table.word("profile", PROFILES, DEFAULT_PROFILE)
    return MoveSettings(kind, profile, _read_rate(table, "duration", "plain"), joint, tool)


def _write_move(move: MoveSettings, arm: core.Arm) -> dict[str, Any]:
    rates = {
        name: {key: _write_rate(getattr(getattr(move, name), key), _rate_kind(arm, kind, key)) for key in _RATES}
        for name, kind in (("joint", "moveJ"), ("tool", "moveL"))
    }
    return {"kind": move.kind, "profile": move.profile, "duration": move.duration} | rates


def _read_waypoints(table: Table, arm: core.Arm, cell: core.Cell) -> dict[str, Waypoint]:
    rows, waypoints = table.rows("waypoint"), dict[str, Waypoint]()
    owners = set(owner_names(cell))
    _require_few("waypoint", len(rows))
    for number, values in enumerate(rows, 1):
        with files.naming(f"waypoint {number}"):
            row = Table(values, ("name", "branch", "joints", "moves_with", *POSE_KEYS), table.units)
            name, is_placed = row.text("name"), bool(row.values.keys() & POSE_KEYS)
            if not 0 < len(name) <= LONGEST_NAME or name in waypoints:
                raise FileError(f"name must have 1 to {LONGEST_NAME} characters, and differ from the others")
            q = arm.home if is_placed and "joints" not in row else _read_posture(row, arm)
            pose = _read_goal(row, arm, q) if is_placed else arm.fk(q)
            waypoints[name] = Waypoint(name, pose, q, _read_label(row), cell_table.read_owner(row, owners))
    return waypoints


def _write_waypoint(waypoint: Waypoint, arm: core.Arm) -> dict[str, Any]:
    taught = {"name": waypoint.name, "branch": waypoint.label or None, "joints": write_posture(arm, waypoint.q, _UNITS)}
    return taught | write_pose(waypoint.pose, _UNITS) | {"moves_with": waypoint.moves_with or None}


def _read_step(any_keys: Table, arm: core.Arm, waypoints: dict[str, Waypoint]) -> Step:
    kind = any_keys.word("kind", STEP_KINDS)
    if STEP_KINDS[kind] is Repeat:
        return _read_repeat(Table(any_keys.values, ("kind", "count", "shift", "frame_shifts"), any_keys.units))
    own = STEP_KINDS[kind].own_fields()
    row = Table(any_keys.values, ("kind", *(own or ["duration"])), any_keys.units)  # An end may have a duration of 0.
    names = {key: row.text(key) for key in ("to", "via") if key in own}
    for key, name in names.items():
        if name not in waypoints:
            raise FileError(f"{key} names no waypoint: {name[:40]!r}")
    if "duration" in STEP_KINDS[kind].needed_fields():
        row.number("duration", "plain")
    caps: dict[str, Any] = {key: _read_rate(row, key, _rate_kind(arm, kind, key)) for key in _STEP_CAPS}
    return Step(
        kind,
        names.get("to", ""),
        names.get("via", ""),
        row.word("profile", PROFILES, DEFAULT_PROFILE),
        duration=row.optional("duration", "plain"),
        blend=_read_rate(row, "blend", "length") or 0.0,
        **caps,
    )


def _read_repeat(row: Table) -> Step:
    by_frame = row.table("frame_shifts", None)
    shifts = {name: by_frame.numbers(name, ["length"] * 3) for name in by_frame.values}
    shifts[""] = row.numbers("shift", ["length"] * 3, [0, 0, 0])
    row.number("count", "plain")
    return Step("repeat", count=row.values["count"], shift=shifts)


def _write_step(step: Step, arm: core.Arm) -> dict[str, Any]:
    if isinstance(repeat := instruction_of(step), Repeat):
        shifts = {name: [_UNITS.for_file(x, "length") for x in vector] for name, vector in repeat.shift}
        return {"kind": step.kind, "count": repeat.count, "shift": shifts.pop("", None), "frame_shifts": shifts}
    return {
        "kind": step.kind,
        "to": step.to or None,
        "via": step.via or None,
        "profile": step.profile if is_move(step) else None,
        **{key: _write_rate(getattr(step, key), _rate_kind(arm, step.kind, key)) for key in _STEP_CAPS},
        "duration": step.duration,
        "blend": _write_rate(step.blend or None, "length"),
    }
