"""What a careful user would write with numpy and scipy alone."""

import numpy as np
from scipy.optimize import brentq, least_squares, minimize

import tiseis_lib as ti

VOIGT = np.array([[0, 5, 4], [5, 1, 3], [4, 3, 2]])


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


def waves_by_eigh(
    solid: ti.Solid, polar: np.ndarray, azimuth: np.ndarray
) -> tuple[np.ndarray, ...]:
    """Speeds, polarizations and group velocities, with the slowest wave first."""
    a = solid.stiffness[VOIGT[:, :, None, None], VOIGT] / solid.rho
    dive, turn = np.radians(polar), np.radians(azimuth)
    sine = np.sin(dive)
    n = np.stack([sine * np.cos(turn), sine * np.sin(turn), np.cos(dive)], axis=-1)
    half = np.einsum("ijkl,nl->nijk", a, n, optimize=True)
    squares, u = np.linalg.eigh(np.einsum("nijk,nj->nik", half, n))
    speed = np.sqrt(squares)
    flux = np.einsum("nijk,nim,nkm->nmj", half, u, u, optimize=True)
    return speed, u, flux / speed[..., None]


def pp_by_solve(upper: ti.Medium, lower: ti.Medium, angle: np.ndarray) -> np.ndarray:
    """The PP coefficient from the four boundary conditions, where SV does not fold."""
    p = np.sin(np.radians(angle)) / textbook_speeds(upper, angle)[0]

    def down(m: ti.Medium) -> list[np.ndarray]:
        """u1, t3, u3 and t1 of the downgoing P and SV waves."""
        a, b, e = m.rho - m.c11 * p * p, m.rho - m.c44 * p * p, (m.c13 + m.c44) * p
        mean = (m.c33 * a + m.c44 * b + e * e) / (2 * m.c33 * m.c44)
        root = np.sqrt(mean * mean - a * b / (m.c33 * m.c44) + 0j)
        qp, qs = (
            q * np.where(q.imag < 0, -1, 1) for q in np.sqrt([mean - root, mean + root])
        )
        waves = (qp, e * qp, a - m.c44 * qp * qp), (qs, b - m.c33 * qs * qs, e * qs)
        return [
            np.array(
                [u1, m.c13 * p * u1 + m.c33 * q * u3, u3, m.c44 * (q * u1 + p * u3)]
            )
            for q, u1, u3 in waves
        ]

    above, below = down(upper), down(lower)
    up = np.array([-1, -1, 1, 1])[:, None]
    matrix = np.transpose([up * above[0], up * above[1], *below], (2, 1, 0))
    return np.linalg.solve(matrix, above[0].T[..., None])[:, 0, 0]


def eta_by_least_squares(offset: np.ndarray, time: np.ndarray) -> float:
    """η of the layer with δ = 0 and vp0/vs0 = 2 whose exact PP times fit best."""

    def misses(x: np.ndarray) -> np.ndarray:
        t0, vp0, eta = x
        rock = ti.Medium.from_thomsen(
            vp0=vp0, vs0=vp0 / 2, epsilon=eta, delta=0, gamma=0, rho=2400
        )
        return ti.traveltime(rock, vp0 * t0 / 2, offset) - time

    slope, intercept = np.polyfit(offset**2, time**2, 1)
    start = [intercept**0.5, slope**-0.5, 0]
    return least_squares(misses, start, x_scale=[1, 1000, 1]).x[2]


def times_by_minimize(
    layers: list[ti.Solid], h: np.ndarray, offsets: np.ndarray
) -> np.ndarray:
    """PP times to offset vectors, as the greatest p·x + Σ h (q↓ − q↑) for each.

    The q are eigenvalues of Stroh's matrix, in units of km, s and density.
    """
    a = np.array([rock.stiffness / rock.rho / 1e6 for rock in layers])
    a = a[:, VOIGT[:, :, None, None], VOIGT]
    inverse, stroh = np.linalg.inv(a[:, :, 2, :, 2]), np.empty((len(layers), 6, 6))
    stroh[:, :3, 3:] = inverse

    def minus_time(p: np.ndarray, x: np.ndarray) -> float:
        s = p @ a[:, :, :2, :, 2]
        turn = -inverse @ s.swapaxes(1, 2)
        stroh[:, :3, :3], stroh[:, 3:, 3:] = turn, turn.swapaxes(1, 2)
        stroh[:, 3:, :3] = np.eye(3) - p @ (a[:, :, :2, :, :2] @ p) - s @ turn
        q = np.linalg.eigvals(stroh)
        if np.iscomplexobj(q):  # past the edge of a layer's P sheet
            return 0.0
        q.sort()
        return -p @ x - h @ (q[:, 3] - q[:, 2]) / 1000

    return np.array([-minimize(minus_time, [0, 0], (x / 1000,)).fun for x in offsets])


def isotropic_phase_shift(
    section: np.ndarray, dt: float, dx: float, speeds: np.ndarray, dz: float
) -> np.ndarray:
    """Gazdag's migration with one speed for each depth step, and no padding."""
    waves = np.fft.rfft2(section)
    k = 2 * np.pi * np.fft.fftfreq(section.shape[0], dx)[:, None]
    omega = 2 * np.pi * np.fft.rfftfreq(section.shape[1], dt)
    image = []
    for speed in speeds:
        image.append(waves.sum(axis=1))
        square = (2 * omega / speed) ** 2 - k**2
        waves *= np.exp(1j * dz * np.sqrt(np.maximum(square, 0))) * (square > 0)
    return np.fft.ifft(image).real.T * 2 / section.shape[1]
