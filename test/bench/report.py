"""The figures as a Markdown table and as a chart."""

import math
import re
from pathlib import Path
from xml.sax.saxutils import escape

from harness import Comparison


def rounded(figure: float) -> str:
    return f"{figure:,.{0 if figure >= 100 else 1 if figure >= 10 else 2}f}"


def table(results: list[Comparison]) -> str:
    def cell(result: Comparison, name: str) -> str:
        spread = f" ±{result.spread(name):.0%}" if result.spread(name) >= 0.005 else ""
        return f"{rounded(result.median(name))} {result.unit}{spread}"

    lines = ["| Work | uuidx | Peer | Its figure | Ratio |", "|---|--:|---|--:|--:|"]
    for result in results:
        if not result.peers:
            lines.append(f"| {result.work} | | {result.ours} | {cell(result, result.ours)} | |")
        start = f"{result.work} | {cell(result, result.ours)}"
        for peer in result.peers:
            lines.append(
                f"| {start} | {peer} | {cell(result, peer)} | {rounded(result.ratio(peer))} |"
            )
            start = "|"
    return "\n".join(lines)


def chart(results: list[Comparison]) -> str:
    """Each timing against its fastest peer, on a logarithmic axis with the tie at `axis`."""
    axis, doubling, row = 520, 44, 20
    timings = [result for result in results if result.peers and result.unit != "MB"]
    height = row * (len(timings) + 2)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="860" height="{height}"'
        ' font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<text x="{axis}" y="16" text-anchor="middle" font-weight="bold">'
        "Times as fast as the fastest peer (logarithmic)</text>",
    ]
    for number, result in enumerate(timings):
        rivals = [peer for peer in result.peers if peer != "clock_timestamp()"] or result.peers
        peer = min(rivals, key=result.median)
        width = math.log2(result.ratio(peer)) * doubling
        top = row * number + 28
        parts += [
            f'<text x="{axis - 40}" y="{top + 11}" text-anchor="end">'
            f"{escape(result.work)}, against {escape(peer)}</text>",
            f'<rect x="{axis + min(width, 0):.0f}" y="{top}" width="{max(abs(width), 1):.0f}"'
            f' height="14" fill="{"#336791" if width >= 0 else "#c0504d"}"/>',
            f'<text x="{axis + max(width, 0) + 6:.0f}" y="{top + 11}">'
            f"{rounded(result.ratio(peer))}</text>",
        ]
    return "\n".join(parts + ["</svg>\n"])


def replace_section(page: Path, version: int, text: str) -> None:
    """Rewrites what stands between this version's markers, or adds such a section."""
    begin, end = f"<!-- figures {version} -->", f"<!-- end {version} -->"
    content = page.read_text()
    if begin not in content:
        content += f"\n## PostgreSQL {version}\n\n{begin}{end}\n"
    section = f"{begin}\n{text}\n{end}"
    page.write_text(re.sub(f"{begin}.*{end}", lambda _: section, content, flags=re.DOTALL))
