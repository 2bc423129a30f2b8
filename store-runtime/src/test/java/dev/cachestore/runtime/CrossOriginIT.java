package dev.cachestore.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.HttpTestClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The headers by which a browser lets another site's page call a store. */
class CrossOriginIT {
    private static final String SHOP = "https://shop.example";
    private static final String ALLOWED = "access-control-allow-origin";

    private final TestStore store = new TestStore().withSource(1);

    @AfterEach
    void close() {
        store.close();
    }

    @Test
    void noOriginIsAllowedUnlessItIsNamed() {
        store.put("k", "v");
        TestPod closed = store.start(0).ready();
        TestPod open = store.start(1, "HTTP_ALLOWED_ORIGINS=" + SHOP + ":443").ready();

        assertThat(closed.get("k", "Origin", SHOP).headers()).doesNotContainKeys(ALLOWED, "vary");
        assertThat(preflight(closed, SHOP).status()).isEqualTo(405);
        assertThat(Stream.of("k", "absent")
                        .map(key -> open.get(key, "Origin", SHOP).header(ALLOWED)))
                .containsOnly(SHOP);
        assertThat(Stream.of(open.get("k"), open.get("k", "Origin", SHOP + ".evil.example"), preflight(open, "null")))
                .allSatisfy(reply -> assertThat(reply.header(ALLOWED)).isEmpty())
                .allSatisfy(reply -> assertThat(reply.header("vary")).isEqualTo("origin"));
    }

    @Test
    void aPreflightNeedsNoTokenAndARefusalCanBeRead() throws IOException {
        Path tokens = Files.writeString(Folders.scratch("tokens").resolve("read"), "secret");
        TestPod pod = store.start(0, "HTTP_ALLOWED_ORIGINS=*", "HTTP_READ_TOKEN_FILE=" + tokens)
                .ready();

        HttpTestClient.Reply question = preflight(pod, SHOP);
        HttpTestClient.Reply refusal = pod.get("k", "Origin", SHOP);

        assertThat(question.status()).isEqualTo(204);
        assertThat(question.header("access-control-allow-methods")).isEqualTo("GET, HEAD");
        assertThat(question.header("access-control-allow-headers")).contains("Authorization");
        assertThat(refusal.status()).isEqualTo(401);
        assertThat(refusal.header(ALLOWED)).isEqualTo("*");
    }

    @Test
    void aNamedOriginMayWriteAndAnyOtherOnlyWithAToken() throws IOException {
        Path tokens = Files.writeString(Folders.scratch("tokens").resolve("write"), "secret");
        TestPod open = store.start(0, "HTTP_WRITES=true", "HTTP_ALLOWED_ORIGINS=*," + SHOP)
                .ready();
        TestPod guarded = store.start(
                        1, "HTTP_WRITES=true", "HTTP_ALLOWED_ORIGINS=*", "HTTP_WRITE_TOKEN_FILE=" + tokens)
                .ready();
        BiFunction<TestPod, String, Integer> write = (pod, origin) -> pod.http
                .sendBody("PUT", "/stores/test/k", "1", "Origin", origin, "Authorization", "Bearer secret")
                .status();

        assertThat(write.apply(open, SHOP)).isBetween(200, 204);
        assertThat(write.apply(open, "https://other.example")).isEqualTo(403);
        assertThat(write.apply(guarded, "https://other.example")).isBetween(200, 204);
    }

    private static HttpTestClient.Reply preflight(TestPod pod, String origin) {
        return pod.http.send("OPTIONS", "/stores/test/k", "Origin", origin, "Access-Control-Request-Method", "GET");
    }
}
