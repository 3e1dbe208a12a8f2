"""The solver that every fit uses."""

import numpy as np

from tiseis_lib._fitting.least_squares import solve


def test_a_search_that_a_jump_stops_is_not_settled():
    def cliff(x):
        return np.array([10 * (x[0] - 1), 50.0 * (x[0] > 0.5)]), np.array([[10], [0.0]])

    assert not solve(cliff, [0.0], [-5], [5]).settled
    assert solve(cliff, [0.8], [-5], [5]).settled
