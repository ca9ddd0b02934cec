"""Operators and mathematical functions, on numbers that may hold names and on lists of them."""

import ast
import math
from collections.abc import Callable

from robots.dh.source.values import (
    Array,
    ColumnVector,
    Number,
    Transform,
    Unknown,
    Value,
    first_unknown,
    is_matrix,
    leaves,
    symbol,
)

MOST_ITEMS = 400
DEGREE = Number(math.pi / 180, pi_power=1)
CONSTANTS: dict[str, Value] = {
    **dict.fromkeys(("pi", "Pi", "PI", "M_PI", "π"), Number(math.pi, pi_power=1)),
    "M_PI_2": Number(math.pi / 2, pi_power=1),
    "deg": DEGREE,
    "true": Number(1.0),
    "false": Number(0.0),
    "null": None,
    **dict.fromkeys(("inf", "Inf"), Number(math.inf)),
}
_PLAIN: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "abs": abs,
    "hypot": math.hypot,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "sind": lambda x: math.sin(math.radians(x)),
    "cosd": lambda x: math.cos(math.radians(x)),
    "tand": lambda x: math.tan(math.radians(x)),
}
_TO_RADIANS: dict[str, Callable[..., float]] = {
    **dict.fromkeys(("atan2", "arctan2"), math.atan2),
    **dict.fromkeys(("atan", "arctan"), math.atan),
    **dict.fromkeys(("asin", "arcsin"), math.asin),
    **dict.fromkeys(("acos", "arccos"), math.acos),
}


class NotConstant(Exception):
    """This cannot be worked out."""


class Arithmetic:
    """`values` are those of the names that are kept as names, so that they can become named lengths."""

    def __init__(self) -> None:
        self.values: dict[str, float] = {}

    def constant(self, value: Value) -> float:
        if isinstance(value, Number) and not (number := value.given(self.values)).factors:
            return number.constant
        raise NotConstant

    def whole(self, value: Value) -> int:
        number = self.constant(value)
        if not abs(number) <= MOST_ITEMS or number % 1:
            raise NotConstant
        return int(number)

    def operate(self, left: Value, operator: ast.operator, right: Value) -> Value:
        if isinstance(left, Transform) and isinstance(right, Transform) and type(operator) in (ast.Mult, ast.MatMult):
            if len(left.steps + right.steps) > MOST_ITEMS:
                raise NotConstant
            return Transform(left.steps + right.steps)
        if isinstance(left, list) or isinstance(right, list):
            return self._on_lists(left, operator, right)
        left, right = (symbol(each.name) if isinstance(each, Unknown) and each.name else each for each in (left, right))
        if isinstance(left, Number) and isinstance(right, Number):
            return self._on_numbers(left, operator, right)
        if unknown := first_unknown([left, right]):
            return unknown
        raise NotConstant

    def _on_lists(self, left: Value, operator: ast.operator, right: Value) -> Value:
        if len(leaves([left, right])) > MOST_ITEMS:
            raise NotConstant
        if not isinstance(left, Array) and not isinstance(right, Array):  # Python's own lists join and repeat.
            items, other = (left, right) if isinstance(left, list) else (right, left)
            if isinstance(items, list) and isinstance(other, list) and isinstance(operator, ast.Add):
                return items + other
            if isinstance(items, list) and isinstance(operator, ast.Mult) and isinstance(other, Number):
                count = other.given(self.values)
                if not count.factors and not count.constant % 1:
                    return items * self.whole(other)
        kind = ColumnVector if isinstance(left, ColumnVector) or isinstance(right, ColumnVector) else Array
        if isinstance(left, list) and isinstance(right, list):
            is_crossed = isinstance(left, ColumnVector) != isinstance(right, ColumnVector)
            if is_crossed or is_matrix(left) or is_matrix(right):
                raise NotConstant
            return kind(self.operate(x, operator, y) for x, y in zip(left, right, strict=True))
        if isinstance(left, list):
            return kind(self.operate(as_array(item), operator, right) for item in left)
        return kind(self.operate(left, operator, as_array(item)) for item in leaves(right, 1))

    def _on_numbers(self, left: Number, operator: ast.operator, right: Number) -> Number:
        match operator:
            case ast.Add():
                return left.plus(right)
            case ast.Sub():
                return left.plus(right.times(-1))
            case ast.Mult():
                if right.given(self.values).factors or (right.factors and not left.factors):
                    left, right = right, left
                return left.times(self.constant(right), right.pi_power)
            case ast.Div():
                divisor = self.constant(right)
                factors = {name: factor / divisor for name, factor in left.factors.items()}
                return Number(left.constant / divisor, factors, left.pi_power - right.pi_power)
            case ast.Pow():
                return Number(math.pow(self.constant(left), self.constant(right)))
        raise NotConstant

    def function(self, name: str, arguments: list[Value]) -> Value:
        """Raises NotConstant for a function that is not one of mathematics."""
        match name, arguments:
            case (("deg2rad" | "radians" | "rad"), [angle]):
                return self.operate(as_array(angle), ast.Mult(), DEGREE)
            case (("rad2deg" | "degrees"), [angle]):
                return self.operate(as_array(angle), ast.Div(), DEGREE)
            case "Rational", [above, below]:
                return self.operate(above, ast.Div(), below)
        if function := _PLAIN.get(name) or _TO_RADIANS.get(name):
            return Number(function(*map(self.constant, arguments)), pi_power=int(name in _TO_RADIANS))
        raise NotConstant


def as_array(value: Value) -> Value:
    return Array(value) if isinstance(value, list) and not isinstance(value, Array) else value
