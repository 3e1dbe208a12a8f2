"""What users may rely on is pinned in `public_api.txt`, and imports point down."""

import ast
import collections
import dataclasses
import graphlib
import importlib
import inspect
import json
import pkgutil
import re
import subprocess
import sys
import textwrap

import pytest

import tiseis_lib as ti
from tests.support import ROOT

PINNED = ROOT / "tests" / "public_api.txt"


def signature(function):
    parameters = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    return str(inspect.Signature(bare))


def public_modules():
    found = [m.name for m in pkgutil.walk_packages(ti.__path__, "tiseis_lib.")]
    names = [name for name in found if "._" not in name and not name.endswith(".data")]
    return [ti, *map(importlib.import_module, sorted(names))]


def public_things():
    """The full name of each exported function and class, and the thing itself."""
    for module in public_modules():
        for name in sorted(module.__all__):
            if not inspect.ismodule(thing := getattr(module, name)):
                yield f"{module.__name__}.{name}", thing


def library():
    for path, thing in public_things():
        if not inspect.isclass(thing):
            yield path + (signature(thing) if callable(thing) else "")
            continue
        yield path + ("" if issubclass(thing, Exception) else signature(thing))
        is_data = dataclasses.is_dataclass(thing)
        fields = [f.name for f in dataclasses.fields(thing)] if is_data else []
        for member in sorted({*vars(thing), *fields}):
            if not member.startswith("_"):
                value = getattr(thing, member, None)
                call = signature(value) if callable(value) else ""
                yield f"{path}.{member}{call}"


def methods():
    waves = {ti.traveltime: ["PP", "SVSV", "SHSH", "PSV"]}
    for function in (
        ti.phase_velocity,
        ti.group_velocity,
        ti.group_velocity_along,
        *waves,
    ):
        for wave in waves.get(function, ["P", "SV", "SH"]):
            names = " ".join(ti.methods(function, wave=wave))
            yield f"methods of {function.__name__} for {wave}: {names}"


def pages():
    toc = (ROOT / "_toc.yml").read_text(encoding="utf-8")
    for name in sorted(re.findall(r"(?:root|file): (\S+)", toc)):
        parameters = []
        if (notebook := ROOT / f"{name}.ipynb").exists():
            for cell in json.loads(notebook.read_text(encoding="utf-8"))["cells"]:
                if "parameters" in cell["metadata"].get("tags", []):
                    parameters = re.findall(r"^(\w+) =", "".join(cell["source"]), re.M)
        yield " ".join([f"page {name}", *parameters])


def promised():
    return [*library(), *methods(), *pages()]


def test_the_public_interface_is_the_pinned_one():
    assert promised() == PINNED.read_text(encoding="utf-8").splitlines(), (
        "If every old call still works, run: python -m tests.test_public_api"
    )


def definition(thing):
    """The syntax tree, in which no docstring is automatic or inherited."""
    return ast.parse(textwrap.dedent(inspect.getsource(thing))).body[0]


def described(docstring):
    """The names that a class's docstring sets as code, or lists with a description."""
    text = docstring.partition("\nExamples\n")[0]
    listed = re.findall(r"^(\w+(?:, \w+)*)\n    \S", text, re.M)
    return {*", ".join(listed).split(", "), *re.findall(r"``(\w+)``", text)}


def undocumented(path, thing):
    tree = definition(thing)
    if not (docstring := ast.get_docstring(tree)):
        yield path
    fields = described(docstring or "")
    for node in tree.body if inspect.isclass(thing) else ():
        if isinstance(node, ast.FunctionDef) and not ast.get_docstring(node):
            yield f"{path}.{node.name}"
        elif isinstance(node, ast.AnnAssign) and node.target.id not in fields:
            yield f"{path}.{node.target.id}"


def test_every_public_name_is_documented():
    defined = [(path, thing) for path, thing in public_things() if callable(thing)]
    missing = [name for pair in defined for name in undocumented(*pair)]
    missing += [module.__name__ for module in public_modules() if not module.__doc__]
    assert [name for name in missing if "._" not in name] == []


def test_every_reference_is_in_the_bibliography():
    bibliography = (ROOT / "book/references.bib").read_text(encoding="utf-8")
    works = [re.sub(r'[{}"\\]', "", work) for work in bibliography.split("\n@")]
    cited = set()
    for _, thing in public_things():
        pattern = r"^References\n-+\n(.*?)(?=^Examples|\Z)"
        for section in re.findall(pattern, inspect.getdoc(thing), re.M | re.S):
            cited |= set(section.strip().split("\n\n"))
    assert cited
    for text in cited:
        words = re.findall(r"\b[A-Z][a-z]\w+|\d+\b", text.replace("Rüger", "Ruger"))
        assert any({*words} <= {*re.findall(r"\w+", work)} for work in works), text


def test_every_public_name_is_on_a_page():
    page = "".join(
        p.read_text(encoding="utf-8") for p in (ROOT / "book/reference").glob("api*.md")
    )
    for path, _ in public_things():
        module = path.rpartition(".")[0]
        assert f"automodule:: {module}\n" in page or f":: {path}\n" in page, path


def in_a_fresh_process(code):
    code = f"import sys, tiseis_lib as ti\n{code}"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_every_public_module_is_an_attribute_after_one_import():
    names = [module.__name__ for module in public_modules()[1:]]
    found = in_a_fresh_process(f"""
for name in {names}:
    parent, _, child = name.rpartition(".")
    parent = sys.modules[parent]
    assert child in dir(parent) and not hasattr(parent, "nothing"), name
    print(getattr(parent, child).__name__)
""")
    assert found == names


def test_a_study_loads_with_numpy_alone_and_without_the_other_studies():
    loaded = in_a_fresh_process(
        "ti.papers.daley, ti.studies.folds, dir(ti.studies)\nprint(*sys.modules)"
    )
    assert [name for name in loaded if "lib.studies." in name] == [
        "tiseis_lib.studies.folds"
    ]
    assert not {"scipy", "pandas", "matplotlib"} & set(loaded)


def test_the_methods_are_known_before_their_function_is_loaded():
    found = in_a_fresh_process("print(*ti.methods('traveltime', wave='PP'))")
    assert tuple(found) == ti.methods(ti.traveltime, wave="PP")


def test_a_report_with_no_fit_does_not_load_the_solvers():
    loaded = in_a_fresh_process(
        "ti.read_rocks(ti.example_file('rocks.csv'))\nprint(*sys.modules)"
    )
    assert "tiseis_lib._readers.rock.read" in loaded and "scipy.optimize" not in loaded


LAYERS = [
    ({"_base", "_notes"}, {"numpy", "lazy_loader"}),
    ({"_physics"}, set()),
    ({"_general"}, set()),
    ({"_rocks", "_examples"}, {"pandas"}),
    ({"papers", "studies"}, set()),
    ({"_fitting"}, {"scipy"}),
    ({"_io", "plot"}, {"matplotlib", "lasio", "openpyxl", "chardet", "pylatexenc"}),
    ({"_readers", "_ledger", "files", "__version__"}, {"tqdm"}),
    ({"book", "selfcheck"}, {"IPython"}),
    ({"catalogue"}, set()),
]
PACKAGE = ROOT / "tiseis_lib"


def imports():
    """For each module, as a tuple of names, all that it imports anywhere."""
    paths = {
        p.relative_to(PACKAGE).with_suffix("").parts: p for p in PACKAGE.rglob("*.py")
    }
    found = {module: set() for module in paths}
    for module, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                found[module] |= {tuple(alias.name.split(".")) for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                base = module[: -node.level] if node.level else ()
                base += tuple(filter(None, (node.module or "").split(".")))
                for name in ((*base, alias.name) for alias in node.names):
                    known = (m for m in (name, base, (*base, "__init__")) if m in paths)
                    found[module].add(next(known, base) if base else name)
    return found


@pytest.mark.parametrize("top", range(len(LAYERS)))
def test_imports_point_down(top):
    allowed = {*sys.stdlib_module_names}.union(*(a | b for a, b in LAYERS[: top + 1]))
    modules = {m: used for m, used in imports().items() if m[0] in LAYERS[top][0]}
    assert modules
    for module, used in modules.items():
        apart = {"_io": {"plot", "matplotlib"}, "plot": {"_io"}}
        assert {name[0] for name in used} <= allowed - apart.get(module[0], set()), (
            module
        )


def test_nothing_outside_the_package_imports_a_private_name():
    for folder in "tools", "benchmarks", "course":
        for path in (ROOT / folder).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.Import | ast.ImportFrom):
                    line = ast.unparse(node)
                    assert not re.search(r"tiseis_lib.*[. ]_[a-z]", line), path


def test_no_import_makes_a_cycle():
    modules, packages = imports(), collections.defaultdict(set)
    for module, used in modules.items():
        packages[module[0]] |= {name[0] for name in used} - {module[0]}
    for graph in modules, packages:
        graphlib.TopologicalSorter(graph).prepare()  # raises, and names the cycle


if __name__ == "__main__":
    PINNED.write_text("\n".join(promised()) + "\n", encoding="utf-8")
