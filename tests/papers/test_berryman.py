"""Berryman (2007): each numbered equation typed as printed, and his tables."""

from types import SimpleNamespace

import numpy as np
import pytest
from numpy import cos, sin, sqrt, tan
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support.oracle import eigen_solve, random_media
from tiseis_lib.papers import berryman

ANGLES = np.linspace(0.5, 89.5, 90)
ROCKS = ti.rocks()[:, None]
c11, c33, c13, c44, c66 = (getattr(ROCKS, f"c{ij}") for ij in (11, 33, 13, 44, 66))
rho, vp0, vs0 = ROCKS.rho, ROCKS.vp0, ROCKS.vs0
eps, delta, gamma = ROCKS.epsilon, ROCKS.delta, ROCKS.gamma
t, tm, zm = np.radians(ANGLES), np.radians(ROCKS.theta_m), ROCKS.zeta_m
s, k = sin(t) ** 2, cos(t) ** 2

# The pieces that several equations share.
LINEAR = (c11 - c44) * s + (c33 - c44) * k
R = sqrt(((c11 - c44) * s - (c33 - c44) * k) ** 2 + 4 * (c13 + c44) ** 2 * s * k)
CHI = (tan(t) ** 2 / tan(tm) ** 2 + tan(tm) ** 2 / tan(t) ** 2) / 2
DIVISOR = 1 - cos(2 * tm) * cos(2 * t)
BULGE = 2 * sin(tm) ** 2 * s * k / DIVISOR


def same(ours, printed, atol=1e-12):
    assert_allclose(*np.broadcast_arrays(ours, printed), rtol=1e-9, atol=atol)


def speed(wave, method="exact", angles=ANGLES):
    return ti.phase_velocity(ROCKS, angles, wave=wave, method=method)


def test_exact_speeds():
    trace = (c11 + c44) * s + (c33 + c44) * k
    same(speed("P") ** 2, (trace + R) / (2 * rho))
    same(speed("SV") ** 2, (trace - R) / (2 * rho))
    same(speed("SH") ** 2, (c44 + (c66 - c44) * s) / rho)


def test_p_and_sv_solve_one_quadratic():
    g11, g33 = (c11 * s + c44 * k) / rho, (c44 * s + c33 * k) / rho
    p, sv = speed("P") ** 2, speed("SV") ** 2
    same(p + sv, g11 + g33)
    same(p * sv, g11 * g33 - (c13 + c44) ** 2 * s * k / rho**2)


def test_thomsens_formulas():
    same(speed("P", "thomsen"), vp0 * (1 + eps * s - (eps - delta) * s * k))
    same(speed("SV", "thomsen"), vs0 * (1 + (vp0 / vs0) ** 2 * (eps - delta) * s * k))
    same(speed("SH", "thomsen"), vs0 * (1 + gamma * s))


def test_delta_in_factors():
    same(delta, (c33 + c13) / (2 * c33) * (c13 + 2 * c44 - c33) / (c33 - c44))


def test_zeta_is_what_the_root_holds():
    zeta = berryman.zeta(ROCKS, ANGLES)
    same(LINEAR * sqrt(1 - zeta), R)
    same(zeta, 4 * ((c11 - c44) * (c33 - c44) - (c13 + c44) ** 2) * s * k / LINEAR**2)


def test_zeta_is_extreme_at_theta_m():
    fine = np.linspace(0, 90, 9001)
    zeta = abs(berryman.zeta(ROCKS, fine))
    anelliptic = abs(zm[:, 0]) > 1e-9
    found = fine[zeta.argmax(axis=1)]
    assert_allclose(found[anelliptic], ROCKS.theta_m[anelliptic, 0], atol=0.0051)
    same(berryman.zeta(ROCKS, ROCKS.theta_m), zm)


def test_three_forms_of_zeta_m():
    same(zm, 1 - (c13 + c44) ** 2 / ((c11 - c44) * (c33 - c44)))
    same(zm, 2 * (eps - delta) * c33 / (c11 - c44))
    same(zm, 2 * (eps - delta) * vp0**2 / (vp0**2 * (1 + 2 * eps) - vs0**2))


def test_zeta_through_chi():
    same(berryman.zeta(ROCKS, ANGLES), 2 * zm / (1 + CHI))


def test_one_expanded_root_gives_the_squared_speeds():
    trace = (c11 + c44) * s + (c33 + c44) * k
    expanded = LINEAR * (1 - zm / (1 + CHI))
    term = zm * LINEAR / (2 * (1 + CHI))
    p, sv = (rho * speed(wave, "berryman_squared") ** 2 for wave in ("P", "SV"))
    same(p, (trace + expanded) / 2)
    same(p, c11 * s + c33 * k - term)
    same(sv, c44 + term)


def test_compact_form_of_zeta():
    square = (tan(t) ** 2 + tan(tm) ** 2) ** 2 / (4 * tan(t) ** 2 * tan(tm) ** 2)
    same((1 + CHI) / 2, square)
    same((tan(t) / tan(tm) + tan(tm) / tan(t)) ** 2 / 4, square)
    same(k * cos(tm) ** 2 * (tan(t) ** 2 + tan(tm) ** 2), DIVISOR / 2)
    same(s + tan(tm) ** 2 * k, DIVISOR / (2 * cos(tm) ** 2))
    compact = zm * sin(2 * tm) ** 2 * sin(2 * t) ** 2 / DIVISOR**2
    same(berryman.zeta(ROCKS, ANGLES), compact)


def test_compact_squared_speeds():
    term = (c11 - c44) * zm * BULGE
    same(rho * speed("SV", "berryman_squared") ** 2, c44 + term)
    same(rho * speed("P", "berryman_squared") ** 2, c33 + (c11 - c33) * s - term)


def test_extended_formulas():
    same(speed("P", "berryman") / vp0, 1 + eps * s - (eps - delta) * BULGE)
    same(speed("SV", "berryman") / vs0, 1 + (vp0 / vs0) ** 2 * (eps - delta) * BULGE)


def test_the_new_factor_at_theta_m():
    new, old = (
        speed("SV", m, ROCKS.theta_m) / vs0 - 1 for m in ("berryman", "thomsen")
    )
    same(new, old / (2 * cos(tm) ** 2))


def test_theta_m_from_stiffnesses_and_from_seismic_data():
    same(tan(tm) ** 2, (c33 - c44) / (c11 - c44))
    same(sin(tm) ** 2, (c33 - c44) / (c11 + c33 - 2 * c44))
    same(cos(2 * tm), (c11 - c33) / (c11 + c33 - 2 * c44))
    same(tan(tm) ** 2, (vp0**2 - vs0**2) / (c11 / rho - vs0**2))
    same(eps, (c11 / rho - vp0**2) / (2 * vp0**2))
    same(tan(tm) ** 2, (vp0**2 - vs0**2) / ((1 + 2 * eps) * vp0**2 - vs0**2))
    same(sin(tm) ** 2, (vp0**2 - vs0**2) / (2 * ((1 + eps) * vp0**2 - vs0**2)))
    same(cos(2 * tm), eps * vp0**2 / ((1 + eps) * vp0**2 - vs0**2))


@pytest.mark.parametrize("method", ["exact", "thomsen", "berryman"])
def test_nmo_velocities_are_unchanged(method):
    sigma = (vp0 / vs0) ** 2 * (eps - delta)
    same(ROCKS.sigma, sigma)
    for wave, axial, printed in [("P", vp0, delta), ("SV", vs0, sigma)]:
        # V_NMO² = v² + v v'' on the axis, and the slope there is zero.
        rise = speed(wave, method, 0.01) / axial - 1
        assert_allclose(rise / np.radians(0.01) ** 2, printed, atol=1e-5)
        square = np.where(printed < -0.5, np.nan, axial**2 * (1 + 2 * printed))
        same(ti.nmo_velocity(ROCKS, wave=wave * 2) ** 2, square)


def test_sv_speed_at_theta_m():
    exact, squared, extended = (
        speed("SV", method, ROCKS.theta_m)
        for method in ("exact", "berryman_squared", "berryman")
    )
    bracket = (c11 + c44) / (c11 - c44) + (c33 + c44) / (c33 - c44) - 2 * sqrt(1 - zm)
    same(exact**2, sin(tm) ** 2 / (2 * rho) * (c11 - c44) * bracket)
    rise = zm * (c11 - c44) * (c33 - c44) / (2 * c44 * (c11 + c33 - 2 * c44))
    same(squared**2, vs0**2 * (1 + rise))
    same(extended / vs0, 1 + zm * (c11 - c44) * sin(tm) ** 2 / (4 * c44))
    same(extended / vs0, 1 + (vp0 / vs0) ** 2 * (eps - delta) * sin(tm) ** 2 / 2)


def test_hti_exact_speeds_are_the_vti_speeds_turned():
    for wave in ("P", "SV", "SH"):
        turned = [eigen_solve(rock, 90 - ANGLES, wave)[0] for rock in ti.rocks()]
        same(berryman.hti_phase_velocity(ROCKS, ANGLES, wave=wave), turned)


@pytest.mark.parametrize(
    ("method", "tm_h"), [("berryman", np.pi / 2 - tm), ("thomsen", np.pi / 4)]
)
def test_hti_approximations(method, tm_h):
    v = SimpleNamespace(
        **{
            wave: berryman.hti_phase_velocity(ROCKS, ANGLES, wave=wave, method=method)
            for wave in ("P", "SV", "SH")
        }
    )
    bulge = 2 * cos(tm_h) ** 2 * s * k / (1 - cos(2 * t) * cos(2 * tm_h))
    same(v.P / sqrt(c11 / rho), 1 - (eps * s + (eps - delta) * bulge) / (1 + 2 * eps))
    same(v.SV / vs0, 1 + c33 / c44 * (eps - delta) * bulge)
    same(v.SH / sqrt(c66 / rho), 1 - gamma / (1 + 2 * gamma) * s)


@pytest.mark.parametrize(
    ("wave", "hti", "turned"), [("P", 2500, 2633), ("SH", 1768, 1815)]
)
def test_hti_approximations_are_not_the_vti_ones_turned(wave, hti, turned):
    rock, how = ti.berryman_model(1, 0.2), {"wave": wave, "method": "berryman"}
    assert round(berryman.hti_phase_velocity(rock, 0, **how)) == hti
    assert round(ti.phase_velocity(rock, 90, **how)) == turned


@pytest.mark.parametrize("method", ["exact", "thomsen", "berryman", "berryman_squared"])
def test_nothing_varies_in_the_fracture_plane(method):
    found = berryman.hti_phase_velocity(ROCKS, ANGLES, azimuth=90, method=method)
    same(found, sqrt(c11 / rho))


def test_hti_speeds_keep_scalars_and_missing_values():
    rock = ti.rock("Taylor sandstone")
    assert isinstance(berryman.hti_phase_velocity(rock, 30, method="thomsen"), float)
    assert np.isnan(berryman.hti_phase_velocity(rock, np.nan, method="berryman"))
    assert np.isnan(berryman.zeta(rock, np.nan))
    with pytest.raises(ValueError, match=r"unknown method 'daley'.*'berryman'"):
        berryman.hti_phase_velocity(rock, 30, method="daley")
    with pytest.raises(ValueError, match="polar has shape"):
        berryman.hti_phase_velocity(ti.rocks(), [0, 30])


@pytest.mark.parametrize("method", ["exact", "berryman"])
def test_sv_extreme_against_a_search(method):
    media = ti.stack([*ti.rocks(), *random_media(60, seed=7)])
    media = media[(abs(media.zeta_m) > 1e-6) & (media.c11 > media.c44)]
    fine = np.linspace(0, 90, 9001)
    sv = ti.phase_velocity(media[:, None], fine, wave="SV", method=method)
    found = fine[abs(sv - sv[:, :1]).argmax(axis=1)]
    formula = media.theta_ex if method == "exact" else berryman.extended_theta_ex(media)
    assert len(found) > 100
    assert_allclose(formula, found, atol=0.0051)


def test_table1_starts_from_thomsens_rows():
    table = berryman.table1()
    rocks = ti.stack(map(ti.rock, table.name))
    assert len(table) == 6
    for column in ("epsilon", "delta", "vp0", "vs0"):
        assert_allclose(table[column], getattr(rocks, column), rtol=1e-10)
    assert all(map(str.startswith, table.name, table["sample"]))


def test_table1_to_every_printed_digit():
    table = berryman.table1()
    rocks = ti.stack(map(ti.rock, table.name))
    assert rocks.zeta_m.round(4).tolist() == table.zeta_m.tolist()
    assert rocks.theta_m.round(2).tolist() == table.theta_m.tolist()


def table3_by(parameters):
    orientations = {"HTI": "aligned", "VTI": "random_vertical"}
    return [
        ti.berryman_model(
            row.model,
            row.crack_density,
            orientation=orientations[row.symmetry],
            parameters=parameters,
        ).zeta_m.round(4)
        for row in berryman.table3().itertuples()
    ]


def test_reconstructed_parameters_give_table3_to_every_printed_digit():
    assert table3_by("reconstructed") == berryman.table3().zeta_m.tolist()


def test_printed_parameters_give_other_values():
    assert table3_by("printed") == [
        *(0.0439, 0.1503, 0.4199, 0.0118, 0.0448, 0.1597),
        *(0.0096, 0.0402, 0.1375, 0.0006, 0.0025, 0.0111),
    ]


@pytest.mark.parametrize("orientation", ["aligned", "random_vertical"])
@pytest.mark.parametrize("number", [1, 2])
def test_the_reconstruction_is_three_changes_to_table2(number, orientation):
    row = berryman.table2().set_index("model").loc[number]
    etas = {f"eta{i}": row[f"eta{i}_per_gpa"] / 1e9 for i in range(1, 6)}
    printed = berryman.influence(number, orientation=orientation, parameters="printed")
    assert vars(printed) == etas
    if number == 1:
        etas["eta3"] = -2.5 * etas["eta5"]
    else:
        etas["eta1"] = 0
    if orientation == "random_vertical":
        etas.update({name: 2 * etas[name] for name in ("eta3", "eta4", "eta5")})
    changed = berryman.influence(number, orientation=orientation)
    assert vars(changed) == pytest.approx(etas, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("number", "poisson", "vp", "shear"),
    [(1, 0, 2500, 6.875e9), (2, 0.4375, 3000, 2.2e9)],
)
def test_hosts(number, poisson, vp, shear):
    host = berryman.host(number)
    same([host.vp0, host.c44, host.rho], [vp, shear, 2200])
    same([host.poisson_axial, host.epsilon, host.delta, host.gamma], [poisson, 0, 0, 0])
    for table in (berryman.table2(), berryman.table3()):
        assert set(table.poisson_ratio[table.model == number]) == {poisson}


@pytest.mark.parametrize(
    "given",
    [
        [0.2, 0.03],
        (0.03, 0.2, 0.2),
        np.array([0.03, 0.2]),
        "[0.03, 0.2]",
        "0.03,0.2",
        "0.2 3e-2",
    ],
)
def test_crack_densities_in_any_form(given):
    assert berryman.crack_densities(given).tolist() == [0.03, 0.2]


def test_one_crack_density_becomes_a_list():
    assert berryman.crack_densities(0.15).tolist() == [0.15]
    assert berryman.crack_densities("0").tolist() == [0]


@pytest.mark.parametrize("given", ["", [], "ten", -0.1, [0.1, np.nan], np.inf, {}])
def test_crack_densities_refuses_what_is_not_one(given):
    with pytest.raises(ValueError, match="crack_density must be a number"):
        berryman.crack_densities(given)
