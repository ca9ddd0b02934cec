"""What comes of expanding a xacro. For speed, the expanding process's work is done in this one."""

import io
import json
import subprocess
import sys
from contextlib import redirect_stdout
from itertools import count
from pathlib import Path
from types import SimpleNamespace

import pytest
import xacro as library

from robots.urdf import UrdfFile, xacro_child
from robots.urdf.elements import parse
from robots.urdf.xacro_expansion import expand, expansion, is_xacro
from tests.robots.urdf.samples import joint, written
from tests.robots.urdf.test_arguments import arg, condition, include
from tests.robots.urdf.test_elements import refusal
from tests.robots.urdf.test_xacro import SPACE, xacro

JOINT = joint("j", "base", "l")
FAILED = "the xacro could not be expanded: "


@pytest.fixture(autouse=True)
def runs(monkeypatch):
    """Each run's request, its options and the limits that it set. What a run replaces in xacro is put back."""
    runs = []

    def run(_, input, **options):
        runs.append(record := SimpleNamespace(request=json.loads(input), options=options, limits=[]))
        resource = SimpleNamespace(RLIMIT_DATA="data", setrlimit=lambda *limit: record.limits.append(limit))
        with monkeypatch.context() as patch, redirect_stdout(io.StringIO()) as printed:
            for module, names in {
                library: ("handle_macro_call", "check_attrs", "abs_filename_spec", "parse"),
                library.color: ("message",),
                library.substitution_args: ("_eval_find", "_eval_arg"),
            }.items():
                for name in names:
                    patch.setattr(module, name, getattr(module, name))
            patch.setitem(vars(library.substitution_args)["_eval_dict"], "find", None)
            patch.setitem(sys.modules, "resource", resource)
            patch.setattr(sys, "stdin", io.BytesIO(input))
            print("Whatever\nthe file printed", end="")
            xacro_child.main()
        return SimpleNamespace(stdout=printed.getvalue().encode())

    monkeypatch.setattr(subprocess, "run", run)
    return runs


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "a/b/c/d"


@pytest.fixture
def expanded(folder):
    return lambda *inside, **arguments: expansion(written(folder, xacro(*inside)), arguments, None)


@pytest.mark.parametrize(
    ("inside", "expected"),
    [
        ('<link><mesh filename="$(find kit)/a.stl"/></link>', False),
        ('<link><mesh filename="$(arg a)"/></link>', True),
        ('<joint name="${a}"/>', True),
        ('<gazebo name="${a}"/><xacro:arg/><xacro:property/>', False),
        ("<macro/>", True),
        ("<include/>", True),
        ("<link><xacro:shape/></link>", True),
    ],
)
def test_a_file_is_a_xacro_if_its_links_or_joints_depend_on_expanding(inside, expected):
    assert is_xacro(parse(f"<robot>{inside}</robot>")) == expected


def test_it_has_twenty_seconds_and_four_gibibytes(expanded, runs):
    expanded(JOINT)
    (run,) = runs
    assert (run.options["timeout"], run.limits) == (20, [("data", (4_294_967_296, 4_294_967_296))])
    assert (run.options["capture_output"], run.options["check"]) == (True, False)
    assert xacro_child.__file__.startswith(str(Path(run.options["env"]["PYTHONPATH"], "robots")))


def fail(error):
    raise error


@pytest.mark.parametrize(
    "run",
    [lambda: fail(OSError()), lambda: SimpleNamespace(stdout=b""), lambda: SimpleNamespace(stdout=b"Killed")],
    ids=["not started", "silent", "cut short"],
)
def test_a_process_that_gives_no_answer_has_died(run, expanded, monkeypatch):
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: run())
    assert refusal(expanded) == "the process that expands the xacro died; it may have run out of memory"


def test_the_result_may_be_as_large_as_a_file(expanded, monkeypatch):
    wide = "${'k' * 2000}"
    size = len(expanded(wide).xml)
    monkeypatch.setattr(xacro_child, "MOST_BYTES", size)
    assert len(expanded(wide).xml) == size
    assert refusal(expanded, wide, "k") == FAILED + "the result is larger than the limit of 20 MB"


@pytest.mark.parametrize(
    ("name", "result", "unused"),
    [("$(arg a)_$(arg b)", "1_2", []), ("${a}", "", ["b"]), ("plain", "plain", ["b"])],
)
def test_the_robots_name_may_have_arguments_in_it(name, result, unused, folder):
    found = expansion(written(folder, xacro(arg("a", "1")).replace("sample", name)), {"b": "2"}, None)
    assert (parse(found.xml).attributes["name"], found.unused) == (result, unused)


def test_an_argument_is_known_if_it_is_declared_or_used_but_not_for_a_propertys_name(expanded):
    inside = arg("a"), '<link name="$(arg b)"/><xacro:property name="c" value="1"/>'
    assert expanded(*inside, a="1", b="2", c="3").unused == ["c"]


def test_each_warning_is_passed_on_once_and_cut_to_200_letters(folder, caplog):
    said = "".join(f"${{xacro.warning({words})}}" for words in ("'One.'", "''", "'One'", "'k' * 201"))
    expand(written(folder, xacro(said)), {}, None)
    assert caplog.messages == [f"arm.urdf: xacro reported: {words}" for words in ("One", "k" * 200)]


@pytest.mark.parametrize(
    ("inside", "words"),
    [
        (include("1/2/3/4/5/6.xacro"), "there is no file …/2/3/4/5/6.xacro"),
        (include("$(find gone)/a.xacro"), "the package “gone” was not found near it; name the folder that holds it"),
        (include("bad.xacro"), "bad.xacro: line 1: the file is cut off"),
        ('<mesh filename="$(find gone)"/>' + include("1/2/3/4/5.xacro"), "there is no file …/1/2/3/4/5.xacro"),
        ("${xacro.fatal('k' * 251)}", "k" * 250),
    ],
    ids=["file", "package", "bad file", "idle package", "long"],
)
def test_a_failure_has_its_cause_and_with_no_arguments_nothing_more_is_tried(inside, words, expanded, folder, runs):
    written(folder, "<robot>", "bad.xacro")
    assert (refusal(expanded, inside), len(runs)) == (FAILED + words, 1)


def test_a_package_may_be_in_a_named_folder_or_have_been_renamed(folder, tmp_path):
    written(tmp_path, f"<robot>{JOINT}</robot>", "far/kit/one.xacro")
    written(folder, '<robot><link name="two"/></robot>', "parts/two.xacro")
    path = written(folder, xacro(include("$(find kit)/one.xacro"), include("$(find old)/parts/two.xacro")))
    links = parse(expand(path, {}, tmp_path / "far")).all("link")
    assert [each.text("name") for each in links] == ["base", "l", "two"]


@pytest.mark.parametrize(
    ("inside", "tags"),
    [
        ('<macro name="part"><a/></macro><part/>', ["a"]),
        ('<macro name="part"><a/></macro><if value="1"><part/></if>', ["a"]),
        ('<macro name="part"><a/></macro><gazebo><part/></gazebo>', ["gazebo", "part"]),
        ('<macro name="part"><part/></macro><part/>', ["part"]),
        ('<macro name="m"><a/><z/></macro><macro name="a"><b/></macro><macro name="z"><y/></macro><m/>', ["b", "y"]),
        ('<macro name="joint"><a/></macro><joint/><part/>', ["joint", "part"]),
        ('<property name="a" value="1"/><include/>', ["include"]),
        ('<gazebo><a><property name="a"/></a><unless value="1"><b/></unless></gazebo>', ["gazebo", "a", "property"]),
    ],
)
def test_an_old_directive_or_call_needs_no_prefix_unless_it_means_something_else(inside, tags, expanded):
    assert [each.tag for each in parse(expanded(inside).xml).walk()[2:]] == tags


def test_a_file_of_several_macros_and_no_links_names_them(folder):
    file = UrdfFile(written(folder, f'<robot {SPACE}><xacro:macro name="a"/><xacro:macro name="b"/></robot>'))
    assert refusal(file.description) == (
        "arm.urdf, once expanded: it only defines macros, “a”, “b”, and builds no robot; open the file that includes it"
    )


def test_a_fault_in_the_result_has_no_line(folder):
    file = UrdfFile(written(folder, f'<robot {SPACE}><xacro:if value="1"/></robot>'))
    assert (
        refusal(file.description) == "arm.urdf, once expanded: <robot>: there must be 1 to 2000 links, but there are 0"
    )


def test_a_needed_argument_is_asked_for_with_its_choices(expanded):
    words = "the xacro needs a value for its argument “a”"
    assert refusal(expanded, '<xacro:arg name="a"/>') == words
    assert refusal(expanded, '<xacro:arg name="a"/><!-- values: x, y -->') == f"{words}: one of x, y"


def listing(name, default, values):
    return f"{arg(name, default)}<!-- values: {values} -->\n"


def works_if(test, *more):
    return f'<xacro:unless value="${{{test}}}">${{xacro.fatal("No")}}</xacro:unless>', *more


def cause(words):
    return words.partition(". It expands ")[2]


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (JOINT, "if its argument “a” is one of 2, 3"),
        (JOINT + '<link name="${7 * $(arg a)}mm"/>', "if its argument “a” is 3"),
        ("", ""),
    ],
    ids=["any", "that which mentions the other", "no joints"],
)
def test_the_values_that_give_a_robot_with_joints_are_offered(more, words, expanded):
    inside = listing("a", "1", "1, 2, 3"), *works_if("$(arg a) > 1", more)
    assert cause(refusal(expanded, *inside, A="21mm", a="-77")) == words


def test_the_values_of_all_the_other_arguments_count(expanded):
    inside = listing("a", "1", "1, 2, 3"), *works_if("$(arg a) > 1", JOINT, '<link name="${7 * $(arg a)}mm"/>')
    assert cause(refusal(expanded, *inside, z="14mm")) == "if its argument “a” is 2"


def test_a_strange_value_is_tried_first_then_what_is_not_set_and_switches_last(expanded, runs):
    lists = (listing(name, "x", "x, y") for name in ("set", "unset", "strange"))
    inside = arg("switch", "true"), *lists, *works_if("False")
    assert cause(refusal(expanded, *inside, free="1", set="y", strange="z")) == ""
    assert list(runs[-1].request["trials"].items()) == [
        ("strange", ["x", "y"]),
        ("unset", ["x", "y"]),
        ("free", [""]),
        ("set", ["x", "y"]),
        ("switch", ["true", "false"]),
    ]


@pytest.mark.parametrize(("seconds", "words"), [(2, "if its argument “b” is 2"), (2.1, "")])
def test_trials_stop_after_four_seconds(seconds, words, expanded, monkeypatch):
    monkeypatch.setattr(xacro_child, "time", SimpleNamespace(monotonic=count(100, seconds).__next__))
    inside = listing("a", "1", "1, 2"), listing("b", "1", "1, 2"), *works_if("$(arg b) == 2", JOINT)
    assert cause(refusal(expanded, *inside)) == words


def test_the_first_failure_is_told_if_the_trials_take_too_long(expanded, monkeypatch, runs):
    run, late = subprocess.run, subprocess.TimeoutExpired("xacro", 20)
    monkeypatch.setattr(subprocess, "run", lambda *more, **options: fail(late) if runs else run(*more, **options))
    assert refusal(expanded, arg(), condition("a == 1"), include("1/2/3/4/5")).startswith(FAILED + "name 'a'")
