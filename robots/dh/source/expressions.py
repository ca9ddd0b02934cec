"""The value of an expression, as far as it can be told from the source."""

import ast
import re

from robots.dh.source import toolbox
from robots.dh.source.arithmetic import CONSTANTS, MOST_ITEMS, Arithmetic, NotConstant, as_array
from robots.dh.source.functions import call_function, copied, side_by_side, stacked, transposed
from robots.dh.source.syntax import MatlabRow, Rows, dotted, last_name, with_plain_lists
from robots.dh.source.values import (
    Array,
    ColumnVector,
    Number,
    Robot,
    ToolboxLink,
    Unknown,
    Value,
    is_matrix,
    leaves,
    symbol,
)
from robots.dh.source.words import cut
from robots.errors import FileError

_MOST_STEPS = 200_000


class Expressions:
    """`uncertainty` names the loop or the condition that is being read, if it is not known whether it is reached."""

    def __init__(self, is_matlab: bool) -> None:
        self.is_matlab = is_matlab
        self.names: dict[str, Value] = {}
        self.arithmetic = Arithmetic()
        self.toolbox = toolbox.Toolbox(is_matlab)
        self.line = 1
        self.uncertainty = ""
        self._steps = 0

    def value(self, node: ast.expr) -> Value:
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise FileError("the code is too long to follow; keep the lines that define the arm")
        try:
            value = self._value(node)
            if isinstance(value, list) and (len(value) > MOST_ITEMS or len(leaves(value, 2)) > MOST_ITEMS):
                raise NotConstant
            return value
        except (NotConstant, ArithmeticError, ValueError, LookupError, TypeError) as error:
            if isinstance(error, FileError):
                raise
            unknown = self.unknown(node)
            if any(map(self._makes_link, ast.walk(node))):
                self.toolbox.links.append(ToolboxLink(self.line, {"fault": unknown}))
            return unknown

    def _makes_link(self, node: ast.AST) -> bool:
        name = last_name(node.func) if isinstance(node, ast.Call) else ""
        return bool(toolbox.LINKS.fullmatch(name)) and (name != "link" or self.is_matlab)

    def unknown(self, node: ast.expr) -> Unknown:
        shown = (last_name(node.func) if isinstance(node, ast.Call) else "") or self.shown(node)
        return Unknown(f"line {self.line}: “{cut(shown)}” cannot be worked out here, and is not a number")

    def shown(self, node: ast.expr) -> str:
        return cut(re.sub(r"(?<=[0-9])\.0\b", "", ast.unparse(with_plain_lists(node))))

    def _value(self, node: ast.expr) -> Value:
        if (name := dotted(node)) in self.names:
            return self.names[name]
        match node:
            case ast.Constant(int() | float() as number):
                return Number(float(number))
            case ast.Constant(str() | None as text):
                return text
            case ast.Name():
                return CONSTANTS.get(name, symbol(name))
            case MatlabRow():
                return side_by_side([self.value(item) for item in node.elts])
            case Rows():
                return stacked([self.value(row) for row in node.elts])
            case ast.List(elements) | ast.Tuple(elements) | ast.Set(elements):
                return self._items(elements)
            case ast.Dict(keys, entries):
                return {self._key(key): self.value(entry) for key, entry in zip(keys, entries, strict=True)}
            case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
                scale = Number(-1.0 if isinstance(sign, ast.USub) else 1.0)
                return self.arithmetic.operate(as_array(self.value(operand)), ast.Mult(), scale)
            case ast.Compare(left, [ast.Eq() | ast.NotEq() as comparison], [right]):
                sides = [self.value(left), self.value(right)]
                first, second = (side if isinstance(side, str) else self.arithmetic.constant(side) for side in sides)
                return Number(float((first == second) == isinstance(comparison, ast.Eq)))
            case ast.Compare(left, [ast.Is() | ast.IsNot() as comparison], [ast.Constant(None)]):
                if (value := self.value(left)) is not None:
                    self.arithmetic.constant(value)
                return Number(float((value is None) == isinstance(comparison, ast.Is)))
            case ast.UnaryOp(ast.Not(), operand):
                return Number(float(not self.arithmetic.constant(self.value(operand))))
            case ast.BinOp(left, operator, right):
                sides = [self.value(left), self.value(right)]
                if isinstance(operator, ast.Add) and all(isinstance(side, ToolboxLink | Robot) for side in sides):
                    return self.toolbox.joined(self.line, sides, goes_on=isinstance(left, ast.BinOp))
                return self.arithmetic.operate(sides[0], operator, sides[1])
            case ast.IfExp(test, body, otherwise):
                return self.value(body if self.arithmetic.constant(self.value(test)) else otherwise)
            case ast.ListComp(element, [ast.comprehension(target, source, [])]):
                return self._comprehension(element, target, self.value(source))
            case ast.Attribute():
                return self._attribute(node)
            case ast.Subscript(owner, index):
                if isinstance(owner, ast.Attribute) and owner.attr == "r_":
                    return Array(leaves(self.value(index)))
                return self._indexed(self.value(owner), index.elts if isinstance(index, ast.Tuple) else [index])
            case ast.Call():
                return self._call(node)
        raise NotConstant

    def _items(self, nodes: list[ast.expr]) -> list[Value]:
        items: list[Value] = []
        for node in nodes:
            items += leaves(self.value(node.value), 1) if isinstance(node, ast.Starred) else [self.value(node)]
        return items

    def _key(self, node: ast.expr | None) -> str:
        if node is None:
            raise NotConstant
        return str(node.value) if isinstance(node, ast.Constant) else self.shown(node)

    def _comprehension(self, element: ast.expr, target: ast.expr, source: Value) -> Value:
        if not isinstance(source, list):
            raise NotConstant
        outer, items = dict(self.names), []
        for item in source:
            self.bind(target, item)
            items.append(self.value(element))
        self.names = outer
        return items

    def bind(self, target: ast.expr, value: Value) -> None:
        """Give a loop's names their values."""
        if isinstance(target, ast.Tuple | ast.List):
            for part, item in self.unpacked(target.elts, value):
                self.bind(part, item)
        else:
            self.names[dotted(target) or "_"] = value

    def unpacked(self, targets: list[ast.expr], value: Value) -> list[tuple[ast.expr, Value]]:
        """What each target gets in `u, v = value`. With a `*rest` among them, none is known."""
        parts = [each.value if isinstance(each, ast.Starred) else each for each in targets]
        if isinstance(value, list) and len(value) == len(parts) and parts == targets:
            return [(part, value[i]) for i, part in enumerate(parts)]
        return [(part, self.unknown(part)) for part in parts]

    def _attribute(self, node: ast.Attribute) -> Value:
        owner = self.value(node.value)
        match owner, node.attr:
            case Robot(), "links":
                return owner.links
            case Robot(), "n":
                return Number(float(len(owner.links)))
            case ToolboxLink(), key:
                return owner.properties[key]
            case list(), "T":
                return transposed(owner) if self.is_matlab or is_matrix(owner) else owner
            case _, "pi" | "PI" | "inf":
                return CONSTANTS[node.attr]
            case Number(), key if dotted(node):
                return Unknown(self.unknown(node).reason, key)
        raise NotConstant

    def positions(self, index: ast.expr, count: int) -> int | list[int]:
        """Counted from 0, in a list of `count` items."""
        if isinstance(index, ast.Slice):
            bounds = (index.lower, index.upper, index.step)
            start, stop, step = (None if each is None else self.arithmetic.whole(self.value(each)) for each in bounds)
            return list(range(count))[start:stop:step]
        if self.is_matlab:
            outer_end, self.names["end"] = self.names.get("end"), Number(float(count))
            value = self.value(index)
            self.names["end"] = outer_end
        else:
            value = self.value(index)
        numbers = [self.arithmetic.whole(each) - self.is_matlab for each in leaves(value)]
        if self.is_matlab and any(number < 0 for number in numbers):
            raise NotConstant
        return numbers if isinstance(value, list) else numbers[0]

    def pairs_up(self, indices: list[ast.expr]) -> bool:
        """NumPy takes two lists of indices in pairs, where MATLAB takes every row with every column."""
        lists = [each for each in indices if not isinstance(each, ast.Slice) and isinstance(self.value(each), list)]
        return len(lists) > 1 and not self.is_matlab

    def _indexed(self, owner: Value, indices: list[ast.expr]) -> Value:
        if self.pairs_up(indices):
            raise NotConstant
        if not indices:
            return owner
        if isinstance(owner, dict):
            return owner[str(self.value(indices[0]))]
        if isinstance(owner, Robot):
            owner = owner.links
        if isinstance(owner, list):
            if self.is_matlab and len(indices) != 1 + is_matrix(owner):
                raise NotConstant
            place = self.positions(indices[0], len(owner))
            if isinstance(place, int):
                return self._indexed(owner[place], indices[1:])
            items = [self._indexed(owner[i], indices[1:]) for i in place]
            is_column = self.is_matlab and is_matrix(owner) and not is_matrix(items)
            return ColumnVector(items) if is_column else type(owner)(items)
        name = owner.text if isinstance(owner, Number) else owner.name if isinstance(owner, Unknown) else ""
        if name.isidentifier() and len(indices) == 1:
            return symbol(f"{name}({self.arithmetic.whole(self.value(indices[0]))})")
        if isinstance(owner, Unknown):
            return Unknown(owner.reason)
        raise NotConstant

    def _call(self, node: ast.Call) -> Value:
        name = last_name(node.func)
        if self.is_matlab and (dotted(node.func) in self.names or name in ("links", "q", "")):
            return self._indexed(self.value(node.func), node.args)
        arguments = self._items(node.args)
        keywords: dict[str, Value] = {}
        for keyword in node.keywords:
            value = self.value(keyword.value)
            keywords |= value if isinstance(value, dict) and not keyword.arg else {keyword.arg or "**": value}
        line = getattr(node, "lineno", self.line)
        if self._makes_link(node):
            link = self.toolbox.link(line, name, arguments, keywords)
            if self.uncertainty:
                link.properties["fault"] = Unknown(f"{self.uncertainty} makes links, and cannot be followed")
            return link
        if name in toolbox.ROBOTS:
            return self.toolbox.robot(line, arguments, keywords)
        if name == "__init__" and any(
            isinstance(leaf, ToolboxLink) for leaf in leaves([*arguments, *keywords.values()])
        ):
            own = arguments[1:] if dotted(node.func) else arguments
            self.names["self"] = robot = self.toolbox.robot(line, own, keywords)
            return robot
        is_copy = name in ("copy", "tolist", "astype") and arguments in ([], [symbol("float")])
        if is_copy and isinstance(node.func, ast.Attribute) and isinstance(owner := self.value(node.func.value), list):
            return list(owner) if name == "tolist" else copied(owner)
        return call_function(self.arithmetic, name, arguments, keywords)
