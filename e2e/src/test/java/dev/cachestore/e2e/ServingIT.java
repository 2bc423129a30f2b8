package dev.cachestore.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.crds.CacheStore;
import dev.cachestore.testkit.HttpTestClient;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.readiness.Readiness;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.ResourceLock;

/** From a manifest to a read. */
@ResourceLock(OnCluster.PROMETHEUS_KINDS)
@ExtendWith(OnCluster.class)
class ServingIT {
    @Test
    void everyPodAnswersForEveryKeyAndADeletedPodRestoresWithoutTheSource(TestNamespace sandbox) {
        sandbox.fillSource(100);
        StoreHandle store = sandbox.apply("c", "replicas: 3, copies: 2").ready();

        assertThat(store.pods().stream().map(store::status))
                .hasSize(3)
                .allSatisfy(status -> assertThat(status.progress()).hasSize(8));
        assertThat(store.pods().stream()
                        .mapToLong(pod -> store.status(pod).keys())
                        .sum())
                .isEqualTo(200);
        assertEveryKeyThroughEveryPod(store);
        assertThat(sandbox.kubectl("get", "cs", "-o", "wide"))
                .containsPattern("NAME +READY +REASON +PODS +SOURCE +AGE +VERSION +ENDPOINT")
                .containsPattern("c +True +Serving +3 +%s +\\w+ +[0-9a-f]{5} +http://c.%s.svc:8080"
                        .formatted(sandbox.source, sandbox.namespace));
        assertThat(store.awaitReason("MonitoringReady", "PrometheusMissing").status())
                .isEqualTo("False");
        assertThat(sandbox.kubectl("events", "--for", "cachestore/c")).contains("Claimed", "Serving");

        sandbox.kafka.deleteRecords(sandbox.source);
        List<String> before = store.incarnations();
        sandbox.kubectl("delete", "pod", store.versionedName() + "-1");
        await().until(() -> store.pods().size() == 3 && store.pods().stream().allMatch(Readiness::isPodReady));
        store.ready();

        assertThat(store.incarnations()).doesNotContain(before.get(1));
        assertThat(store.pods().stream()
                        .mapToLong(pod -> store.status(pod).keys())
                        .sum())
                .isEqualTo(200);
        assertEveryKeyThroughEveryPod(store);

        HttpTestClient service = store.service();
        sandbox.kafka.put(sandbox.source, "k1", null);
        assertThat(service.send("POST", "/flush-store/c").status()).isEqualTo(200);
        assertThat(store.pods())
                .allSatisfy(pod -> assertThat(store.read(pod, "k1")).isNull());
    }

    @Test
    void o5_aNameAtTheLimitBecomesReadyAndShowsItsProgress(TestNamespace sandbox) {
        sandbox.fillSource(500_000);
        StoreHandle store = sandbox.apply("n".repeat(CacheStore.LONGEST_NAME), "replicas: 1");

        assertThat(store.awaitReason("Reconciling", "Loading").message()).containsPattern("has loaded \\d+%");

        assertThat(store.ready().read(store.pods().get(0), "k499999")).isEqualTo("v499999");
    }

    @Test
    void aMissingTopicAndAMissingBrokerAreNamedHoldNobodyUpAndHeal(TestNamespace sandbox) {
        StoreHandle noBroker = sandbox.apply("no-broker", "later." + sandbox.namespace + ".svc:9092", "replicas: 0");
        StoreHandle noTopic = sandbox.apply("no-topic", "replicas: 0");
        assertThat(noBroker.awaitReason("Reconciling", "KafkaUnreachable").message())
                .contains("later." + sandbox.namespace);
        assertThat(noTopic.awaitReason("Reconciling", "SourceMissing").message())
                .contains(sandbox.source);
        assertThat(sandbox.kafka.exists(sandbox.source)).isFalse();

        sandbox.fillSource(0);
        noTopic.awaitReason("Ready", "Suspended");
        noBroker.awaitReason("Reconciling", "KafkaUnreachable");

        sandbox.kubectl("create", "service", "externalname", "later", "--external-name=kafka.kafka.svc.cluster.local");
        noBroker.awaitReason("Ready", "Suspended");
    }

    private static void assertEveryKeyThroughEveryPod(StoreHandle store) {
        for (Pod pod : store.pods()) {
            IntStream.range(0, 100)
                    .forEach(i -> assertThat(store.read(pod, "k" + i)).isEqualTo("v" + i));
            assertThat(store.read(pod, "absent")).isNull();
        }
    }
}
