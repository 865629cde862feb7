"""The slips that have names. A kind says where each changes a rule; marking finds out who made it."""

from collections.abc import Hashable
from typing import NamedTuple


class Slip(NamedTuple):
    name: str
    option: Hashable = True  # which way it was made, such as the direction read in
    valid: bool = False  # another sound method, which is a slip only if the sheet forbids it
    weight: float = 1.0  # how likely it is beside the others, before any answer is seen
    at: tuple[str, int] | None = None  # the one random number that it concerns: source and position


# What the feedback says. docs/slips.md lists them all.
SLIPS = {
    # Reading the digits
    "wrong-direction": "The table was read in another direction.",
    "wrong-start": "Reading began at the wrong place in the table.",
    "row-column-swapped": "The row and the column of the start were swapped.",
    "wrong-digits": "The numbers were read with the wrong number of digits.",
    "dropped-zero": "A leading zero was dropped: 07 is 0.07, not 0.7.",
    "skipped-number": "A random number was missed out, so the later ones moved up.",
    "transposed-digits": "Two digits were swapped.",
    # Allocation
    "boundary": "A number on the edge of a group went to the neighbouring group.",
    "own-groups": "The groups have the right sizes, but are not the ones asked for.",
    "other-side": "Success was given the other end of the numbers.",
    "pmf-for-cdf": "The probabilities were used without being added up.",
    "neighbouring-value": "Each value was read from the next row of the allocation table.",
    # Variates
    "u-for-1-u": "u and 1 − u were exchanged.",
    "rate-for-mean": "The rate and the mean were confused: each is 1 divided by the other.",
    "log10": "The logarithm to base 10 was used in place of ln.",
    "degrees": "The calculator was set to degrees, not radians.",
    "pdf-for-cdf": "The density, not the distribution function, was set equal to u.",
    "cdf-for-inverse": "u was put into F instead of into its inverse.",
    "wrong-root": "The other root was taken, which lies outside this piece.",
    "wrong-piece": "The formula of another piece was used: u decides the piece.",
    "missing-shift": "The shift was not added.",
    "variance-for-sd": "The variance was used where the standard deviation belongs.",
    "z-table": "z was not found in the way that the sheet asks.",
    "z-sign": "z is negative when u is below 0.5.",
    "sine-first": "The sine and the cosine were exchanged.",
    "count-off-by-one": "The count is out by one.",
    "accept-reversed": "Candidates were accepted when they should be rejected, and the other way round.",
    "missing-bound": "The second number was not scaled by the bound.",
    # Generators
    "seed-as-x1": "The seed was counted as the first number.",
    "missing-increment": "The increment was not added.",
    "multiplier-increment-swapped": "The multiplier and the increment were exchanged.",
    "wrong-divisor": "The state was divided by m − 1 instead of m.",
    "unpadded-square": "The square was not filled out with leading zeros before its middle was taken.",
    # Estimates
    "missing-width": "The width of the interval was left out.",
    "n-for-n-1": "The sum of squares was divided by n instead of n − 1.",
    "missing-factor": "The share of hits was not scaled up to the estimate.",
    "strict-inequality": "Values on the edge of the condition were counted on the wrong side.",
    "missing-root": "A square root was left out.",
    "z-for-t": "The interval was made with the other multiplier, z or t.",
    "rounded-down": "The number of runs must be rounded up.",
    "too-few-places": "The answer has too few decimal places.",
    "wrong-sign": "The sign is wrong.",
    # Systems
    "server-busy": "Service began while the server was still busy.",
    "server-idle": "Service began when the server became free, before the customer had arrived.",
    "first-arrival": "The first arrival was placed by the other rule.",
    "gaps-as-times": "The gaps were used as arrival times without being added up.",
    "wait-includes-service": "The wait was taken to the end of service, not to its start.",
    "mean-of-waiters": "The total wait was divided by those who waited, not by all customers.",
    "order-day": "An order was used a day early or a day late.",
    "ignored-on-order": "Stock already on order was not counted at the review.",
    "shortage-rule": "Lost sales and backorders were confused.",
    "strict-reorder": "No order was placed when the stock was exactly at the reorder point.",
    "no-carry-over": "The row before was not carried forward.",
    "min-for-max": "The smaller was taken where the larger belongs, or the other way round.",
    "kept-repeat": "A label that had already come was kept; a repeat is skipped.",
    "kept-out-of-range": "A number that is no label was kept; it is skipped.",
    "divided-by-observed": "Each squared difference was divided by the observed count, not the expected.",
    "wrong-freedom": "The degrees of freedom are one fewer than the number of bins.",
    "unsorted": "The numbers were not put in order first.",
    "runs-formula": "The expected number of runs was found by the other formula, with 1 or with 1/2.",
    "verdict-reversed": "The verdict is the wrong way round: a statistic beyond the critical value rejects.",
}
