"""What the syntax tree needs beyond Python's own nodes."""

import ast
from typing import Any, TypeVar

Node = TypeVar("Node", bound=ast.AST)


class Unread(ast.Pass):
    """A statement that could not be parsed."""

    text = ""


class MatlabRow(ast.List):
    """MATLAB's `[a b]`, which joins lists end to end."""


class Rows(ast.List):
    """MATLAB's `[a; b]`."""


def at(line: int, node: Node) -> Node:
    vars(node)["lineno"] = line
    return node


def unread(line: int, text: str) -> Unread:
    statement = at(line, Unread())
    statement.text = text.strip()
    return statement


def undecided(line: int, body: list[ast.stmt]) -> ast.If:
    """A block that may or may not be reached."""
    return at(line, ast.If(ast.Constant(...), body, []))


def with_plain_lists(part: Any) -> Any:
    """A copy that `ast.unparse` can write, which knows nothing of MATLAB's rows."""
    if isinstance(part, ast.AST):
        kind = ast.List if isinstance(part, ast.List) else type(part)
        return kind(**{name: with_plain_lists(value) for name, value in ast.iter_fields(part)})
    return list(map(with_plain_lists, part)) if isinstance(part, list) else part


def dotted(node: ast.AST) -> str:
    """ "self.a" for that name, and "" for what is not a name."""
    if isinstance(node, ast.Attribute) and (owner := dotted(node.value)):
        return f"{owner}.{node.attr}"
    return node.id if isinstance(node, ast.Name) else ""


def last_name(node: ast.AST) -> str:
    """ "array" for `np.array`."""
    return node.attr if isinstance(node, ast.Attribute) else dotted(node)


def root_name(node: ast.AST) -> str:
    """The variable that `L(2).offset` or `self.a[0]` is a part of."""
    while isinstance(node, ast.Attribute | ast.Subscript | ast.Call):
        if isinstance(node, ast.Attribute) and dotted(node.value) == "self":
            break
        node = node.func if isinstance(node, ast.Call) else node.value
    return dotted(node)


def owners(node: ast.AST) -> list[str]:
    """The names that `a.b[i].append(x)` is a part of, longest first: "a.b" and "a". An index or argument is not one."""
    names = [dotted(node)]
    while isinstance(node, ast.Attribute | ast.Subscript | ast.Call):
        node = node.func if isinstance(node, ast.Call) else node.value
        names.append(dotted(node))
    return [name for name in names if name]


def names_in(node: ast.AST) -> set[str]:
    return {dotted(each) for each in ast.walk(node)} - {""}
