"""A cubic for each segment, with the velocity and the acceleration continuous, and at rest at both ends.

A segment that lasts T is q(t) = a0 + a1 t + a2 t² + a3 t³. Its acceleration peaks at an end, and its speed there or at

    t = -a2 / (3 a3)
"""

from typing import Any

import numpy as np

from core.arrays import Floats
from core.motion.vias.base import ViaLaw


class CubicSplineLaw(ViaLaw):
    def curves(self, durations: Floats) -> list[Any]:
        from scipy.interpolate import PPoly

        spline = self._spline(durations)
        return [PPoly(spline.c[..., joint], spline.x) for joint in range(self.postures.shape[1])]

    def stretches(self, durations: Floats) -> Floats:
        a3, a2, a1, _ = self._spline(durations).c
        end = durations[:, None]
        vertex = np.clip(np.divide(-a2, 3 * a3, out=np.zeros_like(a2), where=a3 != 0), 0, end)
        speeds = [np.abs(a1 + 2 * a2 * t + 3 * a3 * t**2) / self.speeds for t in (0, vertex, end)]
        accelerations = [np.abs(2 * a2 + 6 * a3 * t) / self.accelerations for t in (0, end)]
        return np.array([*speeds, *np.sqrt(accelerations)])

    def _spline(self, durations: Floats) -> Any:
        from scipy.interpolate import CubicSpline

        return CubicSpline(np.append(0, np.cumsum(durations)), self.postures, bc_type="clamped")
