"""Writes the figures into docs/performance.md, and from there the README's table."""

import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from harness import BUILT_IN
from report import line_of

PAGE = Path("docs/performance.md")
README = Path("README.md")


def split_at(page: Path, section: str) -> tuple[str, str, str]:
    """The page before a section's figures, those, and the page after them."""
    pattern = f"(.*<!-- figures {section} -->\n)(.*)(<!-- end {section} -->.*)"
    match = re.fullmatch(pattern, page.read_text(), re.DOTALL)
    if match is None:
        raise RuntimeError(f"{page} has no place for the figures of {section}")
    return match[1], match[2], match[3]


def replace_section(page: Path, section: str, text: str) -> None:
    before, _, after = split_at(page, section)
    lines = [line if line[:1] == "|" else textwrap.fill(line, 100) for line in text.splitlines()]
    page.write_text(before + "".join(f"{line}\n" for line in lines) + after)


@dataclass
class Row:
    work: str
    peer: str
    ratio: str

    def value(self) -> float:
        return float(self.ratio.replace(",", ""))


def rows_of(section: str) -> Iterator[Row]:
    """Reads a table back, so that the README can follow a run of only some parts."""
    lines = [line for line in split_at(PAGE, section)[1].splitlines() if line.startswith("|")]
    heading, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines)
    work = ""
    for cells in rows:
        work = cells[0] or work
        for peer, cell in [cells[2:]] if heading[2] == "Peer" else zip(heading[2:], cells[2:]):
            if ratio := re.search(r"\(([\d,.]+)", cell):
                yield Row(work, peer, ratio[1])


def find(section: str, work: str, peer: str = "") -> Row:
    for row in rows_of(section):
        if row.work == work and peer in (row.peer, ""):
            return row
    raise RuntimeError(f'{PAGE} has no figure for "{work}" against "{peer}"')


def headlines() -> str:
    dated = "an indexed `created_at`"
    built_in, with_built_in = "built-in `uuidv7()`", f"{BUILT_IN} with created_at"
    slowest, slowest_in_parts = (max(rows_of(s), key=Row.value) for s in ("range", "partitions"))
    planning = [row for row in rows_of("planning") if row.peer == "not loaded"]
    inserts = "insert 10M rows"
    rows = [
        ("Inserting 10M rows", f"{built_in} and {dated}", find("inserts", inserts, with_built_in)),
        ("", f"`bigint` and {dated}", find("inserts", inserts, "bigint with created_at")),
        (
            "Inserting one row",
            f"{built_in} and {dated}",
            find("pgbench", "one insert", with_built_in),
        ),
        ("The last hour of 10M rows", dated, find("range", "the last hour")),
        (f"The slowest time query: {slowest.work}", dated, slowest),
        (f"The slowest on partitions: {slowest_in_parts.work}", dated, slowest_in_parts),
        ("A new connection's first call", built_in, find("first", "first call", BUILT_IN)),
        ("Planning an unrelated query", "no uuidx", max(planning, key=Row.value)),
    ]
    lines = ["| Work | Compared with | uuidx takes |", "|---|---|--:|"]
    for work, peer, row in rows:
        star = "*" * (row.peer == with_built_in)
        lines.append(line_of([work, peer, f"{row.ratio} times as long{star}"]))
    share = re.findall(r"\d+%", split_at(PAGE, "generators")[1].rpartition("|")[2])[0]
    return "\n".join(lines) + (
        "\n\n\\* The built-in function makes a system call for each key, which on this machine "
        f"takes {share} of its time. With faster system calls, uuidx gains less."
    )


def update_readme() -> None:
    replace_section(README, "readme", headlines())
