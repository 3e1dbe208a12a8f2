"""What a header says of its column, and what the user may say in its place."""

import tiseis_lib as ti
from tests.support.messy import assert_refused, assert_shale


def test_greek_letters_and_their_look_alikes(saved):
    text = "Vₚ₀ (ft/s),Vs(0) [ft/s],𝜀,𝛿,𝛾,⍴ (g/cc)\n6151.6,2710,.225,.1,.345,2\n"
    assert_shale(ti.read_rocks(saved(text)))


def test_the_user_may_name_a_column_in_any_case(saved):
    path = saved("fast,vs0,eps,delta,gamma,rho\n6151.6,2710,.225,.1,.345,2\n")
    assert_shale(ti.read_rocks(path, unit="ft/s", column={"vp0": "FAST"}))


def test_an_unknown_unit_is_refused(saved):
    path = saved("vp0 (knots),vs0,epsilon\n3645,1606,.2\n")
    assert_refused(path, "unit", "'knots'", "unit=", rows=[1])
