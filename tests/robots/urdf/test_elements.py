"""XML as it is parsed, and what is left over once a URDF has been read from it."""

import pytest

from robots import FileError
from robots.urdf import elements, schema
from robots.urdf.elements import parse


def refusal(call, *arguments, **options):
    with pytest.raises(FileError) as error:
        call(*arguments, **options)
    return str(error.value)


def test_elements_may_be_nested_64_deep():
    assert len(parse("<a>" * 64 + "</a>" * 64).walk()) == 64
    assert refusal(parse, "<a>" * 65 + "</a>" * 65) == "line 1, <a>: the limits are 200,000 elements, nested 64 deep"


def test_there_may_be_just_as_many_elements_as_the_limit(monkeypatch):
    monkeypatch.setattr(elements, "_MOST_ELEMENTS", 3)
    assert len(parse("<a><b/><c/></a>").walk()) == 3
    assert refusal(parse, "<a><b/><c/><d/></a>").startswith("line 1, <d>: the limits are 3 elements")


@pytest.mark.parametrize(
    ("inside", "content"),
    [
        ("one\ntwo", "one\ntwo"),
        ("one<b>own</b> <c/>two", "onetwo"),
        ("R & D &lt;", "R & D <"),
        ("x" * 999 + "<b/>y", "x" * 999 + "y"),
        ("x" * 1000 + "<b/>y", "x" * 1000),
        ("x" * 1001 + "<b/>y", "x" * 1001),
    ],
    ids=range(6),
)
def test_an_elements_own_text_is_gathered_up_to_a_thousand_letters(inside, content):
    assert parse(f"<top><a>{inside}</a></top>").first("a").content == content


def test_a_comment_keeps_the_lines_numbers_and_an_expansion_has_none():
    text = '<a><!-- one\ntwo\nthree -->\n<b name="c"/></a>'
    assert parse(text).first("b").where == "line 4, <b> “c”"
    assert parse(text, has_lines=False).first("b").where == "<b> “c”"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "line 1: the file is cut off"),
        ('<a name="x">\n<b>', "line 2: the file is cut off, within line 1, <a> “x”"),
        ("<a></b>", "line 1: this is not valid XML (mismatched tag)"),
    ],
)
def test_bad_xml_is_placed_within_the_nearest_named_element(text, words):
    assert refusal(parse, text) == words


def test_a_number_may_be_as_large_as_a_million():
    element = parse('<a most="-1e6 1e6" more="1000000.5"/>')
    assert element.numbers("most", 2) == [-1e6, 1e6]
    assert refusal(element.numbers, "more", 1) == "the more of <a> must be a finite number, not “1000000.5”"
    assert refusal(element.numbers, "more", 2) == "the more of <a> must be 2 finite numbers, not “1000000.5”"


@pytest.mark.parametrize(
    ("stated", "version"),
    [("", (1, 0)), ('version="1.0"', (1, 0)), ('version=" 1.1"', (1, 1)), ('version="1.2"', (1, 2))],
)
def test_the_version_is_the_one_that_is_stated(stated, version):
    robot = parse(f"<robot {stated}/>")
    assert (schema.version_of(robot), schema.unread(robot)) == (version, [])


def test_an_unknown_version_is_read_as_the_latest():
    robot = parse(f'<robot version="{"9" * 21}"/>')
    assert schema.version_of(robot) == (1, 2)
    assert schema.unread(robot) == [f"version “{'9' * 20}” is not known, so it is read as 1.2"]


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("<joint><orig/></joint>", [("<orig> in <joint> is not read (is “origin” meant?)", True)]),
        ("<joint><ori/></joint>", [("<ori> in <joint> is not read", False)]),
        ("<joint><originxy/></joint>", [("<originxy> in <joint> is not read (is “origin” meant?)", True)]),
        ("<joint><originxyz/></joint>", [("<originxyz> in <joint> is not read", False)]),
        ("<joint><origin/><orign/></joint>", [("<orign> in <joint> is not read", False)]),
        ("<joint><a:origin/></joint>", [("<a:origin> in <joint> is not read", False)]),
        ("<link><visual/><visul/></link>", [("<visul> in <link> is not read (is “visual” meant?)", True)]),
        ("<robot><zebra/></robot>", [("line 1, <zebra> is not read", False)]),
        ("<sphere><zebra/></sphere>", [("<zebra> in <sphere> is not read", False)]),
        ('<origin ryp="1 0 0"/>', [("the ryp of <origin> is not read (is “rpy” meant?)", True)]),
        ('<origin rpy="1 0 0" ryp="1 0 0"/>', [("the ryp of <origin> is not read", False)]),
        ('<limit efort="1"/>', [("the efort of <limit> is not read (is “effort” meant?)", False)]),
        ('<limit drake_acceleration="1"/>', [("the drake_acceleration of <limit> is not read", False)]),
        ('<limit effort="1" xmlns:a="b" speed="2"/>', [("the speed of <limit> is not read", False)]),
        ('<limit jerk="1"/>', [('the jerk of <limit> is not read, since <robot> lacks version="1.2"', False)]),
        ('<limit velocity=" "/>', [("the velocity of <limit> is empty, and is taken as not stated", False)]),
        ('<mesh filename="" scale=""/>', [("the scale of <mesh> is empty, and is taken as 1", False)]),
        ('<axis rpy=""/>', []),
        ('<axis rpy="0 0 1"/>', [("the rpy of <axis> is not read", False)]),
        ('<axis offset="0"/>', [("the offset of <axis> is not read", False)]),
        ('<link><origin xyz="0 -0.0 0"/></link>', []),
        ('<link><origin xyz="0 0 1" rpy="0 0 0"/></link>', [("<origin> in <link> is not read", False)]),
        ('<link><pose xyz="0 0 0"/></link>', [("<pose> in <link> is not read", False)]),
        ('<link><frame xyz="0 0 0"/></link>', [("<frame> in <link> is not read", False)]),
        ("<geometry><box/><sphere/></geometry>", [("only the first shape in <geometry> is read", False)]),
        ("<geometry><sphere/><box/></geometry>", [("only the first shape in <geometry> is read", False)]),
        ("<geometry><box/><box/></geometry>", []),
        ("<axis>words // 1\n# 2</axis>", []),
        ("<axis># a remark\n0 0 1</axis>", [("the text “0 0 1” in <axis> is not read", False)]),
    ],
)
def test_what_is_left_over_and_whether_it_looks_misspelt(text, found):
    assert list(schema.leftovers(parse(text), (1, 0))) == found


@pytest.mark.parametrize(
    ("tag", "parent", "is_stranger"),
    [("wrist", "robot", True), ("wrist", "gazebo", False), ("link", "robot", False), ("inertial", "robot", False)],
)
def test_a_stranger_is_a_tag_that_urdf_lacks_in_a_place_that_is_read(tag, parent, is_stranger):
    assert schema.is_stranger(tag, parent) == is_stranger
