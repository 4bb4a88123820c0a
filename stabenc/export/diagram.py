"""A circuit diagram in SVG: Stim's timeline, with a caption and the inputs marked."""

import html
import re

from stabenc.circuits.annotated import notes_for
from stabenc.circuits.encoder import Encoder
from stabenc.errors import StabencError

_MOST_GATES = 20_000
_CAPTION_LINE = 20


def to_svg(encoder: Encoder) -> str:
    if encoder.counts.total > _MOST_GATES:
        raise StabencError(
            f"a diagram shows at most {_MOST_GATES:,} gates, and this circuit has {encoder.counts.total:,}"
        )
    drawing = str(encoder.circuit.diagram("timeline-svg"))
    box = re.search(r'viewBox="0 0 ([0-9.]+) ([0-9.]+)"', drawing)
    assert box is not None
    notes, inputs = notes_for(encoder, encoder.inputs)[:2], set(encoder.inputs)
    width = max(float(box[1]), 24 + 8 * max(map(len, notes))) + 48
    top = _CAPTION_LINE * (len(notes) + 1)

    def label(match: re.Match[str]) -> str:
        qubit = int(match[1])
        return f' fill="#b2182b" font-weight="bold">input q{qubit}<' if qubit in inputs else f">|0⟩ q{qubit}<"

    body = re.sub(r">q([0-9]+)<", label, drawing[drawing.index(">") + 1 : drawing.rindex("</svg>")])
    caption = "".join(
        f'<text x="0" y="{_CAPTION_LINE * (row + 1) - top}" font-family="monospace" font-size="13">'
        f"{html.escape(note, quote=False)}</text>\n"
        for row, note in enumerate(notes)
    )
    height = float(box[2]) + top
    return (
        f'<svg viewBox="-48 -{top} {width:g} {height:g}" xmlns="http://www.w3.org/2000/svg">\n'
        f'<rect x="-48" y="-{top}" width="{width:g}" height="{height:g}" fill="white"/>\n{caption}{body}</svg>\n'
    )
