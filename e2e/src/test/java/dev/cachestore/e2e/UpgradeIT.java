package dev.cachestore.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.crds.VersionStatus;
import dev.cachestore.e2e.cluster.Cluster;
import dev.cachestore.e2e.cluster.ClusterInstaller;
import dev.cachestore.protocol.placement.Placement;
import dev.cachestore.testkit.CertificateAuthority;
import dev.cachestore.testkit.image.Images;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.readiness.Readiness;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.Isolated;

/** From the first release, as its own commit builds it, to these sources. */
@Tag("long")
@Isolated
@ExtendWith(OnCluster.class)
class UpgradeIT {
    private static final String RELEASE = Images.RELEASE;
    private static final int KEYS = 1000;

    @Test
    void noReadFailsAndNothingIsBuiltAgain(TestNamespace namespace, OnCluster.Installation installation)
            throws InterruptedException {
        if (Runtime.version().feature() > 25) {
            System.err.printf(
                    "%n*** SKIPPED UpgradeIT, because the first release does not build on a JDK after 25 ***%n%n");
            Assumptions.abort("This needs JDK 17 to 25");
        }
        ClusterInstaller installer = namespace.installer;
        Path chart = buildRelease(installation.cluster());
        installation.uninstall();
        installer
                .helm(
                        "install",
                        "cachestore",
                        chart.toString(),
                        "-n",
                        ClusterInstaller.OPERATOR_NAMESPACE,
                        "--wait",
                        "--set",
                        "image.tag=" + RELEASE + ",storeImage.tag=" + RELEASE)
                .run();
        namespace.fillSource(KEYS);
        // With more pods than copies, so that pods of the two releases forward to each other.
        StoreHandle plain = namespace.apply("c", "replicas: 3");
        StoreHandle shaped = namespace.applyShaped(
                "shaped", "replicas: 1, changelog: {partitions: 3}", "transform: value.upperAscii()");
        List<StoreHandle> stores = List.of(plain.ready(), shaped.ready());
        List<VersionStatus> before = stores.stream()
                .flatMap(store -> store.get().getStatus().versions().stream())
                .toList();
        List<Placement.Holders> holders = plain.placement().partitions();
        assertThat(plain.pods()).allMatch(pod -> imageOf(pod).endsWith(RELEASE));

        Readers readers = new Readers(plain, KEYS);
        Writer writer = new Writer(namespace);
        try (readers;
                writer) {
            // The new operator then publishes a field that the old pods do not know.
            installation.setZoneOfNode("a");
            installer
                    .upgradeChart(
                            "--set",
                            "image.tag=" + ClusterInstaller.NEXT_TAG + ",storeImage.tag=" + ClusterInstaller.NEXT_TAG)
                    .run();
            await().atMost(Duration.ofMinutes(10))
                    .until(() -> stores.stream()
                                    .flatMap(store -> store.pods().stream())
                                    .filter(pod -> imageOf(pod).endsWith(ClusterInstaller.NEXT_TAG)
                                            && Readiness.isPodReady(pod))
                                    .count()
                            == 4);
            stores.forEach(StoreHandle::ready);
        } finally {
            installation.setZoneOfNode(null);
        }

        assertThat(readers.failures).isEmpty();
        assertThat(readers.onNewConnections.get()).isPositive();
        assertThat(plain.service().get("/export/c?consistent=true").text().lines())
                .hasSize(KEYS + writer.written());
        assertThat(shaped.read(shaped.pods().get(0), "k1")).isEqualTo("V1");
        assertThat(plain.placement().partitions()).isEqualTo(holders);
        assertThat(stores.stream().flatMap(store -> store.get().getStatus().versions().stream()))
                .usingRecursiveFieldByFieldElementComparatorIgnoringFields(
                        "spec") // It gains the new fields, at their defaults.
                .containsExactlyElementsOf(before);
        assertThat(stores)
                .allSatisfy(store -> assertThat(namespace.kafka.readAll(store.changelog()))
                        .filteredOn(record -> record.key()[0] == 'k')
                        .hasSize(KEYS));
        assertTheOldImageStopsARolloutWithTls(plain);
    }

    private static void assertTheOldImageStopsARolloutWithTls(StoreHandle store) {
        CertificateAuthority.Identity identity = new CertificateAuthority().issue("c", "EC");
        store.namespace().secret("tls", Map.of("tls.crt", identity.certificate(), "tls.key", identity.key()));

        store.patch("http: {tls: {secret: tls}}, pod: {image: 'cachestore.local/store-runtime:%s'}".formatted(RELEASE));

        assertThat(store.awaitReason("Stalled", "Rejected").message()).contains("too old");
        Pod old = store.pods().stream()
                .filter(pod -> imageOf(pod).endsWith(RELEASE))
                .findAny()
                .orElseThrow();
        await().until(() -> store.status(old).ready());
        new OperatorRequests(store.namespace()).forceReconciliations(store, 5);
        assertThat(store.pods())
                .filteredOn(Readiness::isPodReady)
                .hasSize(2)
                .noneMatch(pod -> imageOf(pod).endsWith(RELEASE) || pod.isMarkedForDeletion());
    }

    /** Loads its images, and returns its chart. */
    private static Path buildRelease(Cluster cluster) {
        List<String> modules = List.of("operator", Images.STORE);
        Path sources = Images.buildRelease(modules, ClusterInstaller.jibOptions(cluster));
        modules.forEach(module -> cluster.load(Images.tar(sources, module)));
        return sources.resolve("charts/cachestore");
    }

    private static String imageOf(Pod pod) {
        return pod.getSpec().getContainers().get(0).getImage();
    }
}
