"""Linear segments with parabolic blends, as in Craig's section 7.3. The arm passes near each via point.

Each joint blends at its own acceleration a. A segment that covers D in td has the velocity v, and a blend lasts tb:

    between via points          v = D / td
    the first, or the last      v = D / (td - tb/2),    where  tb = td - sqrt(td² - 2 |D| / a)
    at every point              tb = |change of v| / a

A via point's blend is centred on its time. The first blend begins the move, and the last one ends it.
"""

from typing import Any

import numpy as np

from core.arrays import Floats
from core.motion.vias.base import ViaLaw


class LinearWithBlendsLaw(ViaLaw):
    def curves(self, durations: Floats) -> list[Any]:
        from scipy.interpolate import PPoly

        velocities, blends = self._velocities_and_blends(durations)
        times = np.append(0, np.cumsum(durations))[:, None]
        starts = times - self._shares_before * blends
        curves = []
        for joint, start in enumerate(self.postures[0]):
            edges = np.maximum.accumulate(np.column_stack([starts[:, joint], (starts + blends)[:, joint]]).ravel())
            changes = np.diff(velocities[:, joint], prepend=0, append=0)
            in_blends = np.sign(changes) * self.accelerations[joint]
            steps = np.column_stack([in_blends, 0 * in_blends]).ravel()[:-1]
            is_kept = np.diff(edges) > 0
            curve = PPoly(steps[None, is_kept], np.append(edges[0], edges[1:][is_kept])).antiderivative(2)
            curve.c[-1] += start
            curves.append(curve)
        return curves

    def stretches(self, durations: Floats) -> Floats:
        """The two blends of a segment must not overlap."""
        velocities, blends = self._velocities_and_blends(durations)
        before = self._shares_before * blends
        in_blends = (blends - before)[:-1] + before[1:]
        to_cover = self._ends * 2 * np.abs(np.diff(self.postures, axis=0)) / self.accelerations
        seconds = durations[:, None]
        return np.array([np.abs(velocities) / self.speeds, np.sqrt(in_blends / seconds), np.sqrt(to_cover) / seconds])

    @property
    def _shares_before(self) -> Floats:
        """Of each point's blend, the share that comes before the point's time. Shape (K, 1)."""
        return np.concatenate([[0], np.full(len(self.postures) - 2, 0.5), [1]])[:, None]

    @property
    def _ends(self) -> Floats:
        """How many of the move's two ends each segment has. Shape (K - 1, 1)."""
        return np.bincount([0, len(self.postures) - 2])[:, None].astype(float)

    def _velocities_and_blends(self, durations: Floats) -> tuple[Floats, Floats]:
        """With e ends, D = v (td - e v / 2a). This is the root of that for v, in a form that does not cancel."""
        travel, seconds = np.diff(self.postures, axis=0), durations[:, None]
        slack = seconds**2 - self._ends * 2 * np.abs(travel) / self.accelerations
        velocities = 2 * travel / (seconds + np.sqrt(np.maximum(slack, 0)))
        return velocities, np.abs(np.diff(velocities, axis=0, prepend=0, append=0)) / self.accelerations
