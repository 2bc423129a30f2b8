package dev.cachestore.runtime.storage.memory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.protocol.changelog.RecordOrigin;
import dev.cachestore.runtime.loop.SystemTime;
import dev.cachestore.runtime.serving.budget.RequestMemory;
import dev.cachestore.runtime.serving.scan.KeyFilter;
import dev.cachestore.runtime.serving.scan.PartitionScanner;
import dev.cachestore.runtime.serving.scan.ScanQuery;
import dev.cachestore.runtime.serving.scan.ScanRequest;
import dev.cachestore.runtime.storage.KeyChange;
import dev.cachestore.runtime.storage.Storage;
import dev.cachestore.runtime.storage.StoredPartition;
import dev.cachestore.runtime.storage.TestPartition;
import dev.cachestore.runtime.storage.table.StoredEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.junit.jupiter.api.Test;

class MemoryStorageTest {
    private static void put(StoredPartition partition, String... pairs) {
        partition.apply(
                new StoredPartition.Batch(
                        0,
                        new OffsetAndMetadata(0),
                        Stream.of(pairs)
                                .map(pair -> new StoredPartition.LoggedChange(
                                        0,
                                        0,
                                        new KeyChange(
                                                pair.substring(0, 1).getBytes(UTF_8),
                                                new RecordOrigin(ContentType.TEXT, 0, 0, 0, 0),
                                                pair.getBytes(UTF_8))))
                                .toList(),
                        false),
                (key, won) -> {});
    }

    @Test
    void afterAReloadAnObserverHearsOnlyTheDifference() {
        List<String> heard = new ArrayList<>();
        Function<StoredEntry, String> text = entry -> entry == null ? "" : new String(entry.value(), UTF_8);
        Storage storage = new MemoryStorage(
                TestPartition.context(SystemTime.INSTANCE),
                1 << 20,
                (key, before, after) -> heard.add(text.apply(before) + ">" + text.apply(after)));
        StoredPartition first = storage.partition(0, 0, null);
        put(first, "a1", "b1", "c1");
        heard.clear();

        StoredPartition again = storage.partition(0, 0, storage.partition(0, 0, first));
        put(again, "a1", "b2", "d1");
        again.maintain(false, new OffsetAndMetadata(0));
        assertThat(heard).isEmpty();
        again.maintain(true, new OffsetAndMetadata(0));

        assertThat(heard).containsExactlyInAnyOrder("b1>b2", "c1>", ">d1");
    }

    /** During an upgrade, a scan moves between pods of two releases. */
    @Test
    void theOrderOfAScanIsFixed() {
        StoredPartition partition =
                new MemoryStorage(TestPartition.context(SystemTime.INSTANCE), 1 << 20, null).partition(0, 0, null);
        put(partition, "a", "b", "c", "d", "e", "f", "g", "h");

        assertThat(new PartitionScanner(
                                partition, new RequestMemory(0, () -> 0).reserve(RequestMemory.Use.TRANSFER), () -> {})
                                .nextEntries(new ScanRequest.NextEntries(0, ScanQuery.of(KeyFilter.ALL), "", false))
                                .entries()
                                .stream()
                                .map(entry -> new String(entry.key(), UTF_8))
                                .collect(joining()))
                .isEqualTo("cgafhedb");
    }
}
