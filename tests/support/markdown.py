"""The tables that benchmarks print."""


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def table(title, *heads):
    print(f"\n### {title}\n")
    row(*heads)
    print("|---" * len(heads) + "|")
