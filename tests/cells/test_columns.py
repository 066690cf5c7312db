import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xl_tradecredit.cells import Sheet
from xl_tradecredit.cells.columns import Texts, coded, joined, picked
from xl_tradecredit.tables.cell_kinds import kind_of, kinds_of
from xl_tradecredit.tables.parse.decimals import short_decimals
from xl_tradecredit.tables.parse.headings import Heading
from xl_tradecredit.tables.parse.values import read_values

FIELDS = st.lists(st.none() | st.text("0 9.$€éAZEURb#\n\xa0", max_size=6) | st.just("EUR 5"))
seeded = settings(derandomize=True, max_examples=200, deadline=None)


def packed(fields):
    return Texts(Texts.pack(fields))


@seeded
@given(FIELDS, st.slices(12))
def test_packed_texts_behave_as_the_list_does(fields, part):
    texts, fields = packed(fields)[part], fields[part]
    assert list(texts) == [texts[n - len(texts)] for n in range(len(texts))] == fields
    assert joined(texts) == joined(fields)
    assert [each in texts for each in (None, "")] == [each in fields for each in (None, "")]
    assert kinds_of(texts).tolist() == list(map(kind_of, fields))
    codes, distinct = coded(texts)
    assert ([distinct[code] for code in codes], distinct) == (fields, [*dict.fromkeys(fields)])


@seeded
@given(FIELDS, st.sets(st.integers(0, 9)).map(sorted))
def test_rows_beyond_a_column_are_picked_as_empty(fields, rows):
    assert list(picked(packed(fields), rows)) == [(fields + [None] * 10)[row] for row in rows]


@pytest.mark.slow
@seeded
@given(st.lists(st.from_regex(r"[0-9]{1,7}(\.[0-9]{0,7})?|\.[0-9]{1,14}|", fullmatch=True)))
def test_short_decimals_are_read_to_the_last_bit(fields):
    expected = [float(field or "nan") for field in fields]
    assert np.array_equal(short_decimals(packed(fields)), expected, equal_nan=True)


@pytest.mark.parametrize("field", [".", "1.2.3", "9007199254740993"])
def test_other_digits_are_not_taken_for_short_decimals(field):
    assert short_decimals(packed(["1", field])) is None


@pytest.mark.parametrize("as_column", [packed, list])
@pytest.mark.parametrize(
    ("fields", "mark", "numbers"),
    [
        (
            ["1,5", "", ",25", "12", "0,125", "1234,567"],
            "",
            [1.5, np.nan, 0.25, 12, 0.125, 1234.567],
        ),
        (["1,200", "3,5"], ",", [1.2, 3.5]),
        (["1,200", "35"], ".", [1200, 35]),
        (["1,200", "35"], "", [np.nan, 35]),
        (["1,200,000", "1,20,000"], ",", [1_200_000, 120_000]),
        (["1,5", "2.5"], "", [1.5, 2.5]),
    ],
)
def test_a_comma_is_a_decimal_mark_only_where_it_can_be(as_column, fields, mark, numbers):
    found = read_values(Heading("demand"), as_column(fields), lambda _: mark).numbers
    assert np.array_equal(found, numbers, equal_nan=True)


def test_a_cell_can_be_put_into_a_packed_column():
    sheet = Sheet("", [packed(["a"])])
    sheet.put(2, 0, 1.0)
    assert sheet.columns == [["a", None, 1.0]]


def test_nothing_is_lost_between_chunks():
    fields = list(map(str, range(20_000)))
    assert list(packed(fields).take(np.arange(1, 20_000, 2))) == fields[1::2]


@pytest.mark.parametrize("distinct", [1, 50, 20_000])
def test_a_long_column_is_coded_as_a_dict_would_code_it(distinct):
    chance = random.Random(distinct)
    words = [None, "", *("é" * chance.randrange(12) + str(n) for n in range(distinct))]
    fields = chance.choices(words, k=30_000)
    codes, found = coded(Texts(Texts.pack(fields))[7:])
    assert found == list(dict.fromkeys(fields[7:]))
    assert [found[code] for code in codes] == fields[7:]
