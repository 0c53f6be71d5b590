import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.short_runs"]

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def quiet_child_processes():
    """This process filters the libraries' warnings about encodings. A child would print them."""
    os.environ.pop("PYTHONWARNDEFAULTENCODING", None)


@pytest.fixture(autouse=True)
def private_data_folder(tmp_path, monkeypatch):
    """Keep stored links out of the real data folder."""
    monkeypatch.setenv("TWOSHOP_DATA_DIR", str(tmp_path / "data"))


@pytest.fixture
def public_files():
    folder = os.environ.get("TWOSHOP_PUBLIC_FILES", "")
    if not folder or not Path(folder).is_dir():
        pytest.skip("TWOSHOP_PUBLIC_FILES does not name a folder of published instance files")
    return Path(folder)
