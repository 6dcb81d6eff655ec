"""The figures as Markdown."""

import math
import statistics

from harness import Bench, Comparison, interval_of_median

TIE = 0.05
MOST_PEERS_ACROSS = 5


def rounded(figure: float) -> str:
    """To three significant digits, but to no fraction finer than a hundredth."""
    return f"{figure:,.{0 if figure >= 100 else 1 if figure >= 10 else 2}f}"


def rounded_ratio(ratio: float) -> str:
    if 0 < ratio < 0.1:
        return f"{ratio:.{1 - math.floor(math.log10(ratio))}f}"
    return f"{ratio:.3f}" if abs(ratio - 1) < TIE else rounded(ratio)


def figure(result: Comparison, name: str) -> str:
    median = result.median(name)
    return f"{round(median) if result.unit == 'calls' else rounded(median)} {result.unit}"


def ratio(result: Comparison, peer: str) -> str:
    """With the further end of its confidence interval, if that is at least 2% away."""
    ratios = result.ratios(peer)
    if not ratios:
        return ""
    median = statistics.median(ratios)
    spread = max(abs(end - median) for end in interval_of_median(ratios)) / (median or 1)
    return rounded_ratio(median) + f" ±{spread:.0%}" * (spread >= 0.02)


def is_tie(result: Comparison) -> bool:
    ratios = [result.ratios(peer) for peer in result.peers]
    return all(each and abs(statistics.median(each) - 1) < TIE for each in ratios)


def line_of(cells: list[str]) -> str:
    return "|" + "".join(f" {cell} |" if cell else " |" for cell in cells)


def against(result: Comparison, peer: str) -> str:
    if peer not in result.peers:
        return ""
    quotient = ratio(result, peer)
    return figure(result, peer) + f" ({quotient})" * bool(quotient)


def table(results: list[Comparison]) -> str:
    """With a column for each peer, or if they are many, with a row for each."""
    peers = list(dict.fromkeys(peer for result in results for peer in result.peers))
    heading = ["Work", results[0].ours]
    if len(peers) <= MOST_PEERS_ACROSS:
        rows = [[r.work, figure(r, r.ours), *(against(r, p) for p in peers)] for r in results]
        rule = "|---|--:|" + "--:|" * len(peers)
        return "\n".join([line_of(heading + peers), rule, *map(line_of, rows)])
    lines = [line_of([*heading, "Peer", "Its figure"]), "|---|--:|---|--:|"]
    for result in results:
        start = [result.work, figure(result, result.ours)]
        for peer in result.peers:
            lines.append(line_of([*start, peer, against(result, peer)]))
            start = ["", ""]
    return "\n".join(lines)


def for_manual(bench: Bench, names_ties: bool) -> str:
    """With `names_ties`, a sentence takes the place of the rows in which nobody is ahead."""
    ties = [result.work for result in bench.results if names_ties and is_tie(result)]
    rows = [result for result in bench.results if result.work not in ties]
    tables = [table(rows)] if rows else []
    sentences = [f"These differ by less than {TIE:.0%}: {'; '.join(ties)}."] if ties else []
    return "\n\n".join(tables + sentences + bench.notes)


def for_terminal(bench: Bench) -> str:
    """All rows, and the pages that the queries read."""
    pages = [
        f"{result.work}: {' pages against '.join(map(str, result.pages.values()))}"
        for result in bench.results
        if result.pages
    ]
    return "\n\n".join([for_manual(bench, names_ties=False), "\n".join(pages)]).rstrip()
