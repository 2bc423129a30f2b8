package dev.cachestore.runtime.ingest;

import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.protocol.changelog.Checkpoint;
import dev.cachestore.protocol.changelog.Topics;
import dev.cachestore.runtime.config.ClientSettings;
import dev.cachestore.runtime.loop.Moment;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * Where ingest resumes. A group's offset may have expired or been reset, and to start again from the beginning would
 * bring old values back. So without one, the changelog's own checkpoints decide.
 */
final class StartingPoints {
    /** Longer than a dead pod's open transaction can hold up a reader. */
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private StartingPoints() {}

    static Map<TopicPartition, Checkpoint> find(
            ClientSettings clients,
            Topics topics,
            Changelog changelog,
            Map<TopicPartition, OffsetAndMetadata> committed,
            Collection<TopicPartition> partitions) {
        Map<TopicPartition, Checkpoint> found = new HashMap<>();
        for (TopicPartition partition : partitions) {
            Checkpoint.from(committed.get(partition))
                    .filter(changelog::owns)
                    .ifPresent(own -> found.put(partition, own));
        }
        if (found.size() == partitions.size()) {
            return found;
        }
        Map<Integer, Checkpoint> stored = stored(clients, topics, changelog);
        int last = partitions.stream().mapToInt(TopicPartition::partition).max().orElseThrow();
        List<Long> starts = topics.starts(changelog.sourceTopic(), last + 1);
        for (TopicPartition partition : partitions) {
            long start = starts.get(partition.partition());
            // An earlier changelog of this name may have held keys that the source has dropped since.
            boolean replacesAnother = Checkpoint.from(committed.get(partition)).isPresent();
            Checkpoint fresh = new Checkpoint(
                    changelog.id(), partition.partition(), start, start, replacesAnother ? start : 0, 0, null);
            found.putIfAbsent(partition, stored.getOrDefault(partition.partition(), fresh));
        }
        return found;
    }

    private static Map<Integer, Checkpoint> stored(ClientSettings clients, Topics topics, Changelog changelog) {
        TopicPartition first = new TopicPartition(changelog.topic(), 0);
        long end = topics.ends(changelog.topic(), 1).get(0);
        Map<Integer, Checkpoint> stored = new HashMap<>();
        KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(clients.changelogConsumer(false));
        try {
            consumer.assign(List.of(first));
            consumer.seekToBeginning(List.of(first));
            Moment movedAt = Moment.now();
            while (consumer.position(first) < end) {
                ConsumerRecords<byte[], byte[]> polled = consumer.poll(Duration.ofMillis(100));
                polled.forEach(record -> Checkpoint.from(record)
                        .ifPresent(checkpoint -> stored.put(checkpoint.partition(), checkpoint)));
                if (!polled.nextOffsets().isEmpty()) {
                    movedAt = Moment.now();
                } else if (movedAt.isOlderThan(PATIENCE)) {
                    throw new TimeoutException("No progress in reading the checkpoints in " + first);
                }
            }
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
        return stored;
    }
}
