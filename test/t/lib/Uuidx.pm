# What the TAP tests share: servers with the extension, a clock that they can move, and the docs.
package Uuidx;

use strict;
use warnings;

use Exporter qw(import);
use File::Spec;
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

our @EXPORT_OK = qw(new_server start_with_clock set_clock write_file value_of error_of
  count_in_log run_ok code_blocks check_script run_examples major_version);

my $clock_file;

sub write_file {
    my ($path, $content) = @_;
    open my $file, '>:raw', "$path.new" or die "$path.new: $!";
    print {$file} $content;
    close $file or die "$path.new: $!";
    rename "$path.new", $path or die "$path: $!";
    return;
}

# In libfaketime's notation: an offset such as "-5" or "+100d" runs, and a date stands still.
sub set_clock {
    my ($time) = @_;
    $clock_file //= File::Spec->rel2abs(PostgreSQL::Test::Utils::tempdir()) . '/clock';
    return write_file($clock_file, "$time\n");
}

sub start_with_clock {
    my ($node, $time) = @_;
    my ($library) = grep { -e } glob '/usr/lib{,64,/*}/faketime/libfaketime.so.1';
    die 'libfaketime is missing' unless $library;
    set_clock($time);
    my $preload = join ' ', $ENV{LD_PRELOAD} // (), $library;
    local @ENV{qw(LD_PRELOAD FAKETIME_TIMESTAMP_FILE FAKETIME_NO_CACHE DONT_FAKE_MONOTONIC NO_FAKE_STAT TZ)} =
      ($preload, $clock_file, 1, 1, 1, 'UTC');
    return $node->start;
}

# Options: preload, clock (for set_clock), settings (lines), init (for Cluster::init), postgres (the
# directory above another PostgreSQL's bin), and bare (no CREATE EXTENSION).
sub new_server {
    my ($name, %options) = @_;
    my $node = PostgreSQL::Test::Cluster->new($name, $options{postgres} ? (install_path => $options{postgres}) : ());
    $node->init(extra => [ '--encoding=UTF8', '--no-locale', '--data-checksums' ], %{ $options{init} // {} });
    $node->append_conf('postgresql.conf', $_)
      for 'log_statement = none', "timezone = 'UTC'", 'max_connections = 30',
      ($options{preload} ? "shared_preload_libraries = 'uuidx'" : ()), @{ $options{settings} // [] };
    $options{clock} ? start_with_clock($node, $options{clock}) : $node->start;
    value_of($node, 'CREATE EXTENSION uuidx') unless $options{bare};
    return $node;
}

sub value_of {
    my ($node, $sql) = @_;
    return $node->safe_psql('postgres', $sql);
}

sub error_of {
    my ($node, $sql,  $database) = @_;
    my (undef, undef, $error)    = $node->psql($database // 'postgres', "\\set VERBOSITY verbose\n$sql");
    return $error;
}

sub major_version {
    my ($node) = @_;
    return int(value_of($node, 'SHOW server_version_num') / 10_000);
}

sub count_in_log {
    my ($node, $pattern) = @_;
    return scalar(() = slurp_file($node->logfile) =~ /$pattern/g);
}

# A test that a command succeeds. Returns its output, which a failure also shows.
sub run_ok {
    my ($command, $name) = @_;
    my $output = '';
    ok(IPC::Run::run($command, '<', \undef, '>&', \$output), $name) or diag($output);
    return $output;
}

sub code_blocks {
    my ($page, $language) = @_;
    return slurp_file($page) =~ /^```$language\n(.*?)^```$/msg;
}

# Runs SQL from the manual in one session, and checks what its comments say:
#   -- gives: X        the last line of output before it
#   -- gives:          the last lines of output, which follow it, each after "--   "
#   -- WARNING:  X     a warning. There may be no others.
sub check_script {
    my ($node, $database, $script, $name) = @_;
    my @warnings = $script =~ /^-- WARNING:  (.*)$/mg;
    my @expected;
    $script =~ s{^-- gives:(?: (.*)\n|\n((?:--   .*\n)+))}{
        my ($line, $lines) = ($1, $2);
        push @expected, [ $line // (), ($lines // '') =~ /^--   (.*)$/mg ];
        "\\echo GIVES\n"
    }mge;

    my ($status, $output, $errors) = $node->psql($database, $script);
    is($status, 0, "the examples of $name run") or diag($errors);
    is_deeply([ $errors =~ /WARNING:  (.*)$/mg ], \@warnings, "$name: the warnings are those that it shows");
    my @actual = map { [ split /\n/ ] } $output =~ /(.*?)^GIVES$/msg;
    for my $n (0 .. $#expected) {
        my @last_lines = map { $actual[$n][$_] // '' } -@{ $expected[$n] } .. -1;
        is(join("\n", @last_lines), join("\n", @{ $expected[$n] }), "$name: result $n");
    }
    return;
}

# Runs all of a page's SQL, with each key of %replacements replaced by its value.
sub run_examples {
    my ($node, $database, $page, %replacements) = @_;
    my $script = join '', code_blocks($page, 'sql');
    $script =~ s/\Q$_\E/$replacements{$_}/g for keys %replacements;
    return check_script($node, $database, $script, $page);
}

1;
