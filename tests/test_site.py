"""What the site must hold. CI builds it, which finds broken links; these need no MkDocs."""

import re

import stabenc
from tests.conftest import ROOT


def test_the_reference_has_every_public_name_once():
    names = re.findall(r"^::: stabenc\.(\w+)$", (ROOT / "docs" / "reference.md").read_text(), re.MULTILINE)
    assert sorted(names) == sorted(stabenc.__all__)


def test_every_page_is_in_the_sites_menu_and_in_the_readme():
    pages = {page.name for page in (ROOT / "docs").glob("*.md")}
    assert pages <= set(re.findall(r"[\w-]+\.md", (ROOT / "mkdocs.yml").read_text().partition("\nnav:")[2]))
    assert pages <= set(re.findall(r"\(docs/([\w-]+\.md)", (ROOT / "README.md").read_text()))
