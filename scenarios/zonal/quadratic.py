"""Small strictly convex quadratic programmes, by Goldfarb and Idnani's dual method.

It touches only the rows that come to be violated, so a month of hourly limits costs little.
"""

import numpy as np
from numpy.typing import NDArray

from scenarios.errors import RunError

Array = NDArray[np.float64]

TOLERANCE = 1e-7  # in the units of x
STEPS_PER_VARIABLE = 200


class Quadratic:
    """Minimises x . hessian . x / 2 + gradient . x, subject to rows x <= limits."""

    def __init__(self, hessian: Array, rows: Array) -> None:
        lengths = np.linalg.norm(rows, axis=1)
        self._lengths = np.where(lengths > 0, lengths, 1.0)
        self._rows = rows / self._lengths[:, None]
        # With x = root z, the programme asks for the nearest z.
        self._root = np.linalg.inv(np.linalg.cholesky(hessian)).T

    def solve(self, gradient: Array, limits: Array, rounding: float = 0.0) -> Array | None:
        """None if no x is within the limits. Rows that conflict may be broken by `rounding`."""
        root, rows, limits = self._root, self._rows, limits / self._lengths
        x: Array = -root @ (root.T @ gradient)
        tolerance = TOLERANCE + 1e-13 * np.abs(x).max(initial=0)
        normals, duals = np.empty((len(x), 0)), np.empty(0)  # of the rows that hold x
        entering, dual = None, 0.0
        for _ in range(STEPS_PER_VARIABLE * (len(x) + 1)):
            if entering is None:
                excess = rows @ x - limits
                if excess.max(initial=0) <= tolerance:
                    return x
                entering, dual = int(excess.argmax()), 0.0
            normal = rows[entering] @ root
            shares = np.linalg.lstsq(normals, normal, rcond=None)[0] if len(duals) else duals
            direction = normal - normals @ shares
            room = direction @ direction
            is_free = room > 1e-18 * (normal @ normal) and len(duals) < len(x)
            full = (rows[entering] @ x - limits[entering]) / room if is_free else np.inf
            ratios = np.divide(duals, shares, out=np.full(len(duals), np.inf), where=shares > 1e-12)
            step = min(full, ratios.min(initial=np.inf))
            if step == np.inf:
                return x if (rows @ x - limits).max() <= rounding else None
            if is_free:
                x = x - step * (root @ direction)
            duals, dual = duals - step * shares, dual + step
            if step == full:
                normals, duals = np.column_stack([normals, normal]), np.append(duals, dual)
                entering = None
            else:
                staying = np.arange(len(duals)) != ratios.argmin()
                normals, duals = normals[:, staying], duals[staying]
        raise RunError("a quadratic programme did not settle; are its figures of very unlike size?")
