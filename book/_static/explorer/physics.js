// The library's formulas for one rock, in JavaScript. They keep the names that they
// have in tiseis_lib/_physics, and tests/explorer/test_physics.py compares the two.
// Units are SI, angles are degrees, s and k are sin² and cos² of the phase angle,
// and aij is cij/ρ. Angles are from the symmetry axis, unless they are called polar.
"use strict";

tiseis.physics = (() => {
  const { sqrt, sin, cos, atan, atan2, abs, hypot } = Math;
  const DEGREE = Math.PI / 180;

  /** Evenly spaced numbers, ends included. */
  const linspace = (first, last, count) =>
    Array.from({ length: count }, (_, i) => first + ((last - first) * i) / (count - 1));

  /** The point between two others at which a test changes its answer. */
  function bisect(test, low, high) {
    const atLow = test(low);
    for (let step = 0; step < 30; step++) {
      const middle = (low + high) / 2;
      if (test(middle) === atLow) low = middle;
      else high = middle;
    }
    return (low + high) / 2;
  }

  /** The indices after which a list of numbers crosses a level. */
  function crossings(values, level) {
    const found = [];
    for (let i = 0; i + 1 < values.length; i++) {
      if (values[i] > level !== values[i + 1] > level) found.push(i);
    }
    return found;
  }

  /** The rock with these Thomsen parameters, which may be an impossible one. */
  function medium({ vp0, vs0, epsilon, delta, gamma, axis }) {
    const [a33, a44] = [vp0 ** 2, vs0 ** 2];
    const coupling = (a33 - a44) * Math.max(a33 - a44 + 2 * delta * a33, 0);
    return {
      vp0,
      vs0,
      epsilon,
      delta,
      gamma,
      isHorizontal: axis === "horizontal",
      a33,
      a44,
      a11: a33 * (1 + 2 * epsilon),
      a13: sqrt(coupling) - a44,
      a66: a44 * (1 + 2 * gamma),
      sigma: (a33 / a44) * (epsilon - delta),
      eta: (epsilon - delta) / (1 + 2 * delta),
    };
  }

  /** The first condition that the rock breaks, or null if it can exist. */
  function instability(m) {
    if (m.vs0 >= m.vp0) return "order";
    if (2 * m.delta + 1 - m.a44 / m.a33 < -1e-15) return "delta";
    if (m.a11 <= 0) return "c11";
    if (m.a66 <= 0) return "c66";
    if (m.a66 >= m.a11) return "shear";
    if (m.a13 ** 2 >= (m.a11 - m.a66) * m.a33) return "c13";
    return null;
  }

  function sin2cos2(angle) {
    return [sin(angle * DEGREE) ** 2, cos(angle * DEGREE) ** 2];
  }

  /** The exact squared speed (Thomsen, 1986, eq. 7) and its two derivatives in s. */
  function christoffel({ a11, a33, a13, a44, a66 }, s, k, wave) {
    if (wave === "SH") return { square: a66 * s + a44 * k, slope: a66 - a44, curve: 0 };
    const d = (a11 - a44) * s - (a33 - a44) * k;
    const g2 = (a13 + a44) ** 2;
    const r = sqrt(d * d + 4 * g2 * s * k) * (wave === "P" ? 1 : -1);
    return {
      square: (a11 * s + a33 * k + a44 + r) / 2,
      slope: (a11 - a33 + (d * (a11 + a33 - 2 * a44) + 2 * g2 * (k - s)) / r) / 2,
      curve: (2 * g2 * ((a11 - a44) * (a33 - a44) - g2)) / (r * r * r),
    };
  }

  /** sin²θ cos²θ times the factor in Berryman's eq. 28. NaN if there is no θm. */
  function skewedBulge(m, s, k) {
    const tan2 = m.a11 > m.a44 ? (m.a33 - m.a44) / (m.a11 - m.a44) : NaN;
    return (tan2 * s * k) / (s + tan2 * k);
  }

  /** A weak formula, from the shape of its anelliptic term and what it expands. */
  const weak = (bulge, squared) => (m, s, k, wave) => {
    const [axial, change] = {
      P: [m.vp0, m.epsilon * s - (m.epsilon - m.delta) * bulge(m, s, k)],
      SV: [m.vs0, m.sigma * bulge(m, s, k)],
      SH: [m.vs0, m.gamma * s],
    }[wave];
    return axial * (squared ? sqrt(1 + 2 * change) : 1 + change);
  };

  const SPEEDS = {
    exact: (m, s, k, wave) => sqrt(christoffel(m, s, k, wave).square),
    thomsen: weak((m, s, k) => s * k, false),
    thomsen_squared: weak((m, s, k) => s * k, true),
    berryman: weak(skewedBulge, false),
    berryman_squared: weak(skewedBulge, true),
    daley(m, s, k, wave) {
      const elliptical = SPEEDS.elliptical(m, s, k, wave);
      if (wave === "SH") return elliptical;
      const anelliptic = m.a33 * (m.delta - m.epsilon) * skewedBulge(m, s, k);
      return elliptical + (wave === "P" ? anelliptic : -anelliptic) / elliptical;
    },
    elliptical(m, s, k, wave) {
      const across = { P: m.a11, SV: m.a44, SH: m.a66 }[wave];
      return sqrt(across * s + (wave === "P" ? m.a33 : m.a44) * k);
    },
    acoustic(m, s, k) {
      const a13 = m.a33 * sqrt(1 + 2 * m.delta);
      return SPEEDS.exact({ ...m, a13, a44: 0 }, s, k, "P");
    },
  };

  const phaseVelocity = (m, angle, wave, method = "exact") =>
    SPEEDS[method](m, ...sin2cos2(angle), wave);

  /** The speed in the vertical plane of a horizontal axis (Berryman, 2007, Appendix B). */
  function htiPhaseVelocity(m, polar, wave, method) {
    if (method === "exact" || method === "berryman_squared")
      return phaseVelocity(m, 90 - polar, wave, method);
    const [speed, vertical] = [90 - polar, 90].map((angle) =>
      phaseVelocity(m, angle, wave, `${method}_squared`),
    );
    return vertical * (1 + ((speed / vertical) ** 2 - 1) / 2);
  }

  /** Speed and direction of the energy (Thomsen, 1986, eqs. 13 and 14). */
  function groupVelocity(m, angle, wave) {
    const { square, slope } = christoffel(m, ...sin2cos2(angle), wave);
    const lean = (slope * sin(2 * angle * DEGREE)) / (2 * square);
    return { speed: sqrt(square * (1 + lean ** 2)), rayAngle: angle + atan(lean) / DEGREE };
  }

  // Brown's takes the angle for that of the ray. Thomsen's is his eqs. 20 and 22.
  const FRONTS = {
    exact: groupVelocity,
    thomsen(m, angle, wave) {
      const [, a, b] = nearAxis(m, wave);
      const stretch = 1 + 2 * a + 4 * b * sin2cos2(angle)[0];
      const ray = atan2(stretch * sin(angle * DEGREE), cos(angle * DEGREE));
      return { speed: phaseVelocity(m, angle, wave, "thomsen"), rayAngle: ray / DEGREE };
    },
    brown: (m, angle, wave) => ({ speed: phaseVelocity(m, angle, wave, "thomsen"), rayAngle: angle }),
  };

  /** [across, along] the axis as [distance, depth], and also the other way round. */
  const turned = (m, [x, z]) => (m.isHorizontal ? [z, x] : [x, z]);

  /** Where the energy is after one second, as [distance, depth]. */
  function wavefront(m, angle, wave, method = "exact") {
    const { speed, rayAngle } = FRONTS[method](m, angle, wave);
    return turned(m, [speed * sin(rayAngle * DEGREE), speed * cos(rayAngle * DEGREE)]);
  }

  /** For each polar angle of a ray, the speed of every branch of a wavefront, fastest first. */
  function groupSpeeds(m, polarAngles, wave, method) {
    const circle = linspace(-180, 180, 1441);
    const direction = (angle) => atan2(...wavefront(m, angle, wave, method)) / DEGREE;
    const directions = circle.map(direction);
    // A curve that goes from 180° to −180°, or through the source, crosses no ray there.
    const isUnbroken = (i) => abs(directions[i + 1] - directions[i]) < 179;
    function speedAlong(polar, i) {
      const angle = bisect((a) => direction(a) > polar, circle[i], circle[i + 1]);
      if (method !== "exact") return hypot(...wavefront(m, angle, wave, method));
      // V cos(φ − θ) = v holds even where the exact wavefront has a flat piece.
      const ray = m.isHorizontal ? 90 - polar : polar;
      return phaseVelocity(m, angle, wave) / cos((ray - angle) * DEGREE);
    }
    return polarAngles.map((polar) =>
      crossings(directions, polar)
        .filter(isUnbroken)
        .map((i) => speedAlong(polar, i))
        .sort((a, b) => b - a),
    );
  }

  /** Phase angles in 0–90° at which the SV wavefront folds: v + v″ = 0. */
  function cusps(m) {
    function wavefrontRadius(angle) {
      const [s, k] = sin2cos2(angle);
      const { square, slope, curve } = christoffel(m, s, k, "SV");
      const bend = (2 * curve * s * k + slope * (k - s)) / square;
      return 1 + bend - s * k * (slope / square) ** 2;
    }
    const grid = linspace(0, 90, 1801);
    const isOpen = (angle) => wavefrontRadius(angle) > 0;
    return crossings(grid.map(wavefrontRadius), 0).map((i) => bisect(isOpen, grid[i], grid[i + 1]));
  }

  // A fold can send a ray downward whose phase angle is below 0° or past 90°.
  const DOWNWARD = linspace(-90, 180, 2701);

  /** The reflection from one layer as [offset, time], ray by ray: all its branches. */
  const reflections = (m, depth, wave) =>
    DOWNWARD.map((angle) => {
      const [x, z] = wavefront(m, angle, wave);
      return z > 1 ? [(2 * depth * x) / z, (2 * depth) / z] : [NaN, NaN];
    });

  /** For each offset, every exact reflection time, earliest first. */
  function arrivals(m, depth, offsets, wave) {
    const rayAngle = (angle) => groupVelocity(m, angle, wave).rayAngle;
    const rays = DOWNWARD.map(rayAngle);
    return offsets.map((offset) => {
      const [across, along] = turned(m, [offset, 2 * depth]);
      const target = atan2(across, along) / DEGREE;
      const isPast = (angle) => rayAngle(angle) > target;
      const times = crossings(rays, target).map((i) => {
        const angle = bisect(isPast, DOWNWARD[i], DOWNWARD[i + 1]);
        const path = across * sin(angle * DEGREE) + along * cos(angle * DEGREE);
        return path / phaseVelocity(m, angle, wave);
      });
      return times.sort((early, late) => early - late);
    });
  }

  /** v0, A and B in V² ≈ v0² (1 + 2A + 4B sin²φ), the local moveout velocity. */
  const nearAxis = (m, wave) =>
    ({
      P: [m.vp0, m.delta, m.epsilon - m.delta],
      SV: [m.vs0, m.sigma, -m.sigma],
      SH: [m.vs0, m.gamma, 0],
    })[wave];

  /** Thomsen (1986), eq. 26. NaN where the wavefront folds on the axis. */
  function nmoVelocity(m, wave) {
    const [v0, a] = nearAxis(m, wave);
    return 1 + 2 * a > 0 ? v0 * sqrt(1 + 2 * a) : NaN;
  }

  // Each gives t²/t0² from u = (offset / 2 depth)² and h, the hyperbola's own term.
  const MOVEOUTS = {
    hyperbolic: (m, u, h) => 1 + h,
    rommel(m, u, h, wave) {
      const [, a, b] = nearAxis(m, wave);
      return 1 + u / (1 + 2 * a) - 2 * b * u ** 2;
    },
    tsvankin_thomsen(m, u, h, wave) {
      const [v0, a, b] = nearAxis(m, wave);
      const a2 = 1 / (1 + 2 * a);
      const a4 = -2 * b * (1 + (2 * m.delta) / (1 - m.a44 / m.a33)) * a2 ** 4;
      if (abs(a4) < 1e-12 * a2 ** 2) return 1 + h; // elliptical: the divisor is 0/0
      const divisor = 1 + (a4 * u) / ((v0 / phaseVelocity(m, 90, wave)) ** 2 - a2);
      return divisor > 0 ? 1 + h + (a4 * u ** 2) / divisor : NaN;
    },
    alkhalifah_tsvankin: (m, u, h) => 1 + h - (2 * m.eta * h ** 2) / (1 + (1 + 2 * m.eta) * h),
  };

  /** An approximate reflection time from one layer. */
  function traveltime(m, depth, offset, wave, method) {
    const t0 = (2 * depth) / nearAxis(m, wave)[0];
    const h = (offset / (t0 * nmoVelocity(m, wave))) ** 2;
    return t0 * sqrt(MOVEOUTS[method](m, (offset / (2 * depth)) ** 2, h, wave));
  }

  return {
    approximations: {
      fronts: Object.keys(FRONTS).filter((name) => name !== "exact"),
      methods: Object.keys(SPEEDS).filter((name) => name !== "exact"),
      moveout: Object.keys(MOVEOUTS),
    },
    ...{ linspace, medium, instability, phaseVelocity, htiPhaseVelocity, wavefront, cusps },
    ...{ groupSpeeds, reflections, arrivals, nmoVelocity, traveltime },
  };
})();
