"""The solutions, as translucent arms."""

from collections.abc import Iterator

import numpy as np

import core
from app.state.model import Model
from app.theme import ink_on
from app.view.arm_mesh import COARSE, MEDIUM, QUICK, arm_mesh
from app.view.drawing import Drawable, Label, Layer, Solid
from core.arrays import Floats
from core.body import Body
from core.ik.turns import unwrapped


def shown_solutions(model: Model) -> list[core.Solution]:
    """Those that have a ghost. One that the arm itself stands in has none, and a program shows none."""
    mode = model.display.ghosts if model.display.timeline == "move" else "none"
    wanted = [s for s in model.solved.solutions if mode == "all" or (mode == "selected" and s is model.selected)]
    return [s for s in wanted if np.abs(unwrapped(model.arm, s.q, model.joints) - model.joints).max() > 1e-4]


def ghosts(model: Model, body: Body, moving: bool, hurried: bool) -> Iterator[Drawable]:
    mesh, theme = arm_mesh(body, COARSE if hurried else QUICK), model.theme
    solutions = [s for s in shown_solutions(model) if s is model.selected or not moving]
    if (
        not model.solved.solutions
        and model.solved.nearest
        and model.display.ghosts != "none"
        and model.display.timeline == "move"
    ):
        yield Solid(mesh, Layer.SHELL, body.motions(model.solved.nearest.q), theme.muted, alpha=0.22, rim=0.35)
    if not solutions:
        return
    quiet = 0.4 if moving else 1.0
    has_chosen = model.selected in solutions
    solutions.sort(key=lambda solution: solution is not model.selected)
    whole = body.motions(np.array([solution.q for solution in solutions]))
    # The numbers go at the joint where the ghosts are farthest apart.
    hubs = np.einsum(
        "sjab,jb->sja", whole[:, :-1, :3], np.pad(body.arm._skeleton.arrivals[:-1], ((0, 0), (0, 1)), constant_values=1)
    )
    elbows = hubs[:, hubs.var(axis=0).sum(axis=1).argmax() if len(solutions) > 1 else (body.arm.n - 1) // 2]
    for solution, motions, elbow in zip(solutions, _unshared(body, whole), elbows, strict=True):
        colour = theme.numbered(solution.branch)
        if solution is model.selected:
            yield Solid(
                mesh if hurried else arm_mesh(body, MEDIUM), Layer.SHELL, motions, colour, alpha=0.6 * quiet, rim=0.3
            )
        else:
            strength = quiet * theme.ghost * (1.0 if solution.within_limits else 0.65) * (1.6 - 0.6 * has_chosen)
            yield Solid(mesh, Layer.GLASS, motions, colour, alpha=strength, rim=1.8 * strength)
        if not moving:
            number, is_small = str(solution.branch + 1), solution is not model.selected
            yield Label(number, elbow, ink_on(colour).name(), fill=colour, small=is_small)


def _unshared(body: Body, whole: Floats) -> Floats:
    """Each ghost's link motions. A link that an earlier ghost has too is shrunk away, so colours stay pure."""
    motions = whole.copy()
    if body.arm.prismatic.any():  # A slide's bar needs both its links.
        return motions
    same = np.abs(motions[:, None] - motions).max(axis=(-2, -1)) < 1e-6
    shared = (same & np.tri(len(motions), k=-1, dtype=bool)[..., None]).any(axis=1)
    motions[shared, :3, :3] = 0
    return motions
