"""A first-come, first-served queue, customer by customer."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from grader.arithmetic import Number, counted, divide
from grader.exercises.estimates import Mean
from grader.exercises.graph.forms import NOT_NEGATIVE, SHARE, Choice, Form
from grader.exercises.graph.slips import METHOD, Rule, define, slips_of
from grader.exercises.graph.steps import Step, WorkTable
from grader.exercises.graph.work import Work
from grader.exercises.inputs.base import Need, Taker
from grader.exercises.inputs.fields import read_inputs
from grader.exercises.kind import Kind, set_up
from grader.exercises.length import read_n
from grader.exercises.setting import Setting
from grader.files.fields import Field
from grader.prose.blocks import Block, Figure, Paragraph, Text
from grader.prose.plot import Plot
from grader.prose.text import say

_MOST_SERVERS = 20


def _result(name: str, label: Text, form: Form = NOT_NEGATIVE) -> Step:
    return Step(name, label, form)


WAITING = Mean(_result("total_wait", "Total wait"), _result("mean_wait", "Mean wait"))
STAYING = Mean(
    _result("total_time_in_system", "Total time in system"), _result("mean_time_in_system", "Mean time in system")
)
SERVING = Mean(_result("total_service", "Total service time"), _result("mean_service", "Mean service time"))
SHARE_WAITING = _result("share_waiting", "Share who wait", SHARE)
TOTAL_IDLE = _result("total_idle", "Total idle time")
UTILISATION = _result("utilisation", "Utilisation", SHARE)
MEAN_NUMBER = _result("mean_number_in_system", "Mean number in system")
_RESULTS = [*STAYING.steps, *SERVING.steps, SHARE_WAITING, TOTAL_IDLE, UTILISATION, MEAN_NUMBER]


@Rule
def _opens_at_zero(stated: bool) -> bool:
    return stated


_opens_at_zero.slip(
    define("first-arrival", METHOD, "The first arrival was placed by the other rule."), lambda stated: not stated
)


@Rule
def _arrival(before: Number, gap: Number) -> Number:
    return before + gap


_arrival.slip(
    define("gaps-as-times", METHOD, "The gaps were used as arrival times without being added up."),
    lambda before, gap: gap,
)


@Rule
def _start(arrival: Number, ready: Number) -> Number:
    return max(arrival, ready)


_start.slip(
    define("server-busy", METHOD, "Service began while the server was still busy."), lambda arrival, ready: arrival
)
_start.slip(
    define("server-idle", METHOD, "Service began when the server became free, before the customer had arrived."),
    lambda arrival, ready: ready or arrival,
)


@Rule
def _wait(arrival: Number, start: Number, end: Number) -> Number:
    return start - arrival


_wait.slip(
    define("wait-includes-service", METHOD, "The wait was taken to the end of service, not to its start."),
    lambda arrival, start, end: end - arrival,
)


@Rule
def _averaged_over(customers: int, waiters: int) -> int:
    return customers


_averaged_over.slip(
    define("mean-of-waiters", METHOD, "The total wait was divided by those who waited, not by all customers."),
    lambda customers, waiters: waiters,
)


class _Customer(NamedTuple):
    service: Number
    end: Number
    wait: Number
    stay: Number
    idle: Number


class Queue(Kind):
    fields = ("n", "arrivals", "gaps", "first_arrival", "service", "servers", "random")

    def __init__(self, spec: Field, setting: Setting) -> None:
        self.n = read_n(spec)
        self.has_gaps = spec.one_of("arrivals", "gaps").name == "gaps"
        self.starts_at_zero = spec.get("first_arrival", "gap").choice(("gap", "zero")) == "zero"
        cases = _per_server(spec["service"])
        self.servers = spec.get("servers", str(len(cases) or 1)).whole(1, _MOST_SERVERS)
        if cases and len(cases) != self.servers:
            raise spec["servers"].error(f"there are {self.servers} servers but {len(cases)} service distributions.")
        rows = WorkTable("Customer", self.n)
        service = Need("service", "Service time", spec["service"], self.n, "service time", NOT_NEGATIVE, cases=cases)
        self.inputs = self.coming, self.service = read_inputs(spec, setting, rows, [self._arrivals(spec), service])
        self._make_steps(rows)
        self.own_slips = slips_of(_start, _wait, _averaged_over)
        if self.has_gaps:
            self.own_slips = [*self.own_slips, *slips_of(_opens_at_zero, _arrival)]

    def _arrivals(self, spec: Field) -> Need:
        if self.has_gaps:
            skipped = int(self.starts_at_zero)
            return Need(
                "gap",
                "Gap",
                spec["gaps"],
                self.n - skipped,
                "gap between arrivals",
                NOT_NEGATIVE,
                first_row=1 + skipped,
            )
        arrivals = spec["arrivals"].only("given")["given"] if spec["arrivals"].has_entries else spec["arrivals"]
        times = arrivals.numbers(0)
        if len(times) < self.n:
            raise arrivals.error(f"`arrivals` gives {len(times)} times, but there are {self.n} customers.")
        if any(after < before for before, after in pairwise(times)):
            raise arrivals.error("arrival times cannot fall. If these are the times between arrivals, use `gaps`.")
        return Need("arrival", "Arrival", arrivals, self.n, "arrival time", NOT_NEGATIVE)

    def _make_steps(self, rows: WorkTable) -> None:
        def column(name: str, label: str, rule: str) -> Step:
            return Step(name, label, NOT_NEGATIVE, rows, rule)

        several = self.servers > 1
        self.arrival = (
            column("arrival", "Arrival", "the arrival before, plus the gap") if self.has_gaps else self.coming.step
        )
        numbers = Choice({k: str(k) for k in range(1, self.servers + 1)})
        self.server = Step(
            "server", "Server", numbers, rows, "the first to be free; on a tie, the lowest number", optional=not several
        )
        self.start = column("start", "Service starts", "the later of the arrival and the time the server is free")
        self.end = column("end", "Service ends", "the start plus the service time")
        self.wait = column("wait", "Wait", "the start less the arrival")
        self.stay = column("time_in_system", "Time in system", "the end less the arrival")
        self.idle = replace(
            column("idle", "Server idle", "the start less the time the server became free"), optional=several
        )
        arriving = [self.arrival] if self.has_gaps else []
        columns = [self.server, self.start, *self.service.steps, self.end, self.wait, self.stay, self.idle]
        self.steps = [*set_up(self.inputs), *self.coming.steps, *arriving, *columns, *WAITING.steps, *_RESULTS]
        worked = [
            self.start,
            *self.service.usual,
            self.end,
            self.wait,
            self.stay,
            self.server if several else self.idle,
        ]
        self.usual = [*self.coming.usual, *arriving, *worked, WAITING.mean]

    def work(self, work: Work) -> None:
        coming, service = self.coming.begin(work), self.service.begin(work)
        free: list[Number] = [0] * self.servers
        arrival: Number = 0
        customers = []
        for row in range(1, self.n + 1):
            arrival = self._arrive(work, coming, row, arrival)
            customers.append(self._serve(work, service, row, arrival, free))
        waits = [customer.wait for customer in customers]
        waiters = sum(wait > 0 for wait in waits)
        WAITING.work(work, waits, _averaged_over(work, self.n, waiters))
        if work.wants(*_RESULTS):
            self._sum_up(work, customers, waiters)

    def _arrive(self, work: Work, coming: Taker, row: int, before: Number) -> Number:
        if not self.has_gaps:
            given: Number = coming(row)
            return given
        if row == 1 and _opens_at_zero(work, self.starts_at_zero):
            return work.put(self.arrival, row, 0, "the first customer arrives at time 0")
        gap: Number = coming(row)
        return work.put(self.arrival, row, _arrival(work, before, gap), "$#1 + #2$", before, gap)

    def _serve(self, work: Work, take: Taker, row: int, arrival: Number, free: list[Number]) -> _Customer:
        soonest = max(arrival, min(free))
        server = next((number for number, time in enumerate(free, 1) if time <= soonest), 1)
        server = work.put(self.server, row, server, "the first server that is free at time #1", soonest)
        ready = free[server - 1]
        start = work.put(self.start, row, _start(work, arrival, ready), "$\\max(#1, #2)$", arrival, ready)
        service = take(row, server)
        end = free[server - 1] = work.put(self.end, row, start + service, "$#1 + #2$", start, service)
        wait = work.put(self.wait, row, _wait(work, arrival, start, end), "$#1 - #2$", start, arrival)
        stay = work.put(self.stay, row, end - arrival, "$#1 - #2$", end, arrival, routes=(wait + service,))
        idle = work.put(
            self.idle, row, max(start - ready, 0), "$#1 - #2$", start, ready, routes=(max(arrival - ready, 0),)
        )
        return _Customer(service, end, wait, stay, idle)

    def _sum_up(self, work: Work, customers: list[_Customer], waiters: int) -> None:
        stays = [customer.stay for customer in customers]
        area = STAYING.work(work, stays)[0]
        busy = SERVING.work(work, [customer.service for customer in customers])[0]
        work.put(SHARE_WAITING, 0, divide(waiters, self.n), "$\\frac{#1}{#2}$", waiters, self.n)
        close = max(customer.end for customer in customers)
        if not close:
            return
        open_time, idles = self.servers * close, [customer.idle for customer in customers]
        if self.servers == 1:
            idle = work.put(TOTAL_IDLE, 0, sum(idles), "$#1$", idles, routes=(open_time - busy,))
        else:
            idle = work.put(TOTAL_IDLE, 0, open_time - busy, "$#1 \\times #2 - #3$", self.servers, close, busy)
        working = "$\\frac{#1}{#2}$" if self.servers == 1 else "$\\frac{#1}{#3 \\times #2}$"
        work.put(
            UTILISATION,
            0,
            divide(busy, open_time),
            working,
            busy,
            close,
            self.servers,
            routes=(1 - work.jot(divide(idle, open_time)),),
        )
        work.put(
            MEAN_NUMBER,
            0,
            divide(area, close),
            "$\\frac{1}{#2} \\int_0^{#2} L(t) \\, dt = \\frac{#1}{#2}$",
            area,
            close,
        )

    def task(self) -> list[Block]:
        servers = "one server" if self.servers == 1 else f"{self.servers} servers"
        words = f"Simulate {counted(self.n, 'customer')} at a queue with {servers}, first come, first served."
        return [Paragraph(words), *self.coming.statement(), *self.service.statement()]

    def instructions(self) -> list[Text]:
        rules: list[Text] = ["The system is empty at time 0, and time averages run to the last departure."]
        if self.has_gaps:
            rules.append(f"The first customer arrives {'at time 0' if self.starts_at_zero else 'after the first gap'}.")
        if self.servers > 1:
            rules.append("A customer goes to the server that is free first; if several are free, to the lowest number.")
        if self.coming.source and self.coming.source is self.service.source:
            rules.append("For each customer, draw the gap first and then the service time.")
        return [*rules, *super().instructions()]

    def conclusion(self, key: Work) -> list[Block]:
        words = "Each customer adds their time in system to the area under $L(t)$, the number present at time $t$."
        return [Paragraph(say(words), "note")]

    def figure(self, key: Work) -> Figure | None:
        changes = [(time, 1) for time in key.column(self.arrival).values()]
        changes += [(time, -1) for time in key.column(self.end).values()]
        points: list[tuple[Number, Number]] = [(0, 0)]
        for time in sorted({time for time, _ in changes}):
            present = points[-1][1]
            points += [(time, present), (time, present + sum(change for at, change in changes if at == time))]
        plot = Plot((0, points[-1][0]), (0, max(present for _, present in points) + 0.5), size=(520, 150))
        plot.axes("Time t", "L(t)", whole="y").areas([points])
        plot.line(points)
        return plot.figure("The number of customers in the system.")

    def is_dull(self, key: Work) -> bool:
        return self.n > 3 and not key.cells[WAITING.total.name, 0]


def _per_server(service: Field) -> dict[int, tuple[str, Field]]:
    if not service.has_entries or "distributions" not in service:
        return {}
    return {number: (f"server {number}", item) for number, item in enumerate(service["distributions"].items(), 1)}
