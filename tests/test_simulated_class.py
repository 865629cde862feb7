"""The marking benchmark, on a class small enough to be quick."""

import pytest

from benchmarks.marking import SimulatedClass, total


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return SimulatedClass(tmp_path_factory.mktemp("simulated"), 6)


@pytest.fixture
def simulated(built):
    """Seeded afresh, so that no test depends on those that ran before it."""
    built.random.seed(1)
    return built


def test_right_papers_get_full_marks_by_any_method_rounding_or_habit(simulated):
    tally = simulated.unfair(simulated.rounding, 0) + simulated.unfair(simulated.with_habits, 0)
    assert total(tally, False) == tally.total() > 350


def test_too_few_places_cost_once(simulated):
    tally = simulated.unfair(simulated.with_few_places, 1)
    assert total(tally, False) >= 0.97 * tally.total() > 170


def test_a_slip_that_is_not_listed_costs_once(simulated):
    tally = simulated.unfair(simulated.with_unlisted_slip, 1)
    assert total(tally, False) >= 0.92 * tally.total() > 130


def test_listed_slips_are_named(simulated):
    tally = simulated.named_slips()
    assert total(tally, "right") >= 0.95 * tally.total() > 150


def test_guesses_earn_little(simulated):
    tally = simulated.guesses()
    assert total(tally, "follow-through") < 0.015 * total(tally, "cells")
    assert total(tally, "diagnosis") < 0.02 * total(tally, "cells")
