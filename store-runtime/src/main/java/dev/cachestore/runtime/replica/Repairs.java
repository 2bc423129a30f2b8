package dev.cachestore.runtime.replica;

import static java.util.Objects.requireNonNull;

import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.runtime.loop.Moment;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * Keys whose last changelog record lost. Compaction would keep that loser, so the winner is appended again.
 *
 * <p>Every holder does this, so it needs no leader; the primary goes first, and the others then find nothing left to do.
 * A key is due until a winning record of it is read back, which also covers a send that failed.
 */
final class Repairs implements AutoCloseable {
    private static final Duration PRIMARY_DELAY = Duration.ofMillis(200);
    private static final Duration REPLICA_DELAY = Duration.ofSeconds(5);
    private static final Duration RESEND_DELAY = Duration.ofSeconds(30);
    private static final long MOST_BYTES = 4 << 20;
    private static final int BYTES_PER_KEY = 150;

    private record Due(int partition, Moment since, boolean sent) {}

    private final Changelog changelog;
    private final Function<byte[], Optional<Merge.Winner>> winners;
    private final Supplier<Producer<byte[], byte[]>> producers;
    private final Map<ByteBuffer, Due> due = new HashMap<>();
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
    private @Nullable Producer<byte[], byte[]> producer;
    private long bytes;
    private Moment lookedAt = Moment.NEVER;

    Repairs(
            Changelog changelog,
            Function<byte[], Optional<Merge.Winner>> winners,
            Supplier<Producer<byte[], byte[]>> producers) {
        this.changelog = changelog;
        this.winners = winners;
        this.producers = producers;
    }

    void lost(int partition, byte[] key) {
        if (due.putIfAbsent(ByteBuffer.wrap(key), new Due(partition, Moment.now(), false)) == null) {
            bytes += key.length + BYTES_PER_KEY;
        }
    }

    void won(byte[] key) {
        if (!due.isEmpty() && due.remove(ByteBuffer.wrap(key)) != null) {
            bytes -= key.length + BYTES_PER_KEY;
        }
    }

    /** Sends what is due. A copy that is behind waits, since the repair may be further on in the log. */
    void send(IntPredicate isPrimary, IntPredicate isAtEnd) {
        if (bytes > MOST_BYTES) {
            sendAllAndForget();
        } else if (!due.isEmpty() && lookedAt.isOlderThan(PRIMARY_DELAY)) {
            lookedAt = Moment.now();
            for (ByteBuffer key : List.copyOf(due.keySet())) {
                Due repair = requireNonNull(due.get(key));
                Duration firstDelay = isPrimary.test(repair.partition()) ? PRIMARY_DELAY : REPLICA_DELAY;
                if (repair.since().isOlderThan(repair.sent() ? RESEND_DELAY : firstDelay)
                        && isAtEnd.test(repair.partition())) {
                    due.put(key, new Due(repair.partition(), lookedAt, true));
                    append(key);
                }
            }
            throwIfFailed();
        }
    }

    /** Closes the producer. What is due stays due. */
    @Override
    public void close() {
        if (producer != null) {
            producer.close(Duration.ZERO);
            producer = null;
            failure.set(null);
        }
    }

    private void sendAllAndForget() {
        List.copyOf(due.keySet()).forEach(this::append);
        if (producer != null) {
            producer.flush();
        }
        throwIfFailed();
        due.clear();
        bytes = 0;
    }

    @SuppressWarnings("ByteBufferBackingArray") // Each wraps a whole array.
    private void append(ByteBuffer wrapped) {
        byte[] key = wrapped.array();
        Optional<Merge.Winner> winner = winners.apply(key);
        if (winner.isEmpty()) {
            won(key); // The partition has moved away, or the delete is forgotten.
            return;
        }
        if (producer == null) {
            producer = producers.get();
        }
        var unused = producer.send(
                changelog.entry(key, winner.get().value(), winner.get().stamp()),
                (sent, e) -> failure.compareAndSet(null, e));
        throwIfFailed(); // Or each key would wait out the same timeout.
    }

    private void throwIfFailed() {
        Exception e = failure.getAndSet(null);
        if (e != null) {
            throw new KafkaException(e);
        }
    }
}
