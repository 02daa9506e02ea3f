"""Lint on each public ontology, beside its conversion to Turtle. It takes a few minutes."""

from pathlib import Path

from benchmarks.harness import PALO, measure_in_turns, run_once, unpack_ontologies

_FILES = (
    *("pizza.owl", "pizza.ofn", "classified/wine.xml", "classified/galen.owl", "time.ttl"),
    *("time.jsonld", "prov-o.ttl", "roberts-family.owx", "oeo-social.omn", "Brick.n3"),
    *("soda_hall.n3", "fbdv.obo", "fbbt-edit.obo", "fbbt-simple.obo", "ies4/ies4.ttl", "cco.ttl"),
    *("pato/pato-base.obo", "pato/pato-base.owl", "qudt-schema.ttl", "physh.ttl"),
)
# Lint follows imports and `convert` does not, so these are first merged into one file.
_MODULAR = ("emmo/emmo.ttl", "fibo/FND", "fibo/BE", "ssn/ssn-system.ttl", "lubm1")


def run(scratch: Path) -> None:
    folder = unpack_ontologies(scratch)
    files = {name: folder / name for name in _FILES}
    for number, name in enumerate(_MODULAR):
        files[name] = scratch / f"merged{number}.ttl"
        run_once([PALO, "merge", folder / name, "-o", files[name]])
    print("\nLint, and conversion to Turtle")
    for name, file in files.items():
        commands = {
            "lint": [PALO, "lint", file],
            "convert": [PALO, "convert", file, "-o", scratch / "converted.ttl"],
        }
        lint, convert = (each.seconds for each in measure_in_turns(commands, runs=3))
        print(f"  {name:<40}{lint:6.2f} s{convert:6.2f} s{lint / convert:6.1f} times", flush=True)
