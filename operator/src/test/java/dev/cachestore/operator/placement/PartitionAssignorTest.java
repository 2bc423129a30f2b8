package dev.cachestore.operator.placement;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class PartitionAssignorTest {
    @Property(seed = "1")
    void throughAnyChangesItIsCompleteBalancedAndStable(
            @ForAll @IntRange(min = 1, max = 40) int partitions, @ForAll long seed) {
        Random random = new Random(seed);
        List<List<Integer>> placed = Collections.nCopies(partitions, List.of());
        for (int change = 0; change < 6; change++) {
            int pods = random.nextInt(10);
            int copies = 1 + random.nextInt(4);
            List<Candidate> nodes = IntStream.range(0, pods)
                    .mapToObj(pod -> new Candidate(null, "node" + random.nextInt(3), partitions))
                    .toList();

            placed = PartitionAssignor.assign(placed, nodes, copies);

            assertThat(placed)
                    .hasSize(partitions)
                    .allSatisfy(holders -> assertThat(holders)
                            .doesNotHaveDuplicates()
                            .hasSize(Math.min(copies, pods))
                            .allMatch(pod -> pod < pods));
            assertThat(isBalanced(placed, pods)).isTrue();
            assertThat(isBalanced(
                            placed.stream()
                                    .map(holders -> holders.stream().limit(1).toList())
                                    .toList(),
                            pods))
                    .isTrue();
            assertThat(PartitionAssignor.assign(placed, nodes, copies)).isEqualTo(placed);
        }
    }

    @Property(seed = "1")
    void itMovesNoMoreThanTheBestOfAllPlacements(
            @ForAll @IntRange(min = 1, max = 5) int partitions,
            @ForAll @IntRange(min = 1, max = 4) int pods,
            @ForAll @IntRange(min = 1, max = 3) int copies,
            @ForAll long seed) {
        Random random = new Random(seed);
        List<List<Integer>> before = IntStream.range(0, partitions)
                .mapToObj(p ->
                        random.ints(random.nextInt(4), 0, 5).distinct().boxed().toList())
                .toList();

        long best = every(partitions, pods, Math.min(copies, pods))
                .filter(each -> isBalanced(each, pods))
                .mapToLong(each -> moves(before, each))
                .min()
                .orElseThrow();

        assertThat(moves(before, PartitionAssignor.assign(before, anywhere(pods), copies)))
                .isEqualTo(best);
    }

    @Test
    void copiesGoToDifferentNodesWhereTheyCan() {
        List<Candidate> nodes = Stream.of("a", "a", "b", "b")
                .map(node -> new Candidate(null, node, 0))
                .toList();
        List<List<Integer>> crowded = IntStream.range(0, 12)
                .mapToObj(p -> p % 2 == 0 ? List.of(0, 1) : List.of(2, 3))
                .toList();

        assertThat(PartitionAssignor.assign(crowded, nodes, 2))
                .allSatisfy(holders -> assertThat(
                                holders.stream().map(pod -> nodes.get(pod).node()))
                        .doesNotHaveDuplicates());
    }

    @Property(seed = "1")
    void withRoomEachPartitionIsInAsManyZonesAsItCanBe(
            @ForAll @IntRange(min = 1, max = 40) int partitions, @ForAll long seed) {
        Random random = new Random(seed);
        List<List<Integer>> placed = Collections.nCopies(partitions, List.of());
        for (int change = 0; change < 6; change++) {
            int copies = 1 + random.nextInt(3);
            List<Candidate> pods = inZones(1 + random.nextInt(9), random, () -> partitions);
            long zones = pods.stream().map(Candidate::zone).distinct().count();

            placed = PartitionAssignor.assign(placed, pods, copies);

            assertThat(placed)
                    .allSatisfy(holders -> assertThat(zonesOf(holders, pods)).isEqualTo(Math.min(copies, zones)));
            assertThat(PartitionAssignor.assign(placed, pods, copies)).isEqualTo(placed);
        }
    }

    @Property(seed = "1", tries = 200)
    void noPlacementWithinTheRoomHasMoreZonesOrEvenerLoadsOrMoreNodesOrFewerMoves(@ForAll long seed) {
        Random random = new Random(seed);
        int partitions = 1 + random.nextInt(4);
        List<Candidate> pods = inZones(2 + random.nextInt(3), random, () -> random.nextInt(5));
        int copies = Math.min(pods.size(), 2 + random.nextInt(2));
        int share = (partitions * copies + pods.size() - 1) / pods.size();
        List<List<Integer>> before = Stream.generate(() ->
                        random.ints(random.nextInt(4), 0, 5).distinct().boxed().toList())
                .limit(partitions)
                .toList();
        Function<List<List<Integer>>, long[]> faults = placed -> {
            int[] load = new int[pods.size()];
            placed.forEach(holders -> holders.forEach(pod -> load[pod]++));
            return new long[] {
                IntStream.range(0, load.length)
                        .filter(pod -> load[pod] > Math.max(share, pods.get(pod).room()))
                        .count(),
                -placed.stream().mapToLong(holders -> zonesOf(holders, pods)).sum(),
                Arrays.stream(load).map(each -> each * each).sum(),
                -placed.stream()
                        .mapToLong(holders -> holders.stream()
                                .map(pod -> pods.get(pod).node())
                                .distinct()
                                .count())
                        .sum(),
                moves(before, placed)
            };
        };

        assertThat(faults.apply(PartitionAssignor.assign(before, pods, copies)))
                .isEqualTo(every(partitions, pods.size(), copies)
                        .map(faults)
                        .min(Arrays::compare)
                        .orElseThrow());
    }

    @Tag("long")
    @Test
    void theLargestStoreScalesFromTwoPodsToTheMost() {
        List<List<Integer>> two = PartitionAssignor.assign(Collections.nCopies(1024, List.of()), anywhere(2), 2);

        List<List<Integer>> many = PartitionAssignor.assign(two, anywhere(256), 2);

        assertThat(isBalanced(many, 256)).isTrue();
        assertThat(moves(two, many)).isEqualTo(2048 - 2 * 8);
    }

    private static List<Candidate> anywhere(int pods) {
        return Collections.nCopies(pods, Candidate.ANYWHERE);
    }

    private static List<Candidate> inZones(int pods, Random random, IntSupplier room) {
        return random.ints(pods, 0, 3)
                .mapToObj(zone -> new Candidate("zone" + zone, zone + "-" + random.nextInt(2), room.getAsInt()))
                .toList();
    }

    private static long zonesOf(List<Integer> holders, List<Candidate> pods) {
        return holders.stream().map(pod -> pods.get(pod).zone()).distinct().count();
    }

    private static Stream<List<List<Integer>>> every(int partitions, int pods, int copies) {
        if (partitions == 0) {
            return Stream.of(List.of());
        }
        return every(partitions - 1, pods, copies)
                .flatMap(rest -> IntStream.range(0, 1 << pods)
                        .filter(set -> Integer.bitCount(set) == copies)
                        .mapToObj(set -> Stream.concat(
                                        rest.stream(),
                                        Stream.of(BitSet.valueOf(new long[] {set}).stream()
                                                .boxed()
                                                .toList()))
                                .toList()));
    }

    private static boolean isBalanced(List<List<Integer>> placed, int pods) {
        int[] load = new int[pods];
        placed.forEach(holders -> holders.forEach(pod -> load[pod]++));
        return Arrays.stream(load).max().orElse(0) - Arrays.stream(load).min().orElse(0) <= 1;
    }

    private static long moves(List<List<Integer>> before, List<List<Integer>> after) {
        return IntStream.range(0, after.size())
                .mapToLong(p -> after.get(p).stream()
                        .filter(pod -> !before.get(p).contains(pod))
                        .count())
                .sum();
    }
}
