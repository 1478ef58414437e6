"""The six assignments: what earns points, and what students are given."""

import ast
import re
import subprocess
import sys
from copy import deepcopy
from importlib import import_module
from unittest.mock import patch

import matplotlib
import nbformat
import numpy as np
import pytest

from calanus.course import checks, notebooks
from calanus.course.grading import grade
from calanus.course.isolation import ENCLOSED, statements
from calanus.course.scoring import compiled, set_by
from calanus.course.submissions import Cell, Submission
from calanus.files import SOURCE, files_under
from calanus.models import MODELS

# For each task in turn, a plausible slip: some of the solution, and what a student wrote instead.
SLIPS = {
    "coevolution": [
        ("(attack * predators - price)", "(attack * predators - cost)"),
        (", rtol=1e-8, atol=1e-12", ""),
        ("column_stack", "array"),
        (".real.max()", ".real.min()"),
        ("return optimize.brentq(", "return cost + 0.05  # ("),
        ("0.2 / factor", "0.2 * factor"),
    ],
    "coltrane": [
        ("(0.7 - 1)", "0.7"),
        (" if critical < 1 else np.inf", ""),
        ("steps = 5000", "steps = 50"),
        ("100 * (np.exp(slope) - 1)", "100 * slope"),
        (", deep_temperature=1", ""),
        ("nanargmax", "argmax"),
    ],
    "diapause_cues": [
        ("np.log(", "np.log10("),
        ("2 * depth", "depth"),
        ("(tomorrow > today) & ", ""),
        ("days_down + reserve_days", "reserve_days"),
        ("strategy=strategy", 'strategy="I"'),
        ("sea(120, winter_chlorophyll, each)", "sea(120, 0.2, each)"),
    ],
    "gulf_of_maine": [
        (" ** 7", ""),
        ("1000 * stock_tonnes", "stock_tonnes"),
        ("np.exp(-leaving)", "(1 - leaving)"),
        ("np.mean(residuals**2)", "np.var(residuals)"),
        ("(aicc - aicc.min())", "aicc"),
        ("1.9e8", "190_000"),
    ],
    "life_history": [
        ("(0.7 - 0.02)", "0.7 * 0.98"),
        ("light) / 24", "light)"),
        ("feed > hide", "feed >= hide"),
        ("reversed(range(len(risks)))", "range(len(risks))"),
        ("after[0] = shares[0]", "pass"),
        ("(2 * np.log(1.05))", "np.log(1.05)"),
    ],
    "lipid_dormancy": [
        ("np.maximum(0, ", "np.add(0, "),
        ("a1 + a2", "a1 - a2"),
        ("/ last", "/ first"),
        ("0.005 * structure", "0.005 * mass"),
        ("lipid_allocation=allocation", "lipid_allocation=0.87"),
        ("> 0.1", "> 1"),
    ],
}


def cell(notebook, name):
    return next(each for each in notebook.cells if each.id == name)


def graded(notebook, master, runner):
    cells = [Cell(each.id, each.cell_type == "code", each.source) for each in notebook.cells]
    return grade(Submission(("ada.ipynb",), cells=cells), master, runner)


def solved(master):
    """The names that the solution defines, without a kernel."""
    names = {}
    matplotlib.use("agg")
    setup = next(each for each in master.cells if each.cell_type == "code")
    exec(re.sub(r"(?m)^.*(\.plot\(|plt\.show).*$", "", setup.source), names)
    for each in master.cells:
        if each.id.startswith("answer"):
            exec(each.source, names)
    return names


def test_every_paper_has_an_assignment_on_the_books_page(masters):
    assert tuple(masters) == tuple(SLIPS) == MODELS
    page = (SOURCE / "chapters/assignments/index.md").read_text(encoding="utf-8")
    for name, master in masters.items():
        title = master.cells[0].source.splitlines()[0].removeprefix("# Assignment: ")
        assert re.search(rf"(?i)\| \*\*{re.escape(title)}.*<{name}.ipynb>", page)
        headings = re.findall(r"## (?:Task|Question) .*\((\d) points\)", nbformat.writes(master))
        points = [c.metadata.nbgrader.points for c in master.cells if c.metadata.nbgrader.grade]
        assert list(map(int, headings)) == points
        assert sum(points) == 20


@pytest.mark.parametrize("name", MODELS)
def test_the_solution_gets_full_marks_whatever_its_helpers_are_called(name, masters, runner):
    notebook = deepcopy(masters[name])
    taken = set().union(*(variables(c) for c in notebook.cells if ENCLOSED.match(c.source)))
    taken -= {"rates"} if name == "coevolution" else set()  # that one is an answer
    taken -= {"survival"} if name == "life_history" else set()
    helpers = sorted(taken | {"check"})
    cell(notebook, "answer_1").source += f"\n{' = '.join(helpers)} = lambda: 'mine'"
    for task in range(1, 7):
        answer = cell(notebook, f"answer_{task}")
        probe = f"    assert {{globals()[name]() for name in {helpers}}} == {{'mine'}}\n"
        answer.source = answer.source.replace("    ### BEGIN", f"{probe}    ### BEGIN")
    result = graded(notebook, masters[name], runner)
    assert (result.summary, result.all_notes) == ("16 of 16", [])


def variables(each):
    return set_by(compiled(statements(each.source)))


@pytest.mark.parametrize("name", MODELS)
def test_a_blank_gets_none(name, masters, runner):
    result = graded(notebooks.student_copy(masters[name]), masters[name], runner)
    assert [item.points for item in result.items] == [0] * 8
    assert result.all_notes == [f"task_{n}: not answered." for n in range(1, 7)]


@pytest.mark.parametrize("name", MODELS)
def test_the_figures_are_drawn_and_our_cells_define_only_their_own_functions(name, masters):
    names = solved(masters[name])
    before = dict(names)
    with patch.object(names["plt"], "show", lambda: names["plt"].close("all")):
        for each in masters[name].cells:
            if each.source.startswith("def show_results"):
                exec(each.source, names)
    assert all(names[key] is value for key, value in before.items())
    assert {key.rpartition("_")[0] for key in names.keys() - before.keys()} == {"show_results"}
    ours = [c for c in masters[name].cells if c.cell_type == "code" and c.metadata.nbgrader.locked]
    assert all(ENCLOSED.match(each.source) for each in ours[1:])


def test_each_stored_hint_belongs_to_one_check_and_is_not_on_show(masters):
    shown = "\n".join(notebooks.student_text(c) for m in masters.values() for c in m.cells)
    assert "slips" not in shown
    for what, hints in checks._stored_slips().items():
        assert shown.count(f'"{what}"') == 1 or what.startswith("The Hopf point of")
        assert [hint for hint in hints if hint in shown] == []


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("name", MODELS)
def test_a_plausible_slip_fails_its_task(name, masters):
    for task, (right, wrong) in enumerate(SLIPS[name], start=1):
        names, answer = solved(masters[name]), cell(masters[name], f"answer_{task}").source
        assert right in answer
        exec(answer.replace(right, wrong), names)
        with pytest.raises(AssertionError):
            exec(cell(masters[name], f"task_{task}").source, names)


def test_a_slip_gets_its_hint_and_part_marks_and_costs_once(masters, runner):
    notebook = deepcopy(masters["diapause_cues"])
    for task in 1, 6:
        answer = cell(notebook, f"answer_{task}")
        answer.source = answer.source.replace(*SLIPS["diapause_cues"][task - 1])
    tasks = graded(notebook, masters["diapause_cues"], runner).tasks
    assert [task.points for task in tasks] == [1, 2, 3, 3, 3, 1.8]
    assert tasks[0].advice[0].endswith("Use the natural logarithm.")
    assert "correct version of surface_mortality" in tasks[3].advice[0]
    assert tasks[5].advice == ["Of the extra checks, which use other inputs, 2 of 2 failed."]


def test_the_solutions_agree_with_the_librarys_equations(masters):
    """The checks' numbers come from the solutions, so the solutions need a second opinion."""

    def both(name):
        package = f"calanus.models.{name}"
        library = import_module(f"{package}.rates"), import_module(package).Parameters()
        return solved(masters[name]), *library

    ours, rates, p = both("coevolution")
    state = np.array([0.3, 0.5, 0.4, 0.2])
    for k in 0, 1:
        expected = state * rates.relative_rates(*state, 0.9, p.grazing, k, p)
        assert ours["rates"](state, 0.9, k) == pytest.approx(expected)

    ours, rates, p = both("coltrane")
    pace = rates.warmth(6, p.growth_q10) * 50 ** (p.size_exponent - 1)
    assert ours["gain"](3, 6, 50, 1) == pytest.approx(rates.net_gain(1, 0.75, pace, p))
    waking = rates.prey_saturation(ours["waking_prey"](p.mortality, p.half_saturation), p)
    assert waking == pytest.approx(rates.critical_saturation(0.0, 1.0, p))
    days, mass, _ = ours["grow_up"](3, 6, 0.007)  # S to the power 0.3 grows linearly
    assert mass == pytest.approx(
        (0.3**0.3 + 0.3 * ours["gain"](3, 6, 1, 1) * days) ** (1 / 0.3), 3e-3
    )

    ours, rates, p = both("diapause_cues")
    expected = p.background_mortality + rates.starvation(3, p) + rates.predation(1e4, p)
    assert ours["surface_mortality"](3, 1e4) == pytest.approx(expected)
    assert ours["days_away"](4, 1, 0) == pytest.approx(0.8 / rates.c5_development(4, p))

    ours, rates, p = both("gulf_of_maine")
    expected = rates.mortality(rates.mortality_factor(12, p.critical_temperature, p), p)[0]
    assert ours["death_rate"](12, 0.15, p.critical_temperature) == pytest.approx(expected)
    demand = rates.herring_stock(p)[0] / p.surface_depth * rates.herring_ration(p.c5_weight, p)[0]
    assert ours["herring_risk"](190_000, 0.24, 0) == pytest.approx(demand / p.half_saturation)

    ours, rates, p = both("life_history")
    assert ours["daily_gain"](70, 140, 6) == pytest.approx(rates.net_gain(70, 140, 6, p))
    risk = 0.04 * rates.seasonal_risk(90) * rates.diel_risk(p)[1] / 6
    assert ours["survival"](0.04, 90, 4, 8) == pytest.approx(np.exp(-risk))

    ours, rates, p = both("lipid_dormancy")
    assert ours["chance_of_sleep"](0.5, 0.47) == pytest.approx(rates.dormant_share(0.5, p))
    for stage in "C4", "C5":
        expected = rates.moulting_mass(7, 60, p.stage_table().loc[stage], p)
        assert ours["final_mass"](stage, 7, 60) == pytest.approx(expected)


def test_the_notebooks_use_only_the_public_library(masters):
    for master in masters.values():
        code = "\n".join(each.source for each in master.cells if each.cell_type == "code")
        for node in ast.walk(ast.parse(code)):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("calanus"):
                public = {*import_module(node.module).__all__, *MODELS}
                assert {alias.name for alias in node.names} <= public
        for model, used in re.findall(rf"\b({'|'.join(MODELS)})\.(\w+)", code):
            assert used in import_module(f"calanus.models.{model}").__all__


def secrets(masters):
    """The long lines that only an instructor should see."""
    given = "\n".join(notebooks.student_text(c) for m in masters.values() for c in m.cells)
    lines = {
        line.strip() for m in masters.values() for c in m.cells for line in c.source.split("\n")
    }
    return {line for line in lines if len(line) > 50 and line not in given}


MARKERS = ["BEGIN SOLUTION", "HIDDEN TESTS", "Marking guide"]


def test_a_student_copy_holds_no_solution_hidden_test_or_guide(masters):
    for master in masters.values():
        copy = notebooks.student_copy(master)
        nbformat.validate(copy)
        assert [marker for marker in MARKERS if marker in nbformat.writes(copy)] == []
        for ours, theirs in zip(master.cells, copy.cells, strict=True):
            if ours.id.startswith("answer"):
                bodies = [function.body for function in ast.parse(theirs.source).body]
                assert {ast.unparse(body) for body in bodies} == {"raise NotImplementedError()"}
            if ours.id.startswith("task"):
                visible = ours.source.partition("\n    ### BEGIN HIDDEN")[0]
                assert theirs.source == f"{visible}\n\n\ncheck_{ours.id}()" != ours.source


def test_the_book_stages_only_student_copies_and_needs_no_nbgrader(masters, tmp_path):
    script = (
        "import sys, pathlib; sys.modules['nbgrader'] = None\n"
        "from calanus.build import site, source\n"
        "site.stage(source.Source(), {}, pathlib.Path.cwd())"
    )
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    staged = {p.name: p.read_bytes() for p in files_under(tmp_path / "chapters" / "assignments")}
    del staged["index.md"], staged["instructors.md"]
    copies = {f"{name}.ipynb": notebooks.student_copy(each) for name, each in masters.items()}
    assert staged == {name: notebooks.as_bytes(copy) for name, copy in copies.items()}


def test_the_built_book_has_the_downloads_and_nothing_secret(masters):
    build = SOURCE / "_build"
    if not (build / "html").exists():
        pytest.skip("build the book first: python3 run.py")
    for name, master in masters.items():
        (download,) = build.glob(f"html/_downloads/*/{name}.ipynb")
        assert download.read_bytes() == notebooks.as_bytes(notebooks.student_copy(master))
    pages = [*build.glob("html/**/*.html"), *build.glob("html/_sources/**/*.*")]
    files = [*pages, *build.glob("notebooks/*"), build / "html/searchindex.js"]
    texts = (path.read_text(encoding="utf-8") for path in files)
    text = re.sub(r"[\w+/]{200,}", "", "\n".join(texts))  # without the pictures
    assert [each for each in (*MARKERS, *secrets(masters)) if each in text] == []
