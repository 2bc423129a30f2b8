package dev.cachestore.runtime.serving.scan;

import dev.cachestore.runtime.storage.KeyOrder;
import org.jspecify.annotations.Nullable;

/** One step through a partition, as a holder is asked for it. It carries all its own state, so any holder can do it. */
public sealed interface ScanRequest {
    int partition();

    /** Finds nothing, and so only shows that the partition can be read. */
    record Probe(int partition) implements ScanRequest {}

    /** The next entries from a cursor, in the storage's own order. */
    record NextEntries(int partition, ScanQuery query, String cursor, boolean withValues) implements ScanRequest {}

    /**
     * The partition's first keys in an order. The answer has a next cursor, of no other use, if there are more.
     *
     * @param after only keys that follow this one
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record FirstKeys(int partition, ScanQuery query, KeyOrder order, int count, byte @Nullable [] after)
            implements ScanRequest {}
}
