# docs/clients/typeorm.md
use strict;
use warnings;

use Recipe qw(lay_out);
use Stack;
use Test::More;

my $synchronize = 'tsx node_modules/typeorm/cli.js -d src/data-source.ts schema:sync';
my $keys        = 'SELECT count(*) FROM orders JOIN test.seeded USING (id)';

for my $key_type ('uuid', 'uuidx(7)') {
    my $typeorm = Stack->new('typeorm', $key_type);
    $typeorm->check_page(qr/Your schema is up to date/);
    is($typeorm->run('tsc'), '', $typeorm->label('the types check'));
    next if $key_type eq 'uuid';

    my $before = $typeorm->dump_tables;
    $typeorm->run($synchronize);
    ok($typeorm->dump_tables eq $before, $typeorm->label('synchronize keeps the keys'));

    $typeorm->value('TRUNCATE items');
    lay_out('typeorm', 'uuid', $typeorm->path('.'));
    $typeorm->run($synchronize);
    is($typeorm->value($keys), 0, 'the warning holds: declared as uuid, every row gets a new key');
}

done_testing();
