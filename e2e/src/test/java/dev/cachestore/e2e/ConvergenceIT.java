package dev.cachestore.e2e;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.operator.model.StoreVersion;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.ResourceLock;

/** The operator writes when something is wrong, and only then. */
@ResourceLock(OnCluster.PROMETHEUS_KINDS)
@ExtendWith(OnCluster.class)
class ConvergenceIT {
    /** The two kinds, with no schema: what is tested is that they appear, and that the chart may write them. */
    private static final String PROMETHEUS_CRDS = Stream.of("PodMonitor", "PrometheusRule")
            .map(kind -> """
                    ---
                    apiVersion: apiextensions.k8s.io/v1
                    kind: CustomResourceDefinition
                    metadata: {name: %1$ss.monitoring.coreos.com}
                    spec:
                      group: monitoring.coreos.com
                      scope: Namespaced
                      names: {plural: %1$ss, kind: %2$s}
                      versions: [{name: v1, served: true, storage: true, schema: {openAPIV3Schema: {type: object, x-kubernetes-preserve-unknown-fields: true}}}]
                    """.formatted(kind.toLowerCase(Locale.ROOT), kind))
            .collect(joining());

    @AfterEach
    void removePrometheus(TestNamespace namespace) {
        namespace
                .installer
                .kubectl("delete", "--ignore-not-found", "-f", "-")
                .reading(PROMETHEUS_CRDS)
                .run();
    }

    @Test
    void aConvergedStoreCausesNoWriteAndDriftIsPutBack(TestNamespace namespace) {
        namespace.fillSource(10);
        StoreHandle store = namespace.apply("c", """
                replicas: 1, changelog: {config: {min.cleanable.dirty.ratio: '0.10'}},
                pod: {env: [{name: EMPTY, value: ''}], resources: {requests: {cpu: '0.1'}, limits: {memory: 0.5Gi}},
                      tolerations: [{operator: Exists}], affinity: {nodeAffinity: {}}}""").ready();
        namespace.applyYaml(PROMETHEUS_CRDS);
        store.awaitReason("MonitoringReady", "Monitored");
        OperatorRequests requests = new OperatorRequests(namespace);

        requests.forceReconciliations(store, 1);
        long writes = requests.writes();
        requests.forceReconciliations(store, 5);
        assertThat(requests.writes()).isEqualTo(writes);

        String name = store.versionedName();
        Supplier<String> state = () -> namespace.kubectl(
                "get",
                "service/c",
                "service/" + name,
                "statefulset/" + name,
                "configmap/" + name,
                "pdb/" + name,
                "podmonitor/c",
                "prometheusrule/c",
                "--ignore-not-found",
                "-o",
                "jsonpath={range .items[*]}{.kind}{.metadata.labels}{.data}{.spec.selector}{.spec.template}{.spec.maxUnavailable}{.spec.groups}{end}");
        String wanted = state.get();
        Map<String, String> config = namespace.kafka.config(store.changelog());
        assertThat(config).containsEntry("cleanup.policy", "compact").containsEntry("min.cleanable.dirty.ratio", "0.1");

        namespace.kubectl("patch", "service", "c", "-p", "spec: {selector: {one: more}}");
        namespace.kubectl("label", "service", name, StoreVersion.STORE_LABEL + "-");
        namespace.kubectl("patch", "configmap", name, "-p", "data: {placement.json: nonsense}");
        namespace.kubectl("set", "env", "statefulset", name, "STORE_ID=other", "SOURCE_TOPIC-");
        namespace.kubectl("patch", "prometheusrule", "c", "--type=merge", "-p", "spec: {groups: []}");
        namespace.kubectl("delete", "pdb/" + name, "podmonitor/c", "--wait=false");
        namespace.kafka.configure(store.changelog(), Map.of("cleanup.policy", "delete", "retention.ms", "600000"));

        await().untilAsserted(() -> assertThat(state.get()).isEqualTo(wanted));
        await().untilAsserted(() ->
                assertThat(namespace.kafka.config(store.changelog())).isEqualTo(config));
        assertThat(requests.writes()).isGreaterThan(writes);

        store.patch("monitoring: {enabled: false}").awaitReason("MonitoringReady", "Disabled");
        assertThat(namespace.kubectl("get", "podmonitors,prometheusrules", "-o", "name"))
                .isEmpty();
    }

    @Test
    void whatKubernetesOrKafkaRefusesIsStalledWithTheCause(TestNamespace namespace) {
        namespace.fillSource(0);
        StoreHandle store = namespace.apply("c", "replicas: 0, changelog: {config: {no.such.setting: '1'}}");
        assertThat(store.awaitReason("Stalled", "KafkaRefused").message()).contains("no.such.setting");

        store.patch("changelog: {config: null}, pod: {affinity: {nodeAfinity: {}}}");
        assertThat(store.awaitReason("Stalled", "Rejected").message()).contains("nodeAfinity");

        store.patch("pod: null").awaitReason("Ready", "Suspended");
        assertThat(store.get().getStatus().condition("Stalled")).isEmpty();
    }
}
