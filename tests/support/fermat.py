"""P times by Fermat's principle: the least time over the corners of a path.

It shares no code with the library, and knows nothing of Snell's law.
"""

import numpy as np
from scipy.optimize import minimize

from tests.support.oracle import tensor


def straight(a, d):
    """The time along the vector d, and its gradient, which is the slowness.

    Half the squared time is the Legendre transform of half of P's eigenvalue.
    """
    length = np.linalg.norm(d)

    def loss(s):
        squares, u = np.linalg.eigh(np.einsum("ijkl,j,l->ik", a, s, s))
        slope = np.einsum("ijkl,i,k,l->j", a, u[:, 2], u[:, 2], s)
        return squares[2] / 2 - s @ d / length, slope - d / length

    start = d / length / a[2, 2, 2, 2]
    found = minimize(loss, start, jac=True, options={"gtol": 1e-9})
    slowness = np.sqrt(-2 * found.fun)
    return slowness * length, found.x / slowness


def least_time(layers, thickness, source, receiver, *, reflected=True, gradient=(0, 0)):
    """From (x1, x2) to (x1, x2). The last interface deepens by `gradient` from 0."""
    moduli = [tensor(rock) / 1e6 for rock in layers]  # in km and s
    depths = np.r_[0, np.cumsum(thickness)] / 1000
    slopes = np.zeros((len(depths), 2))
    slopes[-1] = gradient
    if reflected:
        moduli += moduli[::-1]
        depths, slopes = (np.concatenate([v, v[-2::-1]]) for v in (depths, slopes))
    guess = np.linspace(source, receiver, len(depths)) / 1000

    def time(corners):
        xy = np.vstack([guess[0], corners.reshape(-1, 2), guess[-1]])
        path = np.column_stack([xy, depths + (xy * slopes).sum(axis=1)])
        legs = [
            straight(*leg) for leg in zip(moduli, np.diff(path, axis=0), strict=True)
        ]
        jump = -np.diff([slowness for _, slowness in legs], axis=0)
        slope = jump[:, :2] + jump[:, 2:] * slopes[1:-1]
        return sum(t for t, _ in legs), slope.ravel()

    if len(moduli) == 1:
        return time(np.empty(0))[0]
    return minimize(time, guess[1:-1].ravel(), jac=True, options={"gtol": 1e-7}).fun
