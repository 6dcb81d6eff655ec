# For tests of cluster scope: the state file, and the processes that write it.
package Reservation;

use strict;
use warnings;

use Exporter qw(import);
use File::Spec;
use PostgreSQL::Test::Utils;
use Time::HiRes qw(sleep);

our @EXPORT_OK = qw(build_library wait_until postmaster_of children_of renewer_of reserved_seconds);

# One library for LD_PRELOAD, from the named files in test/support.
sub build_library {
    my (@names) = @_;
    my $library = File::Spec->rel2abs(PostgreSQL::Test::Utils::tempdir()) . '/support.so';
    system_or_bail(qw(cc -shared -fPIC -o), $library, map { "test/support/$_.cpp" } @names);
    return $library;
}

# Returns the first true result.
sub wait_until {
    my ($attempt) = @_;
    for (1 .. 50 * $PostgreSQL::Test::Utils::timeout_default) {
        my $result = $attempt->();
        return $result if $result;
        sleep 0.02;
    }
    die 'timed out at line ' . (caller)[2];
}

sub postmaster_of {
    my ($node) = @_;
    return (slurp_file($node->data_dir . '/postmaster.pid') =~ /(\d+)/)[0];
}

# Any process may end while this looks.
sub read_process_file {
    my ($path) = @_;
    return eval { slurp_file($path) } // '';
}

sub children_of {
    my ($node) = @_;
    my $postmaster = postmaster_of($node);
    return map { read_process_file($_) =~ /^(\d+) .*\) \S $postmaster /s } glob '/proc/[0-9]*/stat';
}

sub renewer_of {
    my ($node) = @_;
    return (grep { read_process_file("/proc/$_/cmdline") =~ /uuidx renewer/ } children_of($node))[0];
}

# How far v6, v7 and v1 are reserved, in whole seconds after the Unix time `$start`.
sub reserved_seconds {
    my ($node, $start) = @_;
    my ($v6, $v7, undef, $v1) = unpack 'x16 q4', slurp_file($node->data_dir . '/uuidx.state');
    my $gregorian_start = $start + 12_219_292_800;
    use integer;
    return join ' ', $v6 / 10_000_000 - $gregorian_start, $v7 / 4_096_000 - $start, $v1 / 10_000_000 - $gregorian_start;
}

1;
