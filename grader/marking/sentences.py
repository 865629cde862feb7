"""One plain sentence for each wrong answer."""

from functools import cache

from grader.exercises.graph.slips import SLIPS
from grader.exercises.graph.steps import Cell, Step, is_worked
from grader.exercises.graph.work import Work
from grader.marking.following import Habit
from grader.marking.verdicts import BLANK, UNREADABLE, WRONG, Verdicts
from grader.prose.text import Rich, equals, plain, say


def cell_label(step: Step, row: int) -> str:
    """Such as `Service ends, customer 3`."""
    if not step.table:
        return plain(step.label)
    counter = step.table.counter if isinstance(step.table.counter, str) else "row"
    title = f"{plain(step.table.title)}: " if step.table.is_set_up and step.table.title else ""
    return f"{title}{plain(step.label)}, {counter[:1].lower()}{counter[1:]} {plain(step.table.label(row))}"


def working(w: Work, cell: Cell, decimals: int) -> Rich:
    why, shown = w.workings.get(cell, ("", ()))
    return say(why.strip(), *shown, places=decimals + 1)


def worked_out(w: Work, step: Step, cell: Cell, decimals: int, verb: str = "is") -> Rich:
    """`13 + 4 = 17`, or `40 belongs to 40–64, so the value is 2`."""
    value, why = step.show(w.cells[cell], decimals), w.workings.get(cell, ("",))[0]
    if why.startswith("$"):
        worked = working(w, cell, decimals)
        return say("$#1$", value) if plain(worked) == value else equals(worked, value)
    subject = "the value" if step.form.kind == "choice" and step.table and not step.form.spellings else "it"
    return say(f"#1, so {subject} {verb} #2", working(w, cell, decimals), value) if why else (f"it {verb} {value}",)


def explain(verdicts: Verdicts) -> dict[Cell, Rich]:
    """What each wrong answer should have been, given the student's own answers before it."""
    paper, sentences = verdicts.paper, {}
    if not {WRONG, UNREADABLE} & set(verdicts.statuses.values()):
        return {}
    own = paper.follow(verdicts.method, Habit(), own=True, explained=True)
    solution = cache(paper.variant.solve)
    for cell, status in verdicts.statuses.items():
        if status == UNREADABLE:
            sentences[cell] = say("This could not be read, so it has been set aside for the instructor.")
        elif status == WRONG:
            step, value = paper.steps[cell[0]], own.work.cells.get(cell)
            w = own.work if is_worked(value) and cell not in own.matched else solution()
            slip = f" {SLIPS[verdicts.slips[cell]]}" if cell in verdicts.slips else ""
            right = worked_out(w, step, cell, paper.decimals, "is" if cell in w.workings else "should be")
            if step.rule and not step.worked and w.workings.get(cell, ("",))[0].startswith("$"):
                right = say("it is #1: #2", step.rule, right)
            if isinstance(right[0], str):
                right = (right[0][:1].upper() + right[0][1:], *right[1:])
            sentences[cell] = say("#1.#2", right, slip)
    return sentences


def implied_working(verdicts: Verdicts) -> dict[Cell, str]:
    """The blank cells, as they stand on a paper that ends in these answers by the method and slips found."""
    paper = verdicts.paper
    values = paper.follow({**verdicts.method, **verdicts.slipped}, Habit(), own=True).work.cells
    blank = [cell for cell, status in verdicts.statuses.items() if status == BLANK and cell in values]
    known = [cell for cell in blank if is_worked(values[cell])]
    return {cell: paper.steps[cell[0]].show(values[cell], paper.decimals, dash="-") for cell in known}
