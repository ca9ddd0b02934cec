"""Which SRDF is read, and what is said of it."""

from pathlib import Path

import pytest

from robots.urdf.chain import find_chain
from robots.urdf.srdf import Disabled, disabled_beside, disabled_by
from tests.robots.urdf.samples import block, elbow_arm, joint, robot, written
from tests.robots.urdf.test_contact_shapes import disable, srdf
from tests.robots.urdf.test_elements import refusal
from tests.robots.urdf.test_tree import claw, tree_of

ONE = srdf(disable("base", "fore"))
OTHER = srdf(name="zebra")


def beside(folder, files, urdf=None):
    for name, text in files.items():
        written(folder / "ws/pkg", text, name)
    tree = tree_of(urdf or elbow_arm())
    return disabled_beside(written(folder, "", "ws/pkg/urdf/arm.v2.urdf"), tree, find_chain(tree))


def given(folder, text, urdf=None, expand=None):
    tree = tree_of(urdf or elbow_arm())
    return disabled_by(written(folder, text, "a.srdf"), tree, find_chain(tree), expand)


def taken(name):
    return Disabled(
        (("base", "link 3", f"“Never” in {name}"),), f"{name} takes 1 pair of links out of the contact check."
    )


def both(one, other):
    return Disabled(warning=f"No SRDF was read, since {Path(one)} and {Path(other)} are both for this robot.")


@pytest.mark.parametrize(
    ("files", "result"),
    [
        ({}, Disabled()),
        ({"urdf/a.srdf": srdf(), "urdf/arm.srdf": ONE, "urdf/z.srdf": srdf()}, taken("arm.srdf")),
        (
            {"urdf/a.srdf": OTHER, "urdf/b.srdf": "<", "urdf/c.srdf": srdf(name="a"), "srdf/d.srdf": ONE},
            taken("d.srdf"),
        ),
        ({"urdf/a.srdf": ONE, "urdf/b.srdf.xacro": ""}, taken("a.srdf")),
        ({"urdf/a.srdf": ONE, "config/b.srdf": ONE}, both("pkg/urdf/a.srdf", "pkg/config/b.srdf")),
        (dict.fromkeys(["srdf/a.srdf", "srdf/b.srdf", "srdf/c.srdf"], ONE), both("pkg/srdf/a.srdf", "pkg/srdf/b.srdf")),
        (
            {"urdf/a.srdf": OTHER, "urdf/b.srdf": OTHER},
            Disabled(note="a.srdf was not read, since it is for a robot of another name."),
        ),
        (
            {"config/a.srdf.xacro": "", "config/b.srdf.xacro": ""},
            Disabled(note="a.srdf.xacro is a program, so it is read only if you choose it."),
        ),
        ({"urdf/arm.srdf": "<"}, Disabled(warning="The SRDF was not read: arm.srdf: line 1: the file is cut off.")),
    ],
    ids=range(9),
)
def test_the_srdf_of_the_files_name_is_read_or_else_the_only_one_for_the_robot(files, result, tmp_path):
    assert beside(tmp_path, files) == result


def test_a_robot_with_no_name_matches_no_srdf(tmp_path):
    assert beside(tmp_path, {"srdf/a.srdf": srdf(name="")}, elbow_arm().replace("sample", "")) == Disabled()


@pytest.mark.parametrize("text", ["<group/>", "<srdf/>"])
def test_another_root_is_refused(text, tmp_path):
    assert refusal(given, tmp_path, text) == "a.srdf: this is not an SRDF, which is a <robot> with no links of its own"


def test_an_srdf_may_take_five_megabytes(tmp_path):
    assert refusal(given, tmp_path, " " * 5_000_001) == "a.srdf is larger than the limit of 5 MB"


def test_an_expanded_srdf_has_no_lines_to_name(tmp_path):
    result = given(tmp_path, srdf("<xacro:pairs/>"), expand=lambda _: srdf("<zebra/>", disable("base", "claw")))
    assert result.warning == (
        "a.srdf names links that the URDF does not have: “claw”. In a.srdf, these are not read: <zebra>."
    )


ALL = " That is all of them, so the arm is not checked against itself."


@pytest.mark.parametrize(
    ("count", "links", "words", "more"),
    [
        (1, ["base"], "0 pairs", ""),
        (2, ["base"], "1 pair", ALL),
        (4, ["base", "a0"], "5 pairs", ""),
        (4, ["base", "a0", "a1"], "6 pairs", ALL),
    ],
)
def test_the_note_counts_the_pairs_that_are_no_neighbours(count, links, words, more, tmp_path):
    text = srdf(*(f'<disable_default_collisions link="{link}"/>' for link in links))
    result = given(tmp_path, text, robot(*claw("base", "a", count)))
    assert result[1:] == (f"a.srdf takes {words} of links out of the contact check.{more}", "")
    assert all(reason == "“Disabled” in a.srdf" for *_, reason in result.pairs)


def test_a_pair_that_is_enabled_and_then_disabled_is_left_out(tmp_path):
    text = srdf(disable("base", "fore"), disable("base", "fore", "enable_collisions"))
    assert given(tmp_path, text) == taken("a.srdf")


def test_a_link_with_any_shape_rides_and_the_first_pair_gives_the_reason(tmp_path):
    urdf = elbow_arm(
        joint("h", "fore", "hand", "fixed", visual=block("1 1 1", tag="collision")), joint("t", "hand", "tcp", "fixed")
    )
    assert given(tmp_path, ONE, urdf).note.endswith("so they are still checked: base and link 3.")
    text = srdf(disable("base", "hand").replace("Never", "User"), disable("base", "fore"))
    assert given(tmp_path, text, urdf) == taken("a.srdf")
