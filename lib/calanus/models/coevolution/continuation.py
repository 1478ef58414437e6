"""Pseudo-arclength continuation of the solutions of any smooth system. It knows no model.

A system maps a point to its residuals and their Jacobian. `free` lists the coordinates that may
move, which are one more than the residuals, so that the solutions form a curve.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

System = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]

NEWTON_STEPS, NEWTON_TOLERANCE = 9, 1e-7  # the error left is about the square of the tolerance
SHORTEST_STEP, MOST_STEPS, FAR = 1e-6, 3000, 3.0
SHARPEST_TURN = 0.2  # radians between neighbouring tangents


class Lost(ArithmeticError):
    """The curve could be followed no further."""


class Point(NamedTuple):
    """A solution, and the unit tangent of the curve there."""

    at: np.ndarray
    tangent: np.ndarray


@dataclass(frozen=True)
class Curve:
    """The solutions of `system` along which only the coordinates `free` change."""

    system: System
    free: list[int]

    def settle(self, guess: np.ndarray, heading: np.ndarray) -> Point:
        """The solution in the plane through `guess` square to `heading`, by Newton's method."""
        at, tangent, last_move = guess.copy(), np.zeros_like(guess), 1.0
        sides = np.zeros((len(self.free), 2))  # the second column gives the tangent
        sides[-1, 1] = 1
        for _ in range(NEWTON_STEPS):
            residuals, jacobian = self.system(at)
            sides[:-1, 0] = -residuals
            try:
                move, along = np.linalg.solve(np.vstack([jacobian, heading])[:, self.free], sides).T
            except np.linalg.LinAlgError:
                break
            size = np.abs(move).max()
            if not size < 2 * last_move:  # diverging, or NaN
                break
            at[self.free] += move
            if size < NEWTON_TOLERANCE:
                tangent[self.free] = along / np.linalg.norm(along)
                return Point(at, tangent)
            last_move = size
        raise Lost

    def follow(self, point: Point, step: float, longest: float) -> Iterator[tuple[Point, Point]]:
        """The two ends of each step from `point` on, for as long as the caller wants them.

        Far from the origin, steps may exceed `longest` in proportion.
        """
        for _ in range(MOST_STEPS):
            try:
                guess = point.at + step * point.tangent
                ahead = self.settle(guess, point.tangent)
                turn = np.arccos(min(point.tangent @ ahead.tangent, 1))
                bend = max(turn, np.linalg.norm(ahead.at - guess) / step) / SHARPEST_TURN
            except Lost:
                bend = np.inf
            if bend < 1:
                yield point, ahead
                limit = longest * max(1, np.linalg.norm(ahead.at) / FAR)
                point, step = ahead, min(limit, step / max(2 * bend, 0.6))
            elif (step := step / 2) < SHORTEST_STEP:
                break
        raise Lost

    def locate(self, before: Point, after: Point, test: Callable[[Point], float]) -> Point:
        """The point within one step at which `test` changes sign."""
        chord = after.at - before.at

        def between(share: float) -> Point:
            if share in (0, 1):
                return after if share else before
            return self.settle(before.at + share * chord, chord)

        return between(brentq(lambda share: test(between(share)), 0, 1, xtol=1e-9))

    def reach(self, before: Point, after: Point, coordinate: int, value: float) -> Point:
        """The point within one step at which a coordinate takes a value."""
        point = self.locate(before, after, lambda point: point.at[coordinate] - value)
        point.at[coordinate] = value
        return point

    def folds(self, parameter: int, second: int) -> "Curve":
        """The curve on which this one turns back in `parameter`, as a second parameter is freed.

        The added equation sets the least singular value of the Jacobian to zero. Second derivatives
        commute, so one difference along the null vector gives its whole gradient.
        """
        state = [index for index in self.free if index != parameter]

        def system(at: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            residuals, jacobian = self.system(at)
            if not np.isfinite(jacobian).all():
                raise Lost
            left, values, right = np.linalg.svd(jacobian[:, state])
            nudged, nudge = at.copy(), 1e-6
            nudged[state] += nudge * right[-1]
            gradient = left[:, -1] @ (self.system(nudged)[1] - jacobian) / nudge
            return np.append(residuals, values[-1]), np.vstack([jacobian, gradient])

        return Curve(system, [*self.free, second])


def differenced(function: Callable[[np.ndarray], np.ndarray], nudge: float = 1e-6) -> System:
    """One equation as a system, by central differences. `function` takes points as columns."""

    def system(at: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        nudges = nudge * np.eye(len(at))
        values = function(np.vstack([at, at + nudges, at - nudges]).T)
        above, below = values[1:].reshape(2, 1, -1)
        return values[:1], (above - below) / (2 * nudge)

    return system
