"""Recognises times that cannot be meant, such as a date that was read as milliseconds."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime

from palo_cli.engine.sql import Relation, subquery
from palo_cli.model.errors import Notice, PaloError
from palo_cli.model.time import FIRST_DATE, milliseconds, readable_time
from palo_cli.model.wording import counted
from palo_cli.store.writing import Store

_CLOCKS_MAY_DIFFER = 5 * 60_000
_YEARS = range(1971, 2101)
_DATES_BY_LENGTH = {8: "%Y%m%d", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}


def time_slips(store: Store, quintuples: Relation) -> Iterator[Notice]:
    """A warning for each kind of doubtful time among quintuples that are about to be entered."""
    db = store.space.db
    times = f"(SELECT whole AS time FROM {quintuples} JOIN literals ON id = c4 WHERE whole > 0)"
    latest = store.now + _CLOCKS_MAY_DIFFER
    [(first, last, late)] = db.rows(
        f"SELECT min(time), max(time), count(*) FILTER (time > {latest}) FROM {times}"
    )
    if first is None:
        return
    # One instant of a series may well have the digits of a date, but both its ends will not.
    if _date_in_digits(first) and _date_in_digits(last):
        yield _misread(first)
        return
    if notice := misread_time(store, first, by_digits=first < FIRST_DATE):
        yield notice
    if late:
        message = f"the time of {counted(late, 'statement')} is after the clock"
        hint = "check the year and the zone; a time without a zone is read as UTC"
        yield Notice(f"{message}: {readable_time(last)}", help=hint)


def misread_time(store: Store, time: int, *, by_digits: bool = True) -> Notice | None:
    """A warning if a time has the digits of a date, or is a mere count in a store of dates."""
    if by_digits and _date_in_digits(time):
        return _misread(time)
    if 0 < time < FIRST_DATE:
        earliest = store.space.db.value(f"SELECT min(time) FROM {store.statements} WHERE time > 0")
        if earliest and earliest >= FIRST_DATE:
            return _misread(time)
    return None


def refuse_misread_time(store: Store, time: int) -> None:
    """Stop a rollback to a number that was meant as something other than milliseconds."""
    has_dates = store.space.db.has_rows(
        subquery(f"FROM {store.statements} WHERE time >= {FIRST_DATE}")
    )
    if notice := misread_time(store, time, by_digits=has_dates or time >= FIRST_DATE):
        raise PaloError(f"{notice.message}; nothing was removed", help=notice.help)


def _misread(time: int) -> Notice:
    year = 1970 + time // FIRST_DATE
    message = f"the time {time} is read as milliseconds, which is in {year}"
    if date := _date_in_digits(time):
        return Notice(message, help=f"write the date as {date}")
    if time in _YEARS:
        return Notice(message, help=f"write the start of that year as {time}-01-01")
    if 1970 + 1000 * time // FIRST_DATE in range(2000, _YEARS.stop):
        return Notice(message, help=f"if it counts seconds, write {readable_time(1000 * time)}")
    return Notice(message, help="the store's times are dates; write one as 2024-03-09T07:05")


def _date_in_digits(time: int) -> str | None:
    """The date, in ISO 8601, that a number such as 20240322 spells."""
    with suppress(KeyError, ValueError):
        form = _DATES_BY_LENGTH[len(str(time))]
        moment = datetime.strptime(str(time), form)
        if moment.year in _YEARS and moment.strftime(form) == str(time):
            return readable_time(milliseconds(moment)).removesuffix("Z").removesuffix("T00:00:00")
    return None
