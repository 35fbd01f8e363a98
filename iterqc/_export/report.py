"""The report: one HTML file that needs no other file, no script and no connection."""

from datetime import date
from importlib.resources import files
from typing import Any

from iterqc._analysis.modules import ModulesQuestion
from iterqc._analysis.question import Scope
from iterqc._charts.heat import cell_colour
from iterqc._citation import CITATION
from iterqc._export import pictures
from iterqc._export.contents import Contents
from iterqc._export.methods import methods
from iterqc._model.account import counted
from iterqc._model.atomic import PathLike, atomic_write
from iterqc._model.doubts import doubts
from iterqc._model.table import is_number, texts
from iterqc._model.wording import printable
from iterqc._version import VERSION


def write_report(path: PathLike, contents: Contents) -> None:
    from jinja2 import Environment, StrictUndefined  # Slow to import, and seldom needed.

    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    functions: dict[str, Any] = {"of_chart": pictures.of_chart, "texts": texts, "counted": counted}
    environment.globals |= functions | {"cell_colour": cell_colour}
    environment.tests["numeric"] = is_number
    template = (files("iterqc._export") / "report.html").read_text(encoding="utf-8")
    study, network = contents.focus.study, contents.network
    unlisted = any(answer not in contents.answers for answer in study.answers)
    page = environment.from_string(template).render(
        network=network,
        scope=Scope.of(network).in_words(dense=False),
        doubts=doubts(network),
        sections=list(contents.sections()),
        views=list(pictures.of_group(contents)),
        maps=list(pictures.of_modules(contents)),
        modules_title=ModulesQuestion.title,
        methods=" ".join(methods(contents)),
        account=(network.uncut or network).account,
        all_answers=study.table() if unlisted else None,
        citation=CITATION,
        version=VERSION,
        today=date.today().isoformat(),
    )
    contents.progress.tick()
    with atomic_write(path) as file:
        file.write(printable(page).encode())
