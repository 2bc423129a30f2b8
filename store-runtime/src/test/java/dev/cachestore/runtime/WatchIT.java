package dev.cachestore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.cachestore.protocol.json.Json;
import dev.cachestore.protocol.limits.Limit;
import dev.cachestore.runtime.serving.watch.WatchPosition;
import dev.cachestore.testkit.HttpTestClient;
import dev.cachestore.testkit.KafkaTestClient;
import java.io.EOFException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** Changes as server-sent events. */
@Isolated // It counts this JVM's threads.
class WatchIT {
    @AutoClose
    private final TestStore store = new TestStore().withSource(2);

    private void put(int partition, String key, String value) {
        store.kafka.send(KafkaTestClient.record(store.source, partition, key, value));
    }

    @Test
    void everyChangeComesInOrderAndAWatcherResumesOnAnotherPod() throws IOException {
        store.place(4, 2, 1);
        put(0, "a", "before");
        List<TestPod> pods = store.startAllReady(2);
        Watcher first = new Watcher(pods.get(0), "?prefix=a", "");
        put(0, "b", "not selected");
        Stream.of("1", "2", null).forEach(value -> put(0, "a", value));

        assertThat(List.of(first.next(), first.next()))
                .containsExactly(
                        "put {'key':'a','value':1,'position':'0:2'}", "put {'key':'a','value':2,'position':'0:3'}");
        first.close();

        try (Watcher second = new Watcher(pods.get(1), "?prefix=a", first.id)) {
            assertThat(second.next()).isEqualTo("delete {'key':'a','position':'0:4'}");
            pods.get(1).stop();
            assertThatThrownBy(second::next).isInstanceOf(EOFException.class);
        }
    }

    @Test
    void aRecordThatLostIsNoChange() throws IOException {
        put(1, "a", "winner");
        try (Watcher watcher = new Watcher(store.start(0).ready(), "", "")) {
            store.kafka.send(new ProducerRecord<>(
                    store.source,
                    0,
                    System.currentTimeMillis() - 600_000,
                    "a".getBytes(UTF_8),
                    "loser".getBytes(UTF_8)));

            assertThat(watcher.next()).contains("winner");
        }
    }

    @Test
    void anIdThatCannotBeResumedFromIsSaidSo() throws IOException {
        TestPod pod = store.start(0).ready();
        int changelog =
                store.kafka.describe(store.changelog).topicId().toString().hashCode();
        for (WatchPosition bookmark : List.of(
                new WatchPosition(changelog + 1, Instant.now(), List.of(0L, 0L)),
                new WatchPosition(changelog, Instant.now().minus(Duration.ofDays(2)), List.of(0L, 0L)),
                new WatchPosition(changelog, Instant.now(), List.of(0L, 999_999L)))) {
            try (Watcher watcher = new Watcher(pod, "", bookmark.text())) {
                assertThat(watcher.next()).startsWith("reset ");
                put(0, "a", "next");
                assertThat(watcher.next()).contains("next");
            }
            pod.flush();
        }
        assertThat(pod.http.get("/watch/test", "Last-Event-ID", "nonsense").status())
                .isEqualTo(400);
    }

    @Test
    void aSlowWatcherIsDroppedFreesItsPlaceAndMissesNothing() throws IOException {
        int keys = 3000;
        TestPod pod = store.start(0).ready();
        Watcher slow = new Watcher(pod, "", "");
        List<Watcher> others = new ArrayList<>();
        while (others.size() < Limit.WATCHERS.max() - 1) {
            others.add(new Watcher(pod, "?prefix=none", ""));
        }
        assertThat(pod.http.get("/watch/test").text()).contains("limit of 256 watchers");
        others.forEach(Watcher::close);
        await().until(() -> watchThreads() == 1);

        store.putRange(0, keys, i -> "x".repeat(10_000));
        await().until(() -> watchThreads() == 0);

        Set<String> seen = new HashSet<>();
        assertThatThrownBy(() -> {
                    while (seen.add(slow.next().substring(0, 18))) {
                        assertThat(seen.size()).isLessThan(keys);
                    }
                })
                .isInstanceOf(IOException.class);
        try (Watcher again = new Watcher(pod, "", slow.id)) {
            while (seen.size() < keys) {
                assertThat(seen.add(again.next().substring(0, 18))).isTrue();
            }
        }
    }

    private static long watchThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().equals("watch"))
                .count();
    }

    @Test
    void largeValuesReachManyWatchersAndABatchInASmallHeap() throws IOException {
        TestPod pod = smallPod();
        String large = "x".repeat(900_000);
        store.putRange(4, 60, i -> large);
        pod.flush();
        List<Watcher> watchers = aHundredWatchers(pod, "?prefix=k0", "");

        store.putRange(0, 4, i -> large); // More than the watchers' shared buffer keeps.

        assertEachGets(large, watchers);
        List<String> keys =
                IntStream.range(0, 3000).mapToObj(i -> "k" + (2999 - i)).toList();
        HttpTestClient.Reply batch = pod.flush().http.sendBody("POST", "/batch/test", Json.write(keys));
        assertThat(batch.status()).as(batch::text).isEqualTo(200);
        assertThat(batch.json().size()).isEqualTo(60);
    }

    /** The pod has room for one of them to catch up at a time, so the last waits for more than half a minute. */
    @Tag("long")
    @Test
    void manyWatchersThatAreFarBehindAllCatchUpInASmallHeap() throws IOException {
        TestPod pod = smallPod();
        String bookmark;
        try (Watcher first = new Watcher(pod, "", "")) {
            store.put("a", "1");
            first.next();
            bookmark = first.id;
        }
        String large = "x".repeat(900_000);
        store.putRange(0, 60, i -> large);
        pod.flush();

        List<Watcher> watchers = aHundredWatchers(pod, "?prefix=k59", bookmark);

        assertEachGets(large, watchers);
    }

    private TestPod smallPod() {
        store.place(2, 2, 1);
        store.start(1);
        return store.launch(0, "-Xmx128m", "-XX:+ExitOnOutOfMemoryError").ready();
    }

    private static List<Watcher> aHundredWatchers(TestPod pod, String query, String lastId) throws IOException {
        List<Watcher> watchers = new ArrayList<>();
        while (watchers.size() < 100) {
            watchers.add(new Watcher(pod, query, lastId));
        }
        return watchers;
    }

    private static void assertEachGets(String large, List<Watcher> watchers) throws IOException {
        for (Watcher watcher : watchers) {
            try (watcher) {
                assertThat(watcher.next().length()).isGreaterThan(large.length());
            }
        }
    }
}
