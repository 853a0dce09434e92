"""What is imported is declared, and Binder's pins fit the project and Binder's own image."""

import ast
import sys
import tomllib
from importlib.metadata import packages_distributions

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

from tests.course import NOTEBOOKS, ROOT, cells

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
LINES = (ROOT / "binder/requirements.txt").read_text().splitlines()
PINS = dict(line.split("==") for line in LINES if not line.startswith("#"))

# What stays in the image of repo2docker 2026.4 unless we pin it, and the limits that it puts on our pins.
IN_BINDERS_IMAGE = {
    "notebook": ["jupyterlab>=4.4.9,<4.5", "jupyter-server<3", "jupyterlab-server<3"],
    "jupyter-offlinenotebook": ["jupyter-server"],
    "jupyter-resource-usage": ["jupyter-server>=2", "psutil>=5.6", "pyzmq>=19"],
}


def imported_by(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]


def test_the_dependencies_are_what_the_library_and_the_course_import():
    files = [*ROOT.glob("coclib/**/*.py"), *ROOT.glob("*/exercises/*.py")]
    sources = [path.read_bytes() for path in files]
    sources += [cell.source for path in NOTEBOOKS for cell in cells(path, "code")]
    modules = {module for source in sources for module in imported_by(source)}
    owners = packages_distributions()
    imported = {
        canonicalize_name(owners.get(module, [module])[0])
        for module in modules - sys.stdlib_module_names - {"coclib"}
    }
    assert imported == {canonicalize_name(Requirement(r).name) for r in PROJECT["dependencies"]}


def test_binder_pins_satisfy_the_project():
    asked = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["binder"]
    for needed in map(Requirement, asked):
        assert PINS[canonicalize_name(needed.name)] in needed.specifier
    python = (ROOT / "binder/runtime.txt").read_text().strip().removeprefix("python-")
    assert python in Requirement("python" + PROJECT["requires-python"]).specifier


def test_binder_pins_fit_what_stays_in_its_image():
    for name in IN_BINDERS_IMAGE.keys() - PINS.keys():
        for needed in map(Requirement, IN_BINDERS_IMAGE[name]):
            assert PINS[needed.name] in needed.specifier, f"{name} needs {needed}: pin a later one"


def test_the_pinned_notebook_is_built_on_the_pinned_jupyterlab():
    """Notebook 7.n needs JupyterLab 4.n."""
    assert Version(PINS["notebook"]).minor == Version(PINS["jupyterlab"]).minor


def test_the_pins_name_no_address_and_their_recipe_has_binders_extra():
    assert "://" not in "".join(LINES)
    assert "--extra binder" in LINES[1]
