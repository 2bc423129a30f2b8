package dev.cachestore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.protocol.changelog.ChangelogKeys;
import dev.cachestore.protocol.changelog.Checkpoint;
import dev.cachestore.testkit.KafkaTestClient;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Whatever is in the source is what is served. */
class DataIT {
    @AutoClose
    private final TestStore store = new TestStore();

    @Test
    void everyKeyIsFoundThroughEveryPodWhateverPlacedIt() {
        store.withSource(12).place(12, 3, 1);
        Map<String, ToIntFunction<byte[]>> partitioners = Map.of(
                "murmur2", key -> ChangelogKeys.partition(key, 12),
                "crc32", key -> (int) (crc32(key) % 12),
                "fnv1a", key -> Math.abs(fnv1a(key) % 12),
                "fixed", key -> 6);
        List<String> keys = new ArrayList<>();
        partitioners.forEach((name, partitioner) ->
                store.kafka.sendAll(IntStream.range(0, 1000).mapToObj(i -> {
                    String key = name + "-" + i;
                    keys.add(key);
                    return KafkaTestClient.record(
                            store.source, partitioner.applyAsInt(key.getBytes(UTF_8)), key, "of " + key);
                })));

        List<TestPod> pods = store.startAllReady(3);

        assertThat(pods.stream().mapToLong(pod -> pod.status().keys()).sum()).isEqualTo(4000);
        for (TestPod pod : pods) {
            keys.forEach(key -> assertThat(pod.read(key)).isEqualTo("200 of " + key));
            assertThat(pod.read("never")).isEqualTo("404");
        }
    }

    @Test
    void abortedRecordsAtTheEndNeitherShowNorKeepAPodWaiting() {
        store.withSource(1);
        try (var producer = store.kafka.producer(Map.of("transactional.id", store.source))) {
            producer.initTransactions();
            producer.beginTransaction();
            KafkaTestClient.result(producer.send(KafkaTestClient.record(store.source, 0, "a", "1")));
            producer.commitTransaction();
            producer.beginTransaction();
            KafkaTestClient.result(producer.send(KafkaTestClient.record(store.source, 0, "a", "2")));
            KafkaTestClient.result(producer.send(KafkaTestClient.record(store.source, 0, "b", "9")));
            producer.abortTransaction();
        }

        for (int start = 0; start < 2; start++) {
            TestPod pod = store.start(0).ready();
            assertThat(List.of(pod.read("a"), pod.read("b"))).containsExactly("200 1", "404");
            await().untilAsserted(() -> assertThat(pod.admin.get("/metrics").text())
                    .contains(
                            "cachestore_source_lag_records{store=\"test\"} 0.0",
                            "cachestore_changelog_lag_records{store=\"test\"} 0.0"));
            pod.stop();
        }
        var committed = KafkaTestClient.result(store.kafka
                .admin()
                .listConsumerGroupOffsets(store.group().groupId())
                .partitionsToOffsetAndMetadata());
        assertThat(committed.get(new TopicPartition(store.source, 0)).offset()).isEqualTo(5);
    }

    @Test
    void recordsWithNoKeyAreSkippedAndCounted() {
        store.withSource(1);
        store.put("a", "1");
        store.put(null, "2");
        store.put("a", "3");
        store.put(null, null);

        TestPod pod = store.start(0).ready();

        assertThat(pod.read("a")).isEqualTo("200 3");
        assertThat(pod.status().keys()).isEqualTo(1);
        assertThat(pod.admin.get("/metrics").text())
                .contains("cachestore_skipped_records_total{reason=\"no_key\",store=\"test\"} 2.0");
    }

    @Test
    void deletedKeysStayGoneAndAnEmptyValueStaysThroughCompaction() {
        store.withSource(2);
        store.put("a", "1");
        store.put("a", null);
        store.put("b", null);
        store.put("c", "");

        for (int start = 0; start < 3; start++) {
            if (start == 2) {
                store.compactUntil(records -> records.size() == 1);
            }
            TestPod pod = store.start(0).ready();
            assertThat(List.of(pod.read("a"), pod.read("b"), pod.read("c"))).containsExactly("404", "404", "200 ");
            assertThat(pod.status().keys()).isEqualTo(1);
            pod.stop();
        }
    }

    @Test
    void awkwardKeysEachGiveTheirOwnValueAlsoWhenForwarded() {
        store.withSource(1).place(4, 2, 1);
        Map<String, String> paths = Map.of(
                "a/b",
                "a/b",
                "a%2Fb",
                "a%252Fb",
                "a b",
                "a%20b",
                "a+b",
                "a+b",
                "a?b#c",
                "a%3Fb%23c",
                "..",
                "..",
                "日本語",
                "%E6%97%A5%E6%9C%AC%E8%AA%9E",
                "",
                "",
                "a//b/",
                "a//b/",
                "/",
                "%2f");
        paths.keySet().forEach(key -> store.put(key, "<" + key + ">"));
        byte[] likeOurOwn = "\u00ffloaded".getBytes(StandardCharsets.ISO_8859_1);
        store.kafka.send(new ProducerRecord<>(store.source, likeOurOwn, "binary".getBytes(UTF_8)));

        for (TestPod pod : store.startAllReady(2)) {
            paths.forEach((key, path) -> {
                assertThat(pod.read(path)).isEqualTo("200 <" + key + ">");
                assertThat(pod.read(Base64.getUrlEncoder().encodeToString(key.getBytes(UTF_8)) + "?encoding=base64url"))
                        .isEqualTo("200 <" + key + ">");
            });
            assertThat(pod.read("a%2Fb")).isEqualTo("200 <a/b>");
            assertThat(pod.read("%FFloaded")).isEqualTo("200 binary");
        }
    }

    @Test
    void recordsThatOnlyJustFittedTheSourceDoNotStopIngest() {
        store.kafka.createTopic(new NewTopic(store.source, 1, (short) 1)
                .configs(Map.of("message.timestamp.after.max.ms", String.valueOf(Long.MAX_VALUE))));
        try (var producer = store.kafka.producer(Map.of("compression.type", "zstd", "max.request.size", 16 << 20))) {
            KafkaTestClient.result(
                    producer.send(KafkaTestClient.record(store.source, 0, "large", "x".repeat(5 << 20))));
            KafkaTestClient.result(producer.send(KafkaTestClient.record(store.source, 0, "huge", "before")));
            KafkaTestClient.result(producer.send(KafkaTestClient.record(store.source, 0, "huge", "x".repeat(8 << 20))));
        }
        long nextYear = Instant.now().plus(Duration.ofDays(365)).toEpochMilli();
        store.kafka.send(
                new ProducerRecord<>(store.source, 0, nextYear, "future".getBytes(UTF_8), "1".getBytes(UTF_8)));

        TestPod pod = store.start(0).ready();

        assertThat(pod.get("large").body().remaining()).isEqualTo(5 << 20);
        assertThat(List.of(pod.read("huge"), pod.read("future"))).containsExactly("200 before", "200 1");
        assertThat(pod.status().skipped()).containsEntry("too_large", 1L);
    }

    @Test
    void smallTransactionsCopyEachRecordOnce() {
        store.withSource(3).putRange(0, 200, i -> "v" + i);

        TestPod pod = store.start(0, "AUTO_FLUSH_COUNT=7").ready();

        assertThat(pod.status().keys()).isEqualTo(200);
        var records = store.kafka.readAll(store.changelog);
        assertThat(records)
                .filteredOn(record -> !ChangelogKeys.isControl(record.key()))
                .hasSize(200);
        assertThat(records)
                .filteredOn(record -> Checkpoint.from(record).isPresent())
                .hasSizeGreaterThanOrEqualTo(200 / 7);
    }

    @Test
    void aRecordWrittenStraightToTheChangelogChangesNothing() {
        store.withSource(1).put("a", "1");
        TestPod pod = store.start(0).ready();

        store.kafka.put(store.changelog, "a", "forged");

        assertThat(pod.flush().read("a")).isEqualTo("200 1");
    }

    private static long crc32(byte[] key) {
        CRC32 crc = new CRC32();
        crc.update(key);
        return crc.getValue();
    }

    private static int fnv1a(byte[] key) {
        int hash = 0x811c9dc5;
        for (byte b : key) {
            hash = (hash ^ (b & 0xFF)) * 0x01000193;
        }
        return hash;
    }
}
