// The controls. Each is an element, and a function that makes it show a state and tells
// it which keys were just set. They report what the reader does by calling `change` with
// the keys that are to change.
"use strict";

tiseis.controls = (() => {
  const { data, drawing, physics, slider } = tiseis;
  const { html, say } = tiseis.dom;
  const { CHOICES, PARAMETERS, ROCKS, applies, changed, isCracked, ofRock } = tiseis.state;
  const LABELS = { linear: "t against x", squared: "t² against x²" };

  /** The list of rocks and, for a cracked one, the slider of crack density. */
  function rockChooser(change) {
    const group = (label, rocks) =>
      html("optgroup", { label }, ...rocks.map(({ name }) => html("option", {}, name)));
    const select = html(
      "select",
      { id: "explorer-rock" },
      group("Measured, from Thomsen (1986)", data.rocks),
      group("Cracked, after Berryman (2007)", data.cracked),
    );
    const reset = html("button", { type: "button" }, "Reset");
    let crackDensity;
    const choose = (density) => change(ofRock(ROCKS[select.selectedIndex], density));
    select.addEventListener("change", () => choose(crackDensity));
    reset.addEventListener("click", () => choose(crackDensity));
    const cracks = slider.build("crack_density", choose);
    const label = html("label", { for: select.id });
    return {
      element: html("div", { class: "rock" }, label, select, reset, cracks.element),
      show(state, keysSet) {
        const [isChanged, hasCracks] = [changed(state).length > 0, isCracked(state.rock)];
        const source = hasCracks ? "Rock: reconstructed crack model" : "Rock from Thomsen (1986)";
        crackDensity = state.crack_density;
        select.selectedIndex = ROCKS.indexOf(state.rock);
        say(label, isChanged ? "Rock: synthetic, starting from" : source);
        cracks.element.hidden = !hasCracks;
        if (hasCracks) cracks.show(state, keysSet);
      },
    };
  }

  /** Radio buttons for one of `CHOICES`. */
  function segments(key, title, change) {
    const inputs = CHOICES[key].map((value) =>
      html("input", { type: "radio", name: key, value }),
    );
    const labels = inputs.map((input) => html("label", {}, input, LABELS[input.value] ?? input.value));
    const element = html(
      "fieldset",
      { class: `segments ${key}` },
      html("legend", {}, title),
      ...labels,
    );
    element.addEventListener("change", (event) => change({ [key]: event.target.value }));
    return {
      element,
      show: (state) => inputs.forEach((input) => (input.checked = input.value === state[key])),
    };
  }

  /** Check boxes for "fronts", "methods" or "moveout". */
  function approximations(key, title, change) {
    const inputs = physics.approximations[key].map((value) =>
      html("input", { type: "checkbox", value }),
    );
    const labels = inputs.map((input) =>
      html("label", {}, input, drawing.swatch(input.value), input.value),
    );
    const element = html("fieldset", { class: "checks" }, html("legend", {}, title), ...labels);
    element.addEventListener("change", () =>
      change({ [key]: inputs.filter((input) => input.checked).map((input) => input.value) }),
    );
    function show(state) {
      for (const input of inputs) {
        input.checked = state[key].includes(input.value);
        input.disabled = !applies(key, input.value, state);
      }
    }
    return { element, show };
  }

  /** A button that copies a text, and says whether it could. */
  function copyButton(label, text) {
    const button = html("button", { type: "button" }, label);
    const outcome = html("span", { role: "status" });
    button.addEventListener("click", async () => {
      try {
        await navigator.clipboard.writeText(text());
        say(outcome, "Copied.");
      } catch {
        say(outcome, "The browser would not copy it.");
      }
      setTimeout(say, 3000, outcome, "");
    });
    return html("span", { class: "copy" }, button, " ", outcome);
  }

  /** The switch between views, the panel of all other controls, and their `show`. */
  function build(change) {
    const views = segments("view", "Plot", change);
    const number = (key) => slider.build(key, (value) => change({ [key]: value }));
    const parts = [
      rockChooser(change),
      segments("wave", "Wave", change),
      ...PARAMETERS.map(number),
      segments("axis", "Axis", change),
      approximations("methods", "Approximate speeds", change),
      approximations("fronts", "Approximate wavefronts", change),
      approximations("moveout", "Approximate moveout", change),
      number("offset"),
      number("depth"),
      segments("scale", "Times", change),
    ];
    // Or on Back a browser puts in the values that it remembers, over those of the address.
    for (const { element } of [views, ...parts]) {
      for (const input of element.querySelectorAll("input, select")) input.autocomplete = "off";
    }
    return {
      views: views.element,
      panel: html("div", { class: "controls" }, ...parts.map((part) => part.element)),
      show: (state, keysSet) => [views, ...parts].forEach((part) => part.show(state, keysSet)),
    };
  }

  return { build, copyButton };
})();
