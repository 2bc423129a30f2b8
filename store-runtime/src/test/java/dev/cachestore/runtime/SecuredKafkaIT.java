package dev.cachestore.runtime;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.cachestore.embedded.EmbeddedStore;
import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.testkit.Broker;
import dev.cachestore.testkit.CertificateAuthority;
import dev.cachestore.testkit.DocumentedAcls;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.KafkaTestClient;
import dev.cachestore.testkit.Loopback;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each way of signing in, on a broker that allows only what the manual's ACLs allow. */
class SecuredKafkaIT {
    private static final String PASSWORD = "pa\"ss\\w${o}rd, x=1";
    private static final CertificateAuthority BROKERS = new CertificateAuthority();
    private static final CertificateAuthority CLIENTS = new CertificateAuthority();
    private static final Map<String, Integer> PORTS =
            Map.of("MUTUAL", Loopback.freePort(), "SECURE", Loopback.freePort(), "CLEAR", Loopback.freePort());

    @AutoClose
    private static Broker broker;

    @BeforeAll
    static void start() {
        int port = Loopback.freePort();
        int controller = Loopback.freePort();
        List<String> settings = new ArrayList<>(List.of(
                "node.id=1",
                "controller.quorum.voters=1@127.0.0.1:" + controller,
                PORTS.entrySet().stream()
                        .map(each -> each.getKey() + "://127.0.0.1:" + each.getValue())
                        .collect(joining(
                                ",",
                                "listeners=INSIDE://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d,"
                                        .formatted(port, controller),
                                "")),
                "listener.security.protocol.map=INSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT,MUTUAL:SSL,SECURE:SASL_SSL,CLEAR:SASL_PLAINTEXT",
                "listener.name.mutual.ssl.client.auth=required",
                "listener.name.secure.sasl.enabled.mechanisms=SCRAM-SHA-256,SCRAM-SHA-512",
                "listener.name.secure.scram-sha-256.sasl.jaas.config=org.apache.kafka.common.security.scram.ScramLoginModule required;",
                "listener.name.secure.scram-sha-512.sasl.jaas.config=org.apache.kafka.common.security.scram.ScramLoginModule required;",
                "listener.name.clear.sasl.enabled.mechanisms=PLAIN",
                "listener.name.clear.plain.sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required user_store=\"plain\" user_follower=\"plain\";",
                "authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users=User:ANONYMOUS"));
        Stream.of("mutual", "secure")
                .forEach(listener ->
                        settings.addAll(BROKERS.issue("broker", "EC").listenerSettings(listener, CLIENTS)));
        broker = new Broker(Folders.scratch("secured"), port, settings).start();
        try (KafkaTestClient kafka = new KafkaTestClient(broker.address())) {
            Stream.of(ScramMechanism.SCRAM_SHA_256, ScramMechanism.SCRAM_SHA_512)
                    .forEach(mechanism -> kafka.addUser("store", mechanism, PASSWORD));
        }
    }

    static Stream<Arguments> ways() {
        CertificateAuthority.Identity user = CLIENTS.issue("store", "RSA");
        String trust = "KAFKA_TLS_CA=" + new CertificateAuthority().certificate() + BROKERS.certificate();
        return Stream.of(
                arguments(
                        "MUTUAL",
                        "CN=store",
                        List.of(
                                trust,
                                "KAFKA_TLS_CERTIFICATE=" + user.certificate(),
                                "KAFKA_TLS_KEY=" + user.olderKey())),
                arguments(
                        "SECURE",
                        "store",
                        List.of(trust, "KAFKA_SASL_USERNAME=store", "KAFKA_SASL_PASSWORD=" + PASSWORD)),
                arguments(
                        "SECURE",
                        "store",
                        List.of(
                                trust,
                                "KAFKA_SASL_MECHANISM=SCRAM-SHA-256",
                                "KAFKA_SASL_USERNAME=store",
                                "KAFKA_SASL_PASSWORD=" + PASSWORD)),
                arguments(
                        "CLEAR",
                        "store",
                        List.of(
                                "KAFKA_CONSUMER_PROPERTIES=security.protocol=sasl_plaintext,sasl.mechanisms=PLAIN,sasl.username=store,sasl.password=plain")));
    }

    @ParameterizedTest(name = "{index}: {0}")
    @MethodSource("ways")
    void everythingWorksWithTheDocumentedAcls(String listener, String user, List<String> security) throws IOException {
        try (TestStore store = new TestStore(broker.address()).withSource(2)) {
            String deadLetters = store.source + "-dead";
            store.kafka.createTopic(deadLetters, 1);
            Map<String, String> names = Map.of(
                    "SOURCE",
                    store.source,
                    "CHANGELOG",
                    store.changelog,
                    "GROUP",
                    Changelog.group(store.changelog),
                    "DEAD_LETTERS",
                    deadLetters);
            DocumentedAcls.grant(store.kafka, user, names, "Always", "http.writes", "deadLetterTopic");
            store.put(null, "bad");
            List<String> variables = new ArrayList<>(security);
            variables.addAll(List.of(
                    "KAFKA_BROKERS=127.0.0.1:" + PORTS.get(listener),
                    "HTTP_WRITES=true",
                    "DEAD_LETTER_TOPIC=" + deadLetters));
            TestPod pod = store.start(0, variables.toArray(String[]::new)).ready();

            try (Watcher watcher = new Watcher(pod, "", "")) {
                assertThat(pod.http.sendBody("PUT", "/stores/test/a", "1").status())
                        .isEqualTo(204);
                assertThat(watcher.next()).startsWith("put");
            }
            assertThat(store.kafka.readAll(deadLetters)).hasSize(1);
            assertThat(pod.status().faults()).isEmpty();

            DocumentedAcls.grant(store.kafka, "follower", names, "Follower");
            try (EmbeddedStore<String, Integer> follower = EmbeddedStore.builder(String.class, Integer.class)
                    .brokers("127.0.0.1:" + PORTS.get("CLEAR"))
                    .set("KAFKA_SASL_MECHANISM", "PLAIN")
                    .set("KAFKA_SASL_USERNAME", "follower")
                    .set("KAFKA_SASL_PASSWORD", "plain")
                    .follow(store.changelog)
                    .start()) {
                await().until(follower::isReady);
                assertThat(follower.get("a")).contains(1);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"true, hunter2, Authentication failed", "false, hunter2, SSL handshake failed"})
    void aRefusalIsNamedWithNoSecret(boolean trusts, String password, String message) {
        try (TestStore store = new TestStore(broker.address())) {
            TestPod pod = store.launch(
                    0,
                    "KAFKA_BROKERS=127.0.0.1:" + PORTS.get("SECURE"),
                    "KAFKA_TLS_CA=" + (trusts ? BROKERS : CLIENTS).certificate(),
                    "KAFKA_SASL_USERNAME=store",
                    "KAFKA_SASL_PASSWORD=" + password);

            assertThat(pod.awaitFault(Fault.Kind.KafkaRefused).message()).contains(message);
            assertThat(pod.process.output()).doesNotContain(password, "\tat ");
        }
    }
}
