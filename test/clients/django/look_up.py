import uuid

from django.contrib.postgres.aggregates import ArrayAgg
from django.contrib.postgres.fields import ArrayField
from django.db import models

from shop.models import Item, Order

order = Order.objects.get(total=42)
key = order.id
assert isinstance(key, uuid.UUID) and key.version == 7
assert Item.objects.get().order_id == key

for query in (Order.objects.filter(id=key), Order.objects.filter(id__in=[key, uuid.uuid4()])):
    assert "Index Cond" in query.explain()
    assert query.get() == order

keys = models.functions.Cast(ArrayAgg("order_id"), ArrayField(models.UUIDField()))
assert Item.objects.aggregate(keys=keys) == {"keys": [key]}

Order(total=1).full_clean()
created = Order.objects.bulk_create([Order(total=2), Order(total=3)])
assert not isinstance(created[0].id, uuid.UUID), "the page's warning no longer holds"
orders = Order.objects.filter(total__in=[2, 3])
assert [each.id.version for each in orders] == [7, 7]
assert Order.objects.bulk_update(orders, ["total"]) == 2
order.save()
assert order.delete()[0] == 2
print("looked up")
