"""Fit the weights of a log-linear model."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]


def logistic_loss(log_odds: Vector, happened: Vector) -> tuple[float, Vector]:
    """The log loss of the outcomes (each 0 or 1), and its gradient by each of the log odds."""
    log_totals = np.logaddexp(0, log_odds)
    return float(log_totals.sum() - happened @ log_odds), np.exp(log_odds - log_totals) - happened


def minimise(
    loss: Callable[[Vector], tuple[float, Vector]], start: Vector, rounds: int = 80, tolerance: float = 1e-5
) -> Vector:
    """L-BFGS with a backtracking line search. SciPy has one, at several times the size of all else installed."""
    point = start
    value, gradient = loss(point)
    history: list[tuple[Vector, Vector, float]] = []
    for _ in range(rounds):
        direction = -gradient
        shares = []
        for moved, turned, curvature in reversed(history):
            shares.append(moved @ direction / curvature)
            direction = direction - shares[-1] * turned
        if history:
            direction = direction * history[-1][2] / (history[-1][1] @ history[-1][1])
        else:
            direction = direction / max(1.0, float(np.linalg.norm(gradient)))
        for (moved, turned, curvature), share in zip(history, reversed(shares), strict=True):
            direction = direction + (share - turned @ direction / curvature) * moved
        step = 1.0
        while (trial := loss(point + step * direction))[0] > value + 1e-4 * step * (gradient @ direction):
            step /= 2
            if step < 1e-8:
                return point
        moved, turned = step * direction, trial[1] - gradient
        if (curvature := float(moved @ turned)) > 1e-10:
            history = [*history[-7:], (moved, turned, curvature)]
        gain = value - trial[0]
        point, (value, gradient) = point + moved, trial
        if gain < tolerance * max(1.0, abs(value)):
            break
    return point
