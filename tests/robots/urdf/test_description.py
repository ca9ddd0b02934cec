"""The links of a file, with their shapes and colours, and the records that hold them."""

from dataclasses import FrozenInstanceError, fields, replace

import numpy as np
import pytest

from robots.urdf import UrdfFile
from robots.urdf.chain import find_chain
from robots.urdf.visuals import Meshes
from tests.robots.urdf.samples import block, elbow_arm, joint, robot, shown, written
from tests.robots.urdf.test_doubts import second
from tests.robots.urdf.test_elements import refusal
from tests.robots.urdf.test_tree import tree_of


def test_there_may_be_one_to_two_thousand_links():
    def links(count):
        return "<robot>" + "".join(f'<link name="{i}"/>' for i in range(count)) + "</robot>"

    assert (tree_of(links(1)).unread, len(tree_of(links(2000)).unread)) == ((), 1999)
    assert refusal(tree_of, links(2001)) == "line 1, <robot>: there must be 1 to 2000 links, but there are 2001"


def test_a_loop_is_named_by_a_joint_within_it():
    text = robot(joint("tail", "b", "c"), joint("out", "a", "b"), joint("back", "b", "a"))
    assert refusal(tree_of, text) == "<joint> “out”: it closes a loop of links, through “b”"


def test_a_smaller_tree_is_named_by_its_root_alone():
    tree = tree_of(robot('<link name="cart"/>', joint("w", "cart", "w"), joint("a", "base", "a"), joint("b", "a", "b")))
    assert (list(tree.joint_to), tree.unread) == (["a", "b"], ("no joint leads from “base” to the link “cart”",))


def test_a_links_pose_and_carrier_come_from_the_joints_before_it():
    tree = tree_of(
        robot(
            joint("j1", "base", "a", xyz="0 0 1", rpy=f"0 0 {np.pi / 2}"),
            joint("j2", "a", "b", xyz="2 0 0"),
            joint("f", "b", "c", "fixed", xyz="3 0 0"),
        )
    )
    assert [each.name for each in tree.path_to("c")] == ["j1", "j2", "f"]
    assert (tree.carrier_of("c").name, tree.carrier_of("base")) == ("j2", None)
    assert tree.pose_at_zero("c")[:3, 3] == pytest.approx([0, 5, 1])


def test_the_angles_of_every_origin_that_can_be_read_are_kept():
    shapes = block("1 1 1") + '<collision><origin rpy="4 5 6"/></collision><collision><origin rpy="x"/></collision>'
    assert tree_of(robot(joint("j", "base", "l", rpy="1 2 3", visual=shapes))).rpys == (
        ("line 5, <joint> “j”", [1, 2, 3]),
        ("line 4, <link> “l”", [0, 0, 0]),
        ("line 4, <link> “l”", [4, 5, 6]),
    )


@pytest.mark.parametrize(
    ("geometry", "fault"),
    [
        ("<cone/><torus/>", "line 3, <cone>: no such shape is known"),
        ('<sphere radius="-0.1"/>', "line 3, <sphere>: a size is negative"),
        ("<sphere/>", "line 3, <link> “base”: <sphere> needs a radius"),
    ],
)
def test_a_collision_shape_at_fault_is_kept_with_its_fault(geometry, fault):
    (shape,) = tree_of(robot(visual=f"<collision><geometry>{geometry}</geometry></collision>")).collisions["base"]
    assert (shape.fault, shape.origin.tolist()) == (fault, np.eye(4).tolist())


@pytest.mark.parametrize(
    ("geometry", "sizes"),
    [
        ('<note/><sphere radius="2"/>', [(2,)]),
        ('<capsule radius="0" length="1"/>', []),
        ('<capsule radius="1" length="2"/>', [(1, 2)]),
        ('<sphere radius="0"/>', []),
        ('<mesh filename="a.stl" scale=""/>', [(1, 1, 1)]),
    ],
)
def test_only_a_known_shape_with_some_bulk_is_taken(geometry, sizes):
    assert [each.sizes for each in tree_of(robot(visual=shown(geometry))).links["base"]] == sizes


@pytest.mark.parametrize(
    ("rgba", "colour"),
    [("1.5 0.2 0 1", "#ff3300"), ("1.6 0 0 1", "#020000"), ("0.2 0.4 1 255", "#3366ff"), ("255 200 0", "#ffc800")],
)
def test_a_colour_is_in_bytes_if_it_is_well_over_one(rgba, colour):
    visual = shown('<sphere radius="1"/>', f'<material><color rgba="{rgba}"/></material>')
    assert tree_of(robot(visual=visual)).links["base"][0].colour == colour


def test_a_materials_first_colour_is_the_one_that_counts():
    defined = "".join(
        f'<{tag} name="paint"><color rgba="{rgb} 1"/></{tag}>'
        for tag, rgb in [("gazebo", "0 0 1"), ("sensor", "0 0 1"), ("material", "1 0 0"), ("material", "0 1 0")]
    )
    text = robot(defined, visual=shown('<sphere radius="1"/>', '<material name="paint"/>'))
    assert tree_of(text).links["base"][0].colour == "#ff0000"


def test_what_has_been_read_cannot_be_changed_and_is_told_apart_by_identity():
    tree = tree_of(elbow_arm())
    for record in (tree, tree.links["base"][0], tree.joint_to["fore"], find_chain(tree), Meshes()):
        assert len({record, replace(record)}) == 2
        with pytest.raises(FrozenInstanceError):
            setattr(record, fields(record)[0].name, None)


def test_a_plain_file_has_no_arguments_to_set(tmp_path):
    file = UrdfFile(written(tmp_path, second()))
    assert (file.is_xacro, file.description().unread) == (False, ())
    assert file.description({"size": "1"}).unread == ("it has no argument called “size”",)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (second(more=f"<{'k' * 31}/>"), f"<{'k' * 30}> in <joint> is not read"),
        (second(more=f"<mimic {'k' * 31}='1' joint='j1'/>"), f"the {'k' * 30} of <mimic> is not read"),
        (second(more="1" * 31), f"the text “{'1' * 30}” in <joint> is not read"),
    ],
    ids=["tag", "attribute", "text"],
)
def test_a_long_word_is_cut_to_thirty_letters(text, words):
    assert tree_of(text).unread == (f"line 7, <joint> “j2”: {words}",)


def test_a_long_value_is_cut_to_forty_letters():
    assert refusal(tree_of, second(xyz="k" * 41)).endswith(f"not “{'k' * 40}”")
