"""How fairly a simulated class is marked: python -m benchmarks.marking [STUDENTS [SEED]]"""

import csv
import json
import random
import sys
import tempfile
from collections import Counter
from pathlib import Path

import grader
from benchmarks.pupils.papers import PUPILS, paper
from benchmarks.pupils.pen import COLUMN_SLIPS, HABITS, Pen
from benchmarks.pupils.reader import BREAKS

SET = Path(__file__).with_name("class.yaml")
CREDITED = ("correct", "follow-through")


class SimulatedClass:
    """Each way of working gives a list of (exercise, what was planted, outcome)."""

    def __init__(self, folder, size, seed=1):
        self.folder, self.random = Path(folder), random.Random(seed)
        (self.folder / "set.yaml").write_text(f"seed: simulated class {seed}\n{SET.read_text('utf-8')}", "utf-8")
        grader.build(self.folder / "set.yaml", self.folder / "class", copies=size, formats=["html"])
        issues = json.loads((self.folder / "class/instructor/record.json").read_bytes())["issues"]
        self.starts = {
            (issue["student"]["id"], exercise): draw["starts"][""]
            for issue in issues
            for exercise, draw in issue["draws"].items()
        }

    def marked(self, papers):
        """The marks of each cell, for the same (student, exercise) keys as `papers`."""
        file = self.folder / "answers.csv"
        with file.open("w", newline="", encoding="utf-8") as out:
            rows = [(student, *answer) for (student, _), answers in papers.items() for answer in answers.items()]
            csv.writer(out).writerows([("id", "cell", "answer"), *rows])
        students = {marks.id: marks for marks in grader.grade(self.folder / "class", file, feedback=()).students}
        return {
            (student, exercise): [
                cell for name, cell in students[student].cells.items() if name.startswith(f"{exercise}.")
            ]
            for student, exercise in papers
        }

    # Pupils

    def rounding(self, key):
        """Obeys the sheet's rule, with roundings and cuts in any mix, by any valid method."""
        choose = self.random.choice
        return {
            "inside": choose([0, 0.5, 1]),
            "cuts": choose([0, 0, 0.5, 1]),
            "places": choose([3, 3, 3, 4]),
            "twist": choose([None, *PUPILS[key[1]].methods]),
            "seed": self.random.random(),
        }

    def with_habits(self, key):
        return {**self.rounding(key), "habits": self.random.sample(HABITS, self.random.choice([1, 2, 4]))}

    def with_few_places(self, key):
        return {**self.with_habits(key), "places": self.random.choice([2, 2, 1]), "twist": None, "inside": 0} | (
            {"places": 2, "inside": 1} if self.random.random() < 0.5 else {}
        )

    def with_unlisted_slip(self, key):
        pupil, pen = PUPILS[key[1]], self.with_habits(key)
        sorts = [[(twist, None) for twist in pupil.unlisted], [(twist, None) for twist in BREAKS if key[1] != "lcg"]]
        sorts.append([(twist, column) for twist in COLUMN_SLIPS for column in pupil.columns.split()])
        twist, column = self.random.choice(self.random.choice([sort for sort in sorts if sort]))
        return {**pen, "twist": twist, "column": column}

    def with_both(self, key):
        return {**self.with_unlisted_slip(key), "places": 2}

    def with_listed_slip(self, key):
        return {"twist": self.random.choice(PUPILS[key[1]].listed), "seed": self.random.random()}

    def worked(self, habits_of, least_changed=0):
        """The pen and the marks of each paper on which a slip changes so many answers."""
        pens, papers = {}, {}
        for key, start in self.starts.items():
            habits = habits_of(key)
            pens[key] = Pen(start, **habits)
            answers = paper(key[1], pens[key])
            right = paper(key[1], Pen(start, **{**habits, "twist": None, "column": None}))
            if answers and right and sum(answers.get(name) != right[name] for name in right) >= least_changed:
                papers[key] = answers
        return [(key[1], pens[key], cells) for key, cells in self.marked(papers).items()]

    # What is measured

    def unfair(self, habits_of, fair_loss):
        """Counts by (exercise, twist, whether the paper lost more cells than is fair)."""
        worked = self.worked(habits_of, least_changed=int(habits_of in (self.with_unlisted_slip, self.with_both)))
        credited = CREDITED if fair_loss else CREDITED[:1]
        return Counter(
            (exercise, pen.twist, sum(cell.status not in credited for cell in cells) > fair_loss)
            for exercise, pen, cells in worked
        )

    def named_slips(self):
        """Counts by (exercise, slip, outcome), of the listed slips that change two or more answers."""
        tally = Counter()
        for exercise, pen, cells in self.worked(self.with_listed_slip, least_changed=2):
            named = {cell.slip for cell in cells} - {None}
            tally[exercise, pen.twist, "right" if named == {pen.twist} else "other" if named else "none"] += 1
        return tally

    def guesses(self):
        """Each answer is the right answer of another student to the same step: a plausible guess."""
        right = {key: answers for key, start in self.starts.items() if (answers := paper(key[1], Pen(start)))}
        pools = {}
        for name, text in (answer for answers in right.values() for answer in answers.items()):
            pools.setdefault(tuple(name.split(".")[:2]), []).append(text)
        guesses = {
            key: {name: self.random.choice(pools[tuple(name.split(".")[:2])]) for name in answers}
            for key, answers in right.items()
        }
        tally = Counter()
        for key, cells in self.marked(guesses).items():
            tally.update({(key[1], "cells"): len(cells)})
            tally.update((key[1], "follow-through") for cell in cells if cell.status == "follow-through")
            tally.update((key[1], "diagnosis") for cell in cells if cell.slip)
        return tally


def total(tally, last):
    return sum(count for key, count in tally.items() if key[-1] == last)


def report_fairness(simulated):
    for words, habits_of, fair_loss, rounds in (
        ("Obey the rounding rule", simulated.rounding, 0, 3),
        ("Right, with habits", simulated.with_habits, 0, 2),
        ("Too few places", simulated.with_few_places, 1, 1),
        ("One unlisted slip", simulated.with_unlisted_slip, 1, 2),
        ("One unlisted slip and too few places", simulated.with_both, 2, 1),
    ):
        tally = sum((simulated.unfair(habits_of, fair_loss) for _ in range(rounds)), Counter())
        print(f"{words}: {total(tally, True) / tally.total():.2%} of {tally.total():,} lose more than is fair")
        print(f"  most: {[(*key[:2], count) for key, count in tally.most_common() if key[2]][:14]}", flush=True)


def report_diagnosis(simulated):
    slips, guesses = simulated.named_slips(), simulated.guesses()
    for outcome, words in (("right", "named rightly"), ("other", "named otherwise"), ("none", "not named")):
        print(f"Listed slips {words}: {total(slips, outcome) / slips.total():.2%} of {slips.total():,}")
    print(f"  most missed: {[entry for entry in slips.most_common() if entry[0][2] != 'right'][:12]}")
    cells = total(guesses, "cells")
    for what in ("follow-through", "diagnosis"):
        shares = {name: guesses[name, what] / guesses[name, "cells"] for name in PUPILS}
        worst = ", ".join(f"{name} {shares[name]:.1%}" for name in sorted(shares, key=shares.get, reverse=True)[:3])
        print(f"Guesses with {what}: {total(guesses, what) / cells:.2%} of {cells:,} cells; most in {worst}")


def main(size=100, seed=1):
    with tempfile.TemporaryDirectory() as folder:
        simulated = SimulatedClass(folder, size, seed)
        report_fairness(simulated)
        report_diagnosis(simulated)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
