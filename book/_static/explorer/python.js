// The Python program that draws a state's figures with the library.
"use strict";

tiseis.python = (() => {
  const { PARAMETERS, active, changed } = tiseis.state;
  const list = (names) => `[${names.map((name) => `"${name}"`).join(", ")}]`;
  const pair = (limits) =>
    `(${limits.map((value) => Number(value.toPrecision(5))).join(", ")})`;

  function rock(state) {
    if (!changed(state).length) return `rock = ti.rock(${JSON.stringify(state.rock.name)})`;
    const values = [
      ...PARAMETERS.map((key) => `${key}=${state[key]}`),
      `rho=${state.rock.rho}`,
    ];
    return `rock = ti.Medium.from_thomsen(\n    ${values.join(", ")}\n)`;
  }

  function plots(state, { wavefronts, moveout }) {
    const [{ limits: depths }] = wavefronts.panels;
    const [{ limits: times }, { limits: misses }] = moveout.panels;
    const reach = wavefronts.x.limits[1];
    return `wave = "${state.wave}"
methods = ${list(active(state, "methods"))}
moveout = ${list(active(state, "moveout"))}
depth, offsets = ${tiseis.figures.DEPTH}, np.linspace(0, ${state.offset}, 121)

ti.plot.use_style()
fig, ax = plt.subplot_mosaic(
    [["front", "front"], ["speed", "time"], ["error", "miss"]], figsize=(10, 10)
)

ti.plot.wavefronts(rock, ax=ax["front"])
ax["front"].set(xlim=${pair([-reach, reach])}, ylim=${pair([depths[1], depths[0]])})
a = ti.cusps(rock)
cusp = ti.group_velocity(rock, np.r_[a, -a, 180 - a, a - 180], wave="SV")
km, angle = cusp.speed / 1000, np.radians(cusp.ray_angle)
ax["front"].plot(km * np.sin(angle), km * np.cos(angle), "k.", label="cusps")

ti.plot.speeds(rock, waves=[wave], methods=["exact", *methods], ax=ax["speed"])
if methods:
    ti.plot.errors(rock, wave=wave, methods=methods, ax=ax["error"])

# Following every ray that goes down traces all branches of the reflection.
ray = ti.group_velocity(rock, np.linspace(-90, 180, 2701), wave=wave)
angle = np.radians(ray.ray_angle)
vx, vz = ray.speed * np.sin(angle), ray.speed * np.cos(angle)
time = 2 * depth / np.where(vz > 1, vz, np.nan)
ax["time"].plot(vx * time, time, **ti.plot.line_style("exact"))
first = ti.traveltime(rock, depth, offsets, wave=wave + wave)
for method in moveout:
    time = ti.traveltime(rock, depth, offsets, wave=wave + wave, method=method)
    ax["time"].plot(offsets, time, **ti.plot.line_style(method))
    ax["miss"].plot(offsets, 1000 * (time - first), **ti.plot.line_style(method))
shared = {"xlabel": "Offset (m)", "xlim": (0, offsets[-1])}
ax["time"].set(ylabel="Time (s)", ylim=${pair([times[1], times[0]])}, **shared)
ax["miss"].set(ylabel="Error (ms)", ylim=${pair(misses)}, **shared)
ax["time"].legend()
plt.show()`;
  }

  /** The program. Without figures, as for an impossible rock, it only makes the rock. */
  const program = (state, figures) => `import matplotlib.pyplot as plt
import numpy as np

import tiseis_lib as ti

${rock(state)}
${figures ? plots(state, figures) : "# That raises a ValueError: the library refuses this rock too."}
`;

  return { program };
})();
