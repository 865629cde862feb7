"""Simulated pupils who work the exercises of `class.yaml` by hand, rightly or with one planted slip.

Nothing here imports grader: these are a second, separate account of each method and each slip.
A pupil gets a start, a twist (a slip, another valid method, or None) and a pen that rounds.
"""

import math
from fractions import Fraction
from itertools import accumulate, groupby, pairwise
from pathlib import Path
from statistics import NormalDist

TABLE = Path(__file__).parent.parent / "tables" / "default.txt"
ROWS = ["".join(line.split()) for line in TABLE.read_text("ascii").splitlines()]
RUN = "".join(ROWS) * 2
MISREADINGS = ["wrong-direction", "wrong-start", "skipped-number"]


class Pen:
    """Writes values to `places`, and goes on from either the written or the full value."""

    def __init__(self, places=3, cut=False, goes_on_rounded=False):
        self.places, self.cut, self.goes_on_rounded = places, cut, goes_on_rounded
        self.answers = {}

    def keep(self, value):
        """A value that is not handed in."""
        return self._rounded(value) if self.goes_on_rounded else value

    def _rounded(self, value):
        units = abs(Fraction(f"{float(value):.11f}")) * 10**self.places
        return math.copysign(math.floor(units + (0 if self.cut else Fraction(1, 2))), value) / 10**self.places

    def write(self, name, value):
        if isinstance(value, str | int):
            self.answers[name] = str(value)
            return value
        self.answers[name] = f"{self._rounded(value):.{self.places}f}"
        return self.keep(value)


def numbers(start, size, twist):
    row, column = start
    row += twist == "wrong-start"
    for k in range(2000):
        k += twist == "skipped-number" and k >= 1
        if twist == "wrong-direction":
            if column + size > 50:
                return  # no one reads downward off the edge of the table
            yield ROWS[(row + k) % len(ROWS)][column : column + size]
        else:
            yield RUN[row * 50 + column + k * size :][:size]


def uniforms(start, size, twist):
    for text in numbers(start, size, twist):
        yield float("0." + (text.lstrip("0") if twist == "dropped-zero" else text))


def look_up(text, hundredths, values, twist=None):
    number = int(text) or 100 if twist == "from-one" else int(text) + (twist != "boundary")
    limits = hundredths if twist == "pmf-for-cdf" else accumulate(hundredths)
    return next((value for value, limit in zip(values, limits, strict=True) if number <= limit), values[-1])


def read(start, twist, pen):
    stream = numbers(start, 2 if twist == "wrong-digits" else 3, twist)
    for k in range(1, 7):
        pen.write(f"numbers.{k}", next(stream))


SALES = [10, 30, 25, 15, 14, 6]


def sales(start, twist, pen):
    limits = [0, *accumulate(SALES)]
    shift = twist == "from-one"
    for k, (low, high) in enumerate(pairwise(limits), 1):
        if twist == "boundary":
            pen.write(f"groups.{k}", f"{low + bool(low):02}-{min(high, 99):02}")
        elif twist == "reversed-groups":
            pen.write(f"groups.{k}", f"{100 - high:02}-{99 - low:02}")
        else:
            pen.write(f"groups.{k}", f"{low + shift:02}-{(high - 1 + shift) % 100:02}")
    stream, xs = numbers(start, 2, twist), []
    for k in range(1, 9):
        text = pen.write(f"numbers.{k}", next(stream))
        text = str(99 - int(text)) if twist == "reversed-groups" else text
        xs.append(pen.write(f"x.{k}", look_up(text, SALES, range(6), twist)))
    mean = pen.write("mean", sum(xs) / 8)
    pen.write("variance", sum((x - mean) ** 2 for x in xs) / (8 if twist == "n-for-n-1" else 7))


def values_only(start, twist, pen):
    stream = numbers(start, 2, twist)
    xs = [pen.write(f"x.{k}", look_up(next(stream), SALES, range(6), twist)) for k in range(1, 11)]
    pen.write("mean", sum(xs) / 10)


def continuous(n, inverse):
    def work(start, twist, pen):
        stream = uniforms(start, 3, twist)
        xs = [pen.write(f"x.{k}", float(inverse(next(stream), twist, pen))) for k in range(1, n + 1)]
        pen.write("mean", sum(xs) / n)

    return work


def exponential(u, twist, pen):
    inside = u if twist == "ln-u" else 1 - u
    logarithm = pen.keep(math.log10(inside) if twist == "log10" else math.log(inside))
    if twist == "pdf-for-cdf":
        return -4 * math.log(4 * u)
    return -logarithm / 4 if twist == "rate-for-mean" else -4 * logarithm


def triangle(u, twist, pen):
    sign = -1 if twist == "wrong-root" else 1
    if u < 0.5 or twist == "wrong-piece":
        return 1 + sign * math.sqrt(2 * u)
    return 3 - sign * math.sqrt(2 - 2 * u)


def normal(u, twist, pen):
    z = NormalDist().inv_cdf(u)
    if twist == "z-table":
        table = {k / 100: round(NormalDist().cdf(k / 100), 4) for k in range(-349, 350)}
        z = min(table, key=lambda own: (round(abs(table[own] - u), 6), abs(own - z)))
    return 10 + (9 if twist == "variance-for-sd" else 3) * pen.keep(abs(z) if twist == "z-sign" else z)


def box_muller(start, twist, pen):
    stream = uniforms(start, 3, twist)
    for k in (1, 3):
        first, second = next(stream), next(stream)
        radius = pen.keep(math.sqrt(-2 * (math.log10(first) if twist == "log10" else math.log(first))))
        angle = math.radians(2 * math.pi * second) if twist == "degrees" else 2 * math.pi * second
        pen.write(f"x.{k}", radius * math.cos(angle))
        pen.write(f"x.{k + 1}", radius * math.sin(angle))


def lcg(start, twist, pen):
    x = start[0]
    for k in range(1, 7):
        if not (twist == "seed-as-x1" and k == 1):
            x = (21 * x + (0 if twist == "missing-increment" else 37)) % 256
        pen.write(f"x.{k}", x)
        pen.write(f"u.{k}", x / (255 if twist == "wrong-divisor" else 256))


def integral(start, twist, pen):
    stream, ys = uniforms(start, 3, twist), []
    for k in range(1, 6):
        x = pen.write(f"x.{k}", 2 * next(stream))
        ys.append(pen.write(f"y.{k}", math.sin(math.radians(x) if twist == "degrees" else x)))
    pen.write("estimate", (1 if twist == "missing-width" else 2) * sum(ys) / 5)


def darts(start, twist, pen):
    stream, hits = numbers(start, 2, twist), 0
    for k in range(1, 9):
        x, y = int(next(stream)), int(next(stream))
        pen.write(f"x.{k}", x / 100)
        pen.write(f"y.{k}", y / 100)
        hits += pen.write(f"hit.{k}", int((x - 50) ** 2 + (y - 50) ** 2 <= 2500))
    pen.write("estimate", (1 if twist == "missing-factor" else 4) * pen.write("hits", hits) / 8)


def runs(start, twist, pen):
    stream = numbers(start, 2, twist)
    xs = [pen.write(f"pilot.{k}", look_up(next(stream), SALES, range(6), twist)) for k in range(1, 7)]
    squares = sum(x * x for x in xs) - Fraction(sum(xs) ** 2, 6)
    variance = pen.write("variance", squares / (6 if twist == "n-for-n-1" else 5))
    least = round(float(variance) / 0.03, 8)
    needed = pen.write("runs", math.floor(least) if twist == "rounded-down" else math.ceil(least))
    pen.write("remaining", max(needed - 6, 0))


def select(start, twist, pen):
    chosen = []
    for label in map(int, numbers(start, 2, twist)):
        is_label = 1 <= label <= 25 or twist == "kept-out-of-range"
        if is_label and (label not in chosen or twist == "kept-repeat"):
            chosen.append(pen.write(f"chosen.{len(chosen) + 1}", label))
        if len(chosen) == 7:
            return
    raise ValueError("too few labels")


def trials(start, twist, pen):
    stream, lengths = numbers(start, 1, twist), []
    for k in range(1, 6):
        length = misses = 0
        while misses < 2:
            length, misses = length + 1, misses + (int(next(stream)) >= 7)
        lengths.append(pen.write(f"length.{k}", length - (twist == "count-off-by-one")))
    pen.write("mean", sum(lengths) / 5)


def queue(start, twist, pen):
    stream, arrival, free, waits = numbers(start, 2, twist), 0, 0, []
    for k in range(1, 9):
        gap = pen.write(f"gap.{k}", look_up(next(stream), [25, 40, 20, 15], [1, 2, 3, 4], twist))
        service = pen.write(f"service.{k}", look_up(next(stream), [30, 45, 25], [1, 3, 4], twist))
        arrival = pen.write(f"arrival.{k}", gap if twist == "gaps-as-times" else arrival + gap)
        begins = pen.write(f"start.{k}", arrival if twist == "server-busy" else max(arrival, free))
        free = pen.write(f"end.{k}", begins + service)
        waits.append(pen.write(f"wait.{k}", (free if twist == "wait-includes-service" else begins) - arrival))
    pen.write("mean_wait", sum(waits) / 8)


def inventory(start, twist, pen):
    stream, stock, orders, endings = numbers(start, 2, twist), 8, [], []
    for day in range(1, 13):
        stock += 8 * orders.count(day)
        demand = pen.write(f"demand.{day}", look_up(next(stream), [15, 35, 30, 20], [1, 2, 3, 4], twist))
        pen.write(f"short.{day}", max(demand - stock, 0))
        stock = pen.write(f"ending.{day}", max(stock - demand, 0))
        coming = 0 if twist == "ignored-on-order" else 8 * sum(due > day for due in orders)
        if pen.write(f"order.{day}", 8 * (stock + coming + (twist == "strict-reorder") <= 4)):
            lead = look_up(next(stream), [55, 45], [1, 2], twist)
            orders.append(day + lead + (twist != "order-day"))
        endings.append(stock)
    pen.write("total_ending", sum(endings))


def backlog(start, twist, pen):
    stream, waiting, column = numbers(start, 2, twist), 0, []
    for k in range(1, 9):
        jobs = pen.write(f"jobs.{k}", look_up(next(stream), [15, 25, 35, 25], [2, 3, 5, 6], twist))
        waiting = pen.write(f"waiting.{k}", max(0, (0 if twist == "no-carry-over" else waiting) + jobs - 4))
        column.append(waiting)
    pen.write("average", sum(column) / 8)


def chi_square(start, twist, pen):
    stream = numbers(start, 2, twist)
    drawn = [int(next(stream)) // 20 for _ in range(30)]
    counts = [pen.write(f"counts.{k + 1}", drawn.count(k)) for k in range(5)]
    divisors = [own or 1 if twist == "divided-by-observed" else 6 for own in counts]
    terms = [pen.write(f"term.{k + 1}", (counts[k] - 6) ** 2 / divisors[k]) for k in range(5)]
    statistic = pen.write("statistic", sum(terms))
    pen.write("reject", "reject" if statistic > float(pen.write("critical", "9.49")) else "do not reject")


def kolmogorov(start, twist, pen):
    stream = uniforms(start, 2, twist)
    us = [next(stream) for _ in range(6)]
    us = [pen.write(f"sorted.{k}", u) for k, u in enumerate(us if twist == "unsorted" else sorted(us), 1)]
    plus = pen.write("d_plus", max(k / 6 - u for k, u in enumerate(us, 1)))
    minus = pen.write("d_minus", max(u - k / 6 for k, u in enumerate(us)))
    pen.write("statistic", max(plus, minus))


def up_and_down(start, twist, pen):
    stream = uniforms(start, 3, twist)
    signs = ["-+"[after > before] for before, after in pairwise(next(stream) for _ in range(12))]
    for k, sign in enumerate(signs, 2):
        pen.write(f"sign.{k}", sign)
    found = pen.write("runs", len(list(groupby(signs))) - (twist == "count-off-by-one"))
    pen.write("statistic", (found - pen.keep(23 / 3)) / math.sqrt(pen.keep(163 / 90)))


# For each exercise: the pupil, the slips that are planted, and the other valid methods.
PUPILS = {
    "read": (read, [*MISREADINGS, "wrong-digits"], []),
    "sales": (sales, [*MISREADINGS, "boundary", "pmf-for-cdf"], ["from-one", "reversed-groups"]),
    "values": (values_only, [*MISREADINGS, "pmf-for-cdf"], ["from-one"]),
    "repairs": (
        continuous(5, exponential),
        [*MISREADINGS, "rate-for-mean", "log10", "pdf-for-cdf", "dropped-zero"],
        ["ln-u"],
    ),
    "triangle": (continuous(5, triangle), [*MISREADINGS, "wrong-root", "wrong-piece"], []),
    "normal": (continuous(4, normal), ["variance-for-sd", "z-sign", "wrong-start"], ["z-table"]),
    "pairs": (box_muller, ["degrees", "log10", "wrong-direction"], []),
    "lcg": (lcg, ["seed-as-x1", "missing-increment", "wrong-divisor"], []),
    "integral": (integral, [*MISREADINGS, "degrees", "missing-width"], []),
    "darts": (darts, [*MISREADINGS, "missing-factor"], []),
    "runs": (runs, ["n-for-n-1", "rounded-down", "wrong-start"], ["from-one"]),
    "select": (select, ["kept-repeat", "kept-out-of-range", "wrong-start", "wrong-direction"], []),
    "trials": (trials, ["count-off-by-one", "wrong-start", "wrong-direction"], []),
    "queue": (queue, [*MISREADINGS, "server-busy", "wait-includes-service", "gaps-as-times"], ["from-one"]),
    "stock": (inventory, ["order-day", "ignored-on-order", "strict-reorder", "wrong-start"], ["from-one"]),
    "backlog": (backlog, [*MISREADINGS, "no-carry-over"], ["from-one"]),
    "even": (chi_square, ["divided-by-observed", "wrong-start", "wrong-direction"], []),
    "ks": (kolmogorov, ["unsorted", "wrong-start", "wrong-direction"], []),
    "updown": (up_and_down, ["count-off-by-one", "wrong-start", "wrong-direction"], []),
}
PENS = [(3, False, False), (3, False, True), (3, True, False), (3, True, True), (4, False, True), (6, False, False)]


def paper(exercise, start, twist=None, pen=PENS[0]):
    """The answers by cell name, or None if this pupil meets a dead end, such as ln 0."""
    own = Pen(*pen)
    try:
        PUPILS[exercise][0](start, twist, own)
    except (ValueError, ZeroDivisionError, StopIteration, RuntimeError):
        return None
    return {f"{exercise}.{name}": text for name, text in own.answers.items()}
