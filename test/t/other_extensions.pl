# Beside uuid-ossp, pg_uuidv7, pg_partman and TimescaleDB.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;
use Uuidx qw(new_server value_of error_of run_examples);

my $node      = new_server('neighbours', bare => 1);
my $available = value_of($node,
    "SELECT count(*) FROM pg_available_extensions WHERE name IN ('pg_uuidv7', 'pg_partman', 'timescaledb')");
plan skip_all => 'needs pg_uuidv7, pg_partman and TimescaleDB, which Debian has for PostgreSQL 18' if $available < 3;

$node->append_conf('postgresql.conf',
    "shared_preload_libraries = 'timescaledb, uuidx'\ntimescaledb.max_background_workers = 0");
$node->restart;
value_of($node, 'CREATE EXTENSION "uuid-ossp"; CREATE EXTENSION pg_uuidv7; CREATE EXTENSION uuidx');
run_examples($node, 'postgres', 'docs/partman-timescaledb.md');

is(
    value_of(
        $node, 'SELECT uuidx_timestamp(id) = uuid_v7_to_timestamptz(id) AND uuidx_timestamp(id) = uuid_timestamp(id)
        FROM unnest(ARRAY[uuidx_v7(), uuid_generate_v7(), generate_uuidv7()]) AS id'
    ),
    "t\nt\nt",
    "all read each other's times alike"
);
like(
    error_of(
        $node,
        "CREATE TABLE typed (id uuidx(7) PRIMARY KEY); SELECT create_hypertable('typed', by_range('id', interval '1 day'))"
    ),
    qr/invalid type for dimension/,
    'a hypertable takes no uuidx key, as the docs say'
);
like(
    error_of(
        $node, "CREATE TABLE ranged (id uuidx(7) PRIMARY KEY) PARTITION BY RANGE (id);
        SELECT partman.create_parent('public.ranged', 'id', '1 month', p_time_encoder => 'partman.uuid7_time_encoder', p_time_decoder => 'partman.uuid7_time_decoder')"
    ),
    qr/only supports partitioning of data types/,
    'nor does pg_partman'
);

done_testing();
