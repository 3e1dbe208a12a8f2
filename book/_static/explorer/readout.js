// Reading values off a plot, by mouse, finger or keyboard. A line marks the place, and the
// values are shown instead of the legend, so that they cover no curve.
"use strict";

tiseis.readout = (() => {
  const { drawing } = tiseis;
  const { html, svg } = tiseis.dom;
  const DEGREE = Math.PI / 180;
  const KEYS = {
    ...{ ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 },
    ...{ PageUp: 10, PageDown: -10, Home: -Infinity, End: Infinity },
  };

  /** An element as wide as the longest of some texts, so that none of them moves the rest. */
  const slot = (tag, texts) =>
    html(tag, { style: `width: ${Math.max(...texts.map((text) => text.length))}ch` }, texts[0]);

  /** Give a figure from `drawing.blank` its readout. Returns the function that draws both. */
  function attach(element) {
    const plot = element.querySelector(".plot");
    const list = html("ul", { class: "readout", "aria-hidden": true });
    element.append(list);
    plot.setAttribute("tabindex", 0);
    plot.setAttribute("role", "slider"); // so that a screen reader says each reading
    let figure, panels, slots;
    let index = null; // of the reading that is shown
    let side = 1; // of the source, on which a ray is drawn

    const middle = () => Math.floor(figure.readings.length / 2);

    /** The line across a panel that marks a place. */
    function cursor({ box, toX, toY }, place) {
      if (!figure.isPolar) return `M${toX(place)} ${box.y}v${box.height}`;
      const reach = box.width + box.height;
      const [across, down] = [side * Math.sin(place * DEGREE), Math.cos(place * DEGREE)];
      return `M${toX(0)} ${toY(0)}l${reach * across} ${reach * down}`;
    }

    /** Show the reading with this index, or the legend if it is null. */
    function show(chosen) {
      index = chosen === null ? null : Math.min(Math.max(chosen, 0), figure.readings.length - 1);
      element.classList.toggle("reading", index !== null);
      const { place, label, texts } = figure.readings[index ?? middle()];
      [label, ...texts].forEach((text, i) => (slots[i].textContent = text));
      const named = texts.map((text, i) => `${figure.legend[i].name} ${text}`);
      plot.setAttribute("aria-valuenow", place);
      plot.setAttribute("aria-valuetext", `${label}: ${named.join("; ")}`);
      for (const line of plot.querySelectorAll(".cursor")) line.remove();
      if (index === null) return;
      // It goes under the curves.
      for (const panel of panels) panel.clip.prepend(svg("path", { class: "cursor", d: cursor(panel, place) }));
    }

    function point({ clientX, clientY }) {
      const [{ left, top }, [{ toX, toY }]] = [plot.getBoundingClientRect(), panels];
      const [across, down] = [clientX - left - toX(0), clientY - top - toY(0)];
      side = across < 0 ? -1 : 1;
      const place = figure.isPolar
        ? Math.atan2(Math.abs(across), down) / DEGREE
        : across / (toX(1) - toX(0));
      const distances = figure.readings.map((reading) => Math.abs(reading.place - place));
      show(distances.indexOf(Math.min(...distances)));
    }

    function hide() {
      side = 1;
      if (index !== null) show(null);
    }

    plot.addEventListener("pointerdown", point);
    plot.addEventListener("pointermove", point);
    plot.addEventListener("pointercancel", hide); // the finger went on to scroll the page
    // A finger covers what it touches, so its reading stays until a touch elsewhere.
    plot.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || hide());
    addEventListener("pointerdown", ({ target }) => target === plot || hide());
    plot.addEventListener("focus", () => plot.matches(":focus-visible") && show(index ?? middle()));
    plot.addEventListener("blur", hide);
    plot.addEventListener("keydown", (event) => {
      if (event.key === "Escape") hide();
      if (!(event.key in KEYS) || event.altKey || event.metaKey) return;
      event.preventDefault();
      show((index ?? middle()) + KEYS[event.key]);
    });

    return function draw(next, before) {
      figure = next;
      const { legend, readings } = figure;
      const place = slot("li", readings.map(({ label }) => label));
      const values = legend.map((_, i) => slot("b", readings.map(({ texts }) => texts[i])));
      slots = [place, ...values];
      // The list takes its room even while hidden, so it is filled before the plot is sized.
      list.replaceChildren(
        place,
        ...legend.map(({ name, look = name }, i) => html("li", {}, drawing.swatch(look), name, " ", values[i])),
      );
      panels = drawing.draw(element, figure, before);
      plot.setAttribute("aria-valuemax", readings.at(-1).place);
      show(index);
    };
  }

  return { attach };
})();
