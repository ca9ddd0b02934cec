"""The Jacobian at the present posture."""

import numpy as np

from app.formatting import fixed
from app.panels.working.matrix import MatrixCard
from app.state.model import Model
from app.widgets.basics import STRETCH, column, label
from app.widgets.choosers import Segments
from app.widgets.panel import Panel

_ROWS = ("vx", "vy", "vz", "ωx", "ωy", "ωz")
_COLUMNS_A_BLOCK = 6


class JacobianPage(Panel):
    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self._axes, self._in_tool = Segments("Jacobian axes", {"world": "World axes", "tool": "Tool axes"}), False
        self._axes.show_key("world")
        self._axes.chosen.connect(self._choose)
        self._card, self._facts = MatrixCard(model, "Jacobian", self._axes), label(wrap=True)
        about = "From joint speeds to the tool's velocity v and angular velocity ω, always in metres and radians."
        self.setLayout(column(self._card, self._facts, label(about, "muted", wrap=True), STRETCH, spacing=7))
        self.follow(self._show, model.joints_changed, eased=self.while_playing)

    def _choose(self, axes: str) -> None:
        self._in_tool = axes == "tool"
        self._show()

    def _show(self) -> None:
        arm, jacobian = self.model.arm, self.model.arm.jacobian(self.model.joints)
        if self._in_tool:
            jacobian = np.kron(np.eye(2), self.model.tool_pose[:3, :3].T) @ jacobian
        self._card.matrix = jacobian
        rows: list[list[str]] = []
        for block in np.array_split(np.arange(arm.n), -(-arm.n // _COLUMNS_A_BLOCK)):
            rows.append(["", *(f"J{j + 1}" for j in block)])
            rows += [
                [name, *(fixed(x, 3) for x in values[block])] for name, values in zip(_ROWS, jacobian, strict=True)
            ]
        self._card.grid.show_rows(rows, (0, 7))
        values = np.linalg.svd(jacobian, compute_uv=False)
        facts = [f"Rank: {np.sum(values > 1e-9)}", f"Singular values: {', '.join(fixed(value, 3) for value in values)}"]
        if arm.n == 6:
            facts.append(f"Determinant: {fixed(np.linalg.det(jacobian), 5)}")
        self._facts.setText("\n".join(facts))
