package dev.cachestore.runtime.copies;

import com.google.common.collect.Comparators;
import dev.cachestore.protocol.changelog.RecordOrigin;
import dev.cachestore.runtime.expiry.Expiry;
import dev.cachestore.runtime.loop.MonotonicTime;
import dev.cachestore.runtime.loop.TimeSource;
import dev.cachestore.runtime.storage.KeyChange;
import dev.cachestore.runtime.storage.PartitionReader;
import dev.cachestore.runtime.storage.Selection;
import dev.cachestore.runtime.storage.StoredPartition;
import dev.cachestore.runtime.storage.table.StoredEntry;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Finds one copy's expired entries, so that their room can be given back. It scans the copy a little at a time, and
 * only while some entry may have expired. It keeps no list by time, which would cost every entry memory or a write.
 *
 * <p>The tombstone of an entry has the entry's own origin. So it wins against that entry and loses to any newer one,
 * on every copy, whenever it arrives. One that has lost is repaired like any other record.
 */
final class ExpirySweep {
    /** For all of a process's copies together, between two polls. */
    private static final int ENTRIES_AT_ONCE = 16_000;

    private static final Duration TIME_AT_ONCE = Duration.ofMillis(20);

    private static final int CHUNK_COST = 16;

    /** So many bytes of a tombstone's key count as one more entry, which bounds the bytes that are on their way. */
    private static final int KEY_BYTES_PER_ENTRY = 64;

    private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(1);

    /** About a hundred times what it takes to look at an entry. */
    private static final Duration PAUSE_FOR_EACH_KEY = Duration.ofNanos(50_000);

    /** The longest pause is this part of the ttl, so at most about this part of the entries is waiting to go. */
    private static final int TTL_SHARE = 20;

    /** Beyond the time that the primary may take. */
    private static final Duration SECONDARY_DELAY = Duration.ofSeconds(10);

    private final Expiry expiry;
    private final TimeSource clock;

    /** No entry is older, apart from those that the pass under way has yet to reach. */
    private long oldest = Long.MIN_VALUE;

    /** Null between passes. */
    private @Nullable String cursor;

    private MonotonicTime passEndedAt = MonotonicTime.NEVER;

    private Future<?> lastTombstone = CompletableFuture.completedFuture(true);

    /** Takes one copy's tombstones, and delivers them in order. */
    interface TombstoneSink {
        /** The future is done once the tombstone has been delivered, or is lost. */
        Future<?> send(KeyChange tombstone);
    }

    /** How fast each copy of a process goes. */
    record Pace(int entriesAtOnce, Duration timeAtOnce, Duration pause) {
        static Pace of(List<PartitionCopy> copies, Expiry expiry) {
            long keys =
                    copies.stream().mapToLong(copy -> copy.progress().keys()).sum();
            Duration pause = Comparators.min(
                    PAUSE_FOR_EACH_KEY.multipliedBy(keys), expiry.ttl().dividedBy(TTL_SHARE));
            return new Pace(
                    ENTRIES_AT_ONCE / Math.max(1, copies.size()),
                    TIME_AT_ONCE.dividedBy(Math.max(1, copies.size())),
                    Comparators.max(SHORTEST_PAUSE, pause));
        }
    }

    ExpirySweep(Expiry expiry, TimeSource clock) {
        this.expiry = expiry;
        this.clock = clock;
    }

    void onApplied(List<StoredPartition.LoggedChange> changes) {
        if (expiry.isSet()) {
            changes.stream()
                    .map(StoredPartition.LoggedChange::change)
                    .filter(change -> change.value() != null)
                    .forEach(change -> oldest = Math.min(oldest, change.origin().timestamp()));
        }
    }

    /**
     * Gives the tombstones of some expired entries. A copy that is not the primary gives only those that are overdue.
     * It gives none while earlier ones are on their way, so a slow sink gets no repeats and builds up no backlog.
     *
     * @param caughtUpAt when the copy last had all of its log. A new pass waits until the last one's tombstones are in.
     */
    void step(PartitionReader stored, Pace pace, boolean primary, MonotonicTime caughtUpAt, TombstoneSink tombstones) {
        if (!lastTombstone.isDone()) {
            passEndedAt = clock.now();
            return;
        }
        long cutoff = expiry.cutoff()
                - (primary
                        ? 0
                        : SECONDARY_DELAY.plus(pace.pause().multipliedBy(2)).toMillis());
        if (cursor == null
                && oldest <= cutoff
                && clock.isOlderThan(passEndedAt, pace.pause())
                && passEndedAt.isBefore(caughtUpAt)) {
            cursor = StoredPartition.START;
            oldest = Long.MAX_VALUE;
        }
        MonotonicTime start = clock.now();
        for (int seen = 0;
                cursor != null
                        && (seen == 0
                                || (seen < pace.entriesAtOnce() && !clock.isOlderThan(start, pace.timeAtOnce()))); ) {
            StoredPartition.Chunk chunk = next(stored, cursor);
            for (StoredEntry entry : chunk.entries()) {
                RecordOrigin origin = entry.origin();
                oldest = Math.min(oldest, origin.timestamp()); // Also of an expired one, whose tombstone may get lost.
                if (origin.timestamp() <= cutoff) {
                    byte[] key = entry.key();
                    lastTombstone = tombstones.send(new KeyChange(key, origin, null));
                    seen += key.length / KEY_BYTES_PER_ENTRY;
                }
            }
            seen += CHUNK_COST + chunk.entries().size();
            cursor = chunk.next();
            passEndedAt = clock.now();
        }
    }

    /** A failure ends the pass. The storage reports it to the copy's writer too. */
    private StoredPartition.Chunk next(PartitionReader stored, String from) {
        try {
            return stored.scan(Selection.ALL, from, key -> false, StoredPartition.MemoryReserver.UNLIMITED)
                    .join();
        } catch (CompletionException e) {
            oldest = Long.MIN_VALUE;
            return new StoredPartition.Chunk(List.of(), null);
        }
    }
}
