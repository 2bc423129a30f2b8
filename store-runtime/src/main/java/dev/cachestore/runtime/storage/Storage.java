package dev.cachestore.runtime.storage;

import org.jspecify.annotations.Nullable;

/** Keeps the partitions of one store. Only the changelog reader's thread calls it. */
public interface Storage extends AutoCloseable {
    /** Does no I/O. {@code previous} is what this process had of the partition, if it is being loaded again. */
    StoredPartition partition(int partition, int expectedKeys, @Nullable StoredPartition previous);

    /** Whether {@link StoredPartition#find} is complete when it returns, with no I/O. Safe from any thread. */
    boolean answersOnEventLoop();

    /** The heap that it takes, beyond its partitions'. */
    long bytes();

    /** Removes all that would outlive this process, as far as it can. */
    default void wipe() {}

    @Override
    default void close() {}
}
