"""What an assignment does: to a name, to an item of a list, or to a property of a link or a robot."""

import ast
import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field

from core import InputError
from robots.dh.source.arithmetic import MOST_ITEMS, NotConstant
from robots.dh.source.expressions import Expressions
from robots.dh.source.functions import copied
from robots.dh.source.syntax import dotted, last_name, names_in, owners, root_name
from robots.dh.source.toolbox import KINEMATIC, is_part_of_arm
from robots.dh.source.values import (
    Array,
    Number,
    Robot,
    ToolboxLink,
    Unknown,
    Value,
    is_matrix,
    leaves,
    rows_of,
    symbol,
)
from robots.sums import name_of, parse_length
from robots.units import Units

_JOINT_VARIABLE = re.compile(r"q_?[0-9]*")


@dataclass
class Definition:
    """A value that was written out under a name, with what was done to it later. A bare list has no name.

    `sources` are the names that it was made from, and `valued` those that stood for numbers other than 0.
    One that `is_used` went into another list. `written` is the value before anything was done to it.
    """

    name: str
    line: int
    value: Value
    sources: set[str] = field(default_factory=set)
    was_matrix: bool = False
    valued: list[str] = field(default_factory=list)
    is_used: bool = False
    written: Value = None


class Assignments(Expressions):
    """Each of `leftovers` is a sentence on what was not followed, and the name that it could change, or "" for any.

    `settings` hold all that is written out under a name, list or not. `varying` are the names that a loop sets over
    and over, as an animation does.
    """

    def __init__(self, is_matlab: bool, nodes: list[ast.AST]) -> None:
        super().__init__(is_matlab)
        self.definitions: list[Definition] = []
        self.leftovers: list[tuple[str, str]] = []
        self.settings: list[Definition] = []
        self.varying: set[str] = set()
        targets = [target for node in nodes if isinstance(node, ast.Assign) for target in node.targets]
        targets += [node.target for node in nodes if isinstance(node, ast.AugAssign | ast.AnnAssign | ast.For)]
        self._times_set = Counter(name for target in targets for name in names_in(target))
        self._times_set += Counter(node.arg for node in nodes if isinstance(node, ast.arg))
        self._outer: dict[str, Value] = {}  # The names around the function that is being read.
        self._function_line = 0
        self._globals = {name for node in nodes if isinstance(node, ast.Global | ast.Nonlocal) for name in node.names}
        self._counters: set[str] = set()  # Of the loops that are being read.

    @property
    def _is_repeating(self) -> bool:
        return bool(self._counters)

    def _doubt_about(self, target: ast.expr) -> str:
        """Why a change to a part of `target` may or may not take place, or else nothing."""
        root = root_name(target)
        if not self.uncertainty and root in self._outer and self._outer[root] is self.names.get(root):
            return f"line {self.line}: a function changes {root}, and its calls cannot be followed"
        return self.uncertainty and f"{self.uncertainty} changes {root}, and cannot be followed"

    def _assign(self, target: ast.expr, value: Value, sources: set[str]) -> None:
        if isinstance(target, ast.Tuple | ast.List):
            for part, item in self.unpacked(target.elts, value):
                self._assign(part, item, sources)
            return
        if self._is_repeating and not names_in(target) & self._counters:
            self.varying.add(root_name(target))
        if self.is_matlab and isinstance(value, list):
            value = copied(value)
        owner = self.value(target.value) if isinstance(target, ast.Attribute) else None
        if isinstance(owner, Robot) and last_name(target) == "base" and sources & self._counters:
            self.toolbox.notes.append(f"The loop that moves the base, on line {self.line}, was not followed.")
            return
        is_own_field = dotted(target).startswith("self.") and last_name(target) not in ("base", "tool", "qlim")
        if isinstance(target, ast.Attribute) and not is_own_field and self._set_property(target, owner, value):
            return
        if name := dotted(target):
            self._set_name(name, value, sources)
            return
        try:
            if self._doubt_about(target):
                raise NotConstant
            self._set_item(target, value)
        except (NotConstant, LookupError, ValueError):
            unclear = f"line {self.line}: what is put in “{self.shown(target)}” cannot be followed"
            self._spoil(target, self._doubt_about(target) or unclear)

    def _update(self, target: ast.expr, operator: ast.operator, source: ast.expr) -> None:
        """`row *= 2` and `row += [0]` change the list itself, which a matrix or another name may hold too."""
        before, value = self.names.get(dotted(target)), self.value(ast.BinOp(target, operator, source))
        if not isinstance(before, list) or not (isinstance(before, Array) or isinstance(source, ast.List)):
            self._assign(target, value, names_in(target))
        elif isinstance(value, list) and not self.uncertainty:
            before[:] = value
            self._assign(target, before, names_in(target))
        else:
            self._assign(target, value, names_in(target))
            before[:] = leaves(self.value(target), 1)

    def _set_property(self, target: ast.Attribute, owner: Value, value: Value) -> bool:
        """Whether it was dealt with as a property of a link or a robot."""
        if doubt := self._doubt_about(target):
            value = Unknown(doubt)
        if isinstance(owner, ToolboxLink):
            self.toolbox.set_in_link(self.line, owner, target.attr, value)
        elif isinstance(owner, Robot):
            self.toolbox.set_in_robot(self.line, owner, target.attr, value)
        elif target.attr in ("base", "tool") or (target.attr in KINEMATIC and not isinstance(owner, Number)):
            self.toolbox.leftovers.append(doubt or f"line {self.line}: “{self.shown(target)}” is set, and was not read")
        return isinstance(owner, ToolboxLink | Robot) or not dotted(target)

    def _set_name(self, name: str, value: Value, sources: set[str]) -> None:
        short, was_matrix = name.rpartition(".")[2], bool(rows_of(value))
        if self.uncertainty and not isinstance(value, ToolboxLink | Robot):
            unknown = Unknown(f"{self.uncertainty} sets {name}, and cannot be followed")
            value = [unknown] if isinstance(value, list) else unknown
        if isinstance(value, Unknown) and any(
            isinstance(each, ToolboxLink | Robot) for each in leaves(self.names.get(name))
        ):
            self.leftovers.append((f"line {self.line}: {name} is set again, and that was not read", ""))
        self._define(name, value, sources, was_matrix)
        is_only_one = self._times_set[name] == 1 and not self._is_repeating
        if _JOINT_VARIABLE.fullmatch(short):
            value = symbol(short)
        elif isinstance(value, Unknown):
            value = Unknown(value.reason, short if is_only_one and not self.uncertainty else "")
        elif isinstance(value, Number) and is_only_one and self._can_stay_named(short, value):
            self.arithmetic.values[name_of(short)] = value.constant
            value = symbol(name_of(short))
        self.names[name] = value

    def _can_stay_named(self, name: str, value: Number) -> bool:
        if value.factors or value.pi_power or name_of(name) in self.arithmetic.values:
            return False
        with suppress(InputError):
            return list(parse_length(name, Units()).factors) == [name_of(name)]
        return False

    def _define(self, name: str, value: Value, sources: set[str], was_matrix: bool = False) -> None:
        earlier = next((each for each in reversed(self.definitions) if name and each.name == name), None)
        if earlier and earlier.line < self._function_line and "." not in name and name not in self._globals:
            earlier = None  # The function has a variable of its own by that name.
        if earlier and name in sources:
            earlier.value = value
        elif isinstance(value, list | dict) or (isinstance(value, Unknown) and value.holds_list):
            recent = self.definitions[-MOST_ITEMS:]
            if not any(each.value is value for each in recent):
                for each in recent:
                    each.is_used |= each.name in sources
                valued = [key for key in sources if self._has_value(key)]
                written = copied(value) if isinstance(value, list) else value
                self.definitions.append(
                    Definition(name, self.line, value, sources, was_matrix, valued, written=written)
                )
        elif earlier and earlier.value is self.names.get(name) and not self._is_repeating:
            is_one_number = isinstance(value, Number) and not value.given(self.arithmetic.values).factors
            if not is_one_number:
                self.leftovers.append((f"line {self.line}: {name} is set again, and that was not read", name))

    def _has_value(self, name: str) -> bool:
        number = self.names.get(name)
        return isinstance(number, Number) and bool(number.given(self.arithmetic.values).constant)

    def _set_item(self, target: ast.expr, value: Value) -> None:
        match target:
            case ast.Subscript(whole, ast.Tuple(indices)) | ast.Call(whole, indices):
                pass
            case ast.Subscript(whole, index):
                indices = [index]
            case _:
                raise NotConstant
        if not self.is_matlab and any(isinstance(each, ast.Slice) for each in ast.walk(whole)):
            raise NotConstant  # A slice is a copy of a list, but a view of an array.
        is_new = dotted(whole) and dotted(whole) not in self.names and last_name(whole) != "links"
        if self.is_matlab and is_new and not isinstance(self.names.get(root_name(whole)), ToolboxLink | Robot):
            self._set_name(dotted(whole), Array(), set())
        owner = self.value(whole)
        if isinstance(owner, dict) and isinstance(key := self.value(indices[0]), str):
            owner[key] = value
        elif isinstance(owner, list) and not (self.is_matlab and len(indices) == 1 and is_matrix(owner)):
            self._put(owner, indices, value)
        else:
            raise NotConstant

    def _put(self, owner: Value, indices: list[ast.expr], value: Value) -> None:
        if not isinstance(owner, list) or self.pairs_up(indices):
            raise NotConstant
        place = self.positions(indices[0], len(owner))
        places = [place] if isinstance(place, int) else place
        is_spread = isinstance(value, list) and not isinstance(place, int)
        if isinstance(owner, Array) and is_matrix(owner) and not (self.is_matlab or is_matrix(value)):
            # NumPy lays one row over each of the rows that are chosen.
            is_spread &= bool(indices[1:]) and isinstance(self.positions(indices[1], len(leaves(owner[0], 1))), int)
        if isinstance(value, list) and not indices[1:] and not is_spread and (self.is_matlab or not rows_of(owner)):
            raise NotConstant
        for i, item in zip(places, leaves(value, 1) if is_spread else [value] * len(places), strict=True):
            while self.is_matlab and len(owner) <= i:
                gap = Unknown(f"line {self.line}: item {len(owner) + 1} is skipped, and never set")
                owner.append(Array() if indices[1:] else gap)
            if indices[1:]:
                if self.is_matlab and isinstance(indices[1], ast.Slice) and isinstance(item, list):
                    owner[i] = item
                else:
                    self._put(owner[i], indices[1:], item)
            else:
                owner[i] = _broadcast(item, owner[i]) if isinstance(owner, Array) and not self.is_matlab else item

    def _spoil(self, target: ast.expr, reason: str) -> None:
        """After a change that cannot be followed, nothing is known of what it was made to."""
        name = next((name for name in owners(target) if name in self.names), root_name(target))
        whole = self.names.get(name)
        if isinstance(whole, list):
            for link in leaves(whole):
                if isinstance(link, ToolboxLink):
                    link.properties["fault"] = Unknown(reason)
            whole[:] = [Unknown(reason)]
        elif isinstance(whole, Robot):
            parts = [node.attr for node in ast.walk(target) if isinstance(node, ast.Attribute)]
            if not parts or any(map(is_part_of_arm, parts)):
                self.leftovers.append((reason, ""))
        elif isinstance(whole, dict | ToolboxLink):
            self.leftovers.append((reason, name if isinstance(whole, dict) else ""))
        elif not name:
            self.leftovers.append((reason, ""))
        else:
            self.names[name] = Unknown(reason)
            self.settings.append(Definition(name, self.line, Unknown(reason)))


def _broadcast(value: Value, before: Value) -> Value:
    """As NumPy puts it in the place of `before`: a number fills a whole row, and a row is copied."""
    if not isinstance(before, list):
        return value
    items = value if isinstance(value, list) else [value] * len(before)
    return Array(_broadcast(item, old) for item, old in zip(items, before, strict=True))
