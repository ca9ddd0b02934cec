"""A crossed study's arm, mounting and tool, with a program that Pick this and Place here have written.

The part and the tray that it goes on are moved after that, and so is the base. For an odd seed, the two are
then resized.
"""

from dataclasses import replace

import numpy as np
import pytest

import core
from app.study.edits import handling, placing, resizing
from app.study.things import THE_BASE, Ref, Snap
from core.program.stage import stage_after
from tests.chains import placed
from tests.crossed.studies import crossed

UP = np.eye(3)[2]


def pointed(seed, folder):
    case, rng = crossed(seed, folder), np.random.default_rng([seed, 1])
    arm = case.study.arm
    side = arm.size / 40
    first, second = (arm.fk(each.q)[:3, 3] for each in case.study.waypoints[:2])
    part = core.Solid.box("part", [side] * 3, placed(first - UP * side / 2, (0, 0, rng.uniform(-1, 1))))
    tray = core.Solid.box("tray é", [2 * side, 2 * side, side], placed(second - UP * 1.5 * side))
    cell = core.Cell([part, tray], clearance=case.study.cell.clearance, floor=case.study.cell.floor)
    study = replace(case.study, waypoints=(), steps=(), cell=cell)
    for write, solid in ((handling.with_pick, part), (handling.with_place, tray)):
        stage = stage_after(arm, study.waypoints, study.steps, cell, len(study.steps))
        if write is handling.with_pick or stage.taken:
            study = write(study, stage, len(study.steps), Snap(solid.pose[:3, 3] + UP * side / 2, UP, "centre", solid))

    part_shift, tray_shift, base_shift = (placed((*rng.uniform(-0.01, 0.01, 2) * arm.size, 0)) for _ in range(3))
    study = placing.placed(study, Ref.to(part), part_shift @ part.pose)
    study = placing.placed(study, Ref.to(tray), tray_shift @ tray.pose)
    study = placing.placed(study, THE_BASE, base_shift @ arm.base)
    for solid in study.cell.solids if seed % 2 else ():
        study = resizing.with_size(study, solid, solid.size * rng.uniform(0.7, 1.3, 3))
    ur = case.ur and case.ur._replace(frame=base_shift @ case.ur.frame)
    return case._replace(study=study, chain=case.chain.between(base_shift, np.eye(4)), ur=ur)


def assert_part_is_placed(case, shown):
    """The part is carried rigidly from the grip to the release, by the judge's own chain."""
    part, tray = case.study.cell.solids
    times = [leg.start for leg in shown.legs if leg.step.kind in ("grip", "release")]
    at_grip, at_release = case.chain.fk(shown.motion.sample(times)[0])
    end = at_release @ np.linalg.inv(at_grip) @ part.pose
    assert end[:3, 3] == pytest.approx(tray.pose[:3, 3] + UP * (tray.size[2] + part.size[2]) / 2, abs=1e-5)
    assert end[2, 2] == pytest.approx(1)
