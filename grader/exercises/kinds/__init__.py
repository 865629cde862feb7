"""The kinds of exercise. To add one, write its module and name it here."""

from importlib import import_module

from grader.exercises.kind import Kind

KINDS = {
    "read": "Read",
    "sample": "Sample",
    "select": "Select",
    "trials": "Trials",
    "generator": "Generate",
    "integral": "Integral",
    "darts": "Darts",
    "runs": "Runs",
    "queue": "Queue",
    "inventory": "Inventory",
    "model": "Model",
    "test": "Test",
}


def kind_class(name: str) -> type[Kind]:
    """Loads only the kinds that a set uses."""
    kind: type[Kind] = getattr(import_module(f"{__name__}.{name}"), KINDS[name])
    return kind
