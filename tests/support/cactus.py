"""Solved cases against time, like the paper's Figure 2."""

import math
import os

COLOURS = ("#0072b2", "#56b4e9", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#000000")


def draw(path, panels):
    """`panels` maps a title to its curves, each (name, seconds of the cases tried, limit)."""
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    import pyqtgraph as pg

    app = pg.mkQApp()
    pg.setConfigOptions(background="w", foreground="k", antialias=True)
    page = pg.GraphicsLayoutWidget()
    for title, curves in panels.items():
        plot = page.addPlot(title=title, labels={"bottom": "seconds", "left": "cases proven"})
        plot.getAxis("bottom").enableAutoSIPrefix(False)
        plot.getAxis("bottom").setTicks([[(e, f"{10.0**e:g}") for e in range(-4, 3)]])
        plot.addLegend(offset=(-10, -10))
        plot.showGrid(x=True, y=True, alpha=0.2)
        for colour, (name, seconds, limit) in zip(COLOURS, curves, strict=False):
            times = sorted(math.log10(max(t, 1e-4)) for t in seconds if t <= limit)
            x = [t for t in times for _ in range(2)] + [math.log10(limit)]
            y = [count for i in range(len(times)) for count in (i, i + 1)] + [len(times)]
            label = f"{name}: {len(times)} of {len(seconds)}"
            plot.plot(x, y, name=label, pen=pg.mkPen(colour, width=2))
    page.resize(560 * len(panels), 420)
    page.show()
    app.processEvents()
    page.grab().save(str(path))
    page.close()
