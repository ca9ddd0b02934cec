"""Going through a program's statements in order, to find what its names and its links end up as.

A loop over a short list is written out. Whatever any other loop or a condition sets becomes unknown.
"""

import ast
import re

from robots.dh.source.arithmetic import MOST_ITEMS, NotConstant
from robots.dh.source.assignments import Assignments, Definition
from robots.dh.source.fragments import Program
from robots.dh.source.syntax import Unread, dotted, last_name, names_in, root_name
from robots.dh.source.toolbox import LINKS, ROBOTS
from robots.dh.source.values import (
    ColumnVector,
    Robot,
    ToolboxLink,
    Unknown,
    Value,
    first_unknown,
    is_matrix,
    leaves,
    symbol,
)
from robots.dh.source.words import cut, suggests_change, suggests_something_else

_MOST_TURNS = 20
_ONLY_LOOKS = re.compile(
    r"(?i)f?print.*|disp.*|show.*|.*plot.*|teach|animate|[fi]k.*|jacob.*|add.*|dyn.*|save.*|assert.*|log.*|info|index"
    r"|count|rne|grav.*|inertia|coriolis|payload|manip.*|vellipse|fellipse|get.*|is.*|draw.*|assignin|a|ets|char|friction"
)
_SETS_NAMES = ("eval", "evalin", "exec", "load", "run", "setattr")
_JOINT_ANGLE = re.compile(r"(?i)(?:q|t|th|theta|θ|phi|j|joint)_?[0-9]*")
_JOINT_LENGTH = re.compile(r"d_?[0-9]+")


class Statements(Assignments):
    """`unread` holds the statements that could not be parsed, and `passed` the parameters given a value by a call."""

    def __init__(self, program: Program) -> None:
        nodes = [node for statement in program.body for node in ast.walk(statement)]
        super().__init__(program.is_matlab, nodes)
        self.unread: list[Unread] = []
        self._calls = [node for node in nodes if isinstance(node, ast.Call)]
        self.body = program.body
        self.passed: set[str] = set()
        self.given_to_calls = {root_name(each) for call in self._calls for each in (call.func, *call.args)}
        aliases = _toolbox_aliases(nodes)
        for call in self._calls:
            if isinstance(call.func, ast.Name):
                call.func.id = aliases.get(call.func.id, call.func.id)
        self._block(program.body)

    def _block(self, body: list[ast.stmt], uncertainty: str = "", owner: str = "") -> None:
        before, self.uncertainty = self.uncertainty, self.uncertainty or uncertainty
        for statement in body:
            self.line = statement.lineno
            self._statement(statement, owner)
        self.uncertainty = before

    def _statement(self, node: ast.stmt, owner: str) -> None:
        match node:
            case Unread():
                self.unread.append(node)
            case ast.Assign(targets, source):
                value = self.value(source)
                if isinstance(value, Unknown) and any(isinstance(each, ast.List) for each in ast.walk(source)):
                    value = Unknown(value.reason, holds_list=True)
                for target in targets:
                    self._record(target, source, value)
                    self._assign(target, value, names_in(source))
            case ast.AnnAssign(target, annotation, source):  # Without a value, it is YAML's `a: [1, 2]`.
                value = self.value(source or annotation)
                self._record(target, source or annotation, value)
                if source or isinstance(annotation, ast.List):
                    self._assign(target, value, names_in(source or annotation))
            case ast.AugAssign(target, operator, source):
                self._update(target, operator, source)
            case ast.Delete(targets):
                for target in targets:
                    if not dotted(target):
                        self._spoil(target, f"line {self.line}: “del” cannot be followed")
            case ast.Expr(ast.Call() as call):
                self._call_statement(call)
            case ast.Expr(source) | ast.Return(ast.expr() as source):
                if isinstance(value := self.value(source), list | dict) and not dotted(source):
                    self._define("", value, names_in(source))
            case ast.For():
                self._loop(node)
            case ast.If():
                self._condition(node)
            case ast.FunctionDef():
                self._function_body(node, owner if node.name == "__init__" else node.name)
            case ast.ClassDef():
                self._block(node.body, owner=node.name)
            case ast.With(body=body):
                self._block(body)
            case ast.Try():
                self._block(node.body + node.orelse + node.finalbody)
                for handler in node.handlers:
                    self._block(handler.body, f"line {handler.lineno}: the handler of errors")
            case ast.While():
                self._block(node.body + node.orelse, f"line {self.line}: the while loop")
            case ast.Match():
                self._block([each for case in node.cases for each in case.body], f"line {self.line}: the condition")

    def _record(self, target: ast.expr, source: ast.expr, value: Value) -> None:
        """What cannot be worked out is a setting if it is made from figures, and a result if made from variables."""
        has_figures = any(isinstance(getattr(each, "value", None), int | float) for each in ast.walk(source))
        is_written = has_figures and not names_in(source) & self.names.keys()
        if dotted(target) and len(self.settings) < MOST_ITEMS:
            kept = value if is_written or not first_unknown(value) else None
            self.settings.append(Definition(dotted(target), self.line, kept, names_in(source)))

    def _loop(self, node: ast.For) -> None:
        items, uncertainty = self.value(node.iter), f"line {self.line}: the for loop"
        is_cut_short = any(isinstance(each, ast.Break | ast.Continue | ast.Return) for each in ast.walk(node))
        is_by_columns = self.is_matlab and (is_matrix(items) or isinstance(items, ColumnVector))
        counters, self._counters = self._counters, self._counters | (names_in(node.target) or {"_"})
        if isinstance(items, list) and len(items) <= _MOST_TURNS and not is_cut_short and not is_by_columns:
            for item in list(items):
                self.bind(node.target, item)
                self._block(node.body)
            self._block(node.orelse)
        else:
            self.bind(node.target, Unknown(f"{uncertainty} cannot be followed"))
            self._block(node.body + node.orelse, uncertainty)
        self._counters = counters

    def _condition(self, node: ast.If) -> None:
        try:
            is_true = "__name__" in names_in(node.test) or bool(self.arithmetic.constant(self.value(node.test)))
        except NotConstant:
            self._block(node.body + node.orelse, f"line {node.lineno}: the condition")
        else:
            self._block(node.body if is_true else node.orelse)

    def _function_body(self, node: ast.FunctionDef, called_as: str) -> None:
        """It is read once. A parameter has a value if every call, or else its default, gives it the same constant.

        The joints' values that a function is called with are a posture, so they stay variables.
        """
        function_line, self._function_line = self._function_line, node.lineno
        outer, self._outer = self._outer, self.names
        caller, self.names = self.names, dict(self.names)
        parameters = node.args.posonlyargs + node.args.args
        places = [parameter.arg for parameter in parameters if parameter.arg != "self"]
        calls = [call for call in self._calls if last_name(call.func) == called_as]
        defaults = [*[None] * (len(parameters) - len(node.args.defaults)), *node.args.defaults, *node.args.kw_defaults]
        posture = [name for name in places if _JOINT_ANGLE.fullmatch(name)]
        posture += [name for name in places if posture and _JOINT_LENGTH.fullmatch(name)]
        for parameter, default in zip(parameters + node.args.kwonlyargs, defaults, strict=True):
            given = [_argument(call, parameter.arg, places) or default for call in calls] or [default]
            is_same = len({each and ast.dump(each) for each in given}) == 1
            is_constant = given[0] is default or isinstance(given[0], ast.Constant)
            is_known = is_same and is_constant and not (parameter.arg in posture and given[0] is not default)
            if is_known and given[0] is not default:
                self.passed.add(parameter.arg)
            self.names[parameter.arg] = self.value(given[0]) if given[0] and is_known else symbol(parameter.arg)
        if node.args.kwarg:
            self.names[node.args.kwarg.arg] = {}
        link_count, robot_count = len(self.toolbox.links), len(self.toolbox.robots)
        self._block(node.body)
        made = self.toolbox.links[link_count:]
        may_repeat = len(calls) > 1 or (bool(calls) and len(made) == 1)
        if made and may_repeat and len(self.toolbox.robots) == robot_count:
            reason = f"line {node.lineno}: the function {called_as} makes links, and its calls cannot be followed"
            made[0].properties["fault"] = Unknown(reason)
        self.names = caller | {name: value for name, value in self.names.items() if name.startswith("self.")}
        self._outer, self._function_line = outer, function_line

    def _call_statement(self, call: ast.Call) -> None:
        name = last_name(call.func)
        owner = self.value(call.func.value) if isinstance(call.func, ast.Attribute) else None
        if isinstance(owner, list) and not _ONLY_LOOKS.fullmatch(name):
            added = [self.value(argument) for argument in call.args]
            if name in ("append", "extend") and not self._doubt_about(call) and len(owner) < MOST_ITEMS:
                owner += leaves(added, 1 if name == "append" else 2)
            else:
                self._spoil(call, self._doubt_about(call) or f"line {self.line}: “{name}” cannot be followed")
            return
        if name in ("clear", "clearvars", "syms"):
            cleared = [each.value for each in call.args if isinstance(each, ast.Constant)]
            self.names = {key: value for key, value in self.names.items() if key not in cleared}
        if name == "global":
            self._globals |= {str(each.value) for each in call.args if isinstance(each, ast.Constant)}
        value = self.value(call)
        if isinstance(value, list | dict):
            self._define("", value, names_in(call))
        elif isinstance(value, Unknown) and not _ONLY_LOOKS.fullmatch(name):
            given = leaves([owner, *(self.names.get(root_name(argument)) for argument in call.args)])
            if name in _SETS_NAMES or any(isinstance(each, ToolboxLink | Robot) for each in given):
                self._not_followed(name, call, any(isinstance(each, ToolboxLink) for each in given))

    def _not_followed(self, name: str, call: ast.Call, is_given_links: bool) -> None:
        """Most calls only look at a robot. A file that is run or loaded may replace lists that are in no robot yet."""
        if name in ("load", "run") and not is_given_links:
            texts = [str(each.value) for each in call.args if isinstance(each, ast.Constant)]
            file = re.split(r"[/\\]", "".join(texts))[-1]
            may_replace = bool(self.definitions) and not self.toolbox.robots
            may_change = suggests_change(file) or (may_replace and not suggests_something_else(file))
        else:
            may_change = is_given_links or suggests_change(name)
        if may_change:
            self.leftovers.append((f"line {self.line}: “{cut(name)}” may change the arm, and was not followed", ""))
        else:
            self.toolbox.skipped.append(cut(name))


def _toolbox_aliases(nodes: list[ast.AST]) -> dict[str, str]:
    """From `import RevoluteMDH as Link`, or `Link = RevoluteMDH`."""
    aliases = {node.asname: node.name for node in nodes if isinstance(node, ast.alias) and node.asname}
    aliases |= {dotted(node.targets[0]): last_name(node.value) for node in nodes if isinstance(node, ast.Assign)}
    return {
        alias: name for alias, name in aliases.items() if name in ROBOTS or (LINKS.fullmatch(name) and name != "link")
    }


def _argument(call: ast.Call, name: str, places: list[str]) -> ast.expr | None:
    """What the call gives for this parameter. With * or **, that could be anything."""
    if any(isinstance(each, ast.Starred) for each in call.args) or not all(each.arg for each in call.keywords):
        return call
    given = dict(zip(places, call.args, strict=False)) | {each.arg: each.value for each in call.keywords if each.arg}
    return given.get(name)
