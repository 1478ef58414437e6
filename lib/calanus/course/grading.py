"""Grade a download of submissions: a table of grades, pages to mark from, and feedback."""

import os
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from queue import SimpleQueue

import loky
import nbformat
from nbformat import NotebookNode

from calanus.course import grades_file, marks, notebooks, pages, submissions
from calanus.course.merging import merge
from calanus.course.notebooks import has_role, is_written, name_of
from calanus.course.results import Graded, Item, in_words
from calanus.course.running import Outcome, Runner
from calanus.course.submissions import Submission
from calanus.errors import CalanusError

WORTH_REHEARSING = 3  # submissions of one assignment for each worker


def grade_folder(download: Path, out: Path, timeout: int, course: Path | None = None) -> None:
    """Grade against the notebooks of a course that `calanus assignments` wrote, or else ours."""
    if timeout < 1:
        raise CalanusError(f"--timeout must be 1 s or more, not {timeout}.")
    masters = _course_masters(course) if course else notebooks.masters()
    folders = [out.parent / name for name in (pages.FEEDBACK, pages.QUESTIONS, grades_file.BACKUPS)]
    ours = [*folders, *grades_file.versions_of(out), *([course] if course else [])]
    found = submissions.find(download, masters, {path.resolve() for path in ours})
    if not found:
        raise CalanusError(f"There are no submissions in {download}.")
    out.parent.mkdir(parents=True, exist_ok=True)
    if not os.access(out.parent, os.W_OK):
        raise CalanusError(f"The grades cannot be written in {out.parent}. Give another --out.")
    if blocking := [path for path in folders if path.is_file()]:
        raise CalanusError(f"{blocking[0]} is a file, where a folder is needed. Move it away.")
    names = [each.sender.student for each in found]
    grades_file.open_grades(out, names)  # if it cannot be used, say so before the long work

    print(f"Grading {sum(bool(s.cells) for s in found)} of the {len(found)} submissions found")
    results = {}
    for index, result in graded(found, masters, timeout):
        results[index] = result
        label = result.submission.file or result.submission.sender.student
        print(f"[{len(results)}/{len(found)}] {label}: {result.summary}", flush=True)

    earlier = grades_file.open_grades(out, names)  # marks may have been typed meanwhile
    rows = marks.carried_over([results[index] for index in sorted(results)], earlier.rows)
    renamed = any(row.is_renamed for row in rows)
    saved, backup = grades_file.save([row.cells for row in rows], earlier, keep=renamed)
    if earlier.path != out:
        print(f"Kept {out}, which cannot be read as a table of grades. No marks came from it.")
    if renamed:
        print(f"Kept {earlier.path}, in which you changed a name. Its marks were carried over.")
    if backup:
        print(f"Your marks were carried over. The file as you saved it is now {backup}")
    for other in grades_file.versions_of(out):
        if other not in (out, earlier.path, saved):
            print(f"{other} was not read. To carry on from its marks, give it as --out.")
    for page in pages.write(rows, masters, out):
        print(f"Kept {page}, which you changed. Move it away to get a fresh one.")
    _summarise(rows, saved)


def _course_masters(course: Path) -> dict[str, NotebookNode]:
    paths = [*course.glob("instructor/source/*/*.ipynb"), *course.glob("source/*/*.ipynb")]
    masters = {}
    for path in sorted(path for path in paths if path.stem == path.parent.name):
        try:
            masters[path.stem] = nbformat.read(path, as_version=4)
        except (ValueError, nbformat.ValidationError):
            raise CalanusError(f"{path} is damaged, and cannot be read.") from None
    if not masters:
        raise CalanusError(
            f"{course} holds no course. Name the folder that calanus assignments wrote."
        )
    return masters


def graded(
    found: Sequence[Submission], masters: Mapping[str, NotebookNode], timeout: float
) -> Iterator[tuple[int, Graded]]:
    """Each submission's place and result, as it is finished."""
    yield from ((index, Graded(each)) for index, each in enumerate(found) if not each.cells)
    sizes = Counter(each.assignment for each in found if each.cells)
    runners = [Runner(timeout) for _ in range(max(1, min(sizes.total(), loky.cpu_count())))]
    idle, rehearsed = SimpleQueue[Runner](), set()
    for runner in runners:
        idle.put(runner)

    def on_idle_runner(submission: Submission) -> Graded:
        runner, name = idle.get(), submission.assignment
        try:
            if sizes[name] >= WORTH_REHEARSING * len(runners) and (runner, name) not in rehearsed:
                rehearsed.add((runner, name))
                cells = [submissions.Cell(name_of(c), True, c.source) for c in masters[name].cells]
                runner.rehearse(merge(masters[name], cells).steps)
            return grade(submission, masters[name], runner)
        except (CalanusError, OSError) as error:
            return Graded(submission, notes=[f"Grading failed, so grade this one again: {error}."])
        finally:
            idle.put(runner)

    pool = ThreadPoolExecutor(len(runners))
    try:
        jobs = {pool.submit(on_idle_runner, s): index for index, s in enumerate(found) if s.cells}
        yield from ((jobs[job], job.result()) for job in as_completed(jobs))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        for runner in runners:
            runner.close()


def grade(submission: Submission, master: NotebookNode, runner: Runner) -> Graded:
    """The points for each task, and why any were lost."""
    merged = merge(master, submission.cells)
    ran = list(zip(merged.steps, runner.run(merged.steps), strict=True))
    tests = {step.name: outcome for step, outcome in ran if step.kind == "test"}
    errors = [f"{step.name}: {in_words(*outcome.error)}" for step, outcome in ran if outcome.error]
    result = Graded(submission, [], merged.notes, list(dict.fromkeys(errors)))
    for cell in master.cells:
        if has_role(cell, "grade") or has_role(cell, "task"):
            name, worth = name_of(cell), cell.metadata.nbgrader.points
            work = merged.work.get(name)
            if is_written(cell):
                item = Item(name, worth, 0 if work == "" else None, work, is_written=True)
            else:
                test = tests[name]
                item = Item(name, worth, _points(test, worth), work, test.checks, test.used)
            result.items.append(item)
    return result


def _points(test: Outcome, worth: float) -> float:
    """Each check earns an equal share."""
    passed = sum(not check.error for check in test.checks)
    if passed < len(test.checks):
        return round(worth * passed / len(test.checks), 2)
    return worth if test.own_points is None else min(max(test.own_points, 0), worth)


def _summarise(rows: Sequence[marks.Row], saved: Path) -> None:
    print(f"The grades are in {saved}")
    print(f"The students' feedback is in {saved.parent / pages.FEEDBACK}")
    if any(item.is_written for row in rows if row.result for item in row.result.items):
        print(f"The written answers, with marking guides, are in {saved.parent / pages.QUESTIONS}")
    if warnings := [f"{row.label}: {warning}" for row in rows for warning in row.warnings]:
        print("\nPlease look at these marks again:", *warnings, sep="\n  ")
    if ungraded := [
        f"{r.label}: {r.result.summary}" for r in rows if r.result and not r.result.items
    ]:
        print("\nThis work could not be graded:", *ungraded, sep="\n  ")
