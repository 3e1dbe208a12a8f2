"""What a careful user would write with numpy and scipy alone."""

import numpy as np
from scipy.optimize import brentq

import tiseis_lib as ti


def textbook_speeds(m: ti.Medium, phase_angle: np.ndarray) -> tuple[np.ndarray, ...]:
    """Berryman's equations 1–4, with one sin, one cos and shared terms."""
    angle = np.radians(phase_angle)
    s, k = np.sin(angle) ** 2, np.cos(angle) ** 2
    trace = (m.c11 + m.c44) * s + (m.c33 + m.c44) * k
    split = (m.c11 - m.c44) * s - (m.c33 - m.c44) * k
    r = np.sqrt(split**2 + 4 * (m.c13 + m.c44) ** 2 * s * k)
    return (
        np.sqrt((trace + r) / (2 * m.rho)),
        np.sqrt((trace - r) / (2 * m.rho)),
        np.sqrt((m.c66 * s + m.c44 * k) / m.rho),
    )


def times_by_brentq(m: ti.Medium, h: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    """PP times, with one root search in the ray parameter for each offset."""
    a11, a33, a13, a44 = (c / m.rho for c in (m.c11, m.c33, m.c13, m.c44))
    a, b0 = a33 * a44, a33 + a44
    b1, c1, c2 = (a13 + a44) ** 2 - a11 * a33 - a44**2, a11 + a44, a11 * a44

    def ray(p: float) -> tuple[float, np.ndarray]:
        x = p * p
        b = b0 + b1 * x
        r = np.sqrt(b * b - 4 * a * (1 - c1 * x + c2 * x * x))
        y = (b - r) / (2 * a)
        q = np.sqrt(y)
        return 2 * p * (h @ ((b1 * y + c1 - 2 * c2 * x) / (r * q))), q

    limit = (1 - 1e-12) / np.sqrt(a11.max())
    times = []
    for offset in offsets:
        p = brentq(lambda p, x=offset: ray(p)[0] - x, 0, limit, xtol=1e-7 * limit)
        times.append(p * offset + 2 * h @ ray(p)[1])
    return np.array(times)
