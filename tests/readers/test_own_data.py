"""The lab, log and picks readers, and the real files that TISEIS_FIELD_DATA holds."""

import lasio
import numpy as np
import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support import INPUTS
from tests.support.commands import field_file
from tools import examples

ANISOTROPY = ["epsilon", "delta", "gamma"]
SHALE, SANDSTONE = [0.225, 0.1, 0.345], [0.11, -0.035, 0.255]
SPEEDS = {("P", 0): 1875, ("P", 30): 1938.92, ("P", 90): 2257.8, ("SV", 0): 826}
SPEEDS["SH", 90] = 1073.8


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (path := tmp_path / "data.txt").write_text(text, encoding="utf-8")
        return path

    return save


def long_form(header, row):
    return header + "\n" + "".join(row(w, a, v) + "\n" for (w, a), v in SPEEDS.items())


def assert_anisotropy(report, expected):
    found = report.table[ANISOTROPY].to_numpy()
    np.testing.assert_allclose(found, expected, atol=1e-3)


@pytest.mark.parametrize(
    ("name", "options", "samples", "expected"),
    [
        ("lab-long.csv", {}, ["shale", "sandstone"], [SHALE, SANDSTONE]),
        ("lab-wide-excel.csv", {}, ["007", "Süd-2"], [SHALE, SANDSTONE]),
        ("lab-group.csv", {"velocity": "group"}, ["shale"], [SHALE]),
        (
            "lab-gaps.csv",
            {},
            ["no-oblique", "no-sh", "impossible", "=A1"],
            [
                [0.225, np.nan, 0.345],
                [0.225, 0.1, np.nan],
                [0.225, np.nan, 0.345],
                SHALE,
            ],
        ),
    ],
)
def test_lab_files(name, options, samples, expected):
    report = ti.read_lab(INPUTS / name, **options)
    assert list(report.table["sample"]) == samples
    assert_anisotropy(report, expected)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (
            long_form("mode,angle to bedding,V", lambda w, a, v: f"q{w},{90 - a}°,{v}"),
            {},
        ),
        (
            long_form("wave,θ,speed", lambda w, a, v: f"{w},{90 - a},{v}"),
            {"angle_from": "bedding"},
        ),
        (
            long_form(
                "wave,angle,v", lambda w, a, v: f"{w}-wave,{np.radians(a)},{v / 1e3}"
            ),
            {},
        ),
        ("angle,Vp,Vsv,Vsh\n0,1875,826,826\n30,1938.92,,\n90,2257.8,826,1073.8\n", {}),
        (",Vp,,,Vsh,\nplug,0°,30°,90°,0°,90°\nA,1875,1938.92,2257.8,826,1073.8\n", {}),
        (
            "Vp(0°),Vp_30,Vp 90 deg,Vs0,Vs90\n1875,1938.92,2257.8,826,1073.8\n",
            {"column": {"vsh90": "Vs90"}},
        ),
    ],
)
def test_other_forms_of_a_lab_file(text, options, saved):
    assert_anisotropy(ti.read_lab(saved(text), **options), [SHALE])


def test_a_header_can_declare_group_speeds(saved):
    text = (INPUTS / "lab-group.csv").read_text().replace("velocity", "group velocity")
    assert_anisotropy(ti.read_lab(saved(text)), [SHALE])


def test_conditions_are_never_pooled_in_silence(saved):
    def rows(header):
        first = long_form(
            f"sample,{header},wave,angle,velocity", "a,10,{},{},{}".format
        )
        return first + long_form("", lambda w, a, v: f"a,20.0,{w},{a},{1.1 * v}")

    for header, by in ("Confining pressure (MPa)", ()), ("T (°C)", ()), ("run", "run"):
        report = ti.read_lab(saved(rows(header)), by=by)
        assert list(report.table[header]) == [10, 20]
        assert_anisotropy(report, [SHALE, SHALE])
    pooled = ti.read_lab(saved(rows("run")))
    assert len(pooled.table) == 1 and "by=" in " ".join(pooled.notices)


def test_errors_come_from_the_file_or_the_flag(saved):
    wide = "Vp0 (km/s),±,Vp90 (km/s),Vs0 (m/s),Vs0 error (%)\n1.875,0.03,2.2578,826,2\n"
    wide = wide.replace("±", "Vp0_sd")
    row = ti.read_lab(saved(wide), error=5).table.iloc[0]
    assert [row["vp0_sd (m/s)"], row["vs0_sd (m/s)"]] == pytest.approx([30, 16.52])
    assert row["errors"] == "given, else assumed 5%"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Vp0,Vp90,Vs90\n1875,2258,1074\n", "row 2, column 'Vs90'.*Vsh90"),
        ("Vp11,Vp33\n2258,1875\n", "may be an index"),
        ("wave,angle,velocity\nPS,0,1875\n", "'PS' is not P, SV or SH"),
        ("vp0,vs0,epsilon\n1875,826,0.2\n", "tiseis rock"),
    ],
)
def test_unclear_lab_files_are_refused(text, message, saved):
    with pytest.raises(ValueError, match=message):
        ti.read_lab(saved(text))


def las_text():
    return (INPUTS / "log-feet.las").read_text()


def wrapped(text):
    header, data = text.replace("WRAP. NO", "WRAP. YES").split("~A\n")
    rows = (line.split() for line in data.splitlines())
    return header + "~A\n" + "".join("{}\n{} {}\n{}\n".format(*row) for row in rows)


@pytest.mark.parametrize(
    "change",
    [
        str,
        wrapped,
        lambda text: text.replace("VERS. 2.0", "VERS. 1.2"),
        lambda text: text.replace("DEPT.F", "INDEX."),
        lambda text: text.replace(".US/F", ".").replace(".G/C3", "."),
        lambda text: text.replace("-999.25", "999.25"),
        lambda text: text.replace("  -999.25", "-999.25"),
        lambda text: text.lower(),
    ],
)
def test_a_log_in_feet(change, saved):
    report = ti.read_log(saved(change(las_text())), window=2.4384)
    row = report.table.iloc[18]
    assert len(report.table) == 80 and "1 null" in " ".join(report.notices)
    assert row.iloc[:3].tolist() == pytest.approx(
        [304.5714, 3495.918, 1694.32], abs=1e-3
    )
    assert row[ANISOTROPY].tolist() == pytest.approx(
        [0.08705, -0.07322, 0.24935], abs=1e-5
    )


def test_the_samples_are_those_that_lasio_reads():
    path = ti.example_file("well.las")
    las, report = lasio.read(path), ti.read_log(path, frequency=25)
    las["DTSM"][300] = np.nan  # vp/vs is impossible there
    np.testing.assert_allclose(report.layers.vs0, 304800 / las["DTSM"])
    slow = np.nanpercentile(304800 / las["DTSM"], 10)
    assert report.window == pytest.approx(slow / 25 / 3)


def test_curves_pair_and_can_be_chosen(saved):
    header = "depth (m),DTSM (us/m),DT4S (us/m),DTCO (us/m),DT4P (us/m),Vs (km/s),rho\n"
    path = saved(
        header + "".join(f"{z},500,625,-999.25,320,1.7,2.4\n" for z in (3, 1, 2, 2))
    )
    report = ti.read_log(path, window=2)
    assert report.table["vs0 (m/s)"].tolist() == pytest.approx([1600] * 4)
    assert report.depth.tolist() == [3, 1, 2, 2] and "1 repeated" in str(report.notices)
    chosen = ti.read_log(path, window=2, s="vs", rho=2000).table.iloc[0]
    assert [chosen["vs0 (m/s)"], chosen["rho (kg/m3)"]] == pytest.approx([1700, 2000])


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (("DTSM", "GR"), {}, "no shear curve.*s="),
        ((" 991.25 ", " "), {}, "row 18: .*4 curves"),
        ((".F ", ". "), {}, "unit='m' or unit='ft'"),
        (("", ""), {"p": "DT9"}, "no column is named 'DT9'"),
        (("", ""), {"frequency": 30}, "either window"),
        (("", ""), {"window": float("nan")}, "one positive number"),
    ],
)
def test_unclear_logs_are_refused(change, options, message, saved):
    with pytest.raises(ValueError, match=message):
        ti.read_log(saved(las_text().replace(*change)), **{"window": 2} | options)


def test_picks_with_and_without_units(saved):
    text = (INPUTS / "picks-pp.csv").read_text()
    for form in text, text.replace(" (m)", "").replace(" (ms)", "").replace(",", " "):
        row = ti.read_picks(saved(form)).table.iloc[0]
        assert row["t0 (s)"] == pytest.approx(1.0667, abs=1e-4)
        assert row["vnmo (m/s)"] == pytest.approx(2054, abs=1.5)
        assert row["eta"] == pytest.approx(0.104, abs=0.0015)


def test_events_in_columns_and_in_gathers(saved):
    long = pd.read_csv(ti.example_file("picks.csv"), comment="#").query(
        "event != 'base'"
    )
    wide = long.pivot(index="offset (m)", columns="event", values="time (ms)")
    both = pd.concat([long.assign(cdp=1), long.assign(cdp=2)]).to_csv(index=False)
    first = ti.read_picks(saved(wide.add_suffix(" (ms)").to_csv()), depth=[1300, 600])
    second = ti.read_picks(saved(both)).table
    assert list(first.table["event"]) == ["middle", "top"]
    assert list(second["cdp"]) == [1, 1, 2, 2]
    delta = list(first.table["interval_delta"])[::-1]
    assert list(second["interval_delta"]) == pytest.approx(delta * 2)
    assert delta == pytest.approx([0.1, -0.035], abs=0.01)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_results_can_be_read_again(suffix, tmp_path):
    def again(report, read, **options):
        report.save(path := tmp_path / f"result{suffix}")
        return report.table, read(path, **options).table

    for first, second in (
        again(ti.read_lab(ti.example_file("lab.csv")), ti.read_rocks),
        again(ti.read_log(INPUTS / "log-feet.las", window=3), ti.read_log, window=0.01),
        again(ti.read_picks(ti.example_file("picks.csv")), ti.read_picks),
        again(ti.read_picks(ti.example_file("picks-svsv.csv")), ti.read_picks),
    ):
        kept = [h for h in second if h not in ("note", "delta_sd", "epsilon_sd")]
        pd.testing.assert_frame_equal(first[kept], second[kept], rtol=1e-6)


@pytest.mark.parametrize("name", examples.MAKERS)
def test_the_examples_are_what_their_script_makes(name):
    lines = ti.example_file(name).read_text(encoding="utf-8").splitlines()
    assert lines == examples.MAKERS[name]() and lines[0].startswith("# Synthetic")


def test_a_real_well():
    report = ti.read_log(field_file("alma-3.las"), window=30)
    assert [name.split()[0] for name in report.curves.values()] == [
        "DT4P",
        "DT4S",
        "RHOB",
    ]
    assert "105 converted nulls" in report.notices[0]
    assert "3 impossible samples" in " ".join(report.notices)
    table = report.table.set_index(report.depth.round(4))
    for depth, speeds, anisotropy in (
        (2499.9696, [3516.506, 1920.662], [0.01223, -0.00288, 0.01843]),
        (3099.9684, [3544.119, 1856.087], [0.00282, -0.00215, 0.00636]),
    ):
        assert table.loc[depth].iloc[1:3].tolist() == pytest.approx(speeds, abs=5e-4)
        assert table.loc[depth, ANISOTROPY].tolist() == pytest.approx(
            anisotropy, abs=5e-6
        )


def test_a_real_workbook():
    path = field_file("shale-compilation.xlsx")
    report = ti.read_rocks(path)
    table, raw = report.table, pd.read_excel(path, header=1)
    assert len(table) == 84 and "repeated columns" in " ".join(report.notices)
    np.testing.assert_allclose(table["epsilon"], raw.iloc[:, 10])
    assert table["Confining pressure (MPa)"].notna().sum() == 72
    assert table["delta"].isna().sum() == 4 and table["rho (kg/m3)"].notna().all()
    (slip,) = table["sample"][table["note"].str.contains("differs")]
    assert slip.startswith("Kimmeridge")


@pytest.mark.parametrize(
    "header",
    [
        "Vp0 (normal to bedding),Vp45,Vp90 (parallel to bedding),Vs0,Vsh90",
        "Vp0 (m/s),Vp45 (m/s),Vp90 (m/s) (bedding-parallel),Vs0 (m/s),Vsh90 (m/s)",
        "Vp(90) normal to bedding,Vp(45),Vp(0) parallel to bedding,Vs(90),Vsh(0)",
        "Vp ⊥ bedding,Vp45,Vp ∥ bedding,Vs ⊥ bedding,Vsh ∥ bedding",
        "Vp90 (to bedding),Vp45 (to bedding),Vp0 (to bedding),Vs90,Vsh0",
        "Vp0 (from bedding normal),Vp45,Vp90 (from normal to bedding),Vs0,Vsh90",
    ],
)
def test_headers_that_say_parallel_or_normal_to_the_bedding(header, saved):
    report = ti.read_lab(saved(f"{header}\n1875,2031.2,2257.8,826,1073.8\n"))
    assert_anisotropy(report, [SHALE])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Vp ⊥,Vp45,Vp ∥\n1875,2031,2258", "to the bedding or to the axis"),
        (
            "Vp0 parallel to bedding,Vp45,Vp90 parallel to bedding\n1875,2031,2258",
            "words do not fit",
        ),
        ("Vp0 dry,Vp45 sat,Vp90 sat\n1875,2031,2258", "not the same rock as 'Vp0 dry'"),
    ],
)
def test_speeds_with_two_meanings_are_refused(text, message, saved):
    with pytest.raises(ValueError, match=message):
        ti.read_lab(saved(text))


def test_a_second_set_of_speeds_is_named_as_unused(saved):
    text = "Vp0 dry,Vp90 dry,Vp0 sat,Vp90 sat\n1875,2258,1990,2300\n"
    assert "columns not used: 'Vp0 sat', 'Vp90 sat'" in ti.read_lab(saved(text)).notices


@pytest.mark.parametrize(
    ("speeds", "pressure"), [("1,875\t2,258", 1000), ("1875\t2258", "1,000")]
)
def test_a_pressure_keeps_its_thousands(speeds, pressure, saved):
    text = f"sample\tPc (psi)\tVp0 (m/s)\tVp90 (m/s)\nA\t1,000\t{speeds}\n"
    assert ti.read_lab(saved(text)).table["Pc (psi)"].tolist() == [pressure]


@pytest.mark.parametrize("header", ["σ3", "CP", "NCS", "Load (kN)"])
def test_a_laboratorys_names_for_pressure_split_a_sample(header, saved):
    text = long_form(
        f"sample,{header},wave,angle,velocity",
        lambda w, a, v: f"A,10,{w},{a},{v}\nA,50,{w},{a},{1.05 * v}",
    )
    assert ti.read_lab(saved(text)).table[header].tolist() == [10, 50]


def test_one_notice_serves_the_columns_that_share_it(saved):
    notices = ti.read_lab(saved("Vp0,Vp45,Vp90\n1875,2031,2258\n")).notices
    (shared,) = (notice for notice in notices if "like 'Vp0'" in notice)
    assert shared.startswith("columns 'Vp45', 'Vp90': no unit")


def test_two_wells_are_not_averaged_together(saved):
    text = "Well,Depth (m),Vp,Vs,rho\n" + "".join(
        f"{well},{z + shift},{vp},{vp / 2},2400\n"
        for well, shift, vp in (("A", 0, 3000), ("B", 0.5, 4000))
        for z in range(10)
    )
    with pytest.raises(ValueError, match="row 12, column 'Well': a second well, 'B'"):
        ti.read_log(saved(text), window=4)


def test_a_lost_line_does_not_shift_the_curves_of_a_wrapped_log(saved):
    lines = [line for z in range(20) for line in (f"{z}", "100 200", "2.4")]
    del lines[-10]
    head = "~V\nVERS. 2.0:\nWRAP. YES:\n~C\nDEPT.M :\nDT.US/F :\nDTS.US/F :\n"
    text = head + "RHOB.G/C3 :\n~A\n" + "\n".join(lines)
    with pytest.raises(ValueError, match="row 58: the values of this depth do not"):
        ti.read_log(saved(text), window=4)


def test_an_unknown_header_is_shown_in_the_refusal(saved):
    text = "half offset (m),time (ms)\n0,1000\n500,1100\n"
    with pytest.raises(ValueError, match=r"nearest is row 1, with 'half offset \(m\)'"):
        ti.read_picks(saved(text))


@pytest.mark.parametrize(
    ("header", "from_bedding"),
    [
        ("Angle (0 = normal to bedding)", False),
        ("Angle (90° = parallel to bedding)", False),
        ("Angle (deg; 90 = normal to bedding)", True),
        ("Angle (0 is parallel to the bedding)", True),
        ("Angle (core axis to bedding)", True),
        ("Angle to bedding normal", False),
    ],
)
def test_a_legend_in_the_header_of_the_angles(header, from_bedding, saved):
    text = long_form(
        f"wave,{header},velocity",
        lambda w, a, v: f"{w},{90 - a if from_bedding else a},{v}",
    )
    assert_anisotropy(ti.read_lab(saved(text)), [SHALE])


def test_plugs_with_names_of_their_own_get_a_hint(saved):
    report = ti.read_lab(saved("sample,angle,Vp\nA-V,0,1875\nA-H,90,2258\n"))
    assert any("each fit has a single angle" in notice for notice in report.notices)


def test_rows_of_extremes_are_no_samples(saved):
    text = "sample,Vp0,Vp90\n" + "".join(
        f"{n},1875,2258\n" for n in ("A", "Min", "Max")
    )
    assert ti.read_lab(saved(text)).table["sample"].tolist() == ["A"]


@pytest.mark.parametrize("header", ["PS time (s)", "SVSV (s)", "SS time (s)"])
def test_times_of_another_wave_are_not_fitted_as_pp(header, saved):
    with pytest.raises(ValueError, match="these are not PP times"):
        ti.read_picks(saved(f"offset (m),{header}\n0,1\n500,1.1\n"))
