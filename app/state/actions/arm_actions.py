"""Changing the arm, and saying what the change cost."""

from contextlib import nullcontext
from dataclasses import replace
from functools import partial

import numpy as np

import core
from app.state.actions.base_actions import put_back
from app.state.actions.display_actions import set_maps
from app.state.model import RECORDING_CLOSED, Model
from app.study.edits import arm_edits
from app.study.edits.program_edits import with_usable_branches
from robots.catalogue import key_of

_MOST_TO_REBRANCH = 200  # Waypoints. Looking at more would hold the window up.


def set_arm(model: Model, arm: core.Arm, note: str = "") -> None:
    """The `note` is said first, and then what became of the tool, the base, the pairs of links and the recording."""
    cell, recording = model.study.cell, model.recording
    model.swapping.emit()
    with model.history.browsing() if key_of(arm) else nullcontext():
        model.edit(f"change to {arm.name}", lambda study: arm_edits.swapped(study, arm))
    set_maps(model, replace(model.display.maps, offset=None))
    sentences = [note] if note else []
    offers = []
    if model.arm.effector and not arm.effector:
        sentences.append(f"Your tool is now on the {arm.name}.")
        offers.append(("Take it off", partial(_take_tool_off, model)))
    if not np.allclose(model.arm.base, arm.base):
        sentences.append("It is mounted where you moved the last arm's base to.")
        offers.append(("Put it back", partial(put_back, model)))
    if len(model.study.waypoints) <= _MOST_TO_REBRANCH and with_usable_branches(model.study) is not model.study:
        sentences.append("Some waypoints are past this arm's limits on the branches that they were taught.")
        offers.append(("Use other branches", partial(_use_other_branches, model)))
    if model.study.cell is not cell:
        sentences.append("The pairs of links that you turned on or off were the last arm's, and are forgotten.")
    if model.recording is not recording:
        sentences.append(RECORDING_CLOSED)
    if sentences:
        model.announce(" ".join(sentences), "info", *offers)


def edit_arm(model: Model, arm: core.Arm, text: str, row: int | None = None) -> None:
    """`row` is that of a joint that was added or removed."""
    before, recording = model.arm, model.recording
    if arm is before:
        return
    model.edit(text, lambda study: arm_edits.edited(study, arm, row))
    if lost := arm_edits.lost_by_edit(before, model.arm):
        model.announce(lost if model.recording is recording else f"{lost} {RECORDING_CLOSED}", "warning")


def _use_other_branches(model: Model) -> None:
    model.announce("")
    model.edit("use other branches", with_usable_branches)


def _take_tool_off(model: Model) -> None:
    model.announce("")
    edit_arm(model, arm_edits.without_tool(model.arm), "take the tool off")
