package dev.cachestore.runtime.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.protocol.changelog.RecordOrigin;
import dev.cachestore.runtime.expiry.Expiry;
import dev.cachestore.runtime.loop.TimeSource;
import dev.cachestore.runtime.storage.index.IndexedField;
import dev.cachestore.runtime.storage.table.StoredEntry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;

/** One partition of a storage, with a changelog of the test's making. */
public final class TestPartition {
    public static final Duration DAY = Duration.ofDays(1);

    public final StoredPartition stored;
    public long position;
    public int epoch;

    /** Opens it. */
    public TestPartition(Storage storage, int partition) {
        stored = storage.partition(partition, 0, null);
        position = stored.open(DAY, DAY).offset();
    }

    public static StorageContext context(TimeSource clock, String... indexed) {
        return new StorageContext(
                "id", 2, Stream.of(indexed).map(IndexedField::new).collect(toSet()), clock, new Expiry("", clock));
    }

    /** From source partition 0. With a null value, a delete. */
    public static KeyChange change(String key, long offset, String value) {
        return new KeyChange(
                key.getBytes(UTF_8),
                new RecordOrigin(ContentType.JSON, 0, offset, offset, 0),
                value == null ? null : value.getBytes(UTF_8));
    }

    /** Gives whether each has won, or null if the storage has lost what it had. */
    public List<Boolean> apply(List<KeyChange> changes) {
        List<Boolean> won = new ArrayList<>();
        List<StoredPartition.LoggedChange> logged = IntStream.range(0, changes.size())
                .mapToObj(at -> new StoredPartition.LoggedChange(position + at, epoch, changes.get(at)))
                .toList();
        long from = position;
        position += changes.size();
        return stored.apply(new StoredPartition.Batch(from, here(), logged, true), (key, wins) -> won.add(wins))
                ? won
                : null;
    }

    /** As the changelog reader does between batches, with no repair pending. */
    public boolean maintain() {
        return stored.maintain(true, here());
    }

    public OffsetAndMetadata here() {
        return new OffsetAndMetadata(position, Optional.of(epoch), "");
    }

    public Optional<String> find(String key) {
        return stored.find(key.getBytes(UTF_8), StoredPartition.MemoryReserver.UNLIMITED)
                .join()
                .map(StoredEntry::text);
    }

    /** By a scan. It fails if a key comes twice. */
    public NavigableMap<String, String> entries(Selection selection) {
        NavigableMap<String, String> found = new TreeMap<>();
        for (String cursor = StoredPartition.START; cursor != null; ) {
            StoredPartition.Chunk chunk = stored.scan(
                            selection, cursor, key -> true, StoredPartition.MemoryReserver.UNLIMITED)
                    .join();
            chunk.entries().stream()
                    .filter(entry -> selection.range().contains(entry.key()))
                    .forEach(entry -> assertThat(found.put(new String(entry.key(), UTF_8), entry.text()))
                            .isNull());
            cursor = chunk.next();
        }
        return found;
    }
}
