// From a state to the three figures, as plain numbers. A figure has panels that share
// an x axis. A panel has curves, each with a name and a list of [x, y] points.
// Its readings give the values of the curves, in the order of its legend.
"use strict";

tiseis.figures = (() => {
  const { physics, readings, words } = tiseis;
  const { CHOICES, active } = tiseis.state;

  const heights = (curves) => curves.flatMap((curve) => curve.points.map(([, y]) => y));

  /** The least and greatest of the finite values, padded, and at least `span` apart. */
  function extent(values, span) {
    const finite = values.filter(Number.isFinite);
    const [low, high] = [Math.min(...finite), Math.max(...finite)];
    const pad = Math.max(0.06 * (high - low), (span - (high - low)) / 2);
    return [low - pad, high + pad];
  }

  /** Each curve's difference from the reference values, by a rule. */
  const differences = (curves, reference, rule) =>
    curves.map(({ name, points }) => ({
      name,
      points: points.map(([x, y], i) => [x, rule(y, reference[i])]),
    }));

  /** The panels that have something to draw. With no approximation, there are no errors. */
  const filled = (panels) => panels.filter(({ curves }) => heights(curves).some(Number.isFinite));

  /** The legend's entry for a curve of errors: its largest, and whether it has gaps. */
  function largest(curve, format) {
    const sizes = heights([curve]).filter(Number.isFinite).map(Math.abs);
    const gaps = sizes.length < curve.points.length ? ", has gaps" : "";
    return {
      name: curve.name,
      remark: sizes.length ? `max ${format(Math.max(...sizes))}${gaps}` : "undefined",
    };
  }

  function wavefronts(m, state) {
    const { wave } = state;
    const km = (...ray) => physics.wavefront(m, ...ray).map((x) => x / 1000);
    const circle = physics.linspace(-180, 180, 1441);
    const formulas = active(state, "fronts");
    const curves = [
      ...CHOICES.wave.map((name) => ({
        name,
        wave: name,
        method: "exact",
        isExact: true,
        isChosen: name === wave,
        // Beside its approximations, a wave has the solid line that it has in other plots.
        look: name === wave && formulas.length ? "exact" : name,
        points: circle.map((angle) => km(angle, name)),
      })),
      ...formulas.map((name) => ({
        name,
        wave,
        method: name,
        points: circle.map((angle) => km(angle, wave, name)),
      })),
    ];
    const cusps = physics.cusps(m);
    const dots = cusps.flatMap((a) => [a, -a, 180 - a, a - 180]).map((a) => km(a, "SV"));
    // The frame holds one quadrant and its folds: of the shear waves, unless P is chosen.
    const quadrant = curves
      .slice(wave === "P" ? 0 : 1)
      .flatMap((c) => c.points.slice(720, 1081));
    const [x, y] = [0, 1].map((axis) =>
      extent(
        quadrant.map((point) => point[axis]),
        0,
      ),
    );
    return {
      title: "Wavefronts after 1 s",
      summary: words.folds(cusps, m),
      x: { label: "Distance (km)", limits: x },
      panels: [{ label: "Depth (km)", limits: y, downward: true, equal: true, curves, dots }],
      legend: curves.map(({ name, look, isExact }) => ({ name, look, remark: isExact ? "" : wave })),
      isPolar: true,
      readings: readings.wavefronts(m, curves),
    };
  }

  function speeds(m, state) {
    const { wave } = state;
    const angles = physics.linspace(0, 90, 181);
    const speed = m.isHorizontal ? physics.htiPhaseVelocity : physics.phaseVelocity;
    const [exact, ...others] = ["exact", ...active(state, "methods")].map((name) => ({
      name,
      isExact: name === "exact",
      points: angles.map((angle) => [angle, speed(m, angle, wave, name)]),
    }));
    const truth = heights([exact]);
    const errors = differences(others, truth, (v, exactly) => 100 * (v / exactly - 1));
    const curves = [exact, ...others];
    const [slowest, fastest] = [Math.min, Math.max].map((end) => Math.round(end(...truth)));
    return {
      title: `${wave} phase speed`,
      summary: `Exact: ${slowest} to ${fastest} m/s.`,
      x: {
        label: `Phase angle from the ${m.isHorizontal ? "vertical" : "axis"} (°)`,
        limits: [0, 90],
        step: 15,
      },
      panels: filled([
        { label: "Speed (m/s)", limits: extent(heights(curves), truth[0] / 20), curves },
        { label: "Error (%)", limits: extent([0, ...heights(errors)], 0.1), curves: errors },
      ]),
      legend: [{ name: "exact" }, ...errors.map((c) => largest(c, (e) => `${e.toFixed(2)}%`))],
      readings: readings.speeds(m, wave, active(state, "methods")),
    };
  }

  function moveout(m, state) {
    const { wave, depth } = state;
    const offsets = physics.linspace(0, state.offset, 121);
    const arrivals = physics.arrivals(m, depth, offsets, wave);
    const first = arrivals.map((times) => times[0]);
    const others = active(state, "moveout").map((name) => ({
      name,
      points: offsets.map((x) => [x, physics.traveltime(m, depth, x, wave, name)]),
    }));
    const errors = differences(others, first, (t, exactly) => 1000 * (t - exactly));
    const exact = { name: "exact", isExact: true, points: physics.reflections(m, depth, wave) };
    // A formula that runs away leaves the frame, so that the others stay readable.
    const [early, late] = extent(arrivals.flat(), 0);
    const reach = (late - early) / 2;
    const times = heights(others).filter((t) => t > early - reach && t < late + reach);
    const misses = heights(errors).filter((ms) => Math.abs(ms) < 2000 * reach);
    const most = Math.max(...arrivals.map((found) => found.length));
    return {
      title: `${wave}${wave} moveout, ${depth} m layer`,
      summary:
        (most > 1 ? `Up to ${most} arrivals; errors are from the first.` : "One branch.") +
        (!m.isHorizontal && Number.isNaN(physics.nmoVelocity(m, wave)) ? " No NMO velocity." : ""),
      x: { label: "Offset (m)", limits: [0, state.offset] },
      panels: filled([
        {
          label: "Time (s)",
          limits: extent([...arrivals.flat(), ...times], 0),
          downward: true,
          curves: [exact, ...others],
        },
        { label: "Error (ms)", limits: extent([0, ...misses], 1), curves: errors },
      ]),
      legend: [
        { name: "exact" },
        ...errors.map((c) => largest(c, (e) => `${e.toFixed(e < 100 ? 1 : 0)} ms`)),
      ],
      readings: readings.moveout(m, state, active(state, "moveout")),
    };
  }

  /** The figure of moveout as t² against x², in which a hyperbola is a straight line. */
  function squared(figure) {
    const [times, ...errors] = figure.panels;
    const km2 = (offset) => (offset / 1000) ** 2;
    const redrawn = ({ curves }, height) =>
      curves.map((c) => ({ ...c, points: c.points.map(([x, y]) => [km2(x), height(y)]) }));
    return {
      ...figure,
      x: { label: "Offset² (km²)", limits: figure.x.limits.map(km2) },
      panels: [
        {
          label: "Time² (s²)",
          limits: times.limits.map((t) => Math.max(t, 0) ** 2),
          curves: redrawn(times, (t) => t ** 2),
        },
        ...errors.map((panel) => ({ ...panel, curves: redrawn(panel, (ms) => ms) })),
      ],
    };
  }

  /** The figures of a state whose rock can exist, by the name of their view. */
  function of(state) {
    const m = physics.medium(state);
    return {
      wavefronts: wavefronts(m, state),
      speeds: speeds(m, state),
      moveout: state.scale === "squared" ? squared(moveout(m, state)) : moveout(m, state),
    };
  }

  return { of };
})();
