"""The option that names a time zone."""

import re
from datetime import UTC, datetime, tzinfo
from typing import Annotated

import typer

from palo_cli.model.errors import PaloError, did_you_mean

Timezone = Annotated[
    str,
    typer.Option(
        "--timezone", metavar="ZONE", help="The zone of local times: Europe/Rome, or +01:00."
    ),
]


def zone_named(name: str) -> tzinfo:
    from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

    try:
        if name.upper() in ("UTC", "Z"):
            return UTC
        if re.fullmatch(r"[+-]\d\d:?\d\d", name):
            return datetime.strptime(name, "%z").tzinfo or UTC
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        zones = available_timezones()
        by_city = [zone for zone in sorted(zones) if zone.lower().endswith(f"/{name.lower()}")]
        hint = did_you_mean(next(iter(by_city), name), zones)
        hint = hint or "give a name such as Europe/Rome, or an offset such as +01:00"
        raise PaloError(f"unknown time zone '{name}'", help=hint) from None
