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

from tests.support.reader import served
from tools import wheel
from tools.site import downloads, install

pytestmark = pytest.mark.slow


def run(*command, **options):
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, **options
    )
    assert done.returncode == 0, done.stderr[-4000:]
    return done.stdout


@pytest.fixture(scope="module")
def hosted(tmp_path_factory):
    """The address of a site that carries the wheel."""
    folder = tmp_path_factory.mktemp("site")
    with served(folder) as address:
        install.publish(folder, address := address.rstrip("/"))
        yield address


@pytest.fixture(scope="module")
def installed(hosted, tmp_path_factory):
    """A folder into which the install page's command has put the library."""
    target = tmp_path_factory.mktemp("target")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TISEIS_SITE_URL", hosted)
        command = install.instructions().splitlines()[-2].split()
    run(sys.executable, "-m", *command, "--no-deps", "--target", target)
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


@pytest.fixture(scope="module")
def colab(tmp_path_factory):
    """The `bin` folder of an environment like Colab's."""
    top = tmp_path_factory.mktemp("colab")
    run(sys.executable, "-m", "venv", "--without-pip", top)
    folder = top / "bin"
    pip = [sys.executable, "-m", "pip", "--python", folder / "python"]
    # The notebook gets the older pip that comes with Python.
    run(*pip, "install", "--no-compile", f"pip=={ensurepip.version()}", *COLAB)
    return folder


def run_on(colab, address, folder):
    """Run a notebook from the site at this address, and give the finished process."""
    content = json.loads(downloads.for_readers("notebooks/your-data/rock", address))
    (first,) = (cell for cell in content["cells"] if cell["id"] == "install")
    first["source"].insert(0, "import chardet  # as Colab has by now\n")
    (folder / "chapter.ipynb").write_text(json.dumps(content), encoding="utf-8")
    path = f"{colab}{os.pathsep}{os.environ['PATH']}"
    return subprocess.run(
        [colab / "jupyter-execute", "--inplace", "chapter.ipynb"],
        cwd=folder,
        env={**os.environ, "PATH": path, "JUPYTER_PREFER_ENV_PATH": "1"},
        capture_output=True,
        text=True,
    )


def test_a_notebook_installs_the_library_or_says_where_to_get_it(
    colab, hosted, tmp_path
):
    def refusal(address):
        last_line = run_on(colab, address, tmp_path).stderr.strip().splitlines()[-1]
        assert "ModuleNotFoundError" in last_line and wheel.NAME in last_line
        return last_line

    assert "Install and run" in refusal(None)
    assert f"{hosted}/moved/book/start/install.html" in refusal(f"{hosted}/moved")

    def packages():
        return {path.name for path in colab.parent.glob("lib/*/*/*.dist-info")}

    before = packages()
    done = run_on(colab, hosted, tmp_path)
    assert done.returncode == 0, done.stderr[-4000:]
    assert "image/png" in (tmp_path / "chapter.ipynb").read_text(encoding="utf-8")
    added = {name.split("-")[0] for name in packages() - before}
    assert added == {"chardet", "lasio", "lazy_loader", "pylatexenc", "tiseis"}


def test_binder_can_read_the_version_of_python():
    # With a range, such as python>=3.11, it builds on an older one of its own.
    environment = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))
    assert "python=3.11" in environment["dependencies"]
