import duckdb
import pytest


def table(path, rows):
    path.parent.mkdir(exist_ok=True)
    duckdb.sql(f"FROM (VALUES {rows}) AS rows(s, p, o, t)").write_parquet(str(path))
    return path


def test_the_layout(palo, write, tmp_path):
    data = write("a.tuples", '@prefix e: <http://e/> .\ne:a e:b "c d" 1\ne:a e:b _:x\n')
    out = tmp_path / "it's [1].parquet"
    palo("convert", data, "-o", out)
    first = out.read_bytes()
    copy = write("copy", first)
    rows = duckdb.read_parquet(str(copy))
    assert rows.columns == ["c0", "c1", "c2", "c3"]
    assert rows.fetchall()[1] == ("<http://e/a>", "<http://e/b>", "_:x", None)
    palo("convert", out, "-o", out)
    assert out.read_bytes() == first


def test_the_parts_of_a_folder_are_one_file(palo, write, tmp_path):
    table(tmp_path / "out/part-00000.snappy.parquet", "('_:x', '<a:p>', '<a:b>', NULL::VARCHAR)")
    table(tmp_path / "out/part-00001.snappy.parquet", """('_:x', '<a:p>', '"a\\u0041"', '?')""")
    write("out/_SUCCESS", "")
    other = write("other.parquet", (tmp_path / "out/part-00000.snappy.parquet").read_bytes())
    lines = palo("convert", tmp_path / "out", other).lines
    assert lines == ["_:x <a:p> <a:b> .", "_:x_2 <a:p> <a:b> .", '_:x <a:p> "aA" ? .']


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("'<a:s>', '<a:p>', 'two words', '?'", "one term in each cell"),
        ("'<a:s>', '<a:p>', '<a:o>', 5", "columns of strings"),
        ("'<a:s>', NULL::VARCHAR, '<a:o>', '?'", "nulls only after"),
    ],
)
def test_other_tables_are_refused(palo, tmp_path, row, said):
    assert said in palo("convert", table(tmp_path / "a.parquet", f"({row})"), code=2).err


def test_a_damaged_file_is_refused(palo, write, tmp_path):
    whole = table(tmp_path / "a.parquet", "('<a:s>', '<a:p>', '<a:o>', '?')").read_bytes()
    assert "expected Parquet" in palo("convert", write("b.parquet", whole[:-20]), code=2).err
