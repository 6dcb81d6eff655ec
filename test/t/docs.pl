# The docs' SQL runs and gives what it says, and the reference lists every function.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;
use Uuidx qw(new_server value_of run_examples);

my $node = new_server('docs', preload => 1);

# These need more than one plain server, and have tests of their own.
my %elsewhere = map { ("docs/$_.md" => 1) } qw(shards partman-timescaledb);
for my $page ('README.md', grep { !$elsewhere{$_} } glob 'docs/*.md') {
    next unless slurp_file($page) =~ /^```sql$/m;
    value_of($node, 'DROP DATABASE IF EXISTS examples; CREATE DATABASE examples');
    $node->safe_psql('examples', 'CREATE EXTENSION uuidx') unless $page eq 'README.md';
    run_examples($node, 'examples', $page);
}

my $reference = slurp_file('docs/reference.md');
my @functions = split /\n/, value_of(
    $node, q{SELECT DISTINCT proname FROM pg_proc p JOIN pg_depend d ON d.objid = p.oid
    WHERE d.classid = 'pg_proc'::regclass AND d.refobjid = (SELECT oid FROM pg_extension WHERE extname = 'uuidx')}
);
cmp_ok(scalar @functions, '>', 50, 'the functions were found');
is_deeply([ grep { $reference !~ /`$_[(`]/ } @functions ], [], 'each has a reference entry');

sub has_heading {
    my ($page, $anchor) = @_;
    return -e $page && grep { $_ eq $anchor }
      map { lc($_) =~ s/[^\w -]//gr =~ tr/ /-/r } slurp_file($page) =~ /^#+ (.*)/mg;
}

my @missing;
for my $page ('README.md', glob 'docs/*.md docs/*/*.md') {
    my $text      = slurp_file($page);
    my $directory = $page =~ s{[^/]*$}{}r;
    push @missing, grep { !-e } (map { "$directory$_" } $text =~ /\]\(([^):#]+)[^):]*\)/g),
      $text =~ m{`((?:sql|test|src|scripts)/[\w/.]*)`}g;
    while ($text =~ /\]\(([^):#]*)#([^)]+)\)/g) {
        my ($target, $anchor) = ($1 ? "$directory$1" : $page, $2);
        push @missing, "$target#$anchor" unless has_heading($target, $anchor);
    }
}
is_deeply(\@missing, [], 'each link, its heading and each named file exists');

done_testing();
