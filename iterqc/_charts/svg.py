"""A finished page as SVG, at its physical size."""

from base64 import b64encode
from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby

from iterqc._charts.colours import LIGHT
from iterqc._charts.figure import PIXELS_PER_MM, Plate
from iterqc._charts.png import png
from iterqc._charts.shapes import FONTS, Bitmap, Boxes, Circle, Dots, Outline, Shape, Words, backing
from iterqc._model.wording import printable

_ANCHORS = {0: "", 0.5: ' text-anchor="middle"', 1: ' text-anchor="end"'}


def svg(plate: Plate) -> str:
    width, height = (f"{side / PIXELS_PER_MM:.5g}mm" for side in (plate.width, plate.height))
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'viewBox="0 0 {plate.width:.3f} {plate.height:.3f}" width="{width}" height="{height}" '
        f'font-family="{", ".join(FONTS)}, sans-serif" stroke-linecap="round" '
        f'stroke-linejoin="round" role="img"><title>{_text(plate.title)}</title>'
        f"{''.join(_grouped(plate.shapes))}</svg>"
    )


def _grouped(shapes: Sequence[Shape]) -> Iterator[str]:
    """Neighbours that look alike say so once, which halves the file."""
    elements = (element for shape in shapes for element in _elements(shape))
    for look, run in groupby(elements, key=lambda element: element[0]):
        first, *others = (body for _, body in run)
        yield (
            f"<g {look}>{first}{''.join(others)}</g>"
            if others
            else first.replace(" ", f" {look} ", 1)
        )


def _elements(shape: Shape) -> Iterator[tuple[str, str]]:
    """How each looks, and the element without that."""
    match shape:
        case Bitmap(box=(x, y, width, height)):
            data = b64encode(png([shape.cells], palette=shape.palette)).decode()
            box = f'x="{x:.2f}" y="{y:.2f}" width="{width:.2f}" height="{height:.2f}"'
            link = f'xlink:href="data:image/png;base64,{data}"'
            yield 'preserveAspectRatio="none"', f"<image {box} {link}/>"
        case Words(at=(x, y)):
            if shape.halo:
                yield from _elements(backing(shape))
            look = _ANCHORS[shape.anchor] + ' font-weight="bold"' * shape.bold
            look += f' transform="rotate({shape.angle:.1f} {x:.1f} {y:.1f})"' * bool(shape.angle)
            start = f'<text x="{x:.1f}" y="{y:.1f}" font-size="{shape.size:.4g}"{look}>'
            yield _fill(shape.colour), f"{start}{_text(shape.text)}</text>"
        case Circle(centre=(x, y), colour=colour, opacity=opacity):
            look = _stroke(colour, shape.rim, opacity) if shape.rim else _fill(colour, opacity)
            yield look, _circle(x, y, shape.radius)
        case Dots():
            look = _fill(shape.colour, shape.opacity)
            yield from ((look, _circle(*spot.tolist())) for spot in shape.spots)
        case Boxes():
            boxes = (f"M{x:.2f} {y:.2f}h{w:.2f}v{h:.2f}h{-w:.2f}z" for x, y, w, h in shape.boxes)
            yield _fill(shape.colour, shape.opacity), f'<path d="{"".join(boxes)}"/>'
        case Outline(colour=colour, width=width, opacity=opacity):
            look = _fill(colour, opacity) if shape.filled else _stroke(colour, width, opacity)
            look += f' stroke-dasharray="{width:.2g} {2 * width:.2g}"' * shape.dotted
            parts = [part for part in shape.parts if len(part) > 1]
            paths = ["M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in part) for part in parts]
            # Within one path, faint lines would not darken where they cross.
            for path in paths if opacity < 1 or shape.filled else ["".join(paths)] * bool(paths):
                yield look, f'<path d="{path}"/>'


def _circle(x: float, y: float, radius: float) -> str:
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.3g}"/>'


def _fill(colour: str, opacity: float = 1) -> str:
    return f'fill="{LIGHT.of(colour)}"' + f' fill-opacity="{opacity:.2g}"' * bool(opacity < 1)


def _stroke(colour: str, width: float, opacity: float) -> str:
    look = f'fill="none" stroke="{LIGHT.of(colour)}" stroke-width="{width:.3g}"'
    return look + f' stroke-opacity="{opacity:.2g}"' * bool(opacity < 1)


def _text(text: str) -> str:
    return escape(printable(text), quote=False)
