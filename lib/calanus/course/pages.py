"""Write the pages beside the grades: each submission's feedback, and each question's answers."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import count, pairwise
from pathlib import Path

import jinja2
from IPython.core.latex_symbols import latex_symbols
from markdown_it import MarkdownIt
from markupsafe import Markup
from nbformat import NotebookNode

from calanus.course.marks import Row
from calanus.course.notebooks import has_role, is_written, name_of
from calanus.files import FORMAT_VERSION, digest, replacing

FEEDBACK, QUESTIONS = "feedback", "questions"
COMMENT_COLUMNS = ("comment", "comments", "feedback")  # the lecturer's other columns are private
SEAL = re.compile(r"(.*)<!-- calanus format \d+, for (\w+), sealed (\w+) -->\n", re.DOTALL)


def write(rows: Sequence[Row], masters: Mapping[str, NotebookNode], grades: Path) -> list[Path]:
    """Write the pages, and remove our outdated ones. Return those that were edited, and so kept."""
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {"markdown": _markdown, "number": "{:g}".format}
    pages = dict(_feedback(rows, masters, templates)) | dict(_questions(rows, masters, templates))
    owner, kept = digest([grades.name]), []
    other_weeks = masters.keys() - {row.cells["assignment"] for row in rows if row.result}
    for folder in FEEDBACK, QUESTIONS:
        for path in (grades.parent / folder).glob("*.html"):
            is_outdated = f"{folder}/{path.name}" not in pages and _sealed_for(path) == owner
            if is_outdated and not any(assignment in path.stem for assignment in other_weeks):
                path.unlink()
    for name, page in pages.items():
        if (path := grades.parent / name).exists() and not _sealed_for(path):
            kept.append(path)
            continue
        seal = f"<!-- calanus format {FORMAT_VERSION}, for {owner}, sealed {digest([page])} -->\n"
        with replacing(path) as draft:
            draft.write_bytes(f"{page}{seal}".encode())
    return kept


def _sealed_for(path: Path) -> str | None:
    """Which table of grades a page belongs to, if it is as we wrote it."""
    found = SEAL.fullmatch(path.read_bytes().decode(errors="replace"))
    return found[2] if found and digest([found[1]]) == found[3] else None


def _feedback(
    rows: Sequence[Row], masters: Mapping[str, NotebookNode], templates: jinja2.Environment
) -> Iterator[tuple[str, str]]:
    taken = set()
    for row in rows:
        if row.result:
            stem = re.sub(r"\W+", "-", row.label).strip("-").encode()[:150].decode(errors="ignore")
            names = (f"{stem or 'student'}{f'-{n}' * (n > 1)}.html" for n in count(1))
            name = next(name for name in names if name.casefold() not in taken)
            taken.add(name.casefold())
            master = masters.get(row.cells["assignment"])
            page = templates.get_template("feedback.html").render(
                row=row,
                title=_title(master) if master else "Your submission",
                headings=_headings(master) if master else {},
                comments=[t for n, t in row.cells.items() if t and n.lower() in COMMENT_COLUMNS],
            )
            yield f"{FEEDBACK}/{name}", page


def _questions(
    rows: Sequence[Row], masters: Mapping[str, NotebookNode], templates: jinja2.Environment
) -> Iterator[tuple[str, str]]:
    for assignment, master in masters.items():
        items = [
            (row, item)
            for row in rows
            if row.result and row.result.submission.assignment == assignment
            for item in row.result.items
        ]
        for above, cell in pairwise(master.cells):
            if items and is_written(cell):
                name = name_of(cell)
                page = templates.get_template("question.html").render(
                    title=_title(master),
                    name=name,
                    question="" if has_role(cell, "task") else _as_markdown(above),
                    guide=_as_markdown(cell),
                    answers=[(row, item) for row, item in items if item.name == name],
                )
                yield f"{QUESTIONS}/{assignment}-{re.sub(r'[^A-Za-z0-9_]', '-', name)}.html", page


def _title(master: NotebookNode) -> str:
    return master.cells[0].source.partition("\n")[0].strip("# ")


def _headings(master: NotebookNode) -> dict[str, str]:
    """Each cell's nearest heading above, without its points."""
    headings, last = {}, ""
    for cell in master.cells:
        if cell.cell_type == "markdown" and not has_role(cell, "solution"):
            found = re.findall(r"(?m)^## (.+?)(?: \(.* points?\))?$", cell.source)
            last = found[-1] if found else last
        if last and (has_role(cell, "grade") or has_role(cell, "task")):
            headings[name_of(cell)], last = last, ""
    return headings


def _as_markdown(cell: NotebookNode) -> str:
    return f"```\n{cell.source}\n```" if cell.cell_type == "code" else cell.source


def _markdown(text: str) -> Markup:
    """The instructor's text. Its short formulas are set in italics, so the page needs no script."""

    def formula(found: re.Match[str]) -> str:
        tex = re.sub(r"\\[A-Za-z]+", lambda name: latex_symbols.get(name[0], name[0]), found[1])
        for mark, tag in ("_", "sub"), (r"\^", "sup"):
            tex = re.sub(mark + r"(?:\{([^{}]*)\}|(\w))", rf"<{tag}>\1\2</{tag}>", tex)
        return f"<i>{tex}</i>"

    html = MarkdownIt("js-default").render(text)  # this preset escapes any HTML
    return Markup(re.sub(r"\$([^$<]+)\$", formula, html))
