from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import app
import core
import robots
from app.study import Study
from app.study.edits import arm_edits, base_edits
from app.study.reach import unreached
from core.model.shapes.primitives import primitive
from robots.catalogue import key_of

MOVE = core.pose_from_rpy([0.3, -0.2, 0.1], [0, 0, 0.5])


@pytest.mark.parametrize("name", robots.names())
def test_a_built_in_arm_stays_itself_and_the_next_arm_stands_there(name, tmp_path):
    arm = robots.load(name)
    app.save_study(base_edits.with_base(Study.of(arm), MOVE @ arm.base), tmp_path / "moved.toml")
    study = app.load_study(tmp_path / "moved.toml")
    assert (key_of(study.arm), study.arm.name) == (name, arm.name)
    fitted = arm_edits.edited(study, arm_edits.with_tool(study.arm, "pointer"))
    assert arm_edits.without_tool(fitted.arm).base == pytest.approx(MOVE @ arm.base)
    swapped = arm_edits.swapped(study, robots.load("puma560"))
    assert swapped.arm.base[:3, 3] == pytest.approx([0.3, -0.2, 0.1 + 0.67183])
    assert base_edits.put_back(swapped).arm.base == pytest.approx(robots.load("puma560").base)


def test_an_arm_of_ones_own_keeps_its_mounting_through_saving_and_is_not_moved_twice(tmp_path):
    own = replace(arm_edits.starter_arm("standard"), base=core.pose_from_rpy([0, 0, 0.4], [0, 0, 1]))
    app.save_study(base_edits.with_base(Study.of(own), MOVE @ own.base), tmp_path / "moved.toml")
    study = app.load_study(tmp_path / "moved.toml")
    assert arm_edits.swapped(study, robots.load("ur5e")).arm.base == pytest.approx(MOVE)
    robots.save(study.arm, tmp_path / "arm.toml")
    assert arm_edits.swapped(study, robots.load(tmp_path / "arm.toml")).arm.base == pytest.approx(MOVE @ own.base)


def test_a_copy_that_an_older_study_moved_hands_its_place_on(tmp_path):
    copy = replace(arm_edits.editable(robots.load("ur5e")), base=MOVE, controller=None, unchecked=())
    app.save_study(Study.of(copy), path := Path(tmp_path, "old.toml"))
    path.write_text(path.read_text("utf-8").replace("format = 3", "format = 2"), "utf-8")
    assert arm_edits.swapped(app.load_study(path), robots.load("ur10e")).arm.base == pytest.approx(MOVE)


def test_an_arm_that_must_face_its_waypoints_keeps_their_pitch_as_its_base_moves():
    arm = robots.load("openmanipulator")
    waypoint = core.Waypoint.at(arm, "A", np.radians([0, -20, 10, 45]))
    study = base_edits.with_base(Study.of(arm, waypoints=[waypoint]), core.pose_from_rpy([0.05, 0.1, 0], [0, 0, 0]))
    assert unreached(study) == {}
    assert study.waypoints[0].pose[:3, 3] == pytest.approx(waypoint.pose[:3, 3])
    assert study.waypoints[0].pose[2] == pytest.approx(waypoint.pose[2])


def test_each_waypoint_that_is_not_reached_has_its_reason(puma):
    far = [core.Waypoint(f"far {i}", core.pose_from_rpy([3, i, 0], [0, 0, 0]), puma.home) for i in range(22)]
    past = core.Waypoint.at(puma, "past", [0, -0.8, 0, 0, np.radians(120), 0])
    reasons = unreached(Study.of(puma, waypoints=[core.Waypoint.at(puma, "home", puma.home), past, *far]))
    assert list(reasons) == ["past", *(each.name for each in far)]
    assert "joint 5" in reasons["past"]
    assert ("too far away" in reasons["far 0"], reasons["far 21"]) == (True, "Out of reach.")


@pytest.mark.parametrize("name", robots.names())
@pytest.mark.parametrize("comes_from", [None, "ur5e", "openmanipulator"])
def test_a_tool_carries_the_last_link_on(name, comes_from):
    """The link runs from the last frame but one to the flange. Where those coincide, along the last axis."""
    arm = robots.load(name)
    first = Study.of(arm_edits.with_tool(robots.load(comes_from or name), "gripper"))
    with_tool = arm_edits.swapped(first, arm).arm if comes_from else first.arm
    before, flange, tool = arm.converted("standard").frames(arm.home)[-2], arm.fk(arm.home), with_tool.fk(arm.home)
    link = (flange - before)[:3, 3] if np.abs(flange - before)[:3, 3].max() > 1e-6 else flange[:3, 2]
    out = (tool - flange)[:3, 3]
    assert out / np.linalg.norm(out) == pytest.approx(link / np.linalg.norm(link), abs=1e-6)
    assert tool[:3, 2] == pytest.approx(out / np.linalg.norm(out), abs=1e-6)


def test_a_mesh_tool_is_turned_along_the_last_link_too():
    rod = primitive("box", np.array([0.01, 0.01, 0.1]), "#808080").placed(core.pose_from_rpy([0, 0, 0.05], [0, 0, 0]))
    arm = arm_edits.with_tool(robots.load("openmanipulator"), "mesh", (rod,))
    assert arm.effector.surfaces[0].vertices.max(axis=0) == pytest.approx([0.1, 0.005, 0.005])
    back = arm_edits.swapped(Study.of(arm), robots.load("ur5e")).arm
    assert back.effector.surfaces[0].vertices.max(axis=0) == pytest.approx([0.005, 0.005, 0.1])


@pytest.mark.parametrize("name", ["planar2r", "planar3r"])
def test_at_a_planar_arms_first_target_the_elbow_that_is_called_up_is_the_higher(name):
    study = Study.of(robots.load(name))
    solutions = core.solve_ik(study.arm, study.target).solutions
    height = {each.label: study.arm.link_frames(each.q)[2, 1, 3] for each in solutions}
    assert height["elbow up"] > height["elbow down"] + 0.1
