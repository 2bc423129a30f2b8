package dev.cachestore.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.cachestore.embedded.EmbeddedStore;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.testkit.NotABroker;
import dev.cachestore.testkit.TlsBroker;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** An address that is no plain Kafka listener is named as such. Kafka's client would take its answer for a length. */
class WrongAddressIT {
    private static final String[] SMALLEST = {"-Xmx95m", "-XX:+ExitOnOutOfMemoryError"};

    @Test
    void aPodSaysWhatIsThereAndStaysUp() throws IOException {
        try (TlsBroker broker = new TlsBroker();
                NotABroker http = NotABroker.http();
                NotABroker huge = NotABroker.announcing(1 << 30);
                TestStore store = new TestStore(broker.plainAddress()).withSource(1)) {
            String secure = broker.tlsAddress();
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
                    launch(store, 2, "KAFKA_BROKERS=" + broker.plainAddress() + "," + http.address()),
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
