import xml.etree.ElementTree as xml

import cirq

from stabenc.devices.hardware.chip import load_chip
from stabenc.devices.picture import layout_svg


def test_each_part_is_drawn_for_what_it_is():
    line = cirq.LineQubit.range(5)
    circuit = cirq.Circuit(cirq.CZ(*line[:2]), cirq.CZ(*line[1:3]), cirq.CZ(*line[:2]))
    svg = xml.fromstring(layout_svg(load_chip("line:5", [4], (), None), circuit, [line[2], line[0]], line[:1], "a < b"))
    red, orange, blue, grey = "#b2182b", "#e08214", "#2166ac", "#dddddd"
    assert [each.get("fill") for each in svg.findall("{*}circle")] == [red, orange, blue, grey, grey]
    assert ["stroke-dasharray" in each.attrib for each in svg.findall("{*}line")] == [False, False, False, True]
    title, _key, *labels = (each.text for each in svg.findall("{*}text"))
    assert title == "a < b" and labels == ["2", "1", "1", "0", "×"]  # Gates on two couplers, two numbers, a dead qubit.
