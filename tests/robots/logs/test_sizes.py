"""How much of a log is looked at, and how much of it is quoted."""

import math
from dataclasses import FrozenInstanceError

import pytest

import robots
from robots import files
from robots.logs import values
from robots.logs.cells import number_in
from robots.logs.grid import find_grid
from robots.logs.headings import read_heading
from robots.logs.labels import first_label, labelled_entries
from robots.logs.lines import with_content
from tests.robots.logs.test_notes import HEAD, ROWS, layout_of, read


@pytest.fixture
def path(tmp_path):
    return tmp_path / "log.csv"


def test_a_long_cell_is_text_and_is_not_read_by_its_start():
    assert [number_in("1,5".ljust(length, "0")) for length in (100, 101, 150)] == [1.5, None, None]
    assert number_in("1,5".ljust(120) + "or so") is None
    assert number_in("1,5".rjust(120)) == 1.5
    assert math.isnan(number_in(" " * 120))


def test_the_first_200_lines_are_the_sample():
    assert find_grid("\n".join(f"{i},5" for i in range(300))).sample == [[str(i), "5"] for i in range(200)]


@pytest.mark.parametrize(("length", "is_log"), [(100_000, True), (100_001, False)])
def test_a_line_has_at_most_100_000_characters(length, is_log):
    assert bool(find_grid("1,2\n3,4\n" + "#" * length)) == is_log


@pytest.mark.parametrize(("empty", "is_row"), [(499, True), (500, False)])
def test_a_row_has_a_value_among_its_first_500_cells(empty, is_row):
    assert bool(find_grid(("," * empty + "1\n") * 2)) == is_row


def test_the_first_200_characters_of_a_heading_are_read():
    assert read_heading("x" * 300).name == "x" * 200


def test_labels_are_looked_for_in_the_first_20_000_characters():
    assert [labelled_entries("a=1".rjust(length)) for length in (20_000, 20_001)] == [{"a": "1"}, {}]


def test_a_labels_number_may_be_of_any_length():
    assert first_label([(1, f"J{'9' * 5000}=1"), (2, "J2=1")]) == "J2"


@pytest.mark.parametrize(("end", "following"), [(":", "- 1"), ("[1", " 2")])
@pytest.mark.parametrize(("length", "count"), [(19_999, 1), (20_000, 2), (20_001, 2)])
def test_a_list_stops_growing_at_20_000_characters(end, following, length, count):
    assert len(list(with_content([end.rjust(length, "x"), following], 0))) == count


def test_a_log_has_at_most_five_million_rows(path):
    with pytest.raises(robots.FileError, match=r"there are 5,000,003 lines, and the limit is 5,000,000$"):
        read(path, HEAD + ROWS + "\n" * 5_000_000)


@pytest.mark.parametrize("remarks", [0, 2])
def test_the_limit_counts_neither_the_headings_nor_the_last_line_end(path, monkeypatch, remarks):
    monkeypatch.setattr(values, "MOST_ROWS", 3)
    text = "# A remark\n" * remarks + f"{HEAD}{ROWS}\n2,12,22\n"
    assert len(read(path, text).times) == 3
    for more in ("3,13,23\n", "3,13,23\n4,14,24\n"):
        with pytest.raises(robots.FileError, match="the limit is 3"):
            read(path, text + more)


def test_a_log_has_at_most_1000_megabytes(path, monkeypatch):
    limits = []
    monkeypatch.setattr(files, "read_bytes", lambda path, most: limits.append(most) or path.read_bytes())
    read(path, HEAD + ROWS)
    assert limits == [10**9]


def test_a_doubt_quotes_the_start_of_a_long_line(path):
    line = "a," + "b" * 100
    assert f"“{line[:80]}”" in layout_of(path, line + ROWS).doubt
    line = "# elbow, wrist " + "x" * 200
    assert f"“{line[:200]}”" in layout_of(path, f"{line}\n{HEAD}{ROWS}").doubt


def test_what_is_found_cannot_be_changed_and_a_log_is_equal_only_to_itself(path):
    layout, log = layout_of(path, HEAD + ROWS), read(path, HEAD + ROWS)
    for found, name in ((layout, "time"), (layout.grid, "start"), (log, "notes")):
        with pytest.raises(FrozenInstanceError):
            setattr(found, name, None)
    assert log != read(path, HEAD + ROWS)
