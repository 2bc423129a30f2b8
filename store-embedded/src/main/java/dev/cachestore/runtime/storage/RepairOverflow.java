package dev.cachestore.runtime.storage;

import java.util.function.BiConsumer;

/**
 * Room outside the heap for the keys that await a compaction repair, each with a short note. It begins empty in each
 * load. For the changelog reader's thread. Each method may throw a {@code FaultException}.
 */
public interface RepairOverflow {
    boolean isEmpty();

    void put(byte[] key, byte[] note);

    void remove(byte[] key);

    /** Removes a few of the keys, and gives each with its note. It may give none although some are left. */
    void takeSome(BiConsumer<byte[], byte[]> action);
}
