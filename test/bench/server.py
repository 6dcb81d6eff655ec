"""Throwaway servers, and sessions on them."""

import os
import re
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psycopg

from harness import Trial

SETTINGS = [
    "listen_addresses = ''",
    "client_min_messages = error",
    "timezone = 'UTC'",
    "shared_buffers = 128MB",
    "max_wal_size = 8GB",
    "min_wal_size = 1GB",
    "work_mem = 256MB",
    "maintenance_work_mem = 256MB",
    "autovacuum = off",
    "jit = off",
    "max_parallel_workers_per_gather = 0",
    "max_parallel_maintenance_workers = 0",
    "timescaledb.max_background_workers = 0",
    "timescaledb.telemetry_level = off",
]


class Session:
    def __init__(self, socket: Path) -> None:
        self.connection = psycopg.connect(host=str(socket), autocommit=True, prepare_threshold=None)

    def __enter__(self) -> "Session":
        return self

    def __exit__(self, *_: object) -> None:
        self.connection.close()

    def run(self, sql: str) -> None:
        self.connection.execute(sql.encode())

    def rows(self, sql: str) -> list[tuple[Any, ...]]:
        return self.connection.execute(sql.encode()).fetchall()

    def value(self, sql: str) -> Any:
        return self.rows(sql)[0][0]

    def nanoseconds(self, sql: str) -> int:
        """One round trip, through libpq alone: the driver's own work would hide a short one."""
        command, libpq = sql.encode(), self.connection.pgconn
        start = time.perf_counter_ns()
        result = libpq.exec_(command)
        elapsed = time.perf_counter_ns() - start
        if result.status == psycopg.pq.ExecStatus.FATAL_ERROR:
            raise RuntimeError(f"{result.error_message.decode()}in: {sql}")
        return elapsed

    def process_file(self, name: str) -> str:
        return Path(f"/proc/{self.connection.info.backend_pid}/{name}").read_text()

    def megabytes(self, status_line: str) -> float:
        return int(re.findall(rf"{status_line}:\s*(\d+)", self.process_file("status"))[0]) / 1024

    def peak_megabytes(self) -> float:
        """The most that the backend has held, without the pages that it shares with others."""
        return self.megabytes("VmHWM") - self.megabytes("RssFile") - self.megabytes("RssShmem")


@dataclass
class Server:
    socket: Path

    def connect(self, *setup: str) -> Session:
        session = Session(self.socket)
        for statement in setup:
            session.run(statement)
        return session

    def on_new_connection(self, sql: str, nanoseconds_in_unit: int) -> Trial:
        """Times it as the first statement of a session."""

        def trial() -> float:
            with self.connect() as db:
                return db.nanoseconds(sql) / nanoseconds_in_unit

        return trial


def output_of(*command: str | Path, stdin: str = "") -> str:
    done = subprocess.run(command, input=stdin, text=True, capture_output=True)
    if done.returncode != 0:
        raise RuntimeError(f"{command[0]} failed: {done.stdout}{done.stderr}")
    return done.stdout


@contextmanager
def new_server(*variables: str, preload: str = "uuidx") -> Iterator[Server]:
    """A cluster that has uuidx. Each of `variables` is a NAME=VALUE for its environment."""
    with tempfile.TemporaryDirectory() as directory:
        data, log = Path(directory, "data"), Path(directory, "log")
        output_of("initdb", "--no-sync", "--no-locale", "-EUTF8", "-Atrust", "-Upostgres", data)
        own = [
            f"unix_socket_directories = '{directory}'",
            f"shared_preload_libraries = '{preload}'",
        ]
        with (data / "postgresql.conf").open("a") as settings:
            print(*SETTINGS, *own, sep="\n", file=settings)
        try:
            output_of("env", *variables, "pg_ctl", "start", "-D", data, "-l", log)
        except RuntimeError as error:
            raise RuntimeError(f"the server did not start: {log.read_text()}") from error
        try:
            server = Server(Path(directory))
            with server.connect() as db:
                db.run("CREATE EXTENSION uuidx")
            yield server
        finally:
            output_of("pg_ctl", "stop", "--mode=immediate", "-D", data)


@contextmanager
def on_one_core(*sessions: Session) -> Iterator[None]:
    """This process, any that it starts, and these backends. Waking another core costs unevenly."""
    cores = os.sched_getaffinity(0)
    for process in [0] + [db.connection.info.backend_pid for db in sessions]:
        os.sched_setaffinity(process, {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)
