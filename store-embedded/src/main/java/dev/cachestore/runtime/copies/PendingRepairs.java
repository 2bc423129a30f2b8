package dev.cachestore.runtime.copies;

import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.protocol.changelog.RecordOrigin;
import dev.cachestore.runtime.loop.MonotonicTime;
import dev.cachestore.runtime.loop.TimeSource;
import dev.cachestore.runtime.storage.table.StoredEntry;
import dev.cachestore.runtime.storage.table.Table;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;

/** The keys of one copy whose last changelog record lost, each until a winning record of it is read. */
final class PendingRepairs {
    private static final Duration RESEND_DELAY = Duration.ofSeconds(30);
    private static final int STRETCHES_AT_ONCE = 32;
    private static final Duration RECOUNT_EVERY = Duration.ofSeconds(1);
    private static final int MOST_TO_RECOUNT = 10_000;

    /**
     * Packed, because a load may meet a loser for every key before it meets their repairs. In place of an origin, an entry
     * has the changelog position before its record, with the epoch plus one.
     */
    private final Table waitingSince;

    private final TimeSource clock;
    private final Supplier<OffsetAndMetadata> position;
    private int cursor;

    /** At or before every waiting key's position. */
    private OffsetAndMetadata earliest = new OffsetAndMetadata(0);

    private MonotonicTime recountedAt = MonotonicTime.NEVER;

    /** {@code position} is the copy's, which moves only after a batch has been applied. */
    PendingRepairs(TimeSource clock, long hashSeed, Supplier<OffsetAndMetadata> position) {
        this.position = position;
        this.clock = clock;
        this.waitingSince = new Table(0, hashSeed);
    }

    void onApplied(byte[] key, boolean won) {
        if (won && !isEmpty()) {
            waitingSince.remove(key);
        } else if (!won && waitingSince.get(key) == null) {
            OffsetAndMetadata before = position.get();
            earliest = isEmpty() ? before : earliest;
            waitFrom(
                    clock.now(),
                    key,
                    new RecordOrigin(
                            ContentType.BYTES,
                            0,
                            before.offset(),
                            0,
                            before.leaderEpoch().orElse(-1) + 1));
        }
    }

    /** Gives some of the keys that have waited for this long. Each comes again later, in case its repair is lost. */
    void forEachDue(Duration delay, Consumer<byte[]> repair) {
        for (int turn = 0; turn < STRETCHES_AT_ONCE && !isEmpty(); turn++) {
            Table.Stretch stretch = waitingSince.scan(cursor);
            for (StoredEntry entry : stretch.entries()) {
                if (clock.isOlderThan(
                        new MonotonicTime(ByteBuffer.wrap(entry.value()).getLong()), delay)) {
                    waitFrom(clock.now().minus(RESEND_DELAY.negated()), entry.key(), entry.origin());
                    repair.accept(entry.key());
                }
            }
            cursor = stretch.next();
        }
    }

    /** Where a restart has to read from, to find every waiting key again. */
    OffsetAndMetadata resumePosition() {
        if (isEmpty()) {
            return position.get();
        }
        if (waitingSince.size() <= MOST_TO_RECOUNT && clock.isOlderThan(recountedAt, RECOUNT_EVERY)) {
            recountedAt = clock.now();
            earliest = position.get();
            waitingSince.forEach(entry -> {
                RecordOrigin before = entry.origin();
                if (before.offset() < earliest.offset()) {
                    earliest = new OffsetAndMetadata(
                            before.offset(), Optional.of(before.epoch() - 1).filter(epoch -> epoch >= 0), "");
                }
            });
        }
        return earliest;
    }

    private boolean isEmpty() {
        return waitingSince.size() == 0;
    }

    long bytes() {
        return waitingSince.bytes();
    }

    private void waitFrom(MonotonicTime moment, byte[] key, RecordOrigin before) {
        waitingSince.put(
                key,
                before,
                ByteBuffer.allocate(Long.BYTES).putLong(moment.nanos()).array());
    }
}
