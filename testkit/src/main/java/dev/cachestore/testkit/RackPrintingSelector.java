package dev.cachestore.testkit;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.replica.ClientMetadata;
import org.apache.kafka.common.replica.PartitionView;
import org.apache.kafka.common.replica.ReplicaSelector;
import org.apache.kafka.common.replica.ReplicaView;

/** For a broker's {@code replica.selector.class}. It prints each client's rack once for each topic, and picks the leader. */
public final class RackPrintingSelector implements ReplicaSelector {
    private final Set<String> printed = ConcurrentHashMap.newKeySet();

    public static String line(String client, String topic, String rack) {
        return "%s reads %s from rack '%s'".formatted(client, topic, rack);
    }

    @Override
    public Optional<ReplicaView> select(TopicPartition partition, ClientMetadata client, PartitionView replicas) {
        String line = line(client.clientId(), partition.topic(), client.rackId());
        if (printed.add(line)) {
            System.out.println(line);
        }
        return Optional.of(replicas.leader());
    }
}
