package dev.cachestore.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.operator.model.StoreVersion;
import dev.cachestore.testkit.KafkaTestClient;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The settings that other clusters call for: an assigned user, a load balancer's drain, and common metadata. */
@ExtendWith(OnCluster.class)
class CloudSettingsIT {
    @Test
    void aPodRunsAsAnyUserAndEveryObjectHasTheCommonMetadata(TestNamespace namespace) {
        namespace.fillSource(0);
        // Its native library has to be unpacked.
        try (var producer = namespace.kafka.producer(Map.of("compression.type", "zstd"))) {
            KafkaTestClient.result(producer.send(KafkaTestClient.record(namespace.source, null, "k", "v")));
        }
        StoreHandle store = namespace.apply("c", """
                replicas: 1, networkPolicy: {}, commonLabels: {team: crm}, commonAnnotations: {example.com/owner: "a: b"}, \
                service: {type: NodePort, annotations: {example.com/scheme: internal}}, \
                pod: {securityContext: {runAsUser: 1000680000, runAsGroup: 0, fsGroup: 1000680000}}""").ready();

        Pod pod = store.pods().get(0);
        assertThat(store.read(pod, "k")).isEqualTo("v");
        assertThat(pod.getSpec().getSecurityContext().getRunAsUser()).isEqualTo(1_000_680_000);
        assertThat(namespace.kubectl(
                        "get",
                        "pods,sts,svc,cm,pdb,netpol",
                        "-l",
                        "team=crm",
                        "-o",
                        "jsonpath={.items[*].metadata.annotations.example\\.com/owner}"))
                .isEqualTo(String.join(" ", Collections.nCopies(7, "a: b")));
        String service = "jsonpath={.spec.type} {.metadata.annotations.example\\.com/scheme}";
        assertThat(namespace.kubectl("get", "service", "c", "-o", service)).isEqualTo("NodePort internal");
        OperatorRequests requests = new OperatorRequests(namespace);
        requests.forceReconciliations(store, 1);
        long writes = requests.writes();
        requests.forceReconciliations(store, 2);
        assertThat(requests.writes()).isEqualTo(writes);

        store.patch("service: null").ready();
        assertThat(namespace.kubectl("get", "service", "c", "-o", service)).isEqualTo("ClusterIP ");
    }

    @Test
    void theOldVersionServesAndIngestsUntilItsDrainIsOver(TestNamespace namespace) {
        namespace.fillSource(1);
        StoreHandle store =
                namespace.apply("c", "replicas: 1, http: {drainSeconds: 20}").ready();
        Pod old = store.pods().get(0);

        String message = store.patch("rebuild: now")
                .awaitReason("Reconciling", "Retiring")
                .message();
        namespace.kafka.put(namespace.source, "late", "v");

        assertThat(store.read(old, "late?consistent=true")).isEqualTo("v");
        assertThat(namespace.kubectl("get", "service", "c", "-o", "jsonpath={.spec.selector}"))
                .doesNotContain(old.getMetadata().getLabels().get(StoreVersion.VERSION_LABEL));
        Instant promised = Instant.parse(message.replaceFirst(".*until (\\S+),.*", "$1"));
        Pod stopping = await().until(() -> namespace.kube.resource(old).get(), Pod::isMarkedForDeletion);
        assertThat(Instant.parse(stopping.getMetadata().getDeletionTimestamp())
                        .minusSeconds(stopping.getMetadata().getDeletionGracePeriodSeconds()))
                .isAfterOrEqualTo(promised);
        assertThat(stopping.getMetadata().getDeletionGracePeriodSeconds()).isGreaterThan(20);
        assertThat(store.read(old, "k0")).isEqualTo("v0");
    }
}
