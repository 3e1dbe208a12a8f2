// What the reader has chosen, and its form in the page's address. Teachers link to
// these addresses, so a key may be added but never renamed or given a new meaning.
"use strict";

tiseis.state = (() => {
  const { data, physics } = tiseis;
  const PARAMETERS = ["vp0", "vs0", "epsilon", "delta", "gamma"];
  const CHOICES = { wave: ["P", "SV", "SH"], view: ["wavefronts", "speeds", "moveout"] };
  const LIMITS = {
    vp0: [20, 20000],
    vs0: [20, 20000],
    epsilon: [-10, 10],
    delta: [-10, 10],
    gamma: [-10, 10],
    offset: [100, 20000],
  };

  const slug = (name) => (name.toLowerCase().match(/[a-z]+|\d+(\.\d+)?/g) ?? []).join("-");
  const findRock = (name) => data.rocks.find((rock) => slug(rock.name) === slug(name));

  /** The part of a state that choosing a rock sets. */
  const ofRock = (rock) => ({
    rock,
    ...Object.fromEntries(PARAMETERS.map((key) => [key, rock[key]])),
  });

  /** The parameters that differ from those of the chosen rock. */
  const changed = (state) => PARAMETERS.filter((key) => state[key] !== state.rock[key]);

  /** Whether the library offers an approximation for a wave. */
  const applies = (key, name, wave) => data[key][wave].includes(name);

  /** The chosen approximations, "methods" or "moveout", that apply to the wave. */
  const active = (state, key) => state[key].filter((name) => applies(key, name, state.wave));

  /** The number that a text stands for, or undefined if the key does not allow it. */
  function parseNumber(key, text) {
    const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
    return value >= LIMITS[key][0] && value <= LIMITS[key][1] ? value : undefined;
  }

  function parse(key, text) {
    if (key in LIMITS) return parseNumber(key, text);
    if (key in CHOICES) return CHOICES[key].find((c) => c.toLowerCase() === text.toLowerCase());
    const names = text.split(",").filter(Boolean);
    const known = physics.approximations[key];
    if (!names.every((name) => known.includes(name))) return undefined;
    return known.filter((name) => names.includes(name));
  }

  /**
   * The state in an address's query, and the keys whose values made no sense.
   * No text of the address survives: each value becomes a number or one of our words.
   */
  function read(search) {
    const query = new URLSearchParams(search);
    const rock = findRock(query.get("rock") ?? "");
    const ignored = query.has("rock") && !rock ? ["rock"] : [];
    const state = {
      ...ofRock(rock ?? findRock("Dog Creek shale")),
      wave: "P",
      methods: ["thomsen", "berryman"],
      moveout: ["hyperbolic", "tsvankin_thomsen"],
      offset: 3000,
      view: "wavefronts",
    };
    for (const key of Object.keys(state).filter((k) => k !== "rock" && query.has(k))) {
      const value = parse(key, query.get(key).trim());
      if (value === undefined) ignored.push(key);
      else state[key] = value;
    }
    return { state, ignored };
  }

  /** The query for a state. It spells out the defaults, so that it cannot drift. */
  function write(state) {
    const keys = [...changed(state), "wave", "methods", "moveout", "offset", "view"];
    return `?rock=${slug(state.rock.name)}` + keys.map((k) => `&${k}=${state[k]}`).join("");
  }

  return {
    CHOICES,
    LIMITS,
    PARAMETERS,
    ofRock,
    changed,
    applies,
    active,
    parseNumber,
    read,
    write,
  };
})();
