// What the reader has chosen, and what each choice may be. A state's keys are those of
// the page's address.
"use strict";

tiseis.state = (() => {
  const { cracks, data } = tiseis;
  const ROCKS = [...data.rocks, ...data.cracked];
  const PARAMETERS = ["vp0", "vs0", "epsilon", "delta", "gamma", "rho"];
  const CHOICES = {
    wave: ["P", "SV", "SH"],
    axis: ["vertical", "horizontal"],
    scale: ["linear", "squared"],
    view: ["wavefronts", "speeds", "moveout"],
  };
  const LIMITS = {
    vp0: [20, 20000],
    vs0: [20, 20000],
    epsilon: [-10, 10],
    delta: [-10, 10],
    gamma: [-10, 10],
    rho: [100, 25000],
    offset: [100, 20000],
    depth: [100, 10000],
  };
  const UNITS = { vp0: "m/s", vs0: "m/s", rho: "kg/m³", offset: "m", depth: "m" };

  /** The least and greatest value of a key. Berryman's densest case ends each model. */
  const limits = (key, rock) => (key === "crack_density" ? [0, rock.densest] : LIMITS[key]);

  const isCracked = (rock) => data.cracked.includes(rock);

  /** The part of a state that choosing a rock, or its crack density, sets. */
  function ofRock(rock, crackDensity) {
    const crack_density = Math.min(crackDensity, rock.densest ?? Infinity);
    const own = isCracked(rock) ? cracks.cracked(rock, crack_density) : rock;
    return { rock, crack_density, ...Object.fromEntries(PARAMETERS.map((k) => [k, own[k]])) };
  }

  /** The state of an address with no keys. Saved links rely on every value here. */
  const initial = () => ({
    ...ofRock(
      ROCKS.find(({ name }) => name === "Dog Creek shale"),
      0.05,
    ),
    axis: "vertical",
    wave: "P",
    fronts: [],
    methods: ["thomsen", "berryman"],
    moveout: ["hyperbolic", "tsvankin_thomsen"],
    offset: 3000,
    depth: 1000,
    scale: "linear",
    view: "wavefronts",
  });

  /** The parameters that differ from those of the chosen rock. */
  function changed(state) {
    const own = ofRock(state.rock, state.crack_density);
    return PARAMETERS.filter((key) => state[key] !== own[key]);
  }

  /** Whether the library offers an approximation for the state's axis and wave. */
  const applies = (key, name, { axis, wave }) => data.offered[axis][wave][key].includes(name);

  /** Those of the chosen "fronts", "methods" or "moveout" that apply. */
  const active = (state, key) => state[key].filter((name) => applies(key, name, state));

  return {
    ...{ ROCKS, PARAMETERS, CHOICES, UNITS },
    ...{ limits, isCracked, ofRock, initial, changed, applies, active },
  };
})();
