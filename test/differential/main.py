"""Usage: main.py time|uuid|guarded

Compares random queries with their twins, in the database that the PG* variables name, which must
have the extension. UUIDX_QUERIES and UUIDX_SEED say how many and which. Each round makes new
tables in a transaction, and rolls it back. The first failure ends the run, with a script for psql
that repeats it.
"""

import os
import sys
from collections import Counter
from random import Random

import psycopg

from guarded_queries import GuardedQuery
from keys import time_functions
from moments import ERAS
from tables import World
from time_queries import TimeQuery
from trial import ServerError, Session, Unanswered, check, creation, reduce, script
from uuid_queries import UuidQuery

KINDS = {"time": TimeQuery, "uuid": UuidQuery, "guarded": GuardedQuery}
QUERIES_IN_ROUND = 50
EXPLAIN_EVERY = 4
VACUUM_EVERY = 1000
MOST_UNANSWERED = 0.02


def run_round(session, kind, world, rng, count, tally):
    """The first failure, or None."""
    with session.world(creation(kind.SETUP, {table: table.rows for table in world.tables})):
        for _ in range(count):
            case = kind(world, rng).case()
            tally["queries"] += 1
            try:
                if failure := check(session, case, kind.VARIANTS):
                    return failure
            except Unanswered:
                tally["unanswered"] += 1
                continue
            if tally["queries"] % EXPLAIN_EVERY == 0:
                plain = session.plan(case, kind.VARIANTS) if kind.VARIANTS else None
                reached = kind.reached(session.plan(case), plain)
                tally.update(["plans", *(name for name in reached if reached[name])])
    return None


def report(session, kind, case, problem):
    rows = {table: table.rows for table in case.tables}
    if not session.connection.closed:  # as it is after a crash
        smaller = reduce(session, kind.SETUP, case)
        if smaller[2]:
            case, rows, problem = smaller
    print(script(kind.SETUP, case, rows))
    print("-- The first query differs from its twin:", problem.replace("\n", "\n-- "))


def judge(kind, tally):
    """Whether the queries reached the code that they are meant to test."""
    print(f"{tally['queries']} queries; {tally['unanswered']} of them failed by themselves")
    enough = tally["unanswered"] <= MOST_UNANSWERED * tally["queries"]
    for name, least in kind.REACH.items():
        print(f"{tally[name]} of {tally['plans']} sampled plans used {name}; {least:.0%} must")
        enough &= tally[name] >= max(least * tally["plans"], 1)
    return enough


def main(kind):
    queries = int(os.environ.get("UUIDX_QUERIES") or kind.DEFAULT_QUERIES)
    seed = os.environ.get("UUIDX_SEED") or "1"
    session = Session(psycopg.connect(autocommit=True))
    session.run("LOAD 'uuidx'", "SET jit = off")
    server = session.connection.info.server_version // 10000
    functions = time_functions(server)

    def explain(case):
        try:
            return session.plan(case)
        except ServerError:  # the query that has this condition will fail too, and be judged
            return ""

    tally = Counter()
    for start in range(0, queries, QUERIES_IN_ROUND):
        if start % VACUUM_EVERY == 0:  # each round leaves dead rows in the catalogs
            session.run("VACUUM")
        rng = Random(f"{seed} {start}")
        era = rng.choice(ERAS)
        world = World(rng, server, era, functions, kind.TYPES, kind.STRAY_SHARE, explain)
        count = min(QUERIES_IN_ROUND, queries - start)
        if failure := run_round(session, kind, world, rng, count, tally):
            print(f"-- Query {tally['queries']} of seed {seed}, on PostgreSQL {server}")
            report(session, kind, *failure)
            return False
    return judge(kind, tally)


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1] not in KINDS:
        sys.exit(__doc__)
    sys.exit(0 if main(KINDS[sys.argv[1]]) else 1)
