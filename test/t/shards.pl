# The recipe of docs/shards.md, on three servers behind postgres_fdw.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;
use Uuidx qw(new_server value_of run_examples code_blocks);

my $page   = 'docs/shards.md';
my @shards = map { new_server("shard$_") } 1 .. 3;
my %addresses =
  map { ("host 'shard$_'" => sprintf "host '%s', port '%d'", $shards[ $_ - 1 ]->host, $shards[ $_ - 1 ]->port) } 1 .. 3;

# The page's first block is for each shard; the coordinator skips it.
my ($on_each_shard) = code_blocks($page, 'sql');
for my $i (0 .. 2) {
    value_of($shards[$i], $on_each_shard);
    value_of($shards[$i], "INSERT INTO orders (region, total) SELECT $i + 1, generate_series(1, 20000)");
    value_of($shards[$i],
        "INSERT INTO archive SELECT uuidv7_at(make_date(2022 + $i, 1, 1) + n), $i + 1, n FROM generate_series(0, 364) n"
    );
}

my $coordinator = new_server('coordinator');
run_examples($coordinator, 'postgres', $page, %addresses, $on_each_shard => '');
is(value_of($coordinator, 'SELECT count(DISTINCT id), count(DISTINCT region) FROM orders'),
    '60000|3', "the shards' own keys do not collide");

sub remote_queries {
    my ($query) = @_;
    return value_of($coordinator, "EXPLAIN (VERBOSE) $query") =~ /Remote SQL: (.*)/g;
}
my $range = qr/WHERE .*id >= /;
is(
    scalar(
        grep { /$range/ }
          remote_queries("SELECT * FROM orders WHERE uuidv7_timestamp(id) >= (SELECT now() - interval '1 hour')")
    ),
    3,
    'a time relative to now reaches each shard as a key range'
);

my @sent = remote_queries(
    "SELECT * FROM archive WHERE uuidv7_timestamp(id) >= '2023-06-01' AND uuidv7_timestamp(id) < '2023-07-01'");
is(scalar @sent, 1, 'shards by time are pruned');
like($sent[0], $range, 'and the one left gets a key range');
is(
    value_of(
        $coordinator,
        "SELECT count(*), min(region) FROM archive WHERE uuidv7_timestamp(id) >= '2023-06-01' AND uuidv7_timestamp(id) < '2023-07-01'"
    ),
    '30|2',
    'and gives the rows of that month'
);

done_testing();
