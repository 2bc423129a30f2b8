package dev.cachestore.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.protocol.json.Json;
import dev.cachestore.testkit.KafkaTestClient;
import io.fabric8.kubernetes.api.model.Probe;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Restarts, scaling and mistakes, with no failed read. */
@ExtendWith(OnCluster.class)
class AvailabilityIT {
    @Test
    void noReadFailsThroughScalingARollingRestartAndAKilledOperator(TestNamespace namespace)
            throws InterruptedException {
        assertNoReadFailsOnTheWayTo(3, namespace);
    }

    @Tag("long")
    @Test
    void noReadFailsWhenTwoPodsAreAddedAtOnce(TestNamespace namespace) throws InterruptedException {
        assertNoReadFailsOnTheWayTo(4, namespace);
    }

    private static void assertNoReadFailsOnTheWayTo(int pods, TestNamespace namespace) throws InterruptedException {
        namespace.fillSource(1000);
        StoreHandle store = namespace.apply("c", "").ready();
        Readers readers = new Readers(store, 1000);

        try (readers) {
            List<String> two = store.incarnations();

            namespace.kubectl("scale", "cs", "c", "--replicas=" + pods);
            store.awaitReason("Ready", "Scaling");
            namespace.restartOperator();
            namespace.apply("c", "").ready();
            assertThat(store.incarnations()).hasSize(pods).containsAll(two);
            assertThat(store.pods())
                    .allSatisfy(pod ->
                            assertThat(store.status(pod).partitions().primary()).hasSize(12 / pods));
            assertThat(store.pods().stream()
                            .mapToLong(pod -> store.status(pod).keys())
                            .sum())
                    .isEqualTo(2000);

            store.patch("replicas: 3, writers: 1").ready();
            await().untilAsserted(() -> assertThat(KafkaTestClient.result(namespace
                                    .kafka
                                    .admin()
                                    .describeConsumerGroups(List.of(store.changelog()))
                                    .all())
                            .get(store.changelog())
                            .members())
                    .hasSize(1));
            assertThat(store.incarnations()).hasSize(3).containsAll(two);
            restart(store); // With three pods and two copies, reads are forwarded.

            List<String> three = store.incarnations();
            store.patch("replicas: 2, copies: 1").ready();
            assertThat(store.incarnations()).isEqualTo(three.subList(0, 2));
            assertThat(store.pods().stream()
                            .mapToLong(pod -> store.status(pod).keys())
                            .sum())
                    .isEqualTo(1000);
            await().until(() -> !readers.failures.isEmpty()
                    || readers.onNewConnections.get() + readers.onKeptConnections.get() >= 10_000);
        }

        System.out.printf(
                "%d reads on new connections, %d on kept ones%n",
                readers.onNewConnections.get(), readers.onKeptConnections.get());
        assertThat(readers.failures).isEmpty();
        assertThat(readers.onNewConnections.get()).isPositive();
    }

    @Tag("long")
    @Test
    void aBadImageLeavesOldPodsServingAndItsFixNeedsNoHand(TestNamespace namespace) throws InterruptedException {
        namespace.fillSource(100);
        String bad = "pod: {image: 'cachestore.local/absent:1'}";
        StoreHandle store = namespace.apply("c", bad);
        assertThat(store.awaitReason("Stalled", "ImageUnavailable").message()).contains("cachestore.local/absent:1");
        store.patch("pod: null").ready();
        String first = store.incarnations().get(0);

        Readers readers = new Readers(store, 100);
        try (readers) {
            store.patch(bad).awaitReason("Stalled", "ImageUnavailable");
            await().until(() -> evictions(namespace, store).equals(List.of(false, true)));
            store.patch("pod: null").ready();
        }

        assertThat(readers.failures).isEmpty();
        assertThat(store.incarnations()).startsWith(first);
    }

    @Tag("long")
    @Test
    void aSlowLoadShowsProgressIsNotRestartedAndHoldsTheRollout(TestNamespace namespace) {
        namespace.fillSource(0);
        namespace.kafka.sendAll(IntStream.range(0, 200)
                .mapToObj(i -> KafkaTestClient.record(namespace.source, null, "k" + i, "v".repeat(100_000))));
        StoreHandle store = namespace.apply("c", "changelog: {partitions: 1}").ready();
        List<String> before = store.incarnations();

        // One batch a second, and a batch has one record.
        store.patch(
                "kafka: {changelogProperties: {max.partition.fetch.bytes: '1', fetch.min.bytes: '1000000', fetch.max.wait.ms: '1000'}}");
        Probe liveness = store.pods().get(0).getSpec().getContainers().get(0).getLivenessProbe();
        Duration window = Duration.ofSeconds((long) liveness.getPeriodSeconds() * liveness.getFailureThreshold());
        await().until(() -> store.awaitReason("Ready", "RollingOut").message().contains("has loaded"));
        Set<String> messages = new HashSet<>();
        String loading = store.incarnations().get(1);

        await().during(window.multipliedBy(3)).until(() -> {
            messages.add(store.awaitReason("Ready", "RollingOut").message());
            return store.incarnations().equals(List.of(before.get(0), loading));
        });

        assertThat(loading).endsWith("/0").isNotEqualTo(before.get(1));
        assertThat(messages)
                .filteredOn(message -> message.contains("has loaded"))
                .hasSizeGreaterThan(3);
    }

    private static void restart(StoreHandle store) {
        List<String> before = store.incarnations();
        store.patch("pod: {annotations: {restart: now}}").ready();
        assertThat(store.incarnations()).hasSameSizeAs(before).doesNotContainAnyElementsOf(before);
    }

    /** For each pod, whether a node's drain could take it now. */
    private static List<Boolean> evictions(TestNamespace namespace, StoreHandle store) {
        return store.pods().stream()
                .map(pod -> pod.getMetadata().getName())
                .map(name -> namespace
                        .installer
                        .kubectl(
                                "create",
                                "--raw",
                                "/api/v1/namespaces/%s/pods/%s/eviction?dryRun=All".formatted(namespace.name, name),
                                "-f",
                                "-")
                        .reading(Json.write(Map.of(
                                "apiVersion", "policy/v1", "kind", "Eviction", "metadata", Map.of("name", name))))
                        .attempt()
                        .succeeded())
                .toList();
    }
}
