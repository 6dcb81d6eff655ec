\pset format unaligned
\pset tuples_only on
\pset null NULL
\set id 'f81d4fae-7dec-11d0-a765-00a0c91e6bf6'
\set suffix '7r3n7twzfc278aes80m34hwtzp'

-- A short id of fewer than 16 digits is read, with a warning.
SELECT uuidx_parse('12345', 'base62');
\set VERBOSITY terse
SELECT count(uuidx_parse(input, style)) FROM (VALUES
    ('NULL', 'base57'), ('None', 'base57'), (' id ', 'base57'), ('undefined', 'base62'),
    ('z', 'base58'), (repeat('z', 15), 'base58-flickr')) AS t (input, style);
SELECT count(uuidx_parse(input, style)) FROM (VALUES
    (repeat('z', 16), 'base58'), (repeat('0', 22), 'base62'), ('7', 'integer'), ('2.25.7', 'oid')
) AS t (input, style);
\set VERBOSITY default

-- A wrong character or length is named, although the text also begins like too large a number.
SELECT error_of(format('SELECT uuidx_parse(%L, %L)', input, style)) FROM (VALUES
    ('N/A', 'ulid'), ('none', 'ulid'), ('NaN', 'ulid'), (:'id', 'ulid'), (repeat('f', 32), 'ulid'),
    (:'id', 'base64url'), (repeat('f', 32), 'base32hex'), (repeat('f', 32), 'base62'),
    (repeat('9', 40) || 'x', 'integer')) AS t (input, style);

SELECT error_of(format('SELECT uuidx_from_typeid(%L)', input)) FROM unnest(ARRAY[
    'user-' || :'suffix', 'cart' || :'suffix', 'User:' || :'suffix', 'user_none', repeat('z', 26)
]) AS input;

-- The type names the function that reads another system's id.
SELECT error_of(format('SELECT %L::uuidx', input))
FROM unnest(ARRAY[upper(:'suffix'), 'user_' || :'suffix', 'user_none']) AS input;

SELECT input, uuidx_input_is_valid(input, 'ulid'), uuidx_input_is_valid(input, 'base62'),
       uuidx_input_is_valid(input => input, style => 'TypeID')
FROM unnest(ARRAY[:'suffix', upper(:'suffix'), 'user_' || :'suffix', 'user-' || :'suffix',
    repeat('z', 15), repeat('z', 16), repeat('z', 22), :'id', '', NULL]) AS input;

-- Each style accepts its own text, and not that text with a character more.
SELECT count(*) FILTER (WHERE uuidx_input_is_valid(input, style)),
       count(*) FILTER (WHERE uuidx_input_is_valid(input || '0', style))
FROM unnest('{canonical,hex,braces,urn,integer,oid,oid-urn,oid-iri,ulid,base32hex,base64url,base64,
    base57,base58,base58-flickr,base62}'::text[]) AS style, uuidx_format(:'id', style) AS input;
SELECT uuidx_input_is_valid('x', NULL);
SELECT error_of($$SELECT uuidx_input_is_valid('x', 'base85')$$);
