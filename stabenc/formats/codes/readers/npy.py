"""numpy's .npy, which holds one matrix."""

from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Parsed
from stabenc.formats.codes.readers import npz
from stabenc.formats.codes.sample import Sample


def recognises(sample: Sample) -> bool:
    return sample.start.startswith(b"\x93NUMPY")


def read(data: bytes, options: ReadOptions, first_line: int | None) -> Parsed:
    return npz.read(data, options, first_line)
