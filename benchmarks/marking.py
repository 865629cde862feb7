"""How fairly a simulated class is marked: python -m benchmarks.marking [STUDENTS]"""

import csv
import json
import random
import sys
import tempfile
from collections import Counter
from pathlib import Path

import grader
from benchmarks.pupils import PENS, PUPILS, paper

SET = Path(__file__).with_name("class.yaml")


class SimulatedClass:
    def __init__(self, folder, size, seed=1):
        self.folder, self.random = Path(folder), random.Random(seed)
        grader.build(SET, self.folder / "class", copies=size, formats=["html"])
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
            rows = [(student, *answer) for (student, _), own in papers.items() for answer in own.items()]
            csv.writer(out).writerows([("id", "cell", "answer"), *rows])
        students = {own.id: own for own in grader.grade(self.folder / "class", file, feedback=()).students}
        return {key: [students[key[0]].cells[name] for name in own] for key, own in papers.items()}

    def correct_papers(self, rounds):
        """Counts by (exercise, whether the paper got full marks), over methods and ways of rounding."""
        tally = Counter()
        for turn in range(rounds):
            papers = {}
            for key, start in self.starts.items():
                method = self.random.choice([None, *PUPILS[key[1]][2]])
                papers[key] = paper(key[1], start, method, PENS[turn % len(PENS)])
            for key, cells in self.marked({key: own for key, own in papers.items() if own}).items():
                tally[key[1], all(cell.status == "correct" for cell in cells)] += 1
        return tally

    def planted_slips(self, rounds):
        """Counts by (exercise, slip, outcome), of the slips that change two or more answers."""
        tally = Counter()
        for _ in range(rounds):
            slips = {key: self.random.choice(PUPILS[key[1]][1]) for key in self.starts}
            papers = {}
            for key, start in self.starts.items():
                own, right = paper(key[1], start, slips[key]), paper(key[1], start)
                if own and sum(own[name] != right[name] for name in right) >= 2:
                    papers[key] = own
            for key, cells in self.marked(papers).items():
                named = {cell.slip for cell in cells} - {None}
                tally[key[1], slips[key], "right" if named == {slips[key]} else "other" if named else "none"] += 1
        return tally

    def random_answers(self):
        """Each answer is the right answer of another student to the same step: a plausible guess."""
        right = {key: paper(key[1], start) for key, start in self.starts.items()}
        pools = {}
        for name, text in (answer for own in right.values() for answer in own.items()):
            pools.setdefault(tuple(name.split(".")[:2]), []).append(text)
        guesses = {
            key: {name: self.random.choice(pools[tuple(name.split(".")[:2])]) for name in own}
            for key, own in right.items()
        }
        tally = Counter()
        for key, cells in self.marked(guesses).items():
            tally.update({(key[1], "cells"): len(cells)})
            tally.update((key[1], "follow-through") for cell in cells if cell.status == "follow-through")
            tally.update((key[1], "diagnosis") for cell in cells if cell.slip)
        return tally


def total(tally, last):
    return sum(count for key, count in tally.items() if key[-1] == last)


def main(size=200):
    with tempfile.TemporaryDirectory() as folder:
        simulated = SimulatedClass(folder, size)
        correct, slips, guesses = (simulated.correct_papers(6), simulated.planted_slips(3), simulated.random_answers())
    print(f"Correct papers with full marks: {total(correct, True):,} of {correct.total():,}")
    print(f"  short of them: { {key[0]: count for key, count in correct.items() if not key[1]} }")
    for outcome, words in (("right", "named rightly"), ("other", "named otherwise"), ("none", "not named")):
        print(f"Planted slips {words}: {total(slips, outcome):,} ({total(slips, outcome) / slips.total():.2%})")
    print(f"  most missed: {[entry for entry in slips.most_common() if entry[0][2] != 'right'][:12]}")
    cells = total(guesses, "cells")
    for what in ("follow-through", "diagnosis"):
        worst = max(PUPILS, key=lambda own, what=what: guesses[own, what] / guesses[own, "cells"])
        print(f"Random answers with {what}: {total(guesses, what) / cells:.2%} of {cells:,} cells", end="; ")
        print(f"most in `{worst}`, {guesses[worst, what] / guesses[worst, 'cells']:.2%}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
