package dev.cachestore.runtime.serving.scan;

import com.google.common.primitives.Bytes;
import dev.cachestore.protocol.limits.Limit;
import dev.cachestore.runtime.serving.budget.Reservation;
import dev.cachestore.runtime.storage.LargeValues;
import dev.cachestore.runtime.storage.StoredPartition;
import dev.cachestore.runtime.storage.table.StoredEntry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One step through a partition, as a holder is asked for it. It carries all its own state, so any holder can do it.
 *
 * @param smallest 0 for the entries at the cursor. Otherwise that many of the partition's smallest keys, in order.
 * @param after with {@code smallest}, only keys beyond this one
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ScanRequest(
        int partition, Selection selection, String cursor, boolean values, int smallest, byte @Nullable [] after) {
    /** Finds nothing, and so only shows that the partition can be read. */
    private static final String PROBE = "probe";

    private static final int ENOUGH_BYTES = 128 << 10;
    private static final int MOST_CHUNKS = 64;
    private static final byte[] NO_VALUE = {};
    private static final byte[] NO_KEY = new byte[Limit.KEY_BYTES.max() + 1];

    /** What the objects of an entry take, beyond its bytes. */
    static final int ENTRY_OVERHEAD = 112;

    /** The keys that start with one text, and contain another. */
    public record Selection(byte[] prefix, byte[] part) {
        public static final Selection ALL = new Selection(new byte[0], new byte[0]);

        public boolean has(byte[] key) {
            return Arrays.equals(key, 0, Math.min(prefix.length, key.length), prefix, 0, prefix.length)
                    && Bytes.indexOf(key, part) >= 0;
        }
    }

    public ScanRequest {
        if (selection == null
                || selection.prefix() == null
                || selection.part() == null
                || cursor == null
                || smallest < 0
                || smallest > Limit.PAGE_KEYS.max()) {
            throw new IllegalArgumentException("This is not a scan");
        }
    }

    public static ScanRequest probe(int partition) {
        return new ScanRequest(partition, Selection.ALL, PROBE, false, 0, null);
    }

    public static ScanRequest entries(int partition, Selection selection, String cursor, boolean values) {
        return new ScanRequest(partition, selection, cursor, values, 0, null);
    }

    /** The answer has a next cursor, of no other use, if there are more. */
    public static ScanRequest smallestKeys(int partition, Selection selection, int count, byte @Nullable [] after) {
        return new ScanRequest(partition, selection, StoredPartition.START, false, count, after);
    }

    public boolean probes() {
        return cursor.equals(PROBE);
    }

    /** For a scan that {@link #probes}. It needs no thread. */
    public CompletableFuture<StoredPartition.Chunk> probe(StoredPartition stored) {
        // No key is this long, so there is never a value to fetch.
        return stored.find(NO_KEY, StoredPartition.MemoryReserver.UNLIMITED)
                .thenApply(absent -> new StoredPartition.Chunk(List.of(), null));
    }

    /**
     * For any other. Blocks, and throws a CompletionException if the storage fails.
     *
     * @param goOn is called often, and throws to end the work
     */
    public StoredPartition.Chunk over(StoredPartition stored, Reservation room, Runnable goOn) {
        return smallest == 0 ? next(stored, room, goOn) : smallest(stored, room, goOn);
    }

    private StoredPartition.Chunk next(StoredPartition stored, Reservation room, Runnable goOn) {
        List<StoredEntry> entries = new ArrayList<>();
        String next = cursor;
        int bytes = 0;
        for (int turn = 0; turn < MOST_CHUNKS && next != null && bytes < ENOUGH_BYTES; turn++) {
            goOn.run();
            StoredPartition.Chunk chunk = stored.scan(next, key -> values && selection.has(key), room::takeForValue)
                    .join();
            long held = 0;
            for (StoredEntry entry : chunk.entries()) {
                if (selection.has(entry.key())) {
                    StoredEntry given = values ? entry : withoutValue(entry);
                    entries.add(given);
                    bytes += given.size();
                    // The storage has taken room for a large value.
                    held += ENTRY_OVERHEAD
                            + given.size()
                            - (LargeValues.isLarge(given.valueLength()) ? given.valueLength() : 0);
                }
            }
            room.take(held);
            next = chunk.next();
        }
        return new StoredPartition.Chunk(entries, next);
    }

    private StoredPartition.Chunk smallest(StoredPartition stored, Reservation room, Runnable goOn) {
        SmallestKeys keys = new SmallestKeys(smallest, room::take);
        stored.forEach(entry -> {
            goOn.run();
            byte[] key = entry.key();
            if (keys.wants(key) && (after == null || Arrays.compareUnsigned(key, after) > 0) && selection.has(key)) {
                keys.add(withoutValue(entry));
            }
        });
        return new StoredPartition.Chunk(keys.entries(), keys.hasMore() ? "more" : null);
    }

    private static StoredEntry withoutValue(StoredEntry entry) {
        return StoredEntry.of(entry.key(), entry.origin(), NO_VALUE);
    }
}
