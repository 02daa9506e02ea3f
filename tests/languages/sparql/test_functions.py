"""Functions at their edges. Each line has an expression, `→`, and its value or `error`."""

import hashlib
import operator
import re
from fractions import Fraction
from random import Random

import pytest

from palo_cli.model.errors import PaloError
from palo_cli.model.terms import split_literal
from palo_cli.model.vocabulary import XSD

CASES = {
    "numbers": r"""
        7 / 2 → 3.5^decimal
        1 / 3 → 0.333333333333333333^decimal
        1 / 0 → error
        -1 / 0e0 → -INF^double
        0e0 / 0 → NaN^double
        5 -2 * 3 → -1^integer
        0.1 + 0.2 → 0.3^decimal
        0.1 - 0.10 → 0^decimal
        "0.1"^^xsd:float + 0.2 → 0.3^float
        "3e38"^^xsd:float * 10 → INF^float
        1e400 + 1 → INF^double
        1e3 * 1e4 → 1.0E7^double
        -1.5e-7 + 0 → -1.5E-7^double
        "1"^^xsd:byte + "1"^^xsd:long → 2^integer
        "300"^^xsd:byte + 1 → error
        "1.5"^^xsd:integer + 1 → error
        -(0e0) → -0^double
        -(0) → 0^integer
        ROUND(-2.5) → -2^decimal
        ROUND(-2.51) → -3^decimal
        ROUND(-0.2e0) → -0^double
        ROUND(0.49999999999999994e0) → 0^double
        CEIL(-0.5) → 0^decimal
        FLOOR(-0.5) → -1^decimal
        ABS(?nothing) → error
        xsd:string("PT36H"^^xsd:duration) = "P1DT12H" → true
        xsd:string("2020-02-29T24:00:00-00:00"^^xsd:dateTime) = "2020-03-01T00:00:00Z" → true
    """,
    "comparisons": r"""
        99999999999999999999 > 99999999999999999998 → true
        0.1 = 0.10000000000000000000001 → false
        "0.1"^^xsd:float = 0.1 → true
        "NaN"^^xsd:double = "NaN"^^xsd:double → false
        "NaN"^^xsd:double >= 1 → false
        1 = "1" → false
        1 < "1" → error
        "a"^^:t != "b"^^:t → error
        "a"@en = "a"@EN → true
        ?nothing IN () → false
        1 NOT IN () → true
        02.50 IN (1, "a", :b, 2.5) → true
        "0.1"^^xsd:float IN (1, 2, 0.1) → true
        -0e0 IN (1, 2, 0) → true
        "c" IN (1, "a", "c") → true
        4 IN (1, "a", :b, 2.5) → false
        "x"^^:t IN (1, 2, 3) → error
        1 IN (1/0, 1) → true
        1 IN (1/0, 2) → error
        ?nothing || true → true
        ?nothing && false → false
        !"x"^^xsd:int → true
        !:a → error
        IF(?nothing, 1, 2) → error
        IF("", 1/0, 2) → 2^integer
        COALESCE() → error
        STR(:a + 1) → error
    """,
    "strings": r"""
        SUBSTR("abcde", 0, 3) → ab
        SUBSTR("abcde", -3, 5) → a
        SUBSTR("abcde", 1.5, 2.6) → bcd
        SUBSTR("abcde", 3, -1) →
        SUBSTR("abcde", 0e0/0) →
        SUBSTR("a😀c"@en, 2) → 😀c@en
        SUBSTR("abc", ?nothing) → error
        STRLEN("e\u0301😀\n") → 4^integer
        CONCAT() →
        CONCAT("a"@en, "b"@en) → ab@en
        CONCAT("a"@en, "b") → ab
        CONCAT("a", 1) → error
        CONCAT("\"\\", "\u007F\u0001'") → \"\\\u007F\u0001'
        STRBEFORE("abc"@en, "") → @en
        STRAFTER("abc"@en, "z") →
        STRAFTER("abc", "b"@en) → error
        UCASE("straße") → STRASSE
        ENCODE_FOR_URI("a b/é~") → a%20b%2F%C3%A9~
        LANGMATCHES("", "*") → false
        LANGMATCHES("den", "de") → false
        STRLANG("a", "") → error
        STRDT("a", rdf:langString) → error
        STRLEN(SHA384(CONCAT("a", "b"))) → 96^integer
        MD5("a"@en) → error
    """,
    "patterns": r"""
        REPLACE("abc", "(a)|(b)", "[$2$3]") → [][b]c
        REPLACE("abc", "(b)", "$10\\$") → ab0$c
        REPLACE("abc", "b", "$0$0\\\\") → abb\\c
        REPLACE("abc", "b", "$") → error
        REPLACE("abc", "x*", "-") → error
        REPLACE("a.c", ".", "$1", "q") → a$1c
        REPLACE("aaa", "^a", "b") → baa
        REPLACE("Ab"@en, CONCAT("a", ""), UCASE("z"), LCASE("I")) → Zb@en
        REGEX("é", "^\\w$") → true
        REGEX("_", "\\w") → false
        REGEX("٣", "\\d") → true
        REGEX("e", "[a-z-[aeiou]]") → false
        REGEX("-", "[a-]") → true
        REGEX("a\rb", "a.b") → false
        REGEX("a\nb", "a.b", "s") → true
        REGEX("a\nb", "^b", "m") → true
        REGEX("a b", "a [ ] b", "x") → true
        REGEX("λ", "\\p{IsGreek}") → true
        REGEX("a-1", "^\\i\\c*$") → true
        REGEX("a", "a", "z") → error
        REGEX(:a, "a") → error
    """,
    "time": r"""
        YEAR("2023-12-31T24:00:00"^^xsd:dateTime) → 2024^integer
        YEAR("-0044-03-15"^^xsd:date) → -44^integer
        DAY("2023-02-29"^^xsd:date) → error
        HOURS("2024-01-01"^^xsd:date) → error
        SECONDS("2024-01-01T00:00:07.123456789Z"^^xsd:dateTime) → 7.123456789^decimal
        TIMEZONE("2024-01-01T00:00:00-00:30"^^xsd:dateTime) → -PT30M^dayTimeDuration
        TIMEZONE("2024-01-01T00:00:00"^^xsd:dateTime) → error
        TZ("2024-01-01T00:00:00"^^xsd:dateTime) →
        "2024-01-01T23:00:00-01:00"^^xsd:dateTime = "2024-01-01T24:00:00Z"^^xsd:dateTime → true
        "2024-01-31"^^xsd:date + "P1M"^^xsd:yearMonthDuration → 2024-02-29^date
        "0001-01-01Z"^^xsd:date - "P367D"^^xsd:duration → -0001-12-31Z^date
        "23:30:00"^^xsd:time + "PT1H0.5S"^^xsd:dayTimeDuration → 00:30:00.5^time
        "2024-03-01"^^xsd:date - "2024-02-01+01:00"^^xsd:date → P29DT1H^dayTimeDuration
        "PT1H"^^xsd:dayTimeDuration * 2.5 → PT2H30M^dayTimeDuration
        "P1Y"^^xsd:yearMonthDuration / 8 → P2M^yearMonthDuration
        "P1D"^^xsd:dayTimeDuration / "PT16H"^^xsd:dayTimeDuration → 1.5^decimal
        "P1Y"^^xsd:duration = "P12M"^^xsd:yearMonthDuration → true
        "P1M"^^xsd:duration < "P30D"^^xsd:duration → error
        "--02"^^xsd:gMonth < "--11"^^xsd:gMonth → true
    """,
    "casts and terms": r"""
        xsd:integer(" +007 ") → 7^integer
        xsd:integer("1.0") → error
        xsd:integer(-0.9e0) → 0^integer
        xsd:integer(1e20) → 100000000000000000000^integer
        xsd:integer("INF"^^xsd:double) → error
        xsd:byte(128) → error
        xsd:decimal(1.5e-7) → 0.00000015^decimal
        xsd:decimal("1e3") → error
        xsd:double("-INF") → -INF^double
        xsd:float(0.1) → 0.1^float
        xsd:boolean("NaN"^^xsd:double) → false
        xsd:boolean("yes") → error
        xsd:string(01.50) → 1.5
        xsd:dateTime("2024-03-05-05:00"^^xsd:date) → 2024-03-05T00:00:00-05:00^dateTime
        xsd:gYear("2024-03-05"^^xsd:date) → 2024^gYear
        xsd:date("2024-3-5") → error
        xsd:dayTimeDuration("P1YT36H"^^xsd:duration) → P1DT12H^dayTimeDuration
        xsd:token(" a  b ") → a b^token
        STR(IRI("../c/./d?e#f")) → http://e.org/c/d?e#f
        IRI("a b") → error
        isNumeric("x"^^xsd:int) → false
        OBJECT(TRIPLE(:a, :b, "c d")) → c d
        TRIPLE(1, :b, :c) → error
        LANGDIR(STRLANGDIR("a", "ar", "rtl")) → rtl
    """,
}


def shown(term):
    if term is None:
        return "error"
    text, _, suffix = term[1:].rpartition('"')
    return text + re.sub(rf"\^<{XSD}(\w+)>", r"\1", suffix).removeprefix("^boolean")


@pytest.mark.parametrize("topic", CASES)
def test_edges(answer, topic):
    cases = [[x.strip() for x in line.split("→")] for line in CASES[topic].strip().splitlines()]
    columns = " ".join(f"({text} AS ?v{number})" for number, (text, _) in enumerate(cases))
    [row] = answer(f"BASE <http://e.org/a/b> SELECT {columns} {{ }}")
    wrong = [(*case, shown(x)) for case, x in zip(cases, row, strict=True) if shown(x) != case[1]]
    assert wrong == []


@pytest.mark.parametrize("pattern", [r"(a)\\1", "a(?=b)", "a{1001}", r"\\p{IsRunic}"])
def test_a_pattern_that_cannot_be_run_is_refused(answer, pattern):
    with pytest.raises(PaloError, match="is not supported in a regular expression"):
        answer(f'ASK {{ FILTER REGEX("a", "{pattern}") }}')


def test_a_large_expression_is_worked_out_in_stages(answer):
    days = ", ".join(f'"2024-01-{day:02}"^^xsd:date' for day in range(1, 21))
    columns = f"(?n{' + 1' * 40} AS ?sum) (?day IN ({days}) AS ?in) (CONCAT({'?s, ' * 70}'') AS ?c)"
    [row] = answer(
        f"SELECT {columns} {{ VALUES (?n ?day ?s) {{ (2 '2024-01-19'^^xsd:date 'a') }} }}"
    )
    assert list(map(shown, row)) == ["42^integer", "true", "a" * 70]


def test_long_decimals_are_exact(answer):
    random = Random(5)

    def number():
        whole, part = (random.randrange(10 ** random.choice([1, 9, 19, 45])) for _ in range(2))
        return random.choice(["", "-"]) + random.choice([f"{whole + 1}", f"{whole}.{part}1"])

    rows = " ".join(f"({number()} {number()})" for _ in range(150))
    operations = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
    columns = " ".join(f"(?a {sign} ?b AS ?v{at})" for at, sign in enumerate(operations))
    table = answer(f"SELECT ?a ?b {columns} {{ VALUES (?a ?b) {{ {rows} }} }} ORDER BY ?a")
    values = [[Fraction(split_literal(term).text) for term in row] for row in table]
    assert [a for a, *_ in values] == sorted(a for a, *_ in values)
    for a, b, total, difference, product, quotient in values:
        assert (total, difference, product) == (a + b, a - b, a * b)
        assert abs(quotient - a / b) <= min(1, 100 * abs(a / b)) / 10**18
    [(total,)] = answer(f"SELECT (SUM(?a) AS ?s) {{ VALUES (?a ?b) {{ {rows} }} }}")
    assert Fraction(split_literal(total).text) == sum(a for a, *_ in values)


def test_rules_and_qdl_have_the_same_functions(palo, write):
    data = write("data.tuples", 'a day "2024-01-31"^^xsd:date\na name "Ann"\nb name "Bob"\n')
    rule = '?s day ?d\n?s name ?n\n->\n?s next ?e\n@test\nREGEX ?n "^a" "i"\n@action\n'
    rules = write("next.rdl", rule + '?e = PLUS ?d "P1M"^^xsd:duration\n')
    query = "SELECT ?text WHERE ?s next ?e BIND ?text = xsd:string ?e"
    assert palo("query", query, data, "--rules", rules).lines == ["?text", '"2024-02-29"']
    failing = palo("query", "SELECT ?y WHERE ?s name ?n BIND ?y = YEAR ?n", data, code=2)
    assert 'YEAR cannot take "Ann"' in failing.err


@pytest.mark.parametrize("name", ["sha384", "sha512"])
def test_long_digests_are_those_of_hashlib(answer, name):
    random = Random(0)
    texts = ["a" * size for size in (0, 1, 111, 112, 127, 128, 239, 240)]
    texts += ["".join(random.choices("aé😀 ", k=random.randrange(300))) for _ in range(20)]
    rows = " ".join(f'"{text}"' for text in texts)
    table = answer(f"SELECT ?s ({name}(?s) AS ?d) {{ VALUES ?s {{ {rows} 5 'a'@en UNDEF }} }}")
    found = {s: digest for s, digest in table if digest}
    assert found == {f'"{x}"': f'"{hashlib.new(name, x.encode()).hexdigest()}"' for x in texts}


@pytest.mark.parametrize("pattern", [r"'\\w{1000}\\w{1000}'", "?p"])
def test_a_pattern_too_large_to_compile_is_refused_in_its_place(answer, pattern):
    with pytest.raises(PaloError, match="regular expression is too large") as caught:
        answer(rf"ASK {{ VALUES ?p {{ '\\p{{L}}{{999}}' }}{chr(10)}FILTER REGEX('a', {pattern}) }}")
    assert caught.value.position.line == 2
