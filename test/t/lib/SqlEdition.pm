# What the tests of the SQL edition share.
package SqlEdition;

use strict;
use warnings;

use Exporter qw(import);
use IPC::Run;

our @EXPORT_OK = qw(sql_edition);

# The SQL that scripts/sql-edition prints with these options.
sub sql_edition {
    my @options = @_;
    IPC::Run::run([ 'scripts/sql-edition', @options ], '>', \my $sql) or die "scripts/sql-edition @options failed";
    return $sql;
}

1;
