"""Which shapes each link gets, and what is said of those that could not be had."""

import numpy as np
import pytest

from robots.urdf import UrdfFile, visuals
from robots.urdf.chain import find_chain
from robots.urdf.file_search import Finder
from robots.urdf.srdf import Disabled
from robots.urdf.table import arm_of
from robots.urdf.visuals import Meshes, load_meshes, with_meshes
from tests.mesh_samples import STL, glb
from tests.robots.urdf.samples import block, joint, robot, shown, written
from tests.robots.urdf.test_doubts import limit, second
from tests.robots.urdf.test_elements import refusal
from tests.robots.urdf.test_meshes import GREEN, in_the_world
from tests.robots.urdf.test_tree import tree_of

CUBE = block("0.1 0.1 0.1")


def mesh(name, scale="1", more=""):
    return shown(f'<mesh filename="{name}" scale="{scale}"/>', more)


def solid(visual):
    return visual.replace("visual", "collision")


def links(*shapes):
    """The base's, and then each link's."""
    names = ["base", *(f"l{i}" for i in range(1, len(shapes)))]
    joints = (joint(f"j{i}", names[i - 1], names[i], xyz="2 0 0", visual=shapes[i]) for i in range(1, len(shapes)))
    return robot(*joints, visual=shapes[0])


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    folder = tmp_path_factory.mktemp("meshes") / "a/b/c/d"
    for name, data in (("part.stl", STL), ("part.glb", glb()), ("cut.stl", STL[:100])):
        written(folder, data, name)
    return lambda text, *more: load_meshes(tree_of(text), Finder(folder / "arm.urdf"), *more)


@pytest.mark.parametrize(
    ("faults", "warning"),
    [
        ({}, None),
        (
            {"missing": ["k" * 91], "lacking": {"a"}},
            f"1 mesh was not found ({'k' * 90}). Generated solids take their place.",
        ),
        (
            {"missing": ["a", "b"], "broken": ["c"], "lacking": {"a"}, "replaced": {"b"}},
            "2 meshes were not found (a, …), and 1 mesh was unreadable (c). "
            "Collision shapes or generated solids take their place.",
        ),
    ],
    ids=["none", "one", "several"],
)
def test_one_warning_names_the_first_of_each_kind_of_fault(faults, warning):
    assert Meshes(**faults).warning == warning


@pytest.mark.parametrize(
    ("shapes", "triangles", "is_lacking", "is_replaced", "missing"),
    [
        ("", [], False, False, []),
        (mesh("part.stl") + solid(CUBE), [4], False, False, []),
        (solid(mesh("part.stl")), [4], False, False, []),
        (mesh("gone.stl") + mesh("gone.stl") + mesh("part.stl"), [4], True, False, ["gone.stl"]),
        (mesh("part.stl") + mesh("gone.stl") + solid(CUBE), [12], False, True, ["gone.stl"]),
        (mesh("part.stl") + mesh("gone.stl") + solid(mesh("lost.stl") + CUBE), [4], True, False, ["gone.stl"]),
        (solid(mesh("lost.stl")), [], True, False, ["lost.stl"]),
        (mesh("gone.glb") + solid(mesh("lost.stl")), [], True, False, ["gone.glb"]),
    ],
    ids=range(8),
)
def test_collision_shapes_take_over_only_if_they_are_all_there(
    shapes, triangles, is_lacking, is_replaced, missing, load
):
    meshes = load(links(shapes))
    assert [len(each.triangles) for each in meshes.surfaces["base"]] == triangles
    assert (bool(meshes.lacking), bool(meshes.replaced), meshes.missing) == (is_lacking, is_replaced, missing)


def test_each_file_is_read_once_and_progress_is_told_by_link(load, monkeypatch):
    read, told, read_mesh = [], [], visuals.read_mesh
    monkeypatch.setattr(visuals, "read_mesh", lambda path: read.append(path.name) or read_mesh(path))
    load(links(mesh("part.glb"), mesh("part.glb")), lambda *counts: told.append(counts))
    assert (read, told) == (["part.glb"], [(0, 2), (1, 2)])


def test_the_triangles_of_all_the_links_count_towards_the_limit(load, monkeypatch):
    text = links(mesh("part.stl"), mesh("part.stl"))
    monkeypatch.setattr(visuals, "MOST_TRIANGLES", 8)
    assert load(text).warning is None
    for most in (7, 4):
        monkeypatch.setattr(visuals, "MOST_TRIANGLES", most)
        words = f"<link> “l1”: with this link's, the meshes have more than the limit of {most} triangles"
        assert refusal(load, text) == words


def test_only_a_link_with_a_mesh_is_doubted_for_its_width(load):
    far = mesh("part.stl", "10", '<origin xyz="500 0 0"/>')
    sphere = shown('<sphere radius="90"/>')
    assert load(links(block("90 1 1") + sphere, far, solid(mesh("part.stl", "20")))).doubts == [
        "Check the units and the scale of its meshes, which do not suit the arm: “l2” is 60 m across."
    ]


def test_a_primitive_has_its_own_sizes_and_the_urdfs_colour(load):
    (ball,) = load(links(shown('<sphere radius="0.5"/>', GREEN))).surfaces["base"]
    assert (ball.colour, np.linalg.norm(ball.vertices, axis=1)) == ("#00ff00", pytest.approx(0.5))


def fitted(share, length=1):
    """A glTF mesh, with a collision box that is `share` of the way from its bounds with y up to those with z up."""
    low, high = np.array([-length / 2, 3 * share - 3, 0]), np.array([length / 2, 2 * share, 2 + share])
    size, centre = (" ".join(map(str, each)) for each in (high - low, (low + high) / 2))
    return mesh("part.glb", f"{length} 1 1", f'<origin xyz="{-length / 2} 0 0"/>') + block(size, centre, "collision")


Y_UP, Z_UP, ALONE = fitted(0), fitted(1), mesh("part.glb")
ASSUMED = "Its glTF meshes are taken with y up, as glTF says. Check that no link lies on its side."
TURNED = "Its glTF meshes are taken with z up, since only then do they fit its collision shapes."
MIXED = (
    "The glTF meshes of “l1” are taken with z up, since only then do they fit the collision shapes. "
    "The rest are taken with y up. Check that no link lies on its side."
)


@pytest.mark.parametrize(
    ("shapes", "ups", "doubts"),
    [
        (["", fitted(0.68)], "z", [TURNED]),
        (["", fitted(0.65)], "y", [ASSUMED]),
        (["", fitted(0.35)], "y", [ASSUMED]),
        (["", fitted(0.32)], "y", []),
        (["", fitted(0.9, 23), "", ""], "z", [TURNED]),
        (["", fitted(0.9, 25), "", ""], "y", [ASSUMED]),
        ([ALONE, Z_UP, solid(ALONE)], "zzz", [TURNED]),
        ([ALONE, Y_UP], "yy", []),
        ([ALONE, Z_UP, Y_UP], "yzy", [MIXED]),
        ([ALONE + solid(ALONE)], "y", [ASSUMED]),
        ([mesh("part.stl"), Z_UP], "zz", [TURNED]),
        ([Z_UP + mesh("part.stl", "1 0.5 1")], "zz", [TURNED]),
    ],
    ids=range(12),
)
def test_a_gltf_has_z_up_only_if_that_fits_much_better(shapes, ups, doubts, load):
    meshes = load(links(*shapes))
    heights = [round(float(each.vertices[:, 2].max()), 5) for some in meshes.surfaces.values() for each in some]
    assert ("".join({2: "y", 3: "z"}[height] for height in heights), meshes.doubts) == (ups, doubts)


@pytest.fixture
def dressed(load):
    def dressed(text, **ends):
        tree = tree_of(text)
        chain = find_chain(tree, **ends)
        return with_meshes(arm_of(chain, "Arm"), tree, chain, load(text))

    return dressed


@pytest.mark.parametrize(
    ("shapes", "generated"),
    [
        (["", "", ""], [0, 1, 2]),
        (["", CUBE, ""], []),
        (["", "", CUBE], []),
        (["", CUBE, CUBE, ""], []),
        ([CUBE, CUBE, "", ""], [2, 3]),
        ([CUBE, "", ""], [1, 2]),
        (["", CUBE, CUBE + mesh("gone.stl")], [0, 2]),
    ],
    ids=range(7),
)
def test_a_bare_link_is_unseen_only_if_half_the_links_have_shapes_and_none_lacks_any(shapes, generated, dressed):
    assert [i for i, each in enumerate(dressed(links(*shapes)).visuals) if each.generated] == generated


def test_what_is_before_the_base_is_left_out(dressed):
    arm = dressed(links(mesh("gone.stl"), "", CUBE), base="l1")
    assert [(len(each.surfaces), each.generated) for each in arm.visuals] == [(0, False), (1, False)]


@pytest.mark.parametrize(
    ("kind", "limits", "centre"),
    [
        ("revolute", limit(np.pi / 2, 2), [0, 1, 0]),
        ("revolute", limit(-2, 2), [1, 0, 0]),
        ("continuous", "", [1, 0, 0]),
        ("prismatic", limit(-2, -0.5), [1, 0, -0.5]),
    ],
    ids=["turned", "at zero", "endless", "slid"],
)
def test_a_joint_off_the_chain_rests_as_near_to_zero_as_it_can(kind, limits, centre, dressed):
    aside = joint("aside", "l1", "a", kind, more=limits, visual=block("0.1 0.1 0.1", "1 0 0"))
    arm = dressed(robot(joint("j", "base", "l1", xyz="0 0 2", more=limit(1, 2)), aside), tip="l1")
    assert in_the_world(arm, [0])[1].mean(axis=0) == pytest.approx(np.add(centre, [0, 0, 2]), abs=1e-6)


@pytest.mark.parametrize(
    ("stated", "file", "name"),
    [("Robot", "six.axis.urdf", "six"), ("", ".urdf", "Arm"), ("k" * 81, "a.urdf", "k" * 80)],
    ids=["vague", "none", "long"],
)
def test_an_arm_has_the_robots_name_or_else_the_files(stated, file, name, tmp_path):
    urdf, warnings = UrdfFile(written(tmp_path, second().replace("sample", stated), file)), []
    tree = urdf.description()
    arm = urdf.arm(tree, find_chain(tree), Meshes(doubts=["A doubt."]), Disabled(), warnings.append)
    assert (arm.name, warnings) == (name, ["A doubt."])
