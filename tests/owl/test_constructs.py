"""Equal constructs are one object, and unused ones are forgotten."""

from palo_cli.owl.normal_form import expressions as ex


def test_a_sweep_forgets_whole_expressions_and_keeps_those_in_use():
    kept = ex.Not(ex.Some("<urn:r>", "<urn:kept>"))
    dropped = "<urn:dropped>"
    for _ in range(100):
        dropped = ex.Not(dropped)
    del dropped
    ex._sweep()
    assert (ex.Not, "<urn:dropped>") not in ex._MADE
    assert ex.Not(ex.Some("<urn:r>", "<urn:kept>")) is kept
