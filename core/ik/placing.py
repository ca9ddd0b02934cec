"""Placing a point with one, two or three joints, each turning or sliding.

The middle joint cannot change two things about a point: its height and distance if the joint turns,
its x and y if the joint slides. Seen from that joint, the target moves with the first joint and the
carried point with the last, and those two things must agree:

    A u_first + a = B u_last + b

If B has rank 1, one mix of the equations holds the first joint alone and the other then gives the last.
If A has rank 1, it is the other way round. If neither, they make a quartic. The middle joint follows.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from core import tolerances
from core.arrays import Complexes, Floats
from core.ik import naming
from core.ik.branches import Choice, Roots
from core.ik.links import Link, Vector, complex_from, squared
from core.ik.quartic import meet
from core.ik.subproblems import (
    NEVER,
    Fork,
    Near,
    after,
    linear_form,
    on_circle,
    on_line,
    on_parabola,
    turn_onto,
    unit,
)

Mix = tuple[float, float]
_PLAIN: tuple[Mix, Mix] = ((1.0, 0.0), (0.0, 1.0))
_TRIAL_TARGETS = Vector(np.array([0.31 + 0.17j, -0.23 + 0.41j, 0.11 - 0.37j]), np.array([0.29, -0.13, 0.43]))
_ILL_CONDITIONED = 1e-3


class NoClosedForm(Exception):
    """The geometry is not of the family that was tried."""


class Placer:
    """Solves for the joints of `links` that carry `point`, fixed in the last frame, to a target in frame 0."""

    def __init__(self, links: Sequence[Link], point: Vector, upright: bool, noise: float = tolerances.NOISE) -> None:
        self._links, self._point, self._upright, self._noise = tuple(links), point, upright, noise
        self._middle = links[1] if len(links) == 3 else links[0]
        self._solve: Callable[[Vector, Floats], tuple[list[Complexes], list[Fork]]]
        self.choices: list[Choice] = []
        if len(links) == 1:
            self._solve = lambda target, near: ([], [])
            return
        forms = [self._last_form(mix) for mix in _PLAIN]
        self._b_matrix = np.array([[k.real[0], k.imag[0]] for k, _ in forms])
        self._b_vector = np.array([c[0] for _, c in forms])
        if len(links) == 2:
            self._plan_two()
        else:
            self._plan_three()

    def __call__(self, target: Vector, near: Floats) -> Roots:
        """`near` has a row for each link."""
        outer, forks = self._solve(target, near)
        index = int(len(self._links) == 3)
        goal = self._links[0].outward(target, outer[0]) if index else target
        carried = self._carried(outer[-1] if outer else None)
        if self._middle.prismatic:
            q = goal.z - carried.z
            u, free, miss = complex_from(q, q * q), NEVER, np.abs(goal.xy - carried.xy)
        else:
            u, free = turn_onto(carried.xy, goal.xy, self._near(index, near))
            miss = np.abs(np.abs(goal.xy) - np.abs(carried.xy)) + np.abs(goal.z - carried.z)
        outer.insert(index, u)
        return Roots(outer, forks, miss <= tolerances.REACH, free)

    # Planning: which route the geometry allows, and what to call its roots.

    def _plan_two(self) -> None:
        mixes = _separating(self._b_matrix)
        if mixes is None:
            _require_sound(self._b_matrix)
            self._solve = self._solve_pinned
            return
        self._use_last(mixes[1])
        self._solve = self._solve_two
        first, last = self._links
        if last.prismatic or first.prismatic:
            self.choices = [self._plain_choice(1, self._last_k)]
        else:  # As in textbooks: seen from above, a positive joint 2 is elbow down.
            self.choices = [Choice("elbow", 1, ("up", "down"), swapped=(first.cos > 0) != self._upright)]

    def _plan_three(self) -> None:
        trials = [self._first_form(_TRIAL_TARGETS, mix)[0] for mix in _PLAIN]
        a_matrix = np.array([np.concatenate([k.real, k.imag]) for k in trials])
        if mixes := _separating(self._b_matrix):
            self._first_mix, last_mix = mixes
            self._solve, first_fork = self._solve_first_then_last, 0
        elif mixes := _separating(a_matrix):
            last_mix, self._first_mix = mixes
            self._solve, first_fork = self._solve_last_then_first, 1
        else:
            _require_sound(self._b_matrix)
            self._solve, self.choices = self._solve_quartic, [naming.plain("arm", 0, 4)]
            return
        self._use_last(last_mix)
        self._first_k = self._first_form(_TRIAL_TARGETS, self._first_mix)[0]
        self._first_level = self._last_form(self._first_mix)[1]
        on_first, on_last = self._name_three(first_fork)
        self.choices = [on_last, on_first] if first_fork else [on_first, on_last]

    def _name_three(self, first_fork: int) -> tuple[Choice, Choice]:
        first, middle, last = self._links
        on_first, on_last = self._plain_choice(0, self._first_k), self._plain_choice(2, self._last_k)
        if first.prismatic or middle.prismatic:
            return on_first, on_last
        if first.sin == 0:
            return Choice("elbow", 0, ("left", "right"), swapped=not self._upright), on_last
        if self._first_mix == _PLAIN[0]:
            level = np.abs(self._b_matrix[0]).max() <= tolerances.GEOMETRY
            on_first = naming.shoulder(first, self._b_vector[0] if level else 0.0, self._upright)
            if not last.prismatic:
                on_last = naming.elbow(middle, first_fork, self._upright)
        return on_first, on_last

    def _plain_choice(self, joint: int, k: Complexes) -> Choice:
        link = self._links[joint]
        if not link.prismatic:
            return naming.plain("shoulder" if joint == 0 else "forearm", joint, 2)
        words = ("",) if _is_linear(k) else ("forward", "reversed")
        return Choice("arm" if joint == 0 else "slide", joint, words)

    def _use_last(self, mix: Mix) -> None:
        self._last_mix = mix
        self._last_k, self._last_c = self._last_form(mix)

    # The routes. Each gives the u of the joints on either side of the middle one, and its forks.

    def _solve_two(self, target: Vector, near: Floats) -> tuple[list[Complexes], list[Fork]]:
        last = self._last_fork(self._measure(target, self._last_mix), near)
        return [last.u], [last]

    def _solve_pinned(self, target: Vector, near: Floats) -> tuple[list[Complexes], list[Fork]]:
        values = np.array([self._measure(target, mix) for mix in _PLAIN]) - self._b_vector[:, None]
        x, y = np.linalg.solve(self._b_matrix, values)
        return [complex_from(x, x * x) if self._links[1].prismatic else unit(complex_from(x, y))], []

    def _solve_first_then_last(self, target: Vector, near: Floats) -> tuple[list[Complexes], list[Fork]]:
        first = self._first_fork(target, self._first_level, near)
        seen = self._links[0].outward(target, first.u)
        last = self._last_fork(after(first, self._measure(seen, self._last_mix)), near)
        return [first.u, last.u], [first, last]

    def _solve_last_then_first(self, target: Vector, near: Floats) -> tuple[list[Complexes], list[Fork]]:
        seen = self._links[0].outward(target, self._links[0].rest)
        last = self._last_fork(self._measure(seen, self._last_mix), near)
        first = self._first_fork(target, after(last, self._measure(self._carried(last.u), self._first_mix)), near)
        return [first.u, last.u], [last, first]

    def _solve_quartic(self, target: Vector, near: Floats) -> tuple[list[Complexes], list[Fork]]:
        forms = [self._first_form(target, mix) for mix in _PLAIN]
        rows = [np.broadcast_arrays(c - b, k.real, k.imag) for (k, c), b in zip(forms, self._b_vector, strict=True)]
        tie = np.linalg.solve(self._b_matrix, np.transpose(rows, (2, 0, 1)))
        first, last = meet(self._links[0], self._links[2], tie, self._near(0, near))
        return [first.u, last], [first]

    # The two sides of the equations.

    def _first_fork(self, target: Vector, value: Any, near: Floats) -> Fork:
        k, c = self._first_form(target, self._first_mix)
        return self._fork(0, k, value - c, near, self._first_k)

    def _last_fork(self, value: Any, near: Floats) -> Fork:
        return self._fork(len(self._links) - 1, self._last_k, value - self._last_c, near, self._last_k)

    def _fork(self, joint: int, k: Complexes, c: Any, near: Floats, typical_k: Complexes) -> Fork:
        if not self._links[joint].prismatic:
            return on_circle(k, c, self._near(joint, near), self._noise)
        return on_line(k, c) if _is_linear(typical_k) else on_parabola(k, c)

    def _first_form(self, target: Vector, mix: Mix) -> tuple[Complexes, Any]:
        return linear_form(self._links[0], lambda u: self._measure(self._links[0].outward(target, u), mix))

    def _last_form(self, mix: Mix) -> tuple[Complexes, Any]:
        return linear_form(self._links[-1], lambda u: self._measure(self._carried(u), mix))

    def _carried(self, last: Complexes | None) -> Vector:
        point = self._point if last is None else self._links[-1].inward(self._point, last)
        return self._middle.inward(point, self._middle.rest)

    def _measure(self, point: Vector, mix: Mix) -> Any:
        """A mix of the two things that the middle joint cannot change."""
        if self._middle.prismatic:
            return mix[0] * point.xy.real + mix[1] * point.xy.imag
        if not mix[1]:
            return point.z
        half_square = (squared(point.xy) + point.z * point.z) / 2
        return mix[0] * point.z + mix[1] * half_square if mix[0] else half_square

    def _near(self, joint: int, near: Floats) -> Near:
        return lambda: self._links[joint].encode(near[joint])


def _is_linear(k: Complexes) -> bool:
    return bool(np.abs(k.imag).max() <= tolerances.GEOMETRY)


def _separating(matrix: Floats) -> tuple[Mix, Mix] | None:
    """For two rows of rank 1: the mix of them that vanishes, and a mix that does not."""
    left, values, _ = np.linalg.svd(matrix)
    if values[1] > tolerances.GEOMETRY:
        return None

    def tidy(mix: Floats) -> Mix:
        scaled = mix / mix[np.abs(mix).argmax()]
        x, y = np.where(np.abs(scaled) > tolerances.GEOMETRY, scaled, 0.0).tolist()
        return x, y

    return tidy(left[:, 1]), tidy(left[:, 0])


def _require_sound(matrix: Floats) -> None:
    """Almost, but not quite, rank 1: dividing by it would cost too many digits."""
    values = np.linalg.svd(matrix, compute_uv=False)
    if values[1] < _ILL_CONDITIONED * values[0]:
        raise NoClosedForm
