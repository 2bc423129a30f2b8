package dev.cachestore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.cachestore.protocol.changelog.ChangelogKeys;
import dev.cachestore.testkit.HttpTestClient;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Writes over HTTP, to a store of three pods with two copies. */
class WritesIT {
    @AutoClose
    private static final TestStore STORE = new TestStore().withSource(4);

    private static List<TestPod> pods;
    private static HttpTestClient http;

    @BeforeAll
    static void start() {
        STORE.place(3, 3, 2, Map.of("source.keyFormat", "int64", "source.valueFormat", "json"));
        pods = STORE.startAllReady(
                3,
                "KEY_FORMAT=int64",
                "VALUE_FORMAT=json",
                "HTTP_WRITES=true",
                "HTTP_KEY_FIELD=id",
                "HTTP_PATHS=/api/users");
        http = pods.get(0).http;
    }

    @Test
    void aPlainReadOfAnyPodSeesAWrite() {
        for (int round = 0; round < 30; round++) {
            String key = String.valueOf(100 + round % 5);
            HttpTestClient.Reply written = pods.get(round % 3).http.sendBody("PUT", "/stores/test/" + key, "" + round);

            assertThat(written.status()).isEqualTo(204);
            assertThat(pods.stream().map(pod -> pod.read(key))).containsOnly("200 " + round);
            assertThat(pods.get(0).get(key).header("Source-Position")).isEqualTo(written.header("Source-Position"));
        }
    }

    @Test
    void aKeyIsCreatedOnceAndDeletedOnce() {
        HttpTestClient.Reply created = http.sendBody("POST", "/api/users", "{\"id\":7}");

        assertThat(List.of(created.brief(), created.header("Location"))).containsExactly("201", "/api/users/7");
        assertThat(http.sendBody("POST", "/stores/test/007", "{}").status()).isEqualTo(409);
        assertThat(http.send("DELETE", "/api/users/7").brief()).isEqualTo("200 {\"id\":7}");
        assertThat(http.send("DELETE", "/api/users/7").status()).isEqualTo(404);
        assertThat(STORE.kafka.readAll(STORE.source))
                .filteredOn(record -> ByteBuffer.wrap(record.key()).getLong() == 7)
                .hasSize(2);
    }

    @Test
    void aWriteSeesWhatOthersWroteAndFollowsItIntoItsPartition() {
        byte[] key = ByteBuffer.allocate(8).putLong(8).array();
        int foreign = (ChangelogKeys.partition(key, 4) + 1) % 4;
        STORE.kafka.send(new ProducerRecord<>(
                STORE.source, foreign, System.currentTimeMillis() + 600_000, key, "1".getBytes(UTF_8)));

        assertThat(http.sendBody("POST", "/stores/test/8", "2").status()).isEqualTo(409);
        pods.get(0).flush();
        assertThat(http.sendBody("PUT", "/stores/test/8", "2").header("Source-Position"))
                .startsWith(foreign + ":");
        assertThat(pods.get(1).read("8")).isEqualTo("200 2");
    }

    static Stream<Arguments> mistakes() {
        return Stream.of(
                arguments("PUT", "/x", "1", "Accept", 400, "keys are int64"),
                arguments("PUT", "/9", "{", "Accept", 422, "not JSON"),
                arguments("PUT", "/9", '"' + "x".repeat(2 << 20) + '"', "Accept", 413, "max.message.bytes"),
                arguments("PUT", "/9", "1", "If-Match", 400, "conditional"),
                arguments("PUT", "/9", "1", "Content-Encoding", 415, "as it is"),
                arguments("POST", "/9", "1", "Origin", 403, "another site"),
                arguments("POST", "", "{}", "Accept", 422, "field id"),
                arguments("PATCH", "/9", "1", "Accept", 405, "PUT or POST"));
    }

    @ParameterizedTest(name = "{4}: {5}")
    @MethodSource("mistakes")
    void aMistakeWritesNothing(String method, String key, String body, String header, int status, String detail) {
        HttpTestClient.Reply reply = http.sendBody(method, "/stores/test" + key, body, header, "x");

        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.text()).contains(detail);
        assertThat(pods.get(0).read("9?consistent=true")).isEqualTo("404");
    }
}
