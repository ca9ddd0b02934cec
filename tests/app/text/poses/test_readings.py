"""Which units and which convention are taken, which others are offered, and what may be asked for."""

from dataclasses import FrozenInstanceError, fields

import numpy as np
import pytest

from app.text.formatting import ORIENTATION_FORMATS
from app.text.poses import POSE_FORMATS, find_written, holds_several
from app.text.poses.labels import ORIENTATIONS
from app.text.poses.makers import UR_POSE, call_named
from app.text.poses.readings import READ_AS
from app.text.poses.written import CONVENTIONS
from robots.units import Units
from tests.app.text.poses.support import pose, read, refusal, table

MM, SI, INCHES = Units(), Units("m", "rad"), Units("in", "deg")
NEAR, FAR = "That is right by the origin.", "That is far beyond the arm."
RADIANS, DEGREES = "The angles look like radians.", "The angles look like degrees."
BY_SIZE = "by size"


def choices(readings):
    return [" ".join(filter(None, each.choice)) for each in readings]


@table(
    ("text", "units", "said", "offered"),
    [
        ("400 0 0", SI, FAR, ["m", "mm"]),
        ("400 0 0", INCHES, FAR, ["in", "mm"]),
        ("0.2 0 0", INCHES, NEAR, ["in", "m"]),
        ("400 0 0 1 2 6.284", MM, RADIANS, ["mm deg rpy", "mm rad rotvec", "mm rad rpy"]),
        ("400 0 0 1 2 6.285", MM, "", ["mm deg rpy"]),
        ("400 0 0 -1 3 5", MM, "", ["mm deg rpy"]),
        ("0.4 0 0 1 2 3", MM, NEAR, ["mm deg rpy", "m rad rotvec", "m rad rpy"]),
        ("0.4 0 0 1 2 3", Units("m", "deg"), "", ["m deg rpy"]),
        ("0.2 0 0 1 2 3", INCHES, NEAR, ["in deg rpy", "m rad rotvec", "m rad rpy"]),
        ("400 0 0 1 2 3", Units("m", "deg"), FAR, ["m deg rpy", "mm deg rpy"]),
        ("40 0 0 1 2 3", Units("cm", "deg"), "", ["cm deg rpy"]),
        ("0.4 0 0 1 2 -30", SI, DEGREES, ["m rad rpy", "m deg rpy", "m rad rotvec"]),
        ("0.4 0 0 1 2 3", SI, "", ["m rad rpy", "m rad rotvec"]),
        ("0.4 0 0 0 0 1", SI, "", ["m rad rpy"]),
        ("0.4 0 0 0.001 0 0.001", SI, "", ["m rad rpy", "m rad rotvec"]),
        ("400 0 0 0.5 0 3*pi", MM, RADIANS, ["mm deg rpy", "mm rad rotvec", "mm rad rpy"]),
        ("400 0 0 1 0 0 0", MM, "", ["mm wxyz", "mm xyzw"]),
        ("0.4 0 0 1 0 0 0", SI, "", ["m wxyz", "m xyzw"]),
        ("0.4 0 0 1 0 0 0", MM, NEAR, ["mm wxyz", "m xyzw", "m wxyz"]),
        ("400 0 0 1 0 0 0", SI, FAR, ["m wxyz", "mm wxyz", "mm xyzw"]),
        ("p[0.4,0,0,0,0,30]", MM, "", ["m rad rotvec"]),
        ("x 400 y 0 z 0 rvec 10 20 30", MM, BY_SIZE, ["mm deg rotvec", "mm rad rotvec"]),
        ("x 400 y 0 z 0 rpy 1.5 2 3", MM, RADIANS, ["mm deg rpy", "mm rad rpy"]),
        ("x 400 mm y 0 z 0 rpy 1.5 2 3", MM, RADIANS, ["deg rpy", "rad rpy"]),
        ("x 0.4 m y 0 z 0 rpy 1.5 2 3", MM, BY_SIZE, ["rad rpy", "deg rpy"]),
        ("x 0.4 m y 1 cm z 0 rpy 1.5 2 3", MM, BY_SIZE, ["rad rpy", "deg rpy"]),
        ("x 400 y 0 z 0 rpy 1 2 3", SI, BY_SIZE, ["mm rad rpy", "m rad rpy"]),
        ("x 0.4 y 0 z 0 rpy 10 20 30", SI, BY_SIZE, ["m deg rpy", "m rad rpy"]),
        ("x 400 y 0 z 0 rx 1.5 ry 2 rz 3", MM, BY_SIZE, ["mm rad rotvec", "mm deg rpy", "mm rad rpy"]),
        ("x 400 y 0 z 0 rx 1 rad ry 2 deg rz 0", MM, "", ["mm rotvec", "mm rpy"]),
        ("x 400 y 0 z 0 rx 1 deg ry 2 rad rz 0", MM, "", ["mm rpy", "mm rotvec", "mm xyz"]),
        ("x 400 y 0 z 0 rx pi/2 ry pi/3 rz 0", MM, "", ["mm rotvec", "mm rpy"]),
    ],
)
def test_the_reading_that_is_taken_and_those_that_are_offered(text, units, said, offered):
    readings = read(text, units)
    first = readings[0]
    assert (choices(readings), BY_SIZE if first.is_by_size else first.how.partition(". ")[2]) == (offered, said)


@pytest.mark.parametrize(
    ("x", "offered"),
    [(0.0199, ["mm"]), (0.02, ["mm"]), (0.0201, ["mm", "m"]), (7.99, ["mm", "m"]), (8, ["mm"]), (8.01, ["mm"])],
)
def test_a_pose_for_an_arm_lies_between_a_hundredth_of_its_reach_and_four_times_it(x, offered):
    assert choices(read(f"{x} 0 0", reach=2.0)) == offered


@pytest.mark.parametrize(("x", "offered"), [(11.9, ["mm", "m"]), (12.1, ["mm"])])
def test_a_longer_arm_reaches_further(x, offered):
    assert choices(read(f"{x} 0 0", reach=3.0)) == offered


def test_without_an_arm_the_size_says_nothing():
    assert choices(read("x 0.4 y 0 z 0", reach=None)) == ["mm"]


@table(
    ("text", "units", "others"),
    [
        ("0.4 0 0 1 2 3", MM, [("a UR pose", "ur"), ("metres, radians", "m,rad")]),
        ("400 0 0 1.5 2 3", MM, [("a UR pendant's", "rad,rotvec"), ("radians", "rad")]),
        ("400 0 0 1 2 3", Units("mm", "rad"), [("a rotation vector", "rotvec")]),
        ("40 0 0 1 2 3", Units("cm", "rad"), [("a rotation vector", "rotvec")]),
        ("x 400 y 0 z 0 rx 10 ry 20 rz 30", MM, [("a rotation vector", "rotvec"), ("X-Y-Z Euler angles", "xyz")]),
        ("x 400 y 0 z 0 rvec 10 20 30", MM, [("a UR pendant's", "rad")]),
    ],
)
def test_the_other_readings_are_named_by_what_they_change(text, units, others):
    assert [(each.title, each.words) for each in read(text, units)[1:]] == others


@table(
    ("text", "units", "flags"),
    [
        ("0.4 0 0 1 2 3", SI, [False, True]),
        ("400 0 0 1 0 0 0", MM, [False, False]),
        ("x 0.4 y 0 z 0 euler 1 2 3", SI, [False, True, False]),
        ("x 400 y 0 z 0 rvec 10 20 30", MM, [False, False]),
    ],
)
def test_only_a_list_without_labels_becomes_a_urs_by_its_reading(text, units, flags):
    assert [each.is_makers for each in read(text, units)] == flags


@pytest.mark.parametrize(
    ("orientation", "choice"),
    [
        ("rpy", "mm deg rpy"),
        ("rotation vector", "mm deg rotvec"),
        ("pendant", "mm rad rotvec"),
        ("quaternion", "mm deg rpy"),
    ],
)
def test_six_bare_numbers_are_in_the_format_that_is_shown(orientation, choice):
    readings = read("400 0 0 1 2 3", orientation=ORIENTATION_FORMATS[orientation])
    assert (choices(readings)[0], readings[0].is_makers) == (choice, False)


@table(
    ("text", "wanted"),
    [
        ("10 20 30", pose([10, 20, 30])),
        ("10 20 30 cm", pose([100, 200, 300])),
        ("10 20 cm 30 cm", pose([10, 200, 300])),
        ("10 cm 20 30 cm", pose([100, 20, 300])),
        ("10 20 30 PI/2 20 30 deg", pose([10, 20, 30], "xyz", [90, 20, 30])),
        ("0 -1 0 1 0 0 0 0 1", pose([0, 0, 0], "xyz", [0, 0, 90])),
    ],
)
def test_a_unit_after_the_third_number_alone_is_that_of_all_three(text, wanted):
    assert read(text)[0].pose == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("length", "is_noted"), [(0.951, True), (0.988, True), (0.99, False), (1.01, False), (1.012, True), (1.049, True)]
)
def test_a_quaternion_that_is_more_than_rounded_is_scaled_with_a_note(length, is_noted):
    note = f"The quaternion's length is {length:.3g}, and was scaled to 1."
    assert read(f"400 0 0 {length} 0 0 0")[0].how.partition(". ")[2] == (note if is_noted else "")


@pytest.mark.parametrize("length", [0.949, 1.051, 2])
def test_four_numbers_of_another_length_are_no_quaternion(length):
    assert refusal(f"400 0 0 {length} 0 0 0").startswith(f"({length}, 0, 0, 0) is no quaternion")


@table(
    ("text", "how"),
    [
        ("x 400 y 0 z 0 RX 10 RY 20 RZ 30", "RX RY RZ as roll, pitch, yaw in degrees"),
        ("x 400 y 0 z 0 euler zyx 10 20 30", "Rz(1st) Ry(2nd) Rx(3rd) in degrees"),
        ("x 400 y 0 z 0 euler zyz 0 0 0", "Rz(1st) Ry(2nd) Rz(3rd)"),
    ],
)
def test_the_orientation_is_given_as_a_formula(text, how):
    assert read(text)[0].how == f"Read as named values: millimetres, and {how}."


def test_the_words_that_ask_for_a_reading():
    assert " ".join(READ_AS) == "ur local mm cm m in deg rad rpy rotvec zyx xyz zyz wxyz xyzw"


@table(
    ("text", "asked", "choice"),
    [
        ("1 2 3 4 5 6", "CM, zyz rad", "cm rad zyz"),
        ("1 2 3 4 5 6", "local,in", "in deg rpy"),
        ("1 2 3 4 5 6", "deg m", "m deg rpy"),
        ("1 2 3 cm 4 5 6 rad", "cm rad", "rpy"),
        ("0 0 0 0 0 0", "cm rad", "rpy"),
        ("x 1 y 2 z 3 rpy 4 5 6", "rpy", "mm deg rpy"),
        ("x 1 y 2 z 3 o 4 a 5 t 6", "rad", "mm rad zyz"),
        ("x 400 y 2 z 3 quat 1 0 0 0", "wxyz", "mm wxyz"),
        ("Translation 1 2 3 Quaternion 1 0 0 0", "wxyz", "m wxyz"),
        ("x 1 y 2 z 3 a 4 b 5 c 6", "xyz", "mm deg xyz"),
        ("x 400 y 2 z 3 q1 1 q2 0 q3 0 q4 0", "xyzw", "mm xyzw"),
    ],
)
def test_what_is_asked_for_settles_only_what_the_text_leaves_open(text, asked, choice):
    assert choices(read(text, reach=None, asked=asked)) == [choice]


@table(
    ("text", "asked", "message"),
    [
        ("1 2 3 cm", "mm", "the text says that it is in centimetres, so it cannot be read as mm"),
        ("1 2 3 4 5 6 rad", "deg", "the text says that it is in radians, so it cannot be read as deg"),
        ("1 2 3 1 0 0 0", "rpy", "the text is a list, which cannot be read as rpy"),
        ("1 2 3", "rpy", "the text is a position, which cannot be read as rpy"),
    ],
)
def test_what_is_asked_for_must_fit_the_text(text, asked, message):
    assert refusal(text, asked=asked) == message


IN_FRAME = "It is measured from the frame of “$BASE”"


@pytest.mark.parametrize("x", [0.5, -0.5, 100])
def test_a_pose_is_measured_from_its_frame_however_little_that_is_moved(x):
    text = f"$BASE = {{X {x},Y 0,Z 0}}\nLIN {{X 400,Y 0,Z 0}}"
    placed, alone = read(text)
    assert np.array([placed.pose, alone.pose]) == pytest.approx(np.array([pose([400 + x, 0, 0]), pose([400, 0, 0])]))
    assert placed.how.endswith(f"{IN_FRAME}, as the text places that.")
    assert alone.how.endswith(f"{IN_FRAME}, which was left out.")
    assert [each.pose[0, 3] for each in read(text, asked="mm")] == pytest.approx([0.4 + x / 1000])


def test_the_numbers_alone_are_the_last_of_three_readings():
    readings = read("$BASE = {X 5,Y 0,Z 0,euler 1 2 3}\nLIN {X 0.4,Y 0,Z 0,RX 1.5,RY 2,RZ 3}")
    assert choices(readings) == ["mm deg rpy", "m rad rotvec", "mm deg rpy"]
    assert [each.words for each in readings] == ["", "ur", "local"]
    assert readings[-1].how.startswith(readings[0].how.partition(IN_FRAME)[0])


def test_a_frame_is_in_its_own_likeliest_reading():
    text = "$BASE = {X 0,Y 0,Z 0,RX 0,RY 0,RZ 1.5}\nLIN {X 400,Y 0,Z 0}"
    assert read(text)[0].pose == pytest.approx(pose([0, 0, 0], "xyz", [0, 0, 1.5]) @ pose([400, 0, 0]))


def test_a_text_may_have_twenty_thousand_characters():
    text = f"1 2{' ' * 19_996}3"
    assert read(text)[0].written.position == ("1", "2", "3")
    assert refusal(text + "0") == "the text is too long to be a pose"


@pytest.mark.parametrize(("text", "is_list"), [("1,5kg", False), ("90 - 15 mm", False), ("1 2 3", True), ("", False)])
def test_a_list_in_one_field_has_two_cells_or_more(text, is_list):
    assert holds_several(text) == is_list


def test_readings_of_one_text_are_told_apart():
    first, second = read("1 2 3")[0], read("1 2 3")[0]
    assert len({first, second}) == 2


def test_what_is_shared_between_pastes_cannot_be_changed():
    reading, joints = read("1 2 3")[0], find_written("movej([1, 2])")
    shared = (POSE_FORMATS[0], ORIENTATIONS[0], UR_POSE, call_named("movej", ""), CONVENTIONS["rpy"])
    for record in (reading, reading.written, joints, *shared):
        with pytest.raises(FrozenInstanceError):
            setattr(record, fields(record)[0].name, None)
