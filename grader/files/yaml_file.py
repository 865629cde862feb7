"""YAML to fields. Plain YAML would read `015` as 13 and `no` as false, so only its node API is used."""

import re
import unicodedata

import yaml

from grader import limits
from grader.errors import GraderError, quoted
from grader.files.fields import Field

_SMART_QUOTED = re.compile("[“‘]([^“”‘’]*)[”’]")
_HINTS = (
    ("'\\t'", "Indent with spaces, not tabs."),
    ("mapping values are not allowed", "Put text that holds `: ` in quotes, and check the indenting."),
    ("flow mapping", "Is a `}` missing? Within { }, put text that holds a comma or braces in quotes."),
    ("flow sequence", "Is a `]` missing?"),
    ("escape", "Put text that holds a backslash in single quotes."),
    ("block mapping", "Check the indenting, and put text that starts with `{` or `[` in quotes."),
    ("block collection", "Check the indenting: the fields of one exercise start in the same column."),
    ("could not find expected ':'", "Write each field as `name: value`, with a space after the colon."),
    ("alias", "Put text that starts with `*` in quotes."),
)


def read_yaml(text: str, file: str) -> Field:
    try:
        node = yaml.compose(_as_meant(text), yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        raise _explained(error, file) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise GraderError("this line holds a control character. Type it again.", file, line) from None
    except (RecursionError, ValueError, OverflowError):
        raise GraderError("this is nested too deeply, or is not YAML.", file) from None
    if node is None:
        raise GraderError("the file is empty. `grader new` writes one to start from.", file)
    return _Converter(file).convert(node, "the set", 1, 0)


def _as_meant(text: str) -> str:
    """Word processors and web pages put in no-break spaces, and editors put tabs after the indent."""
    text = unicodedata.normalize("NFC", text).replace("\xa0", " ")
    text = re.sub(r"(?m)[ \t]+$", "", text) if len(text) < 50_000 else text
    return re.sub(r"(?<=\S)( ?)\t+", r"\1 ", text)


def _explained(error: yaml.MarkedYAMLError, file: str) -> GraderError:
    said = f"{error.context or ''} {error.problem}"
    hint = next((hint for sign, hint in _HINTS if sign in said), "")
    unclosed = any(sign in said for sign in ("flow", "quoted scalar", "simple key"))
    mark = error.context_mark if unclosed and error.context_mark else error.problem_mark
    return GraderError(
        f"this is not valid YAML ({error.problem}). {hint}".strip(), file, mark.line + 1 if mark else None
    )


class _Converter:
    def __init__(self, file: str) -> None:
        self.file = file
        self.count = 0

    def convert(self, node: yaml.Node, name: str, line: int, depth: int) -> Field:
        self.count += 1
        if self.count > limits.SET_FILE_ENTRIES or depth > limits.SET_FILE_DEPTH:
            cause = (
                f"a set file can hold {limits.SET_FILE_ENTRIES:,} entries, {limits.SET_FILE_DEPTH} levels "
                "deep, counting what its aliases repeat."
            )
            raise GraderError(cause, self.file, line)
        if isinstance(node, yaml.MappingNode):
            return Field(self.entries(node, depth), name, self.file, line)
        if isinstance(node, yaml.SequenceNode):
            items = [self.convert(item, name, item.start_mark.line + 1, depth + 1) for item in node.value]
            return Field(items, name, self.file, line)
        inner = _SMART_QUOTED.fullmatch(node.value)
        text = inner[1] if inner else node.value
        return Field(text.encode("utf-16", "surrogatepass").decode("utf-16", "replace"), name, self.file, line)

    def entries(self, node: yaml.MappingNode, depth: int) -> dict[str, Field]:
        entries: dict[str, Field] = {}
        for key, value in node.value:
            line = key.start_mark.line + 1
            if not isinstance(key.value, str):
                raise GraderError("a field's name should be one word.", self.file, line)
            if key.value in entries:
                cause = f"{quoted(key.value)} is given twice, here and on line {entries[key.value].line}."
                raise GraderError(cause, self.file, line)
            entries[key.value] = self.convert(value, key.value, line, depth + 1)
        merged = entries.pop("<<", None)
        return {**merged.entries, **entries} if merged else entries
