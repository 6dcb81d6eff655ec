# Reads a page of docs/clients/. A code block that opens with a comment naming a path is that file,
# and an sh block holds commands. The section on uuidx(7) adds files, or replaces those before it.
package Recipe;

use strict;
use warnings;

use Exporter       qw(import);
use File::Basename qw(dirname);
use File::Copy     qw(cp);
use File::Find     qw(find);
use File::Path     qw(make_path);

our @EXPORT_OK = qw(lay_out commands_under $uuidx_heading);

our $uuidx_heading = 'With a `uuidx(7)` key';

# Each code block, as {heading, language, code}.
sub blocks {
    my ($stack) = @_;
    open my $page, '<', "docs/clients/$stack.md" or die "$stack: $!";
    my $text = do { local $/ = undef; <$page> };
    close $page;

    my ($heading, @blocks) = ('');
    while ($text =~ /^\#\# (\N+)$|^```(\w+)\n(.*?)^```$/msg) {
        if (defined $1) { $heading = $1 }
        else            { push @blocks, { heading => $heading, language => $2, code => $3 } }
    }
    return @blocks;
}

sub commands_under {
    my ($stack, $heading) = @_;
    my @blocks = grep { $_->{heading} eq $heading && $_->{language} eq 'sh' } blocks($stack);
    return map { split /\n/, $_->{code} } @blocks;
}

sub copy_tree {
    my ($from, $to) = @_;
    my $copy = sub {
        my $target = $to . substr $_, length $from;
        -d $_ ? make_path($target) : cp($_, $target) || die "$target: $!";
    };
    return find({ wanted => $copy, no_chdir => 1 }, $from);
}

# Makes a project in a directory: what test/clients/ has for the stack, and the page's files.
sub lay_out {
    my ($stack, $key_type, $directory) = @_;
    make_path($directory);
    copy_tree("test/clients/$stack", $directory) if -d "test/clients/$stack";
    cp('test/clients/tsconfig.json', $directory) if grep { $_->{language} eq 'ts' } blocks($stack);
    for my $block (grep { $_->{language} ne 'sh' } blocks($stack)) {
        next if $block->{heading} eq $uuidx_heading && $key_type eq 'uuid';
        my ($path) = $block->{code} =~ m{\A(?:\#|//|--) ([\w./-]+)\n}
          or die "$stack has a block under '$block->{heading}' that names no file";
        make_path(dirname("$directory/$path"));
        open my $file, '>', "$directory/$path" or die "$path: $!";
        print {$file} $block->{code};
        close $file or die "$path: $!";
    }
    return;
}

1;
