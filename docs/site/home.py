"""A MkDocs hook that makes pages of the README and the licence, which stay at the top of the repository."""

import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

_ROOT = Path(__file__).parents[2]


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """The README's links count from the repository, and a page's from `docs`."""
    readme = (_ROOT / "README.md").read_text("utf-8")
    home = re.sub(r"\]\(docs/", "](", readme).replace("](LICENSE)", "](licence.md)")
    licence = f"# Licence\n\n{(_ROOT / 'LICENSE').read_text('utf-8')}"
    files.append(File.generated(config, "index.md", content=home))
    files.append(File.generated(config, "licence.md", content=licence))
    return files
