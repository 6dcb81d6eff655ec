import asyncio
import sys
from uuid import UUID

import asyncpg


async def main():
    conn = await asyncpg.connect()
    if sys.argv[1] != "uuid":
        await conn.set_builtin_type_codec("uuidx", codec_name="uuid")

    key = await conn.fetchval("INSERT INTO orders (total) VALUES (-1) RETURNING id")
    assert isinstance(key, UUID) and key.version == 7
    await conn.execute("UPDATE orders SET related = $1 WHERE id = $2", [key], key)

    for condition, value in [("id = $1", key), ("id = ANY ($1)", [key])]:
        query = f"SELECT id, related, uuidx_timestamp(id) FROM orders WHERE {condition}"
        assert "Index Cond" in str([row[0] for row in await conn.fetch("EXPLAIN " + query, value)])
        found, related, created = await conn.fetchrow(query, value)
        assert (found, related) == (key, [key])
        assert round(created.timestamp() * 1000) == key.int >> 80

    since = "SELECT max(id) FROM orders WHERE uuidx_timestamp(id) >= $1"
    assert await conn.fetchval(since, created) == key

    copied = UUID("017f22e2-79b0-7cc3-98c4-dc0c0c07398f")
    await conn.copy_records_to_table("orders", records=[(copied,)], columns=["id"])
    assert await conn.fetchval("SELECT min(id) FROM orders") == copied


asyncio.run(main())
