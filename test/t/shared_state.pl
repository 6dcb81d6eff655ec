# The settings, and the state file when it is missing, damaged or cannot be written.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;
use Uuidx qw(new_server start_with_clock set_clock write_file value_of error_of count_in_log);

my $plain = new_server('plain');
for my $sql (
    'SET uuidx.scope = cluster; SELECT uuidx_v7()',
    'SELECT uuidv6(); SET uuidx.scope = cluster; SELECT uuidv6()',
    'SET uuidx.scope = cluster; SELECT uuidv1()',
    'SET uuidx.scope = cluster; SELECT uuidx_clock_lead()',
    "SET uuidx.node = '02:00:00:00:00:01'; SELECT uuidv1()"
  )
{
    like(error_of($plain, $sql), qr/55000.*HINT: .*shared_preload_libraries/s, "not preloaded: $sql");
}
$plain->stop;

my $node = new_server('shared', preload => 1, clock => '2030-01-01 00:00:00', settings => ['uuidx.scope = cluster']);
my $path = $node->data_dir . '/uuidx.state';

sub restart_at {
    my ($time, $content) = @_;
    $node->stop;
    write_file($path, $content) if defined $content;
    return start_with_clock($node, $time);
}

ok(!-e $path, 'there is no file before the first call');
is(value_of($node, 'SELECT uuidx_timestamp(uuidx_v7())'), '2030-01-01 00:00:00+00', 'a missing file is a first start');
is(count_in_log($node, qr/damaged/),                      0,                        'and is not logged');

my $written = slurp_file($path);
set_clock('2030-01-01 00:00:00.5');
value_of($node, 'SELECT count(uuidx_v7()) FROM generate_series(1, 1000)');
ok(slurp_file($path) eq $written, 'calls within the reservation write nothing');

is(value_of($node, "SET uuidx.node = '08-00-2B-01-02-03'; SELECT uuidx_node(uuidv1())"),
    '08:00:2b:01:02:03', 'a fixed node');
like(error_of($node, "SET uuidx.node = '08:00:2b'"), qr/22023.*HINT/s, 'a bad node');
my @addresses = grep { /[1-9a-f]/ } map { slurp_file($_) =~ /(\S+)/ } glob '/sys/class/net/*/address';
my (undef, $hardware, $no_hardware) = $node->psql('postgres', 'SET uuidx.node = Hardware; SELECT uuidx_node(uuidv1())');
ok(
    @addresses ? (grep { $_ eq $hardware } @addresses) : $hardware =~ /^.[02468ace]:/
      || $no_hardware =~ /no network interface/,
    "the hardware node is an interface's"
);

# On a frozen clock, only the clock sequence keeps these apart.
my $fixed_v1 = "SET uuidx.node = '02:00:00:00:00:01'; SELECT uuidv1()";
my %seen;
for (1 .. 3) {
    restart_at('2030-01-01 00:00:00');
    $seen{ value_of($node, $fixed_v1) } = 1;
}
is(scalar keys %seen, 3, 'no v1 repeats across restarts');

# Format version 1, built from its description in docs/contributing.md. It must stay readable.
sub crc32c {
    my ($bytes) = @_;
    my $crc = 0xffff_ffff;
    for my $byte (unpack 'C*', $bytes) {
        $crc ^= $byte;
        $crc = $crc >> 1 ^ ($crc & 1 ? 0x82f6_3b78 : 0) for 1 .. 8;
    }
    return $crc ^ 0xffff_ffff;
}
my $seconds = 2_208_988_800;                              # 2040-01-01
my $ticks   = ($seconds + 12_219_292_800) * 10_000_000;
my $body    = pack('q4',     $ticks,  $seconds * 4_096_000, 0, $ticks) . "\xff" x 2047 . "\x7f";
my $image   = pack('a8 L L', 'uuidx', 1, crc32c($body)) . $body;

restart_at('2030-01-01 00:00:00', $image);
is(
    value_of($node, 'SELECT uuidx_timestamp(uuidx_v7()), uuidx_timestamp(uuidv6()), uuidx_clock_seq(uuidv1())'),
    '2040-01-01 00:00:00+00|2040-01-01 00:00:00+00|16383',
    'format 1 gives both times, and the one unused clock sequence'
);

# A directory in the place of the temporary file stops every write.
mkdir "$path.tmp" or die "$path.tmp: $!";
like(error_of($node, 'SELECT uuidx_reset_clock()'), qr/could not write file/, 'a reset that cannot be saved fails');
rmdir "$path.tmp" or die "$path.tmp: $!";
is(value_of($node, 'SELECT uuidx_timestamp(uuidx_v7())::date'), '2040-01-01', 'and forgets nothing');
value_of($node, 'SELECT uuidx_reset_clock()');
restart_at('2030-01-01 00:00:05');
is(value_of($node, 'SELECT uuidx_timestamp(uuidx_v7())'), '2030-01-01 00:00:05+00', 'a reset outlasts a restart');

mkdir "$path.tmp" or die "$path.tmp: $!";
set_clock('2030-01-02 00:00:00');
for my $function (qw(uuidx_v7 uuidv6 uuidv1 uuidx_v7 uuidv1)) {
    like(
        error_of($node, "SELECT $function()"),
        qr/could not write file "uuidx.state.tmp": Is a directory/,
        "$function hands out nothing unreserved"
    );
}
rmdir "$path.tmp" or die "$path.tmp: $!";
is(value_of($node, 'SELECT count(id) FROM unnest(ARRAY[uuidx_v7(), uuidv6(), uuidv1()]) id'),
    3, 'calls work again once the file can be written');

for my $case (
    [ '',                  'wrong size' ],
    [ "$image\0",          'wrong size' ],
    [ 'x' x length $image, 'no uuidx state file' ],
    [ $image =~ s/^(.{8})..../$1 . pack('L', 2)/ser, 'unknown format version' ],
    [ $image =~ s/\x7f$/\xff/r,                      'checksum is wrong' ]
  )
{
    my ($content, $cause) = @{$case};
    my $logged = count_in_log($node, qr/damaged file "uuidx.state"\n.*$cause/);
    restart_at('2030-01-01 00:00:00', $content);
    is(count_in_log($node, qr/damaged file "uuidx.state"\n.*$cause/), $logged + 1,              "logged: $cause");
    is(value_of($node, 'SELECT uuidx_timestamp(uuidx_v7())'),         '2030-01-01 00:00:00+00', "ignored: $cause");
}

$node->stop;
unlink $path;
$node->start;
value_of($node, 'SELECT uuidx_v7(), uuidv6()');
$node->restart;
is(
    value_of(
        $node, "SELECT greatest(uuidx_timestamp(uuidx_v7()), uuidx_timestamp(uuidv6())) <= clock_timestamp() + '1 ms'"
    ),
    't',
    'a quick restart leaves no lead'
);

done_testing();
