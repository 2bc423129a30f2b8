package dev.cachestore.operator.placement;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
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
            Map<Integer, String> nodes =
                    IntStream.range(0, pods).boxed().collect(toMap(pod -> pod, pod -> "node" + random.nextInt(3)));

            placed = PartitionAssignor.assign(placed, pods, copies, nodes);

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
            assertThat(PartitionAssignor.assign(placed, pods, copies, nodes)).isEqualTo(placed);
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

        assertThat(moves(before, PartitionAssignor.assign(before, pods, copies, Map.of())))
                .isEqualTo(best);
    }

    @Test
    void copiesGoToDifferentNodesWhereTheyCan() {
        Map<Integer, String> nodes = Map.of(0, "a", 1, "a", 2, "b", 3, "b");
        List<List<Integer>> crowded = IntStream.range(0, 12)
                .mapToObj(p -> p % 2 == 0 ? List.of(0, 1) : List.of(2, 3))
                .toList();

        assertThat(PartitionAssignor.assign(crowded, 4, 2, nodes))
                .allSatisfy(
                        holders -> assertThat(holders.stream().map(nodes::get)).doesNotHaveDuplicates());
    }

    @Tag("long")
    @Test
    void theLargestStoreScalesFromTwoPodsToTheMost() {
        List<List<Integer>> two = PartitionAssignor.assign(Collections.nCopies(1024, List.of()), 2, 2, Map.of());

        List<List<Integer>> many = PartitionAssignor.assign(two, 256, 2, Map.of());

        assertThat(isBalanced(many, 256)).isTrue();
        assertThat(moves(two, many)).isEqualTo(2048 - 2 * 8);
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
