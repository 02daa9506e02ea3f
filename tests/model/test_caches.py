from palo_cli.model import caches


def test_a_result_is_kept_until_its_source_or_the_compiler_changes(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert caches.compiled("rules", "a", lambda: 1) == 1
    assert caches.compiled("rules", "a", lambda: 2) == 1
    assert caches.compiled("rules", "b", lambda: 3) == 3
    monkeypatch.setattr(caches, "_COMPILER", ["version.py"])
    assert caches.compiled("rules", "b", lambda: 4) == 4
    (tmp_path / "palo" / "rules.pickle").write_bytes(b"damaged")
    assert caches.compiled("rules", "b", lambda: 5) == 5
