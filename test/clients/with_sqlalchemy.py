import sys
import uuid

import sqlalchemy as sa
from sqlalchemy.dialects import postgresql
from sqlalchemy.orm import Session, declarative_base


class Uuidx(sa.types.UserDefinedType):
    cache_ok = True

    def get_col_spec(self, **kwargs):
        return "uuidx(7)"

    def column_expression(self, column):
        return sa.cast(column, postgresql.UUID(as_uuid=True))


Key = postgresql.UUID(as_uuid=True) if sys.argv[1] == "uuid" else Uuidx()


class Order(declarative_base()):
    __tablename__ = "orders"
    id = sa.Column(Key, primary_key=True, server_default=sa.func.uuidx_v7())
    total = sa.Column(sa.Integer)
    related = sa.Column(postgresql.ARRAY(Key))


engine = sa.create_engine("postgresql+psycopg2://", future=True)
assert f"id {sys.argv[1]} DEFAULT".lower() in (
    str(sa.schema.CreateTable(Order.__table__).compile(engine)).lower()
)

with Session(engine) as session:
    order = Order(total=-1)
    session.add(order)
    session.flush()
    key = order.id
    assert isinstance(key, uuid.UUID) and key.version == 7
    order.related = [key]
    session.commit()

    related = sa.cast(Order.related, postgresql.ARRAY(postgresql.UUID(as_uuid=True)))
    scans = sa.text("SELECT seq_scan, idx_scan FROM pg_stat_xact_user_tables")
    for condition in (Order.id == key, Order.id.in_([key, uuid.uuid4()])):
        before = session.execute(scans).one()
        query = sa.select(Order.id, related, sa.func.uuidx_timestamp(Order.id)).where(condition)
        found, keys, created = session.execute(query).one()
        assert (found, keys) == (key, [key])
        assert round(created.timestamp() * 1000) == key.int >> 80
        after = session.execute(scans).one()
        assert after.seq_scan == before.seq_scan and after.idx_scan > before.idx_scan
