// Reads the SQL edition from standard input, and uses it in PGlite, whose clock has whole
// milliseconds.
'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const {PGlite} = require('@electric-sql/pglite');

async function main() {
  const edition = fs.readFileSync(0, 'utf8');
  const db = new PGlite();
  const row = async (sql, values) => (await db.query(sql, values, {rowMode: 'array'})).rows[0];

  await db.exec(edition);
  await db.exec(`
    CREATE TABLE orders (id uuid PRIMARY KEY DEFAULT uuidx_v7() CHECK (uuidx_has_version(id, 7)),
                         v6 uuid DEFAULT uuidv6(), n serial);
    INSERT INTO orders SELECT FROM generate_series(1, 5000);`);
  await db.exec(edition);
  for (let i = 0; i < 200; ++i) await db.exec('INSERT INTO orders DEFAULT VALUES');
  assert.deepEqual(
      await row(`SELECT count(*), count(*) FILTER (WHERE is_wrong) FROM (
          SELECT id <= lag(id) OVER w OR v6 <= lag(v6) OVER w AS is_wrong
          FROM orders WINDOW w AS (ORDER BY n)) AS pairs`),
      [5200, 0]);

  const hour = 3600 * 1000;
  const recent = 'SELECT count(*) FROM orders WHERE uuidv7_between(id, $1, $2)';
  assert.deepEqual(await row(recent, [new Date(Date.now() - hour), 'infinity']), [5200]);
  await db.exec('ANALYZE orders');
  const [plan] = await row(`EXPLAIN (FORMAT JSON) ${recent}`, ['2020-01-01', '2021-01-01']);
  assert.match(JSON.stringify(plan), /Index Cond/);

  // The examples of RFC 9562 and of the reference.
  assert.deepEqual(
      await row(`SELECT uuidv7_timestamp('017f22e2-79b0-7cc3-98c4-dc0c0c07398f'),
                        uuidv6_timestamp('1ec9414c-232a-6b00-b3c8-9f6bdeced846'),
                        uuidx_format('f81d4fae-7dec-11d0-a765-00a0c91e6bf6', 'ulid'),
                        uuidx_from_typeid('user_7r3n7twzfc278aes80m34hwtzp')`),
      [
        new Date('2022-02-22T19:22:22Z'), new Date('2022-02-22T19:22:22Z'),
        '7R3N7TWZFC278AES80M34HWTZP', 'f81d4fae-7dec-11d0-a765-00a0c91e6bf6'
      ]);
  await assert.rejects(row(`SELECT uuidx_parse('none', 'ulid')`), {code: '22P02'});

  assert.deepEqual(
      await row('SELECT min(n), max(n) FROM uuidx_rows_after(NULL::orders, max_rows => 10)'),
      [1, 10]);

  console.log((await row('SELECT version()'))[0]);
  await db.close();
}

main();
