"""The package as users get it: installed, and far from the checkout."""

import ensurepip
import json
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig

import pytest

from tests.support import ROOT, manual

pytest.importorskip("papermill")

import yaml

from tools.site import downloads, repository

pytestmark = pytest.mark.slow


def run(*command, **options):
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, **options
    )
    assert done.returncode == 0, done.stderr[-4000:]
    return done.stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A git repository of all that the wheel is made from."""
    if not shutil.which("git"):
        pytest.skip("needs git")
    source = tmp_path_factory.mktemp("source")
    for name in ("tiseis_lib", "data", "notebooks"):
        shutil.copytree(ROOT / name, source / name)
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, source)
    git = [
        "git",
        "-C",
        source,
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.org",
    ]
    run(*git, "init")
    run(*git, "add", ".")
    run(*git, "commit", "--no-gpg-sign", "-m", "test")
    return source


@pytest.fixture(scope="module")
def installed(source, tmp_path_factory):
    """A folder into which pip has installed a wheel, built from a git URL."""
    target = tmp_path_factory.mktemp("target")
    run(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--target",
        target,
        f"git+{source.as_uri()}",
    )
    return target


def test_every_file_is_in_the_wheel(installed):
    def files(folder):
        clutter = {"__pycache__", ".ipynb_checkpoints"}
        paths = (p for p in folder.rglob("*") if clutter.isdisjoint(p.parts))
        return {p.relative_to(folder) for p in paths if p.is_file()}

    expected = files(ROOT / "tiseis_lib") | {"data" / p for p in files(ROOT / "data")}
    expected |= {"_notebooks" / p for p in files(ROOT / "notebooks")}
    assert files(installed / "tiseis_lib") == expected


def test_the_installed_package_finds_its_data(installed, tmp_path):
    code = (
        "import tiseis_lib as ti, tiseis_lib.data as data;"
        "print(ti.rock('Taylor sandstone').vp0, data.__file__)"
    )
    env = {**os.environ, "PYTHONPATH": str(installed)}
    assert run(sys.executable, "-c", code, cwd=tmp_path, env=env).startswith(
        f"3368.0 {installed}"
    )


def test_the_command_line_page_runs_in_an_empty_folder(installed, tmp_path):
    # With no site module, the editable install is out of sight.
    paths = [installed, *{sysconfig.get_path(name) for name in ("purelib", "platlib")}]
    env = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, paths))}
    python = [sys.executable, "-S"]
    script = shlex.join([*python, str(installed / "bin" / "tiseis")])
    shell = ["bash", "-e", "-o", "pipefail", "-c"]
    printed = None
    for language, text in manual.blocks(manual.COMMAND_LINE):
        if language == "text":
            assert printed == text + "\n"
            continue
        command = {
            "bash": [*shell, f'tiseis() {{ {script} "$@"; }}\n{text}'],
            "python": [*python, "-c", text],
        }
        printed = run(*command[language], cwd=tmp_path, env=env)
        for name in manual.outputs(text):
            assert (tmp_path / name).stat().st_size, name
    assert "oil shale C" in printed and "depth = 2500" in printed
    assert sorted(path.name for path in (tmp_path / "figures").iterdir()) == [
        f"{item}.{suffix}"
        for item in ("rommel-fig5", "thomsen-fig5")
        for suffix in ("csv", "pdf", "png")
    ]


def test_the_copy_buttons_give_those_very_examples(site, browser):
    copied = manual.copied(browser, site / "book/reference/command-line.html")
    assert copied == [text for _, text in manual.blocks(manual.COMMAND_LINE)]


def test_a_downloaded_notebook_runs_in_an_empty_folder(installed, site, tmp_path):
    (download,) = site.glob("_downloads/*/weak-anisotropy.ipynb")
    shutil.copy(download, tmp_path)
    run(
        *(
            sys.executable,
            "-m",
            "papermill",
            download.name,
            "out.ipynb",
            "-k",
            "python3",
        ),
        *("-p", "rock", "Cotton Valley shale", "-p", "output_dir", "my figures"),
        cwd=tmp_path,
        env={
            **os.environ,
            "PYTHONPATH": str(installed),
            "JUPYTER_PREFER_ENV_PATH": "1",
        },
    )
    cells = json.loads((tmp_path / "out.ipynb").read_text(encoding="utf-8"))["cells"]
    shown = json.dumps([cell.get("outputs") for cell in cells])
    assert "Largest errors in Cotton Valley shale" in shown
    assert "You have changed the parameters" in shown
    assert {p.suffix for p in (tmp_path / "my figures").iterdir()} == {
        ".png",
        ".pdf",
        ".csv",
    }


# What Colab has of our dependencies, and of what runs a notebook.
COLAB = [
    "ipykernel==6.17.1",
    "ipython==7.34.0",
    "jupyter_client==7.4.9",
    "traitlets==5.7.1",
    "numpy==2.1.3",
    "scipy==1.16.3",
    "pandas==2.2.3",
    "matplotlib==3.10.0",
    "openpyxl==3.1.5",
    "nbclient==0.10.4",
    "chardet==5.2.0",
    "tqdm==4.67.1",
]


def test_a_notebook_installs_the_library_and_replaces_nothing_of_colabs(
    source, tmp_path
):
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "colab")
    folder = tmp_path / "colab" / "bin"
    pip = [sys.executable, "-m", "pip", "--python", folder / "python"]
    # The notebook gets the older pip that comes with Python.
    run(*pip, "install", "--no-compile", f"pip=={ensurepip.version()}", *COLAB)
    installed = "lib/*/site-packages/*.dist-info"  # each is named NAME-VERSION
    before = set(folder.parent.glob(installed))
    found = repository.Repository(source.as_uri(), "HEAD", None)
    notebook = tmp_path / "chapter.ipynb"
    content = json.loads(downloads.for_readers("notebooks/your-data/rock", found))
    (install,) = (cell for cell in content["cells"] if cell["id"] == "install")
    install["source"].insert(0, "import chardet  # as Colab has by now\n")
    notebook.write_text(json.dumps(content), encoding="utf-8")
    path = f"{folder}{os.pathsep}{os.environ['PATH']}"
    run(
        *(folder / "jupyter-execute", "--inplace", notebook),
        cwd=tmp_path,
        env={**os.environ, "PATH": path, "JUPYTER_PREFER_ENV_PATH": "1"},
    )
    assert "image/png" in notebook.read_text(encoding="utf-8")
    after = set(folder.parent.glob(installed))
    assert before <= after
    added = {path.name.split("-")[0] for path in after - before}
    assert added == {"lasio", "lazy_loader", "pylatexenc", "tiseis"}


def test_binder_can_read_the_version_of_python():
    # With a range, such as python>=3.11, it builds on an older one of its own.
    environment = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))
    assert "python=3.11" in environment["dependencies"]
