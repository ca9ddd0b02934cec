"""The arguments and properties of the Toolbox's links."""

import pytest

from tests.robots.dh.source.following import UNKNOWN, matlab, plain, python, short

VECTOR = {"vector": "", "sigma": "R", "theta": 1, "d": 2, "a": 3, "alpha": 4}


def links(code):
    return plain(code.toolbox.links, code)


def faults(code):
    return [link.properties["fault"].reason if "fault" in link.properties else None for link in code.toolbox.links]


@pytest.mark.parametrize(
    ("read", "source", "properties"),
    [
        (
            python,
            "RevoluteDH(1, 2, 3, 4, [5, 6], 7)",
            {"sigma": "R", "d": 1, "a": 2, "alpha": 3, "offset": 4, "qlim": [5, 6], "flip": 7},
        ),
        (python, "PrismaticMDH(1, 2)", {"mdh": 1, "sigma": "P", "theta": 1, "a": 2}),
        (
            python,
            "DHLink(1, 2, 3, 4, 5, 6, 7)",
            {"d": 1, "alpha": 2, "theta": 3, "a": 4, "sigma": 5, "mdh": 6, "offset": 7},
        ),
        (python, "rtb.RevoluteDH(A=1, m=2, isflip=3, **{'d': 4})", {"sigma": "R", "a": 1, "flip": 3, "d": 4}),
        (python, "RevoluteDH([1, 2])", {"sigma": "R", "d": [1, 2]}),
        (python, "from rtb import RevoluteMDH as Joint, other\nJoint()", {"mdh": 1, "sigma": "R"}),
        (python, "Joint = Other = rtb.PrismaticDH\nJoint()", {"sigma": "P"}),
        (python, "x = Link(a=1)\nx.a = 2\nx.d = x.a", {"a": 2, "d": 2}),
        (python, "self.x = Link()\nself.x.qlim = [1, 2]", {"qlim": [1, 2]}),
        (matlab, "Link([1 2 3 4])", VECTOR),
        (matlab, "Link([1; 2; 3; 4; 5])", VECTOR | {"sigma": 5}),
        (matlab, "Link([1 2 3 4 5 6])", VECTOR | {"sigma": 5, "offset": 6}),
        (matlab, "Link(1:15)", VECTOR | {"sigma": 5}),
        (matlab, "Link(1:20)", VECTOR | {"sigma": 5}),
        (matlab, "link([4 3 1 2 5 6])", VECTOR | {"sigma": 5, "offset": 6}),
        (matlab, "Link([1 2 3 4], 'p', 'mod')", VECTOR | {"sigma": "P", "mdh": 1}),
        (matlab, "Link([1 2 3 4 1], 'R')", VECTOR),
        (matlab, "Link([1 2 3 4], 'm', 5, 'sym')", VECTOR),
        (matlab, "Link('r', [1 2 3], 'jointtype', 'P')", {"sigma": "P"}),
        (matlab, "Link('modified', 'Standard', 'flip', 'revolute')", {"flip": 1, "sigma": "R"}),
        (matlab, "Prismatic('theta', 1)", {"sigma": "P", "theta": 1}),
        (matlab, "L(1) = Link(); L(1).offset = 2;", {"offset": 2}),
    ],
    ids=short,
)
def test_the_properties_of_a_link(read, source, properties):
    code = read(source)
    assert links(code) == [{"mdh": 0} | properties]
    assert (code.toolbox.leftovers, code.leftovers) == ([], [])


@pytest.mark.parametrize(
    ("source", "fault"),
    [
        *(
            (f"Link(1:{n})", f"a link takes 4 to 6 values (theta, d, a, alpha, sigma, offset), but this has {n}")
            for n in (1, 3, 7, 14)
        ),
        ("link(1:3)", "a link takes 4 to 6 values (alpha, a, theta, d, sigma, offset), but this has 3"),
        ("Link(1)", "an argument of Link cannot be read"),
        ("Link([1 2 3 4], [1 2 3 4])", "an argument of Link cannot be read"),
        ("Revolute([1 2 3 4])", "an argument of Revolute cannot be read"),
        ("RevoluteDH(1, 2, 3, 4, 5, 6, 7)", "an argument of RevoluteDH cannot be read"),
        ("Link(measure())", "“measure” cannot be worked out here, and is not a number"),
        ("if k, L = Link(); end", "the condition makes links, and cannot be followed"),
        ("L = [Link()]; L(k) = 2;", "what is put in “L(k)” cannot be followed"),
    ],
    ids=short,
)
def test_a_link_that_cannot_be_read_says_why(source, fault):
    assert faults(matlab(f"\n{source}")) == [f"line 2: {fault}"]


def test_an_option_with_no_value_is_named():
    assert matlab("\nLink('a')").toolbox.links[0].properties["a"].reason == "line 2: “a” has no value"


@pytest.mark.parametrize(
    ("source", "name"), [("Link('st', 1)", "st"), ("Link('p', 1)", "p"), ("L = Link(); L.beta = 1;", "beta")]
)
def test_a_property_that_is_not_understood_is_left_over(source, name):
    assert matlab(f"\n{source}").toolbox.leftovers == [
        f"line 2: “{name}” is not a property of a link that is understood"
    ]


@pytest.mark.parametrize(("read", "start"), [(python, "[Link(),\n"), (matlab, "[Link()\n")])
def test_each_link_of_a_list_has_its_own_line(read, start):
    assert [link.line for link in read(f"\nx = {start}Link()]").toolbox.links] == [2, 3]


def test_links_in_an_expression_that_cannot_be_followed_are_not_lost():
    assert faults(python("\nx = [Link(a=a) for a in v]")) == [
        "line 2: “[Link(a=a) for a in v]” cannot be worked out here, and is not a number"
    ]


@pytest.mark.parametrize(
    "source", ["link(a=1)", "Joint = link\nJoint(a=1)", "x = [Link for a in v]", "Joint = f\nJoint()"]
)
def test_what_makes_no_link_in_python(source):
    assert links(python(source)) == []


def test_another_name_for_the_old_link_is_not_followed():
    assert links(matlab("Joint = link;\nJoint([1 2 3 4])")) == []


def test_a_property_that_may_or_may_not_be_set_is_unknown():
    code = python("x = Link(a=1)\nif k:\n    x.a = 2")
    assert code.names["x"].properties["a"].reason == "line 2: the condition changes x, and cannot be followed"


def test_a_property_that_was_never_set_is_unknown():
    code = python("x = Link()\ny = x.a")
    assert plain(code.names["y"], code) == UNKNOWN


@pytest.mark.parametrize(
    ("body", "calls", "expected"),
    [
        ("Link()", 0, [False]),
        ("Link()", 1, [True]),
        ("Link()", 2, [True]),
        ("[Link(), Link()]", 0, [False, False]),
        ("[Link(), Link()]", 1, [False, False]),
        ("[Link(), Link()]", 2, [True, False]),
        ("[Link(), Link()]", 3, [True, False]),
        ("DHRobot([Link()])", 2, [False]),
        ("1", 2, []),
    ],
)
def test_a_function_that_may_make_its_links_more_than_once_is_not_followed(body, calls, expected):
    code = python(f"DHRobot([Link()])\ndef make():\n    return {body}\n" + "make()\n" * calls)
    fault = "line 2: the function make makes links, and its calls cannot be followed"
    assert faults(code) == [None] + [fault if is_faulty else None for is_faulty in expected]
