"""How long one call takes, as its client sees it."""

import math
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from harness import Bench, Trial, rotated
from server import Server, Session, new_server, on_one_core

CALL = "SELECT uuidx_v7()"
SCOPES = ["cluster scope", "backend scope"]
ROUNDS = 5

Rounds = dict[str, list[list[int]]]  # for each scope and round, each call's nanoseconds


def first_call(bench: Bench) -> None:
    def on_new_connection(server: Server, call: str) -> Trial:
        def trial() -> float:
            with server.connect() as db:
                return db.nanoseconds(f"SELECT {call}") / 1000

        return trial

    built_in, built_in_call = bench.built_in()
    for work, preload in [("first call", ""), ("first call, preloaded", "uuidx")]:
        with on_one_core(), new_server(preload=preload) as server:
            calls = {"uuidx": "uuidx_v7()"}
            if not preload and bench.has("pg_uuidv7"):
                server.connect("CREATE EXTENSION pg_uuidv7")
                calls["pg_uuidv7"] = "uuid_generate_v7()"
            calls[built_in] = built_in_call
            trials = {name: on_new_connection(server, call) for name, call in calls.items()}
            bench.compare(work, "µs", 301, trials)


def latency(bench: Bench) -> None:
    shim = Path("test/build/slow_sync.so").resolve()
    with ExitStack() as stack:
        disks: dict[int, dict[str, Session]] = {}
        for sync in (5, 50):
            server = stack.enter_context(new_server(f"LD_PRELOAD={shim}", f"SLOW_SYNC_MS={sync}"))
            disks[sync] = {s: server.connect(f"SET uuidx.scope = {s.split()[0]}") for s in SCOPES}
        stack.enter_context(on_one_core(*(db for both in disks.values() for db in both.values())))

        slowly = once_a_second(disks, bench.scaled(12, least=1))
        for sync, sessions in disks.items():
            summarize(bench, "one call a second", sync, slowly[sync], {"median": 0.5, "slowest": 1})
            shares = {"median": 0.5, "99.9th percentile": 0.999, "slowest": 1}
            summarize(bench, "full rate", sync, at_full_rate(bench, sessions), shares)


def warm_up(sessions: dict[str, Session]) -> None:
    """The first call after a long pause does wait for the disk."""
    for db in sessions.values():
        db.run(CALL)


def once_a_second(disks: dict[int, dict[str, Session]], seconds: int) -> dict[int, Rounds]:
    """All sessions share the same seconds, each at a moment of its own."""
    times = {sync: {scope: list[list[int]]() for scope in SCOPES} for sync in disks}
    for sessions in disks.values():
        warm_up(sessions)
    due = time.monotonic()
    for number in range(ROUNDS):
        order = [(sync, scope) for sync in disks for scope in rotated(SCOPES, number)]
        for sync, scope in order:
            times[sync][scope].append([])
        for sync, scope in order * seconds:
            due += 1 / len(order)
            time.sleep(max(due - time.monotonic(), 0))
            times[sync][scope][-1].append(disks[sync][scope].nanoseconds(CALL))
    return times


def at_full_rate(bench: Bench, sessions: dict[str, Session]) -> Rounds:
    times: Rounds = defaultdict(list)
    warm_up(sessions)
    for scope in bench.turns(ROUNDS, SCOPES):
        end = time.monotonic() + 1.5 * bench.scale
        calls = [sessions[scope].nanoseconds(CALL)]
        while time.monotonic() < end:
            calls.append(sessions[scope].nanoseconds(CALL))
        times[scope].append(calls)
    return times


def percentile(share: float) -> Callable[[list[int]], float]:
    return lambda calls: sorted(calls)[math.ceil(share * len(calls)) - 1] / 1000


def summarize(bench: Bench, rate: str, sync: int, times: Rounds, shares: dict[str, float]) -> None:
    work = f"{sync} ms syncs, {rate}"
    for name, share in shares.items():
        samples = {scope: list(map(percentile(share), times[scope])) for scope in SCOPES}
        bench.record(f"{work}: {name}", "µs", samples)
    # Of all rounds together, since a median would hide a rare wait.
    waits = {
        scope: [float(sum(call >= sync * 1e6 for calls in times[scope] for call in calls))]
        for scope in SCOPES
    }
    bench.record(f"{work}: as slow as a sync", "calls", waits)
