"""How a message names an option: as a flag on the command line, and as an argument in Python.

The spelling follows the *caller*, which is the command line, or else the public function that the user called. No
message is to be made ahead of time, as a constant, since the caller is not known then.
"""

import json
import shlex
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import Literal, NamedTuple, TypeVar

Item = TypeVar("Item")
# "python" stands for any function that takes every option that its messages can name.
Caller = Literal["command", "python", "run_batch", "check_faults", "code_of", "fault_distance", "read_codes"]


class Spelling(NamedTuple):
    """An option's form in Python. Its flag and its manifest column are named after its key in `OPTIONS`."""

    function: str | None  # One that takes it, or None if only the command line has it.
    keyword: str | None = None  # Where that is not its key.
    is_switch: bool = False
    is_call: bool = False  # Outside a batch, it is asked for by calling the function.


OPTIONS = {
    "inputs": Spelling("verify"),
    "state": Spelling("verify"),
    "layout": Spelling("verify", "qubits"),
    "frame": Spelling("verify", is_switch=True),
    "measure_ancillas": Spelling("verify", is_switch=True),
    "ignore_noise": Spelling("verify", is_switch=True),
    "max_work": Spelling("verify"),
    "faults": Spelling("check_faults"),
    "part": Spelling("check_faults"),
    "gate": Spelling("verify_gate", is_call=True),
    "round": Spelling("verify_round", is_switch=True, is_call=True),
    "distance": Spelling("fault_distance", is_switch=True, is_call=True),
    "blocks": Spelling("verify_gate"),
    "to": Spelling("verify_gate"),
    "rounds": Spelling("fault_distance"),
    "hz": Spelling("read_code"),
    "select": Spelling("read_code"),
    "code_format": Spelling("read_code", "format"),
    "qubits": Spelling("read_code"),
    "one_based": Spelling("read_code", is_switch=True),
    "qiskit_order": Spelling("read_code", is_switch=True),
    "interleaved": Spelling("read_code", is_switch=True),
    "y_is_xz": Spelling("read_code", is_switch=True),
    "gf4": Spelling("read_code"),
    "max_qubits": Spelling("Limits"),
    "max_bytes": Spelling("Limits"),
    "max_gates": Spelling("Limits"),
    "max_terms": Spelling("codewords"),
    "engine": Spelling("encode"),
    "optimize": Spelling("run_batch"),
    "effort": Spelling("optimize"),
    "seed": Spelling("optimize"),
    "max_depth": Spelling("prepare"),
    "idle": Spelling("prepare"),
    "device": Spelling("to_device"),
    "placement": Spelling("to_device"),
    "dead_qubits": Spelling("to_device"),
    "dead_couplers": Spelling("to_device"),
    "p": Spelling("simulate"),
    "noise": Spelling("simulate"),
    "circuits": Spelling(None),
}

# What a caller does not take. Advice then names a function that does or, in a batch, a manifest's column.
LACKING: dict[Caller, tuple[str, ...]] = {
    "check_faults": ("inputs",),
    "fault_distance": ("inputs", "measure_ancillas"),
    "code_of": ("state", "measure_ancillas", "max_work"),
    "read_codes": ("hz", "select"),
    "run_batch": ("inputs", "part", *(name for name, each in OPTIONS.items() if each.function == "read_code")),
}

_CALLER: ContextVar[Caller] = ContextVar("caller", default="python")


def option(name: str, value: object = ...) -> str:
    """Returns the option as the caller would type it, such as `--state zero` or `state="zero"`."""
    return options_text({name: value})


def options_text(values: Mapping[str, object]) -> str:
    """Returns options that are to be given together. A switch, or one with no particular value, maps to `...`."""
    caller = _CALLER.get()
    if caller == "command":
        return " ".join(f"{_flag(name)} {_words(value)}".rstrip() for name, value in values.items())
    lacking = [name for name in values if name in LACKING.get(caller, ())]
    if caller == "run_batch":
        keywords = ", ".join(_keyword(name, value) for name, value in values.items() if name not in lacking)
        return " and ".join(filter(None, [keywords, *(_column(name, values[name]) for name in lacking)]))
    calls = [name for name in values if OPTIONS[name].is_call]
    arguments = [_keyword(name, value) for name, value in values.items() if name not in calls]
    if caller == "fault_distance" and calls in (["gate"], ["round"]):
        return ", ".join([f'kind="{calls[0]}"', *arguments])
    if calls or lacking:
        return f"{OPTIONS[(calls + lacking)[0]].function}({', '.join(['...', *arguments])})"
    return ", ".join(arguments)


def argument_name(argument: str) -> str:
    """Returns the bare name of an argument or, on the command line, the flag of that name if there is one."""
    return _flag(argument) if is_command() and argument in OPTIONS else argument


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _words(value: object) -> str:
    """Returns a value as a shell takes it. A list has the numbers or the names of qubits."""
    if not isinstance(value, list):
        return "" if value is ... else str(value)
    return shlex.quote(" ".join(value)) if value and isinstance(value[0], str) else ",".join(map(str, value))


def _keyword(name: str, value: object) -> str:
    spelling = OPTIONS[name]
    if value is ...:
        literal = "True" if spelling.is_switch else "..."
    else:
        literal = json.dumps(value, ensure_ascii=False, default=int)  # numpy's integers too.
    text = f"{spelling.keyword or name}={literal}"
    return f"Limits({text})" if spelling.function == "Limits" else text


def _column(name: str, value: object) -> str:
    return f"a manifest's column '{name}'" + ("" if value is ... else f" set to {_words(value)}")


def is_command() -> bool:
    """Whether messages are for the command line."""
    return _CALLER.get() == "command"


@contextmanager
def spelling_for(caller: Caller) -> Iterator[None]:
    """Spells options for this caller until the block ends."""
    token = _CALLER.set(caller)
    try:
        yield
    finally:
        _CALLER.reset(token)


def inside(function: Caller) -> AbstractContextManager[None]:
    """Spells options for a public function, unless it is a command that has called it."""
    return spelling_for("command" if is_command() else function)


def keeping_spelling(work: Callable[[], Item]) -> Callable[[], Item]:
    """Returns the same work, which spells options as now even if it is done later or in another thread."""
    caller = _CALLER.get()

    def run() -> Item:
        with spelling_for(caller):
            return work()

    return run


def each_spelled_for(caller: Caller, items: Iterable[Item]) -> Iterator[Item]:
    """Yields the items, spelling options for the caller while each is made, and not while it is used."""
    iterator = iter(items)
    while True:
        token = _CALLER.set(caller)  # Faster than `spelling_for`, and a batch may have millions.
        try:
            item = next(iterator)
        except StopIteration:
            return
        finally:
            _CALLER.reset(token)
        yield item
