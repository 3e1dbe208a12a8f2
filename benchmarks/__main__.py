"""Print the speed table: `python -m benchmarks [CASE ...]`."""

import os
import platform
import sys
from importlib.metadata import version

from . import coursework, data, depth, general, library, rebuild

CASES = {
    case.__name__: case
    for case in (
        library.phase_speeds,
        library.group_speeds,
        library.log_average,
        library.exact_times,
        library.many_rocks,
        general.plane_waves,
        general.reflection,
        general.tilted_reflection,
        depth.tilted_times,
        depth.migration,
        library.growth,
        depth.depth_growth,
        library.importing,
        data.long_log,
        data.many_events,
        data.group_fit,
        data.many_layers,
        rebuild.rebuild,
        coursework.regrade,
    )
}

if __name__ == "__main__":
    names = sys.argv[1:] or list(CASES)
    if unknown := set(names) - set(CASES):
        sys.exit(f"unknown case {unknown.pop()!r}: choose from {', '.join(CASES)}")
    print("| Work | Against | Ratio |\n|:---|:---|---:|")
    misses = []
    for name in names:
        for row in CASES[name]():
            print(row.markdown(), flush=True)
            if row.ratio > row.target:
                misses.append(f"{row.work}, against {row.against}: {row.target:g}")
    peers = ("numpy", "scipy", "rockphypy", "rokpy", "christoffel", "bruges")
    print(
        f"\n{platform.system()} on {platform.machine()}, {os.cpu_count()} cores; "
        f"Python {platform.python_version()}, "
        + ", ".join(f"{name} {version(name)}" for name in peers)
    )
    for miss in misses:
        print(f"Above its target. {miss}")
