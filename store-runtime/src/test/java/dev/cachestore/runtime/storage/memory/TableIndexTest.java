package dev.cachestore.runtime.storage.memory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.protocol.changelog.RecordOrigin;
import dev.cachestore.runtime.loop.SystemTime;
import dev.cachestore.runtime.storage.KeyChange;
import dev.cachestore.runtime.storage.KeyRange;
import dev.cachestore.runtime.storage.Selection;
import dev.cachestore.runtime.storage.Storage;
import dev.cachestore.runtime.storage.StoredPartition;
import dev.cachestore.runtime.storage.TestPartition;
import dev.cachestore.runtime.storage.index.FieldMatch;
import dev.cachestore.runtime.storage.index.IndexedField;
import dev.cachestore.runtime.storage.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.junit.jupiter.api.Test;

class TableIndexTest {
    private static final IndexedField FIELD = new IndexedField("f");

    private final StoredPartition partition =
            new MemoryStorage(TestPartition.context(SystemTime.INSTANCE, "f"), 1 << 20, null).partition(0, 0, null);
    private long offset;

    private void put(String key, String field) {
        byte[] value = field == null ? null : ("{\"f\":\"" + field + "\"}").getBytes(UTF_8);
        KeyChange change =
                new KeyChange(key.getBytes(UTF_8), new RecordOrigin(ContentType.JSON, 0, offset++, 0, 0), value);
        partition.apply(
                new StoredPartition.Batch(
                        0, new OffsetAndMetadata(0), List.of(new StoredPartition.LoggedChange(0, 0, change)), false),
                (unused, won) -> {});
    }

    private List<String> lookUp(String field) {
        List<String> keys = new ArrayList<>();
        partition.forEach(new Selection(KeyRange.ALL, new FieldMatch(FIELD, field)), entry -> {
            assertThat(entry.text()).contains(field);
            keys.add(new String(entry.key(), UTF_8));
        });
        return keys;
    }

    @Test
    void aKeyIsStillFoundWhenAnotherWithTheSameHashLosesTheValue() {
        Table hashes = new Table(0, Storage.hashSeed("id"));
        Map<Integer, String> seen = new HashMap<>();
        String one = null;
        String other = null;
        for (int number = 0; other == null; number++) {
            one = "k" + number;
            other = seen.put(hashes.hashOf(one.getBytes(UTF_8)), one);
        }
        put(one, "gold");
        put(other, "gold");
        assertThat(lookUp("gold")).containsExactlyInAnyOrder(one, other);

        put(other, "basic");

        assertThat(lookUp("gold")).containsExactly(one);
        assertThat(lookUp("basic")).containsExactly(other);
    }

    @Test
    void aLookupBesideAWriterGivesEachKeyThatStaysOnce() {
        IntStream.range(0, 1000).forEach(number -> put("stays" + number, "gold"));
        CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> new Random(1)
                .ints(60_000, 0, 1000)
                .forEach(number -> {
                    put("stays" + number, "gold");
                    put("moves" + number, offset % 3 == 0 ? null : offset % 5 < 2 ? "gold" : "basic");
                }));

        do {
            assertThat(lookUp("gold").stream().filter(key -> key.startsWith("stays")))
                    .hasSize(1000)
                    .doesNotHaveDuplicates();
        } while (!writer.isDone());
        writer.join();
    }

    @Test
    void theIndexOfAKeyThatKeepsChangingStaysSmall() {
        IntStream.range(0, 50_000).forEach(number -> put("k", "v" + number));

        assertThat(partition.bytes()).isLessThan(20_000);
    }
}
