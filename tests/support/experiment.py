"""A small network and an experiment on it, whose answers can be seen by eye."""

from itertools import combinations

UP, DOWN = ["UP1", "UP2", "UP3", "UP4", "UP5"], ["DN1", "DN2", "DN3", "DN4"]
BIG = [f"BIG{n}" for n in range(1, 9)]
LONE = [f"LONE{n}" for n in range(1, 21)]


def network_file(folder):
    """Three cliques, of which DOWN scores low; and a chain of lone genes."""
    rows = [(*pair, 0.9) for clique in (UP, BIG) for pair in combinations(clique, 2)]
    rows += [(*pair, 0.4) for pair in combinations(DOWN, 2)]
    rows += [(u, v, 0.9) for u, v in zip(LONE, [*LONE[1:], "UP1"], strict=True)]
    path = folder / "network.tsv"
    path.write_text("gene1\tgene2\tscore\n" + "".join(f"{u}\t{v}\t{s}\n" for u, v, s in rows))
    return path


def table_file(folder, name="screen.csv"):
    """12 rows have padj < 0.05: UP, DOWN, two of BIG, and one that the network lacks."""
    rows = [(gene, 1.5 + at / 2, 10.0 ** -(3 + at), "up") for at, gene in enumerate(UP)]
    rows += [(gene, -2, 1e-9, "down") for gene in DOWN]
    rows += [(gene, 0.5, 0.01 if at < 2 else 0.6, "<b>big") for at, gene in enumerate(BIG)]
    rows += [(gene, -0.1, 0.9, "") for gene in LONE[:-2]] + [("ABSENT9", 3, 0.001, "=1+1")]
    path = folder / name
    lines = ["gene,log2FoldChange,padj,note", *(",".join(map(str, row)) for row in rows)]
    path.write_text("\n".join(lines) + "\n")
    return path
