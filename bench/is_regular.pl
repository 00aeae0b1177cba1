# For each line of a file of meshes, prints [seconds, answer] of polytope::is_regular.
use application "polytope";
use JSON;
use Time::HiRes;

sub decide {
    my ($mesh) = @_;
    my $rays = new Matrix<Rational>([map { [map { "$_" } @$_] } @{ $mesh->{rays} }]);
    my $cells = new Array<Set<Int>>([map { [sort { $a <=> $b } @$_] } @{ $mesh->{cells} }]);
    my $start = Time::HiRes::time();
    my $result = is_regular($rays, $cells);
    return (Time::HiRes::time() - $start, $result->first ? 1 : 0);
}

# The first call loads the solver, which is not part of the work.
decide({ rays => [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]], cells => [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]] });

open my $lines, "<", $ARGV[0] or die "$ARGV[0]: $!";
while (my $line = <$lines>) {
    printf "[%.6f, %d]\n", decide(decode_json($line));
}
