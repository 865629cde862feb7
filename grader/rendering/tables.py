"""Steps arranged as tables. The sheet, the solution and the feedback differ only in what a cell holds."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from grader.exercises.graph.steps import Step, WorkTable
from grader.prose.blocks import Beside, Block, Box, Entry, Figure, Grid, Text
from grader.prose.text import plain

# Widths are in ems of the body type, of which a printed line holds 47.
PAGE_WIDTH = 47.0
BOX_WIDTHS = {"short": 5.6, "medium": 7.5, "long": 21.0}
_NARROWEST = 0.62  # a table may be squeezed to this share of its width before it is split
_FIGURE_WIDTH = 17.0
_LONGEST_BESIDE = 14  # rows; two tables side by side cannot break across pages


class Column(NamedTuple):
    head: Text
    entries: Sequence[Entry]
    is_sentence: bool = False


def by_table(steps: Iterable[Step]) -> list[tuple[WorkTable | None, list[Step]]]:
    """The steps of each table, and runs of single values between them, in working order."""
    groups: list[tuple[WorkTable | None, list[Step]]] = []
    for step in steps:
        candidates = groups if step.table else groups[-1:]
        group = next((own for table, own in candidates if table is step.table), None)
        if group is None:
            groups.append((step.table, [step]))
        else:
            group.append(step)
    return groups


def grids(table: WorkTable, rows: int, columns: Sequence[Column]) -> list[Grid]:
    """One grid, or several that each repeat the first column if it is too wide for the page."""
    first = Column(table.counter, [table.label(row) if row <= table.size else str(row) for row in range(1, rows + 1)])
    whole = _grid([first, *columns], table.title)
    if len(columns) < 5 or sum(column_widths(whole)) * _NARROWEST <= PAGE_WIDTH:
        return [whole]
    half = (len(columns) + 1) // 2
    return [*grids(table, rows, columns[:half]), *grids(table, rows, columns[half:])]


def _grid(columns: Sequence[Column], title: Text) -> Grid:
    rows = list(zip(*(column.entries for column in columns), strict=True))
    left = [index for index, column in enumerate(columns) if column.is_sentence]
    return Grid([column.head for column in columns], rows, left, title=title)


def lying(grid: Grid) -> Grid:
    """A short table of given values reads better across the page."""
    turned = replace(grid, head=(), rows=list(zip(grid.head, *grid.rows, strict=True)), left=(0,))
    return turned if len(grid.head) <= 3 and sum(column_widths(turned)) <= PAGE_WIDTH else grid


def column_widths(grid: Grid) -> list[float]:
    """An estimate, from a few rows."""
    sample = grid.rows if len(grid.rows) <= 3 else [grid.rows[0], grid.rows[len(grid.rows) // 2], grid.rows[-1]]
    widths = [max(map(_width, column)) for column in zip(*sample, strict=True)]
    return (
        [max(width, _heading_width(head)) for width, head in zip(widths, grid.head, strict=True)]
        if grid.head and widths
        else widths
    )


def _width(entry: Entry) -> float:
    return BOX_WIDTHS[entry.size] if isinstance(entry, Box) else 0.48 * len(plain(entry)) + 1.4


def _heading_width(head: Text) -> float:
    """Words wrap; maths does not."""
    size = max(map(len, head.split()), default=0) if isinstance(head, str) else len(plain(head))
    return 0.5 * size + 1.3


def paired(blocks: Sequence[Block]) -> list[Block]:
    """Sets neighbouring tables and figures side by side where they fit."""
    result: list[Block] = []
    for block in blocks:
        if result and _can_lead(result[-1], block) and _room(result[-1]) + _room(block) + 2 <= PAGE_WIDTH:
            result[-1] = Beside(result[-1], block)
        else:
            result.append(block)
    return result


def _can_lead(left: Block, right: Block) -> bool:
    """A table that lies across the page goes only beside another such."""
    if not isinstance(left, Grid):
        return False
    return bool(left.head or (left.title and isinstance(right, Grid) and right.title and not right.head))


def is_small(figure: Figure) -> bool:
    return figure.width <= 300


def _room(block: Block) -> float:
    if isinstance(block, Figure) and is_small(block):
        return _FIGURE_WIDTH
    if isinstance(block, Grid) and len(block.rows) <= _LONGEST_BESIDE:
        return sum(column_widths(block))
    return PAGE_WIDTH
