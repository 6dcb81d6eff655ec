# The recipes that replace keys, as docs/migration.md prints them: beside writers, stopped half way, and with
# something forgotten. The tables' owner runs them, who is no superuser and lives in Los Angeles.
# UUIDX_USERS=20000 makes the tables larger.
use strict;
use warnings;

use IPC::Run ();
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Sections qw(blocks_under);
use Test::More;
use Uuidx qw(new_server value_of error_of run_ok);

my $page      = 'docs/migration.md';
my ($tables)  = blocks_under($page, 'Replacing the keys');
my ($prepare) = blocks_under($page, 'Preparing');
my ($locked)  = blocks_under($page, 'Under a lock');
my @online    = blocks_under($page, 'While the tables take writes');
my ($give_up) = blocks_under($page, 'Giving up');
my %steps_of  = (locked => [ $prepare, $locked ], online => [ $prepare, @online ]);

my $users = $ENV{UUIDX_USERS} // 200;

# A busy machine must not make a short wait look like a deadlock.
my $node = new_server('rekey',
    settings => [ "deadlock_timeout = '10s'", 'max_prepared_transactions = 1', "app.users = $users" ]);
value_of(
    $node, 'CREATE ROLE keeper; CREATE ROLE app; GRANT CREATE ON DATABASE postgres TO keeper;
    GRANT CREATE ON SCHEMA public TO keeper; GRANT SET ON PARAMETER session_replication_role TO keeper'
);
my $as_owner = "SET ROLE keeper; SET timezone = 'America/Los_Angeles'; SET client_min_messages = warning;\n";

sub owner_runs  { my @sql = @_; return value_of($node, join "\n", $as_owner, @sql) }
sub owner_error { my @sql = @_; return error_of($node, join "\n", $as_owner, @sql) }

my $definitions = q{
    SELECT concat_ws(' ', conname, pg_get_constraintdef(oid)) FROM pg_constraint WHERE connamespace = 'public'::regnamespace
      AND conname !~ '^user_ids'
    UNION ALL SELECT indexdef FROM pg_indexes WHERE schemaname = 'public' AND tablename <> 'user_ids'
    UNION ALL SELECT concat_ws(' ', table_name, column_name, is_nullable) FROM information_schema.columns
      WHERE table_schema = 'public' AND table_name <> 'user_ids'
    UNION ALL SELECT concat_ws(' ', table_name, grantee, privilege_type) FROM information_schema.table_privileges
      WHERE table_schema = 'public' AND grantee = 'app'
    UNION ALL SELECT pg_get_triggerdef(oid) FROM pg_trigger WHERE NOT tgisinternal
    UNION ALL SELECT nspname FROM pg_namespace WHERE nspname = 'rekey'};
my @definitions_before;
sub definitions { return [ sort split /\n/, value_of($node, $definitions) ] }

# Takes what stands in place of the page's "bigint GENERATED ALWAYS AS IDENTITY", if anything.
sub start_afresh {
    my ($key) = @_;
    my $schema = $tables;
    $schema =~ s/id bigint GENERATED ALWAYS AS IDENTITY/id $key/ if $key;
    $schema =~ s/(invited_by|user_id) bigint/$1 uuid/g if $key && $key =~ /^uuid/;
    owner_runs(
        'DROP SCHEMA IF EXISTS app, twin, rekey CASCADE; DROP TABLE IF EXISTS users, posts, comments, user_ids CASCADE;',
        "CREATE SCHEMA app; CREATE SCHEMA twin; $schema SET search_path = twin; $schema RESET search_path;",
        slurp_file('test/t/rekey/application.sql')
    );
    @definitions_before = @{ definitions() };
    return;
}

my $one_write_of_each_kind = 'SET ROLE app; DO $$ BEGIN PERFORM app.take_turn(0) FROM generate_series(1, 8); END $$;
    RESET ROLE;';

sub differences_after_writes { return value_of($node, "$one_write_of_each_kind SELECT * FROM app.differences LIMIT 5") }

sub is_converted {
    my ($name) = @_;
    my $ties_have_order = $name =~ /v4/ ? 'false' : 'true';
    is(differences_after_writes(), '', "$name: every row has its values and its parent, and writes work");
    is_deeply(
        definitions(),
        [ sort @definitions_before, 'users_id_check CHECK (uuidx_has_version(id, 7))' ],
        "$name: constraints, indexes, triggers and privileges are those of before"
    );
    my ($count, @facts) = split /\|/, value_of(
        $node, q{SELECT count(*), array_agg(name ORDER BY id) = array_agg(name ORDER BY place),
            bool_and(uuidx_timestamp_micros(id) = created_at AT TIME ZONE 'UTC'),
            bool_and(id IS NOT DISTINCT FROM new_id)
        FROM users JOIN app.first_users f USING (name) LEFT JOIN user_ids i ON i.old_id::text = f.old_id}
    );
    cmp_ok($count, '>', $users / 4, "$name: old users are left");
    is("@facts", 't t t', "$name: they have their order and their time, and user_ids translates their ids");
    is(
        value_of(
            $node, "SELECT bool_and(a.id < b.id) FROM users a JOIN users b ON b.name = a.name + 4
            WHERE a.name > $users AND (a.created_at < b.created_at OR $ties_have_order)"
        ),
        't',
        "$name: each writer's new users are in order"
    );
    return;
}

sub start_psql {
    my ($sql) = @_;
    my %session = (errors => '');
    $session{harness} = IPC::Run::start([ qw(psql -XAtq -v ON_ERROR_STOP=1 -d), $node->connstr('postgres') ],
        '<', \$sql, '>', '/dev/null', '2>', \$session{errors});
    $session{harness}->pump_nb while length $sql;
    return \%session;
}

sub errors_at_end {
    my ($session) = @_;
    $session->{harness}->finish;
    return $session->{errors};
}

sub wait_until {
    my ($condition) = @_;
    return $node->poll_query_until('postgres', "SELECT $condition") || die "timed out: $condition";
}

# Runs the steps while four writers work, and lets them write between any two. Returns their errors.
sub beside_writers {
    my @steps   = @_;
    my @writers = map { start_psql("SET ROLE app; CALL app.keep_writing($_);\n") } 0 .. 3;
    my $turns   = "(SELECT sum(last_value) FROM pg_sequences WHERE schemaname = 'app')";
    my $working = "(SELECT count(*) FROM pg_stat_activity WHERE query LIKE 'CALL app.%')";
    wait_until("$turns > 8");
    for my $step (@steps) {
        owner_runs($step);
        my $so_far = value_of($node, "SELECT $turns");
        wait_until("$turns > $so_far + 40 OR $working < 4");
    }
    value_of($node, 'INSERT INTO app.stop DEFAULT VALUES');
    return join '', map { errors_at_end($_) } @writers;
}

for my $way (sort keys %steps_of) {
    start_afresh();
    is(beside_writers(@{ $steps_of{$way} }), '', "$way: no write fails meanwhile");
    is_converted($way);

    start_afresh('uuid DEFAULT gen_random_uuid()');
    is(beside_writers(map { s/bigint/uuid/gr } @{ $steps_of{$way} }), '', "$way, from v4: no write fails meanwhile");
    is_converted("$way, from v4");

    start_afresh('serial');
    owner_runs(@{ $steps_of{$way} });
    is_converted("$way, from serial");
}

# Cancels the owner's work after its Nth DDL command or updated row.
value_of(
    $node, q{CREATE SEQUENCE fuse MINVALUE -1000000 MAXVALUE 1000000 START -1 INCREMENT -1; GRANT ALL ON fuse TO keeper;
    CREATE FUNCTION burn() RETURNS boolean LANGUAGE plpgsql AS $$ BEGIN
        IF current_user = 'keeper' THEN IF nextval('public.fuse') = 0 THEN RAISE query_canceled; END IF; END IF;
        RETURN true;
    END $$;
    CREATE FUNCTION burn_after_ddl() RETURNS event_trigger LANGUAGE plpgsql AS 'BEGIN PERFORM public.burn(); END';
    CREATE FUNCTION burn_after_row() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM burn(); RETURN NULL; END';
    CREATE EVENT TRIGGER burn ON ddl_command_end EXECUTE FUNCTION burn_after_ddl()}
);

sub is_stopped_after {
    my ($count, $step) = @_;
    my $error = owner_error("SELECT setval('fuse', $count);", $step);
    die $error if $error && $error !~ /57014/;
    return $error ne '';
}

for my $way (sort keys %steps_of) {
    start_afresh();
    my ($stops, $differences) = (0, '');
    for my $step (@{ $steps_of{$way} }) {
        for (my $commands = 1 ; is_stopped_after($commands, $step) ; $commands++) {
            $stops++;
            $differences .= differences_after_writes();
        }
    }
    value_of($node, "SELECT setval('fuse', -1)");
    cmp_ok($stops, '>', 12, "$way: stopped after each command in turn");
    is($differences, '', "$way: no stop loses anything, or keeps the application from writing");
    is_converted("$way, stopped and run again");
}
value_of($node, 'DROP EVENT TRIGGER burn');

my ($add_columns, $make_keys, $fill, $copy_indexes, $switch, $validate) = @online;

start_afresh();
owner_runs($prepare, $add_columns);
like(owner_error($fill), qr/run step 2 first/, 'the fill needs the keys');
owner_runs(
    $make_keys,
    'CREATE TRIGGER burn AFTER UPDATE ON posts FOR EACH ROW EXECUTE FUNCTION burn_after_row();',
    'ALTER TABLE posts ENABLE ALWAYS TRIGGER burn'
);
ok(is_stopped_after(1.5 * $users, $fill), 'the fill is stopped half way');
owner_runs('DROP TRIGGER burn ON posts');
is(value_of($node, 'SELECT count(new_user_id) BETWEEN 1 AND count(*) - 1 FROM posts'), 't', 'and keeps its batches');
like(owner_error($copy_indexes, $switch), qr/23514.*has_user_id/, 'the switch refuses to drop the other values');
is(differences_after_writes(), '', 'and nothing is lost');

value_of($node, 'CREATE DATABASE restored');
my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump';
run_ok([ 'pg_dump', '--format=custom', '--file', $dump, $node->connstr('postgres') ], 'a dump from half way');
run_ok([ 'pg_restore', '--exit-on-error', '--dbname', $node->connstr('restored'), $dump ], 'restores');

# A prepared transaction stands for an open one.
value_of($node, "BEGIN; SELECT FROM posts WHERE new_user_id IS NULL LIMIT 1 FOR UPDATE; PREPARE TRANSACTION 'open'");
my $filling = start_psql("$as_owner$fill");
wait_until('count(*) = 1 FROM posts WHERE new_user_id IS NULL');
is(differences_after_writes(), '', 'the fill passes over a locked row');
value_of($node, "ROLLBACK PREPARED 'open'");
is(errors_at_end($filling), '', 'and comes back for it');

owner_runs('DROP INDEX rekey_invited_by');
value_of($node, "BEGIN; LOCK users IN ROW EXCLUSIVE MODE; PREPARE TRANSACTION 'open'");
like(owner_error('SET lock_timeout = 1;', $copy_indexes =~ /^(CREATE .* rekey_invited_by .*)/m),
    qr/55P03/, 'an index build is stopped');
value_of($node, "ROLLBACK PREPARED 'open'");
like(owner_error($switch), qr/would lose.*users_invited_by_idx/, 'the switch refuses its invalid index');
owner_runs($copy_indexes);

value_of(
    $node, q{SET ROLE app; SELECT app.write($$INSERT INTO @users (id, name, invited_by) OVERRIDING SYSTEM VALUE
        VALUES (-1, -1, -2), (-2, -2, -2)$$);
    RESET ROLE; SET session_replication_role = replica;
    SELECT app.write($$UPDATE @posts SET user_id = -1 WHERE slug = '7b'$$)}
);
is(value_of($node, 'SELECT new_invited_by = (SELECT new_id FROM users WHERE id = -2) FROM users WHERE id = -1'),
    't', 'a row may refer to one that is inserted after it');

my $files        = "SELECT pg_relation_filenode('users'), pg_relation_filenode('posts')";
my $files_before = value_of($node, $files);
my $reads        = q{SELECT sum(pg_stat_get_xact_tuples_returned(t)) FROM unnest('{users,posts}'::regclass[]) t};
is(owner_runs('BEGIN;', $switch, "$reads; COMMIT"), 0,             'the switch reads no row');
is(value_of($node, $files),                         $files_before, 'and rewrites no table');
owner_runs($validate);
is_converted('after all that');

start_afresh();
for my $done (0 .. 4) {
    owner_runs($prepare, @online[ 0 .. $done - 1 ], $give_up);
    is_deeply(
        [ definitions(),        differences_after_writes() ],
        [ \@definitions_before, '' ],
        "giving up after step $done leaves the tables as they were"
    );
}

# Each case: what the reader's schema has, how to undo that, the error, and the ways that it stops.
my @surprises = (
    [
        'ALTER TABLE posts DROP CONSTRAINT posts_user_id_fkey,
           ADD FOREIGN KEY (user_id) REFERENCES users ON DELETE CASCADE DEFERRABLE',
        qr/would lose posts: posts_user_id_fkey .*DEFERRABLE/
    ],
    [ 'CREATE INDEX forgotten ON posts (slug, user_id)',         qr/would lose.*forgotten/, 'online' ],
    [ 'ALTER TABLE comments ADD author bigint REFERENCES users', qr/comments_author_fkey/ ],
    [ 'CREATE VIEW app.authors AS SELECT user_id FROM posts',    qr/view app.authors/ ],
    [
        q{SELECT app.write('ALTER TABLE @users ALTER created_at DROP NOT NULL; UPDATE @users SET created_at = NULL WHERE name = 7')},
        qr/null value in column "new_id"/
    ],
    [
        q{SET session_replication_role = replica; SELECT app.write($$INSERT INTO @posts (user_id, slug) VALUES (-1, 'orphan')$$)},
        qr/there is no user -1/,
        'locked'
    ],
);
for my $surprise (@surprises) {
    my ($change, $expected, @ways) = @{$surprise};
    start_afresh();
    owner_runs($change);
    my $before = definitions();
    for my $way (@ways ? @ways : sort keys %steps_of) {

        # This reader pastes the whole recipe, into a psql that carries on after an error.
        my $script = join "\n", $as_owner, '\set ON_ERROR_ROLLBACK on', @{ $steps_of{$way} };
        my (undef, undef, $errors) = $node->psql('postgres', $script, on_error_stop => 0);
        like($errors, $expected, "$way: stops at $expected");
        my $differences = differences_after_writes();
        owner_runs($give_up);
        is_deeply([ $differences, definitions() ], [ '', $before ], "$way: and loses nothing");
    }
}

my ($carts, $list_foreign_keys, $in_place) = blocks_under($page, 'Replacing v4 keys in place');
owner_runs(
    $carts, q{ALTER TABLE carts ADD n serial UNIQUE, ADD copy_of uuid REFERENCES carts ON UPDATE CASCADE;
    ALTER TABLE items ADD n int;
    INSERT INTO carts (created_at) SELECT timestamptz '2021-03-04Z' + n * interval '1 second' FROM generate_series(1, 500) n;
    UPDATE carts c SET copy_of = o.id FROM carts o WHERE o.n = 501 - c.n;
    INSERT INTO items SELECT id, n FROM carts;
    CREATE TABLE first_carts AS TABLE carts;}
);
is(owner_runs('BEGIN; CREATE TABLE loose (id uuid REFERENCES carts ON UPDATE SET NULL);', $list_foreign_keys),
    'loose_id_fkey', 'in place: a foreign key that does not cascade is listed');

# A row arrives after each statement, and the first attempt ends before the last statement.
my $new_cart =
  'WITH cart AS (INSERT INTO carts (created_at) VALUES (now()) RETURNING *) INSERT INTO items SELECT id, n FROM cart;';
my @statements = map { ($_, $new_cart) } split /(?<=;\n)/, $in_place;
my $old_carts  = 'SELECT md5(string_agg(id::text, NULL ORDER BY n)) FROM carts WHERE n <= 500';
my $first_keys = owner_runs(@statements[ 0 .. $#statements - 2 ], $old_carts);
is(owner_runs(@statements, $old_carts), $first_keys, 'in place: a second attempt succeeds, and changes no key again');
is(
    value_of(
        $node,
        'SELECT count(*) FROM carts c JOIN first_carts f USING (n) JOIN items i USING (n) JOIN carts o ON o.id = c.copy_of
        WHERE c.old_id = f.id AND i.cart_id = c.id AND o.n = 501 - c.n AND uuidv7_timestamp(c.id) = f.created_at'
    ),
    500,
    'in place: each row has its time, its old id and its parent'
);

done_testing();
