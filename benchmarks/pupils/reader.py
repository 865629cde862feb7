"""A pupil's eye on the digit table."""

from pathlib import Path

TABLE = Path(__file__).parents[2] / "tables" / "default.txt"
ROWS = ["".join(line.split()) for line in TABLE.read_text("ascii").splitlines()]
RUN = "".join(ROWS) * 2
MISREADINGS = ["wrong-direction", "wrong-start", "skipped-number"]
BREAKS = ["repeated-number", "skipped-digit", "repeated-digit", "skipped-row"]


def numbers(start, size, twist, at=1, digit=0):
    """A break comes at number `at`, after `digit` of its digits; a row is skipped at its end."""
    row, column = start
    if twist == "wrong-direction":
        if column + size <= 50:  # no one reads downward off the edge of the table
            yield from (ROWS[(row + k) % len(ROWS)][column : column + size] for k in range(2000))
        return
    run = RUN[(row + (twist == "wrong-start")) * 50 + column :][:3000]
    whole, inside = at * size, at * size + digit % size
    run = {
        "skipped-number": run[:whole] + run[whole + size :],
        "repeated-number": run[:whole] + run[whole - size :],
        "skipped-digit": run[:inside] + run[inside + 1 :],
        "repeated-digit": run[:inside] + run[inside - 1 :],
        "skipped-row": run[: 50 - column] + run[100 - column :],
    }.get(twist, run)
    yield from (run[k : k + size] for k in range(0, len(run) - size, size))
