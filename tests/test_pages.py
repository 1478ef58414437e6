"""The built book in a browser, with no network. These skip until ``calanus book`` has run."""

import json
import re
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pandas as pd
import pytest
from playwright.sync_api import sync_playwright
from pypdf import PdfReader

from calanus.build import pdf
from calanus.build.source import Source
from calanus.files import SOURCE
from calanus.models import MODELS

BUILD = SOURCE / "_build"
HTML = BUILD / "html"
CHROMIUM = next(filter(None, map(shutil.which, pdf.BROWSERS)), None)
pytestmark = [
    pytest.mark.skipif(not HTML.exists(), reason="build the book first: python3 run.py"),
    pytest.mark.skipif(not CHROMIUM, reason="needs Chromium on PATH"),
]

FAULTS = {
    "maths not typeset": "article .math:not(:has(mjx-container))",
    "bad TeX": 'mjx-assistive-mml mtext[mathcolor="red"], mjx-merror',
    "picture without alt text": "article figure img:not([alt]), article figure img[alt='']",
    "a number beside the paper's": ".caption-number",
    "live widget": "script[type*='widget']",
    "error output": ".output.stderr, .output.traceback",
}
PROSE = """() => {
    const article = document.querySelector("article").cloneNode(true);
    article.querySelectorAll("pre, code, dl.py, script, mjx-container").forEach(e => e.remove());
    return article.textContent;
}"""


@pytest.fixture(scope="module")
def tab():
    """One tab for all the tests, which may reach this computer alone."""
    with sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=CHROMIUM).new_page()
        tab.route(re.compile(r"^(?!file:|http://127\.0\.0\.1:)"), lambda route: route.abort())
        yield tab


@pytest.fixture
def visit(tab):
    """Open a page. The test fails on any script error, missing file or outside request."""
    troubles = []

    def note(trouble):
        troubles.append(trouble)

    tab.on("pageerror", note)
    tab.on("requestfailed", note)

    def open_page(name, root=None):
        tab.goto(f"{root or HTML.as_uri()}/{name}.html")
        tab.evaluate(
            "window.MathJax?.startup?.promise.then(() => document.fonts.ready).then(() => 0)"
        )
        return tab

    yield open_page
    tab.remove_listener("pageerror", note)
    tab.remove_listener("requestfailed", note)
    tab.goto("about:blank")
    tab.set_viewport_size({"width": 1280, "height": 720})
    assert not troubles


@pytest.mark.parametrize("name", Source().pages)
def test_a_page_is_whole_offline_and_fits_a_phone(visit, name):
    tab = visit(name)
    assert [fault for fault, selector in FAULTS.items() if tab.locator(selector).count()] == []
    assert tab.evaluate("[...document.querySelectorAll('article img')].every(i => i.naturalWidth)")
    prose = tab.evaluate(PROSE)
    assert [
        raw for raw in ("$", "\\frac", "**", ":::", "xarray.DataArray", " nan ") if raw in prose
    ] == []

    sliders = tab.locator(".slider").all()
    assert sliders or name.removeprefix("chapters/") not in MODELS
    for slider in sliders:
        frames = set()
        for position in range(slider.locator("img").count()):
            slider.locator("input").fill(str(position))
            frames.add(slider.locator("img:visible").get_attribute("src"))
        assert len(frames) == position + 1 > 1

    tab.set_viewport_size({"width": 375, "height": 700})
    assert tab.evaluate("document.documentElement.scrollWidth") <= 375
    edges = "marks => marks.map(mark => mark.getBoundingClientRect().right)"
    assert max(tab.eval_on_selector_all(".ledger .mark, caption", edges), default=0) <= 375


def test_a_served_page_is_whole_too(visit):
    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=HTML)
    ) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        tab = visit("chapters/coltrane", f"http://127.0.0.1:{server.server_port}")
        server.shutdown()
    assert tab.locator("mjx-container").count() > 50


@pytest.mark.parametrize("model", MODELS)
def test_every_item_is_on_its_page_and_in_its_download(model):
    page = (HTML / "chapters" / f"{model}.html").read_text(encoding="utf-8")
    download = json.loads((HTML / "_sources/chapters" / f"{model}.ipynb").read_bytes())
    outputs = [o.get("data", {}) for cell in download["cells"] for o in cell.get("outputs", [])]
    items = pd.read_csv(BUILD / "items.csv", dtype=str).query("chapter == @model")
    assert sum("image/png" in output for output in outputs) >= (items.kind == "figure").sum() > 0
    for item in items.itertuples():
        assert f"<strong>{item.kind.title()} {item.number}.</strong>" in page
        assert (BUILD / item.file).exists()
    assert str(SOURCE) not in page + json.dumps(download)


@pytest.mark.parametrize("served", [False, True])
def test_an_item_leads_to_its_files_and_code_and_the_notebook_downloads(visit, served):
    handler = partial(SimpleHTTPRequestHandler, directory=HTML)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        root = f"http://127.0.0.1:{server.server_port}" if served else None
        tab = visit("chapters/primer", root)
        tab.locator(".to-code").first.click()
        assert "chapter.figure(" in tab.locator("details[open] pre").inner_text()
        tab.locator(".dropdown-download-buttons button").first.click()
        with tab.expect_download() as download:
            tab.locator(".btn-download-source-button").click()
        saved = download.value.path().read_text(encoding="utf-8")
        server.shutdown()
    assert download.value.suggested_filename == "primer.ipynb"
    assert saved == (BUILD / "notebooks" / "primer.ipynb").read_text(encoding="utf-8")


def test_every_link_in_a_chapter_leads_somewhere():
    places = cache(lambda path: set(re.findall(r' id="(.*?)"', path.read_text(encoding="utf-8"))))
    for chapter in Source().chapters:
        page = HTML / "chapters" / f"{chapter}.html"
        article = page.read_text(encoding="utf-8").split("<article")[1].split("</article>")[0]
        for file, place in re.findall(r'<a [^>]*href="([^":#]*)(?:#([^"]*))?"', article):
            target = (page.parent / file).resolve() if file else page
            assert target.exists(), (chapter, file)
            assert not place or place in places(target), (chapter, file, place)


def test_the_scorecard_filters_by_paper_and_verdict(visit):
    tab, ledger = visit("chapters/scorecard"), pd.read_csv(BUILD / "ledger.csv")
    rows = tab.locator("table.ledger tbody tr:visible")
    assert rows.count() == len(ledger)
    tab.select_option("[name=verdict]", "differs")
    assert rows.count() == len(ledger.query("verdict == 'differs'"))
    tab.select_option("[name=paper]", label="Banas et al. 2016")
    assert rows.count() == len(ledger.query("verdict == 'differs' and chapter == 'coltrane'"))
    tab.select_option("[name=verdict]", "")
    tab.select_option("[name=kind]", "input")
    assert rows.count() == len(ledger.query("kind == 'input' and chapter == 'coltrane'"))


@pytest.mark.parametrize("model", MODELS)
def test_a_chapter_gives_its_verdicts_before_any_code(model):
    page = (HTML / "chapters" / f"{model}.html").read_text(encoding="utf-8")
    opening = page.split("<article")[1].split('class="cell ')[0]
    conclusions = pd.read_csv(BUILD / "ledger.csv").query(
        "chapter == @model and kind == 'conclusion'"
    )
    assert 4 <= opening.count('class="mark ') == len(conclusions) <= 8


def test_the_pdf_has_page_numbers_and_true_contents(tmp_path):
    html = shutil.copytree(HTML, tmp_path / "html")
    some = ["index", "chapters/primer", "chapters/glossary"]
    with ThreadPoolExecutor() as other_thread:  # this one may hold the other tests' browser
        other_thread.submit(pdf.print_book, CHROMIUM, html, some, tmp_path / "book.pdf").result()
    pages = [page.extract_text() for page in PdfReader(tmp_path / "book.pdf").pages]
    start = int(pages[0].partition("Glossary")[2].split()[0])
    assert pages[start - 1].startswith("Glossary")
    assert pages[start - 1].endswith(str(start))
