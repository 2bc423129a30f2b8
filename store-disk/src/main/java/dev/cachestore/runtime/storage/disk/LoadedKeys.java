package dev.cachestore.runtime.storage.disk;

import static java.util.Objects.requireNonNullElseGet;

import com.google.common.hash.BloomFilter;
import com.google.common.hash.Funnels;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * The keys that loads into empty partitions have met so far, as a Bloom filter. A record is compared with what its key
 * has, and in a load most keys are new. Knowing that without asking RocksDB halves the work of applying a record.
 *
 * <p>All loads of a process share one, which takes at most a tenth of the heap until the last of them lets go of it.
 * Sharing, like filling up, only makes it say "perhaps" more often. Safe from any thread.
 */
final class LoadedKeys {
    private static final long MOST_BYTES = 32L << 20;

    /** With this rate, the filter has three hash functions and 4.3 bits for each key. */
    private static final double FALSE_POSITIVES = 0.125;

    private static final double KEYS_PER_BYTE = 8 / 4.33;

    private static WeakReference<@Nullable LoadedKeys> shared = new WeakReference<>(null);

    private final BloomFilter<byte[]> filter = BloomFilter.create(
            Funnels.byteArrayFunnel(),
            (long) (KEYS_PER_BYTE * Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / 10)),
            FALSE_POSITIVES);

    private LoadedKeys() {}

    static synchronized LoadedKeys shared() {
        LoadedKeys keys = requireNonNullElseGet(shared.get(), LoadedKeys::new);
        shared = new WeakReference<>(keys);
        return keys;
    }

    /** Returns true only if the key has not been added before. */
    boolean add(byte[] key) {
        return filter.put(key);
    }
}
