"""The Style of what is in view."""

from dataclasses import replace
from functools import partial

from iterqc._analysis.listing import worth_drawing
from iterqc._analysis.modules import ModulesQuestion, caption
from iterqc._analysis.naming import name_group, name_parts
from iterqc._charts.style import Style
from iterqc._model.measured import Measured
from iterqc._model.progress import Progress
from iterqc._study.focus import Focus


def plain_style(focus: Focus) -> Style:
    """Without what takes time: the modules and all names."""
    network, hits, look = focus.network, focus.settings.hits, focus.settings.look
    return Style(
        network,
        colour_modules=look.colour_modules,
        name_parts=partial(name_parts, network, context=focus.context),
        column=Measured(network, hits).column(look.colour_by) if hits and look.colour_by else None,
    )


def with_modules(style: Style, focus: Focus, progress: Progress) -> Style:
    if (listed := focus.answer(ModulesQuestion)) is None:
        return style
    modules = worth_drawing(listed.value, focus.network, focus.context, progress)
    return replace(style, modules=modules, modules_caption=caption(listed.value))


def style_of(focus: Focus, progress: Progress) -> Style:
    members = focus.subject.group.indices if focus.subject else ()
    name = name_group(focus.network, members, focus.context).text
    return replace(with_modules(plain_style(focus), focus, progress), group_name=name)
