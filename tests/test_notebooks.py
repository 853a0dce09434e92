"""What nbval does not check: controls, stored pictures, links and exercises."""

import dis
import importlib
import inspect
import re

import pytest

from coclib import InputError
from coclib.classroom import Choice
from coclib.classroom.notebook import exercise_files, load_exercises
from tests.course import NOTEBOOKS, ROOT, cells
from tools.refresh_notebooks import FOLDED

each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
LIVE = re.compile(r"\b(explore|workbench)\(")
FILES = exercise_files(ROOT)


def variables_read(code, namespace):
    """The notebook variables that a function depends on, directly or through its helpers."""
    names = {step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL"}
    values = {name: namespace[name] for name in names & namespace.keys()}
    inner = [constant for constant in code.co_consts if inspect.iscode(constant)]
    inner += [v.__code__ for v in values.values() if getattr(v, "__globals__", None) is namespace]
    data = {name for name, v in values.items() if not (callable(v) or inspect.ismodule(v))}
    return data.union(*(variables_read(other, namespace) for other in inner))


@each_notebook
def test_every_control_moves_to_both_ends(run_of, path):
    explorers = run_of(path).explorers
    assert len(explorers) == sum(bool(LIVE.search(cell.source)) for cell in cells(path, "code"))
    for explorer in explorers:
        if not inspect.ismethod(explorer.model):  # the workbench's is not in a notebook
            assert variables_read(explorer.model.__code__, explorer.model.__globals__) == set()
        first = repr(explorer.chart)
        for name, control in explorer.controls.items():
            is_choice = isinstance(control, Choice)
            for end in control.named().values() if is_choice else [control.low, control.high]:
                explorer.set(**{name: end})
                assert explorer.settings[name] == end
                assert isinstance(explorer.problem, InputError | None), (name, end)
                assert not re.search(r"\b(nan|inf)\b", repr(explorer.chart)), (name, end)
            explorer.reset()
        assert repr(explorer.chart) == first


@each_notebook
def test_stored_notebook_shows_pictures_and_no_widgets(path):
    assert "vnd.jupyter.widget" not in path.read_text(encoding="utf-8")
    for cell in cells(path, "code"):
        assert cell.execution_count
        assert len(cell.source.splitlines()) <= 24, "a wall of code"
        for output in cell.outputs:
            assert output.output_type != "error" and output.get("name") != "stderr"
        if LIVE.search(cell.source):
            assert cell.outputs[-1].data["image/png"]
            assert cell.outputs[-1].metadata["image/png"]["alt"]


@pytest.mark.parametrize(
    "path", [*NOTEBOOKS, ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.stem
)
def test_links_lead_somewhere(path):
    is_page = path.suffix == ".md"
    texts = [path.read_text("utf-8")] if is_page else [c.source for c in cells(path, "markdown")]
    links = re.findall(r"\]\((?!http|#)([^)#]+)", "\n".join(texts))
    assert [link for link in links if not (path.parent / link).exists()] == []


def test_every_exercise_is_asked_once():
    asked = []
    for path in NOTEBOOKS:
        code = "\n".join(cell.source for cell in cells(path, "code"))
        (name,) = re.findall(r'start_lecture\("(\w+)"', code)
        keys = re.findall(r'^exercises\["?([\w-]+)"?\]$', code, re.MULTILINE)
        asked += [key if "-" in key else f"{name}-{key}" for key in keys]
    sets = {name: load_exercises(path) for name, path in FILES.items()}
    codes = [f"{name}-{key}" for name, own in sets.items() for key in [*own, *own.questions]]
    assert sorted(asked) == sorted(codes)


@each_notebook
def test_a_notebook_has_questions_of_judgement_and_folds_its_machinery(path):
    code = cells(path, "code")
    assert sum(cell.source.startswith('exercises["') for cell in code) >= 2
    for cell in code:
        assert cell.metadata.get("jupyter", {}).get("source_hidden") or not FOLDED.search(
            cell.source
        )


def test_the_course_has_sixty_exercises_or_more():
    assert sum(len(load_exercises(path)) for path in FILES.values()) >= 60


@pytest.mark.slow
@pytest.mark.parametrize("name", FILES)
def test_exercises_accept_the_solution_and_name_each_mistake(name):
    for base in load_exercises(FILES[name]).values():
        answers = set()
        for student in ["", *range(15)]:
            exercise = base.for_student(student)
            places = {"rate": 4, "amount": 2, "number": 3}[exercise.unit]
            assert exercise.check(round(exercise.answer, places)).correct
            assert exercise.check(exercise.answer * 1.1 + 0.1).status == "wrong"
            assert exercise.key.solution.mistakes
            for text, wrong in exercise.key.solution.mistakes.items():
                assert exercise.check(round(wrong, places)).text == text
            assert "{" not in exercise.question + repr(exercise.solution())
            answers.add(exercise.answer)
        assert len(answers) > 3, exercise.title


def test_the_library_page_names_every_public_function_and_its_example_runs(monkeypatch):
    page = (ROOT / "docs/library.md").read_text("utf-8")
    for package in ["valuation", "accounts", "credit", "equity", "report", "tables"]:
        names = importlib.import_module(f"coclib.{package}").__all__
        assert [name for name in names if not re.search(f"`{name}[`(]", page)] == []
    monkeypatch.chdir(ROOT)
    exec(page.split("```python")[1].split("```")[0], {})
