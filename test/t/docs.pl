# The manual's SQL runs and does what it says, and the reference lists every function. The server
# preloads nothing, as a reader's does not.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;
use Uuidx qw(new_server value_of check_script);

my $node = new_server('docs');

# Whether a new connection can answer the query's condition and its order from the primary key. The
# examples' tables are small, so a scan of the whole table is ruled out.
sub uses_key {
    my ($query, $time_planning) = @_;
    my $plan = $node->safe_psql('examples',
        "SET enable_seqscan = off; SET uuidx.enable_time_planning = $time_planning; EXPLAIN $query");
    return $plan =~ /_pkey/ && $plan !~ /Sort/ && ($query !~ /WHERE/ || $plan =~ /Index Cond: .*\bid\b/);
}

for my $page ('README.md', glob 'docs/*.md') {

    # From such a comment on, a page needs more than one plain server.
    my ($text, $other_test) = split /^<!-- tested by (\S+) -->$/m, slurp_file($page);
    like(slurp_file($other_test), qr/\Q$page\E/, "$other_test reads $page") if $other_test;
    my $script = join '', $text =~ /^```sql\n(.*?)^```$/msg or next;

    value_of($node, 'DROP DATABASE IF EXISTS examples; CREATE DATABASE examples');
    $node->safe_psql('examples', 'CREATE EXTENSION uuidx') unless $page eq 'README.md';
    check_script($node, 'examples', $script, $page);

    for my $query ($script =~ /^(SELECT[^;]*);\s+-- uses the primary key$/mg) {
        my $name = "$page: " . $query =~ s/\s+/ /gr;
        ok(uses_key($query,  'on'),  "$name uses the key");
        ok(!uses_key($query, 'off'), "$name needs our planning for that");
    }
}

my $reference = slurp_file('docs/reference.md');
my @functions = split /\n/, value_of(
    $node, q{SELECT DISTINCT proname FROM pg_proc p JOIN pg_depend d ON d.objid = p.oid
    WHERE d.classid = 'pg_proc'::regclass AND d.refobjid = (SELECT oid FROM pg_extension WHERE extname = 'uuidx')}
);
cmp_ok(scalar @functions, '>', 50, 'the functions were found');
is_deeply([ grep { $reference !~ /`$_[(`]/ } @functions ], [], 'each has a reference entry');

done_testing();
