import json
from itertools import combinations

import pytest

from iterqc._cli.main import main


@pytest.fixture
def path(tmp_path):
    """A to F, where A-B scores low; W to Z, complete; and a path between them."""
    rows = [(u, v, 0.3 if u + v == "AB" else 0.9) for u, v in combinations("ABCDEF", 2)]
    rows += [(u, v, 0.8) for u, v in [*combinations("WXYZ", 2), "FM", "MW"]]
    file = tmp_path / "network.tsv"
    file.write_text("".join(f"{u}\t{v}\t{score}\n" for u, v, score in rows))
    return str(file)


@pytest.fixture
def ask(path, capsys):
    """Run a command both ways, and return its JSON and its summary."""

    def ask(command, *flags):
        printed = []
        for form in (["--json"], []):
            assert main([command, path, "--min-score", "0.5", *flags, *form]) == 0
            printed.append(capsys.readouterr().out)
        return json.loads(printed[0]), printed[1]

    return ask


@pytest.mark.parametrize("flags", [[], ["--preset", "complexes"]])
def test_modules(ask, flags):
    fields, text = ask("modules", *flags)
    listed = [(one["size"], one["proven"], "".join(one["members"])) for one in fields["modules"]]
    assert listed == [(6, True, "ABCDEF"), (4, True, "WXYZ")]
    assert "with 10 nodes" in text and "W, X, Y, Z" in text
    assert len(ask("modules", *flags, "--count", "1")[0]["modules"]) == 1
    fields, text = ask("modules", *flags, "--min-size", "7")
    assert fields["modules"] == [] and "\nNo " in text


def test_sweep(ask):
    fields, text = ask("sweep", "--gamma", "1", "--gamma", "0.8")
    low, high = fields["points"]
    assert (low["gamma"], low["size"], high["size"], high["joined"]) == (0.8, 6, 5, [])
    assert high["left"] in (["A"], ["B"]) and "From 6 nodes at γ = 0.8 to 5" in text
    assert [p["size"] for p in ask("sweep", "--include", "x")[0]["points"]] == [4] * 11


def test_ties(ask):
    fields, text = ask("ties", "--gamma", "1")
    assert (fields["size"], fields["unique"], fields["undecided"]) == (5, False, [])
    assert ("".join(fields["in_every"]), "".join(fields["in_some"])) == ("CDEF", "ABCDEF")
    assert "In every one of them: 4. In at least one: 6." in text
    assert "only one" in ask("ties")[1]


def test_missing(ask):
    fields, text = ask("missing")
    (pair,) = fields["pairs"]
    assert (pair["members"], pair["shared"], pair["score"]) == (["A", "B"], 4, 0.3)
    assert "1 of the 15 pairs" in text and text.split()[-7:-2] == ["A", "B", "4", "4", "0.3"]


def test_chance(ask):
    fields, text = ask("chance", "--shuffles", "9", "--seed", "3")
    assert fields["p"] == (1 + sum(size >= 6 for size in fields["sizes"])) / 10
    assert f"p = {fields['p']:g}: " in text and text.count("#") == 9


@pytest.mark.parametrize("command", ["ties", "missing", "chance"])
def test_no_group_around_the_genes_is_an_answer(ask, command):
    fields, text = ask(command, "--include", "A", "--include", "Z")
    assert fields["size"] == 0 and "no group" in text


def test_batch_reports_every_file_and_fails_if_one_is_bad(path, capsys):
    assert main(["batch", path, path + ".absent", "--json"]) == 1
    out, err = capsys.readouterr()
    good, bad = json.loads(out)["files"]
    assert (good["file"], good["size"], good["proven"]) == (path, 6, True)
    assert bad["error"] in err
    assert main(["batch", path, path]) == 0
    assert "Solved 2 of 2." in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["modules", "--count", "0"], "number of modules"),
        (["sweep", "--gamma", "0.2"], "γ must be"),
        (["ties", "--include", "Q"], "“Q” is not in the network"),
        (["chance", "--shuffles", "0"], "number of shuffles"),
        (["batch", "--threads", "0"], "threads"),
    ],
)
def test_bad_input_is_one_sentence(path, capsys, arguments, cause):
    assert main([*arguments, path]) == 1
    out, err = capsys.readouterr()
    assert not out and cause in err and err.count("\n") == 1
