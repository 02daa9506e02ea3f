import pytest

from benchmarks.syntax_suites import SUITES, cases, passes, read_strictly

SIZES = {"rdf-n-triples": 70, "rdf-n-quads": 87, "rdf-turtle": 313, "rdf-trig": 356, "rdf-xml": 166}
SIZES["json-ld"] = 425
KNOWN = {
    "json-ld": {
        "c013": "pyoxigraph ends the context of a type at an index map inside a type map",
        "li12": "--strict refuses an invalid @base, where the suite drops what is relative to it",
        "wf01": "--strict refuses an invalid IRI as a subject, where the suite drops the statement",
        "wf03": "and as an object",
        "wf04": "and as a type",
        "wf05": "and an invalid language tag",
        "wf07": "and an invalid IRI as the name of a graph",
    }
}


@pytest.mark.parametrize("suite", SUITES)
def test_every_case_passes(shared, tmp_path, suite):
    found = list(cases(shared / f"data/w3c-syntax/{suite}.tar.gz", tmp_path))
    failed = [
        case.path.name
        for case in found
        if not passes(case, read_strictly(case, SUITES[suite], tmp_path))
    ]
    assert (len(found), failed) == (SIZES[suite], [f"{n}-in.jsonld" for n in KNOWN.get(suite, [])])
