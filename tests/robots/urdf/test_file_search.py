"""How far from a URDF its meshes and packages are looked for, and which of several is taken."""

import pytest

from robots.urdf import file_search
from robots.urdf.file_search import Finder, enclosing_package
from tests.robots.urdf.samples import written

HERE = "4/3/2/1/0"
"""Each folder is called by how far it is above the file."""


def finder(root, *files, folder=None):
    (root / HERE).mkdir(parents=True, exist_ok=True)
    for file in files:
        written(root, "", file)
    return Finder(root / HERE / "arm.urdf", folder and root / folder)


def package(root, place, name="kit", before=""):
    return written(root, f"{before}<name>{name}</name>", f"{place}/package.xml").parent


@pytest.mark.parametrize(
    ("reference", "place", "is_found"),
    [
        ("/old/a/b/c.stl", "4/3/a/b/c.stl", True),
        ("/old/a/b/c.stl", "4/a/b/c.stl", False),
        ("/old/a/b/c.stl", "4/3/2/1/b/c.stl", True),
        ("/old/a/b/c.stl", "4/3/2/b/c.stl", False),
        ("/old/a/b/c.stl", "4/3/2/c.stl", False),
        ("/old/a/b/c.stl", "4/3/2/1/meshes/c.stl", True),
        ("/old/a/b/c.stl", "4/3/2/meshes/c.stl", False),
        ("old/z/a/b/c.stl", "4/3/z/a/b/c.stl", True),
        ("b/c.stl", "4/3/b/c.stl", True),
        ("./../b/c.stl", "4/3/b/c.stl", True),
        ("package://kit/c.stl", "4/3/2/1/0/c.stl", True),
        ("file://localhost/old/my%20c.stl", "4/3/2/1/0/my c.stl", True),
        ("B/C.STL", "4/3/2/1/0/b/c.stl", True),
        ("b.stl", "4/3/2/1/0/a.stl", False),
        ("b.stl", "4/3/2/1/0/c.stl", False),
        ("b/c.stl", "4/3/2/1/0/b", False),
        ("b", "4/3/2/1/0/b/c.stl", False),
        ("", "4/3/2/1/0/c.stl", False),
        ("x/" * 20 + "c.stl", "4/3/" + "x/" * 11 + "c.stl", True),
        ("x/" * 20 + "c.stl", "4/3/" + "x/" * 12 + "c.stl", False),
    ],
)
def test_a_short_ending_of_a_path_counts_only_close_by(reference, place, is_found, tmp_path):
    assert finder(tmp_path, place).file(reference) == (tmp_path / place if is_found else None)


def test_a_whole_path_is_taken_as_written_unless_it_is_on_another_machine(tmp_path):
    search, path = finder(tmp_path, "far/c.stl"), tmp_path / "far/c.stl"
    assert search.file(path.as_posix()) == search.file(path.as_uri()) == path
    assert search.file(f"/{path.as_posix()}") is None


def test_a_file_as_written_comes_before_one_in_the_named_folder(tmp_path):
    search = finder(tmp_path, f"{HERE}/c.stl", "far/c.stl", folder="far")
    assert search.file("c.stl") == tmp_path / HERE / "c.stl"
    assert search.file("/old/c.stl") == search.file("package://kit/c.stl") == tmp_path / "far/c.stl"


def test_the_longest_ending_is_taken_even_by_the_packages_name(tmp_path):
    search = finder(tmp_path, f"{HERE}/c.stl", "4/3/2/1/meshes/b/c.stl", "4/3/2/1/meshes/KIT/c.stl")
    assert search.file("b/c.stl") == tmp_path / "4/3/2/1/meshes/b/c.stl"
    assert search.file("package://kit/c.stl").samefile(tmp_path / "4/3/2/1/meshes/KIT/c.stl")


@pytest.mark.parametrize(
    ("references", "found"),
    [
        (["/x/y/z/w/c.stl", "/x/b/c.stl"], ["/x/b/c.stl"]),
        (["/x/c.stl", "/x/y/z/w/b/c.stl"], ["/x/y/z/w/b/c.stl"]),
        (["/x/y/b/c.stl", "/x/b/c.stl"], ["/x/y/b/c.stl"]),
        (["/x/b/c.stl", "/x/y/z/b/c.stl"], ["/x/b/c.stl"]),
        (["package://hand/c.stl", "package://arm/c.stl", "package://arm/d.stl"], ["package://arm/c.stl"]),
        (["/x/b/c.stl", "b/c.stl", "./b/c.stl"], ["b/c.stl", "./b/c.stl"]),
    ],
)
def test_no_file_is_a_guess_for_two_references(references, found, tmp_path):
    search = finder(tmp_path, f"{HERE}/b/c.stl", folder=HERE)
    assert search.files(references) == dict.fromkeys(found, tmp_path / HERE / "b/c.stl")


@pytest.mark.parametrize(
    ("place", "is_found"),
    [
        ("4/3", True),
        ("4", False),
        ("4/3/a/b", True),
        ("4/3/a/b/c", False),
        ("4/3/2/1/0/a/b", True),
        ("4/3/.hidden", False),
        ("4/3/+a.", True),
        ("far/1/2/3/4/5/6/7/8", True),
        ("far/1/2/3/4/5/6/7/8/9", False),
    ],
)
def test_a_package_is_looked_for_three_folders_up_and_two_down_or_eight_in_a_named_folder(place, is_found, tmp_path):
    folder = package(tmp_path, place)
    assert finder(tmp_path, folder="far").package("kit") == (folder if is_found else None)


def test_the_nearest_package_comes_first_and_a_folder_of_its_name_last(tmp_path):
    assert finder(tmp_path, "4/3/2/1/kit/a", "4/3/2/1/zoo/a").package("kit") == tmp_path / "4/3/2/1/kit"
    for place in ("4/3/a", "4/3/2/a/b", "4/3/2/b", "4/3"):
        folder = package(tmp_path, place)
        assert finder(tmp_path).package("kit") == folder


def test_a_file_in_its_package_is_found_though_another_ends_alike(tmp_path):
    folder = package(tmp_path, "4/3/a")
    assert finder(tmp_path, "4/3/a/c.stl", f"{HERE}/c.stl").file("package://kit/c.stl") == folder / "c.stl"


@pytest.mark.parametrize(("most", "is_found"), [(3, True), (2, False)])
def test_only_so_many_folders_are_looked_in(most, is_found, tmp_path, monkeypatch):
    monkeypatch.setattr(file_search, "_MOST_FOLDERS", most)
    folder = package(tmp_path, "far/b")
    assert finder(tmp_path, "far/a/x", folder="far").package("kit") == (folder if is_found else None)


@pytest.mark.parametrize(("end", "is_found"), [(20_000, True), (20_001, False)])
def test_a_packages_name_is_in_the_first_20_000_bytes(end, is_found, tmp_path):
    folder = package(tmp_path, "a", before=" " * (end - len("<name>kit</name>")))
    assert enclosing_package(folder / "urdf/arm.urdf") == (("kit", folder) if is_found else None)
