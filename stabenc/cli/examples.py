"""The examples that end each command's help. Those of one command work in an empty folder, in their order."""

# What an example does, and then its command lines.
Examples = dict[str, list[str]]

FIRST_STEPS: Examples = {
    "Build an encoder of the five-qubit code, and prove its file right": [
        "stabenc encode five -o five.stim",
        "stabenc verify five five.stim",
    ],
}

_BY_COMMAND: dict[str, Examples] = {
    "encode": {
        "Print an encoder of the code with these generators": ["stabenc encode XZZXI,IXZZX,XIXZZ,ZXIXZ"],
        "Search for one with few gates, and write it as OpenQASM": [
            "stabenc encode steane --optimize gates -o steane.qasm"
        ],
        "Prepare logical zero so that it tolerates one fault": [
            "stabenc encode steane --state zero --faults 1 -o zero.stim"
        ],
        "Place an encoder on a grid of qubits": ["stabenc encode five --device grid:3x3 -o placed.json"],
    },
    "verify": {
        "Prove an encoder right": ["stabenc encode five -o five.qasm", "stabenc verify five five.qasm"],
        "Find the qubits on which a circuit makes a state": [
            "printf 'H 1\\nCX 1 3' | stabenc verify XX,ZZ - --layout find"
        ],
        "Prove that a round measures both generators, and find its fault distance": [
            "printf 'MPP Z0*Z1 Z1*Z2' | stabenc verify ZZI,IZZ - --round --distance"
        ],
        "Prove that H on every qubit is a logical H": [
            "printf 'H 0 1 2 3 4 5 6' | stabenc verify steane - --gate 'H 0'"
        ],
    },
    "distance": {
        "Write a noisy circuit, and find its fault distance": [
            "stabenc simulate surface:3 -p 0.01 --circuit noisy.stim",
            "stabenc distance noisy.stim",
        ],
        "For the distance of a code, use info": ["stabenc info surface:3 --distance"],
    },
    "info": {
        "Show a code with its distance and its symmetries": ["stabenc info steane --distance --symmetries"],
        "Show the code that a circuit makes from input qubit 0": ["printf 'CX 0 1 0 2' | stabenc info - --inputs 0"],
    },
    "codes": {"List the names, and then use one": ["stabenc codes", "stabenc info toric:3"]},
    "batch": {
        "Encode the surface codes of distance 3, 5 and 7, and keep the circuits": [
            "stabenc batch surface:3..7..2 -o results.jsonl --circuits circuits"
        ],
        "Verify the circuits that a manifest pairs with their codes": [
            "stabenc encode five -o five.stim",
            "printf 'code,circuit\\nfive,five.stim' > pairs.csv",
            "stabenc batch pairs.csv -o checked.jsonl",
        ],
    },
    "report": {
        "Run a batch, and make a page of its results": [
            "stabenc batch five steane toric:2..4 -o results.jsonl",
            "stabenc report results.jsonl -o report.html",
        ],
    },
    "simulate": {
        "Encode, add noise at two rates, correct, and count the failures": ["stabenc simulate five -p 0.01,0.1"],
        "Compare a fault-tolerant logical zero with an unprotected one": [
            "stabenc simulate steane --state zero --faults 1 --effort quick"
        ],
    },
    "compile": {"Fill the cache, as when building an image or before a batch on a cluster": ["stabenc compile"]},
}


def written_out(examples: Examples) -> str:
    """Returns the examples as a section of the help."""
    paragraphs = ("\n    ".join([f"  {purpose}:", *lines]) for purpose, lines in examples.items())
    return "examples:\n" + "\n\n".join(paragraphs)


def examples_for(command: str) -> str:
    """The last section of a command's help."""
    return written_out(_BY_COMMAND[command])
