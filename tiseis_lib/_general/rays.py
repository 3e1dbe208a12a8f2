"""Exact two-point P times through flat layers of any symmetry.

The P sheet is convex, so there is one ray to each offset x. Its time is the greatest
value of p·x + Σ h q, where every leg's slowness s = (p1, p2, q) lies within its sheet.
That is where no eigenvalue of the Christoffel matrix Γ(s) exceeds 1.

Plain Newton steps jam against a sheet where a ray grazes, and fail at its corners. So
we add the smooth barrier μ Σ log det(1 − Γ), and follow the maximum as μ falls toward
0. Arrays have the legs along their first axis, and the rays along their last.
"""

import numpy as np

from .._base.inputs import Array
from .._physics.shooting import batches
from .layers import Stack
from .tensors import direction, tensor

_TOLERANCE = 1e-11  # of a time
# The mirror image in a horizontal plane changes the sign of these rows and columns.
_MIRROR = np.array([1, 1, 1, -1, -1, 1])


def p_times(stack: Stack, offset: Array, azimuth: Array, *, reflected: bool) -> Array:
    """Times to receivers at the base or, if reflected, at the top."""
    moduli, h = stack.moduli, stack.thickness
    if reflected:  # the way up is the way down through the rock's mirror image
        moduli = np.concatenate([moduli, moduli * np.outer(_MIRROR, _MIRROR)])
        h = np.tile(h, 2)
    a = np.einsum("...ijkl->...jikl", tensor(moduli))
    second = np.ascontiguousarray(a + a.swapaxes(2, 3))  # ∂²Γ_ik/∂s_j∂s_l
    x = (offset * direction(np.array(90), azimuth)[:2]).reshape(2, -1)
    times = np.full(offset.size, np.nan)
    (known,) = np.nonzero(~np.isnan(x.sum(axis=0) + h.sum() + moduli.sum()))
    # Small batches suit the cache, but numpy's loops need some tens of rays in each.
    for some in batches(known.size, min(10 * h.size, 1500)):
        times[known[some]] = _search(second, h[:, None], x[:, known[some]])
    return times.reshape(offset.shape)[()]


def _search(second: Array, h: Array, x: Array) -> Array:
    """The time to each x, by Newton's steps, each halved until it gains."""
    found, todo = np.empty(x.shape[1]), np.arange(x.shape[1])
    s, step = np.zeros((2, h.size, 3, todo.size))
    best = np.full(todo.size, -np.inf)
    mu = np.hypot(np.hypot(*x), h.sum()) / np.sqrt(second.max()) / h.size
    for _ in range(1000):
        trial = s + step
        time = (trial[0, :2] * x).sum(axis=0) + (h * trial[:, 2]).sum(axis=0)
        barrier, slope, curvature, gap = _barrier(second, trial)
        gains = time + mu * barrier > best - 1e-14 * abs(time)  # allow for rounding
        newton, promise = _newton(x / mu, h / mu, slope, curvature)
        is_near = gains & (promise < 0.3)
        lost = mu * h.size  # the barrier costs each leg a time of μ
        is_done = is_near & (lost < 2 * _TOLERANCE * time)
        found[todo[is_done]] = (time + lost)[is_done]
        if is_done.all():
            return found
        # Near the maximum, shrink μ, and with it each leg's gap from its sheet. That
        # step is linear, so it is bolder once the gaps and the last error are small.
        bold = np.clip(promise + 3 * gap, 1e-4, 0.2)
        shrink = np.where(is_near, np.maximum(bold, _TOLERANCE * time / lost), 1)
        mu = mu * shrink
        if is_near.any():
            outward, _ = _newton(0 * x, 0 * h, (shrink - 1) * slope, curvature)
            newton = outward + shrink * newton
        s, best = np.where(gains, trial, s), np.where(gains, time + mu * barrier, best)
        step = np.where(gains, newton, step / 2)
        if is_done.any():
            todo, best, mu = todo[~is_done], best[~is_done], mu[~is_done]
            s, step, x = (values.compress(~is_done, -1) for values in (s, step, x))
    offset = np.hypot(*x[:, 0])
    raise ValueError(f"cannot trace the ray to offset {offset:g}: no convergence")


def _barrier(second: Array, s: Array) -> tuple[Array, Array, Array, Array]:
    """Σ log det(1 − Γ), each leg's gradient and minus its Hessian, and the widest gap.

    With R = (1 − Γ)⁻¹, the gradient is −tr(R Γ_j), and minus the Hessian is
    tr(R Γ_j R Γ_l) + tr(R Γ_jl). A gap is 1/tr R. All are NaN outside a sheet.
    """
    legs, _, rays = s.shape
    first = (second.reshape(legs, 27, 3) @ s).reshape(legs, 3, 3, 3, rays)
    christoffel = np.einsum("hjikr,hjr->hikr", first, s / 2)
    inverse, determinant = _invert(np.eye(3)[..., None] - christoffel)
    ratio = np.einsum("himr,hjmkr->hjikr", inverse, first)
    weights = second.transpose(0, 1, 4, 2, 3).reshape(legs, 9, 9)
    curvature = (weights @ inverse.reshape(legs, 9, rays)).reshape(inverse.shape)
    curvature += np.einsum("hjikr,hlkir->hjlr", ratio, ratio)
    gap = 1 / np.einsum("hiir->hr", inverse).min(axis=0)
    slope = -np.einsum("hjiir->hjr", ratio)
    return np.log(determinant).sum(axis=0), slope, curvature, gap


def _invert(m: Array) -> tuple[Array, Array]:
    """The inverse and determinant of symmetric matrices, by sweeping each pivot.

    They are NaN unless the matrix is positive definite. `m` is overwritten.
    """
    determinant = np.ones(())
    for k in range(3):
        pivot = np.where(m[:, k, k] > 0, m[:, k, k], np.nan)
        row = m[:, k] / pivot[:, None]
        m -= row[:, :, None] * m[:, None, k]
        m[:, k] = m[:, :, k] = row
        m[:, k, k] = -1 / pivot
        determinant = determinant * pivot
    return -m, determinant


def _newton(x: Array, h: Array, slope: Array, curvature: Array) -> tuple[Array, Array]:
    """Newton's step up p·x + Σ h q plus the barrier, and twice the gain it promises.

    The legs share only p. So each q is eliminated, which leaves two equations.
    """
    coupling, down = curvature[:, :2, 2], h + slope[:, 2]
    lean = coupling / curvature[:, 2:, 2]
    g1, g2 = x + slope[:, :2].sum(axis=0) - np.einsum("hjr,hr->jr", lean, down)
    shared = np.einsum("hjr,hlr->jlr", lean, coupling)
    (a, b), (_, c) = curvature[:, :2, :2].sum(axis=0) - shared
    step, alone = np.empty_like(slope), down / curvature[:, 2, 2]
    dp = np.array([c * g1 - b * g2, a * g2 - b * g1]) / (a * c - b * b)
    step[:, :2], step[:, 2] = dp, alone - np.einsum("hjr,jr->hr", lean, dp)
    return step, dp[0] * g1 + dp[1] * g2 + (down * alone).sum(axis=0)
