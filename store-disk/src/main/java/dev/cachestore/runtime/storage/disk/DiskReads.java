package dev.cachestore.runtime.storage.disk;

import dev.cachestore.protocol.changelog.RecordOrigin;
import dev.cachestore.runtime.storage.KeyOrder;
import dev.cachestore.runtime.storage.KeyRange;
import dev.cachestore.runtime.storage.LargeValues;
import dev.cachestore.runtime.storage.Selection;
import dev.cachestore.runtime.storage.StoredPartition;
import dev.cachestore.runtime.storage.index.FieldMatch;
import dev.cachestore.runtime.storage.table.StoredEntry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksIterator;

/**
 * Reads one partition's entries. Each method blocks, is safe from any thread, and throws a {@code FaultException} if
 * the files are damaged. A value over {@link LargeValues#THRESHOLD_BYTES} is read only once there is room for it.
 */
final class DiskReads {
    private static final String CURSOR = "d";
    private static final int CHUNK_ENTRIES = 1024;
    private static final int CHUNK_BYTES = 128 << 10;
    private static final int SMALL_BYTES = DiskLayout.LONGEST_ORIGIN + LargeValues.THRESHOLD_BYTES;

    /** RocksDB fills it as far as it reaches, and gives the whole length. */
    private static final ThreadLocal<byte[]> BUFFER = ThreadLocal.withInitial(() -> new byte[SMALL_BYTES]);

    private final Database database;
    private final DiskLayout layout;
    private final DiskIndexes indexes;

    DiskReads(Database database, DiskLayout layout, DiskIndexes indexes) {
        this.database = database;
        this.layout = layout;
        this.indexes = indexes;
    }

    Optional<StoredEntry> find(byte[] key, StoredPartition.MemoryReserver room) {
        byte[] stored = layout.entry(key);
        return database.use(rocks -> {
            byte[] buffer = BUFFER.get();
            long taken = 0;
            // It goes round again only if the value has grown meanwhile.
            int length = rocks.get(stored, buffer);
            for (; length > buffer.length; length = rocks.get(stored, buffer)) {
                room.take(length - taken);
                taken = length;
                buffer = new byte[length];
            }
            if (length == RocksDB.NOT_FOUND) {
                return Optional.empty();
            }
            StoredEntry entry = DiskLayout.entryOf(key, taken == length ? buffer : Arrays.copyOf(buffer, length));
            if (taken == 0 && LargeValues.isLarge(entry.valueLength())) {
                room.take(entry.valueLength());
            }
            return Optional.of(entry);
        });
    }

    /** The cursor is the last key that was given. */
    StoredPartition.Chunk scan(
            Selection selection, String cursor, Predicate<byte[]> withValue, StoredPartition.MemoryReserver room) {
        if (!cursor.equals(StoredPartition.START) && !cursor.startsWith(CURSOR)) {
            throw new IllegalArgumentException("The cursor is of other storage");
        }
        Selection rest = cursor.equals(StoredPartition.START)
                ? selection
                : selection.within(
                        KeyRange.after(Base64.getUrlDecoder().decode(cursor.substring(1)), KeyOrder.ASCENDING));
        List<StoredEntry> entries = new ArrayList<>();
        long[] bytes = {0};
        boolean ended = walk(rest, KeyOrder.ASCENDING, withValue, room, entry -> {
            entries.add(entry);
            bytes[0] += entry.size();
            return entries.size() < CHUNK_ENTRIES && bytes[0] < CHUNK_BYTES;
        });
        return new StoredPartition.Chunk(
                entries,
                ended
                        ? null
                        : CURSOR
                                + Base64.getUrlEncoder()
                                        .encodeToString(
                                                entries.get(entries.size() - 1).key()));
    }

    /** Gives the selected entries in order, while the action gives true. Returns false if the action has stopped it. */
    boolean walk(
            Selection selection,
            KeyOrder order,
            Predicate<byte[]> withValue,
            StoredPartition.MemoryReserver room,
            Predicate<StoredEntry> action) {
        FieldMatch match = selection.match();
        if (match == null) {
            return KeyWalk.run(
                    database,
                    layout.entries(),
                    selection.range(),
                    order,
                    (key, at) -> action.test(withValue.test(key) ? whole(key, at, room) : originOnly(key, at)));
        }
        return KeyWalk.run(database, indexes.postings(match), selection.range(), order, (key, at) -> {
            boolean wanted = withValue.test(key);
            // One that is read only to be checked is let go at once, and there are few threads to hold such.
            Optional<StoredEntry> entry = find(key, wanted ? room : StoredPartition.MemoryReserver.UNLIMITED)
                    .filter(match::matches);
            return entry.isEmpty()
                    || action.test(
                            wanted
                                    ? entry.get()
                                    : StoredEntry.of(key, entry.get().origin(), new byte[0]));
        });
    }

    private static StoredEntry whole(byte[] key, RocksIterator at, StoredPartition.MemoryReserver room) {
        byte[] buffer = BUFFER.get();
        int length = at.value(buffer);
        int valueLength = length - RecordOrigin.decode(buffer, 0).encode().length;
        if (LargeValues.isLarge(valueLength)) {
            room.take(valueLength);
            return DiskLayout.entryOf(key, at.value());
        }
        return DiskLayout.entryOf(key, Arrays.copyOf(buffer, length));
    }

    private static StoredEntry originOnly(byte[] key, RocksIterator at) {
        byte[] start = new byte[DiskLayout.LONGEST_ORIGIN];
        at.value(start);
        return StoredEntry.of(key, RecordOrigin.decode(start, 0), new byte[0]);
    }
}
