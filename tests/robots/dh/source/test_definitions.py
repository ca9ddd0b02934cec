"""The record of the lists and settings that a program writes out."""

import pytest

from tests.robots.dh.source.following import UNKNOWN, matlab, plain, python, short


def defined(code):
    return [(each.name, each.line, plain(each.value, code)) for each in code.definitions]


@pytest.mark.parametrize(
    ("source", "definitions"),
    [
        ("a = [1]\np = {'u': 2}\nk = 3", [("a", 1, [1]), ("p", 2, {"u": 2})]),
        ("a = [1]\nb = a\na", [("a", 1, [1])]),
        ("a = [1]\nb = [1]", [("a", 1, [1]), ("b", 2, [1])]),
        ("a = [1]\na = [2]", [("a", 1, [1]), ("a", 2, [2])]),
        ("a = [1]\nd = [5]\nb = [6]\nb = b + [2]\nd = d + [3]", [("a", 1, [1]), ("d", 2, [5, 3]), ("b", 3, [6, 2])]),
        ("a = [1]\nd = [5]\na = a + [2]", [("a", 1, [1, 2]), ("d", 2, [5])]),
        ("a = [1]\nd = d + [2]", [("a", 1, [1]), ("d", 2, ["d + 2"])]),
        ("a = [1]\na = [2]\na += [3]", [("a", 1, [1]), ("a", 2, [2, 3])]),
        ("a = f([1])\nd = f(1)", [("a", 1, UNKNOWN)]),
        ("[1]\n{'u': 2}\n3\narray([4])\ndict(v=5)", [("", 1, [1]), ("", 2, {"u": 2}), ("", 4, [4]), ("", 5, {"v": 5})]),
        ("def f():\n    return [1]\n    return", [("", 2, [1])]),
        ("for row in [[1]]:\n    row", []),
        ("a = [1]\ndef f():\n    a = a + [2]", [("a", 1, [1]), ("a", 3, [1, 2])]),
        ("a = [1]\ndef f():\n    global a\n    a = a + [2]", [("a", 1, [1, 2])]),
        ("def f():\n    a = [1]\n    def g():\n        nonlocal a\n        a = a + [2]", [("a", 2, [1, 2])]),
        ("self.a = [1]\ndef f():\n    self.a = self.a + [2]", [("self.a", 1, [1, 2])]),
        ("def f(): a = [1]; a = a + [2]", [("a", 1, [1, 2])]),
        ("a = [1]\ndef f():\n    pass\na = a + [2]", [("a", 1, [1, 2])]),
    ],
    ids=short,
)
def test_each_list_that_is_written_out_is_defined_once(source, definitions):
    assert defined(python(source)) == definitions


@pytest.mark.parametrize(("command", "count"), [("global", 1), ("close", 2), ("hold", 2)])
def test_a_matlab_function_shares_only_what_is_global(command, count):
    code = matlab(f"a = [1 2];\nd = [1 2];\nfunction f()\nglobal d\n{command} a\n{command} d\na = 2*a;\nd = 2*d;")
    assert [each.name for each in code.definitions] == ["a", "d", "a"][: count + 1]


def test_a_definition_keeps_what_was_written_and_what_it_was_made_from():
    code = python("h = 2\nz = 0\na = [h, z, u]\nd = [3]\ndh = [a, [4]]\ndh[1][0] = 5\n[6]")
    assert [(each.name, each.sources, each.valued, each.was_matrix, each.is_used) for each in code.definitions] == [
        ("a", {"h", "z", "u"}, ["h"], False, True),
        ("d", set(), [], False, False),
        ("dh", {"a"}, [], True, False),
        ("", set(), [], False, False),
    ]
    dh = code.definitions[2]
    assert (plain(dh.written, code), plain(dh.value, code)) == ([[2, 0, "u"], [4]], [[2, 0, "u"], [5]])


def test_a_list_that_goes_into_two_others_is_used():
    assert [each.is_used for each in python("a = [1]\nb = [a]\nc = [a]").definitions] == [True, False, False]


def test_a_list_under_a_colon_is_made_from_what_it_names():
    code = python("a: [u]\nd: list = [v]")
    assert [each.sources for each in code.definitions] == [each.sources for each in code.settings] == [{"u"}, {"v"}]


@pytest.mark.parametrize(
    ("again", "is_left_over"),
    [
        ("a = measure()", True),
        ("a = u", True),
        ("a = 'text'", True),
        ("a = 2", False),
        ("h = 2; a = h", False),
        ("a = 2; a = measure()", False),
        ("a = [2]", False),
        ("a = measure(a)", False),
        ("d = measure()", False),
        ("for i in [1]: a = measure()", False),
        ("def f(): a = measure()", False),
    ],
)
def test_a_list_that_gives_way_to_something_unknown_is_left_over(again, is_left_over):
    assert (
        python(f"a = [1]\n{again}").leftovers == [("line 2: a is set again, and that was not read", "a")] * is_left_over
    )


@pytest.mark.parametrize(
    ("source", "value"),
    [
        ("tool = 0.1", 0.1),
        ("tool: 0.1", 0.1),
        ("h = 2\ntool = [h]", [2]),
        ("tool = measure(1)", UNKNOWN),
        ("tool = measure(0.5)", UNKNOWN),
        ("tool = measure('a')", None),
        ("h = 2\ntool = measure(h, 1)", None),
        ("h = 2\ntool = measure(1)", UNKNOWN),
    ],
    ids=short,
)
def test_an_unknown_is_a_setting_only_if_it_is_made_from_figures(source, value):
    code = python(source)
    assert (code.settings[-1].name, plain(code.settings[-1].value, code)) == ("tool", value)


def test_an_item_is_not_a_setting():
    assert [each.name for each in python("a = [1]\na[0] = 2\nu, v = 1, 2").settings] == ["a"]


@pytest.mark.parametrize(
    ("source", "varying"),
    [
        ("a[0] = 1", set()),
        ("for i in [0]: a[i] = 1", set()),
        ("for i in [0]: a[0] = i", {"a"}),
        ("for i in [0]:\n    for j in [0]:\n        a[i] = d[j] = k = 1", {"k"}),
        ("for i in [0]:\n    for i in [0]:\n        a[i] = k = 1", {"k"}),
        ("for i in [0]:\n    pass\nk = 1", set()),
        ("for () in [[]]: k = 1", {"k"}),
    ],
    ids=short,
)
def test_a_name_varies_if_a_loop_sets_the_same_part_of_it_each_time(source, varying):
    assert python(f"a = [0]\nd = [0]\n{source}").varying == varying


def test_the_variables_that_calls_are_given():
    assert python("arm.fk(a[0], d)\nk = 1").given_to_calls == {"arm", "a", "d"}
