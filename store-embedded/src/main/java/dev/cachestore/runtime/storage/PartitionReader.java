package dev.cachestore.runtime.storage;

import dev.cachestore.runtime.storage.table.StoredEntry;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The reads of one partition's entries. Each is safe from any thread, and fails as {@link StoredPartition} says. */
public interface PartitionReader {
    /** Takes room for a large value before it holds one, and fails as the room does. */
    CompletableFuture<Optional<StoredEntry>> find(byte[] key, StoredPartition.MemoryReserver room);

    /** As {@link #find} with unlimited room, for a thread that may block. Throws a CompletionException if the storage fails. */
    default Optional<StoredEntry> findBlocking(byte[] key) {
        return find(key, StoredPartition.MemoryReserver.UNLIMITED).join();
    }

    /** As {@link #findBlocking} for each key, with null for one that is absent. */
    default @Nullable StoredEntry[] findAllBlocking(List<byte[]> keys) {
        @Nullable StoredEntry[] entries = new StoredEntry[keys.size()];
        for (int at = 0; at < entries.length; at++) {
            entries[at] = findBlocking(keys.get(at)).orElse(null);
        }
        return entries;
    }

    /**
     * The next few entries. A scan gives every selected key that is there from its start to its end. A cursor from one holder
     * works on another with the same kind of storage. It may block.
     *
     * @param withValue the keys whose values are wanted. Room is taken for those that are large; others may lack
     *     theirs.
     */
    CompletableFuture<StoredPartition.Chunk> scan(
            Selection selection, String cursor, Predicate<byte[]> withValue, StoredPartition.MemoryReserver room);

    /** A whole scan of keys and origins. It blocks, and throws a CompletionException if the storage fails. */
    default void forEach(Selection selection, Consumer<StoredEntry> action) {
        for (String cursor = StoredPartition.START; cursor != null; ) {
            StoredPartition.Chunk chunk = scan(
                            selection, cursor, key -> false, StoredPartition.MemoryReserver.UNLIMITED)
                    .join();
            chunk.entries().forEach(action);
            cursor = chunk.next();
        }
    }

    /**
     * As {@link #forEach}, for a caller that wants only the first keys in an order. The action gives false for a key that
     * comes too late. Storage that keeps its keys in order stops there, and any other has to go through them all.
     */
    default void forFirstKeys(Selection selection, KeyOrder order, Predicate<StoredEntry> action) {
        forEach(selection, entry -> {
            var unused = action.test(entry);
        });
    }
}
