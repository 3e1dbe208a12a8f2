// Text as a list of words, written so that the ways of asking for one thing agree. The
// site's search and the filters of the tables and the gallery all compare these lists.
"use strict";

const tiseisWords = (() => {
  const GREEK =
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega".split(" ");
  const SPELLINGS = [
    [/\bvar(?=epsilon|phi|theta)/g, ""], // as TeX has them
    [/(?<=[a-z]{3})is(?=[aei])/g, "iz"],
    [/(?<=[a-z]{3})our/g, "or"],
    [/tre(?=s?\b)/g, "ter"],
    [/\bnon[- ]/g, "non"],
    [/\b(move|travel|wave)[- ](?=out|time|front|field)/g, "$1"],
    [/\b(?:quasi-?|q)(?=(?:p|sv|sh)\b)/g, ""],
    [/\brueger/g, "ruger"],
    [/\bthomson/g, "thomsen"],
    [/\bkrebs/g, "krebes"],
  ];
  const NOUNS = { f: "figure", t: "table", e: "equation" };
  const NUMBERED =
    /\b(fig|tab|eq)(?:ure|le|uation|n)?s?\.?\s*\(?(\d+[a-z]?\b(?:(?:[–-]|,? and |, | to )\d+[a-z]?\b(?![.,]\d))*)/g;

  // "Eqs. 7–9 and 16a" gives equation_7, equation_8, equation_9, equation_16 and equation_16a.
  function numbered(_, abbreviation, list) {
    const noun = NOUNS[abbreviation[0]];
    const numbers = [...list.match(/\d+/g), ...(list.match(/\d+[a-z]/g) ?? [])];
    for (const [, from, to] of list.matchAll(/(\d+)(?:[–-]| to )(\d\d?)\b/g)) {
      for (let number = Number(from) + 1; number < to; number++) numbers.push(number);
    }
    return ` ${noun} ${numbers.map((number) => `${noun}_${number}`).join(" ")} `;
  }

  /** In lower case, with no accents, with Greek letters by name, and in one spelling. */
  function split(text) {
    let plain = text
      .normalize("NFKD")
      .toLowerCase()
      .replace(/\p{M}|['’]s\b/gu, "")
      .replace(/[α-ω]/g, (letter) => ` ${GREEK[letter.charCodeAt(0) - "α".charCodeAt(0)]} `)
      .replaceAll("_", " ")
      .replaceAll("−", "-")
      .replace(NUMBERED, numbered);
    for (const [pattern, spelling] of SPELLINGS) plain = plain.replace(pattern, spelling);
    return plain.match(/(?<![\p{L}\d])-?\d+\.\d*|[\p{L}\d_]+/gu) ?? [];
  }

  const isNumbered = (word) => word.includes("_");

  /** For each list of words, whether it has every word of the query. */
  function matches(lists, query) {
    const tests = split(query).map((word) => {
      if (isNumbered(word)) return (other) => other === word;
      if (word.length > 3) return (other) => other.includes(word.replace(/(?<=.{4})s$/, ""));
      // "SH" does not ask for shale, nor "eta" for theta. But a word may be half typed.
      const isWhole = lists.some((list) => list.includes(word));
      return (other) => (isWhole ? other === word : other.startsWith(word));
    });
    return lists.map((list) => tests.every((test) => list.some(test)));
  }

  return { split, isNumbered, matches };
})();
