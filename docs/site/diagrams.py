"""A MkDocs hook that draws Mermaid diagrams as the site is built, so that no page needs a script from another host."""

import base64
import re

import mermaidx

_DIAGRAM = re.compile(r"^```mermaid\n(.*?)^```$", re.MULTILINE | re.DOTALL)
# A diagram is shrunk to the page's width, so less space between the boxes leaves larger words.
_COMPACT = '%%{init: {"flowchart": {"rankSpacing": 24, "padding": 5}}}%%\n'


def _as_image(diagram: re.Match[str]) -> str:
    svg = base64.b64encode(mermaidx.render(_COMPACT + diagram[1]).svg().encode()).decode()
    return f'<p><img alt="A diagram" src="data:image/svg+xml;base64,{svg}"></p>'


def on_page_markdown(markdown: str, **_: object) -> str:
    return _DIAGRAM.sub(_as_image, markdown)
