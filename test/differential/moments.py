"""Times, as microseconds since 1970: where the awkward ones are, and how SQL spells them."""

from dataclasses import dataclass
from datetime import datetime, timedelta

MILLISECOND = 1000
SECOND = 1000 * MILLISECOND
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE
DAY = 24 * HOUR
EPOCH = datetime(1970, 1, 1)


def utc(*fields):
    return (datetime(*fields) - EPOCH) // timedelta(microseconds=1)


GREGORIAN = utc(1582, 10, 15)
V6_END = GREGORIAN + 2**60 // 10
V7_END = 2**48 * MILLISECOND


@dataclass(frozen=True)
class Era:
    """A moment, and a zone with its hours ahead of UTC before and after that moment."""

    moment: int
    zone: str
    offsets: tuple

    def near(self, rng):
        reach = rng.choice([3 * MILLISECOND, MINUTE, HOUR, 2 * HOUR, DAY, 2 * DAY, 400 * DAY])
        moment = self.moment + rng.randint(-reach, reach)
        if rng.random() < 0.25:  # the first or the last moment of a local day
            return moment - self.local(rng, moment) % DAY - rng.choice([0, 1])
        unit = rng.choice([1, 1, MILLISECOND, SECOND, 30 * MINUTE])
        return moment - moment % unit - rng.choice([0, 0, 0, 1])

    def local(self, rng, moment):
        return moment + round(rng.choice(self.offsets) * HOUR)


ERAS = [
    Era(utc(2025, 1, 1), "UTC", (0,)),
    Era(utc(2024, 3, 31, 1), "Europe/Berlin", (1, 2)),  # skips an hour
    Era(utc(2024, 10, 27, 1), "Europe/Berlin", (2, 1)),  # repeats one
    Era(utc(2018, 11, 4, 3), "America/Sao_Paulo", (-3, -2)),  # skips midnight
    Era(utc(2023, 11, 5, 5), "America/Havana", (-4, -5)),  # has midnight twice
    Era(utc(2006, 10, 29, 2, 31), "America/St_Johns", (-2.5, -3.5)),  # goes back to the day before
    Era(utc(2024, 4, 6, 15), "Australia/Lord_Howe", (11, 10.5)),
    Era(utc(2014, 10, 25, 22), "Europe/Moscow", (4, 3)),  # MSK changes its meaning
    Era(utc(2011, 12, 30, 10), "Pacific/Apia", (-10, 14)),  # skips a day
    Era(utc(1994, 12, 31, 10), "Pacific/Kiritimati", (-10, 14)),  # skips the last day of a year
    Era(utc(1867, 10, 19, 0, 31, 13), "America/Juneau", (15.04, -8.96)),  # repeats a day
    Era(0, "Asia/Kathmandu", (5.5,)),  # v7 begins
    Era(utc(2000, 1, 1), "Pacific/Pago_Pago", (-11,)),  # PostgreSQL's own zero
    Era(GREGORIAN, "UTC", (0,)),
    Era(V6_END, "Asia/Tokyo", (9,)),
    Era(V7_END, "America/New_York", (-4,)),
]


def spell(moment):
    """As a timestamp. Python's years end at 9999, but the calendar repeats every 400."""
    cycles, rest = divmod(moment, 146097 * DAY)
    time = EPOCH + timedelta(microseconds=rest)
    return f"{time.year + 400 * cycles:04}-{time:%m-%d %H:%M:%S.%f}"


def instant(moment):
    return "NULL" if moment is None else f"'{spell(moment)}+00'"
