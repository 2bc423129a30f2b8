package dev.cachestore.runtime.copies;

import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.runtime.storage.KeyChange;
import dev.cachestore.runtime.storage.StoredPartition;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * Appends the winner of each key whose last changelog record lost, because compaction would keep that loser.
 *
 * <p>Every holder does this, so it needs no leader; the primary goes first, and the others then find nothing left to
 * do.
 */
final class CompactionRepairWriter implements AutoCloseable {
    private static final Duration PRIMARY_DELAY = Duration.ofMillis(200);
    private static final Duration SECONDARY_DELAY = Duration.ofSeconds(5);

    private final Changelog changelog;
    private final Supplier<Producer<byte[], byte[]>> producers;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
    private @Nullable Producer<byte[], byte[]> producer;

    CompactionRepairWriter(Changelog changelog, Supplier<Producer<byte[], byte[]>> producers) {
        this.changelog = changelog;
        this.producers = producers;
    }

    /** Only for a copy that is current: one that is behind would append what has been replaced further on. */
    void send(StoredPartition stored, PendingRepairs pendingRepairs, boolean primary) {
        pendingRepairs.forEachDue(
                primary ? PRIMARY_DELAY : SECONDARY_DELAY,
                (key, losingValue) -> stored.latestChange(key)
                        // The winner was a delete, and is forgotten. This one beats the loser, and nothing newer.
                        .or(() -> losingValue.map(origin -> new KeyChange(key, origin, null)))
                        .ifPresentOrElse(this::repair, () -> pendingRepairs.resolve(key)));
        throwIfFailed();
    }

    @Override
    public void close() {
        if (producer != null) {
            producer.close(Duration.ZERO);
            producer = null;
            failure.set(null);
        }
    }

    /** Also for the tombstone of an expired entry, which needs no transaction either. */
    Future<?> append(KeyChange winner) {
        if (producer == null) {
            producer = producers.get();
        }
        Future<?> sent = producer.send(
                changelog.entry(winner.key(), winner.value(), winner.origin()),
                (metadata, e) -> failure.compareAndSet(null, e));
        throwIfFailed(); // Or each key would wait out the same timeout.
        return sent;
    }

    /** If it is lost, its key comes due again. */
    private void repair(KeyChange winner) {
        var unused = append(winner);
    }

    private void throwIfFailed() {
        Exception e = failure.getAndSet(null);
        if (e != null) {
            throw new KafkaException(e);
        }
    }
}
