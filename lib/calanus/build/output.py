"""The output folder: it changes only when a build has succeeded, and loses nothing of a user's."""

import json
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from filelock import FileLock, Timeout

from calanus import __version__
from calanus.build.execution import report
from calanus.errors import CalanusError
from calanus.files import FORMAT_VERSION, digest, files_under, put_in_place

MANIFEST = "build.json"  # what was published, with a fingerprint of each file


class Output:
    """A folder that `calanus book` or `calanus rerun` (its `kind`) writes to."""

    def __init__(self, folder: Path, kind: str) -> None:
        self.folder, self.kind = folder.resolve(), kind
        self.work = self.folder / ".work"
        self.scratch = self.work / "scratch"
        self._ready = self.work / "ready"

    @contextmanager
    def drafting(self) -> Iterator[Path]:
        """Yield an empty folder. If the block succeeds, its contents replace their namesakes."""
        if self.folder.exists() and not self.folder.is_dir():
            raise CalanusError(f"{self.folder} is a file. Give --out a folder.")
        self.work.mkdir(parents=True, exist_ok=True)
        try:
            lock = FileLock(self.work / "lock").acquire(blocking=False)
        except Timeout:
            raise CalanusError(f"Another build is writing to {self.folder}.") from None
        with lock:
            self._publish()  # finish what an interrupted build began
            self._published()  # refuse an unsuitable folder before any long work
            shutil.rmtree(self.scratch, ignore_errors=True)
            self.scratch.mkdir(exist_ok=True)
            draft = Path(tempfile.mkdtemp(dir=self.scratch)) / "draft"
            draft.mkdir()
            yield draft
            self._keep_edits(draft)
            self._write_manifest(draft)
            draft.rename(self._ready)
            self._publish()
            shutil.rmtree(self.scratch, ignore_errors=True)

    def _published(self) -> dict[str, str]:
        path = self.folder / MANIFEST
        if not path.exists():
            return {}
        try:
            manifest = json.loads(path.read_text(encoding="utf-8"))
            version, kind, files = manifest["format_version"], manifest["kind"], manifest["files"]
        except (ValueError, KeyError, TypeError):
            raise CalanusError(
                f"{path} was not written by calanus. Give --out another folder."
            ) from None
        if version > FORMAT_VERSION:
            raise CalanusError(f"{self.folder} was written by a newer calanus (format {version}).")
        if kind != self.kind:
            raise CalanusError(f"{self.folder} holds a {kind}. Give --out another folder.")
        return files

    def _keep_edits(self, draft: Path) -> None:
        """Copy aside whatever is about to be replaced, unless we wrote it as it is."""
        published = self._published()
        kept = self.folder / "edited" / f"{datetime.now():%Y-%m-%d_%H%M%S}"
        for entry in draft.iterdir():
            old = self.folder / entry.name
            for path in filter(Path.is_file, [old, *old.rglob("*")]):
                name = path.relative_to(self.folder).as_posix()
                ours = published.get(name) == digest([path])
                if not ours and ".ipynb_checkpoints" not in path.parts:
                    (kept / name).parent.mkdir(parents=True, exist_ok=True)
                    shutil.copy2(path, kept / name)
        if kept.exists():
            report(f"Files that you changed or added are kept in {kept}")

    def _write_manifest(self, draft: Path) -> None:
        replaced = {entry.name for entry in draft.iterdir()}
        files = {n: d for n, d in self._published().items() if n.split("/")[0] not in replaced}
        files |= {path.relative_to(draft).as_posix(): digest([path]) for path in files_under(draft)}
        manifest = {
            "format_version": FORMAT_VERSION,
            "calanus_version": __version__,
            "kind": self.kind,
            "files": files,
        }
        (draft / MANIFEST).write_text(json.dumps(manifest, indent=1), encoding="utf-8")

    def _publish(self) -> None:
        """Move a finished build into place. It is only renames, and can be resumed."""
        if not self._ready.exists():
            return
        self.scratch.mkdir(exist_ok=True)
        replaced = Path(tempfile.mkdtemp(dir=self.scratch))
        for entry in list(self._ready.iterdir()):
            put_in_place(entry, self.folder / entry.name, old_folder=replaced / entry.name)
        self._ready.rmdir()
