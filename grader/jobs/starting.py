"""`grader new` and `grader demo`."""

import re
from pathlib import Path

from grader.assets import EXAMPLES
from grader.errors import GraderError
from grader.files.disk import write_atomically
from grader.problemset.seeds import new_seed

_SEED = re.compile(rb"(?m)^seed: (\S+)")
_NO_SEED_YET = b"seed: made-by-grader-new"


def _with_a_seed(data: bytes, path: Path) -> bytes:
    """A set that was written here before keeps its seed, so that it is seen to be the same."""
    there = _SEED.search(path.read_bytes()) if path.is_file() else None
    return data.replace(_NO_SEED_YET, there[0] if there else f"seed: {new_seed()}".encode())


def copy_example(name: str, folder: Path) -> list[Path]:
    """Copies a bundled folder of example files, unless that would replace anything of the user's."""
    files = {folder / source.name: source.read_bytes() for source in sorted((EXAMPLES / name).iterdir())}
    files = {path: _with_a_seed(data, path) for path, data in files.items()}
    for path, data in files.items():
        if path.exists() and not (path.is_file() and path.read_bytes() == data):
            raise GraderError("this file is already there, and is left alone. Choose another folder.", str(path))
    for path, data in files.items():
        write_atomically(path, data)
    return list(files)
