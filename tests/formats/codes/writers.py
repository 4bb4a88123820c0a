"""Writing a code in each format, with other libraries where they have a writer."""

import io
import json

import numpy as np
import scipy.io
import scipy.sparse

from tests.oracles import symplectic


def _words(code):
    return [str(each).replace("_", "I") for each in code.generators]


def _sparse(code, joiner, first=0):
    return "\n".join(
        str(each)[0] + (joiner.join(f"{'IXYZ'[each[q]]}{q + first}" for q in each.pauli_indices()) or "I")
        for each in code.generators
    )


def _saved(save, *arguments, **keywords):
    stream = io.BytesIO()
    save(stream, *arguments, **keywords)
    return stream.getvalue()


def _rows(matrix, separator):
    return [separator.join(map(str, row)) for row in matrix]


def _latex(code):
    rows = (f"$g_{{{row}}}$ & {' & '.join(word)} \\\\" for row, word in enumerate(_words(code)))
    return "\\begin{tabular}{c|cc}\n\\hline\n" + "\n".join(rows) + "\n\\end{tabular}"


def _page(code):
    halves = (_rows(half, " ") for half in np.hsplit(symplectic(code), 2))
    rows = "\n".join(f"   [{x}|{z}]" for x, z in zip(*halves, strict=True))
    title = f"Construction of a [[{code.n},{code.k},1]] quantum code:\n[ 1, w, 0 ]"
    return f"{title}\n\n stabilizer matrix:\n\n{rows}\n\nlast modified: 2001-01-01"


def _named_columns(code):
    header = ",".join(f"{half}{q}" for q in range(code.n) for half in "zx")
    order = [q + half * code.n for q in range(code.n) for half in (1, 0)]
    rows = (
        f"g{i},{row},{word[0]}"
        for i, (row, word) in enumerate(zip(_rows(symplectic(code)[:, order], ","), _words(code), strict=True))
    )
    return f"name,{header},sign\n" + "\n".join(rows)


def _complex_market(code):
    x, z = np.hsplit(symplectic(code), 2)
    return _saved(scipy.io.mmwrite, scipy.sparse.coo_array(x + 1j * z), symmetry="general")


def alist(matrix):
    lists = [[np.flatnonzero(line) + 1 for line in lines] for lines in (matrix.T, matrix)]
    most = [max(map(len, side)) for side in lists]
    padded = [[*line, *[0] * (longest - len(line))] for side, longest in zip(lists, most, strict=True) for line in side]
    return "\n".join(_rows([matrix.shape[::-1], most, *(list(map(len, side)) for side in lists), *padded], " "))


SIGNED = {
    "dense": lambda code: "\n".join(map(str, code.generators)),
    "title": lambda code: "Generators of my code\n\n" + "\n".join(f"{word}  # a comment" for word in _words(code)),
    "lower": lambda code: "\n".join(" ".join(word).lower().replace("-", "−") for word in _words(code)),
    "tensor": lambda code: "\n".join(f"S{i}: {word[0]}{' ⊗ '.join(word[1:])}" for i, word in enumerate(_words(code))),
    "starred": lambda code: _sparse(code, "*"),
    "joined": lambda code: _sparse(code, ""),
    "spaced": lambda code: _sparse(code, " "),
    "latex": _latex,
    "python": lambda code: f"stabilizers = {_words(code)}",
    "stim_repr": lambda code: repr(code.generators).replace(", ", ",\n "),
    "json_list": lambda code: json.dumps(_words(code), indent=1),
    "json": lambda code: json.dumps({"name": "c", "stabilizers": _words(code)}),
    "named_columns": _named_columns,
    "npz_signs": lambda code: _saved(
        np.savez, matrix=symplectic(code), signs=[each.sign.real for each in code.generators]
    ),
}
UNSIGNED = {
    "bits": lambda code: "\n".join(_rows(symplectic(code), "")),
    "tabs": lambda code: "\n".join(_rows(symplectic(code), "\t")),
    "savetxt": lambda code: _saved(np.savetxt, symplectic(code), delimiter=";"),
    "print": lambda code: np.array2string(symplectic(code).astype(float), max_line_width=30, threshold=10**6),
    "repr": lambda code: np.array_repr(symplectic(code), max_line_width=30),
    "booleans": lambda code: str(symplectic(code).astype(bool).tolist()),
    "matlab": lambda code: f"H = [{'; '.join(_rows(symplectic(code), ' '))}];",
    "page": _page,
    "table": lambda code: f"{code.n},{code.k},2\n" + "\n".join(_rows(symplectic(code), "")),
    "json_matrix": lambda code: json.dumps({"matrix": symplectic(code).tolist()}),
    "npy": lambda code: _saved(np.save, symplectic(code)),
    "complex_market": _complex_market,
}
HALVES = {
    "txt": lambda matrix: "\n".join(_rows(matrix, " ")),
    "csv": lambda matrix: "\n".join(_rows(matrix, ",")),
    "alist": alist,
    "npy": lambda matrix: _saved(np.save, matrix.astype(bool)),
    "npz": lambda matrix: _saved(scipy.sparse.save_npz, scipy.sparse.csc_array(matrix)),
    "mtx": lambda matrix: _saved(scipy.io.mmwrite, scipy.sparse.coo_array(matrix.astype(int))),
    "dense.mtx": lambda matrix: _saved(scipy.io.mmwrite, matrix.astype(int)),
}


def write(path, content):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path
