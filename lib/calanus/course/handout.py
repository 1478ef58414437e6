"""Write the students' notebooks and the instructor's nbgrader course, and lose no edit."""

import json
import logging
import os
import sysconfig
import tempfile
from collections.abc import Mapping
from pathlib import Path
from unittest.mock import patch

from nbgrader.converters import GenerateAssignment
from nbgrader.coursedir import CourseDirectory

from calanus.course.notebooks import as_bytes, masters, student_copy
from calanus.errors import CalanusError
from calanus.files import FORMAT_VERSION, digest, replacing

MANIFEST = "assignments.json"  # a fingerprint of each file as we wrote it
GRADEBOOK = "instructor/gradebook.db"
COURSE_ID = "calanus"
CONFIG = f"""\
c = get_config()
c.CourseDirectory.course_id = "{COURSE_ID}"
c.ExecutePreprocessor.timeout = 120  # seconds; a model's first run compiles it

# A warning from a student's code costs no points.
c.IgnorePattern.enabled = True
c.IgnorePattern.pattern = ".*"
"""


def write_assignments(out: Path) -> None:
    """Write ``student/`` and ``instructor/``. A file that is not as we wrote it is kept."""
    if out.exists() and not out.is_dir():
        raise CalanusError(f"{out} is a file. Name a folder for the assignments.")
    written = _written(out / MANIFEST)
    files, notebooks = {"instructor/nbgrader_config.py": CONFIG.encode()}, masters()
    for name, master in notebooks.items():
        for folder in "student", "instructor/release":
            files[f"{folder}/{name}/{name}.ipynb"] = as_bytes(student_copy(master))
        files[f"instructor/source/{name}/{name}.ipynb"] = as_bytes(master)

    def is_current(name: str) -> bool:
        return (out / name).exists() and (out / name).read_bytes() == files.get(name)

    def is_edited(name: str) -> bool:
        return (out / name).exists() and digest([out / name]) != written.get(name)

    sources = {name: content for name, content in files.items() if "/source/" in name}
    renewed = any(not is_current(name) and not is_edited(name) for name in sources)
    if is_edited(GRADEBOOK):
        advice = " Update it with nbgrader generate_assignment." if renewed else ""
        print(f"Kept {out / GRADEBOOK}, which may hold your marks.{advice}")
    elif renewed or not (out / GRADEBOOK).exists():
        files[GRADEBOOK] = _gradebook(sources)

    for name, content in files.items():
        if not is_current(name):
            if is_edited(name):
                print(f"Kept {out / name}, which you changed. Move it away to get a fresh one.")
                continue
            with replacing(out / name) as draft:
                draft.write_bytes(content)
        written[name] = digest([out / name])
    with replacing(out / MANIFEST) as draft:
        manifest = {"format_version": FORMAT_VERSION, "files": written}
        draft.write_text(json.dumps(manifest, indent=1), encoding="utf-8")
    print(f"{len(notebooks)} assignments to hand out are in {out / 'student'}")
    print(f"Their solutions and the nbgrader course are in {out / 'instructor'}")


def _written(path: Path) -> dict[str, str]:
    if not path.exists():
        return {}
    try:
        manifest = json.loads(path.read_bytes())
        newer, files = manifest["format_version"] > FORMAT_VERSION, dict(manifest["files"])
    except (ValueError, KeyError, TypeError):
        raise CalanusError(f"{path} was not written by calanus. Name another folder.") from None
    if newer:
        raise CalanusError(f"{path.parent} was written by a newer calanus.")
    return files


def _gradebook(sources: Mapping[str, bytes]) -> bytes:
    """nbgrader's database of the course's cells, which its autograder needs."""
    # nbgrader looks for the program alembic on PATH.
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])
    with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ, PATH=path):
        for name, content in sources.items():
            with replacing(Path(folder, name)) as draft:
                draft.write_bytes(content)
        root = Path(folder, "instructor")
        course = CourseDirectory(root=str(root), course_id=COURSE_ID, assignment_id="*")
        GenerateAssignment(coursedir=course, log=logging.getLogger(__name__)).start()
        return Path(folder, GRADEBOOK).read_bytes()
