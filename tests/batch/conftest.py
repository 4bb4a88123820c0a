import pytest

FILES = {
    "ghz.txt": "XXXX\nZZ__\n_ZZ_\n__ZZ\n",
    "ghz.stim": "H 0\nCX 0 1 1 2 2 3\n",  # One fault breaks it.
    "noisy.stim": "H 0\nX_ERROR(0.1) 0\nCX 0 1 1 2 2 3\n",
    "copy.stim": "CX 0 1\n",
    "flip.stim": "X 0\n",
}


@pytest.fixture
def circuits(tmp_path, monkeypatch):
    """Works in a folder of small files for manifests to name."""
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
