"""Labels and image files for all plots. They use no pyplot, so there is no window and no global state."""

import io
import warnings

from matplotlib.figure import Figure

from stabenc.base.errors import shorten
from stabenc.export.files import MARK

_DOTS_PER_INCH = 110
_LONGEST_LABEL = 40


def plain_label(text: object) -> str:
    """Users' text, kept from being read as mathematics."""
    return shorten(text, _LONGEST_LABEL).replace("$", r"\$")


def image_bytes(figure: Figure, image_format: str = "png") -> bytes:
    """Returns the content of the figure's file, whose metadata names stabenc as its maker."""
    stream = io.BytesIO()
    metadata = {"Software" if image_format == "png" else "Creator": MARK}
    with warnings.catch_warnings(action="ignore"):  # A name may have letters that the font lacks.
        figure.savefig(stream, format=image_format, dpi=_DOTS_PER_INCH, metadata=metadata)
    return stream.getvalue()
