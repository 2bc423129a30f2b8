package dev.cachestore.e2e;

import static java.util.stream.Collectors.joining;

import dev.cachestore.e2e.cluster.Cluster;
import dev.cachestore.e2e.cluster.ClusterInstaller;
import dev.cachestore.protocol.json.Json;
import dev.cachestore.testkit.Command;
import dev.cachestore.testkit.KafkaTestClient;
import io.fabric8.kubernetes.api.model.NamespaceBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One test's namespace, which enforces the restricted Pod Security level, and its source topic. */
final class TestNamespace implements AutoCloseable {
    private static final Queue<Integer> FREE_PORTS = new ConcurrentLinkedQueue<>(Cluster.TEST_PORTS);

    /** The optimizing compiler takes two fifths of a pod's CPU in a life this short. A spec that names {@code pod} keeps it. */
    private static final String BRIEF_POD = "pod: {jvmOptions: '-XX:TieredStopAtLevel=1'}, ";

    /** A NodePort that the host can reach. */
    final int port = FREE_PORTS.remove();

    final String name = KafkaTestClient.uniqueName("test");
    final String source = name + "-source";
    final KubernetesClient kube;
    final KafkaTestClient kafka;
    final ClusterInstaller installer;

    TestNamespace(OnCluster.Installation installation) {
        kube = installation.kube();
        kafka = installation.kafka();
        installer = installation.installer();
        kube.resource(new NamespaceBuilder()
                        .withNewMetadata()
                        .withName(name)
                        .addToLabels("pod-security.kubernetes.io/enforce", "restricted")
                        .endMetadata()
                        .build())
                .create();
    }

    /** Creates the source with keys {@code k0} and up, whose values are {@code v0} and up. */
    void fillSource(int keys) {
        kafka.createTopic(source, 3);
        kafka.sendAll(IntStream.range(0, keys).mapToObj(i -> KafkaTestClient.record(source, null, "k" + i, "v" + i)));
    }

    /** Applies a store of the source. {@code spec} is YAML for more fields, in flow style. */
    StoreHandle apply(String name, String spec) {
        return apply(name, ClusterInstaller.BROKER_INSIDE, spec);
    }

    /** With more fields of the source. */
    StoreHandle applyShaped(String name, String spec, String shaping) {
        return apply(name, ClusterInstaller.BROKER_INSIDE, source + ", " + shaping, spec);
    }

    StoreHandle apply(String name, String brokers, String spec) {
        return apply(name, brokers, source, spec);
    }

    private StoreHandle apply(String name, String brokers, String topic, String spec) {
        applyYaml(manifest(name, brokers, topic, spec));
        return new StoreHandle(this, name);
    }

    String manifest(String name, String brokers, String topic, String spec) {
        return """
                apiVersion: cachestore.dev/v1alpha1
                kind: CacheStore
                metadata: {name: %s}
                spec: {kafka: {bootstrapServers: '%s'}, source: {topic: %s}, %s%s}
                """.formatted(name, brokers, topic, spec.contains("pod:") ? "" : BRIEF_POD, spec);
    }

    void secret(String name, String entry, String text) {
        secret(name, Map.of(entry, text));
    }

    void secret(String name, Map<String, String> entries) {
        applyYaml(Json.write(
                Map.of("apiVersion", "v1", "kind", "Secret", "metadata", Map.of("name", name), "stringData", entries)));
    }

    /** The name of the operator's pod that has the lease. */
    String leader() {
        return kube.leases()
                .inNamespace(ClusterInstaller.OPERATOR_NAMESPACE)
                .withName("cachestore-operator")
                .get()
                .getSpec()
                .getHolderIdentity();
    }

    String operatorMetrics() {
        return kube.raw("/api/v1/namespaces/%s/pods/%s:9090/proxy/metrics"
                .formatted(ClusterInstaller.OPERATOR_NAMESPACE, leader()));
    }

    /** Kills the one that is acting. */
    void restartOperator() {
        kube.pods()
                .inNamespace(ClusterInstaller.OPERATOR_NAMESPACE)
                .withName(leader())
                .withGracePeriod(0)
                .delete();
    }

    void applyYaml(String yaml) {
        installer.kubectl("apply", "-n", name, "-f", "-").reading(yaml).run();
    }

    String kubectl(String... arguments) {
        return installer.kubectl("-n", name).with(arguments).run();
    }

    String diagnosis() {
        Stream<Command> logs = kube.pods().inNamespace(name).list().getItems().stream()
                .map(pod -> installer.kubectl(
                        "logs", "-n", name, "--tail=60", pod.getMetadata().getName()));
        return Stream.concat(
                        Stream.of(
                                installer.kubectl("get", "-n", name, "cs,pods", "-o", "wide"),
                                installer.kubectl("get", "-n", name, "cs", "-o", "jsonpath={..conditions}"),
                                installer.kubectl("events", "-n", name),
                                installer.kubectl(
                                        "logs",
                                        "-n",
                                        ClusterInstaller.OPERATOR_NAMESPACE,
                                        "-l",
                                        "app.kubernetes.io/name=cachestore-operator",
                                        "--tail=60")),
                        logs)
                .map(command -> "$ " + command + "\n" + command.attempt().output())
                .collect(joining("\n"));
    }

    @Override
    public void close() {
        kube.services().inNamespace(name).delete(); // Frees the NodePort for the next test.
        kube.namespaces().withName(name).delete();
        FREE_PORTS.add(port);
    }
}
