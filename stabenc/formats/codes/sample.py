"""What readers are shown of a file, to say whether it is theirs."""

from functools import cached_property

from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.syntax.markup import content_of
from stabenc.formats.source import Source

LONGEST_LINE = 1 << 20  # A longer one is shown without its middle.
MOST_LINES = 200
LONGEST_ROW = 2000  # The start of a row is enough to tell its kind.
_MOST_CHARACTERS = 8 * LONGEST_LINE


class Sample:
    """The start of a file, from which its format is recognised.

    `start` is its first bytes, and `suffix` is in lower case, without its dot or any .gz.
    """

    def __init__(self, source: Source, file_name: str, options: ReadOptions) -> None:
        self.source, self.options = source, options
        self.start = source.head
        self.suffix = file_name.lower().removesuffix(".gz").rpartition(".")[2]

    @cached_property
    def indented(self) -> list[str]:
        """The first lines that are not empty or comments."""
        lines, size = [], 0
        for line in self.source.lines(longest=LONGEST_LINE):
            if line.strip() and not is_comment(line):
                lines.append(line)
                size += len(line)
            if len(lines) == MOST_LINES or size > _MOST_CHARACTERS:
                break
        return lines

    @cached_property
    def lines(self) -> list[str]:
        """The lines of `indented`, without the blanks around them."""
        return [line.strip() for line in self.indented]

    @cached_property
    def rows(self) -> list[str]:
        """The `lines` without LaTeX markup or trailing comments."""
        return [piece for line in self.lines for piece in content_of(line[:LONGEST_ROW])]


def is_comment(line: str) -> bool:
    """Whether the whole line is a comment, or the fence of a block of code."""
    return line.lstrip().startswith(("#", "//", "```"))
