"""The figures and the names in a URDF that is written."""

from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

import core
import robots
from core.model.effector import Effector
from core.model.shapes.surface import Surface, Visual
from robots.urdf import writer
from robots.urdf.solids import Primitive
from tests.mesh_samples import CORNERS, FACES
from tests.robots.urdf.test_elements import refusal
from tests.robots.urdf.test_table import pose
from tests.robots.urdf.test_tree import tree_of
from tests.support import table_arm

ARM = table_arm([(1, 0, 0.5), (0, 0, 0)], "RP")
"""Its size is 2 m."""


@pytest.fixture
def write(tmp_path, monkeypatch):
    """With only the primitives that are given."""

    def write(arm=ARM, visuals=(), collisions=()):
        monkeypatch.setattr(writer, "visual_primitives", lambda _: visuals)
        monkeypatch.setattr(writer, "collision_primitives", lambda _: collisions)
        robots.save(arm, tmp_path / "arm.urdf")
        return ElementTree.parse(tmp_path / "arm.urdf").getroot()

    return write


def with_joints(*changes):
    return replace(ARM, joints=[replace(each, **own) for each, own in zip(ARM.joints, changes, strict=True)])


def inertial(root, link):
    """The mass, the centre and the three moments."""
    origin, mass, inertia = root.find(f"link[@name='{link}']/inertial")
    moments = [float(inertia.get(key)) for key in ("ixx", "iyy", "izz")]
    return float(mass.get("value")), origin.get("xyz"), pytest.approx(moments, rel=1e-5, abs=0)


@pytest.mark.parametrize(
    ("form", "halves", "sizes"),
    [
        ("box", [0.1, 0.2, 0.3], {"size": "0.2 0.4 0.6"}),
        ("cylinder", [0.1, 0.1, 0.3], {"radius": "0.1", "length": "0.6"}),
        ("sphere", [0.1, 0.1, 0.1], {"radius": "0.1"}),
    ],
)
def test_a_primitive_is_written_in_its_own_links_frame(form, halves, sizes, write):
    seen = Primitive(form, 1, pose([1, 2, 3], [0.5, 0, 0]), np.array(halves), "#ff0033")
    root = write(visuals=[seen], collisions=[seen._replace(link=2)])
    assert [[each.tag for each in link if each.tag != "inertial"] for link in root.findall("link")[1:4]] == [
        [],
        ["visual"],
        ["collision"],
    ]
    origin, geometry, material = root.find("link/visual")
    assert origin.attrib == {"xyz": "1 2 2.5", "rpy": "0.5 0 0"}
    assert (geometry[0].tag, geometry[0].attrib) == (form, sizes)
    assert (material.get("name"), material[0].get("rgba")) == ("colour_ff0033", "1.0000 0.0000 0.2000 1.0000")
    assert [each.tag for each in root.find("link/collision")] == ["origin", "geometry"]


def test_a_links_mass_fills_the_box_round_its_turned_solids(write):
    box = Primitive("box", 0, pose([0.1234567, 2, 3], [np.pi / 2, 0, 0]), np.array([0.5, 1, 1.5]), "#000000")
    assert inertial(write(visuals=[box]), "base_link") == (3000, "0.123457 2 3", [3250, 1250, 2500])


@pytest.mark.parametrize(("link", "mass"), [("link_1", 0.032), ("tcp", 1e-6)])
def test_a_link_with_no_solids_is_a_cube_of_a_fiftieth_of_the_arm(link, mass, write):
    assert inertial(write(), link) == (mass, "0 0 0", [mass * 0.04**2 / 6] * 3)


def test_figures_have_fifteen_decimals_and_no_negative_zero(write):
    root = write(replace(ARM, base=pose([0.1234567890123456, -1e-17, 0])))
    assert root.find("joint/origin").get("xyz") == "0.123456789012346 0 0"


@pytest.mark.parametrize(
    ("limits", "kind", "turn", "slide"),
    [
        (None, "continuous", {}, {"lower": "-2.0", "upper": "2.0"}),
        ((-1, 3), "revolute", {"lower": "-1.0", "upper": "3.0"}, {"lower": "-1.0", "upper": "3.0"}),
    ],
)
def test_only_a_joint_that_turns_may_have_no_limits(limits, kind, turn, slide, write):
    root = write(with_joints({"limits": limits, "max_speed": 2}, {"limits": limits, "max_speed": 0.25}))
    assert [(each.get("type"), each.find("limit").attrib) for each in root.findall("joint[limit]")] == [
        (kind, turn | {"effort": "1000", "velocity": "2.0"}),
        ("prismatic", slide | {"effort": "1000", "velocity": "0.25"}),
    ]


def test_a_fixed_joint_gives_way_to_the_name_of_one_that_moves(write):
    root = write(replace(with_joints({"name": "tool0_to_tcp"}, {"name": "tool0_to_tcp_fixed"}), name="\a"))
    assert (root.get("name"), root.findall("joint")[-1].get("name")) == ("arm", "tool0_to_tcp_fixed_fixed")


def test_the_controllers_links_and_couplings_are_written(write):
    base, tool = pose([1, 2, 3], [0.1, 0.2, 0.3]), pose([0, 0.1, 0.2], [0.4, 0, 0])
    frame, flange = pose([0.3, 0, 0.1], [0, 0, 1]), pose([0.1, 0, 0], [0, 0.5, 0])
    controller = core.Controller("Acme", tuple("abcd"), frame, flange, ((3, 1, -0.5),))
    root = write(table_arm([(1, 0, 0.5)] * 4, base=base, tool=tool, controller=controller))
    tree, last = tree_of(ElementTree.tostring(root, "unicode")), base @ pose([4, 0, 2])
    for link, expected in {"base": base @ frame, "tool0": last @ flange, "tcp": last @ tool}.items():
        assert tree.pose_at_zero(link) == pytest.approx(expected)
    assert tree.controller.attributes == {"maker": "Acme"}
    assert [each.attributes for each in tree.controller.children] == [{"joint": "4", "other": "2", "factor": "-0.5"}]


def test_an_arm_with_no_controller_has_no_base(write):
    links = [each.get("name") for each in write().findall("link")]
    assert links == ["world", "base_link", "link_1", "link_2", "tool0", "tcp"]


MESHED = with_joints(
    {"visual": Visual((Surface(CORNERS, FACES, "#ff0000"), Surface(CORNERS, FACES, "#00ff00")), generated=False)}, {}
)


def test_meshes_are_numbered_within_their_link_and_may_be_written_again(write, tmp_path):
    write(MESHED)
    root, names = write(MESHED), ["arm_meshes/link_1_1.stl", "arm_meshes/link_1_2.stl"]
    assert [each.get("filename") for each in root.iter("mesh")] == names * 2
    assert sorted((tmp_path / "arm_meshes").iterdir()) == [tmp_path / name for name in names]
    assert [each.get("name") for each in root.findall("link/collision/..")] == ["link_1"]
    assert inertial(root, "link_1")[:2] == (3000, "0.5 1 1.5")


def test_a_file_in_the_way_of_the_meshes_folder_is_named(write, tmp_path):
    (tmp_path / "arm_meshes").touch()
    assert f"cannot make {tmp_path / 'arm_meshes'}: " in refusal(write, MESHED)


def test_a_tools_mesh_is_written_where_it_is_on_the_last_link(write):
    tool = Effector("mesh", pose([1, 0, 2]), surfaces=(Surface(CORNERS, FACES, "#ff0000"),))
    assert inertial(write(replace(ARM, effector=tool)), "link_2")[:2] == (3000, "1.5 1 3.5")
