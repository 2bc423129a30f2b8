package dev.cachestore.runtime.scan;

import static java.util.Objects.requireNonNull;

import dev.cachestore.runtime.storage.StoredPartition;
import dev.cachestore.runtime.table.Entry;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The entries with the smallest keys among those offered, with no gap between them; fewer if the keys are very long. */
public final class SmallestKeys {
    private static final int MOST_BYTES = 1 << 20;

    private final int most;
    private final NavigableMap<byte[], Entry> entries = new TreeMap<>(Arrays::compareUnsigned);
    private long bytes;

    /** Some key beyond this one has been left out, so no key beyond it may be taken. */
    private byte @Nullable [] limit;

    public SmallestKeys(int most) {
        this.most = most;
    }

    /** Takes the answer to {@link Scan#smallestKeys}. */
    public void merge(StoredPartition.Chunk part) {
        part.entries().forEach(this::add);
        if (part.next() != null) {
            cutAfter(part.entries().get(part.entries().size() - 1).key());
        }
    }

    public List<Entry> entries() {
        return List.copyOf(entries.values());
    }

    public boolean hasMore() {
        return limit != null;
    }

    boolean wants(byte[] key) {
        return limit == null || Arrays.compareUnsigned(key, limit) <= 0;
    }

    void add(Entry entry) {
        byte[] key = entry.key();
        if (wants(key) && entries.put(key, entry) == null) {
            bytes += key.length;
            while (entries.size() > most || (bytes > MOST_BYTES && entries.size() > 1)) {
                cutAfter(requireNonNull(entries.lowerKey(entries.lastKey())));
            }
        }
    }

    private void cutAfter(byte[] key) {
        if (wants(key)) {
            limit = key;
            while (!entries.isEmpty() && !wants(entries.lastKey())) {
                bytes -= requireNonNull(entries.pollLastEntry()).getKey().length;
            }
        }
    }
}
