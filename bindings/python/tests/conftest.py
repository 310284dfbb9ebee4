from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture(autouse=True)
def _in_repository(monkeypatch):
    """Paths are as in the manual."""
    monkeypatch.chdir(ROOT)
