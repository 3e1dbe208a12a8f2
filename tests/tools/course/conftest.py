import pytest


@pytest.fixture
def course(tmp_path, monkeypatch):
    """A class whose code is all ours, and so needs no kernel. It counts the runs."""
    from tests.tools.course.classroom import Course
    from tools.course import kernel, rehearsal, results

    def run(steps, timeout):
        course.runs += 1
        return rehearsal.in_process(steps)

    course = Course(tmp_path)
    course.runs = 0
    monkeypatch.setattr(kernel, "run", run)
    monkeypatch.setattr(results.os, "cpu_count", lambda: 1)
    return course
