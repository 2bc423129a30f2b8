package dev.cachestore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.runtime.simulation.ExpiryModel;
import dev.cachestore.runtime.simulation.SimulatedPod;
import dev.cachestore.runtime.simulation.SimulatedStore;
import dev.cachestore.testkit.KafkaTestClient;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A ttl on a real broker, seen through every route. The records' timestamps say when each expires. */
class ExpiryIT {
    private static final Duration TTL = Duration.ofHours(1);

    @AutoClose
    private final TestStore store = new TestStore().withSource(1);

    @AutoClose
    private final TestStorage storage = new TestStorage();

    private void put(String key, Duration life) {
        long timestamp = Instant.now().minus(TTL).plus(life).toEpochMilli();
        store.kafka.send(
                new ProducerRecord<>(store.source, 0, timestamp, key.getBytes(UTF_8), "{\"f\":1}".getBytes(UTF_8)));
    }

    @ParameterizedTest
    @CsvSource({"Memory, true", "Disk, true", "Redis, true", "Memory, false"})
    void anExpiredEntryLeavesEveryRouteAndWatchersGetADelete(TestStorage.Type type, boolean hasChangelog)
            throws IOException {
        boolean indexed = type != TestStorage.Type.Redis;
        TestPod pod = store.start(
                        0,
                        storage.variables(
                                type,
                                0,
                                "TTL=1h",
                                "CHANGELOG_ENABLED=" + hasChangelog,
                                indexed ? "INDEXES=f=f" : "INDEXES="))
                .ready();
        String resumeAt;
        try (Watcher watcher = new Watcher(pod, "", "")) {
            put("stays", TTL);
            put("renewed", Duration.ofSeconds(3));
            put("renewed", TTL);
            put("goes", Duration.ofSeconds(3));
            assertThat(watcher.next()).startsWith("put {'key':'stays'");
            resumeAt = watcher.id;

            // On a slow machine the short-lived records are deletes already when they are ingested.
            List<String> events = new ArrayList<>();
            do {
                events.add(watcher.next());
            } while (!events.contains("delete {'key':'goes','position':'0:3'}"));
            assertThat(events.stream()
                            .filter(event -> event.contains("renewed"))
                            .toList())
                    .last()
                    .asString()
                    .startsWith("put");
        }

        assertThat(pod.read("goes")).isEqualTo("404");
        assertThat(Stream.of(
                                "/stores/test",
                                "/stores/test?limit=9",
                                "/stores/test?from=a&values=true",
                                "/export/test",
                                indexed ? "/stores/test?index=f&equals=1" : "/stores/test")
                        .map(path -> pod.http.get(path).text()))
                .allSatisfy(answer ->
                        assertThat(answer).contains("stays", "renewed").doesNotContain("goes"));
        assertThat(pod.http.sendBody("POST", "/batch/test", "[\"goes\"]").text())
                .isEqualTo("{}\n");
        await().until(() -> pod.status().keys() == 2);
        try (Watcher resumed = new Watcher(pod, "?prefix=goes", resumeAt)) {
            assertThat(resumed.next()).startsWith(hasChangelog ? "delete" : "reset");
        }
        if (hasChangelog) {
            store.compactUntil(
                    records -> records.size() == 2 && records.stream().allMatch(record -> record.value() != null));
        }
    }

    @Test
    void withNoChangelogAWatcherThatKeepsUpGetsALargeValueAndEveryDeleteOfABurst() throws IOException {
        int keys = 60_000;
        store.kafka.configure(store.source, Map.of("max.message.bytes", "4000000"));
        TestPod pod = store.start(0, "TTL=1h", "CHANGELOG_ENABLED=false").ready();
        try (Watcher watcher = new Watcher(pod, "", "");
                var producer = store.kafka.producer(Map.of("max.request.size", 4_000_000))) {
            var unused = producer.send(KafkaTestClient.record(store.source, 0, "large", "x".repeat(3_000_000)));
            assertThat(watcher.next().substring(0, 20)).startsWith("put {'key':'large'");
        }
        long timestamp = Instant.now().minus(TTL).plusSeconds(10).toEpochMilli();
        try (Watcher watcher = new Watcher(pod, "?filter=999", "")) {
            store.kafka.sendAll(IntStream.range(0, keys)
                    .mapToObj(i -> new ProducerRecord<>(
                            store.source, 0, timestamp, ("k" + i).getBytes(UTF_8), "v".getBytes(UTF_8))));

            long watched = IntStream.range(0, keys)
                    .filter(i -> ("k" + i).contains("999"))
                    .count();
            for (Set<String> deleted = new HashSet<>(); deleted.size() < watched; ) {
                String event = watcher.next();
                assertThat(event).doesNotStartWith("reset");
                if (event.startsWith("delete")) {
                    deleted.add(event);
                }
            }
        }
    }

    /** Kafka and the clock are simulated, and Redis is real. */
    @Test
    void inRedisAnEntryGoesAtItsTimeAndEndlessNewKeysStayLevel() {
        SimulatedStore simulated = new SimulatedStore(2, 1).withTtl("100s");
        List<SimulatedPod> pods = IntStream.range(0, 2)
                .mapToObj(pod -> simulated.load(pod, storage.variables(TestStorage.Type.Redis, pod)))
                .toList();
        try {
            Instant written = simulated.time.wallTime();
            simulated.put(0, "a", "1", written);
            simulated.run();
            simulated.time.advance(Duration.between(simulated.time.wallTime(), written.plusSeconds(100))
                    .minusMillis(1));
            assertThat(pods).allMatch(pod -> pod.read("a").equals("1"));
            simulated.time.advance(Duration.ofMillis(1));
            assertThat(pods).allMatch(pod -> pod.read("a").equals("404"));

            for (int second = 0; second < 500; second++) {
                simulated.put(second % 2, "k" + second, "v");
                simulated.time.advance(Duration.ofSeconds(1));
                simulated.step();
                assertThat(pods.get(0).engine().copies().get(0).progress().keys())
                        .isLessThan(105);
            }
        } finally {
            List.of(0, 1).forEach(simulated::kill);
        }
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3})
    void inRedisCompactionKeepsExactlyTheLiveValues(long seed) {
        new ExpiryModel(seed, pod -> storage.variables(TestStorage.Type.Redis, pod)).run();
    }

    @Test
    void redisGetsAllItsSpaceBack() {
        TestPod pod = store.start(0, storage.variables(TestStorage.Type.Redis, 0, "TTL=2s"))
                .ready();
        store.putRange(0, 2000, i -> "v");
        pod.flush();

        await().until(() ->
                pod.status().keys() == 0 && storage.redis().call("DBSIZE").equals("(integer) 1"));
    }
}
