"""The tables that benchmarks print."""

import math
import statistics


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def table(title, *heads):
    print(f"\n### {title}\n")
    row(*heads)
    print("|---" * len(heads) + "|")


def shown(seconds):
    return f"{seconds:.3g} s" if seconds < math.inf else "–"


def mean(ratios):
    return f"{statistics.geometric_mean(ratios):.1f}×" if ratios else "–"
