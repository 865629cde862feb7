"""Writing a folder so that a run which is killed, or meets a full disk, leaves the earlier output whole.

Files are first written to a staging folder. A journal is then put there in one step, and the files are
renamed into place. With no journal the staging folder is rubbish; with one, the next run finishes the renames.
"""

import hashlib
import json
import os
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from grader.errors import GraderError

_STAGING = ".staging-"
_MADE = "instructor/.made.json"  # each file that we made: its checksum, and what it was made from
_ABANDONED = 3600  # seconds


def checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:24]


def _file_checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:24]


@contextmanager
def disk_errors(place: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        hint = " If it is open in another program, close it." if isinstance(error, PermissionError) else ""
        cause = f"cannot be written ({error.strerror or error}).{hint} The earlier output is whole."
        name = str(error.filename or place)
        raise GraderError(cause, str(place) if _STAGING in name else name) from None


def write_atomically(path: Path, data: bytes) -> None:
    with disk_errors(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
        try:
            with draft.open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


def finish_interrupted(folder: Path) -> None:
    with disk_errors(folder):
        for staging in sorted(folder.glob(_STAGING + "*")):
            if (staging / "journal").is_file():
                _replay(folder, staging)
            elif time.time() - staging.stat().st_mtime > _ABANDONED:
                shutil.rmtree(staging, ignore_errors=True)


def _is_inside(name: str) -> bool:
    return not (name.startswith("/") or ".." in PurePosixPath(name).parts or "\\" in name or ":" in name)


def _replay(folder: Path, staging: Path) -> None:
    journal = json.loads((staging / "journal").read_bytes())
    for name in filter(_is_inside, journal["remove"]):
        (folder / name).unlink(missing_ok=True)
    for draft, name in journal["move"]:
        if _is_inside(name) and _is_inside(draft) and (staging / draft).exists():
            (staging / draft).replace(folder / name)
    shutil.rmtree(staging, ignore_errors=True)


class Output:
    """Use it in a `with`: nothing shows in the folder until that ends without an error."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.notices: list[str] = []
        self._drafts: dict[str, str] = {}
        self._kept: set[str] = set()
        self._removed: list[str] = []

    def __enter__(self) -> "Output":
        if self.folder.exists() and not self.folder.is_dir():
            raise GraderError("this is a file, but a folder is needed.", str(self.folder))
        self._new = [path for path in (self.folder, *self.folder.parents) if not path.exists()]
        with disk_errors(self.folder):
            self.folder.mkdir(parents=True, exist_ok=True)
            finish_interrupted(self.folder)
            self._made = self._read_made()
            self._staging = Path(tempfile.mkdtemp(prefix=_STAGING, dir=self.folder))
        return self

    def _read_made(self) -> dict[str, list[str]]:
        try:
            made = json.loads((self.folder / _MADE).read_bytes())
            return {name: [own, origin] for name, (own, origin) in made.items() if _is_inside(name)}
        except (FileNotFoundError, NotADirectoryError, ValueError, TypeError, AttributeError):
            return {}

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        try:
            if error is None:
                with disk_errors(self.folder):
                    self._commit()
        finally:
            if not (self._staging / "journal").exists():
                shutil.rmtree(self._staging, ignore_errors=True)
            for path in self._new:
                with suppress(OSError):
                    path.rmdir()

    def keep(self, name: str, origin: str) -> bool:
        """Keeps a file if it is there and was made from the same things."""
        if name in self._made and self._made[name][1] == origin and (self.folder / name).is_file():
            self._kept.add(name)
        return name in self._kept

    def write(self, name: str, data: bytes, origin: str = "") -> None:
        with disk_errors(self.folder / name):
            if self._claim(name, checksum(data), origin):
                self._stage(name, data)

    def write_large(self, name: str, make: Callable[[Path], None], origin: str) -> None:
        """For a file that is better not held in memory. `make` writes it to the path that it is given."""
        draft = self._staging / "large"
        with disk_errors(self.folder / name):
            make(draft)
            if self._claim(name, _file_checksum(draft), origin):
                draft.replace(self._draft(name))

    def _claim(self, name: str, own: str, origin: str) -> bool:
        """Whether the file has to be written. One that we did not make is refused; one edited since is set aside."""
        path = self.folder / name
        present = _file_checksum(path) if path.exists() else None
        if present == own:
            self._kept.add(name)
        elif present and name not in self._made:
            cause = "this file was not made by grader, so it is left alone. Move it, or choose another folder."
            raise GraderError(cause, str(path))
        elif present and present != self._made[name][0]:
            shutil.copyfile(path, self._draft(aside := self._free_name(name, "edited")))
            self.notices.append(f"{path} had been edited. Your version is kept as {PurePosixPath(aside).name}.")
        self._made[name] = [own, origin]
        return present != own

    def write_form(self, name: str, data: bytes) -> None:
        """A file that is meant to be filled in. If it has been, it stays, and the new one goes beside it."""
        path = self.folder / name
        with disk_errors(path):
            is_filled = name in self._made and path.is_file() and _file_checksum(path) != self._made[name][0]
        if not is_filled:
            self.write(name, data)
            return
        self._kept.add(name)
        if checksum(data) != self._made[name][0]:
            blank = str(PurePosixPath(name).with_stem(PurePosixPath(name).stem + "-blank"))
            self.write_form(blank, data)
            self.notices.append(
                f"{path} has been filled in, so it is left as it is. The new table is {PurePosixPath(blank).name}."
            )

    def write_state(self, name: str, data: bytes) -> None:
        """A file of our own that has just been read and understood."""
        with disk_errors(self.folder / name):
            self._stage(name, data)

    def source(self, name: str) -> Path:
        """Where a file of this run can be read now."""
        return self._staging / self._drafts[name] if name in self._drafts else self.folder / name

    def remove_stale(self, *prefixes: str) -> None:
        """Removes our own unedited files that this run neither wrote nor kept."""
        for name in [n for n in self._made if n.startswith(prefixes) and n not in self._drafts and n not in self._kept]:
            path = self.folder / name
            with disk_errors(path):
                if path.is_file() and _file_checksum(path) == self._made[name][0]:
                    self._removed.append(name)
            del self._made[name]

    def _free_name(self, name: str, word: str) -> str:
        path = PurePosixPath(name)
        names = (str(path.with_stem(f"{path.stem}-{word}{number or ''}")) for number in range(10_000))
        return next(free for free in names if not (self.folder / free).exists())

    def _draft(self, name: str) -> Path:
        return self._staging / self._drafts.setdefault(name, str(len(self._drafts)))

    def _stage(self, name: str, data: bytes) -> None:
        self._draft(name).write_bytes(data)

    def _commit(self) -> None:
        self._stage(_MADE, json.dumps(self._made, sort_keys=True).encode())
        for parent in {(self.folder / name).parent for name in self._drafts}:
            parent.mkdir(parents=True, exist_ok=True)
        for path in (self.folder / name for name in [*self._drafts, *self._removed]):
            if path.exists():
                path.open("r+b").close()  # fails now, before any change, if Excel holds the file
        journal = {"move": [[draft, name] for name, draft in self._drafts.items()], "remove": self._removed}
        write_atomically(self._staging / "journal", json.dumps(journal).encode())
        _replay(self.folder, self._staging)
