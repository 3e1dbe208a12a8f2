// What can be read off each figure, as text. A figure has a list of readings. Each has a
// `place` (on the x axis, or a ray's angle), a `label` for it, and a text for each curve.
"use strict";

tiseis.readings = (() => {
  const { physics } = tiseis;
  const { fixed } = tiseis.words;
  const DEGREES = physics.linspace(0, 90, 91);

  /** The values of a curve's branches. Two that are mirror images are given once. */
  function branches(values, decimals, unit) {
    const texts = values.filter(Number.isFinite).map((value) => fixed(value, decimals));
    return texts.length ? `${[...new Set(texts)].join(", ")} ${unit}` : "undefined";
  }

  /** An error, with its sign, to follow a value. It is empty if there is no value. */
  function error(value, decimals, unit) {
    if (!Number.isFinite(value)) return "";
    const text = fixed(value, decimals);
    return ` (${Number(text) > 0 ? "+" : ""}${text}${unit})`;
  }

  /** The group speeds along each ray. A curve is a wave and a method. */
  function wavefronts(m, curves) {
    const speeds = curves.map(({ wave, method }) => physics.groupSpeeds(m, DEGREES, wave, method));
    return DEGREES.map((angle, i) => ({
      place: angle,
      label: `Group speed at ${angle}° from the ${m.isHorizontal ? "vertical" : "axis"}`,
      texts: speeds.map((byAngle) => branches(byAngle[i], 0, "m/s")),
    }));
  }

  function speeds(m, wave, methods) {
    const speed = m.isHorizontal ? physics.htiPhaseVelocity : physics.phaseVelocity;
    return DEGREES.map((angle) => {
      const exact = speed(m, angle, wave, "exact");
      const others = methods
        .map((method) => speed(m, angle, wave, method))
        .map((v) => branches([v], 0, "m/s") + error(100 * (v / exact - 1), 2, "%"));
      return { place: angle, label: `At ${angle}°`, texts: [branches([exact], 0, "m/s"), ...others] };
    });
  }

  /** Round offsets, no more than about 150 of them, and then the longest. */
  function roundOffsets(longest) {
    const step = [1, 2, 5, 10, 20, 50, 100, 200].find((metres) => longest / metres <= 150);
    return [...Array.from({ length: Math.ceil(longest / step) }, (_, i) => i * step), longest];
  }

  function moveout(m, { wave, depth, offset, scale }, methods) {
    const isSquared = scale === "squared";
    const times = (seconds) =>
      isSquared ? branches(seconds.map((t) => t ** 2), 3, "s²") : branches(seconds, 3, "s");
    const offsets = roundOffsets(offset);
    return physics.arrivals(m, depth, offsets, wave).map((exact, i) => {
      const x = offsets[i];
      const km2 = (x / 1000) ** 2;
      const others = methods
        .map((method) => physics.traveltime(m, depth, x, wave, method))
        .map((t) => times([t]) + error(1000 * (t - exact[0]), 1, " ms"));
      return {
        place: isSquared ? km2 : x,
        label: isSquared ? `At ${x} m (${Number(km2.toPrecision(3))} km²)` : `At ${x} m`,
        texts: [times(exact), ...others],
      };
    });
  }

  return { wavefronts, speeds, moveout };
})();
