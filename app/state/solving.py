"""The solutions of the target, and which one is selected."""

from dataclasses import dataclass, field

import numpy as np

import core
from app.study.values import Branch, Study
from core.arrays import Floats
from core.ik.nearest import nearest_attempt
from core.ik.turns import unwrapped


@dataclass(frozen=True, eq=False)
class Solved:
    """`solutions` are in `solve_ik`'s order. If none can be used, `nearest` is the best the arm can do.

    `contacts` are by branch number.
    """

    solutions: list[core.Solution] = field(default_factory=list)
    reason: str | None = None
    nearest: core.Attempt | None = None
    contacts: dict[int, core.Contact] = field(default_factory=dict)

    def select(self, arm: core.Arm, held: Branch | None) -> core.Solution | None:
        """The held branch if the target still has it, or else the nearest usable one, clear if possible."""
        if not self.solutions:
            return None
        if held and not core.ik_method(arm).stable_labels:
            return min(self.solutions, key=lambda s: float(np.abs(unwrapped(arm, s.q, held.q) - held.q).sum()))
        best = min(self.solutions, key=lambda s: (not s.within_limits, s.branch in self.contacts))
        return next((s for s in self.solutions if held and s.label == held.label), best)


def solve(study: Study, check_contact: bool, explain: bool) -> Solved:
    """`explain` adds the slow part: why no solution can be used, and what comes nearest."""
    result = core.solve_ik(study.arm, study.target, study.joints)
    postures = [solution.q for solution in result.solutions]
    found = core.find_contacts(study.arm, postures) if check_contact and postures else []
    contacts = {s.branch: contact for s, contact in zip(result.solutions, found, strict=False) if contact}
    if not explain or (result.solutions and result.solutions[0].within_limits):
        return Solved(result.solutions, contacts=contacts)
    nearest = result.nearest or nearest_attempt(study.arm, study.target, study.joints)
    return Solved(result.solutions, result.reason, nearest, contacts)


def distance(solution: core.Solution, q: Floats) -> float:
    return float(np.linalg.norm(solution.q - q))
