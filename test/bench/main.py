"""Runs the named parts of the benchmark, or all of it. scripts/bench provides the server."""

import os
import re
import sys
from pathlib import Path

import generating
import report
import tables
from harness import Bench, Session

PARTS = {
    "generators": generating.generators,
    "cluster": generating.cluster_scope,
    "getpid": generating.system_call,
    "name": generating.long_name,
    "text": generating.text_alone,
    "inserts": tables.inserts,
    "copy": tables.copying,
    "sort": tables.sorting,
    "pgbench": tables.single_rows,
    "range": tables.last_hour,
}


def describe(bench: Bench) -> str:
    models = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    server = bench.db.value("SHOW server_version").split()[0]
    peers = bench.db.value(
        """SELECT string_agg(extname || ' ' || extversion, ', ' ORDER BY extname)
        FROM pg_extension WHERE extname NOT IN ('plpgsql', 'uuidx')"""
    )
    skipped = f" Not installed: {', '.join(bench.skipped)}." if bench.skipped else ""
    machine = f"{os.cpu_count()} cores of {models[0] if models else os.uname().machine}"
    return f"PostgreSQL {server} on {machine}, with {peers}.{skipped}"


def main(parts: list[str]) -> None:
    if unknown := set(parts) - set(PARTS):
        sys.exit(f"unknown part {unknown.pop()}; the parts are {', '.join(PARTS)}")
    db = Session("CREATE EXTENSION uuidx")
    available = set(db.value("SELECT array_agg(name::text) FROM pg_available_extensions"))
    bench = Bench(db, available & {"uuid-ossp", "pg_uuidv7", "timescaledb"})
    for extension in sorted(bench.extensions):
        db.run(f'CREATE EXTENSION "{extension}"')

    for part in parts or PARTS:
        PARTS[part](bench)

    text = f"{describe(bench)}\n\n{report.table(bench.results)}"
    print(text)
    if not parts:
        report.replace_section(Path("docs/performance.md"), bench.version, text)
        if bench.version >= 18:
            Path("docs/performance.svg").write_text(report.chart(bench.results))


if __name__ == "__main__":
    main(sys.argv[1:])
