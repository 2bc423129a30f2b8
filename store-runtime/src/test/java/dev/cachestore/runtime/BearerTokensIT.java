package dev.cachestore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.HttpTestClient;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Tokens, and clients that are too slow. Pod 1 holds nothing, so all that it answers is forwarded. */
class BearerTokensIT {
    @AutoClose
    private final TestStore store = new TestStore().withSource(1);

    private final Path folder = Folders.scratch("tokens");

    private void tokens(int pod, String kind, String lines) throws IOException {
        Files.move(
                Files.writeString(folder.resolve("next"), lines),
                folder.resolve(kind + pod),
                StandardCopyOption.ATOMIC_MOVE);
    }

    private List<TestPod> start() throws IOException {
        store.place(1, 2, 1);
        store.put("k", "v");
        List<TestPod> pods = new ArrayList<>();
        for (int pod = 0; pod < 2; pod++) {
            tokens(pod, "read", "old\r\n\r\n");
            pods.add(store.start(
                    pod,
                    "HTTP_WRITES=true",
                    "HTTP_PATHS=/api",
                    "HTTP_CACHE_MAX_AGE_SECONDS=9",
                    "HTTP_READ_TOKEN_FILE=" + folder.resolve("read" + pod),
                    "HTTP_WRITE_TOKEN_FILE=" + folder.resolve("write" + pod)));
        }
        pods.forEach(TestPod::ready);
        return pods;
    }

    private static int status(TestPod pod, String token) {
        return pod.get("k", "Authorization", "bearer " + token).status();
    }

    @Test
    void everyRouteNeedsATokenAndAWriteNeedsItsOwn() throws IOException {
        List<TestPod> pods = start();
        HttpTestClient http = pods.get(1).http;
        String changelog = store.kafka.describe(store.changelog).topicId().toString();

        for (String request : List.of(
                "GET /stores/test/k",
                "HEAD /api/k",
                "GET /stores/test",
                "POST /batch/test",
                "GET /export/test",
                "POST /flush-store/test",
                "GET /status-store/test",
                "GET /watch/test",
                "POST /scan-store/test",
                "POST /scan-store/test/keys",
                "PUT /api/k")) {
            String[] words = request.split(" ", -1);
            for (String[] headers : new String[][] {
                {},
                {"Authorization", "Bearer ol"},
                {"Authorization", "Bearer"},
                {"CacheStore-Peer", changelog, "CacheStore-Proof", "old"}
            }) {
                assertThat(pods.get(0).http.send(words[0], words[1], headers).status())
                        .as(request)
                        .isEqualTo(401);
            }
            if (!request.matches(".*(watch|scan|PUT).*")) {
                HttpTestClient.Reply reply = http.sendBody(
                        words[0], words[1], request.contains("batch") ? "[\"k\"]" : "", "Authorization", "Bearer old");
                assertThat(reply.status()).as(request).isEqualTo(200);
                assertThat(reply.header("Cache-Control")).as(request).startsWith("private, ");
            }
        }

        assertThat(http.sendBody("PUT", "/api/k", "w", "Authorization", "Bearer old")
                        .status())
                .isEqualTo(403);
        tokens(1, "write", "writer");
        await().until(() -> status(pods.get(1), "writer") == 200);
        assertThat(http.sendBody("PUT", "/api/k", "w", "Authorization", "Bearer writer")
                        .status())
                .isEqualTo(204);
    }

    @Test
    void aRotationFailsNoReadWhicheverPodHearsOfItFirst() throws IOException {
        List<TestPod> pods = start();
        TestPod forwarder = pods.get(1);

        tokens(1, "read", "new\nold");
        await().until(() -> status(forwarder, "new") != 401);
        assertThat(List.of(status(forwarder, "old"), status(forwarder, "new"))).containsOnly(200);
        tokens(0, "read", "new\nold");
        await().until(() -> status(pods.get(0), "new") == 200);
        tokens(0, "read", "new");
        await().until(() -> status(pods.get(0), "old") == 401);
        assertThat(status(forwarder, "new")).isEqualTo(200);

        tokens(0, "read", "");
        await().until(() -> status(pods.get(0), "new") == 401);
        assertThat(pods.get(0).get("k", "CacheStore-Proof", "").status()).isEqualTo(401);
    }

    @Test
    void aRequestThatDripsIsCutOffAndAnIdleConnectionIsNot() throws IOException {
        int port = URI.create(store.start(0).ready().http.base()).getPort();
        byte[] request = "HEAD /stores/test/k HTTP/1.1\r\nHost: h\r\n\r\n".getBytes(UTF_8);
        try (Socket idle = new Socket(InetAddress.getLoopbackAddress(), port);
                Socket slow = new Socket(InetAddress.getLoopbackAddress(), port)) {
            idle.getOutputStream().write(request);
            slow.getOutputStream().write("GET /stores/test/".getBytes(UTF_8));

            await().untilAsserted(() ->
                    assertThatThrownBy(() -> slow.getOutputStream().write('k')).isInstanceOf(IOException.class));

            idle.getOutputStream().write(request);
            assertThat(new BufferedReader(new InputStreamReader(idle.getInputStream(), UTF_8))
                            .lines()
                            .filter(line -> line.startsWith("HTTP/1.1 404"))
                            .limit(2))
                    .hasSize(2);
        }
    }
}
