package dev.cachestore.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.cachestore.crds.VersionStatus;
import dev.cachestore.e2e.cluster.ClusterInstaller;
import dev.cachestore.testkit.DebianPrograms;
import dev.cachestore.testkit.Folders;
import io.fabric8.kubernetes.client.readiness.Readiness;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The chart: its values and alerts, and the life of an installation over live stores. */
@Isolated
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@ExtendWith(OnCluster.class)
class ChartIT {
    private static final String NAMESPACE = ClusterInstaller.OPERATOR_NAMESPACE;

    @ParameterizedTest
    @CsvSource({"replica=3, replica", "replicas=two, replicas", "watchNamespaces={A_b}, watchNamespaces"})
    void aWrongValueIsRefusedByName(String value, String name, OnCluster.Installation installation) {
        assertThatThrownBy(installation.installer().helmTemplate("charts/cachestore", "--set", value)::run)
                .hasMessageContainingAll("schema", name);
    }

    @Test
    void itPassesItsLintAndGrantsNoWildcard(OnCluster.Installation installation) {
        assertThat(installation
                        .installer()
                        .helm("lint", "--strict", "charts/cachestore")
                        .run())
                .contains("0 chart(s) failed");
        assertThat(installation
                        .installer()
                        .helmTemplate("charts/cachestore", "-s", "templates/rbac.yaml")
                        .run())
                .contains("verbs")
                .doesNotContain("*");
    }

    @Test
    void theOperatorsAlertsFireOnlyWhenTheyShould(OnCluster.Installation installation) {
        Assumptions.assumeTrue(DebianPrograms.canRun("prometheus"), "This needs promtool");
        String rendered = installation
                .installer()
                .helmTemplate(
                        "r",
                        "charts/cachestore",
                        "-n",
                        "ns",
                        "-a",
                        "monitoring.coreos.com/v1",
                        "-s",
                        "templates/monitoring.yaml")
                .run();
        RuleTest rules = new RuleTest(
                ClusterTool.yaml(rendered.substring(rendered.lastIndexOf("---")))
                        .get("spec"),
                "job='ns/r-operator'");

        rules.assertFires("CacheStoreOperatorDown", "operator_leader 0+0x40", true);
        rules.assertFires("CacheStoreOperatorDown", "operator_leader 0+0x40; operator_leader{pod='b'} 1+0x40", false);
        rules.assertFires("CacheStoreNotReady", "operator_store_ready{namespace='shop',store='c'} 0+0x40", true);
        rules.assertFires(
                "CacheStoreNotReady", "operator_store_ready{namespace='shop',store='c'} 1+0x20 0+0x20", false);
        rules.assertAlertsAre(List.of("CacheStoreOperatorDown", "CacheStoreNotReady"));
    }

    @Order(Integer.MAX_VALUE)
    @Test
    void aFailoverAnUpgradeAndAnUninstallFailNoReadAndRebuildNothing(
            TestNamespace namespace, OnCluster.Installation installation) throws InterruptedException {
        installation.reinstallForTheNextTest();
        ClusterInstaller installer = namespace.installer;
        namespace.fillSource(100);
        StoreHandle store = namespace.apply("c", "").ready();
        VersionStatus version = store.get().getStatus().versions().get(0);
        Path elsewhere = Folders.scratch("package");

        installer
                .helm(
                        "package",
                        "charts/cachestore",
                        "--version=0.1.1",
                        "--app-version=" + ClusterInstaller.NEXT_TAG,
                        "-d",
                        elsewhere.toString())
                .run();
        Readers readers = new Readers(store, 100);

        try (readers) {
            String first = namespace.leader();
            assertThat(namespace.operatorMetrics())
                    .contains(
                            "cachestore_operator_leader 1",
                            "cachestore_operator_store_ready{namespace=\"%s\",store=\"c\"} 1"
                                    .formatted(namespace.name));
            List<String> before = store.incarnations();
            List<String> others = namespace.kube.pods().inNamespace(NAMESPACE).list().getItems().stream()
                    .map(pod -> pod.getMetadata().getName())
                    .filter(name -> !name.equals(first))
                    .toList();
            // No successor may start, so it is the standby that takes over.
            installer
                    .kubectl("create", "quota", "none", "-n", NAMESPACE, "--hard=pods=0")
                    .run();
            installer
                    .kubectl("delete", "pod", first, "-n", NAMESPACE, "--force")
                    .run();
            assertThat(store.patch("writers: 1").ready().incarnations()).isEqualTo(before);
            assertThat(others).containsExactly(namespace.leader());
            installer.kubectl("delete", "quota", "none", "-n", NAMESPACE).run();

            // New images, and at the same time confined to one namespace.
            installer
                    .kubectl(
                            "patch",
                            "crd",
                            "cachestores.cachestore.dev",
                            "--field-manager=helm",
                            "--type=json",
                            "-p",
                            "[{\"op\":\"remove\",\"path\":\"/spec/versions/0/additionalPrinterColumns\"}]")
                    .run();
            installer
                    .helm(
                            "upgrade",
                            "cachestore",
                            elsewhere.resolve("cachestore-0.1.1.tgz").toString(),
                            "-n",
                            NAMESPACE,
                            "--set",
                            "watchNamespaces={" + namespace.name + "}",
                            "--wait")
                    .with(installer.ifHelmHas("upgrade", "--force-conflicts"))
                    .run();
            await().until(() -> store.pods().stream()
                            .filter(pod -> pod.getSpec()
                                            .getContainers()
                                            .get(0)
                                            .getImage()
                                            .endsWith(ClusterInstaller.NEXT_TAG)
                                    && Readiness.isPodReady(pod))
                            .count()
                    == 2);
            assertThat(store.ready().get().getStatus().versions()).containsExactly(version);
            assertThat(namespace.kubectl("get", "cs")).contains("REASON");
            Function<String, Boolean> mayRead = where -> installer
                    .kubectl(
                            "auth",
                            "can-i",
                            "get",
                            "secrets",
                            "-n",
                            where,
                            "--as=system:serviceaccount:cachestore:cachestore-operator")
                    .attempt()
                    .succeeded();
            assertThat(Stream.of(namespace.name, "default").map(mayRead)).containsExactly(true, false);

            List<String> upgraded = store.incarnations();

            installer.helm("uninstall", "cachestore", "-n", NAMESPACE, "--wait").run();
            assertThat(store.incarnations()).isEqualTo(upgraded);
        }

        assertThat(readers.failures).isEmpty();
        assertThat(namespace.kafka.readAll(version.changelogTopic()))
                .filteredOn(record -> record.key()[0] == 'k')
                .hasSize(100);
        installer.kubectl("delete", "namespace", namespace.name, "--timeout=3m").run();
        assertThat(namespace.kafka.exists(version.changelogTopic())).isTrue();
    }

    @Tag("long")
    @Test
    void aWatchedNamespaceGoesAndComesBack(TestNamespace namespace, OnCluster.Installation installation)
            throws InterruptedException {
        installation.reinstallForTheNextTest();
        ClusterInstaller installer = namespace.installer;
        String second = namespace.name + "-b";
        installer.kubectl("create", "namespace", second).run();
        installer
                .upgradeChart("--set", "watchNamespaces={" + namespace.name + "," + second + "}")
                .run();
        namespace.fillSource(100);
        StoreHandle store = namespace.apply("c", "writers: 1").ready();
        Readers readers = new Readers(store, 100);

        try (readers) {
            deleteAndCreateAgain(second, namespace, store);
        }

        assertThat(readers.failures).isEmpty();
    }

    private static void deleteAndCreateAgain(String second, TestNamespace namespace, StoreHandle store) {
        ClusterInstaller installer = namespace.installer;
        installer.kubectl("delete", "namespace", second, "--timeout=3m").run();
        installer.kubectl("delete", "pods", "--all", "-n", NAMESPACE).run();

        store.patch("writers: 2").ready();
        assertThat(installer
                        .kubectl("logs", "-n", NAMESPACE, namespace.leader())
                        .run())
                .contains("Namespace " + second + " is not watched");

        installer.kubectl("create", "namespace", second).run();
        installer
                .kubectl("apply", "--server-side", "--field-manager=helm", "-f", "-")
                .reading(installer
                        .helmTemplate(
                                "cachestore",
                                "charts/cachestore",
                                "-n",
                                NAMESPACE,
                                "-s",
                                "templates/rbac.yaml",
                                "--set",
                                "watchNamespaces={" + second + "}")
                        .run())
                .run();
        installer
                .kubectl("apply", "-n", second, "-f", "-")
                .reading(namespace.manifest("c", ClusterInstaller.BROKER_INSIDE, namespace.source, "replicas: 0"))
                .run();
        installer
                .kubectl("wait", "cs/c", "-n", second, "--for=condition=Ready", "--timeout=3m")
                .run();

        assertThat(namespace.kube.pods().inNamespace(NAMESPACE).list().getItems())
                .hasSize(2)
                .allMatch(pod -> Readiness.isPodReady(pod)
                        && pod.getStatus().getContainerStatuses().get(0).getRestartCount() == 0);
        installer.kubectl("delete", "namespace", second, "--wait=false").run();
    }
}
