import csv
import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import app
import core
import robots
from app.cli import main
from app.shell.menus import EXAMPLE_TITLES
from app.study import Study
from app.study.camera import Camera
from app.study.display import MapSettings
from app.study.edits.arm_edits import swapped
from app.study.files import study_file
from app.study.files.study_file import EXAMPLES, Saved
from app.study.overlays import OVERLAYS
from app.study.plans.program_plan import program_plan
from core import Waypoint
from core.program.single_move import MoveSettings, Rates
from core.program.steps import Step
from tests.crossed.saving import assert_reopens_equal
from tests.processes import command
from tests.support import rad, random_pose, random_postures

SAMPLE = Path(__file__).parents[2] / "samples" / "study-format1.toml"
PICK = Path(__file__).parents[2] / "samples" / "blended-program.toml"


def numbers(study):
    """Everything in a study, in a form that compares exactly."""
    arm, held = study.arm, study.branch and (study.branch.label, study.branch.q.tolist())
    points = [(w.name, w.label, w.pose.tolist(), w.q.tolist()) for w in study.waypoints]
    arrays = [each.tolist() for each in (study.joints, study.target, arm.base, arm.tool)]
    return arm.joints, arrays, held, study.move, points, study.steps, study.caption


def test_format_1_opens_whole():
    saved = study_file.load(SAMPLE)
    study = saved.study
    assert study.joints == pytest.approx(rad([10, 60]))
    assert study.target == pytest.approx(core.pose_from_rpy([0.1, 0.5, 0], [0, 0, np.pi / 2]))
    assert (study.branch.label, study.branch.q) == ("elbow up", pytest.approx(rad([114, -88])))
    assert study.move == MoveSettings("moveL", "cubic", 2.5, Rates(np.pi / 2, np.pi, 0, np.pi / 20), Rates(0.8))
    assert study.steps == (
        Step("moveJ", "A"),
        Step("moveL", "B", "", "cubic", None, 2, 0.02),
        Step("moveC", "A", "C", speed=0.2),
        Step("wait", duration=0.5),
    )
    assert np.array([w.pose[:2, 3] for w in study.waypoints]) == pytest.approx(
        np.array([[0.4, 0.3], [0, 0.5], [0.25, 0.5]])
    )
    assert saved.view == {
        "ghosts": "selected",
        "axes": "tool",
        "timeline": "program",
        "compare": "profiles",
        "follow": True,
        "overlays": set(OVERLAYS),
        "maps": MapSettings(False, 1, 0.025, "share"),
        "camera": Camera((0, 0.1, 0), 3, 270, 90, True),
    }
    assert program_plan(study).error is None


def test_saving_and_reopening_changes_no_number(ur5e, rng, tmp_path):
    arm = replace(ur5e, base=random_pose(rng), tool=random_pose(rng))
    points = tuple(Waypoint.at(arm, f'é "{i}" \\', q) for i, q in enumerate(random_postures(arm, rng, 50)))
    steps = tuple(Step("moveJ", w.name, speed=rng.random(), blend=rng.random()) for w in points)
    wild = Saved(
        Study(arm, points[0].q, random_pose(rng), None, MoveSettings(duration=rng.random()), points, steps, "a\nb")
    )
    for saved in (wild, study_file.load(SAMPLE)):
        study_file.save(saved, tmp_path / "étude 1.toml")
        again = study_file.load(tmp_path / "étude 1.toml")
        assert numbers(again.study) == numbers(saved.study)
        assert saved.view.items() <= again.view.items()


def test_every_field_of_every_kind_of_step_is_saved(ur5e, tmp_path):
    points = tuple(Waypoint.at(ur5e, name, ur5e.home + turn) for name, turn in (("A", 0), ("B", 0.1)))
    caps = {"speed": 0.11, "acceleration": 0.22, "blend": 0.033}
    steps = (
        Step("repeat", count=3, shift=[0.01, 0.02, 0.03]),
        Step("moveJ", "A", profile="cubic", **caps),
        Step("moveL", "B", profile="quintic", turn_speed=0.44, **caps),
        Step("moveC", "A", "B", profile="scurve", turn_speed=0.55, **caps),
        *(Step(kind, "A", duration=6) for kind in ("moveJ", "moveL")),
        *(Step(kind, duration=0.7) for kind in ("wait", "grip", "release")),
        Step("end"),
    )
    study_file.save(Saved(Study.of(ur5e, waypoints=points, steps=steps)), tmp_path / "study.toml")
    assert study_file.load(tmp_path / "study.toml").study.steps == steps


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("format = 1", "format = 7", "format 7, from a newer"),
        ('via = "C"', 'via = "Z"', "step 3: via names no waypoint"),
        ("blend = 20", "blend = -1", "step 2: blend cannot be negative"),
        ("blend = 20", "bend = 20", "step 2: unknown key 'bend'; did you mean 'blend'"),
        ("duration = 0.5", "", "step 4: the key 'duration' is missing"),
        ('name = "C"', 'name = "A"', "waypoint 3: name must"),
        ("0, -1, 0, 1", "0, 1, 0, 1", "target: the rotation holds a reflection"),
        ('"elbow down"', '"elbow dwn"', "waypoint 2: branch must be like"),
        ('"grid"', '"fog"', "view: each overlay must be"),
        (
            "[[step]]",
            '[[step]]\nkind = "wait"\nduration = 1\n' * 10_000 + "[[step]]",
            "10,004 steps, and the limit is 10,000",
        ),
        ("Two links", "x" * 20_000_000, "limit of 20 MB"),
    ],
    ids=lambda text: text[:20],
)
def test_a_damaged_study_names_the_cause(old, new, words, tmp_path):
    (tmp_path / "bad.toml").write_text(SAMPLE.read_text().replace(old, new, 1))
    with pytest.raises(robots.FileError, match=words):
        study_file.load(tmp_path / "bad.toml")


@pytest.mark.parametrize("name", EXAMPLE_TITLES)
def test_every_example_runs(name, capsys):
    assert {path.stem for path in EXAMPLES.iterdir()} == set(EXAMPLE_TITLES)
    assert main(["run", name, "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["cycle_time"] > 0.5, result["fault"], bool(result["contact"])) == (
        True,
        None,
        name == "round-a-wall",
    )


def test_csv_with_no_display_and_no_qt(ur5e, tmp_path):
    line = [
        "run",
        str(PICK),
        "--csv",
        str(tmp_path / "out.csv"),
        "--rate",
        "500",
        "--urscript",
        str(tmp_path / "out.script"),
    ]
    script = f"import sys; from app.cli import main; sys.exit(main({line}) or 'PySide6' in sys.modules)"
    result = command("-c", script, DISPLAY=None, QT_QPA_PLATFORM=None)
    assert (result.returncode, result.stderr) == (0, "")
    header, *rows = csv.reader((tmp_path / "out.csv").read_text().splitlines())
    assert [header[i] for i in (0, 1, 7, 13, 19, 22)] == [
        "time (s)",
        "q1 (deg)",
        "qd1 (deg/s)",
        "qdd1 (deg/s^2)",
        "x (mm)",
        "rx (deg)",
    ]
    table = np.array(rows, float)
    assert np.diff(table[:-1, 0]) == pytest.approx(0.002)
    assert 0 < table[-1, 0] - table[-2, 0] <= 0.002
    assert f"Cycle time: {table[-1, 0]:.3f} s" in result.stdout
    assert np.gradient(table[:, 1:7], table[:, 0], axis=0, edge_order=2) == pytest.approx(table[:, 7:13], abs=0.3)
    assert np.abs(np.diff(table[:, 22:], axis=0)).max() < 1
    assert core.pose_from_rotation_vector(table[-1, 19:22] / 1000, rad(table[-1, 22:])) == pytest.approx(
        ur5e.fk(rad(table[-1, 1:7])), abs=1e-8
    )
    assert ur5e.fk(rad(table[:, 1:7]))[:, :3, 3] * 1000 == pytest.approx(table[:, 19:22], abs=1e-6)


def test_a_fault_is_one_line_and_no_script_is_written(tmp_path, capsys):
    (tmp_path / "bad.toml").write_text(PICK.read_text().replace("xyz = [200, 480, 80]", "xyz = [200, 2480, 80]"))
    assert main(["run", str(tmp_path / "bad.toml"), "--urscript", str(tmp_path / "out.script")]) == 1
    out, error = capsys.readouterr()
    assert out.startswith("Cycle time up to the fault")
    assert error.startswith("elbowroom: Step 7, moveL to “place”: Out of reach")
    assert not (tmp_path / "out.script").exists()


def test_a_robot_file_with_a_pose_called_joints_is_no_study(ur5e, tmp_path):
    robots.save(replace(ur5e, poses={"joints": ur5e.home, "arm": ur5e.home}), tmp_path / "arm.toml")
    assert not study_file.is_study(tmp_path / "arm.toml")


@pytest.mark.parametrize(
    ("label", "words", "note"),
    [
        ("elbow down", "elbow down", ""),
        ("shoulder left, wrist flip", "shoulder left, elbow up, wrist flip", ""),
        ("elbow left", "elbow up", "Note: This arm has no branch called “elbow left”"),
    ],
)
def test_part_of_a_label_selects_the_targets_branch(ur5e, tmp_path, capsys, label, words, note):
    study_file.save(Saved(Study.of(ur5e)), tmp_path / "study.toml")
    target = f'[target]\nxyz = [400, 100, 300]\nrpy = [180, 0, 0]\nbranch = "{label}"\n\n'
    (tmp_path / "study.toml").write_text(re.sub(r"(?s)\[target].*?\n\n", target, (tmp_path / "study.toml").read_text()))
    assert main(["run", str(tmp_path / "study.toml"), "--csv", str(tmp_path / "out.csv")]) == 0
    end = rad(np.loadtxt(tmp_path / "out.csv", delimiter=",", skiprows=1)[-1, 1:7])
    assert words in core.solve_ik(ur5e, ur5e.fk(end), end).solutions[0].label
    said = capsys.readouterr().out
    assert note in said
    assert ("branch" in said) == bool(note)


def test_format_2_opens_whole():
    arm = study_file.load(SAMPLE.with_name("study-format2.toml")).study.arm
    alone = robots.load(SAMPLE.parents[2] / "robots" / "samples" / "format2.toml")
    assert (arm.joints, arm.symbols, arm.base_visual) == (alone.joints, alone.symbols, alone.base_visual)
    assert arm.max_jerks[1] == pytest.approx(np.radians(2000))
    study = study_file.load(SAMPLE.with_name("study-format2.toml")).study
    assert (study.move.profile, study.move.tool.jerk, study.move.tool.turn_speed) == ("scurve", 5, np.pi / 2)
    assert study.steps[0] == core.Step("moveL", "A", profile="quintic", acceleration=0.4, turn_speed=np.pi / 4)


def test_format_2_holds_the_cell_and_saves_as_it_was_read(tmp_path):
    saved = study_file.load(SAMPLE.with_name("study-format2.toml"))
    study_file.save(saved, tmp_path / "again.toml")
    for study in (saved.study, study_file.load(tmp_path / "again.toml").study):
        cell, (pin, sheet) = study.cell, study.cell.solids
        assert (cell.clearance, cell.floor, cell.allowed) == (0.005, -0.1, {frozenset(["tool", "sheet"])})
        assert (pin.form, pin.size.tolist(), pin.colour, pin.hidden) == (
            "cylinder",
            [0.02, 0.02, 0.05],
            "#aa5500",
            True,
        )
        assert (pin.moves_with, study.waypoints[0].moves_with, len(sheet.surface.triangles)) == ("jig", "jig", 1)
        assert cell.frames[0].pose[:2, [0, 3]].tolist() == [[0, 0.3], [1, 0]]
        assert study.steps[1] == core.Step("repeat", count=2, shift={"": [0, 0.01, 0], "jig": [0.03, 0, 0]})
        assert (study.arm.effector.kind, study.arm.effector.opening, study.arm.effector.flange[2, 3]) == (
            "gripper",
            0.04,
            0.005,
        )


def test_a_tcp_from_format_1_goes_with_a_change_of_arm(ur5e, puma):
    old = replace(ur5e, name="UR5e (copy)", tool=core.pose_from_rpy([0, 0, 0.1], [0, 0, 0]))
    assert swapped(Study.of(old), puma).arm.tool[2, 3] == pytest.approx(0.16)
    assert swapped(Study.of(puma), ur5e).arm is ur5e


def test_format_3_opens_whole_and_saves_as_it_was_read(tmp_path):
    study = study_file.load(SAMPLE.with_name("study-format3.toml")).study
    assert_reopens_equal(study, tmp_path / "again.toml")
    assert (study.mounting[0, 3], study.cell.solids[0].moves_with) == (0.1, "stand")
    assert (study.cell.allowed, study.cell.checked) == (
        {frozenset(["floor", "link 3"])},
        {frozenset(["link 1", "link 2"])},
    )
    for arm in (study.arm, robots.load(SAMPLE.parents[2] / "robots" / "samples" / "format3.toml")):
        controller = arm.controller
        assert (controller.maker, controller.joint_names[2], controller.couplings) == ("Fanuc", "elbow", ((2, 1, 1),))
        assert controller.frame[:3, 3] == pytest.approx([0, 0, 0.3])
        assert controller.flange[0] == pytest.approx([0, 0, 1, 0.02])
        assert arm.unchecked == (("base", "link 3", "“Never” in arm.srdf"),)


@pytest.mark.parametrize("name", robots.names())
def test_a_built_in_arm_in_a_study_of_format_2_is_that_arm_again(name, tmp_path):
    arm = robots.load(name)
    study_file.save(Saved(Study.of(replace(arm, controller=None, unchecked=()))), path := tmp_path / "study.toml")
    path.write_text(path.read_text("utf-8").replace("format = 3", "format = 2"), "utf-8")
    assert study_file.load(path).study.arm is arm


@pytest.mark.parametrize("kind", ["grip", "release", "wait"])
def test_a_step_that_takes_no_time_is_saved(ur5e, tmp_path, kind):
    app.save_study(app.Study.of(ur5e, steps=[core.Step(kind, duration=0)]), tmp_path / "study.toml")
    assert app.load_study(tmp_path / "study.toml").steps == (core.Step(kind, duration=0),)
