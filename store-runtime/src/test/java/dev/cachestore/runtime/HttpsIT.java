package dev.cachestore.runtime;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.common.io.Closer;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.cachestore.protocol.limits.Limit;
import dev.cachestore.protocol.placement.Placement;
import dev.cachestore.protocol.security.ServerCertificate;
import dev.cachestore.testkit.CertificateAuthority;
import dev.cachestore.testkit.HttpTestClient;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.GoAway;
import io.vertx.core.http.HttpClientAgent;
import io.vertx.core.http.HttpClientConnection;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpConnectOptions;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.http.StreamResetException;
import io.vertx.core.net.PemTrustOptions;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpClient;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The port with TLS, for clients and between pods. */
class HttpsIT {
    private static final String SERVICE = "test.ns.svc";
    private static final int KEYS = 20;

    private final CertificateAuthority authority = new CertificateAuthority();
    private final CertificateAuthority.Identity identity = authority.issue(SERVICE, "RSA");
    private final TestStore store = new TestStore().withSource(1);

    @AfterEach
    void close() {
        store.close();
    }

    @Test
    void everyAnswerIsTheSameWithTlsAndWithHttp2() throws IOException {
        store.putRange(0, KEYS, key -> key < 4 ? "x".repeat(300_000) : "v" + key);
        store.placeWithTls(store.place(4, 2, 1));
        TestPod first = store.start(0, store.certify(0, identity, "", "HTTP_PLAIN=true", "HTTP_WRITES=true"));
        TestPod second = store.start(1, store.certify(1, identity, "")).ready();
        first.ready().flush();
        List<Function<HttpTestClient, HttpTestClient.Reply>> requests = new ArrayList<>();
        for (String path : List.of(
                "/stores/test/k0",
                "/stores/test/k1",
                "/stores/test/k5",
                "/stores/test/k6",
                "/stores/test/k7?consistent=true",
                "/stores/test/none",
                "/stores/test/" + "k".repeat(5000),
                "/stores/test?limit=3",
                "/export/test",
                "/nowhere",
                "/batch/test")) {
            requests.add(http -> http.get(path));
            requests.add(http -> http.send("HEAD", path));
        }
        String etag = first.get("k5").header("etag");
        requests.add(http -> http.get("/stores/test/k5", "If-None-Match", etag));
        requests.add(http -> http.sendBody("POST", "/batch/test", "[\"k1\",\"k8\",\"k9\"]"));
        requests.add(http -> http.send("POST", "/flush-store/test"));
        requests.add(http -> http.send("HEAD", "/watch/test"));

        for (HttpClient.Version version : HttpClient.Version.values()) {
            HttpTestClient secure = HttpTestClient.withTls(store.tlsPort(0), authority, version);
            assertThat(requests)
                    .allSatisfy(request ->
                            assertThat(essence(request.apply(secure))).isEqualTo(essence(request.apply(first.http))));
            assertThat(secure.get("/stores/test/k5").headers().containsKey(":status"))
                    .isEqualTo(version == HttpClient.Version.HTTP_2);
            assertServesEveryKey(secure);
        }
        HttpTestClient http2 = client(0, authority);
        assertThat(http2.sendBody("PUT", "/stores/test/new", "y".repeat(200_000))
                        .status())
                .isBetween(200, 204);
        assertThat(http2.get("/stores/test/new?consistent=true").text()).hasSize(200_000);
        assertThat(second.get("k5").status()).as("the plain port is closed").isZero();
    }

    @Test
    void aRenewalThatReachesOnePodFirstFailsNoReadEvenWithAnotherCa() throws IOException {
        startTwo(identity, "");
        CertificateAuthority next = new CertificateAuthority();
        CertificateAuthority.Identity renewed = next.issue(SERVICE, "EC");

        store.certify(0, renewed, "");
        await().until(() -> client(0, next).get("/status-store/test").status() == 200);

        assertServesEveryKey(client(0, next));
        assertServesEveryKey(client(1, authority));
        store.certify(1, renewed, "");
        await().until(() -> client(1, next).get("/status-store/test").status() == 200);
        assertServesEveryKey(client(1, next));
    }

    @ParameterizedTest
    @CsvSource({"true, test.ns.svc.cluster.local, true", "true, test.other.svc, false", "false, test.ns.svc, false"})
    void aPeerWithAnotherCertificateNeedsTheCaAndTheServicesName(boolean sameCa, String name, boolean trusted)
            throws IOException {
        startTwo((sameCa ? authority : new CertificateAuthority()).issue(name, "EC"), authority.certificate());

        assertThat(statuses(client(0, authority))).isEqualTo(trusted ? Set.of(200) : Set.of(200, 503));
    }

    @Test
    void aCertificateThatThePlacementNamesIsTrustedWithNoCa() throws IOException {
        CertificateAuthority.Identity other = new CertificateAuthority().issue(SERVICE, "EC");
        Placement placement = startTwo(other, "");
        assertThat(statuses(client(0, authority))).contains(503);

        store.placeWithTls(
                placement,
                pod -> ServerCertificate.of(other.certificate(), other.key(), "")
                        .fingerprint());

        await().untilAsserted(() -> assertServesEveryKey(client(0, authority)));
    }

    @Test
    void aStreamThatIsCutOrAbandonedLeavesTheRestOfItsConnection() throws Exception {
        store.putRange(0, 400, key -> "x".repeat(50_000));
        store.placeWithTls(store.place(4, 2, 1));
        TestPod first = store.start(0, store.certify(0, identity, "", "HTTP_DRAIN_SECONDS=3"));
        TestPod second = store.start(1, store.certify(1, identity, "")).ready();
        first.ready();
        Vertx vertx = Vertx.vertx();
        // Vert.x closes a client that is no longer referred to.
        HttpClientAgent client = vertx.createHttpClient(new HttpClientOptions()
                .setProtocolVersion(HttpVersion.HTTP_2)
                .setSsl(true)
                .setUseAlpn(true)
                .setTrustOptions(new PemTrustOptions().addCertValue(Buffer.buffer(authority.certificate()))));
        try {
            HttpClientConnection connection = client.connect(
                            new HttpConnectOptions().setHost("127.0.0.1").setPort(store.tlsPort(0)))
                    .await();
            CompletableFuture<GoAway> goAway = new CompletableFuture<>();
            connection.goAwayHandler(goAway::complete);
            Function<String, HttpClientResponse> paused = path -> connection
                    .request(new RequestOptions().setURI(path))
                    .compose(request -> request.send()
                            .map(response ->
                                    response.exceptionHandler(reset -> {}).pause()))
                    .await();

            for (int i = 0; i <= Limit.STREAMS.max(); i++) {
                HttpClientResponse export = paused.apply("/export/test");
                assertThat(export.statusCode()).isEqualTo(200);
                export.request().reset().await();
            }
            HttpClientResponse export = paused.apply("/export/test");
            second.stop();
            Future<Buffer> body = export.body();
            export.resume();

            assertThatThrownBy(() -> body.await(1, TimeUnit.MINUTES)).isInstanceOf(StreamResetException.class);
            assertThat(paused.apply("/status-store/test").statusCode()).isEqualTo(200);

            CompletableFuture<Void> stopped = CompletableFuture.runAsync(first::stop);
            await().until(() -> first.admin.get("/readyz").status() == 503);
            assertThat(paused.apply("/status-store/test").statusCode()).isEqualTo(200);
            assertThat(goAway.get(1, TimeUnit.MINUTES).getLastStreamId())
                    .as("asks to move, and refuses nothing")
                    .isEqualTo(Integer.MAX_VALUE);
            stopped.join();
        } finally {
            client.close().await(1, TimeUnit.MINUTES);
            vertx.close().await(1, TimeUnit.MINUTES);
        }
    }

    @Test
    void theSmallestPodRefusesTheConnectionsThatItHasNoRoomFor() throws IOException {
        store.put("k", "v");
        TestPod pod = store.launch(
                        0,
                        store.certify(0, authority.issue(SERVICE, "EC"), "", "-Xmx95m", "-XX:+ExitOnOutOfMemoryError"))
                .ready();
        SSLContext context = authority.trustingContext();
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(true);
        ByteBuffer hello = ByteBuffer.allocate(engine.getSession().getPacketBufferSize());
        engine.wrap(ByteBuffer.allocate(0), hello);
        List<Socket> sockets = new ArrayList<>();
        int refused = 0;
        try {
            while (sockets.size() < 3000) {
                Socket socket = new Socket(InetAddress.getLoopbackAddress(), store.tlsPort(0));
                sockets.add(socket);
                refused += isAnswered(socket, Arrays.copyOf(hello.array(), hello.position())) ? 0 : 1;
            }
        } finally {
            Closer closer = Closer.create();
            sockets.forEach(closer::register);
            closer.close();
        }

        assertThat(refused).isBetween(1, sockets.size() - 100);
        await().until(() -> client(0, authority).get("/stores/test/k").status() == 200);
        pod.process.requireAlive();
    }

    private static boolean isAnswered(Socket socket, byte[] hello) {
        try {
            socket.getOutputStream().write(hello);
            return socket.getInputStream().read() == hello[0];
        } catch (IOException reset) {
            return false;
        }
    }

    /** Each holds half the keys. The first has this test's own certificate. */
    @CanIgnoreReturnValue
    private Placement startTwo(CertificateAuthority.Identity ofSecond, String ca) throws IOException {
        store.putRange(0, KEYS, key -> "v" + key);
        Placement placement = store.place(4, 2, 1);
        store.placeWithTls(placement);
        List.of(store.start(0, store.certify(0, identity, ca)), store.start(1, store.certify(1, ofSecond, ca)))
                .forEach(TestPod::ready);
        return placement;
    }

    private HttpTestClient client(int ordinal, CertificateAuthority trusted) {
        return HttpTestClient.withTls(store.tlsPort(ordinal), trusted, HttpClient.Version.HTTP_2);
    }

    private static void assertServesEveryKey(HttpTestClient http) {
        assertThat(statuses(http)).containsExactly(200);
    }

    private static Set<Integer> statuses(HttpTestClient http) {
        return IntStream.range(0, KEYS)
                .mapToObj(key -> http.get("/stores/test/k" + key).status())
                .collect(toSet());
    }

    private static List<Object> essence(HttpTestClient.Reply reply) {
        Map<String, List<String>> headers = new TreeMap<>();
        reply.headers().forEach((name, values) -> headers.put(name.toLowerCase(Locale.ROOT), values));
        headers.keySet().removeAll(List.of(":status", "transfer-encoding"));
        return List.of(
                reply.status(), headers, reply.text().length(), reply.text().hashCode());
    }
}
