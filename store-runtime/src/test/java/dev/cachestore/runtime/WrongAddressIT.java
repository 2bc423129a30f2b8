package dev.cachestore.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.cachestore.embedded.EmbeddedStore;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.testkit.Authority;
import dev.cachestore.testkit.Broker;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.Loopback;
import dev.cachestore.testkit.NotABroker;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** An address that is no plain Kafka listener is named as such. Kafka's client would take its answer for a length. */
class WrongAddressIT {
    private static final String[] SMALLEST = {"-Xmx95m", "-XX:+ExitOnOutOfMemoryError"};

    @Test
    void p1_aPodSaysWhatIsThereAndStaysUp() throws IOException {
        Authority authority = new Authority();
        int port = Loopback.freePort();
        int controller = Loopback.freePort();
        String secure = "127.0.0.1:" + Loopback.freePort();
        List<String> settings = new ArrayList<>(List.of(
                "node.id=1",
                "controller.quorum.voters=1@127.0.0.1:" + controller,
                "listeners=INSIDE://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d,SECURE://%s"
                        .formatted(port, controller, secure),
                "listener.security.protocol.map=INSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT,SECURE:SSL"));
        settings.addAll(authority.issue("127.0.0.1", "EC").listenerSettings("secure", authority));
        try (Broker broker = new Broker(Folders.scratch("tls"), port, settings).start();
                NotABroker http = NotABroker.http();
                NotABroker huge = NotABroker.announcing(1 << 30);
                TestStore store = new TestStore(broker.address()).withSource(1)) {
            Map<TestPod, String> told = Map.of(
                    launch(store, 0, "KAFKA_BROKERS=" + secure), "KAFKA_TLS",
                    launch(
                                    store,
                                    1,
                                    "KAFKA_BROKERS=" + secure,
                                    "KAFKA_SASL_MECHANISM=PLAIN",
                                    "KAFKA_SASL_USERNAME=u",
                                    "KAFKA_SASL_PASSWORD=p"),
                            "KAFKA_TLS",
                    launch(store, 2, "KAFKA_BROKERS=" + broker.address() + "," + http.address()),
                            http.address() + " is an HTTP server",
                    launch(store, 3, "KAFKA_BROKERS=" + huge.address()), "not a Kafka broker");

            told.forEach((pod, words) -> {
                assertThat(pod.awaitFault(Fault.Kind.KafkaRefused).message()).contains(words);
                assertThat(pod.admin.get("/healthz").status()).isEqualTo(200);
                assertThat(pod.process.output()).doesNotContain("\tat ");
            });
            try (var library = EmbeddedStore.builder(String.class, String.class)
                    .brokers(secure)
                    .source("s", "t", "c")
                    .start()) {
                await().untilAsserted(
                                () -> assertThatThrownBy(() -> library.get("k")).hasMessageContaining("KAFKA_TLS"));
            }
        }
    }

    private static TestPod launch(TestStore store, int ordinal, String... variables) {
        return store.launch(
                ordinal, Stream.of(SMALLEST, variables).flatMap(Arrays::stream).toArray(String[]::new));
    }
}
