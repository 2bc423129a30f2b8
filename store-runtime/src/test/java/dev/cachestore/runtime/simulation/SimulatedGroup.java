package dev.cachestore.runtime.simulation;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** A consumer group of static members, with eager rebalances. A member that comes back causes none. */
public final class SimulatedGroup {
    final Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();

    private final Map<String, List<TopicPartition>> assignments = new TreeMap<>();
    private final Set<String> awaited = new HashSet<>();
    private int generation;

    public void expireOffsets() {
        offsets.clear();
    }

    void join(String member) {
        if (assignments.putIfAbsent(member, List.of()) == null) {
            rebalance();
        }
    }

    void leave(String member) {
        if (assignments.remove(member) != null) {
            rebalance();
        }
    }

    void rebalance() {
        awaited.clear();
        awaited.addAll(assignments.keySet());
    }

    boolean isRebalancing() {
        return !awaited.isEmpty();
    }

    /** For a member that has given up its partitions. The last to do so ends the rebalance. */
    void rejoin(String member, List<TopicPartition> partitions) {
        if (awaited.remove(member) && awaited.isEmpty()) {
            List<String> members = List.copyOf(assignments.keySet());
            generation++;
            assignments.replaceAll((name, old) -> partitions.stream()
                    .filter(partition ->
                            members.get(partition.partition() % members.size()).equals(name))
                    .toList());
        }
    }

    int generation() {
        return generation;
    }

    List<TopicPartition> assignment(String member) {
        return assignments.get(member);
    }

    OptionalInt assignedPartitions() {
        return isRebalancing()
                ? OptionalInt.empty()
                : OptionalInt.of(
                        assignments.values().stream().mapToInt(List::size).sum());
    }
}
