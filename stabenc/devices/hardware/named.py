"""The devices that have names. To add one, give it an entry in `DEVICES`."""

import re
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import cirq
import networkx as nx

from stabenc.base.errors import StabencError, import_extra, shorten
from stabenc.devices.hardware.couplers import MOST_QUBITS, Couplers, as_couplers
from stabenc.devices.hardware.graph_device import GraphDevice

_SIZE = "([1-9][0-9]{0,8})"


class Named(NamedTuple):
    """The device and calibration that a name stands for. Couplers may carry their own rates, and take the name."""

    device: cirq.Device | Couplers
    calibration: object = None  # Anything that `to_device` takes as one.


def _google_processor(name: str) -> Named:
    engine = import_extra("cirq_google", "google").engine
    return Named(engine.create_device_from_processor_id(name), engine.load_device_noise_properties(name))


def _sycamore() -> Named:
    return Named(import_extra("cirq_google", "google").Sycamore)


def _grid(rows: int, columns: int) -> Named:
    _check_size(f"grid:{rows}x{columns}", rows * columns)
    return Named(GraphDevice(nx.relabel_nodes(nx.grid_2d_graph(rows, columns), lambda at: cirq.GridQubit(*at))))


def _line(length: int) -> Named:
    _check_size(f"line:{length}", length)
    return Named(GraphDevice(nx.path_graph(cirq.LineQubit.range(length))))


def _heavy_hex(distance: int) -> Named:
    _check_size(f"heavy-hex:{distance}", (5 * distance**2 - 2 * distance) // 2)
    if distance < 3 or distance % 2 == 0:
        raise StabencError(f"in heavy-hex:D, D is odd and at least 3, not {distance}")
    return Named(as_couplers(heavy_hex(distance)))


# Names are in lower case. A capital after a colon stands for a size, which is passed to the function.
DEVICES: dict[str, Callable[..., Named]] = {
    "willow_pink": partial(_google_processor, "willow_pink"),
    "weber": partial(_google_processor, "weber"),
    "rainbow": partial(_google_processor, "rainbow"),
    "sycamore": _sycamore,
    "grid:RxC": _grid,
    "line:N": _line,
    "heavy-hex:D": _heavy_hex,
}


def is_listed(name: str) -> bool:
    """Whether it is one of the names, or starts as one that has sizes does."""
    return any(name.partition(":")[:2] == form.partition(":")[:2] for form in DEVICES)


@cache
def named_device(name: str) -> Named:
    """Returns the device with a name in lower case, such as "grid:3x4". It is shared, and must not be changed."""
    for form, make in DEVICES.items():
        if sizes := re.fullmatch(re.sub("[A-Z]", _SIZE, re.escape(form)), name):
            device, calibration = make(*map(int, sizes.groups()))
            return Named(device._replace(name=name) if isinstance(device, Couplers) else device, calibration)
    *others, last = DEVICES
    raise StabencError(
        f"no device is named '{shorten(name)}'; there are {', '.join(others)} and {last}, or give a file of couplers"
    )


def _check_size(name: str, qubits: int) -> None:
    if qubits > MOST_QUBITS:
        raise StabencError(f"{name} has more than the {MOST_QUBITS:,} qubits that a device may have")


def heavy_hex(distance: int) -> list[tuple[int, int]]:
    """The heavy-hexagon lattice, numbered as Qiskit does: data, then syndrome, then flag qubits."""
    per_gap = (distance + 1) // 2
    first_flag = distance**2 + per_gap * (distance - 1)
    rows = [
        [
            row * distance + at // 2 if at % 2 == 0 else first_flag + row * (distance - 1) + at // 2
            for at in range(2 * distance - 1)
        ]
        for row in range(distance)
    ]
    couplers = [pair for row in rows for pair in zip(row, row[1:], strict=False)]
    for gap in range(distance - 1):
        length = 2 * distance - 1
        places = [0, *range(3, length, 4)] if gap % 2 == 0 else [*range(1, length - 1, 4), length - 1]
        for syndrome, at in enumerate(places, distance**2 + gap * per_gap):
            couplers += [(rows[gap][at], syndrome), (syndrome, rows[gap + 1][at])]
    return couplers
