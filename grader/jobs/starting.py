"""`grader new` and `grader demo`."""

from pathlib import Path

from grader.assets import EXAMPLES
from grader.errors import GraderError
from grader.files.output import write_atomically


def copy_example(name: str, folder: Path) -> list[Path]:
    """Copies a bundled folder of example files, unless that would replace anything of the user's."""
    files = {folder / source.name: source.read_bytes() for source in sorted((EXAMPLES / name).iterdir())}
    for path, data in files.items():
        if path.exists() and not (path.is_file() and path.read_bytes() == data):
            raise GraderError("this file is already there, and is left alone. Choose another folder.", str(path))
    for path, data in files.items():
        write_atomically(path, data)
    return list(files)
