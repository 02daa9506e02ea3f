import json

SLICES = """@prefix : <http://example.org/> . @prefix t: <http://www.towl.org/towl#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
:sails a owl:FunctionalProperty, t:FluentObjectProperty . :spring t:start 1 ; t:end 5 .
:bare a t:TimeSlice ; t:time :spring .
:twice t:timeSliceOf :a ; t:time :spring, :instant .
:instant t:start 3 ; t:end 3 .
:vague t:start "soon" . :v t:timeSliceOf :a ; t:time :vague .
:u t:timeSliceOf :a ; t:time :unknown .
:a1 t:timeSliceOf :a ; t:time :spring ; :sails :b1, :b1again ; :precedes :c2 .
:b1 t:timeSliceOf :b ; t:time :spring . :b1again t:timeSliceOf :b ; t:time [ t:start 1 ; t:end 5 ] .
:c2 t:timeSliceOf :c ; t:time [ t:start 1 ] .
:d1 t:timeSliceOf :d ; t:time :spring ; :sails :b1, :c2 .
"""


def test_each_fault_is_found_once_on_its_line(palo, write):
    run = palo("lint", write("a.ttl", SLICES), "--select", "fluent", "-f", "json", code=1)
    assert sorted((each["line"], each["check"][7:]) for each in json.loads(run.out)) == [
        (4, "malformed-slice"),
        (5, "malformed-slice"),
        (6, "improper-interval"),
        (7, "improper-interval"),
        (8, "undated-interval"),
        (12, "conflicting-values"),
        (12, "unequal-intervals"),
    ]


def test_overlapping_values_are_no_fault(palo, examples):
    run = palo("lint", examples / "ferries.ttl", "--select", "fluent", "-f", "json")
    assert json.loads(run.out) == []


def test_a_slice_has_the_interval_of_those_that_fluents_link_it_to(palo, write):
    linked = """:e1 t:timeSliceOf :e ; :sails :f1 . :f1 t:timeSliceOf :f . :a1 :sails :f1 .
        :g1 t:timeSliceOf :g ; :precedes :a1 ; :sails :h1 . :h1 t:timeSliceOf :h ."""
    path = write("a.ttl", SLICES + linked)
    run = palo("lint", path, "--select", "fluent/malformed-slice", "-f", "json", code=1)
    assert {each["term"].split("/")[-1] for each in json.loads(run.out)} == {
        "bare", "twice", "g1", "h1"
    }  # fmt: skip


def test_such_a_slice_is_placed_in_time(palo, examples):
    query = "SELECT HedgeFund, HedgeFund.inStage AT(2007-04-25) FROM HedgeFund"
    run = palo("query", query, examples / "buyout.towl", "-f", "table")
    assert ["pal:iKKR", "pal:iRaiseBid1"] in [line.split() for line in run.lines]
    assert run.err == ""
