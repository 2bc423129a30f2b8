package dev.cachestore.runtime;

import static org.assertj.core.api.Assertions.assertThat;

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
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What release 1044f0d stored opens whole. The source has dropped its records, so nothing can come from there. */
class ReleasedDataIT {
    private static final Path RECORDING = Path.of("src/test/resources/released/1044f0d/store.json");

    @AutoClose
    private final TestStore store = new TestStore().withSource(2);

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theChangelogIsServedAndIngestGoesOnFromItsCheckpoints(boolean groupHasOffsets) throws IOException {
        RecordedStore recorded = restore();
        if (groupHasOffsets) {
            recorded.restoreGroup(store);
        }

        assertServesItAllAndGoesOn(store.start(0, ReleaseRecorder.FILTER));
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

            assertServesItAllAndGoesOn(
                    store.start(0, ReleaseRecorder.FILTER, "STORAGE_TYPE=Redis", "STORAGE_URL=" + redis.url()));

            assertThat(epochs.get()).hasSize(2).isEqualTo(before);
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

        ReleaseRecorder.put(store, 0, ReleaseRecorder.TIME + 1, "deleted", "older than the delete");
        store.put("new", "1");

        assertThat(List.of(pod.flush().read("deleted"), pod.read("new"))).containsExactly("404", "200 1");
        assertThat(List.of(pod.status().badRecords(), pod.status().missedRecords()))
                .containsExactly(1L, 0L);
        assertThat(pod.status().faults()).isEmpty();
    }
}
