"""What readers are shown of a file, to say whether it is theirs."""

from functools import cached_property

from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.syntax.markup import content_of
from stabenc.formats.source import Source

LONGEST_LINE = 1 << 20  # A longer one is shown without its middle.
_MOST_LINES = 200
_MOST_CHARACTERS = 8 * LONGEST_LINE


class Sample:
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
            if len(lines) == _MOST_LINES or size > _MOST_CHARACTERS:
                break
        return lines

    @cached_property
    def lines(self) -> list[str]:
        return [line.strip() for line in self.indented]

    @cached_property
    def rows(self) -> list[str]:
        """The same without LaTeX markup or trailing comments."""
        return [piece for line in self.lines for piece in content_of(line[:2000])]


def is_comment(line: str) -> bool:
    return line.lstrip().startswith(("#", "//", "```"))
