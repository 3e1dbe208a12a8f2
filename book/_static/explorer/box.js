// A box to type a number in. It shows the value in use, or else it is marked: as a draft
// while the reader types, and as invalid once the entry has been refused.
"use strict";

tiseis.box = (() => {
  const { numbers, press } = tiseis;
  const { html, say } = tiseis.dom;
  const { UNITS, limits } = tiseis.state;

  /** The box for a key, and its message. It calls `set` with each value that it accepts. */
  function build(key, set, { label, isSigned }) {
    const problem = html("span", { id: `explorer-${key}-problem`, class: "problem", role: "status" });
    // Not type="number", which drops a comma or a true minus sign and keeps the digits.
    const input = html("input", {
      type: "text",
      role: "spinbutton",
      inputmode: isSigned ? "text" : "decimal", // a phone's number pad has no minus
      enterkeyhint: "done",
      autocapitalize: "off",
      spellcheck: false,
      id: `explorer-${key}-box`,
      "aria-label": `${label}, as a number`,
      "aria-describedby": problem.id,
    });
    const isDraft = () => input.classList.contains("draft");
    let rock, inUse;

    function complain(text) {
      say(problem, text);
      input.setAttribute("aria-invalid", Boolean(text));
    }

    function restore() {
      input.value = inUse;
      input.setAttribute("aria-valuenow", inUse);
      input.classList.remove("draft");
      complain("");
    }

    function submit() {
      if (!isDraft()) return;
      const typed = numbers.parse(input.value, limits(key, rock), UNITS[key]);
      if (!typed.problem) return set(typed.value);
      complain(`${typed.problem} The value in use is ${numbers.write(inUse, UNITS[key])}.`);
    }

    // Not the "change" event. A browser omits it if the text is what it was when the box
    // was entered, even though an arrow key has set another value since.
    input.addEventListener("input", () => input.classList.add("draft"));
    input.addEventListener("blur", () => press.afterRelease(submit));
    input.addEventListener("keydown", (event) => {
      if (event.key === "Enter") submit();
      if (event.key === "Escape") restore();
    });

    /** What the reader typed stays, unless the value has been set anew. */
    function show(value, itsRock, isSet) {
      [inUse, rock] = [value, itsRock];
      if (isSet) restore();
    }

    return { input, problem, show };
  }

  return { build };
})();
