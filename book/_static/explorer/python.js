// The Python program that draws a state's figures with the library.
"use strict";

tiseis.python = (() => {
  const { PARAMETERS, active, changed, isCracked } = tiseis.state;
  const list = (names) => `[${names.map((name) => `"${name}"`).join(", ")}]`;
  const pair = (limits) =>
    `(${limits.map((value) => Number(value.toPrecision(5))).join(", ")})`;

  function rock(state) {
    const { name, number, orientation } = state.rock;
    if (changed(state).length) {
      const values = PARAMETERS.map((key) => `${key}=${state[key]}`);
      const between = values.join(", ").length > 84 ? ",\n    " : ", ";
      return `rock = ti.Medium.from_thomsen(\n    ${values.join(between)}\n)`;
    }
    return isCracked(state.rock)
      ? `rock = ti.berryman_model(${number}, ${state.crack_density}, orientation="${orientation}")`
      : `rock = ti.rock(${JSON.stringify(name)})`;
  }

  const FRONTS = {
    thomsen: `ray = ti.group_velocity(rock, circle, wave=wave, method="thomsen")
ax["front"].plot(*km(ray.speed, ray.ray_angle), **style("thomsen"))
`,
    brown: `speed = ti.group_velocity_along(rock, circle, wave=wave, method="brown")
ax["front"].plot(*km(speed, circle), **style("brown"))
`,
  };

  function wavefronts(state, { x, panels: [{ limits: depths }] }) {
    const reach = x.limits[1];
    return `circle = np.linspace(-180, 180, 1441)
for name in ("P", "SV", "SH"):
    ray = ti.group_velocity(rock, circle, wave=name)
    ax["front"].plot(*km(ray.speed, ray.ray_angle), **style(name))
${active(state, "fronts")
  .map((name) => FRONTS[name])
  .join("")}a = ti.cusps(rock)
cusp = ti.group_velocity(rock, np.r_[a, -a, 180 - a, a - 180], wave="SV")
ax["front"].plot(*km(cusp.speed, cusp.ray_angle), "k.", label="_cusps")
ax["front"].set(xlabel="Distance (km)", ylabel="Depth (km)", aspect="equal")
ax["front"].set(xlim=${pair([-reach, reach])}, ylim=${pair([depths[1], depths[0]])})
ax["front"].legend(loc="center left", bbox_to_anchor=(1, 0.5))`;
  }

  function speeds(state, { panels: [, errors] }) {
    if (state.axis === "vertical") {
      const lines = ['ti.plot.speeds(rock, waves=[wave], methods=["exact", *methods], ax=ax["speed"])'];
      if (errors) lines.push('ti.plot.errors(rock, wave=wave, methods=methods, ax=ax["error"])');
      return lines.join("\n");
    }
    const plotError = `    ax["error"].plot(polar, 100 * (speed / exact - 1), **style(method))
ti.plot.angle_axis(ax["error"], xlabel).set(ylabel="Error (%)")
`;
    return `polar, xlabel = np.linspace(0, 90, 181), "Phase angle from the vertical (°)"
exact = hti_phase_velocity(rock, polar, wave=wave)
ax["speed"].plot(polar, exact, **style("exact"))
for method in methods:
    speed = hti_phase_velocity(rock, polar, wave=wave, method=method)
    ax["speed"].plot(polar, speed, **style(method))
${errors ? plotError : ""}ti.plot.angle_axis(ax["speed"], xlabel).set(ylabel=f"{wave} speed (m/s)")
ax["speed"].legend()`;
  }

  function moveout(state, { x, panels: [times, misses] }) {
    const isSquared = state.scale === "squared";
    const across = (offset) => (isSquared ? `(${offset} / 1000) ** 2` : offset);
    const time = isSquared ? "time**2" : "time";
    const formulas = () => `for method in moveout:
    time = ti.traveltime(rock, depth, offsets, wave=wave + wave, method=method)
    miss = time - ti.traveltime(rock, depth, offsets, wave=wave + wave)
    ax["time"].plot(${across("offsets")}, ${time}, **style(method))
    ax["miss"].plot(${across("offsets")}, 1000 * miss, **style(method))
ax["miss"].set(ylabel="${misses.label}", ylim=${pair(misses.limits)}, **shared)
`;
    const limits = times.downward ? [...times.limits].reverse() : times.limits;
    return `# Following every ray that goes down traces all branches of the reflection.
ray = ti.group_velocity(rock, np.linspace(-90, 180, 2701), wave=wave)
vx, vz = 1000 * km(ray.speed, ray.ray_angle)
time = 2 * depth / np.where(vz > 1, vz, np.nan)
ax["time"].plot(${across("vx * time")}, ${time}, **style("exact"))
shared = {"xlabel": "${x.label}", "xlim": ${pair(x.limits)}}
${misses ? formulas() : ""}ax["time"].set(ylabel="${times.label}", ylim=${pair(limits)}, **shared)
ax["time"].legend()`;
  }

  /** The call that lays out the panels. A plot with no errors takes their room too. */
  function mosaic(figures) {
    const [hasErrors, hasMisses] = [figures.speeds, figures.moveout].map((f) => f.panels.length > 1);
    const rows = [["front", "front"], ["speed", "time"]];
    if (hasErrors || hasMisses) rows.push([hasErrors ? "error" : "speed", hasMisses ? "miss" : "time"]);
    return `plt.subplot_mosaic(
    [${rows.map(list).join(", ")}], figsize=(10, ${1 + 3 * rows.length})
)`;
  }

  function plots(state, figures) {
    const [x, z] = state.axis === "vertical" ? ["sin", "cos"] : ["cos", "sin"];
    return `wave = "${state.wave}"
methods = ${list(active(state, "methods"))}
moveout = ${list(active(state, "moveout"))}
depth, offsets = ${state.depth}, np.linspace(0, ${state.offset}, 121)


def km(speed, ray_angle):
    """Distance and depth after one second, with the symmetry axis ${state.axis}."""
    angle = np.radians(ray_angle)
    return speed / 1000 * np.array([np.${x}(angle), np.${z}(angle)])


ti.plot.use_style()
style = ti.plot.line_style
fig, ax = ${mosaic(figures)}

${wavefronts(state, figures.wavefronts)}

${speeds(state, figures.speeds)}

${moveout(state, figures.moveout)}
plt.show()`;
  }

  const HTI = "from tiseis_lib.papers.berryman import hti_phase_velocity\n";

  /** The program. Without figures, as for an impossible rock, it only makes the rock. */
  const program = (state, figures) => `import matplotlib.pyplot as plt
import numpy as np

import tiseis_lib as ti
${state.axis === "horizontal" ? HTI : ""}
${rock(state)}
${figures ? plots(state, figures) : "# That raises a ValueError: the library refuses this rock too."}
`;

  return { program };
})();
