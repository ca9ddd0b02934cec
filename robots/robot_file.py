"""The robot file: an arm as TOML."""

from dataclasses import replace
from typing import Any, Literal, get_args

import numpy as np

from core import Arm, Controller, Joint, Look, as_rpy, pose_from_rpy
from core.arrays import Floats
from core.checks import as_pose
from core.model.arm import MOST_JOINTS, Convention, link_name
from core.model.effector import Effector, ToolKind
from core.model.kinematics.lengths import Sum, sum_at, with_sums
from core.model.kinematics.symbols import DH_LENGTHS, PLACEMENTS, Place
from robots.errors import FileError
from robots.files import naming
from robots.meshes.stored_meshes import VISUAL_KEYS, MeshReader, write_surface, write_visual
from robots.sums import length_text
from robots.toml_table import Table
from robots.units import ANGLE_UNITS, LENGTH_UNITS, Kind, Units, joint_kind

FORMAT = 3
ARM_KEYS = (
    "name",
    "source",
    "convention",
    "lengths",
    "base",
    "tool",
    "joint",
    "poses",
    "base_visual",
    "fitted_tool",
    "controller",
    "unchecked",
)
POSE_KEYS = ("xyz", "rpy", "rotation")
HEADER_KEYS = ("format", "length_unit", "angle_unit")

_DH: dict[str, Kind] = {"a": "length", "alpha": "angle", "d": "length", "theta": "angle"}
_RATES = ("max_speed", "max_acceleration", "max_jerk")
_JOINT_KEYS = ("name", "type", *_DH, "limits", *_RATES, "correction", "look", "visual")
_LOOK_LENGTHS = ("radius", "link_radius", "offset", "end_offset")
_LOOK_WORDS = ("shape", "colour", "housing_colour", "cap_colour")


def read_document(document: dict[str, Any], default_name: str) -> Arm:
    """The arm in a parsed robot file."""
    if isinstance(document.get("arm"), dict):
        raise FileError("this is a study, not a robot file; open it in the window and use File > Save the arm as")
    return read_arm(read_header(document, (*HEADER_KEYS, *ARM_KEYS), FORMAT, "robot file"), default_name)


def write_document(arm: Arm, units: Units) -> dict[str, Any]:
    return write_header(FORMAT, units) | write_arm(arm, units)


def read_header(document: dict[str, Any], keys: tuple[str, ...], newest: int, what: str) -> Table:
    """Check the format before the keys, since a newer format may have keys that this one lacks."""
    if "format" in document:
        Table(document, None).require_format(newest, what)
    table = Table(document, keys)
    table.require_format(newest, what)
    table.units = Units(table.word("length_unit", LENGTH_UNITS), table.word("angle_unit", ANGLE_UNITS))
    return table


def write_header(version: int, units: Units) -> dict[str, Any]:
    return {"format": version, "length_unit": units.length, "angle_unit": units.angle}


def read_arm(table: Table, default_name: str) -> Arm:
    convention = table.word("convention", get_args(Convention))
    rows = table.rows("joint")
    if not 1 <= len(rows) <= MOST_JOINTS:
        raise FileError(f"an arm needs 1 to {MOST_JOINTS} [[joint]] tables, but there are {len(rows)}")
    with naming("lengths"):
        given = table.table("lengths", None)
        lengths = {name: given.number(name, "length") for name in given.values}
    meshes = MeshReader()
    with naming("base_visual"):
        base_visual = meshes.visual(table.table("base_visual", VISUAL_KEYS))
    joints, sums = [], dict[Place, Sum]()
    for i, values in enumerate(rows):
        with naming(f"joint {i + 1}"):
            row = Table(values, _JOINT_KEYS, table.units)
            joints.append(replace(_read_joint(row), visual=meshes.visual(row.table("visual", VISUAL_KEYS))))
            sums |= {Place(key, i): _read_length(row, key, row.values.get(key, 0), lengths) for key in DH_LENGTHS}
    placements = {}
    for part in PLACEMENTS:
        with naming(part):
            placements[part], position = _read_placement(table.table(part, POSE_KEYS), lengths)
            sums |= {Place(part, i): each for i, each in enumerate(position)}
    with naming("poses"):
        named = table.table("poses", None)
        kinds = [joint_kind(joint.prismatic) for joint in joints]
        poses = {name: np.array(named.numbers(name, kinds)) for name in named.values}
    arm = Arm(
        name=table.text("name", default_name),
        joints=tuple(joints),
        convention=convention,
        base=placements["base"],
        tool=placements["tool"],
        poses=poses,
        source=table.text("source", ""),
        base_visual=base_visual,
        effector=_read_effector(table, meshes),
        controller=_read_controller(table, len(joints)),
        unchecked=_read_unchecked(table, len(joints)),
    )
    return with_sums(arm, sums, lengths)


def write_arm(arm: Arm, units: Units) -> dict[str, Any]:
    return {
        "name": arm.name,
        "source": arm.source or None,
        "convention": arm.convention,
        "lengths": {symbol.name: units.for_file(symbol.value, "length") for symbol in arm.symbols},
        **{part: _write_placement(arm, part, units) for part in PLACEMENTS},
        "poses": {name: write_posture(arm, q, units) for name, q in arm.poses.items()},
        "joint": [
            _write_joint(joint, units) | {key: _write_length(arm, Place(key, i), units) for key in DH_LENGTHS}
            for i, joint in enumerate(arm.joints)
        ],
        "base_visual": write_visual(arm.base_visual),
        "fitted_tool": arm.effector and _write_effector(arm.effector, units),
        "controller": arm.controller and _write_controller(arm.controller, units),
        "unchecked": [{"links": list(links), "reason": reason} for *links, reason in arm.unchecked] or None,
    }


def write_posture(arm: Arm, q: Floats, units: Units) -> list[float | str]:
    return [units.for_file(x, joint_kind(j.prismatic)) for j, x in zip(arm.joints, q, strict=True)]


def _read_effector(arm: Table, meshes: MeshReader) -> Effector | None:
    if "fitted_tool" not in arm:
        return None
    with naming("fitted_tool"):
        table = arm.table("fitted_tool", ("kind", "opening", "flange", "mesh"))
        flange, opening = read_pose(table.table("flange", POSE_KEYS)), table.optional("opening", "length")
        kind, surfaces = table.word("kind", get_args(ToolKind)), meshes.visual(table).surfaces
        return Effector(kind, flange, Effector.opening if opening is None else opening, surfaces)


def _write_effector(effector: Effector, units: Units) -> dict[str, Any]:
    return {
        "kind": effector.kind,
        "opening": units.for_file(effector.opening, "length"),
        "flange": write_pose(effector.flange, units),
        "mesh": [write_surface(surface) for surface in effector.surfaces] or None,
    }


def _read_controller(arm: Table, count: int) -> Controller | None:
    if "controller" not in arm:
        return None
    with naming("controller"):
        table = arm.table("controller", ("maker", "joint_names", "frame", "flange", "coupling"))
        names = table.values.get("joint_names", [f"joint_{i + 1}" for i in range(count)])
        if not isinstance(names, list) or len(names) != count:
            raise FileError(f"joint_names must be a list of {count} names")
        couplings = []
        for values in table.rows("coupling"):
            row = Table(values, ("joint", "other", "factor"))
            joint, other, factor = (row.number(key, "plain") for key in ("joint", "other", "factor"))
            couplings.append((joint - 1, other - 1, factor))
        frame, flange = (read_pose(table.table(key, POSE_KEYS)) for key in ("frame", "flange"))
        return Controller(table.text("maker", ""), tuple(names), frame, flange, tuple(couplings))  # type: ignore[arg-type]


def _write_controller(controller: Controller, units: Units) -> dict[str, Any]:
    couplings = [{"joint": j + 1, "other": other + 1, "factor": factor} for j, other, factor in controller.couplings]
    return {
        "maker": controller.maker or None,
        "joint_names": list(controller.joint_names),
        "frame": write_pose(controller.frame, units),
        "flange": write_pose(controller.flange, units),
        "coupling": couplings or None,
    }


def _read_unchecked(arm: Table, count: int) -> tuple[tuple[str, str, str], ...]:
    rows, names = [], [link_name(i) for i in range(count + 1)]
    for number, values in enumerate(arm.rows("unchecked"), 1):
        with naming(f"unchecked {number}"):
            row = Table(values, ("links", "reason"))
            links = row.values.get("links")
            if not (isinstance(links, list) and len(links) == 2 and all(link in names for link in links)):
                raise FileError(f'links must be a list of two of this arm\'s, from "base" to "{names[-1]}"')
            rows.append((links[0], links[1], row.text("reason", "the robot file says so")))
    return tuple(rows)


def _read_joint(row: Table) -> Joint:
    """Less its a and d, which may be sums."""
    prismatic = row.word("type", ("revolute", "prismatic"), "revolute") == "prismatic"
    kind = joint_kind(prismatic)
    values: dict[str, Any] = {key: row.number(key, "angle", 0) for key in ("alpha", "theta")}
    values |= {key: row.optional(key, kind) for key in _RATES}
    if "limits" in row:
        values["limits"] = row.numbers("limits", [kind] * 2)
    if "correction" in row:
        values["correction"] = row.numbers("correction", ["plain"] * 6)
    with naming("look"):
        table = row.table("look", (*_LOOK_LENGTHS, *_LOOK_WORDS))
        fields: dict[str, Any] = {key: table.number(key, "length") for key in _LOOK_LENGTHS if key in table}
        fields |= {key: table.text(key) for key in _LOOK_WORDS if key in table}
        look = Look(**fields | {"shape": table.word("shape", ("tube", "beam"), "tube")})
    return Joint(name=row.text("name", ""), prismatic=prismatic, look=look, **values)


def _write_joint(joint: Joint, units: Units) -> dict[str, Any]:
    kind = joint_kind(joint.prismatic)
    row: dict[str, Any] = {"name": joint.name or None, "type": "prismatic" if joint.prismatic else "revolute"}
    row |= {key: units.for_file(getattr(joint, key), key_kind) for key, key_kind in _DH.items()}
    row["limits"] = joint.limits and [units.for_file(limit, kind) for limit in joint.limits]
    row |= {key: units.for_file(value, kind) for key in _RATES if (value := getattr(joint, key))}
    row["correction"] = joint.correction and list(joint.correction)
    row["look"] = {
        key: units.for_file(value, "length") if key in _LOOK_LENGTHS else value
        for key in (*_LOOK_LENGTHS, *_LOOK_WORDS)
        if (value := getattr(joint.look, key)) != getattr(Look(), key)
    }
    return row | {"visual": write_visual(joint.visual)}


def _read_length(table: Table, key: str, value: Any, lengths: dict[str, float]) -> Sum:
    length = table.length(key, value)
    for name in length.factors.keys() - lengths.keys():
        raise FileError(f"{key} must be a number, or use names that [lengths] gives a value; {name} has none")
    return length


def _write_length(arm: Arm, place: Place, units: Units) -> float | str:
    length = sum_at(arm, place)
    return length_text(length, units) if length.factors else units.for_file(length.constant, "length")


def _read_placement(table: Table, lengths: dict[str, float]) -> tuple[Floats, list[Sum]]:
    """The orientation of the base or the tool, and its position."""
    xyz = table.values.get("xyz", [0, 0, 0])
    if not isinstance(xyz, list) or len(xyz) != 3:
        raise FileError("xyz must be a list of 3 numbers")
    turn = Table(table.values | {"xyz": [0, 0, 0]}, None, table.units)
    return read_pose(turn), [_read_length(table, "xyz", value, lengths) for value in xyz]


def _write_placement(arm: Arm, part: Literal["base", "tool"], units: Units) -> dict[str, Any] | None:
    pose, xyz = getattr(arm, part), [_write_length(arm, Place(part, i), units) for i in range(3)]
    return None if xyz == [0, 0, 0] and (pose == np.eye(4)).all() else write_pose(pose, units) | {"xyz": xyz}


def read_pose(table: Table) -> Floats:
    xyz = table.numbers("xyz", ["length"] * 3, [0, 0, 0])
    if "rotation" not in table:
        return pose_from_rpy(xyz, table.numbers("rpy", ["angle"] * 3, [0, 0, 0]))
    if "rpy" in table:
        raise FileError("give rpy or rotation, not both")
    pose = np.eye(4)
    pose[:3, 3] = xyz
    pose[:3, :3] = np.reshape(table.numbers("rotation", ["plain"] * 9), (3, 3))
    nearest = as_pose(pose, "the rotation")
    return pose if np.abs(nearest - pose).max() < 1e-12 else nearest


def write_pose(pose: Floats, units: Units) -> dict[str, Any]:
    """With roll, pitch and yaw if they give back the very same matrix, and otherwise with the matrix by rows."""
    xyz = {"xyz": [units.for_file(x, "length") for x in pose[:3, 3]]}
    rpy = [Units().to_si(round(angle, 9), "angle") for angle in np.degrees(as_rpy(pose)).tolist()]
    if (pose_from_rpy(pose[:3, 3], rpy) == pose).all():
        return xyz | {"rpy": [units.for_file(angle, "angle") for angle in rpy]}
    return xyz | {"rotation": pose[:3, :3].ravel().tolist()}
