# What release 1.0.0 stored opens with today's library: as it is, updated, and from a dump.
use strict;
use warnings;

use File::Copy qw(copy);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;
use Upgrades qw(fill_database rows_of check_database check_catalog dump_of restore upgrade);
use Uuidx    qw(new_server set_clock value_of);

my $released = $ENV{UUIDX_RELEASED_POSTGRES};
SKIP: {
    skip "found no git history, or no PostgreSQL that 1.0.0 builds on: today's library stands in for it", 1
      unless $released;
    is(
        slurp_file('upgrades/uuidx--1.0.0.sql'),
        slurp_file("$ENV{UUIDX_RELEASED_SOURCE}/uuidx--1.0.0.sql"),
        'the frozen script is the released one'
    );
}

my %options = (preload => 1, settings => ['uuidx.scope = cluster']);
my $old     = new_server('released', %options, postgres => $released, clock => '+0', bare => 1);
value_of($old, "CREATE EXTENSION uuidx VERSION '1.0.0'");
fill_database($old);
my $rows = rows_of($old);
my $dump = dump_of($old);

# The counts follow from the hours in stored.sql.
my %counts = (orders => 3000, first_day => 24, ranged_edge => 37, timed_edge => 750, via_btree => 1765, via_bloom => 1);
is_deeply({ map { $_ => $rows->{$_} =~ s/\|.*//r } keys %counts }, \%counts, 'the release stored the rows');
is_deeply([ grep { $rows->{$_} =~ /^0\|/ } keys %$rows ], [], 'no table or view is empty');

set_clock('+100d');
my $generate = "SET uuidx.node = '02:00:00:00:00:01'; SELECT uuidx_v7(), uuidv6(), uuidx_clock_seq(uuidv1())";
my ($v7, $v6, $clock_seq) = split /\|/, value_of($old, $generate);
$old->stop;

# Today's library takes over the data directory, or gets it through pg_upgrade.
my $node = PostgreSQL::Test::Cluster->new('today');
if ($node->pg_version->major == $old->pg_version->major) {
    $old->backup_fs_cold('cold');
    $node->init_from_backup($old, 'cold');
} else {
    $node = upgrade($old, %options);
    copy($old->data_dir . '/uuidx.state', $node->data_dir) or die "uuidx.state: $!";
}
$node->start;

is(value_of($node, "SELECT extversion FROM pg_extension WHERE extname = 'uuidx'"), '1.0.0', 'it is still at 1.0.0');
is(
    value_of(
        $node, "SET uuidx.node = '02:00:00:00:00:01';
        SELECT uuidx_v7() > '$v7', uuidv6() > '$v6', uuidx_clock_seq(uuidv1()) <> $clock_seq, uuidx_clock_lead() > '99 days'"
    ),
    't|t|t|t',
    'the generators go on from a state file that is ahead of the clock'
);
check_database($node, $rows, 'before the update');

value_of($node, 'ALTER EXTENSION uuidx UPDATE');
check_database($node, $rows, 'after the update');
check_catalog($node, 'after the update');
$node->stop;

my $restored = restore($dump);
check_database($restored, $rows, 'restored');

done_testing();
