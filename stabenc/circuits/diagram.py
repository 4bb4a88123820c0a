"""A circuit diagram in SVG: Stim's timeline, with a caption and the inputs marked."""

import html
import re
from collections.abc import Sequence

import stim

from stabenc.base.errors import StabencError
from stabenc.circuits.names import Names

_MOST_GATES = 20_000
_CAPTION_LINE, _LETTER_WIDTH = 20, 8
_LEFT_MARGIN, _RIGHT_MARGIN = 48, 24
_NUMBERS = Names()


def timeline_svg(
    circuit: stim.Circuit, gates: int, notes: Sequence[str], input_list: Sequence[int] = (), names: Names = _NUMBERS
) -> str:
    """Returns a circuit's diagram, under the notes. Noise is drawn in red, which is how faults are marked."""
    if gates > _MOST_GATES:
        raise StabencError(f"a diagram shows at most {_MOST_GATES:,} gates, and this circuit has {gates:,}")
    drawing = str(circuit.diagram("timeline-svg")).replace('fill="pink"', 'fill="#ff5c5c"')
    box = re.search(r'viewBox="0 0 ([0-9.]+) ([0-9.]+)"', drawing)
    assert box is not None
    inputs = set(input_list)
    longest_name = max((len(names.qubit(qubit)) for qubit in range(len(names.qubits or ()))), default=0)
    margin = _LEFT_MARGIN + _LETTER_WIDTH * longest_name
    width = max(float(box[1]), _RIGHT_MARGIN + _LETTER_WIDTH * max(map(len, notes), default=0)) + margin
    top = _CAPTION_LINE * (len(notes) + 1)

    def label(match: re.Match[str]) -> str:
        qubit = int(match[1])
        name = f"q{qubit}" if names.qubits is None else html.escape(names.qubit(qubit), quote=False)
        return f' fill="#b2182b" font-weight="bold">input {name}<' if qubit in inputs else f">|0⟩ {name}<"

    body = re.sub(r">q([0-9]+)<", label, drawing[drawing.index(">") + 1 : drawing.rindex("</svg>")])
    caption = "".join(
        f'<text x="0" y="{_CAPTION_LINE * (row + 1) - top}" font-family="monospace" font-size="13">'
        f"{html.escape(note, quote=False)}</text>\n"
        for row, note in enumerate(notes)
    )
    height = float(box[2]) + top
    return (
        f'<svg viewBox="-{margin} -{top} {width:g} {height:g}" xmlns="http://www.w3.org/2000/svg">\n'
        f'<rect x="-{margin}" y="-{top}" width="{width:g}" height="{height:g}" fill="white"/>\n{caption}{body}</svg>\n'
    )
