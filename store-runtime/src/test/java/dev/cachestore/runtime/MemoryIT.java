package dev.cachestore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.cachestore.protocol.placement.Placement;
import dev.cachestore.protocol.status.PodStatus;
import dev.cachestore.testkit.DebianPrograms;
import dev.cachestore.testkit.HttpTestClient;
import dev.cachestore.testkit.KafkaTestClient;
import dev.cachestore.testkit.RedisServer;
import dev.cachestore.testkit.TcpRelay;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** Every route at its limits and beyond, all at once, in pods with the heaps and the options that the operator gives. */
@Isolated // It takes all the CPU that there is.
class MemoryIT {
    private static final int MIB = 1 << 20;
    private static final int LARGEST_VALUE = 8 * MIB - 1000;

    @AutoClose
    private final TestStore store = new TestStore();

    @Test
    void theSmallestPodAnswersOrRefusesEveryRequestAndGoesOnReadingKeys() throws IOException {
        assertSurvivesWithFullTables(95);
    }

    @Tag("long")
    @Test
    void theDefaultPodAnswersOrRefusesEveryRequestAndGoesOnReadingKeys() throws IOException {
        assertSurvivesWithFullTables(325);
    }

    private void assertSurvivesWithFullTables(int heapMib) throws IOException {
        store.kafka.createTopic(
                new NewTopic(store.source, 2, (short) 1).configs(Map.of("max.message.bytes", "" + 9 * MIB)));
        Placement spread = store.place(4, 2, 1);
        // Pod 1 holds nothing, so it gets all from pod 0.
        store.place(new Placement(
                spread.format(),
                spread.changelogId(),
                spread.pods(),
                Collections.nCopies(4, new Placement.Holders(List.of(0), List.of()))));
        putLarge("large", "\u0001".repeat(LARGEST_VALUE));
        TestPod holder = launch(0, heapMib).ready();
        int keys = fillTables(holder);
        TestPod forwarder = launch(1, heapMib, "USE_REPLICA_ONLY=true").ready();

        for (TestPod pod : List.of(holder, forwarder)) {
            List<Socket> idle = connect(pod, 300, "GET /stores/test/" + "x".repeat(4000));
            idle.addAll(connect(pod, 60, "GET /watch/test HTTP/1.1\r\nHost: h\r\n\r\n"));
            RequestBurst burst = new RequestBurst(pod.http)
                    .send(
                            200,
                            "batch",
                            "POST",
                            i -> "/batch/test",
                            RequestBurst.batchOf(10_000, 0).getBytes(UTF_8))
                    .send(
                            4,
                            "long batch",
                            "POST",
                            i -> "/batch/test",
                            RequestBurst.batchOf(10_000, 400).getBytes(UTF_8))
                    .send(4, "batch of a large value", "POST", i -> "/batch/test", "[\"large\"]".getBytes(UTF_8))
                    .send(30, "put", "PUT", i -> "/stores/test/put", new byte[MIB])
                    .send(4, "largest put", "PUT", i -> "/stores/test/put", new byte[4 * MIB])
                    .get(30, "page", "/stores/test?limit=10000")
                    .get(6, "export", "/export/test")
                    .get(10, "list", "/stores/test")
                    .get(20, "large value", "/stores/test/large")
                    .get(200, "waiting read", "/stores/test/k1?after=0:999999999");
            RequestBurst beyond = new RequestBurst(pod.http)
                    .send(
                            4,
                            "batch of too many",
                            "POST",
                            i -> "/batch/test",
                            RequestBurst.batchOf(300_000, 0).getBytes(UTF_8))
                    .send(
                            4,
                            "batch of one huge key",
                            "POST",
                            i -> "/batch/test",
                            RequestBurst.batchOf(1, 4 * MIB - 10).getBytes(UTF_8))
                    .send(
                            4,
                            "post of a huge tree",
                            "POST",
                            i -> "/stores/test",
                            ("{\"a\":[" + "{},".repeat(MIB) + "0]}").getBytes(UTF_8));

            await().atMost(Duration.ofMinutes(4))
                    .pollInterval(Duration.ofMillis(50))
                    .until(() -> {
                        pod.process.requireAlive();
                        assertThat(pod.read("k" + ThreadLocalRandom.current().nextInt(keys)))
                                .startsWith("200 ");
                        return burst.isOver() && beyond.isOver();
                    });
            System.out.printf("%d MiB: %s %s%n", heapMib, burst.outcomes(), beyond.outcomes());
            assertThat(burst.outcomes().keySet()).allMatch(outcome -> outcome.matches("[a-z ]+ (200|204|503)"));
            assertThat(beyond.outcomes().keySet()).allMatch(outcome -> outcome.matches("[a-z ]+ (413|414|422|503)"));
            for (Socket socket : idle) {
                socket.close();
            }

            crowd(pod);

            // All the room has come back, and the largest of each kind fits in it.
            assertEventually(
                    200,
                    () -> pod.http
                            .sendBody("POST", "/batch/test", RequestBurst.batchOf(10_000, 400))
                            .status());
            assertEventually(
                    200,
                    () -> pod.http
                            .sendBody("POST", "/batch/test", "[\"large\"]")
                            .status());
            assertEventually(200, () -> pod.http.get("/stores/test?limit=10000").status());
            assertEventually(
                    204,
                    () -> pod.http
                            .sendBody("PUT", "/stores/test/put", "x".repeat(4 * MIB))
                            .status());
            assertEventually(LARGEST_VALUE, () -> pod.get("large").body().remaining());
            assertThat(pod.process.output()).doesNotContain("ERROR");
        }
        assertThat(holder.status().faults()).isEmpty();
    }

    /** More watchers, writes, waiting reads and connections than the limits allow, beside the other routes. */
    private static void crowd(TestPod pod) throws IOException {
        String head = " HTTP/1.1\r\nHost: h\r\n";
        List<Socket> clients = connect(pod, 300, "GET /watch/test" + head + "\r\n");
        clients.addAll(connect(pod, 30, "GET /stores/test?limit=1&offset=100000" + head + "\r\n"));
        clients.addAll(connect(pod, 30, "POST /flush-store/test" + head + "\r\n"));
        clients.addAll(connect(pod, 30, "DELETE /stores/test/absent" + head + "\r\n"));
        clients.addAll(connect(pod, 1100, "PUT /stores/test/put" + head + "Content-Length: 2\r\n\r\nx"));
        clients.addAll(connect(pod, 10_100, "GET /stores/test/k1?after=0:999999999" + head + "\r\n"));

        assertThat(pod.admin.get("/healthz").status()).isEqualTo(200);
        for (Socket client : clients) {
            client.close();
        }
    }

    @Test
    void aWriteThatIsTakenApartIsRefusedForNowOnlyIfItCouldFit() {
        store.withSource(1);
        TestPod pod = launch(0, 95, "FILTER=key != ''").ready();
        fillTables(pod);
        IntFunction<String> list = elements -> "[" + "{},".repeat(elements - 1) + "{}]";

        assertThat(new RequestBurst(pod.http)
                        .send(
                                30,
                                "put",
                                "PUT",
                                i -> "/stores/test/put",
                                list.apply(25_000).getBytes(UTF_8))
                        .outcomes()
                        .keySet())
                .contains("put 204")
                .isSubsetOf("put 204", "put 503");

        // This one would fit beside empty tables.
        HttpTestClient.Reply refused = pod.http.sendBody("PUT", "/stores/test/put", list.apply(45_000));
        assertThat(refused.status()).isEqualTo(413);
        assertThat(refused.text()).contains("too little free memory");
    }

    @Tag("long")
    @Test
    void pagesOfManyPartitionsFitInAPodThatHoldsNothing() {
        Placement spread = store.withSource(1).place(48, 2, 1);
        store.place(new Placement(
                spread.format(),
                spread.changelogId(),
                spread.pods(),
                Collections.nCopies(48, new Placement.Holders(List.of(0), List.of()))));
        store.kafka.sendAll(IntStream.range(0, 50_000)
                .mapToObj(i -> KafkaTestClient.record(store.source, null, i + "x".repeat(1000), "")));
        store.start(0).ready();
        TestPod pod = launch(1, 95, "USE_REPLICA_ONLY=true").ready();

        assertThat(new RequestBurst(pod.http)
                        .get(30, "page", "/stores/test?limit=10000")
                        .outcomes())
                .containsKey("page 200")
                .hasSizeLessThan(3);
        pod.process.requireAlive();
    }

    @Test
    void workStopsWithItsClientAlsoOnThePodThatDoesIt() throws IOException {
        Placement spread = store.withSource(1).place(1, 2, 1);
        store.putRange(0, 300_000, i -> "v");
        List<TestPod> pods = store.startAllReady(spread.pods().size());

        for (TestPod pod : pods) {
            List<Socket> clients =
                    connect(pod, 30, "GET /stores/test?limit=1&offset=100000 HTTP/1.1\r\nHost: h\r\n\r\n");
            for (Socket client : clients) {
                client.close();
            }

            await().untilAsserted(() -> assertThat(pod.admin.get("/metrics").text())
                    .contains("_count{route=\"list\",status=\"499\",store=\"test\"} 30"));
            assertThat(pod.http.get("/stores/test?limit=1").text()).isEqualTo("[\"k0\"]\n");
        }
    }

    @Test
    void largeValuesInRedisNeitherFillTheHeapNorHoldUpSmallOnes() {
        Assumptions.assumeTrue(DebianPrograms.canRun("redis-server"), "This needs Redis");
        store.kafka.createTopic(
                new NewTopic(store.source, 1, (short) 1).configs(Map.of("max.message.bytes", "" + 9 * MIB)));
        IntStream.range(0, 10).forEach(i -> putLarge("large" + i, "x".repeat(5 * MIB)));
        store.put("small", "1");
        try (RedisServer redis = new RedisServer();
                TcpRelay link = new TcpRelay(redis.port())) {
            TestPod pod = launch(0, 95, "STORAGE_TYPE=Redis", "STORAGE_URL=redis://127.0.0.1:" + link.port())
                    .ready();

            RequestBurst burst = new RequestBurst(pod.http)
                    .get(10, "export", "/export/test")
                    .get(100, "large value", "/stores/test/large0");
            System.out.println(burst.outcomes());
            pod.process.requireAlive();
            assertThat(burst.outcomes().keySet()).allMatch(outcome -> outcome.matches("[a-z ]+ (200|503)"));
            assertThat(pod.http.get("/export/test").text().lines().map(String::length))
                    .hasSize(11)
                    .filteredOn(length -> length > 5 * MIB)
                    .hasSize(10);

            // A large value stays on its way for as long as the test likes.
            CompletableFuture<Void> stalled = new CompletableFuture<>();
            CompletableFuture<Void> released = new CompletableFuture<>();
            link.editReplies(bytes -> {
                if (bytes.contains("xxxxxxxx")) {
                    stalled.complete(null);
                    released.join();
                }
                return bytes;
            });
            RequestBurst held = new RequestBurst(pod.http).get(1, "large value", "/stores/test/large0");
            try {
                await().until(stalled::isDone);
                assertThat(pod.read("small")).isEqualTo("200 1");
            } finally {
                released.complete(null);
            }
            assertThat(held.outcomes()).hasSize(1);
        }
    }

    private TestPod launch(int ordinal, int heapMib, String... variables) {
        String options =
                "-Xms%dm -Xmx%<dm -XX:+UseG1GC -XX:MaxNewSize=48m -XX:-G1UseAdaptiveIHOP -XX:InitiatingHeapOccupancyPercent=75"
                        + " -XX:+ExitOnOutOfMemoryError HTTP_WRITES=true HTTP_KEY_FIELD=id";
        return store.launch(
                ordinal,
                Stream.of(options.formatted(heapMib).split(" ", -1), variables)
                        .flatMap(Arrays::stream)
                        .toArray(String[]::new));
    }

    /** Leaves room only for the value that the test writes. Returns the number of keys. */
    @CanIgnoreReturnValue
    private int fillTables(TestPod pod) {
        int keys = 0;
        while (true) {
            PodStatus.Memory memory = pod.flush().status().memory();
            long free = memory.budgetBytes() - memory.usedBytes() - 5 * MIB;
            if (free < MIB) {
                return keys;
            }
            int more = (int) (free / 1400);
            store.putRange(keys, keys + more, i -> "v".repeat(1000));
            keys += more;
        }
    }

    private void putLarge(String key, String value) {
        try (var producer = store.kafka.producer(Map.of("max.request.size", 9 * MIB))) {
            KafkaTestClient.result(producer.send(KafkaTestClient.record(store.source, null, key, value)));
        }
    }

    private static List<Socket> connect(TestPod pod, int count, String request) throws IOException {
        List<Socket> sockets = new ArrayList<>();
        while (sockets.size() < count) {
            Socket socket = new Socket(
                    InetAddress.getLoopbackAddress(),
                    URI.create(pod.http.base()).getPort());
            socket.getOutputStream().write(request.getBytes(UTF_8));
            sockets.add(socket);
        }
        return sockets;
    }

    private static void assertEventually(int wanted, Callable<Integer> outcome) {
        await().pollDelay(Duration.ZERO).until(outcome, found -> found == wanted);
    }
}
