import os

import pytest


@pytest.fixture
def program(tmp_path, monkeypatch):
    """Puts a shell script on PATH under a given name."""
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")

    def install(name, body):
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)
        return name

    return install
