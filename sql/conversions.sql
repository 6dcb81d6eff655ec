\pset format unaligned
\pset tuples_only on
\pset null NULL
\set id 'f81d4fae-7dec-11d0-a765-00a0c91e6bf6'

CREATE TEMP TABLE ids AS SELECT scrambled(n) AS id FROM generate_series(1, 1000) n UNION ALL VALUES (uuidx_nil()), (uuidx_max());

SELECT style, uuidx_format(:'id', style), (SELECT bool_and(uuidx_parse(uuidx_format(id, style), upper(style)) = id) FROM ids)
FROM unnest('{canonical,hex,braces,urn,integer,oid,oid-urn,oid-iri,ulid,base32hex,base64url,base64,base57,base58,base58-flickr,base62}'::text[]) AS style;
SELECT layout, uuidx_to_bytes(:'id', layout), (SELECT bool_and(uuidx_from_bytes(uuidx_to_bytes(id, layout), upper(layout)) = id) FROM ids)
FROM unnest('{rfc,microsoft,mysql,java-legacy}'::text[]) AS layout;
SELECT uuidx_to_bytes('01904bcc-f32e-7209-a817-17d9356c5c98', 'microsoft') = '\xcc4b90012ef30972a81717d9356c5c98';
SELECT bool_and(uuidx_format(id, 'base64url') = translate(encode(uuid_send(id), 'base64'), '+/=', '-_')) FROM ids;
SELECT bool_and(uuidx_format(id, 'base64') = encode(uuid_send(id), 'base64')) FROM ids;

SELECT uuidx_parse(input, style) = :'id' FROM (VALUES
    ('7r3n7twzfc278aes80m34hwtzp', 'ulid'), ('v0ekvbjttg8t19r502gci7jbuo======', 'base32hex'),
    (' -B1Prn3sEdCnZQCgyR5r9g== ', 'base64url'), ('00329800735698586629295641978511506172918', 'integer')) AS t (input, style);

SELECT error_of(format('SELECT uuidx_parse(%L, %L)', input, style)) FROM (VALUES
    ('8' || repeat('Z', 25), 'ulid'), ('7R3N7TWZFC278AES80M34HWTZU', 'ulid'), ('7R3N7TWZFC278AES80M34HWTZP=', 'ulid'),
    ('V0EKVBJTTG8T19R502GCI7JBUP', 'base32hex'), ('V0EKVBJTTG8T19R502GCI7JBUO==', 'base32hex'),
    ('-B1Prn3sEdCnZQCgyR5r9h', 'base64url'), ('+B1Prn3sEdCnZQCgyR5r9g', 'base64url'),
    ('340282366920938463463374607431768211456', 'integer'), ('-1', 'integer'),
    (:'id', 'hex'), (:'id', 'urn'), (replace(:'id', '-', ''), 'canonical'), (:'id', 'base85')) AS t (input, style);
-- Short ids are filled at the front, and read without that filling. Letter case matters.
SET client_min_messages = error;
SELECT style, uuidx_format(uuidx_nil(), style), uuidx_parse('z', style), uuidx_parse(' Z ', style)
FROM unnest('{base57,base58,base58-flickr,base62}'::text[]) AS style;
RESET client_min_messages;
SELECT uuidx_parse('+B1Prn3sEdCnZQCgyR5r9g', 'base64') = :'id';
SELECT error_of(format('SELECT uuidx_parse(%L, %L)', input, style)) FROM (VALUES
    ('nAGVnUmwx1bc28ViZHgbmW', 'base57'), ('Xe22Ufx0', 'base58'), ('wD22tEXs3RXBjieaEk537l', 'base58-flickr'),
    ('7YBUW ZR1', 'base62'), ('', 'base62'), ('7n42DGM5Tflk9n8mt7Fhc8', 'base62'), (repeat('z', 22), 'base57'),
    ('07YBUWgZR1mKSqGyj9tVViw', 'base62'), ('-B1Prn3sEdCnZQCgyR5r9g==', 'base64'),
    ('+B1Prn3sEdCnZQCgyR5r9g=', 'base64'), ('+B1Prn3sEdCnZQCgyR5r9h==', 'base64')) AS t (input, style);
SELECT error_of($$SELECT uuidx_to_bytes(uuidx_nil(), 'oracle')$$);
SELECT uuidx_try_parse(' 2.25.1'), uuidx_try_parse('nope'), uuidx_try_parse(''), uuidx_try_parse(repeat(' ', 2000) || :'id');

-- Casts
SELECT :'id'::uuidx::bytea, :'id'::uuidx::numeric, 10.00::uuidx, 1e20::uuidx;
SELECT bool_and(id::uuidx::bytea::uuidx = id AND id::uuidx::numeric::uuidx = id) FROM ids;
SELECT error_of(format('SELECT %L::numeric::uuidx', n))
FROM unnest('{340282366920938463463374607431768211456, -1, 1e2000, Infinity, 0.5, NaN}'::text[]) AS n;
SELECT error_of(format(call, repeat('x', size))) FROM unnest(ARRAY[15, 17]) AS size,
    unnest(ARRAY['SELECT %L::bytea::uuidx', 'SELECT uuidx_from_bytes(%L)']) AS call ORDER BY 1;

-- The RFC's v1 and v6 vectors have the same fields.
SELECT uuidv1_to_v6('c232ab00-9414-11ec-b3c8-9f6bdeced846'), uuidv6_to_v1('1ec9414c-232a-6b00-b3c8-9f6bdeced846');
SELECT count(*) > 5, bool_and(uuidv6_to_v1(uuidv1_to_v6(id)) = id) FROM ids WHERE uuidx_version(id) = 1;
SELECT error_of('SELECT uuidv1_to_v6(uuidv6())'), error_of('SELECT uuidv6_to_v1(uuidx_nil())');
