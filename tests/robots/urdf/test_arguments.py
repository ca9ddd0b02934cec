"""The values that a xacro's text shows for its arguments."""

import pytest

from robots.urdf import arguments
from robots.urdf.arguments import argument_choices, declared_arguments, in_words, is_to_blame
from robots.urdf.elements import parse
from robots.urdf.file_search import Finder
from tests.robots.urdf.samples import written


def arg(name="a", default=""):
    return f'<xacro:arg name="{name}" default="{default}"/>'


def include(path):
    return f'<xacro:include filename="{path}"/>'


def condition(text):
    return f'<xacro:if value="${{{text}}}"/>'


@pytest.fixture
def choices(tmp_path):
    """Of a file in the package "kit". The others are given by their paths, and each holds its text."""

    def choices(inside, others=()):
        folder = tmp_path / "a/b/c/kit"
        for name, text in (others if isinstance(others, dict) else dict.fromkeys(others, "")).items():
            written(folder, f"<robot>{text}</robot>", name)
        path = written(folder, f"<robot>\n{inside}\n</robot>", "top.xacro")
        return argument_choices(path, Finder(path))

    return choices


def test_only_a_named_arg_is_an_argument():
    text = (
        f'<robot name="r">{arg("a", "1")}<xacro:arg/><xacro:macro name="m"><xacro:arg name="b"/></xacro:macro></robot>'
    )
    assert declared_arguments(parse(text)) == {"a": "1", "b": ""}


@pytest.mark.parametrize(
    ("inside", "values"),
    [
        (arg(), None),
        (arg(default="True"), ["true", "false"]),
        (arg(default="true") + condition("a == 'auto'"), ["true", "false"]),
        (arg(default="true") + "<!-- options: true, auto -->", ["true", "auto"]),
        (arg(default="x"), None),
        (arg(default="7") + condition("a == 10 or a != 6"), ["6", "7", "10"]),
        (arg() + condition("a == 'x'"), ["", "x"]),
        (arg() + condition("a == ''"), None),
        (arg(default="x") + condition("not a"), ["", "x"]),
        (arg(default="$(arg b)") + condition("a == 'x'"), None),
        (arg() + """<xacro:property value="${a == 'x'}"/>""", None),
        (arg() + "<!-- one of: y | x -->" + condition("a == 'z'"), ["y", "x"]),
        (arg() + "<!-- one of: y | x -->" + condition("not a"), ["", "y", "x"]),
        ("<!-- values: [x, y, or z] -->\n" + arg(), ["x", "y", "z"]),
        (arg("b") + "<!-- 'c' -->\n<!-- 'b' -->\n<!-- values: x, y -->\n<link/>" + arg(), None),
        (arg() + "<!-- values: x -->", None),
        (arg() + "<!-- values: x, any other -->", None),
    ],
)
def test_choices_by_the_default_by_conditions_and_by_comments(inside, values, choices):
    assert choices(inside) == ({"a": values} if values else {})


def test_there_are_at_most_forty_choices(choices):
    assert choices(arg(default="0") + condition(" or ".join(f"a == {i}" for i in range(41)))) == {
        "a": [str(i) for i in range(40)]
    }


def test_numbers_of_up_to_nine_digits_are_in_order(choices):
    assert choices(arg(default="99999999") + condition("a == 100000000")) == {"a": ["99999999", "100000000"]}


@pytest.mark.parametrize(
    ("inside", "found"),
    [
        (include("p/$(arg a)-${b}.x"), {"a": ["m", "n"], "b": ["1", "m"]}),
        (include("p/${a}-${a}.x"), {"a": ["m"]}),
        (include("p/${a}${b}.x"), {}),
        (include("p/${a}${b}.x") + include("p/${a}-1.x"), {"a": ["n"]}),
        (include("$(find gone)/p/${a}-1.x"), {}),
        (include("${b}/p/${a}-1.x"), {}),
        ('<mesh name="x" filename="$(find kit)/p/${a}-1.x"/>', {"a": ["n"]}),
        ('<mesh other="$(find gone)/${a}" filename="$(find kit)/p/${a}-1.x"/>', {"a": ["n"]}),
        ('<mesh filename="p/${a}-1.x"/><xacro:property value="p/${a}-1.x"/>', {}),
    ],
)
def test_the_files_that_a_path_could_name_are_choices(inside, found, choices):
    assert choices(arg("a") + arg("b") + inside, ["p/m-m.x", "p/n-1.x"]) == found


def test_only_so_many_files_are_matched(choices, monkeypatch):
    monkeypatch.setattr(arguments, "_MOST_MATCHES", 2)
    assert len(choices(arg() + include("p/${a}"), ["p/1", "p/2", "p/3"])["a"]) == 2


@pytest.mark.parametrize(
    ("inside", "is_followed"),
    [
        (include("gone.xacro") + include("more.xacro"), True),
        (include("$(find kit)/more.xacro"), True),
        (include("$(find gone)/more.xacro"), False),
        (include("more${b}.xacro"), False),
        ('<mesh filename="more.xacro"/><xacro:macro filename="more.xacro"/>', False),
    ],
)
def test_an_include_is_followed_if_its_path_is_known(inside, is_followed, choices):
    others = dict.fromkeys(["more.xacro", "more${b}.xacro"], arg(default="true"))
    assert ("a" in choices(inside, others)) == is_followed


def test_the_first_default_counts(choices):
    others = {"more.xacro": arg(default="2") + condition("a == 3")}
    assert choices(arg(default="1") + include("more.xacro"), others) == {"a": ["1", "3"]}


def test_sixty_files_are_read_and_each_only_once(choices):
    others = {f"{i}.xacro": arg(f"a{i}", "true") + include("top.xacro") + include(f"{i + 1}.xacro") for i in range(61)}
    assert len(choices(include("0.xacro"), others)) == 59


@pytest.mark.parametrize(
    ("missing", "value", "is_blamed"),
    [
        ("", "", False),
        ("config/m5/sizes.yaml", "m5", False),
        ("config/none/sizes.yaml", "none", True),
        ("config/sizes.yaml", "none", False),
        ("config//sizes.yaml", "", True),
        ("package://kit/sizes.yaml", "", False),
        ("FOLDER/arm_big.yaml", "big", True),
        ("FOLDER/arm_.yaml", "", True),
        ("FOLDER/hand_big.yaml", "big", False),
    ],
)
def test_a_value_is_blamed_if_it_starts_a_name_or_another_mends_the_path(missing, value, is_blamed, tmp_path):
    written(tmp_path, "", "arm_m5.yaml")
    assert is_to_blame(missing.replace("FOLDER", tmp_path.as_posix()), value, ["m3", "m5"]) == is_blamed


def test_choices_in_words():
    assert in_words(["", "k" * 41]) == f'"" (empty), {"k" * 40}'
