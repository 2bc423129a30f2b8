package dev.cachestore.operator.placement;

import static java.util.stream.Collectors.toCollection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Evens out how many partitions each pod has, to within one, at the least cost in moves.
 *
 * <p>Handing a partition straight from the fullest pod to the emptiest is not always possible, or cheapest: a copy that
 * is new anyway can go anywhere for free. So each step finds the cheapest chain of hand-overs between the two. This is
 * the successive shortest path method for a minimum-cost flow, which is why the result is optimal.
 */
final class AssignmentBalancer {
    private static final int NO_WAY = Integer.MAX_VALUE / 2;

    /** A fact about a partition and a pod. */
    interface Relation {
        boolean test(int partition, int pod);
    }

    private final List<List<Integer>> holders;
    private final int pods;
    private final boolean[][] allowed;
    private final int[][] cost;

    private AssignmentBalancer(List<List<Integer>> holders, int pods, Relation mayHold, Relation hasAlready) {
        this.holders = holders;
        this.pods = pods;
        this.allowed = new boolean[holders.size()][pods];
        this.cost = new int[holders.size()][pods];
        for (int partition = 0; partition < holders.size(); partition++) {
            for (int pod = 0; pod < pods; pod++) {
                allowed[partition][pod] = mayHold.test(partition, pod);
                cost[partition][pod] = hasAlready.test(partition, pod) ? 0 : 1;
            }
        }
    }

    /** Gives each partition {@code count} pods, starting from {@code preferred}, which lists those that have it. */
    static List<List<Integer>> assign(List<List<Integer>> preferred, int pods, int count, Relation mayHold) {
        List<List<Integer>> holders = new ArrayList<>();
        for (int partition = 0; partition < preferred.size(); partition++) {
            int p = partition;
            holders.add(preferred.get(p).stream()
                    .filter(pod -> pod < pods && mayHold.test(p, pod))
                    .distinct()
                    .limit(count)
                    .collect(toCollection(ArrayList::new)));
        }
        AssignmentBalancer leveller = new AssignmentBalancer(
                holders,
                pods,
                mayHold,
                (partition, pod) -> preferred.get(partition).contains(pod));
        leveller.fill(count);
        boolean improved = true;
        while (improved) {
            improved = leveller.improve();
        }
        return holders;
    }

    /** Ties go round the pods, so that the partitions of one pod have their other copies on many. */
    private void fill(int count) {
        int[] load = loads();
        for (int partition = 0; partition < holders.size(); partition++) {
            int p = partition;
            while (holders.get(p).size() < count) {
                int emptiest = IntStream.range(0, pods)
                        .map(step -> (p + step) % pods)
                        .filter(pod -> isOpenTo(p, pod))
                        .boxed()
                        .min(Comparator.comparingInt(pod -> load[pod]))
                        .orElseThrow();
                holders.get(p).add(emptiest);
                load[emptiest]++;
            }
        }
    }

    private boolean improve() {
        int[] load = loads();
        int most = Arrays.stream(load).max().orElse(0);
        int[] distance =
                Arrays.stream(load).map(each -> each == most ? 0 : NO_WAY).toArray();
        int[] from = new int[pods];
        int[] by = new int[pods];
        Arrays.fill(from, -1);
        boolean shortened = true;
        while (shortened) {
            shortened = relax(distance, from, by);
        }
        // A pod that has one fewer than the fullest is worth filling only if that saves a move.
        Optional<Integer> target = IntStream.range(0, pods)
                .filter(pod ->
                        distance[pod] < NO_WAY && (load[pod] < most - 1 || (load[pod] < most && distance[pod] < 0)))
                .boxed()
                .min(Comparator.<Integer>comparingInt(pod -> load[pod]).thenComparingInt(pod -> distance[pod]));
        for (int pod = target.orElse(-1); pod >= 0 && from[pod] >= 0; pod = from[pod]) {
            Collections.replaceAll(holders.get(by[pod]), from[pod], pod);
        }
        return target.isPresent();
    }

    /** One round of Bellman-Ford, where an edge is one pod handing one partition to another. */
    private boolean relax(int[] distance, int[] from, int[] by) {
        boolean shortened = false;
        for (int partition = 0; partition < holders.size(); partition++) {
            for (int giver : holders.get(partition)) {
                for (int taker = 0; taker < pods && distance[giver] < NO_WAY; taker++) {
                    int through = distance[giver] - cost[partition][giver] + cost[partition][taker];
                    if (through < distance[taker] && isOpenTo(partition, taker)) {
                        distance[taker] = through;
                        from[taker] = giver;
                        by[taker] = partition;
                        shortened = true;
                    }
                }
            }
        }
        return shortened;
    }

    private boolean isOpenTo(int partition, int pod) {
        return allowed[partition][pod] && !holders.get(partition).contains(pod);
    }

    private int[] loads() {
        int[] load = new int[pods];
        holders.forEach(each -> each.forEach(pod -> load[pod]++));
        return load;
    }
}
