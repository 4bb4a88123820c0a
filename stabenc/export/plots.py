"""What all plots share. No pyplot, so no window and no global state."""

import io
import warnings

from matplotlib.figure import Figure

from stabenc.errors import shorten


def plain_label(text: object) -> str:
    """Users' text, kept from being read as mathematics."""
    return shorten(text, 40).replace("$", r"\$")


def image_bytes(figure: Figure, image_format: str = "png") -> bytes:
    stream = io.BytesIO()
    with warnings.catch_warnings(action="ignore"):  # A name may have letters that the font lacks.
        figure.savefig(
            stream, format=image_format, dpi=110, metadata={"Software": None} if image_format == "png" else None
        )
    return stream.getvalue()
