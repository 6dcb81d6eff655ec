\pset format unaligned
\pset tuples_only on
\pset null NULL
\set id 'f81d4fae-7dec-11d0-a765-00a0c91e6bf6'
\set suffix '7r3n7twzfc278aes80m34hwtzp'

SELECT uuidx_to_typeid(:'id'), uuidx_to_typeid(id => :'id'::uuidx, prefix => 'line_item');
SELECT uuidx_to_typeid(uuidx_nil(), 'a'), uuidx_to_typeid(uuidx_max(), repeat('z', 63));
SELECT uuidx_from_typeid(input) = :'id', uuidx_from_typeid(input => input, prefix => prefix) = :'id',
       quote_literal(uuidx_typeid_prefix(input))
FROM unnest(ARRAY['', 'a', 'a__b', repeat('z', 63)]) AS prefix, uuidx_to_typeid(:'id', prefix) AS input;
SELECT uuidx_to_typeid(:'id', NULL), uuidx_from_typeid(NULL), uuidx_from_typeid(NULL, 'a'), uuidx_typeid_prefix(NULL);

-- Both readers refuse the same texts.
SELECT error, error = error_of(format('SELECT uuidx_typeid_prefix(%L)', input))
FROM unnest(ARRAY['', 'cart_', '_' || :'suffix', '_cart_' || :'suffix', 'cart__' || :'suffix', 'Cart_' || :'suffix',
    'v2_' || :'suffix', 'café_' || :'suffix', repeat('z', 64) || '_' || :'suffix', ' ' || :'suffix', :'suffix' || E'\n',
    'cart_' || upper(:'suffix'), 'cart_' || left(:'suffix', 25), 'cart_' || :'suffix' || '0',
    'cart_' || replace(:'suffix', '0', 'o'), 'cart_8' || repeat('0', 25), 'cart_' || repeat('0', 2000)]) AS input,
    error_of(format('SELECT uuidx_from_typeid(%L)', input)) AS error;

SELECT error_of(format('SELECT uuidx_from_typeid(%L, %L)', uuidx_to_typeid(:'id', found), wanted))
FROM (VALUES ('cart', 'user'), ('cart', 'car'), ('cart', 'CART'), ('cart', ''), ('', 'cart')) AS t (found, wanted);

SELECT error_of(format('SELECT uuidx_to_typeid(uuidx_nil(), %L)', prefix))
FROM unnest(ARRAY['Cart', 'cart_', '_', 'v2', 'café', repeat('z', 64)]) AS prefix;
