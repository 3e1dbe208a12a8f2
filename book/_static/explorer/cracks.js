// Berryman's cracked rocks: a copy of `_stiffness` in tiseis_lib/_physics/cracks.py,
// for dry cracks.
"use strict";

tiseis.cracks = (() => {
  /** m11 + m12, m13 and m33 of the inverse of a TI stiffness or compliance. */
  function invert(sum, m13, m33) {
    const determinant = sum * m33 - 2 * m13 ** 2;
    return [m33 / determinant, -m13 / determinant, sum / determinant];
  }

  /** Thomsen's parameters of a host with cracks in it (Sayers and Kachanov, 1991). */
  function cracked({ host, influence: e, orientation, rho }, crackDensity) {
    // The shares of the cracks whose normals lie along x1 (and x2), and along x3.
    const shares = orientation === "aligned" ? [0, 1] : [0.5, 0];
    const [a1, a3] = shares.map((share) => share * crackDensity);
    const [p1, p3] = [a1, a3].map((a) => e.eta1 * a + e.eta4 * a ** 2);
    const [q1, q3] = [a1, a3].map((a) => e.eta2 * a + e.eta5 * a ** 2);
    const [sSum, s13, s33] = invert(host.c11 + host.c12, host.c13, host.c33);
    const [cSum, c13, c33] = invert(
      sSum + 4 * p1 + 2 * q1 + 4 * e.eta3 * a1 ** 2,
      s13 + p1 + p3 + 2 * e.eta3 * a1 * a3,
      s33 + 2 * p3 + 2 * q3 + 2 * e.eta3 * a3 ** 2,
    );
    const c44 = 1 / (1 / host.c44 + 2 * (q1 + q3));
    const c66 = 1 / (1 / host.c66 + 4 * q1);
    return {
      vp0: Math.sqrt(c33 / rho),
      vs0: Math.sqrt(c44 / rho),
      epsilon: (cSum / 2 + c66 - c33) / (2 * c33),
      delta: ((c13 + c44) ** 2 - (c33 - c44) ** 2) / (2 * c33 * (c33 - c44)),
      gamma: (c66 - c44) / (2 * c44),
      rho,
    };
  }

  return { cracked };
})();
