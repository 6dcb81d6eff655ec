'use strict';
const assert = require('node:assert/strict');
const pg = require('pg');

async function main() {
  const client = new pg.Client();
  await client.connect();
  if (process.argv[2] !== 'uuid') {
    const {rows: [{oid}]} = await client.query(`SELECT 'uuidx[]'::regtype::oid AS oid`);
    pg.types.setTypeParser(oid, pg.types.getTypeParser(2951));  // uuid[]
  }

  const {rows: [{id}]} = await client.query('INSERT INTO orders (total) VALUES (-1) RETURNING id');
  assert.match(id, /^[0-9a-f]{8}-[0-9a-f]{4}-7/);
  await client.query('UPDATE orders SET related = $1 WHERE id = $2', [[id], id]);

  const created = new Date(parseInt(id.replace('-', '').slice(0, 12), 16));
  for (const [condition, value] of [['id = $1', id], ['id = ANY ($1)', [id]]]) {
    const query =
        `SELECT id, related, uuidx_timestamp(id) AS created FROM orders WHERE ${condition}`;
    assert.match(
        JSON.stringify((await client.query(`EXPLAIN ${query}`, [value])).rows), /Index Cond/);
    assert.deepEqual((await client.query(query, [value])).rows, [{id, related: [id], created}]);
  }

  const since = 'SELECT max(id) AS id FROM orders WHERE uuidx_timestamp(id) >= $1';
  assert.deepEqual((await client.query(since, [created])).rows, [{id}]);
  await client.end();
}

main();
