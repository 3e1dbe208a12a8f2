"""Rocks of low symmetry, and textbook solutions that share no code with the library."""

import numpy as np
from scipy.spatial.transform import Rotation

import tiseis_lib as ti
from tests.support.oracle import tensor

PAIRS = [(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)]
DOG, TAYLOR = ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone")
WATER = ti.Medium.fluid(vp=1500, rho=1000)
BRINE = ti.Fluid(bulk_modulus=2.25e9, rho=1000)
STANDARD = ti.fractured(
    ti.Medium(c11=20e9, c33=12e9, c13=5e9, c44=4e9, c66=6e9, rho=2000),
    [ti.FractureSet(normal_compliance=1 / 180e9, tangential_compliance=1 / 16e9)],
)


def triclinic(seed, strength=0.2):
    """An isotropic rock whose 21 stiffnesses are all disturbed, and stay stable."""
    rng = np.random.default_rng(seed)
    vp = rng.uniform(2000, 5000)
    host = ti.Medium.isotropic(
        vp=vp, vs=vp / rng.uniform(1.6, 2.4), rho=rng.uniform(2000, 2800)
    )
    half = np.linalg.cholesky(host.stiffness)
    half = half @ (np.eye(6) + strength * rng.uniform(-1, 1, (6, 6)))
    return ti.Solid(stiffness=half @ half.T, rho=host.rho)


def rotation(tilt, azimuth):
    return Rotation.from_euler("yz", [tilt, azimuth], degrees=True).as_matrix()


def transformed(rock, matrix):
    c = np.einsum("ia,jb,kc,ld,abcd->ijkl", *[matrix] * 4, rock.rho * tensor(rock))
    return ti.Solid(stiffness=[[c[*a, *b] for b in PAIRS] for a in PAIRS], rho=rock.rho)


def unit(polar, azimuth):
    t, f = np.broadcast_arrays(np.radians(polar), np.radians(azimuth))
    return np.stack([np.sin(t) * np.cos(f), np.sin(t) * np.sin(f), np.cos(t)], -1)


def angles(vector):
    x, y, z = np.moveaxis(vector, -1, 0)
    return np.degrees(np.arctan2(np.hypot(x, y), z)), np.degrees(np.arctan2(y, x))


def christoffel(rock, n):
    return np.einsum("ijkl,...j,...l->...ik", tensor(rock), n, n)


def zoeppritz(upper, lower, angle):
    """Rpp, Rps, Tpp and Tps, by Aki and Richards's explicit formulas."""
    (a1, b1, r1), (a2, b2, r2) = ((m.vp0, m.vs0, m.rho) for m in (upper, lower))
    p = np.sin(np.radians(angle)) / a1
    qa1, qb1, qa2, qb2 = (np.sqrt(v**-2 - p**2 + 0j) for v in (a1, b1, a2, b2))
    d = 2 * (r2 * b2**2 - r1 * b1**2)
    a, b, c = r2 - r1 - d * p**2, r2 - d * p**2, r1 + d * p**2
    e, f = b * qa1 + c * qa2, b * qb1 + c * qb2
    g, h = a - d * qa1 * qb2, a - d * qa2 * qb1
    det = e * f + g * h * p**2
    return (
        ((b * qa1 - c * qa2) * f - (a + d * qa1 * qb2) * h * p**2) / det,
        -2 * qa1 * (a * b + c * d * qa2 * qb2) * p * a1 / (b1 * det),
        2 * r1 * qa1 * f * a1 / (a2 * det),
        2 * r1 * qa1 * h * p * a1 / (b2 * det),
    )
