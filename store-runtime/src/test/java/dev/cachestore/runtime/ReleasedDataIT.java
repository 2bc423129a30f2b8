package dev.cachestore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cachestore.protocol.json.Json;
import dev.cachestore.testkit.DebianPrograms;
import dev.cachestore.testkit.RedisServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What release 1044f0d stored opens whole. The source has dropped its records, so nothing can come from there. */
class ReleasedDataIT {
    private static final Path RECORDING = Path.of("src/test/resources/released/1044f0d/store.json");
    private static final String FILTER = "FILTER=key != 'filtered'";
    private static final long TIME = 1_700_000_000_000L;

    @AutoClose
    private final TestStore store = new TestStore().withSource(2);

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theChangelogIsServedAndIngestGoesOnFromItsCheckpoints(boolean groupHasOffsets) throws IOException {
        RecordedStore recorded = restore();
        if (groupHasOffsets) {
            recorded.restoreGroup(store);
        }

        assertServesItAllAndGoesOn(store.start(0, FILTER));
    }

    @Test
    void theRedisHashesAreResumedAndNotBuiltAgain() throws IOException {
        Assumptions.assumeTrue(DebianPrograms.canRun("redis-server"), "This needs Redis");
        try (RedisServer redis = new RedisServer()) {
            List<String> hashes = restore().restoreRedis(store, redis);
            Supplier<List<String>> epochs = () -> hashes.stream()
                    .map(hash -> redis.call("HGET", hash, "epoch"))
                    .toList();
            List<String> before = epochs.get();

            assertServesItAllAndGoesOn(store.start(0, FILTER, "STORAGE_TYPE=Redis", "STORAGE_URL=" + redis.url()));

            assertThat(epochs.get()).hasSize(2).isEqualTo(before);
        }
    }

    /** Writes the recording, with the jar that {@code -Drecord.jar} names. */
    @Test
    @EnabledIfSystemProperty(named = "record.jar", matches = ".+")
    void record() throws IOException {
        put(0, TIME, "json", "{\"a\":1}");
        put(0, TIME, "text", "old");
        put(1, TIME + 1, "text", "né");
        put(1, TIME, "deleted", "1");
        put(1, TIME + 2, "deleted", null);
        put(0, TIME, "filtered", "1");
        store.kafka.send(new ProducerRecord<>(store.source, 0, TIME, new byte[] {-1, -1}, new byte[] {0, -1}));
        store.kafka.send(new ProducerRecord<>(store.source, 1, TIME, null, new byte[0]));
        try (RedisServer redis = new RedisServer()) {
            TestPod pod = store.launchJar(
                            System.getProperty("record.jar"),
                            0,
                            FILTER,
                            "STORAGE_TYPE=Redis",
                            "STORAGE_URL=" + redis.url())
                    .ready()
                    .flush();
            String prefix =
                    "cachestore:" + store.kafka.describe(store.changelog).topicId() + ":";
            await().until(() -> pod.status().progress().stream()
                    .allMatch(copy -> redis.call("HGET", prefix + copy.partition(), "resume")
                            .equals("\"" + copy.end() + "\"")));
            pod.process.stop();
            Files.createDirectories(RECORDING.getParent());
            new ObjectMapper()
                    .writerWithDefaultPrettyPrinter()
                    .writeValue(RECORDING.toFile(), RecordedStore.of(store, redis));
        }
    }

    private RecordedStore restore() throws IOException {
        RecordedStore recorded = Json.read(Files.readString(RECORDING), RecordedStore.class);
        store.kafka.createTopic(
                new NewTopic(store.changelog, 2, (short) 1).configs(Map.of("cleanup.policy", "compact")));
        recorded.restoreTopics(store);
        store.kafka.deleteRecords(store.source);
        return recorded;
    }

    private void assertServesItAllAndGoesOn(TestPod pod) {
        assertThat(pod.ready().http.get("/export/test").text().lines())
                .containsExactlyInAnyOrder(
                        "{\"key\":\"json\",\"value\":{\"a\":1},\"position\":\"0:0\"}",
                        "{\"key\":\"text\",\"value\":\"né\",\"position\":\"1:0\"}",
                        "{\"key\":{\"base64url\":\"__8\"},\"value\":\"AP8=\",\"encoding\":\"base64\",\"position\":\"0:3\"}");

        put(0, TIME + 1, "deleted", "older than the delete");
        store.put("new", "1");

        assertThat(List.of(pod.flush().read("deleted"), pod.read("new"))).containsExactly("404", "200 1");
        assertThat(List.of(pod.status().badRecords(), pod.status().missedRecords()))
                .containsExactly(1L, 0L);
        assertThat(pod.status().faults()).isEmpty();
    }

    private void put(int partition, long time, String key, String value) {
        store.kafka.send(new ProducerRecord<>(
                store.source, partition, time, key.getBytes(UTF_8), value == null ? null : value.getBytes(UTF_8)));
    }
}
