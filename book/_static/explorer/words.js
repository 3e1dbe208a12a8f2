// How numbers are written, and what the explorer says about a rock.
"use strict";

tiseis.words = (() => {
  const { physics } = tiseis;

  /** A number with fixed decimals, a true minus sign, and no sign on zero. */
  const fixed = (value, decimals) =>
    value
      .toFixed(decimals)
      .replace(/^-(?=[0.]*$)/, "")
      .replace("-", "−");

  const INSTABILITIES = {
    order: () =>
      "Along the axis, S must be slower than P, or δ has no meaning. Lower vs0 or raise vp0.",
    delta: (m) =>
      `No real c13 gives a δ below −(1 − vs0²/vp0²)/2, here ${fixed((m.a44 / m.a33 - 1) / 2, 3)}. ` +
      "Raise δ or lower vs0.",
    c11: () =>
      "It is unstable: c11 is not positive, so it would not resist a squeeze across the axis. " +
      "Raise ε above −0.5.",
    c66: () =>
      "It is unstable: c66 is not positive, so it would not resist a shear in the bedding. " +
      "Raise γ above −0.5.",
    shear: () =>
      "It is unstable: c11 must exceed c66, or shrinking the bedding evenly would release " +
      "energy. Lower γ or vs0, or raise ε.",
    c13: (m) =>
      "It is unstable: c13² must be less than (c11 − c66) c33, or " +
      (m.a13 > 0
        ? "squeezing it along the axis while it spreads would release energy. Lower δ"
        : "shrinking it in all directions would release energy. Raise δ") +
      " or lower γ, or raise ε.",
  };

  /** Why a rock cannot exist and what would mend it, or "" if it can. */
  const whyImpossible = (m) => INSTABILITIES[physics.instability(m)]?.(m) ?? "";

  function folds(cusps, { isHorizontal }) {
    if (!cusps.length) return "SV has no cusps.";
    const angles = cusps.map((angle) => `${fixed(angle, 1)}°`).join(" and ");
    const origin = isHorizontal ? " from the axis" : "";
    return `SV folds, with cusps at phase angle${cusps.length > 1 ? "s" : ""} ${angles}${origin}.`;
  }

  /** What follows from the parameters, as [name, value] pairs. */
  function facts(m, { rho, wave }) {
    const vnmo = physics.nmoVelocity(m, wave);
    const nmo = Number.isNaN(vnmo) ? "none" : `${fixed(vnmo, 0)} m/s`;
    const stiffness = (ij) => [`c${ij}`, `${fixed((m[`a${ij}`] * rho) / 1e9, 2)} GPa`];
    return [
      ["σ", fixed(m.sigma, 3)],
      ["η", fixed(m.eta, 3)],
      ...(m.isHorizontal ? [] : [[`${wave}${wave} NMO velocity`, nmo]]),
      ...[11, 33, 13, 44, 66].map(stiffness),
    ];
  }

  return { fixed, whyImpossible, folds, facts };
})();
