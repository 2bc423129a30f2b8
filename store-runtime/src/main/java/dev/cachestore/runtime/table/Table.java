package dev.cachestore.runtime.table;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import dev.cachestore.protocol.changelog.Stamp;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * A map from bytes to stamped bytes, for one writer and any number of readers that take no lock.
 *
 * <p>It holds no object per entry. Records are appended to {@link Segments}, and an {@link Index} of longs points to
 * them, so an entry costs about 30 bytes beyond its data and the garbage collector has nothing to trace. The index is
 * cut into shards that grow one at a time, which keeps both the pause and the extra memory of a rebuild small.
 *
 * <p>An overwrite leaves a dead record behind. When a fifth of the bytes are dead, the writer moves the live records
 * out of one segment and drops it. A reader that may have crossed such a drop notices from the epoch, and looks again.
 */
public final class Table {
    private static final int SHARD_BITS = 4;

    private final Hasher64 hasher;
    private final Segments segments = new Segments();
    private final Index[] shards = new Index[1 << SHARD_BITS];
    private long size;

    /** The seed should be random, so that nobody can choose keys that collide. */
    public Table(int expectedKeys, long seed) {
        this(expectedKeys, Hashing.komihash5_0(seed));
    }

    Table(int expectedKeys, Hasher64 hasher) {
        this.hasher = hasher;
        Arrays.setAll(shards, shard -> new Index(expectedKeys >> SHARD_BITS));
    }

    /** Safe from any thread. */
    public @Nullable Entry get(byte[] key) {
        long hash = hasher.hashBytesToLong(key);
        int tag = Index.tag(hash);
        while (true) {
            int epoch = segments.epoch();
            AtomicLongArray slots = shard(hash).slots();
            for (int at = Index.home(tag, slots.length()); ; at = Index.next(at, slots.length())) {
                long slot = slots.getAcquire(at);
                if (slot == Index.EMPTY) {
                    return null;
                }
                if (Index.matches(slot, tag)) {
                    byte[] segment = segments.array(Index.address(slot));
                    if (segment == null || segments.epoch() != epoch) {
                        break;
                    }
                    Entry entry = new Entry(segment, Segments.offset(Index.address(slot)));
                    if (entry.hasKey(key)) {
                        return entry;
                    }
                }
            }
        }
    }

    // The rest is for the writer alone.

    public void put(byte[] key, Stamp stamp, byte[] value) {
        long hash = hasher.hashBytesToLong(key);
        int position = find(hash, key);
        long address = segments.append(key, stamp.encode(), value);
        if (position < 0) {
            shard(hash).insert(Index.tag(hash), address);
            size++;
        } else {
            discard(shard(hash).replace(position, address));
        }
    }

    public void remove(byte[] key) {
        long hash = hasher.hashBytesToLong(key);
        int position = find(hash, key);
        if (position >= 0) {
            size--;
            discard(shard(hash).remove(position));
        }
    }

    public long size() {
        return size;
    }

    /** The heap that it takes. */
    public long bytes() {
        long bytes = segments.bytes();
        for (Index shard : shards) {
            bytes += shard.bytes();
        }
        return bytes;
    }

    private Index shard(long hash) {
        return shards[(int) (hash >>> (Long.SIZE - SHARD_BITS))];
    }

    private int find(long hash, byte[] key) {
        return shard(hash)
                .find(Index.tag(hash), address -> segments.entry(address).hasKey(key));
    }

    private void discard(long address) {
        segments.discard(address);
        for (int id = segments.nextToEmpty(); id != Segments.NONE; id = segments.nextToEmpty()) {
            int offset = 0;
            while (offset < segments.used(id)) {
                offset += moveIfLive(Segments.address(id, offset));
            }
            segments.free(id);
        }
    }

    /** Returns the record's size. */
    private int moveIfLive(long address) {
        Entry entry = segments.entry(address);
        long hash = hasher.hashBytesToLong(entry.key());
        int position = shard(hash).find(Index.tag(hash), indexed -> indexed == address);
        if (position >= 0) {
            shard(hash).replace(position, segments.append(entry));
        }
        return entry.size();
    }
}
