import sys
import uuid

import sqlalchemy as sa
from sqlalchemy.orm import Session

from models import Item, Order, engine

for driver in ("psycopg2", "psycopg"):
    with Session(sa.create_engine(engine.url.set(drivername=f"postgresql+{driver}"))) as session:
        orders = [Order(total=2), Order(total=3)]
        session.add_all(orders)
        session.flush()
        key = orders[0].id
        assert isinstance(key, uuid.UUID) and key.version == 7
        assert session.get(Order, uuid.uuid4()) is None

        scans = sa.text("SELECT sum(seq_scan), sum(idx_scan) FROM pg_stat_xact_user_tables")
        for condition in (Order.id == key, Order.id.in_([key, uuid.uuid4()])):
            before = session.execute(scans).one()
            assert session.scalars(sa.select(Order).where(condition)).one() is orders[0]
            after = session.execute(scans).one()
            assert after[0] == before[0] and after[1] > before[1]

        keys = sa.cast(sa.func.array_agg(Item.order_id), sa.ARRAY(sa.Uuid))
        assert session.scalar(sa.select(keys)) == [session.scalar(sa.select(Item)).order.id]

reflected = sa.Table("orders", sa.MetaData(), autoload_with=engine)
assert reflected.c.id.type.compile(engine.dialect).lower() == sys.argv[1]
print("looked up")
