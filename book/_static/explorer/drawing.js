// A figure as SVG. It is drawn at its size on the screen, so that text never shrinks.
"use strict";

tiseis.drawing = (() => {
  const { data, words } = tiseis;
  const { html, svg } = tiseis.dom;
  const MARGIN = { left: 54, right: 19, top: 6, bottom: 36, between: 12 };
  const FAR = 4000; // pixels
  const SHARES = { 1: [1], 2: [0.64, 0.36] }; // of the height, by the number of panels

  /** The colour and dashes that a wave or a method has in the book's figures. */
  function stroke(name) {
    const { color, dashes } = data.styles[name];
    return {
      class: "curve",
      style: name === "exact" ? "stroke: currentColor" : `--hue: ${color}`,
      "stroke-dasharray": dashes.map((length) => 2 * length).join(" ") || "none",
    };
  }

  /** A short piece of a curve's line, for a legend or a check box. */
  const swatch = (name) =>
    svg(
      "svg",
      { class: "swatch", width: 26, height: 8, "aria-hidden": true },
      svg("path", { d: "M0 4H26", ...stroke(name) }),
    );

  /** The function that takes an axis's limits to two places on the screen. */
  const scale =
    ([low, high], from, to) =>
    (value) =>
      from + ((value - low) / (high - low)) * (to - from);

  /** Round values between the limits, about `count` and at least two, with labels. */
  function ticks([low, high], count, step) {
    const least = (high - low) / Math.max(count, 2.5);
    const power = 10 ** Math.floor(Math.log10(least));
    step ??= power * [1, 2, 5, 10].find((factor) => factor * power >= least);
    const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
    const found = [];
    for (let i = Math.ceil(low / step); i * step <= high + 1e-9 * step; i++) {
      found.push([i * step, words.fixed(i * step, decimals)]);
    }
    return found.length > 1 ? found : ticks([low, high], Math.max(count, 2.5) + 1);
  }

  /** Path data that breaks at missing points, and drops what lies far out of sight. */
  function trace(points, toX, toY) {
    const placed = points.map(([x, y]) => [toX(x), toY(y)]);
    const isNear = (i) => Math.abs(placed[i]?.[0]) + Math.abs(placed[i]?.[1]) < FAR;
    let pen = "M";
    let path = "";
    placed.forEach(([x, y], i) => {
      const drawn = Number.isFinite(x + y) && (isNear(i) || isNear(i - 1) || isNear(i + 1));
      if (drawn) path += `${pen}${Math.round(10 * x) / 10} ${Math.round(10 * y) / 10}`;
      pen = drawn ? "L" : "M";
    });
    return path;
  }

  /** Limits with one scale on both axes. Spare width goes to the mirror image first. */
  function equalLimits([left, right], [top, bottom], box) {
    const unit = Math.max((right - left) / box.width, (bottom - top) / box.height);
    const width = unit * box.width;
    const end = Math.max(right, width / 2);
    return [
      [end - width, end],
      [top, top + unit * box.height],
    ];
  }

  const union = (limits, other = limits) => [
    Math.min(limits[0], other[0]),
    Math.max(limits[1], other[1]),
  ];

  function drawPanel(panel, xAxis, box, isLowest, before) {
    let [xLimits, yLimits] = [xAxis.limits, union(panel.limits, before?.limits)];
    if (panel.equal)
      [xLimits, yLimits] = equalLimits(union(xLimits, before?.xLimits), yLimits, box);
    const [right, bottom] = [box.x + box.width, box.y + box.height];
    const toX = scale(xLimits, box.x, right);
    const toY = panel.downward ? scale(yLimits, box.y, bottom) : scale(yLimits, bottom, box.y);
    const rule = (value, d) => svg("path", { class: value ? "grid" : "grid zero", d });

    const group = svg("g", { class: "panel" });
    for (const [value, label] of ticks(xLimits, box.width / 48, xAxis.step)) {
      const x = toX(value);
      group.append(rule(value, `M${x} ${box.y}V${bottom}`));
      if (isLowest) group.append(svg("text", { class: "x-tick", x, y: bottom + 15 }, label));
    }
    for (const [value, label] of ticks(yLimits, box.height / 22)) {
      const y = toY(value);
      group.append(rule(value, `M${box.x} ${y}H${right}`));
      group.append(svg("text", { class: "y-tick", x: box.x - 5, y }, label));
    }
    const turned = `translate(11 ${box.y + box.height / 2}) rotate(-90)`;
    group.append(
      svg("text", { transform: turned }, panel.label),
      svg("rect", { class: "frame", ...box }),
    );
    if (isLowest)
      group.append(svg("text", { x: box.x + box.width / 2, y: bottom + 31 }, xAxis.label));

    const path = (curve) => ({ d: trace(curve.points, toX, toY) });
    const ghosts = (before?.curves ?? []).filter((curve) => curve.isExact);
    // An inner svg element clips what it holds.
    const clip = svg(
      "svg",
      { ...box, viewBox: `${box.x} ${box.y} ${box.width} ${box.height}` },
      ...ghosts.map((curve) => svg("path", { class: "ghost", ...path(curve) })),
      ...panel.curves.map((curve) =>
        svg("path", {
          ...stroke(curve.look ?? curve.name),
          ...path(curve),
          "data-name": curve.name,
          "stroke-width": curve.isChosen ? 2.8 : 1.9,
        }),
      ),
      ...(panel.dots ?? []).map(([x, y]) =>
        svg("circle", { class: "cusp", cx: toX(x), cy: toY(y), r: 3 }),
      ),
    );
    group.append(clip);
    return { group, clip, box, toX, toY };
  }

  /**
   * Draw a figure in a <figure> element. If `before` is an earlier figure, its exact
   * curves stay as grey ghosts and the axes do not shrink, so that a change shows.
   * Returns each panel's elements, its box on the screen, and its two scales.
   */
  function draw(element, figure, before) {
    const [caption, plot, legend] = element.children;
    caption.replaceChildren(html("strong", {}, `${figure.title}.`), " ", figure.summary);
    legend.replaceChildren(
      ...figure.legend.map(({ name, look = name, remark }) =>
        html("li", {}, swatch(look), name, ...(remark ? [" ", html("b", {}, remark)] : [])),
      ),
    );
    plot.setAttribute("aria-label", `${figure.title}. ${figure.summary}`);
    const { width, height } = plot.getBoundingClientRect();
    if (!width) return []; // its view is not showing
    const count = figure.panels.length;
    const room = height - MARGIN.top - MARGIN.bottom - MARGIN.between * (count - 1);
    let y = MARGIN.top;
    const panels = figure.panels.map((panel, i) => {
      const box = {
        x: MARGIN.left,
        y,
        width: width - MARGIN.left - MARGIN.right,
        height: room * SHARES[count][i],
      };
      y += box.height + MARGIN.between;
      const earlier = before && { ...before.panels[i], xLimits: before.x.limits };
      return drawPanel(panel, figure.x, box, i === count - 1, earlier);
    });
    plot.replaceChildren(...panels.map(({ group }) => group));
    return panels;
  }

  /** An empty figure for `draw` to fill. */
  const blank = (view) =>
    html(
      "figure",
      { "data-view": view },
      html("figcaption"),
      svg("svg", { class: "plot" }),
      html("ul", { class: "legend" }),
    );

  return { blank, draw, swatch };
})();
