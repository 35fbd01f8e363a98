"""The addresses of the web pages about a protein. Nothing here opens them."""

from urllib.parse import quote, urlencode

from iterqc._model.accessions import UNIPROT, plain
from iterqc._model.network import Network
from iterqc._stringdb.catalogue import proteome_of


def pages_of(network: Network, node: int) -> dict[str, str]:
    """By the site's name: the node's own page where an accession is known, and else a search."""
    key, label, glossary = network.ids[node], network.labels[node], network.glossary
    own = str(key)
    proteome = proteome_of(own) or ""
    taxon = proteome if proteome.isdigit() else ""
    name = plain(label)
    accession = plain(own) if UNIPROT.fullmatch(plain(own)) else glossary.uniprot.get(key)
    # A bare number may be any database's id, or none.
    gene = glossary.entrez.get(key) or (plain(own) if own.startswith("entrez") else None)
    pages = {
        "STRING": "https://string-db.org/cgi/network?" + urlencode({"identifiers": name}),
        "UniProt": "https://www.uniprot.org/uniprotkb?"
        + urlencode({"query": name + (taxon and f" AND taxonomy_id:{taxon}")}),
        "NCBI": "https://www.ncbi.nlm.nih.gov/gene/?"
        + urlencode({"term": name + (taxon and f" AND txid{taxon}[Organism]")}),
    }
    if proteome:
        pages["STRING"] = f"https://string-db.org/network/{quote(own, safe='')}"
    if accession:
        pages["UniProt"] = f"https://www.uniprot.org/uniprotkb/{quote(accession, safe='')}/entry"
    if gene:
        pages["NCBI"] = f"https://www.ncbi.nlm.nih.gov/gene/{quote(gene, safe='')}"
    return pages
