package dev.cachestore.e2e;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.e2e.cluster.ClusterInstaller;
import dev.cachestore.testkit.ChildProcess;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.KafkaTestClient;
import dev.cachestore.testkit.Loopback;
import dev.cachestore.testkit.NotABroker;
import dev.cachestore.testkit.TcpRelay;
import dev.cachestore.testkit.TlsBroker;
import io.fabric8.kubernetes.client.readiness.Readiness;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * Stores that name wrong addresses, beside one that does not. The operator is the real jar with the chart's heap, and
 * runs on the host so that it reaches listeners on loopback.
 */
@Tag("long")
@Isolated
@ExtendWith(OnCluster.class)
class BadNeighboursIT {
    private static final String SMALL = "replicas: 0, changelog: {partitions: 2}";

    @BeforeAll
    static void stopTheChartsOperator(OnCluster.Installation installation) {
        scale(installation, 0);
    }

    @AfterAll
    static void startItAgain(OnCluster.Installation installation) {
        scale(installation, 2);
    }

    @Test
    void eachIsToldWhatIsWrongAndAHealthyStoreConverges(TestNamespace namespace, OnCluster.Installation installation)
            throws IOException {
        try (TlsBroker broker = new TlsBroker();
                KafkaTestClient kafka = new KafkaTestClient(broker.plainAddress());
                NotABroker http = NotABroker.http();
                NotABroker huge = NotABroker.announcing(1 << 30);
                NotABroker silent = NotABroker.silent();
                TcpRelay turncoat = new TcpRelay(broker.plainPort());
                ChildProcess operator = ChildProcess.java(
                        List.of(
                                "-Xmx256m",
                                "-XX:+ExitOnOutOfMemoryError",
                                "-XX:TieredStopAtLevel=1",
                                "-jar",
                                Folders.root()
                                        .resolve("operator/target/operator.jar")
                                        .toString()),
                        Map.of(
                                "KUBECONFIG",
                                installation.cluster().kubeconfig().toString(),
                                "STORE_IMAGE",
                                "unused",
                                "WATCH_NAMESPACES",
                                namespace.name),
                        Folders.scratch("operator").resolve("log"))) {
            kafka.createTopic(namespace.source, 1);
            // It lists its API versions as a broker does, and then announces 200 MiB of metadata.
            turncoat.editReplies(reply -> reply.contains("127.0.0.1") ? "\014\200\0\0" : reply);
            namespace.secret("user", "password", "any");
            namespace.applyYaml(namespace
                    .manifest("sasl", broker.tlsAddress(), namespace.source, SMALL)
                    .replace("kafka: {", "kafka: {sasl: {secret: user}, "));
            Map<StoreHandle, String> told = Map.of(
                    new StoreHandle(namespace, "sasl"),
                    "Set spec.kafka.tls",
                    namespace.apply("tls", broker.tlsAddress(), SMALL),
                    "Set spec.kafka.tls",
                    namespace.apply("http", http.address(), SMALL),
                    "is an HTTP server",
                    namespace.apply("huge", huge.address(), SMALL),
                    "is not a Kafka broker",
                    namespace.apply("turncoat", "127.0.0.1:" + turncoat.port(), SMALL),
                    "announced a reply of over");
            // More than the operator has threads, and each with a second address of its own, so that they share no
            // client.
            namespace.applyYaml(IntStream.rangeClosed(1, 70)
                    .mapToObj(i -> namespace.manifest(
                            "silent" + i,
                            silent.address() + ",127.0.0.1:" + Loopback.freePort(),
                            namespace.source,
                            SMALL))
                    .collect(joining("---\n")));

            StoreHandle healthy = namespace.apply("healthy", broker.plainAddress(), SMALL);
            healthy.awaitReason("Ready", "Suspended");
            told.forEach((store, words) -> assertThat(
                            store.awaitReason("Stalled", "KafkaRefused").message())
                    .contains(words));
            new StoreHandle(namespace, "silent70").awaitReason("Reconciling", "KafkaUnreachable");

            // Someone's topic, whose first record is small only while it is compressed.
            kafka.createTopic("packed", 2);
            try (var producer = kafka.producer(
                    Map.of("compression.type", "zstd", "max.request.size", 400 << 20, "buffer.memory", 400 << 20))) {
                KafkaTestClient.result(
                        producer.send(new ProducerRecord<>("packed", 0, new byte[1], new byte[300 << 20])));
            }
            namespace
                    .apply("packed", broker.plainAddress(), "replicas: 0, changelog: {topic: packed, partitions: 2}")
                    .awaitReason("Stalled", "ChangelogConflict");

            // A changelog whose partitions have no leader, on the healthy store's connection.
            String since = healthy.awaitReason("Ready", "Suspended").lastTransitionTime();
            broker.createLeaderlessTopic("leaderless", 2);
            StoreHandle unlucky = namespace.apply(
                    "unlucky", broker.plainAddress(), "replicas: 0, changelog: {topic: leaderless, partitions: 2}");
            for (int copies = 1; copies <= 2; copies++) {
                assertThat(unlucky.patch("copies: " + copies)
                                .awaitReason("Reconciling", "KafkaUnreachable")
                                .message())
                        .contains("of topic leaderless have no leader");
                assertThat(healthy.patch("copies: " + copies)
                                .awaitReason("Ready", "Suspended")
                                .lastTransitionTime())
                        .isEqualTo(since);
            }
            operator.requireAlive();
            assertThat(operator.output()).doesNotContain("\tat ");
        } finally {
            namespace.kubectl(
                    "delete", "cs", "--all"); // To the chart's operator, these addresses would be its own pod's.
        }
    }

    private static void scale(OnCluster.Installation installation, int replicas) {
        installation
                .installer()
                .kubectl(
                        "scale",
                        "-n",
                        ClusterInstaller.OPERATOR_NAMESPACE,
                        "deployment/cachestore-operator",
                        "--replicas=" + replicas)
                .run();
        await().until(
                        () -> installation
                                .kube()
                                .pods()
                                .inNamespace(ClusterInstaller.OPERATOR_NAMESPACE)
                                .list()
                                .getItems(),
                        pods -> pods.size() == replicas && pods.stream().allMatch(Readiness::isPodReady));
    }
}
