"""Short ways to paste a text and look at what comes of it."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import core
from app.text.poses import find_written, read_pose
from robots.units import Units

NO_AXES = "[9E9,9E9,9E9,9E9,9E9,9E9]"
FIRST_MOVE = "The text is a program, and its first move's target was taken."
LATER_MOVE = "The target of the first move is not in the text, so the first one that is there was taken."
FIRST_POSE = "The text holds more than one pose, and the first was taken."
FIRST_POSTURE = "The text holds more than one posture, and the first was taken."
ARC = "The text holds more than one pose, and the end of the arc was taken."


def read(text, units=None, reach=1.0, **options):
    return read_pose(text, units or Units(), reach=reach, **options)


def refusal(text, **options):
    with pytest.raises(core.InputError) as raised:
        read(text, **options)
    return str(raised.value)


def cells(written):
    """All of them, in one line."""
    found = written.cells if hasattr(written, "cells") else (*written.position, *written.turn)
    return "; ".join(cell.strip() for cell in found)


def taken(text, purpose="target"):
    """The cells and the notes."""
    written = find_written(text, purpose)
    return cells(written), list(written.notes)


def pose(millimetres, sequence="xyz", degrees=(0, 0, 0)):
    matrix = np.eye(4)
    matrix[:3, :3] = Rotation.from_euler(sequence, degrees, degrees=True).as_matrix()
    matrix[:3, 3] = np.divide(millimetres, 1000)
    return matrix


def tool(name):
    return f"The tool of “{name}” is not used: the pose is for the tool that the arm has here."


def frame(name):
    return f"The frame that it names, “{name}”, is not looked up."


def unused(names):
    return f"Not used: {names}."


def worked_out(text):
    return f"“{text}” works a pose out from another; give the pose that results"


def table(names, rows):
    """Rows whose texts are too long to name a test."""
    return pytest.mark.parametrize(names, rows, ids=range(len(rows)))
