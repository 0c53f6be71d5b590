import time

from engine.compiler import start_compiler


def test_it_fills_the_cache_and_ends_with_its_input(tmp_path, monkeypatch, capfd):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    with start_compiler() as compiler:
        while not any(tmp_path.rglob("*.nbc")):
            assert compiler.poll() is None
            time.sleep(0.2)
    assert compiler.returncode == 0
    assert capfd.readouterr().err == ""
    # Had it run to the end, it would have reached the search of interval times.
    assert not any(tmp_path.rglob("subset_search*.nbc"))
