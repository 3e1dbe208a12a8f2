// A state's form in the page's address. Teachers link to these addresses, so a key may
// be added but never renamed or given a new meaning.
"use strict";

tiseis.address = (() => {
  const { numbers, physics } = tiseis;
  const { CHOICES, ROCKS, UNITS, changed, initial, isCracked, limits, ofRock } = tiseis.state;
  const KEYS = Object.keys(initial());
  // What Sphinx's search, mailing lists and social sites add to a link.
  const NOT_OURS = /^(highlight|ref|si|igsh(id)?|mkt_tok|(utm|mc|mtm|pk)_.*|_(ga|gl|hs.*)|.*cl[ik]?id)$/;
  const OTHER_NAMES = new Map(
    Object.entries({
      ...{ ε: "epsilon", δ: "delta", γ: "gamma", ρ: "rho", density: "rho" },
      ...{ alpha: "vp0", beta: "vs0", model: "rock", thickness: "depth", plot: "view" },
    }),
  );

  const slug = (name) => (name.toLowerCase().match(/[a-z]+|\d+(\.\d+)?/g) ?? []).join("-");
  const quoted = (text) => `“${text.length > 40 ? `${text.slice(0, 39)}…` : text}”`;

  /** The fewest letters to add, drop, change or swap that turn one word into another. */
  function distance(a, b) {
    const d = Array.from({ length: a.length + 1 }, (_, i) => [i]);
    for (let j = 1; j <= b.length; j++) {
      d[0][j] = j;
      for (let i = 1; i <= a.length; i++) {
        const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
        d[i][j] = Math.min(
          d[i - 1][j] + 1,
          d[i][j - 1] + 1,
          d[i - 1][j - 1] + (a[i - 1] !== b[j - 1]),
          isSwap ? d[i - 2][j - 2] + 1 : Infinity,
        );
      }
    }
    return d[a.length][b.length];
  }

  /** The known word that a text most likely misspells or cuts short, if any. */
  function nearest(text, known) {
    const word = text.toLowerCase().slice(0, 80);
    const distances = known.map((other) => distance(word, other.toLowerCase()));
    const least = Math.min(...distances);
    if (least <= word.length / 3) return known[distances.indexOf(least)];
    return word.length > 1 ? known.find((other) => other.startsWith(word)) : undefined;
  }

  const suggest = (word, otherwise) => (word ? `Did you mean ${word}?` : otherwise);
  const oneOf = (text, known) => ({
    problem: suggest(nearest(text, known), `Choose from ${known.join(", ")}.`),
  });

  /** `{ value }` or `{ problem }`. A value is a number, a rock or one of our words. */
  function parse(key, text, rock) {
    if (key === "rock") {
      const slugs = ROCKS.map(({ name }) => slug(name));
      const value = ROCKS[slugs.indexOf(slug(text))];
      if (value) return { value };
      return { problem: suggest(nearest(slug(text), slugs), "Choose one from the list.") };
    }
    if (key in CHOICES) {
      const value = CHOICES[key].find((word) => word.toLowerCase() === text.toLowerCase());
      return value ? { value } : oneOf(text, CHOICES[key]);
    }
    if (key in physics.approximations) {
      const [names, known] = [text.split(/[,\s]+/).filter(Boolean), physics.approximations[key]];
      const unknown = names.find((name) => !known.includes(name));
      return unknown ? oneOf(unknown, known) : { value: known.filter((n) => names.includes(n)) };
    }
    if (key === "crack_density" && !isCracked(rock))
      return { problem: `It needs a cracked rock, such as rock=${slug(ROCKS.find(isCracked).name)}.` };
    // In an address, a lone point is a decimal point wherever that gives a possible value.
    const plain = /^\d+\.\d+$/.test(text) && numbers.parse(`${text}e0`, limits(key, rock));
    return plain && !plain.problem ? plain : numbers.parse(text, limits(key, rock), UNITS[key]);
  }

  function unknownKey(key) {
    const bare = key.trim().replace(/^(amp;|\?)+/, ""); // from a link escaped or joined twice
    const likely = OTHER_NAMES.get(bare.toLowerCase()) ?? nearest(bare, KEYS);
    const advice = suggest(likely, "The keys are listed at the foot of this page.");
    return `The address has an unknown key, ${quoted(key)}, which is left out. ${advice}`;
  }

  /**
   * The state in an address, and a sentence on each part of it that could not be used.
   * Those sentences quote the address, so they must be shown as text.
   */
  function read({ search, hash = "" }) {
    const query = new URLSearchParams(search);
    const state = initial();
    const notices = [...new Set(query.keys())]
      .filter((key) => !KEYS.includes(key) && !NOT_OURS.test(key))
      .map(unknownKey);
    // The rock and its crack density come first, as the other keys amend what they set.
    for (const key of KEYS.filter((known) => query.has(known))) {
      const [text, ...repeats] = query.getAll(key).map((given) => given.trim());
      const { value, problem } = parse(key, text, state.rock);
      if (repeats.length)
        notices.push(`The address gives ${key} more than once. Only the first, ${quoted(text)}, is read.`);
      if (problem) notices.push(`In the address, ${quoted(text)} will not do for ${key}, and is left out. ${problem}`);
      else state[key] = value;
      if (key === "rock" || key === "crack_density")
        Object.assign(state, ofRock(state.rock, state.crack_density));
    }
    if (hash.includes("="))
      notices.push(`The address ends in ${quoted(hash)}. Keys are read only between ? and #.`);
    return { state, notices };
  }

  /** The query for a state. It spells out the keys that a reader is likely to edit. */
  function write(state) {
    const usual = initial();
    const keys = [
      ...(isCracked(state.rock) ? ["crack_density"] : []),
      ...changed(state),
      ...["wave", "methods", "moveout", "offset"],
      ...["axis", "fronts", "depth", "scale"].filter((k) => `${state[k]}` !== `${usual[k]}`),
      "view",
    ];
    return `?rock=${slug(state.rock.name)}` + keys.map((k) => `&${k}=${state[k]}`).join("");
  }

  return { read, write };
})();
