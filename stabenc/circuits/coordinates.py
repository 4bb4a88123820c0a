"""The coordinates of a circuit's qubits."""

from collections.abc import Mapping, Sequence

import stim

from stabenc.base.errors import InputError


def coordinate_lines(coordinates: Mapping[int, Sequence[float]]) -> list[str]:
    """Returns the Stim text that gives qubits these coordinates."""
    return [f"QUBIT_COORDS({', '.join(map(str, place))}) {qubit}" for qubit, place in coordinates.items()]


def grid_places(circuit: stim.Circuit) -> dict[int, tuple[int, int]]:
    """Returns the row and the column of each qubit that has coordinates. Any that are no such place are refused."""
    places, holders = {}, dict[tuple[int, int], int]()
    for qubit, coordinates in sorted(circuit.get_final_qubit_coordinates().items()):
        shown = ", ".join(f"{each:g}" for each in coordinates)
        if len(coordinates) != 2 or not all(each.is_integer() for each in coordinates):
            raise InputError(f"qubit {qubit} has the coordinates ({shown}), and a grid needs two whole numbers")
        place = places[qubit] = int(coordinates[0]), int(coordinates[1])
        if holders.setdefault(place, qubit) != qubit:
            raise InputError(f"qubits {holders[place]} and {qubit} both have the coordinates ({shown})")
    return places
