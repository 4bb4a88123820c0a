"""The pieces of the views that Jupyter shows. All text is escaped here, and whatever is long is cut short."""

import base64
import html
from collections.abc import Iterable, Sequence

from stabenc.base.errors import shorten

MOST_LINES = 24
_LONGEST_LINE = 160
_LONGEST_CELL = 400
_LONGEST_TITLE = 200
_COLOURS = {True: "#1b7837", False: "#c62828", None: "#888888"}
_CELL = "text-align:left;vertical-align:top;padding:1px 12px 1px 0;background:none"

Rows = Iterable[tuple[str, object]]


def lines(items: Sequence[object], total: int | None = None) -> list[str]:
    """The first few items, one a line. `total` is how many there are, where `items` holds only the first."""
    more = (len(items) if total is None else total) - MOST_LINES
    shown = [shorten(item, _LONGEST_LINE) for item in items[:MOST_LINES]]
    if more > 0:
        shown.append(f"and {more:,} more")
    return shown


def _cell(value: object) -> str:
    if isinstance(value, list):
        return "<br>".join(f'<span style="font-family:monospace">{html.escape(line)}</span>' for line in value)
    return html.escape(shorten(value, _LONGEST_CELL))


def _image(svg: str) -> str:
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
    return f'<img alt="" style="max-width:100%;max-height:28rem;margin-top:6px" src="{source}">'


def view(title: str, rows: Rows, svg: str | None = None, *, ok: bool | None = None) -> str:
    """Returns HTML with a title, the rows that have values, and any SVG as an image that cannot affect the page."""
    table = "".join(
        f'<tr style="background:none"><th style="{_CELL}">{html.escape(label)}</th>'
        f'<td style="{_CELL}">{_cell(value)}</td></tr>'
        for label, value in rows
        if value not in (None, [], "")
    )
    heading = html.escape(shorten(title, _LONGEST_TITLE))
    picture = _image(svg) if svg else ""
    return (
        f'<div style="border-left:4px solid {_COLOURS[ok]};padding:2px 10px"><b>{heading}</b>'
        f'<table style="margin:4px 0;table-layout:auto">{table}</table>{picture}</div>'
    )
