// The controls. Each is an element, and a function that makes it show a state. They
// report what the reader does by calling `change` with the keys that are to change.
"use strict";

tiseis.controls = (() => {
  const { data, drawing, physics, words } = tiseis;
  const { html, say } = tiseis.dom;
  const { CHOICES, LIMITS, PARAMETERS, applies, changed, ofRock, parseNumber } = tiseis.state;

  const SLIDERS = {
    vp0: {
      symbol: "vp0",
      hint: "P along the axis, m/s",
      range: [500, 7000],
      step: 1,
      stride: 50,
    },
    vs0: {
      symbol: "vs0",
      hint: "S along the axis, m/s",
      range: [200, 4500],
      step: 1,
      stride: 50,
    },
    epsilon: { symbol: "ε", hint: "P across the axis", range: [-0.3, 0.8] },
    delta: { symbol: "δ", hint: "P near the axis", range: [-0.5, 0.8] },
    gamma: { symbol: "γ", hint: "SH across the axis", range: [-0.3, 0.8] },
    offset: {
      symbol: "x",
      hint: "longest offset, m",
      range: [500, 10000],
      step: 100,
      stride: 100,
    },
  };
  const ARROWS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

  /** A slider's track, in red wherever moving there would make the rock impossible. */
  function track(state, key, low, high) {
    const stops = physics.linspace(low, high, 101).map((value, i) => {
      const bad = physics.instability(physics.medium({ ...state, [key]: value }));
      return `var(${bad ? "--impossible" : "--possible"}) ${i}%`;
    });
    return `linear-gradient(to right, ${stops.join(", ")})`;
  }

  function slider(key, change) {
    const { symbol, hint, range: usual, step = 0.001, stride = 0.01 } = SLIDERS[key];
    const id = `explorer-${key}`;
    const range = html("input", { type: "range", id, step });
    const box = html("input", {
      type: "number",
      step: "any",
      "aria-label": `${symbol} ${hint}, as a number`,
      "aria-describedby": `${id}-problem`,
    });
    const problem = html("span", { id: `${id}-problem`, class: "problem", role: "status" });
    const complain = (text) => {
      say(problem, text);
      box.setAttribute("aria-invalid", Boolean(text));
    };

    range.addEventListener("input", () => change({ [key]: range.valueAsNumber }));
    box.addEventListener("change", () => {
      const value = parseNumber(key, box.value);
      const [low, high] = LIMITS[key].map((limit) => words.fixed(limit, 0));
      if (value === undefined) complain(`Give a number from ${low} to ${high}.`);
      else change({ [key]: value });
    });
    // A step is fine enough for the table's digits, and so too fine for the arrow keys.
    for (const input of [range, box]) {
      input.addEventListener("keydown", (event) => {
        const isCaret = input === box && /Left|Right/.test(event.key);
        if (!(event.key in ARROWS) || isCaret || event.altKey || event.metaKey) return;
        event.preventDefault();
        const [low, high] = input === box ? LIMITS[key] : [range.min, range.max];
        const next = Number(input.value) + ARROWS[event.key] * (event.shiftKey ? step : stride);
        change({ [key]: Number(Math.min(Math.max(next, low), high).toFixed(6)) });
      });
    }

    let rock;
    function show(state) {
      // The range grows to hold any value, and shrinks again only with a new rock.
      const [low, high] = rock === state.rock ? [range.min, range.max] : usual;
      rock = state.rock;
      const below = Number((Math.floor(state[key] / step) * step).toFixed(6));
      range.min = Math.min(low, below); // on a whole step, as the slider counts from it
      range.max = Math.max(high, state[key]);
      range.value = box.value = state[key];
      range.style.setProperty(
        "--track",
        track(state, key, Number(range.min), Number(range.max)),
      );
      complain("");
    }
    const label = html(
      "label",
      { for: id },
      html("b", {}, symbol),
      " ",
      html("span", {}, hint),
    );
    return { element: html("div", { class: "slider" }, label, range, box, problem), show };
  }

  function rockChooser(change) {
    const options = data.rocks.map(({ name }) => html("option", {}, name));
    const select = html("select", { id: "explorer-rock" }, ...options);
    const reset = html("button", { type: "button" }, "Reset");
    const choose = () => change(ofRock(data.rocks[select.selectedIndex]));
    select.addEventListener("change", choose);
    reset.addEventListener("click", choose);
    const label = html("label", { for: select.id });
    return {
      element: html("div", { class: "rock" }, label, select, reset),
      show(state) {
        const isChanged = changed(state).length > 0;
        select.selectedIndex = data.rocks.indexOf(state.rock);
        say(label, isChanged ? "Rock: synthetic, starting from" : "Rock from Thomsen (1986)");
        reset.setAttribute("aria-disabled", !isChanged); // `disabled` would drop the focus
      },
    };
  }

  /** Radio buttons for "wave" or "view". */
  function segments(key, title, change) {
    const inputs = CHOICES[key].map((value) =>
      html("input", { type: "radio", name: key, value }),
    );
    const labels = inputs.map((input) => html("label", {}, input, input.value));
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

  /** Check boxes for "methods" or "moveout". */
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
        input.disabled = !applies(key, input.value, state.wave);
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
    const parts = [
      rockChooser(change),
      segments("wave", "Wave", change),
      ...PARAMETERS.map((key) => slider(key, change)),
      approximations("methods", "Approximate speeds", change),
      approximations("moveout", "Approximate moveout", change),
      slider("offset", change),
    ];
    return {
      views: views.element,
      panel: html("div", { class: "controls" }, ...parts.map((part) => part.element)),
      show: (state) => [views, ...parts].forEach((part) => part.show(state)),
    };
  }

  return { build, copyButton };
})();
