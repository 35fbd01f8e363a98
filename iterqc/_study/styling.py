"""The Style of what is in view."""

from dataclasses import replace
from functools import partial

from iterqc._analysis.listing import hits_sentence, worth_drawing
from iterqc._analysis.modules import ModulesQuestion, caption
from iterqc._analysis.naming import name_group, name_parts
from iterqc._charts.layout import Points, lay_out
from iterqc._charts.scales import scale_of
from iterqc._charts.style import Style, coloured, shaded
from iterqc._model.measured import Measured
from iterqc._model.progress import Progress
from iterqc._study.focus import Focus


def plain_style(focus: Focus) -> Style:
    """Without what takes time: the modules and all names."""
    network, hits, look = focus.network, focus.settings.hits, focus.settings.look
    gamma = focus.subject.group.gamma if focus.subject else focus.settings.gamma
    style = Style(
        network,
        colour_modules=look.colour_modules,
        map_count=look.map_count,
        in_panels=gamma if look.in_panels and network.parts else None,
        name_parts=partial(name_parts, network, context=focus.context),
    )
    if focus.shown and (family := focus.shown.shaded):
        return shaded(replace(style, in_panels=None), family)
    if not (hits and (name := look.colour_by)):
        return style
    scale = scale_of(hits.genes.table.column(name), name == hits.change)
    return replace(style, column=Measured(network, hits).column(name), scale=scale)


def with_modules(
    style: Style, focus: Focus, progress: Progress, positions: Points | None = None
) -> Style:
    if (listed := focus.answer(ModulesQuestion)) is None:
        return style
    modules = worth_drawing(listed.value, focus.network, focus.context, progress)
    positions = lay_out(focus.network, progress.stop) if positions is None else positions
    modules = coloured(modules, focus.network, positions, progress)
    style = replace(style, modules=modules, modules_caption=caption(listed.value))
    verdict = hits_sentence(listed.value, focus.network, focus.context, brief=True)
    return replace(style, modules_folded=len(listed.value) - len(modules), modules_verdict=verdict)


def style_of(focus: Focus, progress: Progress, positions: Points | None = None) -> Style:
    members = focus.subject.group.indices if focus.subject else ()
    name = name_group(focus.network, members, focus.context).text
    return replace(with_modules(plain_style(focus), focus, progress, positions), group_name=name)
