"""Print the built pages as one PDF, with a contents page and page numbers."""

import os
import posixpath
import shutil
from collections.abc import Sequence
from html import escape
from pathlib import Path
from urllib.parse import urldefrag, urlsplit

from bs4 import BeautifulSoup, Tag

from calanus.errors import CalanusError

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge", "microsoft-edge")
ON_WINDOWS = (
    "Google/Chrome/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
    "Chromium/Application/chrome.exe",
)
ON_MACOS = ("Google Chrome", "Microsoft Edge", "Chromium")
FOOTER = (
    '<div style="font-size:9px;width:100%;text-align:center"><span class="pageNumber"></span></div>'
)
NOT_PRINTED = ", ".join([
    ".tag_hide-input > details",
    "#scorecard section .ledger",  # each chapter has its own
    ".headerlink, .filters, .slider input, summary, script",
])  # fmt: skip
MATHJAX = 'window.MathJax = {options: {processHtmlClass: "math"}}'  # as on the pages


def find_chromium() -> str:
    """A browser that can print: on PATH, or else where Windows and macOS install them."""
    programs = map(os.environ.get, ["PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"])
    installed = [Path(folder, file) for folder in programs if folder for file in ON_WINDOWS] + [
        folder / f"{name}.app" / "Contents" / "MacOS" / name
        for folder in (Path("/Applications"), Path.home() / "Applications")
        for name in ON_MACOS
    ]
    for browser in [*map(shutil.which, BROWSERS), *filter(Path.is_file, installed)]:
        if browser:
            return str(browser)
    raise CalanusError(
        "--pdf needs Chrome, Edge or Chromium, and none was found. Install one, or put it on PATH "
        f"under one of these names: {', '.join(BROWSERS)}."
    )


def print_book(browser: str, html: Path, pages: Sequence[str], pdf: Path) -> None:
    """Print twice: the first time tells on which page each chapter starts."""
    from playwright.sync_api import Error, sync_playwright
    from pypdf import PdfReader

    articles = {page: _article(html, page) for page in pages}
    joined, starts = html / "print.html", dict.fromkeys(pages, 0)
    try:
        with sync_playwright() as playwright:
            tab = playwright.chromium.launch(executable_path=browser).new_page()
            for _ in range(2):
                joined.write_text(_document(html, articles, starts), encoding="utf-8")
                tab.goto(joined.as_uri(), timeout=0)
                tab.evaluate(
                    "MathJax.startup.promise.then(() => document.fonts.ready).then(() => 0)"
                )
                if tab.locator(".math:not(:has(mjx-container))").count():
                    raise CalanusError("The browser did not typeset the PDF's mathematics.")
                tab.pdf(
                    path=pdf,
                    prefer_css_page_size=True,
                    print_background=True,
                    outline=True,
                    tagged=True,
                    display_header_footer=True,
                    header_template="<span></span>",
                    footer_template=FOOTER,
                )
                reader = PdfReader(pdf)
                places = reader.named_destinations
                for page in pages:
                    index = reader.get_destination_page_number(places[f"/{_label(page)}"])
                    starts[page] = 1 + (index or 0)
    except Error as error:
        raise CalanusError(f"{browser} could not print the book: {error.message}") from None
    joined.unlink()


def _label(page: str, fragment: str = "") -> str:
    return "-".join([*page.removesuffix(".html").split("/"), fragment]).strip("-")


def _article(html: Path, page: str) -> Tag:
    """A page's text, with solutions unfolded and its links pointing within the one document."""
    soup = BeautifulSoup((html / f"{page}.html").read_text(encoding="utf-8"), "html.parser")
    (article,) = soup.select("article.bd-article")
    for element in article.select(NOT_PRINTED):
        element.extract()
    for element in article.select("details"):
        element.unwrap()
    for element in article.select("[id]"):
        element["id"] = _label(page, str(element["id"]))
    for element in article.select("img[src], a[href]"):
        attribute = "src" if element.name == "img" else "href"
        if urlsplit(address := str(element[attribute])).scheme:
            continue
        file, fragment = urldefrag(address)
        target = posixpath.normpath(posixpath.join(posixpath.dirname(page), file)) if file else page
        element[attribute] = target if attribute == "src" else f"#{_label(target, fragment)}"
    article["id"] = _label(page)
    return article


def _document(html: Path, articles: dict[str, Tag], starts: dict[str, int]) -> str:
    front = BeautifulSoup((html / "index.html").read_text(encoding="utf-8"), "html.parser")
    styles = "".join(map(str, front.select("link[rel=stylesheet]")))
    mathjax = next(html.glob("_static/**/tex-chtml.js")).relative_to(html).as_posix()
    titles = {page: escape(each.select("h1")[0].get_text()) for page, each in articles.items()}
    contents = "".join(
        f'<li><a href="#{_label(page)}">{title}</a><span>{starts[page]}</span></li>'
        for page, title in titles.items()
    )
    title = next(iter(titles.values()))
    return (
        f'<!doctype html><html lang="en" data-theme="light" class="printed"><meta charset="utf-8">'
        f"<title>{title}</title>{styles}"
        f'<script>{MATHJAX}</script><script src="{mathjax}"></script>'
        f'<div class="bd-content"><p class="cover">{title}</p><ol class="contents">{contents}</ol>'
        f"{''.join(map(str, articles.values()))}</div></html>"
    )
