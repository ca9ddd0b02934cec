"""The functions and brackets of Python, NumPy and MATLAB that make lists."""

from robots.dh.source import toolbox
from robots.dh.source.arithmetic import Arithmetic, NotConstant
from robots.dh.source.values import Array, ColumnVector, Number, Value, is_matrix, leaves, rows_of, symbol

_ARRAYS = ("array", "asarray", "matrix", "mat", "Matrix", "tensor")
_UNCHANGED = ("float", "double", "sym", "vpa", "float32", "float64", "DataFrame")


def call_function(arithmetic: Arithmetic, name: str, arguments: list[Value], keywords: dict[str, Value]) -> Value:
    """Raises NotConstant for a function that is not known."""
    whole = arithmetic.whole
    match name, arguments:
        case _, [list() as items] if name in _ARRAYS and "int" not in str(keywords.get("dtype")):
            return Array(Array(item) if isinstance(item, list) else item for item in items)
        case (("sym" | "Symbol" | "symbols"), [str() as word, *_]) if word.isidentifier():
            return symbol(word)
        case "DataFrame", [list() as rows] if is_matrix(rows) and "columns" in keywords:
            return [keywords["columns"], *rows]
        case _, [value] if name in _UNCHANGED and not isinstance(value, str):
            return value
        case (("list" | "tuple"), [list() as items]):
            return list(items)
        case (("dict" | "struct"), _):
            return {str(key): value for key, value in zip(arguments[::2], arguments[1::2], strict=True)} | keywords
        case (("len" | "length" | "numel"), [list() as items]) if name == "len" or not is_matrix(items):
            return Number(float(len(items)))
        case "size", [list() as items, axis] if is_matrix(items) and whole(axis) == 1:
            return Number(float(len(items)))
        case "range", _:
            return [Number(float(i)) for i in range(*map(whole, arguments))]
        case "colon", [first, last]:
            return Array(Number(float(i)) for i in range(whole(first), whole(last) + 1))
        case "zip", _ if is_matrix(arguments):
            return [list(items) for items in zip(*rows_of(arguments), strict=False)]
        case "enumerate", [list() as items] if not keywords:
            return [[Number(float(i)), item] for i, item in enumerate(items)]
        case (("zeros" | "ones"), _):
            return _filled(Number(float(name == "ones")), [whole(size) for size in arguments])
    if not arguments and all(isinstance(keywords.get(key), list) for key in ("a", "alpha", "d")):
        return keywords
    try:
        return toolbox.transform(name, arguments, keywords)
    except NotConstant:
        return arithmetic.function(name, arguments)


def _filled(item: Number, shape: list[int]) -> Array:
    match shape:
        case [count] | [1, count]:
            return Array([item] * count)
        case [count, 1]:
            return ColumnVector([item] * count)
    raise NotConstant


def copied(items: list[Value]) -> list[Value]:
    return type(items)(Array(item) if isinstance(item, list) else item for item in items)


def transposed(items: list[Value]) -> Value:
    if is_matrix(items):
        return Array(map(Array, zip(*rows_of(items), strict=True)))
    return Array(items) if isinstance(items, ColumnVector) else ColumnVector(items)


def side_by_side(parts: list[Value]) -> Value:
    """MATLAB's `[a b]`. An empty part adds nothing."""
    parts = [part for part in parts if part != []]
    if not any(is_matrix(part) or isinstance(part, ColumnVector) for part in parts):
        return Array(leaves(parts, 2))
    rows = [Array(leaves(list(row))) for row in zip(*map(_rows_in, parts), strict=True)]
    return stacked(list(rows))


def stacked(parts: list[Value]) -> Value:
    """MATLAB's `[a; b]`. An empty part adds nothing."""
    rows = [row for part in parts if part != [] for row in _rows_in(part)]
    return ColumnVector(leaves(rows)) if {len(leaves(row)) for row in rows} == {1} else Array(rows)


def _rows_in(part: Value) -> list[Value]:
    return leaves(part, 1) if is_matrix(part) or isinstance(part, ColumnVector) else [part]
