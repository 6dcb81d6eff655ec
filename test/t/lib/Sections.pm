# Reads single sections of the manual, so that a test can run a recipe as it is printed.
package Sections;

use strict;
use warnings;

use Exporter qw(import);
use PostgreSQL::Test::Utils;

our @EXPORT_OK = qw(blocks_under);

# The code blocks between a heading and the next one.
sub blocks_under {
    my ($page, $heading, $language) = @_;
    $language //= 'sql';
    my ($section) = slurp_file($page) =~ /^\#+ \Q$heading\E\n(.*?)(?=^\#+ |\z)/ms;
    my @blocks = ($section // '') =~ /^```$language\n(.*?)^```$/msg;
    die "$page has no $language block under \"$heading\"" unless @blocks;
    return @blocks;
}

1;
