package dev.cachestore.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.operator.kube.PodAdmission;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The API server is real, and the clock is the test's. */
@ExtendWith(OnCluster.class)
class PodAdmissionIT {
    private Instant now = Instant.EPOCH;

    @Test
    void aRefusalCountsOnlyOnceItHasLastedWithoutABreak(TestNamespace namespace) {
        StatefulSet admitted = statefulSetWithoutPods(namespace);
        StatefulSet refused = admitted.edit().build();
        refused.getSpec().getTemplate().getSpec().setHostNetwork(true);
        InstantSource clock = () -> now;
        PodAdmission admission = new PodAdmission(namespace.kube, clock.withZone(ZoneOffset.UTC));

        assertThat(admission.refusal(refused, 0)).isEmpty();
        assertThat(admission.refusal(admitted, 0)).isEmpty();
        now = now.plusSeconds(20);
        assertThat(admission.refusal(refused, 0)).isEmpty();
        now = now.plusSeconds(20);
        assertThat(admission.refusal(refused, 0).orElseThrow().message()).contains("s-0", "hostNetwork=true");
    }

    private static StatefulSet statefulSetWithoutPods(TestNamespace namespace) {
        namespace.applyYaml("""
                apiVersion: apps/v1
                kind: StatefulSet
                metadata: {name: s}
                spec:
                  replicas: 0
                  selector: {matchLabels: {app: s}}
                  template:
                    metadata: {labels: {app: s}}
                    spec:
                      securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
                      containers:
                        - name: unused
                          image: unused
                          securityContext: {allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}
                """);
        await().until(
                        namespace
                                .kube
                                .serviceAccounts()
                                .inNamespace(namespace.name)
                                .withName("default")::get,
                        Objects::nonNull);
        return namespace
                .kube
                .apps()
                .statefulSets()
                .inNamespace(namespace.name)
                .withName("s")
                .get();
    }
}
