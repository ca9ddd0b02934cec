"""Where an arm starts and ends in its tree, and the words in which the user is told what is left out."""

from dataclasses import replace

import pytest

from robots.urdf.chain import carriers_of, find_chain, guess_tip, mimics_beyond
from robots.urdf.plausibility import odd_figures, odd_meshes
from robots.urdf.remarks import about_arguments, about_soft_limits, warnings_about
from tests.robots.urdf.samples import ARM, SLIDE, joint, robot
from tests.robots.urdf.test_doubts import limit, second
from tests.robots.urdf.test_elements import refusal
from tests.robots.urdf.test_tree import claw, fixed, soft, tree_of


def mimic(name, parent, leader):
    return joint(name, parent, name, more=f'<mimic joint="{leader}"/>')


@pytest.mark.parametrize(("tip", "nearest"), [("wrist", "wrist0, wrist10, wrist100"), ("zzz", "wrist1000, a, b")])
def test_an_unknown_link_brings_the_three_nearest_names_or_else_the_last_three(tip, nearest):
    tree = tree_of(robot(*fixed("base", "wrist0", "wrist10", "wrist100", "wrist1000", "a", "b")))
    assert refusal(find_chain, tree, tip=tip) == f"there is no link called “{tip}”; the nearest are {nearest}"


@pytest.mark.parametrize("count", [1, 12])
def test_an_arm_has_one_to_twelve_joints(count):
    assert len(find_chain(tree_of(robot(*claw("base", "a", count)))).moving) == count


def test_a_fixed_joints_fault_on_the_way_to_the_base_refuses_the_arm():
    tree = tree_of(robot(*ARM, joint("f", "base", "plate", "fixed", more="<mimc/>")))
    assert find_chain(tree).tip == "l6"
    assert "“f”: <mimc> in <joint> is not read" in refusal(find_chain, tree, base="plate")


TWO_ARMS = robot(
    *fixed("base", "left_foot", "left_base"),
    *claw("left_foot", "left", 7),
    *fixed("base", "right_foot", "right_base"),
    *claw("right_foot", "right", 6),
)


@pytest.mark.parametrize(
    ("base", "tip"),
    [(None, "left6"), ("left_foot", "left6"), ("right_foot", "right5"), ("right_base", "right5"), ("right1", "right5")],
)
def test_the_tip_is_guessed_on_the_arm_whose_base_is_given(base, tip):
    assert find_chain(tree_of(TWO_ARMS), base).tip == tip


def test_a_base_past_the_last_joint_leaves_no_arm():
    assert refusal(find_chain, tree_of(TWO_ARMS), "right5").startswith("there are 0 moving joints between “right5” and")


@pytest.mark.parametrize(
    ("joints", "tip"),
    [
        ([], "base"),
        (fixed("base", "a", "z"), "z"),
        ([*claw("base", "a", 2), *claw("base", "b", 3)], "b2"),
        ([*claw("base", "a", 2), *fixed("base", "b", "c", "d"), *claw("d", "e", 1)], "a1"),
        ([*ARM, mimic("m", "l6", "pan"), *fixed("m", "tcp")], "l6"),
        ([*ARM, *fixed("l5", "tcp")], "l6"),
        ([*ARM, *fixed("l6", "tool0", "grasp"), *fixed("l6", "my_tcp")], "my_tcp"),
        ([*ARM, *fixed("l6", "tool_mount", "tool_x")], "tool_x"),
        ([*ARM, *fixed("l6", "tool_mount"), *fixed("l6", "z", "tool_x")], "tool_mount"),
        ([*ARM, *fixed("l6", "a", "tool_mount"), *fixed("a", "tool_x")], "tool_mount"),
        ([*ARM, *fixed("l6", "tool0"), *fixed("l6", "z", "grasp")], "tool0"),
        ([*ARM, *fixed("l6", "eef", "grasp")], "grasp"),
        ([*ARM, *fixed("l6", "a", "b", "c"), *(joint(f"jaw {on}", on, f"on {on}") for on in ("l6", "a", "b"))], "b"),
        ([*ARM, *fixed("l6", "a", "b", "c"), joint("jaw", "b", "d")], "b"),
        ([*ARM, *fixed("l6", "a", "b"), *claw("a", "x", 1), *claw("b", "y", 1)], "b"),
        ([*ARM, joint("x", "l6", "x"), joint("y", "l6", "y", "prismatic", more=SLIDE)], "x"),
        ([*ARM, *claw("l6", "a", 1), *claw("l6", "b", 1), *claw("l6", "c", 1)], "l6"),
        ([*ARM, *claw("l6", "a", 2), *claw("l6", "b", 2)], "l6"),
        ([*ARM, *claw("l6", "a", 3), *claw("l6", "b", 3)], "l6"),
        ([*ARM, *claw("l6", "a", 1), *claw("l6", "b", 1), *fixed("b0", "c", "d")], "l6"),
        ([*ARM[:4], *claw("l4", "a", 2), *claw("l4", "b", 2), *claw("l4", "c", 3)], "c2"),
        ([*ARM[:4], *claw("l4", "a", 1), *claw("l4", "b", 1), *claw("l4", "c", 2), *fixed("l4", "d")], "c1"),
        ([*ARM[:2], *fixed("l2", "f"), *claw("f", "a", 1), *claw("f", "b", 1)], "a0"),
        ([ARM[0], joint("finger", "l1", "a")], "l1"),
        ([*fixed("base", "f"), joint("finger", "f", "a")], "a"),
        ([*ARM, joint("hand", "l6", "a")], "l6"),
        ([*ARM, joint("thumb", "l6", "t"), *claw("t", "a", 3)], "l6"),
        ([*ARM, joint("thumb", "l6", "t"), *claw("t", "a", 4)], "a3"),
        ([*ARM, joint("thumb", "l6", "t"), *claw("t", "a", 5)], "a4"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_tip_is_past_the_most_joints_that_are_no_fingers(joints, tip):
    assert guess_tip(tree_of(robot(*joints))) == tip


def test_each_link_rides_on_the_last_link_of_the_chain_before_it():
    tree = tree_of(robot(*ARM[:3], *fixed("l1", "cover"), joint("rod", "l2", "rod"), *fixed("l3", "tcp")))
    assert carriers_of(tree, find_chain(tree, "l1", "tcp")) == {
        "l1": 0,
        "cover": 0,
        "l2": 1,
        "rod": 1,
        "l3": 2,
        "tcp": 2,
    }


def test_only_a_mimic_past_the_last_joint_is_beyond_the_tip():
    tree = tree_of(robot(*ARM, mimic("early", "l5", "pan"), mimic("late", "l6", "other")))
    assert [each.name for each in mimics_beyond(tree, find_chain(tree))] == ["late"]


@pytest.mark.parametrize(
    ("joints", "warning"),
    [
        (
            [mimic("m", "l6", "pan")],
            "The tip, “l6”, stops short of the mimic joint “m”. "
            "Coupled joints cannot be in the chain, so the arm's real tool may be further on.",
        ),
        (
            [mimic("m", "l1", "pan"), mimic("n", "l2", "pan"), mimic("o", "l2", "other")],
            "Off the chain, the mimic joints “m”, “n” will stay at rest, and not follow the arm.",
        ),
        (
            [joint("rod", "l1", "rod", more="<mimc/>")],
            "Not all of the file is used: line 17, <joint> “rod”: <mimc> in <joint> is not read (is “mimic” meant?).",
        ),
        (
            [joint("rod", "l1", "rod", axis="0 0 0")],
            "A joint that is no part of the arm is at fault, and is held at rest: "
            "line 17, <joint> “rod”: its <axis> is all zeros.",
        ),
        (
            [joint("j7", "l6", "l7", more=limit(velocity=-2))],
            "Not every figure is taken as written: <joint> “j7”: its velocity of -2 is taken as 2.",
        ),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_each_thing_is_said_once(joints, warning):
    tree = tree_of(robot(*ARM, *joints))
    assert warnings_about(tree, find_chain(tree)) == [warning]


def test_the_arguments_are_listed_but_for_secrets_and_the_end_of_a_long_value():
    tree = tree_of(second())
    given = replace(tree, xacro_arguments=(("a", ""), ("api_token", "hush"), ("b", "k" * 201)))
    assert (about_arguments(tree), about_arguments(given)) == ("", f' with a="", api_token=…, b={"k" * 200}')


def test_soft_limits_are_counted():
    said = [about_soft_limits(find_chain(tree_of(second(more=limit() + more)))) for more in ("", soft(0, 1))]
    assert said == ["", "Soft limits narrow the travel of 1 of the joints."]


def sized(plate, first, length):
    return robot(
        joint("f", "base", "a", "fixed", f"0 0 {plate}"),
        joint("j", "a", "b", xyz=f"0 0 {first}"),
        joint("t", "b", "c", "fixed", f"{length} 0 0"),
    )


@pytest.mark.parametrize(
    ("text", "found"),
    [
        (sized(30, 70, 20), []),
        (sized(30, 70, 21), ["the arm is 21 m long (are millimetres meant?)"]),
        (sized(30, 71, 20), ["the first joint is 101 m from the base (are millimetres meant?)"]),
        (second("prismatic", more=limit(0, 51)), ["<joint> “j2” has limits of 0 to 51 m (are millimetres meant?)"]),
        (second("prismatic", more=limit(velocity=21)), ["<joint> “j2” has a velocity of 21 m/s (is mm/s meant?)"]),
        (second(more=limit(-90, 90)), ["<joint> “j2” has limits of -90 to 90 rad (are degrees meant?)"]),
        (second(more=limit(0, 17.279)), []),
        (second(more=limit(0, 17.31)), ["<joint> “j2” has limits of 0 to 17.31 rad (are degrees meant?)"]),
        (second(rpy="0 0 5.5"), []),
    ],
    ids=range(9),
)
def test_an_odd_figure_is_named_once_and_in_its_own_unit(text, found):
    tree = tree_of(text)
    assert odd_figures(tree, find_chain(tree)) == found


@pytest.mark.parametrize(
    ("text", "most"),
    [
        (second("prismatic", xyz="2 0 0", more=limit(0, 500)), 520),
        (second("prismatic", xyz="2 0 0", more=limit(3, 10)), 90),
        (second("prismatic", xyz="2 0 0"), 20),
    ],
    ids=["long slide", "slide", "endless slide"],
)
def test_a_slides_travel_adds_up_to_fifty_metres_to_the_span(text, most):
    widths = {"least": 0.002, "most": most, "more": most + 1}
    assert odd_meshes(tree_of(text), widths) == [f"“more” is {most + 1} m across"]
