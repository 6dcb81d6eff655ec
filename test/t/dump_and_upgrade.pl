# pg_dump and pg_upgrade carry the data, the operator families and the plans.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;
use Uuidx qw(new_server value_of run_ok);

my $old = new_server('old');
value_of(
    $old, q{
    CREATE EXTENSION amcheck;
    CREATE TABLE orders (id uuidx(7) PRIMARY KEY DEFAULT uuidv7(), n int, created timestamptz GENERATED ALWAYS AS (uuidx_timestamp(id)) STORED);
    INSERT INTO orders (id, n) SELECT uuidv7_at(timestamptz '2024-01-01' + n * interval '1 hour'), n FROM generate_series(1, 5000) n;
    CREATE INDEX ON orders USING brin (id uuidx_minmax_multi_ops);
    CREATE TABLE lines (id uuid PRIMARY KEY REFERENCES orders, n int);
    INSERT INTO lines SELECT id, n FROM orders;
    CREATE TABLE hashed (id uuidx) PARTITION BY HASH (id);
    CREATE TABLE hashed_0 PARTITION OF hashed FOR VALUES WITH (MODULUS 2, REMAINDER 0);
    CREATE TABLE hashed_1 PARTITION OF hashed FOR VALUES WITH (MODULUS 2, REMAINDER 1);
    INSERT INTO hashed SELECT id FROM orders;
    CREATE VIEW first_day AS SELECT * FROM orders WHERE uuidx_timestamp(id) < date '2024-01-02';
    CREATE VIEW paging AS SELECT n FROM orders WHERE (uuidx_timestamp(id), id) > (timestamptz '2024-07-26', uuidx_nil());
}
);

my %queries = (
    data =>
      q{SELECT md5(string_agg((o, l, h.tableoid::regclass)::text, '' ORDER BY o.id)), (SELECT count(*) FROM first_day), (SELECT count(*) FROM paging)
        FROM orders o JOIN lines l USING (id) JOIN hashed h USING (id)},
    'column types' =>
      q{SELECT format_type(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = 'orders'::regclass AND attnum = 1},
    'operator families' =>
      q{SELECT opfname, opfmethod, (SELECT count(*) FROM pg_amop WHERE amopfamily = f.oid), (SELECT count(*) FROM pg_amproc WHERE amprocfamily = f.oid)
        FROM pg_opfamily f WHERE opfname LIKE 'uuidx%' ORDER BY 1, 2}
);
my %before = map { $_ => value_of($old, $queries{$_}) } keys %queries;

sub check {
    my ($node, $how) = @_;
    is(value_of($node, $queries{$_}), $before{$_}, "$how: equal $_") for sort keys %queries;
    is(value_of($node, "SELECT count(*) FROM pg_opclass WHERE opcname LIKE 'uuidx%' AND amvalidate(oid)"),
        5, "$how: amvalidate");
    is(value_of($node, "SELECT count(*) FROM bt_index_check('orders_pkey', true)"), 1, "$how: amcheck");
    value_of($node, 'ANALYZE');
    for my $query (
        'SELECT * FROM orders o JOIN lines l ON o.id = l.id WHERE o.n = 1',
        'SELECT * FROM orders o JOIN lines l ON o.id = l.id WHERE l.n = 1',
        'TABLE first_day'
      )
    {
        like(value_of($node, "EXPLAIN $query"), qr/Index Cond/, "$how: $query");
    }
    return;
}

my $dump = $old->basedir . '/dump';
run_ok([ 'pg_dump', '--format=custom', "--file=$dump", $old->connstr('postgres') ], 'pg_dump');
$old->stop;
my $restored = new_server('restored', bare => 1);
run_ok([ 'pg_restore', '--exit-on-error', '--dbname', $restored->connstr('postgres'), $dump ], 'pg_restore');
check($restored, 'restored');
$restored->stop;

my $new = new_server('new', bare => 1);
$new->stop;
my $bin = $new->config_data('--bindir');
run_ok(
    [
        'env',          '--chdir', $new->basedir,  'pg_upgrade', '--no-sync', '-d',
        $old->data_dir, '-D',      $new->data_dir, '-b',         $bin,        '-B',
        $bin,           '-s',      $new->host,     '-p',         $old->port,  '-P',
        $new->port
    ],
    'pg_upgrade'
);
$new->start;
check($new, 'upgraded');

done_testing();
