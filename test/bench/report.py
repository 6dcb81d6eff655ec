"""The figures as Markdown tables and as a chart, and their places in the manual."""

import math
import re
import statistics
from pathlib import Path
from xml.sax.saxutils import escape

from harness import BUILT_IN, Comparison, interval_of_median

PAGE = Path("docs/performance.md")
CHART = Path("docs/performance.svg")

# The figures that the page leads with: the words for each, its work, and its peer.
HEADLINES = {
    "Generating a v7": ("generate v7", BUILT_IN),
    "Inserting 10M rows": ("insert 10M rows", f"{BUILT_IN} with created_at"),
    "Inserting 10M rows, beside integer keys": ("insert 10M rows", "bigint with created_at"),
    "Space for 10M rows": ("the table with its indexes", f"{BUILT_IN} with created_at"),
    "Inserting one row": ("one insert", f"{BUILT_IN} with created_at"),
    "The newest 20 of 10M rows": ("the newest 20", "indexed created_at"),
    "The last hour of 10M rows": ("the last hour", "indexed created_at"),
    "One calendar day of 10M rows": ("one calendar day, by `T::date`", "indexed created_at"),
    "A connection's first call, not preloaded": ("first call", BUILT_IN),
    "Planning a query that does not use uuidx": ("plan a lookup by a uuid key", "not loaded"),
}
HEADING = ["| Work | uuidx | Peer | Its figure | Ratio | Spread |", "|---|--:|---|--:|--:|--:|"]


def rounded(figure: float) -> str:
    return f"{figure:,.{0 if figure >= 100 else 1 if figure >= 10 else 2}f}"


def rounded_ratio(ratio: float) -> str:
    return f"{ratio:.3f}" if abs(ratio - 1) < 0.05 else rounded(ratio)


def figure(result: Comparison, name: str) -> str:
    median = result.median(name)
    return f"{round(median) if result.unit == 'calls' else rounded(median)} {result.unit}"


def against(result: Comparison, peer: str) -> list[str]:
    ratios = result.ratios(peer) if result.unit != "calls" else []
    ratio = rounded_ratio(statistics.median(ratios)) if ratios else ""
    spread = " to ".join(map(rounded_ratio, interval_of_median(ratios))) if ratios[1:] else ""
    return [peer, figure(result, peer), ratio, spread]


def line_of(cells: list[str]) -> str:
    return "|" + "".join(f" {cell} |" if cell else " |" for cell in cells)


def cells_of(line: str) -> list[str]:
    return [cell.strip() for cell in line.split("|")[1:-1]]


def table(results: list[Comparison]) -> str:
    has_pages = any(result.pages for result in results)
    lines = [HEADING[0] + " Pages | Its pages |" * has_pages, HEADING[1] + "--:|--:|" * has_pages]
    for result in results:
        if not result.peers:
            lines.append(
                line_of([result.work, "", result.ours, figure(result, result.ours), "", ""])
            )
        start = [result.work, figure(result, result.ours)]
        for peer in result.peers:
            pages = [f"{result.pages[n]:,}" if result.pages else "" for n in (result.ours, peer)]
            lines.append(line_of(start + against(result, peer) + pages * has_pages))
            start = ["", ""]
    return "\n".join(lines)


def chart(rows: list[list[str]]) -> str:
    """The ratio of each row, on a logarithmic axis with the tie at `axis`."""
    axis, doubling, row = 560, 36, 22
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="880" height="{row * (len(rows) + 2)}"'
        ' font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<text x="{axis}" y="16" text-anchor="middle" font-weight="bold">'
        "The peer's time or space over that of uuidx (logarithmic)</text>",
    ]
    for number, (work, _, peer, _, ratio, _) in enumerate(rows):
        width = math.log2(float(ratio.replace(",", ""))) * doubling
        top = row * number + 30
        parts += [
            f'<text x="{axis - 100}" y="{top + 11}" text-anchor="end">'
            f"{escape(work)}, against {escape(peer)}</text>",
            f'<rect x="{axis + min(width, 0):.0f}" y="{top}" width="{max(abs(width), 1):.0f}"'
            f' height="14" fill="{"#336791" if width >= 0 else "#c0504d"}"/>',
            f'<text x="{axis + max(width, 0) + 6:.0f}" y="{top + 11}">{ratio}</text>',
        ]
    return "\n".join(parts + ["</svg>\n"])


def split_at(section: str) -> tuple[str, str, str]:
    """The page before a section's figures, those, and the page after them."""
    pattern = f"(.*<!-- figures {section} -->\n)(.*)(<!-- end {section} -->.*)"
    match = re.fullmatch(pattern, PAGE.read_text(), re.DOTALL)
    if match is None:
        raise RuntimeError(f"{PAGE} has no place for the figures of {section}")
    return match[1], match[2], match[3]


def replace_section(section: str, text: str) -> None:
    before, _, after = split_at(section)
    PAGE.write_text(f"{before}{text}\n{after}")


def update_page(part: str, results: list[Comparison]) -> None:
    """Rewrites one part's table and its headlines. The other headlines stay as they are."""
    replace_section(part, table(results))
    rows = {cells[0]: cells for cells in map(cells_of, split_at("headlines")[1].splitlines()[2:])}
    for title, (work, peer) in HEADLINES.items():
        for result in results:
            if result.work == work:
                rows[title] = [title, figure(result, result.ours), *against(result, peer)]
    ordered = [rows[title] for title in HEADLINES if title in rows]
    replace_section("headlines", "\n".join(HEADING + list(map(line_of, ordered))))
    CHART.write_text(chart(ordered))
