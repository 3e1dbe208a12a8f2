"""Answers from the full stiffness tensor, with none of the papers' closed forms."""

import numpy as np

import tiseis_lib as ti

VOIGT = np.array([[0, 5, 4], [5, 1, 3], [4, 3, 2]])


def tensor(medium):
    """The 3×3×3×3 stiffness over density of one rock (Thomsen, 1986, eqs. 1 and 2)."""
    return medium.stiffness[VOIGT[:, :, None, None], VOIGT] / medium.rho


def eigen_solve(medium, phase_angle, wave):
    """Phase speed, energy velocity (…, 3) and polarization (…, 3), for one rock."""
    a = tensor(medium)
    angle = np.radians(np.asarray(phase_angle, dtype=float))
    n = np.stack([np.sin(angle), 0 * angle, np.cos(angle)], axis=-1)
    a_n = np.tensordot(n, a, axes=(-1, 3))  # a_ijkl n_l
    christoffel = np.einsum("...ijk,...j->...ik", a_n, n)
    # Motion across the plane of the normal and the axis is uncoupled from the rest.
    # Solving the blocks apart keeps SV and SH distinct where their speeds are equal.
    assert not christoffel[..., 1, ::2].any()
    motion = np.zeros_like(n)
    if wave == "SH":
        square, motion[..., 1] = christoffel[..., 1, 1], 1
    else:
        values, vectors = np.linalg.eigh(christoffel[..., ::2, ::2])
        which = {"SV": 0, "P": 1}[wave]
        square, motion[..., ::2] = values[..., which], vectors[..., which]
    speed = np.sqrt(square)
    energy = np.einsum("...ijk,...i,...k->...j", a_n, motion, motion)
    return speed, energy / speed[..., None], motion


def random_media(count, seed):
    """Stable solids far from weak anisotropy, some with c13 + c44 < 0 or c11 < c44."""
    rng = np.random.default_rng(seed)
    c33 = 10 ** rng.uniform(9, 11, count)
    c11 = c33 * 10 ** rng.uniform(-0.5, 0.7, count)
    c66 = c11 * rng.uniform(0.02, 0.95, count)
    return ti.Medium(
        c11=c11,
        c33=c33,
        c13=np.sqrt((c11 - c66) * c33) * rng.uniform(-0.7, 0.99, count),
        c44=c33 * rng.uniform(0.02, 0.8, count),
        c66=c66,
        rho=rng.uniform(1000, 3500, count),
    )
