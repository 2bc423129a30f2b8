package dev.cachestore.e2e;

import static java.util.stream.Collectors.joining;

import dev.cachestore.e2e.cluster.Cluster;
import dev.cachestore.e2e.cluster.ClusterInstaller;
import dev.cachestore.operator.model.StoreVersion;
import dev.cachestore.testkit.Command;
import dev.cachestore.testkit.KafkaTestClient;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** Gives each test a {@link TestNamespace} on the one cluster of this JVM, and prints what happened there if it fails. */
final class OnCluster implements ExecutionCondition, ParameterResolver, AfterEachCallback {
    /** A lock for the tests that install those CRDs, or that count on their absence. */
    static final String PROMETHEUS_KINDS = "prometheus";

    private static final ExtensionContext.Namespace OWN = ExtensionContext.Namespace.create(OnCluster.class);

    static {
        Awaitility.setDefaultTimeout(Duration.ofMinutes(3));
        Awaitility.setDefaultPollInterval(Duration.ofMillis(300));
    }

    /** The running cluster, with Kafka and the real chart on it. */
    record Installation(Cluster cluster, ClusterInstaller installer, KubernetesClient kube, KafkaTestClient kafka)
            implements AutoCloseable {
        private static final AtomicBoolean CHART_IS_CHANGED = new AtomicBoolean();

        static Installation start() {
            Cluster cluster =
                    available().orElseThrow(() -> new IllegalStateException("CI=true, but " + whyNoCluster()));
            System.out.println("Starting " + cluster.description());
            try {
                cluster.start();
                ClusterInstaller installer = new ClusterInstaller(cluster);
                installer.buildAndLoadImages();
                Stream.of(
                                installer.kubectl("create", "namespace", ClusterInstaller.OPERATOR_NAMESPACE),
                                installer.kubectl(
                                        "label",
                                        "namespace",
                                        ClusterInstaller.OPERATOR_NAMESPACE,
                                        "pod-security.kubernetes.io/enforce=restricted"),
                                installer.applyKafka(),
                                installer.installChart(),
                                installer.awaitKafka())
                        .forEach(Command::run);
                KubernetesClient kube = new KubernetesClientBuilder()
                        .withConfig(Config.fromKubeconfig(cluster.kubeconfig().toFile()))
                        .build();
                return new Installation(cluster, installer, kube, new KafkaTestClient(ClusterInstaller.BROKER_OUTSIDE));
            } catch (RuntimeException e) {
                cluster.stop();
                throw e;
            }
        }

        /** For a test that changes the chart's release, and runs alone. If it is the last, that saves an installation. */
        void reinstallForTheNextTest() {
            CHART_IS_CHANGED.set(true);
        }

        void uninstall() {
            reinstallForTheNextTest();
            installer
                    .helm(
                            "uninstall",
                            "cachestore",
                            "-n",
                            ClusterInstaller.OPERATOR_NAMESPACE,
                            "--wait",
                            "--ignore-not-found")
                    .run();
        }

        /** Null removes it. */
        void setZoneOfNode(String zone) {
            installer
                    .kubectl(
                            "label",
                            "nodes",
                            "--all",
                            "--overwrite",
                            StoreVersion.ZONE_LABEL + (zone == null ? "-" : "=" + zone))
                    .run();
        }

        private synchronized void reinstallIfChanged() {
            if (CHART_IS_CHANGED.get()) {
                installer
                        .kubectl("delete", "quota", "--all", "-n", ClusterInstaller.OPERATOR_NAMESPACE)
                        .run();
                uninstall();
                installer.installChart().run();
                CHART_IS_CHANGED.set(false);
            }
        }

        @Override
        public void close() {
            kafka.close();
            kube.close();
            cluster.stop();
        }
    }

    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
        if (context.getTestMethod().isPresent()
                || "true".equals(System.getenv("CI"))
                || available().isPresent()) {
            return ConditionEvaluationResult.enabled("A cluster is at hand, or required");
        }
        System.err.printf("%n*** SKIPPED %s, because %s ***%n%n", context.getDisplayName(), whyNoCluster());
        return ConditionEvaluationResult.disabled(whyNoCluster());
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return List.of(TestNamespace.class, Installation.class)
                .contains(parameter.getParameter().getType());
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        Installation installation = context.getRoot()
                .getStore(OWN)
                .getOrComputeIfAbsent(Installation.class, type -> Installation.start(), Installation.class);
        installation.reinstallIfChanged();
        return parameter.getParameter().getType() == Installation.class
                ? installation
                : context.getStore(OWN)
                        .getOrComputeIfAbsent(
                                TestNamespace.class, type -> new TestNamespace(installation), TestNamespace.class);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        TestNamespace namespace = context.getStore(OWN).get(TestNamespace.class, TestNamespace.class);
        if (namespace != null && context.getExecutionException().isPresent()) {
            System.out.println(namespace.diagnosis());
        }
    }

    private static Optional<Cluster> available() {
        return Cluster.providers(false).stream()
                .filter(cluster -> cluster.whyUnavailable().isEmpty())
                .findFirst();
    }

    private static String whyNoCluster() {
        return "no cluster can be had: "
                + Cluster.providers(false).stream()
                        .flatMap(cluster -> cluster.whyUnavailable().stream())
                        .collect(joining("; "));
    }
}
