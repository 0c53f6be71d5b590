import pytest
from typer.testing import CliRunner

from engine.cli import build_app


@pytest.fixture
def twoshop(tmp_path, monkeypatch):
    """Runs the command in this process, in a folder that holds jobs.csv."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "jobs.csv").write_text("job,m1,m2\nA,2,2\nB,2,3\nC,2,4\n")

    def run(*arguments, **options):
        words = list(map(str, arguments))
        return CliRunner().invoke(build_app(), words, catch_exceptions=False, **options)

    return run
