"""The times of two P pulses through a cube of shale."""

from tools.course.problems import Problem, Uniform

# The check solves the assignment at both ends of these ranges (at most four).
HARDEST = ["vp0", "epsilon"]


def draw(uniform: Uniform) -> Problem:
    """One student's problem. All chance comes from `uniform(label, low, high)`."""
    side = round(uniform("side", 40, 60), 1)
    vp0, epsilon = uniform("vp0", 2600, 4000), uniform("epsilon", 0.1, 0.35)
    along = 1000 * side / vp0
    across = along / (1 + 2 * epsilon) ** 0.5
    return Problem(
        data={
            "side_mm": (side, "of the cube, mm"),
            "p_along_us": (round(along, 3), "P along the axis, µs"),
            "p_across_us": (round(across, 3), "P across it, µs"),
        },
        truth={"epsilon": epsilon},
        for_marker={
            "ε": f"{epsilon:.3f}",
            "Fractional difference in speed": f"{along / across - 1:.3f}",
        },
    )
