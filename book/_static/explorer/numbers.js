// Numbers as people type and paste them: 0,3 or −0.035 or 3 100.
"use strict";

tiseis.numbers = (() => {
  const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
  // Threes of digits with one kind of mark between them, then decimals after another.
  const GROUPED = /^([+-]?[1-9]\d{0,2}([.,'’ ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/;

  /** Each number that a text may stand for. "3,100" is 3.1 to some, and 3100 to others. */
  function readings(text) {
    const tidy = text
      .replace(/[\u200b-\u200f\u2060]/g, "") // unseen, but copied along with the digits
      .replace(/[\u2010-\u2015\u2212\ufe63\uff0d]/g, "-")
      .replace(/\s+/g, " ")
      .trim()
      .replace(/^([+-]) /, "$1");
    const found = [];
    const decimal = tidy.replace(",", ".");
    if (PLAIN.test(decimal)) found.push(Number(decimal));
    const [, whole, mark, decimals = "0"] = GROUPED.exec(tidy) ?? [];
    if (whole) found.push(Number(`${whole.replaceAll(mark, "")}.${decimals}`));
    return found;
  }

  /** A number for a message, with its unit if it has one. */
  const write = (value, unit = "") => `${value} ${unit}`.trim().replaceAll("-", "−");

  /** `{ value }` if just one reading lies within the limits, or else `{ problem }`. */
  function parse(text, [low, high], unit) {
    const possible = readings(text).filter((value) => value >= low && value <= high);
    if (possible.length === 1) return { value: possible[0] };
    const problem = possible.length
      ? `That may be ${write(possible[0])} or ${write(possible[1], unit)}: write it as one of those.`
      : `Give a number from ${write(low)} to ${write(high, unit)}.`;
    return { problem };
  }

  return { parse, write };
})();
