from dataclasses import replace

import numpy as np
import pytest

import core
import robots
from robots.dh.writer import table_text
from tests.support import random_pose


@pytest.mark.parametrize("suffix", [".csv", ".tsv"])
@pytest.mark.parametrize("name", ["stanford", "panda", "planar2r"])
def test_a_table_reads_back_with_its_base_and_tool(name, suffix, tmp_path, rng):
    for arm in (robots.load(name), replace(robots.load(name), base=random_pose(rng), tool=random_pose(rng))):
        robots.save(arm, tmp_path / f"arm{suffix}")
        back = robots.load(tmp_path / f"arm{suffix}")
        assert back.fk(arm.home) == pytest.approx(arm.fk(arm.home), abs=1e-9)
        assert back.convention == arm.convention
        assert np.c_[back.limits, back.max_speeds] == pytest.approx(np.c_[arm.limits, arm.max_speeds])


def test_the_text_of_a_table():
    """The base only turns about x, so it needs one fixed row."""
    slide = core.Joint(a=0.1234567890123456, d=-1e-16, prismatic=True, limits=(0, 0.5), max_speed=0.25)
    base = core.pose_from_rpy([0, 0, 0], [np.pi / 2, 0, 0])
    assert table_text(core.Arm(name="Slide", joints=[slide], convention="modified", base=base), ";").splitlines() == [
        "Modified DH",
        "type;a(i-1) [mm];alpha(i-1) [deg];d [mm];theta [deg];min;max;max speed;max acceleration;max jerk",
        "fixed;0;90;0;0",
        "prismatic;123.4567890123;0;0;0;0;500;250;;",
    ]


@pytest.mark.parametrize(
    ("convention", "position", "angles", "rows"),
    [
        ("standard", [0, 0, 0], [0, 0, 0], []),
        ("standard", [0, 0, 1e-9], [0, 0, 0], ["0,0,1e-06,0"]),
        ("standard", [0, 1e-14, 0], [0, 0, 0], []),
        ("standard", [0, 0, 0.1], [30, 0, 90], ["0,0,100,90", "0,30,0,0"]),
        ("standard", [0, 0.2, 0.1], [30, 0, 0], ["200,0,100,90", "0,30,0,-90"]),
        ("modified", [0, 0.2, 0.1], [30, 0, 0], ["0,0,100,90", "200,0,0,-90", "0,30,0,0"]),
    ],
)
def test_a_tool_takes_as_few_fixed_rows_as_it_can(convention, position, angles, rows):
    tool = core.pose_from_rpy(position, np.radians(angles))
    arm = core.Arm(name="Arm", joints=[core.Joint(d=1, alpha=np.pi)], convention=convention, tool=tool)
    _, header, joint, *fixed = table_text(arm, ",").splitlines()
    assert ("(i-1)" in header) == (convention == "modified")
    assert (joint, fixed) == ("revolute,0,180,1000,0,,,,,", [f"fixed,{row}" for row in rows])
