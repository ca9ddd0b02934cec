"""Short ways to say what a text is read as."""

import pytest

from robots.dh.table import DhTable
from robots.errors import FileError
from tests.robots.dh.test_table import numbers


def arm_of(text, **answers):
    table = DhTable(text)
    units = {"length_unit": table.length_unit or "mm", "angle_unit": "deg"}
    return table.to_arm("Arm", table.convention or "standard", **units | answers)


def rows_in(text, **answers):
    """Each joint's a, alpha, d and theta, in millimetres and degrees."""
    return numbers(arm_of(text, **answers)).round(6).tolist()


def refusal(text):
    with pytest.raises(FileError) as caught:
        DhTable(text)
    return str(caught.value)


def short(value):
    return str(value)[-30:]
