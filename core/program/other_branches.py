"""Moving waypoints to other branches, where their own break a limit, as they may on another arm."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from core.arrays import Floats
from core.ik.families import solver_for
from core.ik.solve import Solution, solve_ik
from core.ik.turns import gaps
from core.model.arm import Arm
from core.program.steps import Step, moves_in
from core.program.waypoint import Waypoint
from core.program.whole_turns import reached_at


def on_usable_branches(arm: Arm, waypoints: Sequence[Waypoint], steps: Sequence[Step]) -> tuple[Waypoint, ...]:
    """Those that need no change, or that no branch helps, are as they were.

    A line or an arc cannot change branch, so the waypoints that those join all take the same one. Of the branches that
    will do, it is the nearest to where the arm was before.
    """
    named = {waypoint.name: waypoint for waypoint in waypoints}
    near = arm.home
    for names in _joined_by_paths(steps) if solver_for(arm).stable else ():
        group = [named[name] for name in names]
        postures = [reached_at(arm, waypoint) for waypoint in group]
        if any(q is None or arm.outside_limits(q).any() for q in postures):
            for waypoint, solution in zip(group, _nearest_for_all(arm, group, near), strict=False):
                named[waypoint.name] = replace(waypoint, q=solution.q, label=solution.label)
        q = reached_at(arm, named[names[-1]])
        near = near if q is None else q
    return tuple(named.values())


def _joined_by_paths(steps: Sequence[Step]) -> list[list[str]]:
    """The names of those that the program stops at, in groups, in the order in which it first gets to them."""
    moves = moves_in(steps)
    group_of = {move.to: [move.to] for move in moves}
    for before, move in pairwise(moves):
        one, other = group_of[before.to], group_of[move.to]
        if move.guides_tool and one is not other:
            one += other
            group_of |= dict.fromkeys(other, one)
    return list({id(group): group for group in group_of.values()}.values())


def _nearest_for_all(arm: Arm, group: Sequence[Waypoint], near: Floats) -> list[Solution]:
    """One solution for each, on one branch; or none."""
    firsts = [each for each in solve_ik(arm, group[0].pose, near).solutions if each.within_limits]
    for first in sorted(firsts, key=lambda solution: float(gaps(arm, solution.q, near))):
        found = [first]
        for waypoint in group[1:]:
            solutions = solve_ik(arm, waypoint.pose, found[-1].q).solutions
            same = next((each for each in solutions if each.within_limits and each.label == first.label), None)
            if same is None:
                break
            found.append(same)
        else:
            return found
    return []
