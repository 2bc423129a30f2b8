package dev.cachestore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cachestore.testkit.RedisServer;
import java.io.File;
import java.io.IOException;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/**
 * Runs the jar that {@code -Drecord.jar} names, and writes what it has stored to {@code target/store.json}. It runs
 * only when named.
 */
class ReleaseRecorder {
    static final String FILTER = "FILTER=key != 'filtered'";
    static final long TIME = 1_700_000_000_000L;

    @AutoClose
    private final TestStore store = new TestStore().withSource(2);

    @Test
    void record() throws IOException {
        put(store, 0, TIME, "json", "{\"a\":1}");
        put(store, 0, TIME, "text", "old");
        put(store, 1, TIME + 1, "text", "né");
        put(store, 1, TIME, "deleted", "1");
        put(store, 1, TIME + 2, "deleted", null);
        put(store, 0, TIME, "filtered", "1");
        store.kafka.send(new ProducerRecord<>(store.source, 0, TIME, new byte[] {-1, -1}, new byte[] {0, -1}));
        store.kafka.send(new ProducerRecord<>(store.source, 1, TIME, null, new byte[0]));
        try (RedisServer redis = new RedisServer()) {
            TestPod pod = store.launchJar(
                            requireNonNull(System.getProperty("record.jar"), "Set -Drecord.jar"),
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

            new ObjectMapper()
                    .writerWithDefaultPrettyPrinter()
                    .writeValue(new File("target/store.json"), RecordedStore.of(store, redis));
        }
    }

    static void put(TestStore store, int partition, long time, String key, String value) {
        store.kafka.send(new ProducerRecord<>(
                store.source, partition, time, key.getBytes(UTF_8), value == null ? null : value.getBytes(UTF_8)));
    }
}
