"""Text is cut into words and numbers, after a program's comments are taken out."""

import pytest

import core
from app.text.poses.comments import without_comments
from app.text.poses.entries import find_entries
from app.text.poses.leftovers import cut, listed
from tests.app.text.poses.support import table


@table(
    ("program", "code"),
    [
        ("go(1) # slowly", "go(1) "),
        ("# go(1)\ngo(2)", "\ngo(2)"),
        ("# go(1) # slowly", " go(1) "),
        ("go(a) # was go(1)", "go(a) "),
        ('say("pick it up")', 'say("pick_it_up")'),
        ('say(f"ab")', 'say("ab")'),
        ('send(b"go(1)")', "send( go(1) )"),
        ("send('p[1]')", "send( p[1] )"),
    ],
)
def test_the_code_that_is_left_of_a_program(program, code):
    assert without_comments(program) == code


@table(
    ("text", "entries"),
    [
        ("tool x 1 2 y 3", [("tool x", ["1", "2"]), ("y", ["3"])]),
        ("x: - 1, - 2", [("x", ["-1", "-2"])]),
        ("x:\n- 1\n- 2", [("x", ["1", "2"])]),
        ("x - 1", [("x", ["1"])]),
        ("x -10 mm", [("x", ["-10 mm"])]),
        ("x 1e-3 m", [("x", ["1e-3 m"])]),
        ("x 1 mm 2 cm", [("x", ["1 mm", "2 cm"])]),
        ("x 1 2 mm cm", [("x", ["1", "2 mm"]), ("cm", [])]),
        ("x 1 mm 2 3 cm", [("x", ["1 mm", "2", "3 cm"])]),
        ("x 1, mm", [("x", ["1"]), ("mm", [])]),
        ("mm x 1", [("mm x", ["1"])]),
        ("x: '1.5' y = \"2 mm\"", [("x", ["1.5"]), ("y", ["2 mm"])]),
        ("unit: 'cm' x 1", [("unit cm x", ["1"])]),
        ("name: 'bolt 7' x 1", [("name x", ["1"])]),
        ("X400.5 Y20", [("X", ["400.5"]), ("Y", ["20"])]),
    ],
)
def test_words_and_the_numbers_after_them(text, entries):
    assert [(" ".join(entry.words), entry.cells) for entry in find_entries(text)] == entries


@pytest.mark.parametrize(
    ("text", "stray"),
    [("1 yards", "yards"), ("1\nyards", ""), ("1, yards", ""), ("1 speed: 2", ""), ("1 mm cm", ""), ("1", "")],
)
def test_a_word_straight_after_a_number_is_stray_unless_it_is_a_key_or_a_unit(text, stray):
    assert find_entries(text)[0].stray == stray


def test_a_unit_that_cannot_be_read_is_named_as_it_was_written():
    with pytest.raises(core.InputError, match=r"^“Feet” is not a unit that can be read"):
        find_entries("x 1 Feet")


def test_a_quotation_keeps_thirty_letters():
    assert [cut("k" * count) for count in (29, 30, 31)] == ["k" * 29, "k" * 30, "k" * 30]


@pytest.mark.parametrize(("words", "text"), [("ab", "a, b"), ("abcdefghijklm", "a, b, c, d, e, f and 7 more")])
def test_the_count_of_the_words_that_are_not_named(words, text):
    assert listed(words) == text
