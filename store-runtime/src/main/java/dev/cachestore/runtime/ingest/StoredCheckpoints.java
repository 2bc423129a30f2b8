package dev.cachestore.runtime.ingest;

import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.protocol.changelog.Checkpoint;
import dev.cachestore.protocol.changelog.Keys;
import dev.cachestore.runtime.config.ClientSettings;
import dev.cachestore.runtime.loop.Moment;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Reads the checkpoints in changelog partition 0, oldest first. */
final class StoredCheckpoints {
    /** Longer than a running pod keeps a transaction open, unless a quota slows it down. */
    private static final Duration OPEN_TRANSACTION_WAIT = Duration.ofSeconds(15);

    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private StoredCheckpoints() {}

    /**
     * Reads up to an offset.
     *
     * @param mayStopEarly is asked if a transaction stays open. It may be the caller's own, left by a loss, which the
     *     caller ends only later.
     * @return whether it has read the marker of the store's first load
     */
    static boolean forEach(
            ClientSettings clients,
            Changelog changelog,
            long end,
            BooleanSupplier mayStopEarly,
            Consumer<Checkpoint> action) {
        TopicPartition first = new TopicPartition(changelog.topic(), 0);
        boolean marked = false;
        KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(clients.changelogConsumer(false));
        try {
            consumer.assign(List.of(first));
            consumer.seekToBeginning(List.of(first));
            Moment movedAt = Moment.now();
            while (consumer.position(first) < end) {
                ConsumerRecords<byte[], byte[]> polled = consumer.poll(Duration.ofMillis(100));
                for (ConsumerRecord<byte[], byte[]> record : polled) {
                    Checkpoint.from(record).ifPresent(action);
                    marked |= record.key() != null && Keys.isLoadedMarker(record.key());
                }
                if (!polled.nextOffsets().isEmpty()) {
                    movedAt = Moment.now();
                } else if (movedAt.isOlderThan(OPEN_TRANSACTION_WAIT)
                        && consumer.currentLag(first).orElse(1) == 0
                        && mayStopEarly.getAsBoolean()) {
                    break;
                } else if (movedAt.isOlderThan(PATIENCE)) {
                    throw new TimeoutException("No progress in reading the checkpoints in " + first);
                }
            }
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
        return marked;
    }
}
