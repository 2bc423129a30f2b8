package dev.cachestore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cachestore.testkit.HttpTestClient;
import dev.cachestore.testkit.KafkaTestClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The HTTP contract, through a pod that holds every key and through one that holds none. */
class HttpIT {
    @AutoClose
    private static final TestStore STORE = new TestStore().withSource(1);

    private static List<TestPod> pods;

    @BeforeAll
    static void start() {
        STORE.place(1, 2, 1);
        STORE.put("json", "{\"a\":1}");
        STORE.put("text", "hello");
        STORE.put("bytes", "\0\1");
        pods = Stream.of(0, 1)
                .map(pod -> STORE.start(pod, "HTTP_CACHE_MAX_AGE_SECONDS=30"))
                .toList();
        pods.forEach(TestPod::ready);
    }

    @ParameterizedTest
    @CsvSource({
        "json, application/json, 0:0",
        "text, text/plain; charset=utf-8, 0:1",
        "bytes, application/octet-stream, 0:2"
    })
    void aValueComesWithItsTypeAndPosition(String key, String type, String position) {
        for (TestPod pod : pods) {
            HttpTestClient.Reply get = pod.get(key);
            HttpTestClient.Reply head = pod.http.send("HEAD", "/stores/test/" + key);

            assertThat(get.header("Content-Type")).isEqualTo(type);
            assertThat(get.header("Source-Position")).isEqualTo(position);
            assertThat(get.header("Cache-Control")).isEqualTo("max-age=30");
            assertThat(head.headers()).isEqualTo(get.headers());
            assertThat(head.brief()).isEqualTo("200 ");
        }
    }

    @Test
    void anETagHoldsOnEveryPodUntilTheValueChanges() {
        STORE.put("tagged", "1");
        String etag = pods.get(0).flush().get("tagged").header("ETag");

        for (TestPod pod : pods) {
            for (String tags : List.of(etag, "W/" + etag, "\"other\", " + etag, "*")) {
                assertThat(pod.get("tagged", "If-None-Match", tags).status()).isEqualTo(304);
            }
            assertThat(pod.get("absent", "If-None-Match", "*").status()).isEqualTo(404);
        }
        STORE.put("tagged", "2");
        assertThat(pods.get(1).flush().get("tagged", "If-None-Match", etag).brief())
                .isEqualTo("200 2");
    }

    @Test
    void aFlushOfOnePodMakesAWriteReadableOnAll() {
        for (int round = 0; round < 20; round++) {
            STORE.put("flushed", "v" + round);

            pods.get(round % 2).flush();

            assertThat(pods.stream().map(pod -> pod.read("flushed"))).containsOnly("200 v" + round);
        }
    }

    /** The first waits for a write, and the others must not be answered before it. */
    @Test
    void pipelinedRequestsAreAnsweredInTheirOrder() throws IOException {
        long next = STORE.put("awaited", "early").offset() + 1;
        try (Socket socket = connect(pods.get(0))) {
            socket.getOutputStream()
                    .write(Stream.of("text", "awaited?after=0:" + next, "json", "absent", "text")
                            .map(key -> "GET /stores/test/" + key + " HTTP/1.1\r\nHost: h\r\n\r\n")
                            .collect(joining(
                                    "", "", "GET /stores/test/json HTTP/1.1\r\nHost: h\r\nConnection: close\r\n\r\n"))
                            .getBytes(UTF_8));
            STORE.put("awaited", "late");

            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8).split("HTTP/1.1 ", -1))
                    .extracting(answer ->
                            answer.replaceFirst("(?s) .*?\r\n\r\n", " ").replaceFirst("(?s)404.*", "404"))
                    .containsExactly("", "200 hello", "200 late", "200 {\"a\":1}", "404", "200 hello", "200 {\"a\":1}");
        }
    }

    /** A batch's keys are read in one turn, so they go to the holder together. */
    @Test
    void readsThatAreForwardedTogetherEachGetTheirOwnAnswer() {
        Map<String, String> values = new HashMap<>();
        List<String> asked = new ArrayList<>();
        for (int i = 0; i < 200; i++) {
            String key = "together-" + i + (i % 17 == 0 ? "k".repeat(300) : "");
            asked.add('"' + key + '"');
            if (i % 5 != 0) {
                values.put(key, ("v" + i).repeat(i % 3 == 0 ? 5000 : 1));
            }
        }
        STORE.kafka.sendAll(
                values.keySet().stream().map(key -> KafkaTestClient.record(STORE.source, 0, key, values.get(key))));

        JsonNode found = pods.get(1)
                .flush()
                .http
                .sendBody("POST", "/batch/test", asked.toString())
                .json();

        assertThat(found.propertyStream()
                        .collect(toMap(
                                Map.Entry::getKey, entry -> entry.getValue().asText())))
                .isEqualTo(values);
    }

    @Test
    void theStatusListsThisPodsPartitions() {
        JsonNode status = pods.get(0).http.get("/status-store/test").json();

        assertThat(status.at("/partitions").toString()).isEqualTo("{\"primary\":[0],\"replicas\":[]}");
        assertThat(status.at("/progress/0/state").asText()).isEqualTo("Loaded");
        assertThat(pods.get(1).status().progress()).isEmpty();
    }

    static Stream<Arguments> mistakes() {
        return Stream.of(
                arguments("GET", "/stores/test/absent", 404, "no value for this key"),
                arguments("GET", "/stores/other/json", 404, "serves the store 'test'"),
                arguments("GET", "/flush-store/test", 405, "Use POST /flush-store/test"),
                arguments("PUT", "/stores/test/json", 405, "write to the source topic"),
                arguments("GET", "/stores/test/a*b?encoding=base64url", 400, "not base64url"),
                arguments("GET", "/stores/test/json?encoding=hex", 400, "only be base64url"),
                arguments("GET", "/stores/test/json?consistant=true", 400, "not 'consistant'"),
                arguments("GET", "/stores/test/json?consistent=yes", 400, "true or false"),
                arguments("GET", "/stores/test/json?after=12", 400, "partition:offset"),
                arguments("GET", "/stores/test/json?maxStaleness=5", 400, "such as 5s"),
                arguments("GET", "/stores/test/" + "%41".repeat(4096), 404, "no value for this key"),
                arguments("GET", "/stores/test/" + "k".repeat(4097), 414, "at most 4096 bytes"),
                arguments("GET", "/stores/test/" + "k".repeat(20_000), 414, "at most 4096 bytes"));
    }

    @ParameterizedTest(name = "{index}: {2}")
    @MethodSource("mistakes")
    void anErrorIsAProblemThatSaysWhatToDo(String method, String path, int status, String detail) {
        HttpTestClient.Reply reply = pods.get(1).http.send(method, path);

        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.header("Content-Type")).isEqualTo("application/problem+json");
        assertThat(reply.json().get("detail").asText()).contains(detail);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"/stores/test/100%", "/stores/test/%zz", "/stores/test/a b", "/%zz", "/stores/test/a?after=%"})
    void aMalformedUrlIsABadRequest(String path) throws IOException {
        try (Socket socket = connect(pods.get(0))) {
            socket.getOutputStream()
                    .write(("GET " + path + " HTTP/1.1\r\nHost: h\r\nConnection: close\r\n\r\n").getBytes(UTF_8));

            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .contains(" 400 Bad Request", "application/problem+json");
        }
    }

    private static Socket connect(TestPod pod) throws IOException {
        Socket socket = new Socket(
                InetAddress.getLoopbackAddress(), URI.create(pod.http.base()).getPort());
        socket.setSoTimeout(60_000);
        return socket;
    }
}
