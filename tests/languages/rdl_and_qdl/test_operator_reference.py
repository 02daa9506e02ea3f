from palo_cli.engine.operators.catalogue import catalogue
from tests.languages.rdl_and_qdl.operator_reference import SECTIONS, page


def test_the_page_is_current(examples):
    assert (examples.parent / "docs/operators.md").read_text("utf-8") == page()


def test_the_page_lists_every_operator_once():
    listed = [operator.name for _, _, operators in SECTIONS for operator in operators]
    assert sorted(listed) == sorted(name for table in catalogue().values() for name in table)
