"""Print the speed table: `python -m benchmarks [CASE ...]`."""

import os
import platform
import sys
from importlib.metadata import version

from . import data, general, library, rebuild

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
        library.growth,
        library.importing,
        data.long_log,
        data.many_events,
        data.many_layers,
        rebuild.rebuild,
    )
}

if __name__ == "__main__":
    names = sys.argv[1:] or list(CASES)
    if unknown := set(names) - set(CASES):
        sys.exit(f"unknown case {unknown.pop()!r}: choose from {', '.join(CASES)}")
    print("| Work | Against | Ratio | Target | Met |\n|:---|:---|---:|---:|:---|")
    for name in names:
        for row in CASES[name]():
            print(row.markdown(), flush=True)
    peers = ("numpy", "scipy", "rockphypy", "rokpy", "christoffel", "bruges")
    print(
        f"\n{platform.system()} on {platform.machine()}, {os.cpu_count()} cores; "
        f"Python {platform.python_version()}, "
        + ", ".join(f"{name} {version(name)}" for name in peers)
    )
