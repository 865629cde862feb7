"""The options that change how answers are marked, but not what is asked."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from grader import limits
from grader.arithmetic import Number
from grader.exercises.kinds import all_slips
from grader.files.fields import Field

MARKING_FIELDS = ("decimals", "alternatives", "follow_through", "slip_costs")


@dataclass(frozen=True)
class MarkingOptions:
    decimals: int = 3
    accepts_alternatives: bool = True
    follow_through: Number = 1  # the share of a cell's points that it earns
    slip_costs: Mapping[str, Number] = field(default_factory=dict)  # in points
    points: Number | None = None  # of the exercise; one for each cell if None

    def updated(self, spec: Field) -> "MarkingOptions":
        """With those of a set or an exercise laid over these."""
        options = self
        if "decimals" in spec:
            options = replace(options, decimals=spec["decimals"].whole(0, limits.DECIMALS))
        if "alternatives" in spec:
            options = replace(
                options,
                accepts_alternatives=spec["alternatives"].choice(("accept", "penalise", "penalize")) == "accept",
            )
        if "follow_through" in spec:
            options = replace(options, follow_through=spec["follow_through"].number(0, 1))
        if "slip_costs" in spec:
            costs = {name: cost.number(0) for name, cost in spec["slip_costs"].only(*all_slips()).entries.items()}
            options = replace(options, slip_costs={**options.slip_costs, **costs})
        return replace(options, points=spec["points"].number(0, 10**6)) if "points" in spec else options
