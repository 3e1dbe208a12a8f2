"""The blocked speeds lose no digits, against the same roots in 50-digit arithmetic."""

import functools
from decimal import Decimal, localcontext
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tiseis_lib as ti
from tests.support.oracle import random_media
from tiseis_lib._base import numerics

PI = Decimal("3.14159265358979323846264338327950288419716939937510")
TOUCHING = ti.Medium(  # P and SV all but meet at θm
    c11=12e9, c33=10e9, c44=3e9, c66=3e9, rho=2000,
    c13=-3e9 * (1 - np.r_[np.geomspace(1e-10, 0.1, 10), 0.02, 0.04, 0.41, 0.42]),
)  # fmt: skip
MUD = ti.Medium.from_thomsen(
    vp0=1600, vs0=[30, 100, 300], epsilon=0.1, delta=0.02, gamma=0.1, rho=1700
)
CROSSING = ti.Medium(  # across the axis, P is as slow as SV, or they change places
    c11=[3e9, 2.5e9, 3.3e9], c33=10e9, c13=1e9, c44=3e9, c66=2e9, rho=2000,
)  # fmt: skip
UNCOUPLED = ti.Medium(c11=14e9, c33=10e9, c13=-3e9, c44=3e9, c66=3e9, rho=2000)
ODD = [*TOUCHING, *MUD, *CROSSING, UNCOUPLED]
ROCKS = ti.stack([*ODD, *ti.rocks(), *random_media(40, seed=3)])
MEETING = TOUCHING.theta_m[0] + np.array([0, 1e-4, -1e-3, 0.01, -0.1])
ANGLES = np.r_[0, 90, 1e-7, 90 - 1e-7, 89.99, 20, 45, 70, 135, MEETING, -90, 180]


@functools.cache
def true_squares(nudge=0):
    """The eigenvalues of the Christoffel matrix, as (wave, rock, angle)."""

    def eigenvalues(m, degrees):
        term = sine = Decimal(degrees) * PI / 180
        x2 = term * term
        for n in range(2, 70, 2):
            term *= -x2 / (n * (n + 1))
            sine += term
        s = min(sine * sine, 1) * (1 - Decimal(nudge))
        k = 1 - s
        c11, c33, c13, c44, c66 = map(Decimal, (m.c11, m.c33, m.c13, m.c44, m.c66))
        g11, g33 = c11 * s + c44 * k, c44 * s + c33 * k
        r = ((g11 - g33) ** 2 + 4 * (c13 + c44) ** 2 * s * k).sqrt()
        roots = (g11 + g33 + r) / 2, (g11 + g33 - r) / 2, c66 * s + c44 * k
        return [float(root / Decimal(m.rho)) for root in roots]

    with localcontext(prec=50):
        return np.transpose([[eigenvalues(m, a) for m in ROCKS] for a in ANGLES])


def as_a_table():
    return ti.phase_velocities(ROCKS[:, None], np.tile(ANGLES, 20))


def one_by_one():
    return ti.phase_velocities(ROCKS[:, None], np.tile(ANGLES, (len(ROCKS), 1)))


def rock_by_rock():
    each = [ti.phase_velocities(rock, np.tile(ANGLES, 1400)) for rock in ROCKS]
    waves = {
        w: [getattr(v, w).flat[-ANGLES.size :] for v in each] for w in ("p", "sv", "sh")
    }
    return SimpleNamespace(**waves)


@pytest.mark.parametrize("compute", [as_a_table, one_by_one, rock_by_rock])
def test_only_the_last_digit_is_lost(compute):
    v, true = compute(), true_squares()
    found = np.array([v.p, v.sv, v.sh])[..., : ANGLES.size]
    # SV is a difference, so off the axes its error is in units of P's square.
    # The last digit of sin² counts too, where P and SV nearly meet at 90°.
    allowed = 1e-15 * true[0] + abs(true_squares(nudge=2**-52) - true)
    assert (abs(found**2 - true) < allowed).all()
    assert_allclose(found[..., :2], np.sqrt(true[..., :2]), rtol=1e-15)


def test_the_axes_are_exact():
    s, k = numerics.sin2_cos2(np.array([0, 90, -90, 180, 270, np.nan]))
    assert_array_equal(s[:3], [0, 1, 1])
    assert_array_equal(k, [1, 0, 0, 1, 0, np.nan])


@pytest.mark.parametrize(
    ("missing", "lost"), [("c13", ["p", "sv"]), ("c66", ["sh"]), ("c11", ["p", "sv"])]
)
def test_a_missing_value_spoils_only_its_own_speeds(missing, lost):
    names = ("c11", "c33", "c13", "c44", "c66", "rho")
    values = {name: getattr(ti.rocks(), name).copy()[:, None] for name in names}
    values[missing][7] = np.nan
    angles = np.r_[np.nan, np.linspace(0, 90, 400)]
    speeds = ti.phase_velocities(ti.Medium(**values), angles)
    alone = ti.phase_velocities(ti.Medium(**values)[7], np.tile(angles, 50))
    for wave in ("p", "sv", "sh"):
        expected = np.isnan(angles) | ((np.arange(58) == 7) & (wave in lost))[:, None]
        assert_array_equal(np.isnan(getattr(speeds, wave)), expected)
        assert_array_equal(np.isnan(getattr(alone, wave)), np.tile(expected[7], 50))


def test_a_million_angles_give_what_each_wave_gives_alone():
    rock, angles = ti.rock("Muscovite crystal"), np.linspace(-180, 180, 10**6)
    speeds = ti.phase_velocities(rock, angles.reshape(1000, 1000))
    for wave in ("P", "SV", "SH"):
        alone = ti.phase_velocity(rock, angles, wave=wave)
        assert_allclose(getattr(speeds, wave.lower()).ravel(), alone, rtol=1e-14)


@pytest.mark.parametrize("compute", [one_by_one, rock_by_rock])
def test_the_shear_waves_do_not_split_on_the_axis(compute):
    v = compute()
    assert_array_equal(np.array(v.sv)[:, 0], np.array(v.sh)[:, 0])


@pytest.mark.parametrize("infinity", [np.inf, -np.inf])
@pytest.mark.parametrize(
    ("rocks", "count"), [(MUD[0], 3), (MUD[0], 50_000), (ROCKS[:, None], 500)]
)
def test_an_infinite_angle_is_refused_with_its_index(rocks, count, infinity):
    angles = np.r_[np.nan, np.zeros(count - 2), infinity]
    with pytest.raises(ValueError, match=rf"phase_angle must be finite.*{count - 1}\b"):
        ti.phase_velocities(rocks, angles)
