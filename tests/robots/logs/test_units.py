"""The units that follow from a log's maker and its numbers, and the times that follow from its clock."""

import math
from dataclasses import replace

import pytest

import robots
from core.tolerances import LARGEST
from tests.robots.logs.test_notes import HEAD, ROWS, SLIDING, TWO, layout_of, read

RTDE, FRANKA, ROS = "actual_q_0,actual_q_1", "state.q[0],state.q[1]", "arm_joint1,arm_joint2"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "log.csv"


@pytest.mark.parametrize(
    ("heading", "logger", "unit"),
    [
        (f"timestamp,{RTDE}", "RTDE", "s"),
        (f"time,{RTDE}", "RTDE", None),
        (f"time,{FRANKA}", "libfranka", "ms"),
        (f"timestamp,{FRANKA}", "libfranka", None),
        (f"timestamp,{ROS}", "ROS", None),
        (f"time,{ROS}", "ROS", None),
        ("timestamp,q1,q2", "", None),
        ("%time,q1,q2", "", "ns"),
    ],
)
def test_each_logger_has_its_own_heading_for_the_time(path, heading, logger, unit):
    layout = layout_of(path, heading + ROWS)
    assert (layout.logger, layout.implied.get("time")) == (logger, unit)


def test_the_logger_is_known_by_the_first_joint(path):
    layout = layout_of(path, f"t,{RTDE},spare\n0,1,2,3\n1,1,2,3")
    assert [replace(layout, joints=joints).logger for joints in ((1, 3), (3, 1))] == ["RTDE", ""]


@pytest.mark.parametrize(
    ("first", "unit"),
    [(10**9, None), (10**9 + 1, "s"), (41 * 10**8 - 1, "s"), (41 * 10**8, None), (10**11, None), (2 * 10**12, "ms")],
)
def test_a_count_from_1970_is_a_date_if_it_is_in_this_century(path, first, unit):
    assert layout_of(path, f"t,q1,q2\n{first},1,2\n{first + 5},1,2").implied.get("time") == unit


@pytest.mark.parametrize(("cell", "lacks"), [("deg", ["angle"]), ("on", [])])
def test_a_unit_in_the_first_row_casts_doubt_on_a_loggers_own(path, cell, lacks):
    assert layout_of(path, f"timestamp,{RTDE},unit\n0,1,2,{cell}\n1,1,2,").lacks == lacks


@pytest.mark.parametrize(
    ("angle", "sizes", "lacks"), [(6, 1, []), (-7, 1, ["angle"]), (6, -1.01, ["length"]), (7, 2, ["angle", "length"])]
)
def test_a_loggers_angles_and_lengths_are_each_judged_by_their_own_numbers(path, angle, sizes, lacks):
    arm = replace(SLIDING, joints=[replace(joint, limits=(-0.1, 0.1)) for joint in SLIDING.joints])
    assert layout_of(path, f"timestamp,{RTDE}\n0,{angle},{sizes * arm.size}\n1,0,0", arm).lacks == lacks


@pytest.mark.parametrize(
    ("row", "answers", "notes"),
    [
        (
            "1,0.1",
            {},
            ["Angles are read in radians, as RTDE has them.", "Lengths are read in metres, as RTDE has them."],
        ),
        ("20,0.1", {"length": "mm"}, []),
        ("20,0.1", {"length": "in"}, []),
        ("0,0.1", {"angle": "deg", "length": "mm"}, []),
        ("0.5,500", {"angle": "deg"}, ["No angle is over 6.3°. Are they in radians?"]),
        ("1000,500", {}, []),
    ],
)
def test_a_unit_is_put_down_to_the_logger_only_if_it_is_the_one_used(path, row, answers, notes):
    assert read(path, f"timestamp,{RTDE}\n0,{row}\n1,0,0", SLIDING, **answers).notes == notes


def test_small_angles_that_are_said_to_be_radians_are_not_doubted(path):
    assert read(path, "t,q1,q2\n0,0.01,0\n1,0,0", angle="rad").notes == []


def test_a_loggers_units_are_not_remarked_on_where_the_headings_state_them(path):
    assert read(path, "t,arm_joint1 (rad),arm_joint2 (m)\n0,1,0.1\n1,1,0.1", SLIDING).notes == []


@pytest.mark.parametrize(
    ("heading", "first", "second", "seconds"),
    [
        ("t_s,t_ms", "0,0", "1,999", 1.999),
        ("t_s,t_ms", "0,0", "1,1500", 1),
        ("t_s,wall_time_ms", "0,0", "1,500", 1),
        ("t_ms,t_us", "0,0", "1000,500", 1),
        ("t_us,t_ns", "0,0", "1000000,500", 1),
        ("t_s,t_us,t_ms", "0,0,0", "1,2000000,250", 1.25),
        ("t,ms", "10:00:00.0,0", "10:00:00.5,500", 0.5),
        ("t,ms", "00:00:00,250", "00:00:01,0", 0.75),
        ("t", "54:01", "00:00", 359),
        ("t", "21:36:01", "00:00:00", 8639),
        ("t", "00:00:00", "01:00:00", 3600),
        ("t", "59:59.5", "00:00", 0.5),
        ("t", "23:59:59.5", "00:00:00", 0.5),
        ("t_ms", "-500", "1500", 2),
    ],
)
def test_the_seconds_between_two_rows(path, heading, first, second, seconds):
    log = read(path, f"{heading},q1,q2\n{first},10,20\n{second},10,20")
    assert log.times == pytest.approx([0, seconds], abs=1e-9)


@pytest.mark.parametrize(
    ("first", "second", "seconds"),
    [
        ("54:00", "00:00", 3240),
        ("21:36:00", "00:00:00", 77_760),
        ("01:00:00", "00:00:01", 3599),
        ("24:00:00", "00:00:01", 86_399),
        ("2025-03-04 23:59:59", "2025-03-04 00:00:01", 86_398),
    ],
)
def test_a_clock_starts_again_only_if_it_has_no_date_and_falls_by_nine_tenths(path, first, second, seconds):
    with pytest.raises(robots.FileError, match=f"line 3: the time goes backwards, by {seconds} s"):
        read(path, f"t,q1,q2\n{first},10,20\n{second},10,20")


@pytest.mark.parametrize("good", [1, 2, 3, 4])
def test_the_first_step_backwards_is_the_one_that_is_named(path, good):
    rows = "".join(f"\n{t},1,2" for t in [*range(good), good - 1.25, -9])
    with pytest.raises(robots.FileError, match=f"line {good + 2}: the time goes backwards, by 0.25 s"):
        read(path, HEAD + rows)


def test_a_large_count_of_nanoseconds_loses_nothing_to_rounding(path):
    start = 2**60
    assert read(path, f"t_ns,q1,q2\n{start},1,2\n{start + 1024},1,2").times[1] == pytest.approx(1024e-9, rel=1e-9)


def test_a_value_may_be_as_large_as_any_number_and_no_larger(path):
    text = "t,q1 (rad),q2 (rad)\n0,0,0\n1e20,0,{}"
    assert read(path, text.format(LARGEST), TWO).joints[1, 1] == LARGEST
    with pytest.raises(robots.FileError, match="is too large"):
        read(path, text.format(math.nextafter(LARGEST, math.inf)))


def test_with_no_time_each_row_that_is_left_out_still_takes_its_turn(path):
    log = read(path, "q1,q2\n10,20\n10,20\n10,20\n10,\n10,20\n10\n10,20\n10,20", rate=4)
    assert log.times.tolist() == [0, 0.25, 0.5, 1, 1.5, 1.75]
