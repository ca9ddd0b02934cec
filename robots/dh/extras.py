"""What a program has beside its lists or its matrix: a posture, a tool, limits, or an offset added to a joint."""

import ast
import math
import re
from collections.abc import Iterator

from robots.dh.source.assignments import Definition
from robots.dh.source.statements import Statements
from robots.dh.source.syntax import dotted, root_name
from robots.dh.source.values import Number, Transform, Value, first_unknown, leaves
from robots.dh.source.words import cut, suggests_kinematics, suggests_placement, words_in

_JOINT_WORDS = {"q", "th", "theta", "thetas", "joint", "joints", "angles"}
_SAID_OF_A_POSTURE = re.compile(r"(?i)[#%].*\b(?:test|pos[et]|current|initial|start|example|config)")
_NOT_FORWARD = re.compile(r"(?i)ik|inv|wrap|norm")
_IDENTITY = [float(i % 5 == 0) for i in range(16)]


def as_posture(theta: Definition, code: Statements, lines: list[str]) -> tuple[str, bool] | None:
    """If a list of theta seems to be a posture and not offsets: a sentence that says so, and whether that is sure."""
    written = _constants(theta.written, code)
    if written is None or "offset" in theta.name.lower():
        return None
    start = f"line {theta.line}: the list “{cut(theta.name)}”"
    doubt = f"{start} may be a posture; if it holds the joints' offsets, name it “offset”"
    if theta.name in code.varying or first_unknown(theta.value):
        return (doubt, False) if any(written) else (f"{start} changes as the code runs, so it is a posture", True)
    angles = _constants(theta.value, code) or []
    is_tried = theta.name in code.given_to_calls and not all(map(_is_right_angles, angles))
    is_marked = any(
        isinstance(item, Number) and item.given(code.arithmetic.values).factors for item in leaves(theta.value)
    )
    if any(angles) and not is_marked and (is_tried or _SAID_OF_A_POSTURE.search(lines[theta.line - 1])):
        return doubt, False
    return None


def parts_beside(code: Statements, used: list[Definition], others: list[Definition], count: int) -> list[str]:
    """Leftovers of a table of `count` rows: values whose names suggest kinematics, and offsets added elsewhere."""
    taken = {each.name for each in used}
    sources = {name for each in used for name in each.sources} | taken
    while more := {name for each in code.settings if each.name in sources for name in each.sources} - sources:
        sources |= more
    found: dict[str, str] = {}
    for each in [*others, *code.settings]:
        is_container = any(name.startswith(f"{each.name}.") for name in taken)
        if each.name not in sources and not is_container and _may_matter(each, code, count):
            kind = "the list " if isinstance(each.value, list) else ""
            found.setdefault(each.name, f"line {each.line}: {kind}“{cut(each.name)}” is apart from the table")
    added = [sentence for statement in code.body for sentence in _offsets(statement, statement.lineno, code, sources)]
    return [*found.values(), *added]


def _may_matter(setting: Definition, code: Statements, count: int) -> bool:
    name, value = setting.name, setting.value
    if not suggests_kinematics(name) or isinstance(value, dict):
        return False
    is_for_joints = isinstance(value, list) and len(value) in (2, count)
    if not is_for_joints and not suggests_placement(name) and not words_in(name) & _JOINT_WORDS:
        return False  # A lone `offset`, or the `limits` of a plot.
    if isinstance(value, Transform):
        value = [amount for _, amount in value.steps]
    if all(isinstance(item, str | None) for item in leaves(value)):
        return False
    numbers = _constants(value, code)
    return numbers is None or (any(numbers) and numbers != _IDENTITY)


def _offsets(node: ast.AST, line: int, code: Statements, sources: set[str]) -> Iterator[str]:
    """As in `q[1] += pi/2` or `q + q0`. Not those in the table's own brackets, nor in inverse kinematics."""
    line = getattr(node, "lineno", line)
    match node:
        case ast.List() | ast.BinOp(op=ast.Mod()):
            return
        case ast.FunctionDef(name) if _NOT_FORWARD.search(name):
            return
        case ast.AugAssign(left, ast.Add() | ast.Sub(), right) | ast.BinOp(left, ast.Add() | ast.Sub(), right):
            for joint, amount in ((left, right), (right, left)):
                is_followed = isinstance(node, ast.AugAssign) and root_name(joint) in sources
                if not is_followed and root_name(amount) not in sources and _is_offset(joint, amount, code):
                    yield f"line {line}: “{code.shown(amount)}” is added to “{code.shown(joint)}” outside the table"
    for child in ast.iter_child_nodes(node):
        yield from _offsets(child, line, code, sources)


def _is_offset(joint: ast.expr, amount: ast.expr, code: Statements) -> bool:
    """A step of an animation or of a derivative is not a whole number of right angles."""
    if root_name(joint) not in _JOINT_WORDS:
        return False
    if isinstance(amount, ast.Subscript | ast.Call) and root_name(amount) in code.names:
        amount = ast.Name(root_name(amount))
    lists = [each.value for each in code.definitions if each.name and each.name == dotted(amount)]
    value = lists[-1] if lists else code.value(amount)
    angles = _constants(value, code) or []
    return any(angles) and all(map(_is_right_angles, angles)) and (isinstance(value, list) or not dotted(joint))


def _constants(value: Value, code: Statements) -> list[float] | None:
    """None unless every item is a number. A name with no value counts as 0."""
    numbers = [item.given(code.arithmetic.values).constant for item in leaves(value) if isinstance(item, Number)]
    return numbers if len(numbers) == len(leaves(value)) else None


def _is_right_angles(angle: float) -> bool:
    """In degrees, or up to a turn in radians."""
    return angle % 90 == 0 or any(abs(abs(angle) - count * math.pi / 2) < 0.005 for count in (1, 2, 3, 4))
