"""The command `stabenc simulate`."""

import json
from argparse import Namespace
from dataclasses import asdict, replace

from stabenc.api.recipe import Recipe
from stabenc.api.simulation import check_factor, simulate
from stabenc.base.errors import StabencError
from stabenc.base.wording import agreeing, counted
from stabenc.build.built import Built
from stabenc.cli.backups import keep_circuit
from stabenc.cli.console import progress_bar, say, search_controls
from stabenc.cli.files import check_files
from stabenc.cli.inputs import code_facts, code_label, the_code, unchecked_recipe
from stabenc.cli.statuses import SUCCESS
from stabenc.cli.suffixes import format_of
from stabenc.experiments.error_rates import ErrorRate
from stabenc.experiments.sampling_tasks import sampling_task_for
from stabenc.export.files import write_file
from stabenc.noise.rates import check_rate

_ROW = "{encoder:<12}{two_qubit:>7}{p:>10g}{shots:>12}{kept_share:>9.2%}{failures:>10}{rate:>14.3e}"
_INTERVAL = "  {low:.3e} to {high:.3e}"
_HEADING = (
    f"{'encoder':<12}{'gates':>7}{'p':>10}{'shots':>12}{'kept':>9}{'failures':>10}{'logical rate':>14}  95% interval"
)
_USUAL_RATES = {
    "channel": [0.001, 0.01, 0.1],
    "gates": [0.001, 0.01, 0.1],
    "circuit": [0.001, 0.003, 0.01],
    "device": [1.0],  # A factor on the device's own rates.
}


def _recipes(arguments: Namespace) -> dict[str, Recipe]:
    """The circuits to sample, by their labels."""
    recipe = unchecked_recipe(arguments, "packed")
    if recipe.faults is None:  # Then --idle shapes only the noise.
        recipe = replace(recipe, idle=None)
    recipe.check()
    if arguments.compare and (recipe.device is not None or recipe.faults is not None):
        raise StabencError("--compare is with the paper's circuit, so it does not go with --device or --faults")
    if recipe.faults is not None:
        if arguments.circuit:
            return {"tolerant": recipe}
        return {
            "tolerant": recipe,
            "unprotected": replace(recipe, faults=None, optimize="gates", max_depth=None, idle=None, frame=False),
        }
    if arguments.compare:
        return {"paper": replace(recipe, optimize=None), "optimized": replace(recipe, optimize=recipe.objective)}
    if arguments.effort and not recipe.searches:
        raise StabencError("--effort goes with --optimize or --compare, --faults or --device")
    if recipe.device is not None:
        return {"placed": recipe}
    return {"optimized" if recipe.searches else "paper": recipe}


def _noise_model(arguments: Namespace) -> str:
    """Returns the name of the noise model. A device and a state each bring their own, whatever --noise says."""
    if arguments.device:
        return "device"
    return "circuit" if arguments.state else arguments.noise


def _sampled(made: Built, rates: list[float], arguments: Namespace) -> list[ErrorRate]:
    with progress_bar(None if arguments.by_faults else arguments.shots * len(rates), unit=" shots") as bar:
        return simulate(
            made,
            rates,
            shots=arguments.shots,
            seed=arguments.seed,
            noise=arguments.noise,
            decoder=arguments.decoder,
            progress=bar.update,
            idle=arguments.idle,
            by_faults=arguments.by_faults,
        )


def run(arguments: Namespace) -> int:
    """Builds each circuit that is asked for, and samples it at each rate."""
    check_files(arguments)
    noise = _noise_model(arguments)
    check = check_factor if noise == "device" else check_rate
    rates = [check(rate) for rate in arguments.p or _USUAL_RATES[noise]]
    if arguments.idle is not None and noise != "circuit":
        raise StabencError("--idle goes with --state, and not with a --device, which has its own rates")
    recipes = _recipes(arguments)
    if arguments.circuit and len(rates) * len(recipes) > 1:
        raise StabencError("--circuit writes one circuit, so it needs one rate in -p and no --compare")
    code = the_code(arguments)

    curves, rows = {}, []
    for label, recipe in recipes.items():
        with search_controls(searching=recipe.searches) as controls:
            made, _ = recipe.build(code, workers=arguments.workers, **controls)
        if arguments.circuit:
            text = f"{sampling_task_for(made._chunk, rates[0], arguments.noise, arguments.idle).circuit}\n"
            keep_circuit(arguments.circuit, text)
            write_file(arguments.circuit, text)
        found = _sampled(made, rates, arguments)
        gates = made.counts.two_qubit
        curves[f"{label} {'circuit' if made.state else 'encoder'}, {counted(gates, 'two-qubit gate')}"] = found
        rows += [
            {"encoder": label, "two_qubit": gates, **asdict(each), "kept_share": each.kept_share} for each in found
        ]

    if arguments.json:
        print(json.dumps({**code_facts(code), "noise": noise, "seed": arguments.seed, "results": rows}))
    else:
        print(_HEADING, *((_ROW + _INTERVAL).format(**row) for row in rows), sep="\n")
    if arguments.plot:
        from stabenc.export.error_rates import error_rate_plot

        image_format = format_of(arguments, "plot")
        write_file(arguments.plot, error_rate_plot(code.name or "code", code.k, curves, noise, image_format))
    say(f"{code_label(code)}, decoded by {rows[0]['decoder']}; syndrome measurement and decoding are noiseless")
    if not arguments.faults:
        subject = agreeing(len(recipes), "this circuit is", "these circuits are")
        say(f"{subject} not fault-tolerant: one faulty gate can cause a logical error")
    return SUCCESS
