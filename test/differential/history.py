"""The generated column `kept`, whose stored values may no longer be what its expression gives.

The twin has a plain column of the same type, and goes through the same history. So PostgreSQL's
own casts say what each row holds.
"""

from moments import ERAS

UTC = "{} AT TIME ZONE 'UTC'"
# A column's type and its expression. PostgreSQL adds the cast to the column's type only after its
# test for immutability, so some of these depend on the time zone of the session that writes.
DEFINITIONS = [
    *[("timestamp", "{}"), ("date", "{}"), ("timestamptz", UTC)] * 2,
    *[("timestamp(3)", UTC), ("timestamp", UTC)] * 2,
    ("timestamp(0)", UTC),
    ("date", UTC),
    ("date", f"({UTC})::date"),
    ("timestamptz", f"({UTC})::date"),
    ("timestamptz(0)", "{}"),
    ("timestamptz(3)", "{}"),
    ("timestamp", "{} AT TIME ZONE '{zone}'"),
    ("timestamp", "date_trunc('hour', {} AT TIME ZONE INTERVAL '2 hours')"),
    ("timestamptz", f"date_trunc('day', {UTC}) AT TIME ZONE 'UTC'"),
]
# A first type, the expression, and a later type. ALTER TABLE casts the stored values.
CHANGES = [
    ("timestamptz(0)", "{}", "timestamptz(3)"),
    ("timestamptz(0)", "{}", "timestamptz"),
    ("timestamptz(3)", "{}", "timestamptz(6)"),
    ("timestamp", "{}", "timestamptz"),
    ("date", "{}", "timestamptz"),
    ("timestamp(0)", UTC, "timestamp(3)"),
    ("date", UTC, "timestamp"),
]


class KeptTime:
    def __init__(self, world, rng):
        self.function = rng.choice(world.likely_functions)
        self.zone = world.era.zone
        self.writer_zone, self.altering_zone = (
            rng.choice(["UTC", self.zone, rng.choice(ERAS).zone]) for _ in range(2)
        )
        self.first_type, self.template = rng.choice(DEFINITIONS)
        self.type = self.first_type
        if rng.random() < 0.4:
            self.first_type, self.template, self.type = rng.choice(CHANGES)
        self.is_repaired = rng.random() < 0.3

    @property
    def is_stale(self):
        """Whether a condition may miss rows. It must still return none that fails it."""
        return self.type != self.first_type and not self.is_repaired

    @property
    def base_type(self):
        return self.type.split("(")[0]

    def of(self, time):
        return self.template.format(time, zone=self.zone)

    def definition(self):
        expression = self.of(f"{self.function}(id)")
        return f"kept {self.first_type} GENERATED ALWAYS AS ({expression}) STORED"

    def change_type(self, table, repair):
        if self.type != self.first_type:
            yield f"SET LOCAL timezone = '{self.altering_zone}'"
            yield f"ALTER TABLE {table} ALTER kept TYPE {self.type}"
            if self.is_repaired:
                yield f"UPDATE {table} SET {repair}"
