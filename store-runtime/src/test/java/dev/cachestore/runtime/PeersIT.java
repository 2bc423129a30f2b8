package dev.cachestore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import dev.cachestore.protocol.changelog.ChangelogKeys;
import dev.cachestore.protocol.placement.Placement;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** Reads through pods that die, stall, and trade partitions. Partition p is on pods p and p + 1. */
@Isolated // Its bursts take all the CPU that there is.
class PeersIT {
    @AutoClose
    private final TestStore store = new TestStore().withSource(2);

    @BeforeEach
    void fill() {
        store.putRange(0, 60, i -> "v");
    }

    private static List<String> readPartition(TestPod pod, int partition) {
        return IntStream.range(0, 60)
                .mapToObj(i -> "k" + i)
                .filter(key -> ChangelogKeys.partition(key.getBytes(UTF_8), 3) == partition)
                .map(pod::read)
                .distinct()
                .toList();
    }

    @Test
    void onlyAPartitionWithNoHolderLeftIsUnavailable() {
        store.place(3, 3, 2);
        List<TestPod> pods = List.of(store.launch(0), store.launch(1), store.start(2));
        pods.forEach(TestPod::ready);

        pods.get(0).stop();
        IntStream.range(0, 3)
                .forEach(partition ->
                        assertThat(readPartition(pods.get(2), partition)).containsExactly("200 v"));

        pods.get(1).stop();
        assertThat(IntStream.range(0, 3).mapToObj(partition -> readPartition(pods.get(2), partition)))
                .containsExactly(List.of("503"), List.of("200 v"), List.of("200 v"));
    }

    @Test
    void aStalledHolderIsNotAskedAgainByEachReadAndAStrangersNotFoundIsNotBelieved() throws IOException {
        Placement placement = store.place(3, 3, 2);
        AtomicInteger asked = new AtomicInteger();
        AtomicBoolean stalls = new AtomicBoolean(true);
        HttpServer impostor = HttpServer.create(
                new InetSocketAddress(
                        InetAddress.getLoopbackAddress(),
                        placement.pods().get(0).port()),
                0);
        impostor.createContext("/", exchange -> {
            // The probes ask for the empty key.
            asked.addAndGet(exchange.getRequestURI().getPath().endsWith("/") ? 0 : 1);
            if (!stalls.get()) {
                exchange.sendResponseHeaders(404, -1);
            }
        });
        impostor.start();
        try {
            TestPod holder = store.start(1).ready();
            TestPod pod = store.start(2).ready();

            for (int round = 0; round < 10; round++) {
                assertThat(readPartition(pod, 0)).containsExactly("200 v");
            }
            assertThat(asked.get()).as("of about 200 reads").isBetween(1, 50);

            stalls.set(false);
            holder.stop();
            assertThat(readPartition(pod, 0)).containsExactly("503");
        } finally {
            impostor.stop(0);
        }
    }

    @Test
    void podsThatCallEachOtherAtOnceDoNotDeadlock() {
        store.place(3, 2, 1);
        List<TestPod> pods = store.startAllReady(2);

        List<CompletableFuture<Void>> callers = IntStream.range(0, 32)
                .mapToObj(caller -> CompletableFuture.runAsync(
                        () -> {
                            for (int round = 0; round < 3; round++) {
                                TestPod pod = pods.get(caller % 2).flush();
                                IntStream.range(0, 3)
                                        .forEach(partition -> assertThat(readPartition(pod, partition))
                                                .containsExactly("200 v"));
                            }
                        },
                        task -> new Thread(task).start()))
                .toList();

        assertThat(callers).allSatisfy(caller -> assertThat(caller).succeedsWithin(Duration.ofMinutes(2)));
    }

    @Test
    void aRunningPodTakesUpANewPlacementAndFreesWhatItGivesUp() {
        store.place(3, 2, 2);
        TestPod pod = store.startAllReady(2).get(0);
        long before = pod.status().memory().usedBytes();

        Placement placement = store.place(3, 2, 1);
        await().until(() -> pod.status().placement().equals(placement.revision())
                && pod.status().progress().size() == 2);
        assertThat(pod.status().memory().usedBytes()).isLessThan(before);
        assertThat(readPartition(pod, 1)).containsExactly("200 v");

        store.place(3, 2, 2);
        await().until(() -> pod.status().hasLoaded(1));
        assertThat(pod.status().keys()).isEqualTo(60);
    }

    @Test
    void readsThatWaitForFreshnessDoNotHoldUpPlainOnes() throws IOException {
        store.place(1, 2, 1);
        TestPod pod = store.startAllReady(2).get(1);
        List<Socket> waiting = new ArrayList<>();
        try {
            for (int i = 0; i < 600 * Runtime.getRuntime().availableProcessors() && i < 4000; i++) {
                Socket socket = new Socket(
                        InetAddress.getLoopbackAddress(),
                        URI.create(pod.http.base()).getPort());
                waiting.add(socket);
                socket.getOutputStream()
                        .write("GET /stores/test/k1?after=0:999999 HTTP/1.1\r\nHost: h\r\n\r\n".getBytes(UTF_8));
            }
            assertThat(IntStream.range(0, 60).mapToObj(i -> pod.read("k" + i))).containsOnly("200 v");
        } finally {
            for (Socket socket : waiting) {
                socket.close();
            }
        }
    }
}
