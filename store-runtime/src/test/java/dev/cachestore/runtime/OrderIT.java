package dev.cachestore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.protocol.changelog.ChangelogKeys;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** One key in several source partitions. */
class OrderIT {
    @AutoClose
    private final TestStore store = new TestStore();

    @Test
    void afterTheSourceGrowsEveryCopyHasTheNewValuesThroughCompactionAndARestart() {
        store.withSource(3).place(4, 2, 2);
        store.kafka.configure(store.source, Map.of("retention.ms", "-1")); // The timestamps are from 1970.
        store.kafka.sendAll(IntStream.range(0, 1000).mapToObj(key -> record(key, 3, 1000, "old")));
        store.kafka.addPartitions(store.source, 6);
        store.kafka.sendAll(IntStream.range(0, 500).mapToObj(key -> record(key, 6, 2000, key < 400 ? "new" : null)));
        // Old values that arrive after the new ones, as they do when the old partitions are behind.
        store.startAllReady(2).forEach(TestPod::stop);
        store.kafka.sendAll(IntStream.range(0, 500)
                .filter(key -> partition(key, 3) != partition(key, 6))
                .mapToObj(key -> record(key, 3, 1500, "late")));

        List<TestPod> pods = store.startAllReady(2);
        assertEveryCopy(pods);

        await().until(() -> lastValues().stream().noneMatch("late"::equals));
        pods.forEach(TestPod::stop);
        store.compactUntil(records -> records.size() == 900);
        assertEveryCopy(store.startAllReady(2));
    }

    @Test
    void withinOnePartitionTheOffsetWinsWhateverTheTimestamps() {
        store.withSource(1);
        store.kafka.configure(store.source, Map.of("retention.ms", "-1"));
        store.kafka.sendAll(Stream.of(record(0, 1, 2000, "first"), record(0, 1, 1000, "second")));

        assertThat(store.start(0).ready().read("k0")).isEqualTo("200 second");
    }

    private Collection<String> lastValues() {
        return store.kafka.readAll(store.changelog).stream()
                .collect(toMap(
                        record -> new String(record.key(), UTF_8),
                        record -> record.value() == null ? "" : new String(record.value(), UTF_8),
                        (earlier, later) -> later))
                .values();
    }

    private static void assertEveryCopy(List<TestPod> pods) {
        for (TestPod pod : pods) {
            assertThat(pod.status().keys()).isEqualTo(900);
            IntStream.range(0, 1000)
                    .forEach(key -> assertThat(pod.read("k" + key))
                            .isEqualTo(key < 400 ? "200 new" : key < 500 ? "404" : "200 old"));
        }
    }

    private static int partition(int key, int partitions) {
        return ChangelogKeys.partition(("k" + key).getBytes(UTF_8), partitions);
    }

    private ProducerRecord<byte[], byte[]> record(int key, int partitions, long timestamp, String value) {
        return new ProducerRecord<>(
                store.source,
                partition(key, partitions),
                timestamp,
                ("k" + key).getBytes(UTF_8),
                value == null ? null : value.getBytes(UTF_8));
    }

    @Test
    void aLoadDoesNotRepairWhatIsRepairedFurtherOn() {
        try (TestStore many = new TestStore().withSource(2)) {
            int keys = 60_000;
            many.place(1, 1, 1);
            TestPod writer =
                    many.start(0, "PLACEMENT_FILE=", "USE_PROCESSING_ONLY=true").ready();
            for (int partition : List.of(1, 0)) {
                many.kafka.sendAll(IntStream.range(0, keys)
                        .mapToObj(i -> new ProducerRecord<>(
                                many.source,
                                partition,
                                System.currentTimeMillis() - (partition == 0 ? 600_000 : 0),
                                ("k" + i).getBytes(UTF_8),
                                ("from " + partition).getBytes(UTF_8))));
                writer.flush();
            }
            writer.stop();
            LongSupplier entries = () -> many.kafka.readAll(many.changelog).stream()
                    .filter(record -> !ChangelogKeys.isControl(record.key()))
                    .count();
            TestPod first = many.start(0).ready();
            await().until(() -> entries.getAsLong() >= 3L * keys);
            first.stop();
            long repaired = entries.getAsLong();

            assertThat(many.start(0).ready().flush().read("k7")).isEqualTo("200 from 1");
            assertThat(entries.getAsLong()).isEqualTo(repaired);
        }
    }
}
