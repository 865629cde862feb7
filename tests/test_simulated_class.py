"""The marking benchmark, on a class small enough to be quick."""

import pytest

from benchmarks.marking import SimulatedClass, total


@pytest.fixture(scope="module")
def simulated(tmp_path_factory):
    return SimulatedClass(tmp_path_factory.mktemp("simulated"), 10)


def test_correct_papers_get_full_marks_by_any_method_or_rounding(simulated):
    tally = simulated.correct_papers(4)
    assert total(tally, True) == tally.total() > 700


def test_planted_slips_are_named(simulated):
    tally = simulated.planted_slips(1)
    assert total(tally, "right") >= 0.95 * tally.total() > 100


def test_guesses_earn_little(simulated):
    tally = simulated.random_answers()
    assert total(tally, "follow-through") < 0.01 * total(tally, "cells")
    assert total(tally, "diagnosis") < 0.02 * total(tally, "cells")
