import sys
from datetime import datetime
from uuid import UUID

import psycopg
from psycopg.types import TypeInfo
from psycopg.types.uuid import UUIDBinaryLoader, UUIDLoader

conn = psycopg.connect(autocommit=True)
if sys.argv[1] != "uuid":
    TypeInfo.fetch(conn, "uuidx").register(conn)
    conn.adapters.register_loader("uuidx", UUIDLoader)
    conn.adapters.register_loader("uuidx", UUIDBinaryLoader)

(key,) = conn.execute("INSERT INTO orders (total) VALUES (-1) RETURNING id").fetchone()
assert isinstance(key, UUID) and key.version == 7
conn.execute("UPDATE orders SET related = %s WHERE id = %s", [[key], key])

for condition, value in [("id = %s", key), ("id = ANY (%s)", [key])]:
    query = f"SELECT id, related, uuidx_timestamp(id) FROM orders WHERE {condition}"
    assert "Index Cond" in str(conn.execute("EXPLAIN " + query, [value]).fetchall())
    for binary in (False, True):
        found, related, created = conn.execute(query, [value], binary=binary).fetchone()
        assert (found, related) == (key, [key])
        assert isinstance(created, datetime)
        assert round(created.timestamp() * 1000) == key.int >> 80

since = "SELECT id FROM orders WHERE uuidx_timestamp(id) >= %s"
assert (key,) in conn.execute(since, [created]).fetchall()

copied = UUID("017f22e2-79b0-7cc3-98c4-dc0c0c07398f")
with conn.cursor().copy("COPY orders (id) FROM STDIN (FORMAT binary)") as copy:
    copy.set_types(["uuid"])
    copy.write_row([copied])
with conn.cursor().copy("COPY (SELECT min(id) FROM orders) TO STDOUT (FORMAT binary)") as copy:
    copy.set_types(["uuid"])
    assert list(copy.rows()) == [(copied,)]
