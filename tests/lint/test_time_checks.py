def lines(findings, check):
    return [each["line"] for each in findings if each["check"] == check]


def test_a_history_is_followed_by_value_and_in_order_of_time(findings):
    found = findings("""
        true  a dom:isLocatedAt school "9"^^long
        false a dom:isLocatedAt home   "9"^^long
        true  a dom:isLocatedAt home   "1"^^long
        true  a dom:isLocatedAt school "12"^^long
        true  a dom:isLocatedAt camp   "15"^^long
        true  b dom:age "07"^^xsd:integer "1"^^long
        true  b dom:age "7"^^xsd:integer  "2"^^long
        false b dom:age "+7"^^xsd:integer "3"^^long
        true  b dom:age "8"^^xsd:integer  "4"^^long
        true  c dom:isLocatedAt flat  "1"^^long
        true  c dom:isLocatedAt house "2"^^long
        true  flat owl:sameAs house "0"^^long
        error d dom:isLocatedAt home  "1"^^long
        true  d dom:isLocatedAt camp  "2"^^long
        true  e dom:birthdate "2015-03-09"^^xsd:date "1"^^long
        true  e dom:birthdate "2015-03-09"^^xsd:date "2"^^long
        true  e dom:birthdate "2015-09-03"^^xsd:date "3"^^long
        false f dom:birthdate "2015-03-09"^^xsd:date "3"^^long
    """)
    assert [(each["line"], each["check"]) for each in found] == [
        (6, "time/functional-conflict"),
        (18, "time/synchronic-changed"),
        (19, "time/invalidated-before-entered"),
    ]
    assert found[0]["notes"][0]["line"] == 2


def test_intervals_and_quadruples_have_histories_too(findings):
    found = findings("""
        # spans.tuples
        a dom:isLocatedAt home   "1"^^long "4"^^long
        a dom:isLocatedAt school "5"^^long "9"^^long
        a dom:isLocatedAt camp   "9"^^long ?
        # stamps.tuples
        b dom:isLocatedAt home   "1"^^long
        b dom:isLocatedAt school "5"^^long
    """)
    assert [(each["file"], each["line"], each["check"]) for each in found] == [
        ("spans.tuples", 4, "time/functional-conflict"),
        ("stamps.tuples", 3, "time/functional-conflict"),
    ]


def test_rdf_encodings_of_time_are_seen_through(findings):
    found = findings("""
        ex:lv dom:bsl [ rdf:value "5.5"^^xsd:mmol_L ;
            logic:polarity logic:true ; logic:ttime "1"^^xsd:long ] .
        ex:lv dom:bsl [ rdf:value "165.6"^^xsd:mmol_L ;
            logic:polarity logic:true ; logic:ttime "2"^^xsd:long ] .
        [] a rdf:Statement ; rdf:subject ex:lv ; rdf:predicate dom:weight ; rdf:object "1"^^xsd:m ;
            logic:polarity logic:true ; logic:ttime "2"^^xsd:long .
        << ex:lv dom:height 133 >> logic:polarity logic:true ; logic:ttime "2"^^xsd:long .
    """)
    assert [(each["line"], each["check"]) for each in found] == [
        (4, "unit/implausible"),
        (6, "unit/wrong-dimension"),
        (8, "unit/missing"),
    ]


def test_faulty_columns_do_not_stop_the_other_checks(findings):
    found = findings("""
        true  a rdf:type dom:Child "-1"^^long
        True  a rdf:type dom:Child "1"^^long
        true  a rdf:type dom:Child "soon"
        true  a rdf:type dom:Child "9223372036854775808"^^long
        logic:Likely a rdf:type dom:Child "1"^^long
        true  b rdf:type upp:Abstract "1"^^long
        true  b rdf:type upp:Physical "1"^^long
    """)
    assert lines(found, "time/bad-timestamp") == [2, 4, 5]
    assert lines(found, "time/bad-polarity") == [3]
    assert lines(found, "logic/inconsistent") == [8]


def test_a_conflict_with_the_context_is_placed_in_the_named_file(findings):
    files = """
        # old.tuples
        true a dom:isLocatedAt school "5"^^long
        true b dom:bsl "165.6"^^xsd:mmol_L "5"^^long
        # new.tuples
        true a dom:isLocatedAt home "1"^^long
        false b dom:bsl "165.6"^^xsd:mmol_L "6"^^long
    """
    (finding,) = findings(files, "--context", "old.tuples", only=["new.tuples"])
    assert (finding["check"], finding["file"]) == ("time/functional-conflict", "new.tuples")
    assert finding["notes"][0]["file"] == "old.tuples"


def test_using_pal_terms_does_not_ask_for_time_classes_but_importing_them_does(found):
    own = "ex:pet a owl:ObjectProperty ; rdfs:domain dom:Child ."
    assert found("time", own) == []
    importing = "ex: a owl:Ontology ; owl:imports <http://www.dfki.de/lt/onto/pal/domain.owl> ."
    assert found("time", f"{importing}\n{own}") == [
        (3, "ex:pet is neither synchronic nor diachronic")
    ]


def test_a_subclass_of_a_time_class_classifies(found):
    assert not found(
        "time",
        """ex:Reading rdfs:subClassOf time:DiachronicProperty .
        ex:pulse a owl:DatatypeProperty, ex:Reading .""",
    )
