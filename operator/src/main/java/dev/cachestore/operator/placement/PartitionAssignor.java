package dev.cachestore.operator.placement;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses each partition's holders. Given its own result, it changes nothing. */
public final class PartitionAssignor {
    private PartitionAssignor() {}

    /**
     * Returns the holders of each partition, primary first.
     *
     * @param current by partition, the pods that have it now, primary first
     * @param nodes where the pods run, as far as that is known
     */
    public static List<List<Integer>> assign(
            List<List<Integer>> current, int pods, int copies, Map<Integer, String> nodes) {
        List<List<Integer>> holders =
                AssignmentBalancer.assign(current, pods, Math.min(copies, pods), (partition, pod) -> true);
        NodeSpread.apply(holders, nodes);
        List<List<Integer>> primaries = AssignmentBalancer.assign(
                current.stream().map(had -> had.stream().limit(1).toList()).toList(),
                pods,
                Math.min(1, pods),
                (partition, pod) -> holders.get(partition).contains(pod));
        return IntStream.range(0, holders.size())
                .mapToObj(partition -> Stream.concat(
                                primaries.get(partition).stream(),
                                holders.get(partition).stream().sorted())
                        .distinct()
                        .toList())
                .toList();
    }
}
