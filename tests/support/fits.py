"""What the tests of the fits share."""

import numpy as np


def kinds(fit):
    return [note.kind for note in fit.notes]


def known(fit, names):
    """Those of the names that have a value, as one string."""
    return " ".join(name for name in names if not np.isnan(fit.values[name]))


def assert_covers(misses):
    """Misses in standard errors must be covered as claimed, to 3.5 binomial errors."""
    for width, claim in (1, 0.6827), (1.96, 0.95):
        chance = np.sqrt(claim * (1 - claim) / len(misses))
        covered = (np.abs(misses) <= width).mean(axis=0)
        assert abs(covered - claim).max() < 3.5 * chance, covered


def retraced(function, x):
    """Derivatives by tracing the rays again, in steps too small to cross a cusp."""
    steps = 1e-6 * np.eye(x.size)
    return np.transpose([function(x + s) - function(x - s) for s in steps]) / 2e-6
