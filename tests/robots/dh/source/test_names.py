"""What a name suggests, and which variable an expression is a part of."""

import ast

import pytest

from robots.dh.source import syntax, words


def test_a_name_is_parted_into_words():
    assert words.words_in("myTCPOffset2_x") == {"my", "tcp", "offset", "x"}


@pytest.mark.parametrize(
    ("name", "placement", "kinematics", "change"),
    [
        *((name, True, True, True) for name in ("base", "Ttool", "Hbase", "dflange", "tool_x")),
        *((name, False, True, True) for name in ("joint_limits", "qmin", "signs")),
        *((name, False, False, False) for name in ("stool", "ttttool", "z_offset", "axis_limits", "set_view", "fk")),
        ("tool_colour", True, False, False),
        ("set_links", False, False, True),
    ],
)
def test_what_a_name_suggests(name, placement, kinematics, change):
    suggested = words.suggests_placement(name), words.suggests_kinematics(name), words.suggests_change(name)
    assert suggested == (placement, kinematics, change)


@pytest.mark.parametrize(
    ("text", "quoted"),
    [("a", "a"), ("a" * 60, "a" * 60), ("a" * 61, "a" * 59 + "…"), ("a" * 58 + " bcd", "a" * 58 + "…")],
    ids=["short", "just fits", "too long", "cut at a space"],
)
def test_a_quotation_has_at_most_sixty_letters(text, quoted):
    assert words.cut(text) == quoted


@pytest.mark.parametrize(
    ("source", "dotted", "last", "root", "owners", "names"),
    [
        ("a", "a", "a", "a", ["a"], {"a"}),
        ("a.b.c", "a.b.c", "c", "a", ["a.b.c", "a.b", "a"], {"a.b.c", "a.b", "a"}),
        ("L(k).offset", "", "offset", "L", ["L"], {"L", "k"}),
        ("self.a[i]", "", "", "self.a", ["self.a", "self"], {"self.a", "self", "i"}),
        ("self[i]", "", "", "self", ["self"], {"self", "i"}),
        ("ur.b[0].f(x)", "", "", "ur", ["ur.b", "ur"], {"ur.b", "ur", "x"}),
        ("1 + 2", "", "", "", [], set()),
    ],
)
def test_the_names_in_an_expression(source, dotted, last, root, owners, names):
    node = ast.parse(source, mode="eval").body
    assert (syntax.dotted(node), syntax.last_name(node), syntax.root_name(node)) == (dotted, last, root)
    assert (syntax.owners(node), syntax.names_in(node)) == (owners, names)
