"""`stabenc simulate`."""

import json
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

from stabenc.cli.console import progress_bar, say, search_controls
from stabenc.cli.inputs import code_facts, code_label, the_code
from stabenc.errors import StabencError
from stabenc.export.files import check_output, write_file
from stabenc.recovery.circuits import check_rate, round_trip_circuit
from stabenc.recovery.simulation import simulate
from stabenc.tasks.recipe import Recipe

_ROW = "{encoder:<10}{two_qubit:>7}{p:>10g}{shots:>12}{failures:>10}{rate:>14.3e}  {low:.3e} to {high:.3e}"


def run(arguments: Namespace) -> int:
    rates = arguments.p or [0.001, 0.01, 0.1]
    for rate in rates:
        check_rate(rate)
    objectives = [None, arguments.optimize or "gates"] if arguments.compare else [arguments.optimize]
    if arguments.effort and objectives == [None]:
        raise StabencError("--effort goes with --optimize or --compare")
    image_format = Path(arguments.plot or ".png").name.rpartition(".")[2].lower()
    if image_format not in ("png", "svg", "pdf"):
        raise StabencError(f"{arguments.plot}: a plot's name ends in .png, .svg or .pdf")
    if arguments.circuit and len(rates) * len(objectives) > 1:
        raise StabencError("--circuit writes one circuit, so it needs one rate in -p and no --compare")
    for path in filter(None, (arguments.plot, arguments.circuit)):
        check_output(path, (arguments.code, arguments.hz))
    code = the_code(arguments)

    curves, rows = {}, []
    for objective in objectives:
        with search_controls(searching=bool(objective)) as controls:
            recipe = Recipe("packed", objective, arguments.effort or "default", arguments.seed)
            encoder, _ = recipe.build(code, workers=arguments.workers, **controls)
        if arguments.circuit:
            write_file(arguments.circuit, f"{round_trip_circuit(encoder, rates[0], noise=arguments.noise)}\n")
        with progress_bar(arguments.shots * len(rates), unit=" shots") as bar:
            sampling = {key: getattr(arguments, key) for key in ("shots", "seed", "noise", "decoder")}
            found = simulate(encoder, rates, **sampling, progress=bar.update)
        label, gates = "optimized" if objective else "paper", encoder.counts.two_qubit
        curves[f"{label} encoder, {gates} two-qubit gates"] = found
        rows += [{"encoder": label, "two_qubit": gates, **asdict(each)} for each in found]

    if arguments.json:
        print(json.dumps({**code_facts(code), "noise": arguments.noise, "seed": arguments.seed, "results": rows}))
    else:
        print(f"{'encoder':<10}{'gates':>7}{'p':>10}{'shots':>12}{'failures':>10}{'logical rate':>14}  95% interval")
        for row in rows:
            print(_ROW.format(**row))
    if arguments.plot:
        from stabenc.recovery.plot import error_rate_plot

        write_file(arguments.plot, error_rate_plot(code.name or "code", code.k, curves, arguments.noise, image_format))
    say(f"{code_label(code)}, decoded by {rows[0]['decoder']}; syndrome measurement and decoding are noiseless")
    say("these encoders are not fault-tolerant: one faulty gate can cause a logical error")
    return 0
