"""A DH table from a program's lists: one for each column, a record for each row, or a matrix under a comment."""

import itertools
import re
from collections.abc import Iterator

from robots.dh.extras import as_posture, parts_beside
from robots.dh.grid import Grid, check_header
from robots.dh.header import Column, is_whole_header, read_header, read_heading
from robots.dh.leftovers import listed
from robots.dh.lines import splittings
from robots.dh.source.assignments import Definition
from robots.dh.source.statements import Statements
from robots.dh.source.values import Number, Unknown, Value, first_unknown, is_matrix, leaves, rows_of
from robots.dh.source.words import cut, suggests_kinematics
from robots.dh.toolbox_links import cell_text
from robots.errors import FileError

_AROUND_NAME = re.compile(r"(?i)^.*\.|^m?dh_?|_?(?:m?dh|list|vals?|values|params?|vec|arr|array)$")
_POSTURE_OR_POINT = re.compile(
    r"(?i)(?:q|p|t|[xyz]+)[\w]?|.*(?:pos|point|target|goal|start|colou?r|result).*|.*(?:home|init\w*)"
)
_COMMENT = re.compile(r"(?:[#%]|//)+(.*)")
_LINES_ABOVE, _LONGEST_COMMENT, _MOST_DEFINITIONS = 4, 200, 300


def grid_of_lists(code: Statements, lines: list[str]) -> tuple[Grid, set[str]] | None:
    """Also the names that the table was read from."""
    parts = (part for each in code.definitions for part in _with_entries(each))
    definitions = list(itertools.islice(parts, _MOST_DEFINITIONS))
    definitions = [each for i, each in enumerate(definitions) if not _is_repeat(each, definitions[:i])]
    tables = [(each, table) for each in definitions if (table := _as_records(each) or _as_matrix(each, lines))]
    columns = _columns(definitions)
    notes, leftovers = list[str](), list[str]()
    if is_whole_header([column for column, _ in columns]):
        for theta in [each for column, each in columns if column.key == "theta"]:
            if posture := as_posture(theta, code, lines):
                sentence, is_sure = posture
                if is_sure:
                    notes.append(f"On {sentence.replace(':', ',', 1)}.")
                else:
                    leftovers.append(sentence)
                columns = [(column, each) for column, each in columns if each is not theta]
                definitions = [each for each in definitions if each is not theta]
        used = [definition for _, definition in columns]
        header = [column for column, _ in columns]
        rows = _rows_of_columns(columns)
    elif tables:
        first, (header, rows) = tables[0]
        used = [first]
        leftovers += [f"line {each.line} has another table; only the first was read" for each, _ in tables[1:]]
        apart = [each for _, each in columns if each.name != "A"]
        leftovers += [f"line {each.line}: the list “{cut(each.name)}” is apart from the table" for each in apart]
    else:
        return None
    if beyond := next(parts, None):
        leftovers.append(f"line {beyond.line}: only the first {_MOST_DEFINITIONS} lists and entries were read")
    check_header(f"line {used[0].line}", header)
    cells = []
    for number, row in enumerate(rows, 1):
        where = f"item {number}"
        if len(row) != len(header):
            headings = listed([column.heading for column in header])
            raise FileError(f"line {used[0].line}: row {number} has {len(row)} values, but the headings are {headings}")
        cells.append((where, [_text(where, *pair, code) for pair in zip(row, header, strict=True)]))
    stated = [f"{each.value} DH" for each in definitions if isinstance(each.value, str)]
    stated += [f"{value} DH" for name, value in code.names.items() if isinstance(value, str) and "convention" in name]
    title = "\n".join([*lines[: used[0].line - 1], *stated])
    others = [each for each in definitions if not any(each is taken for taken in used)]
    leftovers += parts_beside(code, used, others, len(rows))
    thetas = [row[i] for row in rows for i, column in enumerate(header) if column.key == "theta"]
    if any(isinstance(theta, Number) and theta.constant and not theta.pi_power for theta in thetas):
        passed = sorted(name for each in used for name in each.valued if name in code.passed)
        leftovers += [f"the value that a call gives “{cut(name)}” may be a posture, but was read" for name in passed]
    unused = [each for each in others if each.name and _may_be_column(each, len(rows))]
    unused = [each for each in unused if not suggests_kinematics(each.name)]
    if in_same_record := [each for each in unused if each.line == used[0].line and not each.written]:
        leftovers += [f"line {each.line}: the list “{cut(each.name)}” is not understood" for each in in_same_record]
    elif unused:
        notes.append(f"These lists were not used: {listed([cut(each.name) for each in unused])}.")
    names = {each.name.split(".")[0] for each in used if not _is_resting_theta(each)}
    return Grid(title, "", header, cells, notes=_angle_notes(used) + notes, leftovers=leftovers), names


def _is_resting_theta(definition: Definition) -> bool:
    """A theta of zeros that is set again later is a posture."""
    return read_heading(definition.name).key == "theta" and all(each == Number() for each in leaves(definition.value))


def _is_repeat(definition: Definition, earlier: list[Definition]) -> bool:
    """As in `fk(a=a)`: the same list, under the same name."""
    return any(each.value is definition.value and each.name == definition.name.rpartition(".")[2] for each in earlier)


def _angle_notes(used: list[Definition]) -> list[str]:
    """A value for theta1 is as often a posture as an offset."""
    names = sorted(name for each in used for name in each.valued if re.fullmatch(r"(?i)(?:t|th|theta|θ)_?[0-9]+", name))
    return [f"The values of {', '.join(names)} were read as fixed offsets of the joints."] if names else []


def _text(where: str, value: Value, column: Column, code: Statements) -> str:
    if column.key is None and not isinstance(value, Number | str):
        return "…"
    return cell_text(where, value, column.key, code.arithmetic.values)


def _with_entries(definition: Definition, depth: int = 3) -> Iterator[Definition]:
    """A dictionary's entries count as definitions."""
    if not isinstance(definition.value, dict):
        yield definition
    elif depth:
        for key, value in definition.value.items():
            yield from _with_entries(
                Definition(f"{definition.name}.{key}".lstrip("."), definition.line, value, definition.sources),
                depth - 1,
            )


def _columns(definitions: list[Definition]) -> list[tuple[Column, Definition]]:
    """A list gives way to a later one that is made from it, as `alpha_deg` does to `alpha = radians(alpha_deg)`."""
    found: list[tuple[Column, Definition]] = []
    names = [_AROUND_NAME.sub("", definition.name) for definition in definitions]
    prefixes = [name.removesuffix("alpha") for name in names if name.endswith("_alpha")]
    prefixes = [prefix for prefix in prefixes if f"{prefix}a" in names and f"{prefix}d" in names]
    for definition, whole in zip(definitions, names, strict=True):
        name = next((whole.removeprefix(prefix) for prefix in prefixes if whole.startswith(prefix)), whole)
        column = next((c for c in map(read_heading, (name, name.removesuffix("s"))) if c.key), None)
        if _is_transform(definition, whole, names):
            continue
        if column and column.key not in ("index", "b", "phi") and isinstance(definition.value, list | Unknown):
            found = [(c, d) for c, d in found if c.key != column.key or d.name not in definition.sources]
            found.append((column, definition))
    header = read_header([column.heading for column, _ in found])
    return [(column, definition) for column, (_, definition) in zip(header, found, strict=True) if column.key]


def _is_transform(definition: Definition, name: str, names: list[str]) -> bool:
    """Textbooks call a link's matrix A, which is not the list of a."""
    rows = rows_of(definition.written)
    return (len(rows) > 1 and len(rows[0]) > 1) or (name == "A" and "a" in names)


def _rows_of_columns(columns: list[tuple[Column, Definition]]) -> list[list[Value]]:
    keys = [column.key for column, _ in columns]
    lists: list[list[Value]] = []
    for column, definition in columns:
        where, items = f"line {definition.line}", leaves(definition.value)
        if len(items) == 1 and (unknown := first_unknown(items)):
            raise FileError(f"{unknown.reason}; write out the numbers that result")
        if keys.count(column.key) > 1:
            raise FileError(f"{where}: there is more than one list for {column.key}; keep those of one arm")
        if lists and len(items) != len(lists[0]):
            first = columns[0][1].name
            raise FileError(f"{where}: {definition.name} has {len(items)} values, but {first} has {len(lists[0])}")
        lists.append(items)
    return [list(row) for row in zip(*lists, strict=True)]


def _may_be_column(definition: Definition, count: int) -> bool:
    """A list that is written out with a value for each joint, and is not known to be something else."""
    name = definition.name.rpartition(".")[2]
    if definition.is_used or read_heading(name).is_harmless or _POSTURE_OR_POINT.fullmatch(name):
        return False
    return isinstance(definition.value, list) and len(definition.value) == count and not first_unknown(definition.value)


def _as_records(definition: Definition) -> tuple[list[Column], list[list[Value]]] | None:
    records = [item for item in leaves(definition.value, 1) if isinstance(item, dict)]
    keys = list(dict.fromkeys(key for record in records for key in record))
    if not is_whole_header(header := read_header(keys)):
        return None
    if len(records) != len(leaves(definition.value, 1)):
        raise FileError(f"line {definition.line}: an item of the list is not a row of the table")
    return header, [[record.get(key) for key in keys] for record in records]


def _as_matrix(definition: Definition, lines: list[str]) -> tuple[list[Column], list[list[Value]]] | None:
    header = header_near(definition.line, lines)
    if header and definition.was_matrix and not is_matrix(definition.value):
        unknown = first_unknown(definition.value)
        raise FileError(unknown.reason if unknown else f"line {definition.line}: an item of the matrix is not a row")
    rows = rows_of(definition.value)
    if not is_matrix(definition.value) or len(rows[0]) < 3:
        return None
    own = read_header([cell if isinstance(cell, str) else "" for cell in rows[0]])
    if is_whole_header(own):
        return own, rows[1:]
    if header and header[0].key == "index" and len(header) == len(rows[0]) + 1:
        header = header[1:]
    return (header, rows) if header else None


def header_near(line: int, lines: list[str]) -> list[Column] | None:
    """The columns that a comment names: on this line, just below it, or among the comments just above it."""
    nearby = lines[line - 1 : line] + [text for text in lines[line : line + 1] if _COMMENT.match(text.strip())]
    for text in reversed(lines[max(line - 1 - _LINES_ABOVE, 0) : line - 1]):
        if text.strip() and not _COMMENT.match(text.strip()):
            break
        nearby.append(text)
    for comment in filter(None, map(_COMMENT.search, nearby)):
        text = comment[1][:_LONGEST_COMMENT]
        text = text.rpartition(":")[2] or text
        bracketed = re.findall(r"[\[(]([^\[\]()]{9,})[\])]", text)
        for _, rows in (reading for each in (*bracketed, text) for reading in splittings(each)):
            if rows and is_whole_header(header := read_header([cell for cell in rows[0][1] if cell])):
                return header
    return None
