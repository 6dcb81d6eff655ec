"""Runs contenders in turns, and keeps their figures."""

import statistics
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import psycopg

Trial = Callable[[], float]


@dataclass
class Comparison:
    """One piece of work. The first contender is ours, and lower figures are better."""

    work: str
    unit: str
    samples: dict[str, list[float]]

    def median(self, name: str) -> float:
        return statistics.median(self.samples[name])

    def spread(self, name: str) -> float:
        """The median deviation from the median, as a share of it."""
        middle = self.median(name)
        deviation = statistics.median(abs(sample - middle) for sample in self.samples[name])
        return deviation / middle if middle else 0

    @property
    def ours(self) -> str:
        return next(iter(self.samples))

    @property
    def peers(self) -> list[str]:
        return list(self.samples)[1:]

    def ratio(self, peer: str) -> float:
        return self.median(peer) / self.median(self.ours)


class Session:
    def __init__(self, *setup: str) -> None:
        self.connection = psycopg.connect(autocommit=True, prepare_threshold=None)
        for statement in setup:
            self.run(statement)

    def run(self, sql: str) -> None:
        self.connection.execute(sql.encode())

    def value(self, sql: str) -> Any:
        row = self.connection.execute(sql.encode()).fetchone()
        assert row is not None
        return row[0]

    def nanoseconds(self, sql: str) -> float:
        start = time.perf_counter_ns()
        self.run(sql)
        return time.perf_counter_ns() - start

    def peak_megabytes(self) -> float:
        return self.status_kilobytes("VmHWM") / 1024

    def status_kilobytes(self, name: str) -> int:
        status = "pg_read_file('/proc/self/status')"
        return int(self.value(rf"SELECT substring({status} FROM '{name}:\s*(\d+)')"))


@dataclass
class Bench:
    db: Session
    extensions: set[str]
    results: list[Comparison] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)

    @property
    def version(self) -> int:
        return self.db.connection.info.server_version // 10000

    def has(self, peer: str) -> bool:
        """Whether an extension, or "built-in uuidv7", is there; notes it if not."""
        present = self.version >= 18 if peer == "built-in uuidv7" else peer in self.extensions
        if not present and peer not in self.skipped:
            self.skipped.append(peer)
            print(f"skipping {peer}: not installed", file=sys.stderr)
        return present

    def record(self, work: str, unit: str, samples: dict[str, list[float]]) -> None:
        result = Comparison(work, unit, samples)
        self.results.append(result)
        figures = ", ".join(f"{name} {result.median(name):.1f}" for name in samples)
        print(f"{work} ({unit}): {figures}", file=sys.stderr)

    def compare(self, work: str, unit: str, rounds: int, trials: dict[str, Trial]) -> None:
        samples: dict[str, list[float]] = {name: [] for name in trials}
        for name in turns(work, rounds, list(trials)):
            samples[name].append(trials[name]())
        self.record(work, unit, samples)


def turns(work: str, rounds: int, names: list[str]) -> Iterator[str]:
    """Each name once a round, starting one further each time so that none is always first."""
    for number in range(rounds):
        if sys.stderr.isatty():
            print(f"{work}: round {number + 1} of {rounds}\r", end="", file=sys.stderr)
        start = number % len(names)
        yield from names[start:] + names[:start]
