// The control for one number: a box to type in and, for most, a slider beside it.
"use strict";

tiseis.slider = (() => {
  const { numbers, physics } = tiseis;
  const { html } = tiseis.dom;
  const { PARAMETERS, changed, isCracked, limits } = tiseis.state;

  // `step` is the finest move of a slider, and `stride` that of an arrow key.
  const SPEED = { step: 1, stride: 50 };
  const LENGTH = { step: 100, stride: 100 };
  const NUMBERS = {
    crack_density: { symbol: "ρc", hint: "crack density", stride: 0.005 },
    vp0: { symbol: "vp0", hint: "P along the axis, m/s", usual: [500, 7000], ...SPEED },
    vs0: { symbol: "vs0", hint: "S along the axis, m/s", usual: [200, 4500], ...SPEED },
    epsilon: { symbol: "ε", hint: "P across the axis", usual: [-0.3, 0.8] },
    delta: { symbol: "δ", hint: "P near the axis", usual: [-0.5, 0.8] },
    gamma: { symbol: "γ", hint: "SH across the axis", usual: [-0.3, 0.8] },
    rho: { symbol: "ρ", hint: "density, kg/m³", boxOnly: true, ...SPEED },
    offset: { symbol: "x", hint: "longest offset, m", usual: [500, 10000], ...LENGTH },
    depth: { symbol: "h", hint: "reflector’s depth, m", usual: [100, 5000], ...LENGTH },
  };
  const ARROWS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };
  const SLOP = 8; // pixels that a finger moves before its direction counts

  /** A slider's track, in red wherever moving there would make the rock impossible. */
  function track(state, key, low, high) {
    const stops = physics.linspace(low, high, 101).map((value, i) => {
      const bad =
        PARAMETERS.includes(key) && physics.instability(physics.medium({ ...state, [key]: value }));
      return `var(${bad ? "--impossible" : "--possible"}) ${i}%`;
    });
    return `linear-gradient(to right, ${stops.join(", ")})`;
  }

  /**
   * Call `move` with each value that the reader gives a slider. A browser moves the thumb
   * as soon as a finger lands, even one that goes on to scroll the page. So a touch counts
   * only once it has gone sideways, or has lifted where it landed.
   */
  function onSlide(range, move, putBack) {
    let touch = null; // its `gesture` is "tap" until it proves to be "slide" or "scroll"
    const on = (type, listener) => range.addEventListener(type, listener, { passive: true });
    on("touchstart", ({ targetTouches: [{ clientX, clientY }] }) => {
      touch = { x: clientX, y: clientY, gesture: "tap" };
    });
    on("touchmove", ({ targetTouches: [{ clientX, clientY }] }) => {
      if (touch?.gesture !== "tap") return;
      const [across, down] = [clientX - touch.x, clientY - touch.y].map(Math.abs);
      if (Math.max(across, down) > SLOP) touch.gesture = across > down ? "slide" : "scroll";
    });
    on("pointercancel", () => touch?.gesture === "tap" && (touch.gesture = "scroll"));
    on("touchcancel", () => (touch = null));
    on("touchend", () => {
      if (touch?.gesture === "tap" && touch.value !== undefined) move(touch.value);
      touch = null;
    });
    on("input", () => {
      if (!touch || touch.gesture === "slide") return move(range.valueAsNumber);
      touch.value = range.valueAsNumber;
      putBack();
    });
  }

  /** The control for a key. It calls `set` with each new value. */
  function build(key, set) {
    const { symbol, hint, usual, boxOnly, step = 0.001, stride = 0.01 } = NUMBERS[key];
    const id = `explorer-${key}`;
    const range = html("input", { type: "range", id, step });
    const box = tiseis.box.build(key, set, { label: `${symbol} ${hint}`, isSigned: usual?.[0] < 0 });
    let rock, value;

    onSlide(range, set, () => (range.value = value));
    // A step is fine enough for the table's digits, and so too fine for the arrow keys.
    for (const input of [range, box.input]) {
      input.addEventListener("keydown", (event) => {
        const isCaret = input === box.input && /Left|Right/.test(event.key);
        if (!(event.key in ARROWS) || isCaret || event.altKey || event.metaKey) return;
        event.preventDefault();
        const [low, high] = input === box.input ? limits(key, rock) : [range.min, range.max];
        const from = numbers.parse(input.value, [low, high]).value ?? value;
        const next = from + ARROWS[event.key] * (event.shiftKey ? step : stride);
        set(Number(Math.min(Math.max(next, low), high).toFixed(6)));
      });
    }

    function show(state, keysSet) {
      // The range grows to hold any value, and shrinks again only with a new rock.
      const [low, high] =
        rock === state.rock ? [range.min, range.max] : (usual ?? limits(key, state.rock));
      [rock, value] = [state.rock, state[key]];
      const below = Number((Math.floor(value / step) * step).toFixed(6));
      range.min = Math.min(low, below); // on a whole step, as the slider counts from it
      range.max = Math.max(high, value);
      range.value = value;
      range.style.setProperty("--track", track(state, key, Number(range.min), Number(range.max)));
      // What the crack model gives has more digits than a box can show.
      const isComputed = isCracked(rock) && PARAMETERS.includes(key) && !changed(state).includes(key);
      box.show(isComputed ? Number(value.toFixed(step < 1 ? 4 : 1)) : value, rock, keysSet.includes(key));
    }

    const label = html(
      "label",
      { for: boxOnly ? box.input.id : id },
      html("b", {}, symbol),
      " ",
      html("span", {}, hint),
    );
    const parts = boxOnly ? [label, box.input] : [label, range, box.input];
    return { element: html("div", { class: "slider" }, ...parts, box.problem), show };
  }

  return { build };
})();
