"""What the event trigger adds to DDL, and how uuidx_check() grows, in a large catalog."""

import itertools
from collections.abc import Iterator

from harness import MILLION, Bench, Trial
from server import Session, new_server

TABLES = 5000
TABLES_PER_FUNCTION = 5
TIMES_LARGER = 10
# Each is a transaction of its own, as when a dump is restored. {0} is a new number.
COMMANDS = {
    "CREATE FUNCTION": "CREATE FUNCTION new_{0}(key) RETURNS int LANGUAGE sql AS 'SELECT 1'",
    "CREATE TABLE": "CREATE TABLE new_{0} (id key PRIMARY KEY, n int)",
}


def fill(db: Session, start: int, end: int) -> None:
    """Tables and functions that all use one domain."""
    for first in range(start, end, 250):
        numbers = range(first, min(first + 250, end))
        tables = [f"CREATE TABLE t{n} (id key)" for n in numbers]
        functions = [
            f"CREATE FUNCTION f{n}(key) RETURNS int RETURN 1"
            for n in numbers
            if n % TABLES_PER_FUNCTION == 0
        ]
        db.run(";".join(tables + functions))
    db.run("VACUUM ANALYZE pg_class, pg_attribute, pg_depend, pg_proc, pg_type")
    db.run("CHECKPOINT")


def command(db: Session, template: str, numbers: Iterator[int], has_trigger: bool) -> Trial:
    """The trigger is all that uuidx adds to DDL, so one catalog can serve both contenders."""

    def trial() -> float:
        db.run(f"ALTER EVENT TRIGGER uuidx_warn_after_ddl {'ENABLE' if has_trigger else 'DISABLE'}")
        times = [db.nanoseconds(template.format(next(numbers))) for _ in range(20)]
        return sum(times) / len(times) / 1000

    return trial


def catalog(bench: Bench) -> None:
    small = bench.scaled(TABLES, least=50)
    reading = """SELECT count(pg_describe_object(classid, objid, objsubid)) FROM pg_depend
        WHERE refobjid = 'key'::regtype"""
    numbers = itertools.count()
    with new_server(preload="") as server:
        with server.connect() as db:
            db.run("CREATE DOMAIN key AS uuidx CHECK (uuidx_has_version(VALUE, 7))")
        for start, times in (0, 1), (small, TIMES_LARGER):
            with server.connect() as db:
                fill(db, start, small * times)
            size = f"{TABLES * times:,} tables"
            trials = {
                "uuidx": server.on_new_connection("SELECT * FROM uuidx_check()", MILLION),
                "naming the objects": server.on_new_connection(reading, MILLION),
            }
            bench.compare(f"uuidx_check(), {size}", "ms", 7, trials)
            for name, template in COMMANDS.items():
                with server.connect() as ours, server.connect() as plain:
                    trials = {
                        "uuidx": command(ours, template, numbers, has_trigger=True),
                        "no event trigger": command(plain, template, numbers, has_trigger=False),
                    }
                    for warm_up in trials.values():
                        warm_up()
                    bench.compare(f"{name}, {size}", "µs", 15, trials)
