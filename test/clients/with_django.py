import os
import sys
import uuid

import django
from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models

database = {"ENGINE": "django.db.backends.postgresql", "NAME": os.environ["PGDATABASE"]}
settings.configure(DATABASES={"default": database}, USE_TZ=True)
django.setup()


class UuidxField(models.UUIDField):
    def db_type(self, connection):
        return "uuidx(7)"

    def from_db_value(self, value, expression, connection):
        return self.to_python(value)


Key = models.UUIDField if sys.argv[1] == "uuid" else UuidxField
new_key = models.Func(function="uuidx_v7", output_field=models.UUIDField())


class Order(models.Model):
    if django.VERSION >= (5,):
        id = Key(primary_key=True, db_default=new_key)
    else:
        id = type("ReturnedKey", (Key,), {"db_returning": True})(primary_key=True, default=new_key)
    total = models.IntegerField()
    related = ArrayField(Key(), null=True)

    class Meta:
        app_label = "shop"
        db_table = "orders"


order = Order.objects.create(total=-1)
order.refresh_from_db()
key = order.id
assert isinstance(key, uuid.UUID) and key.version == 7
order.related = [key]
order.save()

created = models.Func("id", function="uuidx_timestamp", output_field=models.DateTimeField())
related = models.functions.Cast("related", ArrayField(models.UUIDField()))
orders = Order.objects.annotate(created=created, keys=related).defer("related")
for query in (orders.filter(id=key), orders.filter(id__in=[key, uuid.uuid4()])):
    assert "Index Cond" in query.explain()
    found = query.get()
    assert (found.id, found.keys) == (key, [key])
    assert round(found.created.timestamp() * 1000) == key.int >> 80

recent = orders.filter(created__gte=found.created)
assert found in recent
assert Key is models.UUIDField or "id >=" in recent.explain()
