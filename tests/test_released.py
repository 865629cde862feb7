"""What a release has issued or stored must stay as it is. Never remake the files in stored/ to make these pass."""

import json
import shutil

import pytest

import grader
from tests.support import ROOT, load

STORED = ROOT / "tests/stored"
PINNED = json.loads((STORED / "variants.json").read_bytes())


@pytest.mark.parametrize("name", PINNED)
def test_issued_variants_are_drawn_the_same(name):
    problem_set = load(PINNED[name]["set"])
    for student, rerolls, exercises in PINNED[name]["variants"]:
        for variant in problem_set.variants(student, rerolls):
            key = " ".join(step.show(variant.key.cells[cell], 3) for cell, step in variant.cells.items())
            assert [variant.parameters, variant.starts, key] == exercises[variant.exercise.id]


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(STORED / "format-1", tmp_path / "stored")


@pytest.mark.parametrize("files", [[], ["answers.csv", "answers-0345.json"]], ids=["as last read", "from the files"])
def test_a_build_of_format_1_is_marked_the_same(stored, files):
    marks = grader.grade(stored / "class", [stored / name for name in files])
    found = {
        own.id: [own.points, {name: [c.status, c.slip] for name, c in own.cells.items()}] for own in marks.students
    }
    assert found == json.loads((stored / "marks.json").read_bytes())
    assert not any(own.flags for own in marks.students)


def test_a_build_of_format_1_takes_a_late_student(stored):
    before = grader.solve(stored / "class", "0345").steps
    with (stored / "roster.csv").open("a") as roster:
        roster.write("0999,Example Student D\n")
    built = grader.build(stored / "set.yaml", stored / "class", roster=stored / "roster.csv", formats=["html"])
    assert built.students[-1] == "0999" and grader.solve(stored / "class", "0345").steps == before
