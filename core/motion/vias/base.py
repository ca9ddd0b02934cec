"""What a law through via points must provide, and the search for its shortest times."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.arrays import Floats

_LEAST_SHARE = 1e-3  # Of the longest segment's time, for one that hardly moves.
_BALANCING_ROUNDS = 40
_MOST_OPTIMISED = 25  # Segments. The optimiser's work goes as the cube of their number.
_HALVINGS = 50


@dataclass(frozen=True, eq=False)
class ViaLaw(ABC):
    """Through K `postures`, shape (K, n), with a top speed and a top acceleration for each joint."""

    postures: Floats
    speeds: Floats
    accelerations: Floats

    @abstractmethod
    def curves(self, durations: Floats) -> list[Any]:
        """A scipy `PPoly` for each joint, when the K - 1 segments take these times."""

    @abstractmethod
    def stretches(self, durations: Floats) -> Floats:
        """About how many times longer each segment must be, for each limit and joint. Shape (limits, K - 1, n).

        The times will do if none is over 1.
        """

    def shortest(self) -> Floats:
        """Each segment's time is changed in turn by what it asks for. If there are few, an optimiser then finishes."""
        travel = np.abs(np.diff(self.postures, axis=0))
        durations = (travel / self.speeds + np.sqrt(travel / self.accelerations)).max(axis=1)
        least = _LEAST_SHARE * durations.max()
        best = durations = np.maximum(durations, least)
        best_total = np.inf
        for _ in range(_BALANCING_ROUNDS):
            asked = self.stretches(durations).max(axis=(0, 2))
            if (total := asked.max() * durations.sum()) < best_total:
                best, best_total = durations, total
            durations = np.maximum(durations * np.sqrt(asked), least)
        best = self.just_fitting(best)
        if len(best) > _MOST_OPTIMISED:
            return best
        return min(best, self.just_fitting(self._optimised(best, least)), key=np.sum)

    def just_fitting(self, durations: Floats) -> Floats:
        """In the same proportions, and as short as they can be."""

        def fits(factor: float) -> bool:
            return bool(self.stretches(factor * durations).max() <= 1)

        low, high = 0.0, 1.0
        while not fits(high):
            low, high = high, 2 * high
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (low, middle) if fits(middle) else (middle, high)
        return high * durations

    def _optimised(self, durations: Floats, least: float) -> Floats:
        from scipy.optimize import NonlinearConstraint, minimize

        def use(factors: Floats) -> Floats:
            return self.stretches(factors * durations).ravel() ** 2

        def total(factors: Floats) -> float:
            return float(factors @ durations / durations.sum())

        found = minimize(
            total,
            np.ones(len(durations)),
            method="SLSQP",
            bounds=[(lowest, None) for lowest in np.minimum(least / durations, 1).tolist()],
            constraints=NonlinearConstraint(use, -np.inf, 1),
            options={"maxiter": 30},
        )
        return found.x * durations if np.isfinite(found.x).all() else durations
