"""Keys, as 128-bit numbers, and their times by RFC 9562. Nothing here asks the server."""

from uuid import UUID

from moments import GREGORIAN, MILLISECOND

NIL, MAX = 0, 2**128 - 1

# The kinds of key are the versions, and these two.
VERSIONLESS, NULL = "versionless", "null"
ALL_KINDS = frozenset([0, 1, 4, 6, 7, 8, VERSIONLESS, NULL])


def quote(key):
    return "NULL" if key is None else f"'{UUID(int=key)}'"


def kind_of(key):
    if key is None:
        return NULL
    return key >> 76 & 15 if key >> 62 & 3 == 2 else VERSIONLESS


def bits(rng, count):
    """Bounds go wrong at the extremes."""
    return rng.choice([0, 2**count - 1, rng.getrandbits(count), rng.getrandbits(count)])


def first_half(rng, layout, moment):
    """With no version. A time that the layout cannot hold becomes the nearest that it can."""
    if layout == 7:
        return min(max(moment // MILLISECOND, 0), 2**48 - 1) << 16 | bits(rng, 12)
    tick = min(max((moment - GREGORIAN) * 10 + rng.choice([0, 4, 9]), 0), 2**60 - 1)
    if layout == 6:
        return tick >> 12 << 16 | tick & 0xFFF
    if layout == 1:
        return (tick & 0xFFFFFFFF) << 32 | (tick >> 32 & 0xFFFF) << 16 | tick >> 48
    return rng.getrandbits(48) << 16 | bits(rng, 12)


def make_key(rng, kind, moment, among):
    """Keys of other kinds often begin as those of version `among` do, and so sort between them."""
    if kind == NULL:
        return None
    if kind == VERSIONLESS and rng.random() < 0.2:
        return rng.choice([NIL, MAX])
    layout = kind if kind == among or rng.random() < 0.5 else among
    version, variant = kind, 2
    if kind == VERSIONLESS:
        version, variant = rng.choice([among, among, 0, 15]), rng.choice([0, 1, 3])
    return (first_half(rng, layout, moment) | version << 12) << 64 | variant << 62 | bits(rng, 62)


def ulid_time(key):
    return None if key is None else (key >> 80) * MILLISECOND


def v7_time(key):
    return ulid_time(key) if kind_of(key) == 7 else None


def fine_v7_time(key):
    """The microsecond in which the key's 4,096th of a millisecond ends."""
    return ulid_time(key) + ((key >> 64 & 0xFFF) * 1000 + 999) // 4096


def v6_time(key):
    if kind_of(key) != 6:
        return None
    return GREGORIAN + (key >> 80 << 12 | key >> 64 & 0xFFF) // 10


def v1_time(key):
    return GREGORIAN + UUID(int=key).time // 10


def reading(readers):
    return lambda key: readers[kind_of(key)](key) if kind_of(key) in readers else None


BUILT_IN = "pg_catalog.uuid_extract_timestamp"


def time_functions(server):
    """Each SQL function that gives a key's time, with what it must give."""
    functions = {
        "uuidv7_timestamp": v7_time,
        "uuidv6_timestamp": v6_time,
        "uuidx_ulid_timestamp": ulid_time,
        "uuidx_timestamp": reading({1: v1_time, 6: v6_time, 7: v7_time}),
        "uuidx_timestamp_micros": reading({1: v1_time, 6: v6_time, 7: fine_v7_time}),
        "public.uuid_extract_timestamp": reading({1: v1_time, 7: v7_time}),
    }
    if server >= 17:
        functions[BUILT_IN] = reading({1: v1_time, 7: v7_time} if server >= 18 else {1: v1_time})
    return functions


def twin_column(function):
    """Where the twin table stores that function's result."""
    return function.replace(".", "_")
