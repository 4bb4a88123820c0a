"""What all plots share. No pyplot, so no window and no global state."""

import io
import warnings

from matplotlib.figure import Figure

from stabenc.base.errors import shorten

_DOTS_PER_INCH = 110
_LONGEST_LABEL = 40


def plain_label(text: object) -> str:
    """Users' text, kept from being read as mathematics."""
    return shorten(text, _LONGEST_LABEL).replace("$", r"\$")


def image_bytes(figure: Figure, image_format: str = "png") -> bytes:
    """The content of a file. A PNG leaves out matplotlib's version."""
    stream = io.BytesIO()
    metadata = {"Software": None} if image_format == "png" else None
    with warnings.catch_warnings(action="ignore"):  # A name may have letters that the font lacks.
        figure.savefig(stream, format=image_format, dpi=_DOTS_PER_INCH, metadata=metadata)
    return stream.getvalue()
