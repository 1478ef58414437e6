"""Turn a chapter's mentions of figures, equations, claims, chapters and terms into links."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from html import escape

import pandas as pd
from nbformat import NotebookNode

from calanus.book import mentions, published
from calanus.build.execution import Executed
from calanus.build.source import Source

EVERYDAY_WORDS = {"basis", "continuation", "structure"}  # glossary terms never linked unasked
PLURALS = {"nauplius": "nauplii"}

_DISPLAYED = re.compile(rf"(?:{mentions.CODE})|^\$\$(?P<tex>.+?)\$\$[ ]*$", re.M | re.S)


def anchor(chapter: str, stem: str) -> str:
    """The label of a figure, table or equation, for links.

    >>> anchor("gulf_of_maine", "figure_2.1")
    'gulf-of-maine-figure-2-1'
    """
    return re.sub(r"[_.]+", "-", f"{chapter}-{stem}").strip("-")


def tagged_numbers(tex: str) -> Iterator[str]:
    r"""The equation numbers in some TeX.

    >>> list(tagged_numbers(r"x \tag{2.9–2.11, 4a}"))
    ['2.9', '2.10', '2.11', '4']
    """
    for tag in re.findall(r"\\tag\{((?:[^{}]|\{[^{}]*\})*)\}", tex):
        span = r"(A|\d+\.)?(\d+)[a-z]?(?:\s*(?:[–-]+|to)\s*(?:A|\d+\.)?(\d+))?"
        for prefix, first, last in re.findall(span, tag):
            yield from (f"{prefix}{n}" for n in range(int(first), int(last or first) + 1))


@dataclass
class Targets:
    """Everything in the book that can be linked to."""

    source: Source
    executed: Mapping[str, Executed]
    _numbers: dict[str, dict[str, dict[str, str]]] = field(default_factory=dict)

    def numbers(self, chapter: str, kind: str) -> dict[str, str]:
        """The number that a reader sees, by the name that an author types."""
        if chapter not in self._numbers:
            self._numbers[chapter] = self._find_numbers(chapter)
        return self._numbers[chapter][kind]

    def _find_numbers(self, chapter: str) -> dict[str, dict[str, str]]:
        texts = [c.source for c in self.source.notebook(chapter).cells if c.cell_type == "markdown"]
        if chapter in self.executed:
            numbers = item_numbers(self.executed[chapter])
            texts += _markdown_outputs(self.executed[chapter].notebook)
        else:
            numbers = published.read(self.source.root, chapter)
        blocks = (block["tex"] or "" for text in texts for block in _DISPLAYED.finditer(text))
        return numbers | {"equation": {n: n for tex in blocks for n in tagged_numbers(tex)}}

    def claims(self, chapter: str) -> set[str]:
        """The keys of a chapter's claims."""
        path = self.source.root / "data" / chapter / "claims.toml"
        return _keys(path.read_text(encoding="utf-8")) if path.exists() else set()

    @cached_property
    def terms(self) -> dict[str, str]:
        """The glossary's entry for each of its words. An entry such as "AICc, BIC" has two."""
        path = self.source.root / "chapters" / "glossary.md"
        text = path.read_text(encoding="utf-8") if path.exists() else ""
        entries = re.findall(r"^([^\s`#].*)\n(?= +\S)", text, re.M)
        return {word: entry for entry in entries for word in entry.split(", ")}

    @cached_property
    def authors(self) -> dict[str, str]:
        """The chapter on each paper, by its authors as the table of contents names them."""
        contents = (self.source.root / "_toc.yml").read_text(encoding="utf-8")
        listed = re.findall(r'file: chapters/(\w+)\s+title: "(\w+ (?:et al\.|& \w+)):', contents)
        return {authors: chapter for chapter, authors in listed}


@cache
def _keys(toml: str) -> set[str]:
    return set(tomllib.loads(toml))


def item_numbers(executed: Executed) -> dict[str, dict[str, str]]:
    """The number of each figure and table of a run, by the name that the author gave it."""
    numbers: dict[str, dict[str, str]] = {"figure": {}, "table": {}}
    for item in executed.items.to_dict("records"):
        numbers[item["kind"]][item.get("name", item["number"])] = item.get("shown", item["number"])
    return numbers


def _markdown_outputs(notebook: NotebookNode) -> list[str]:
    bundles = (out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", []))
    return [bundle["text/markdown"] for bundle in bundles if "text/markdown" in bundle]


@dataclass
class Linker:
    """Links the texts of one page, in reading order, and lists the mentions that lead nowhere."""

    chapter: str
    targets: Targets
    faults: list[str] = field(default_factory=list)
    _linked: set[str] = field(default_factory=set)  # terms and papers: only a first mention links

    def plain(self, markdown: str) -> str:
        """The text for a notebook: words become numbers, and no link is left to die."""

        def resolve(kind: str, typed: str, before: str, after: str) -> str:
            return before + self._find(kind, typed)[0] + after

        return mentions.replace(mentions.without_links(markdown), resolve)

    def linked(self, markdown: str, *, strict: bool = True) -> str:
        """The text for the page. A table's cells are not `strict`: they may cite any item."""

        def resolve(kind: str, typed: str, before: str, after: str) -> str:
            number, address = self._find(kind, typed)
            text = f"{before}{number}{after}".replace(" ", "\N{NO-BREAK SPACE}")
            if not address and (strict or typed.startswith("@")):
                self._fault(f"{kind.title()} {typed}", _advice(kind, typed))
            return _html_link(text, address) if address else text

        markdown = mentions.replace(mentions.LINK.sub(self._written_link, markdown), resolve)
        if strict:
            markdown = self._link_first_mentions(markdown)
        return _DISPLAYED.sub(self._anchored_equation, markdown)

    def _find(self, kind: str, typed: str) -> tuple[str, str]:
        """An item's number as shown, and its address if it exists."""
        chapter, _, name = typed.removeprefix("@").rpartition(":")
        chapter = chapter or self.chapter
        if chapter not in self.targets.source.chapters:
            return typed, ""
        numbers = self.targets.numbers(chapter, kind)
        page = "" if chapter == self.chapter else f"{chapter}.html"
        shown = name if name[0] == "A" else mentions.shown_number(name, numbers)
        if kind == "equation" and name not in numbers:  # Eq 16 may be shown as 16.1 and 16.2
            name = next((part for part in numbers if part.startswith(f"{name}.")), name)
        if chapter not in self.targets.executed:  # only its placeholder is built
            return shown, page
        return shown, f"{page}#{anchor(chapter, f'{kind}_{name}')}" if name in numbers else ""

    def _written_link(self, link: re.Match) -> str:
        """Sphinx checks the links that are left in Markdown."""
        if not mentions.is_internal(link):
            return link[0]
        text, (file, _, fragment) = self.plain(link["text"]), link["address"].partition("#")
        chapter = file.removesuffix(".py") or self.chapter
        if file == "glossary.md" and fragment:
            entries = {w.lower().replace(" ", "-"): e for w, e in self.targets.terms.items()}
            if entry := entries.get(fragment.lower()):
                self._linked.add(entry)
                return _term_link(text, entry)
            self._fault(link[0], "The glossary has no such term.")
        elif chapter in self.targets.source.chapters and fragment.startswith("claim-"):
            if fragment.removeprefix("claim-") not in self.targets.claims(chapter):
                self._fault(link[0], f"{chapter} has no such claim.")
            return _html_link(text, f"{chapter}.html#{fragment}" if file else f"#{fragment}")
        elif file and chapter in self.targets.source.chapters:
            self._linked.add(chapter)
            section = f"#{fragment}" if fragment and chapter in self.targets.executed else ""
            return f"[{text}]({chapter}.ipynb{section})"
        return link[0]

    def _link_first_mentions(self, markdown: str) -> str:
        for authors, chapter in self.targets.authors.items():
            if chapter != self.chapter:
                pattern = re.escape(authors).replace(r"\ ", r"\s+").replace(r"\&", "(?:&|and)")
                markdown = self._link_once(markdown, pattern, chapter, f"[{{}}]({chapter}.ipynb)")
        for word, entry in sorted(self.targets.terms.items(), key=lambda term: -len(term[0])):
            if word.lower() not in EVERYDAY_WORDS:
                forms = [word, PLURALS.get(word.lower(), f"{word}s")]
                pattern = "|".join(re.escape(form).replace(r"\ ", r"\s+") for form in forms)
                pattern = pattern if word.isupper() else f"(?i:{pattern})"
                template = f"{{{{term}}}}`{{}} <{entry}>`"
                markdown = self._link_once(markdown, pattern, entry, template)
        return markdown

    def _link_once(self, markdown: str, pattern: str, target: str, template: str) -> str:
        whole = re.compile(rf"(?<![\w@-])(?:{pattern})(?![\w-])")
        if target in self._linked or not whole.search(markdown):
            return markdown

        def link(found: re.Match) -> str:
            if target in self._linked:
                return found[0]
            self._linked.add(target)
            return template.format(" ".join(found[0].split()))

        return mentions.in_prose(markdown, lambda prose: whole.sub(link, prose))

    def _anchored_equation(self, block: re.Match) -> str:
        """Sphinx would wrap an equation of several lines in `split`, which refuses a tag."""
        if not (numbers := list(tagged_numbers(block["tex"] or ""))):
            return block[0]
        labels = [anchor(self.chapter, f"equation_{number}") for number in numbers]
        spans = "".join(f'<span id="{x}"></span>' for x in labels if x not in self._linked)
        self._linked.update(labels)
        tex = block["tex"].strip()
        return f'\n<div class="anchor">{spans}</div>\n\n```{{math}}\n:nowrap:\n\n\\[{tex}\\]\n```\n'

    def _fault(self, mention: str, advice: str) -> None:
        if (fault := f"{self.chapter} mentions {mention}. {advice}") not in self.faults:
            self.faults.append(fault)


@dataclass(frozen=True)
class Quotable(Executed):
    """A run whose captions and claims can stand outside its page, as on the scorecard."""

    targets: Targets

    @cached_property
    def items(self) -> pd.DataFrame:
        return super().items.map(Linker(self.chapter, self.targets).plain)

    @cached_property
    def ledger(self) -> pd.DataFrame:
        return super().ledger.map(Linker(self.chapter, self.targets).plain)


def _advice(kind: str, typed: str) -> str:
    if kind == "equation":
        return "No displayed equation has that \\tag."
    if typed.startswith("A"):
        return f"Name our own {kind}s by their word, as in '{kind.title()} @time_step'."
    return f"No such {kind} is shown."


def _html_link(text: str, address: str) -> str:
    return f'<a class="reference internal" href="{escape(address)}">{text}</a>'


def _term_link(text: str, entry: str) -> str:
    return f"{{term}}`{text} <{entry}>`"
