package dev.cachestore.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.fabric8.kubernetes.api.model.PersistentVolumeClaimBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.client.dsl.PodResource;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Stores on disk, and their claims. */
@ExtendWith(OnCluster.class)
class VolumesIT {
    /** The sizes of the claims that exist. */
    private static List<String> claims(TestNamespace namespace) {
        return namespace.kube.persistentVolumeClaims().inNamespace(namespace.name).list().getItems().stream()
                .map(claim -> claim.getSpec()
                        .getResources()
                        .getRequests()
                        .get("storage")
                        .toString())
                .toList();
    }

    private static void awaitClaims(TestNamespace namespace, String... sizes) {
        await().untilAsserted(() -> assertThat(claims(namespace)).containsExactly(sizes));
    }

    @Test
    void aMoveToDiskWithAnIndexFailsNoReadAndTheClaimsGoWithTheirPods(TestNamespace namespace)
            throws InterruptedException {
        namespace.fillSource(1000);
        namespace.kafka.put(namespace.source, "ada", "{\"plan\":\"gold\"}");
        StoreHandle store = namespace.apply("c", "").ready();
        String changelog = store.changelog();
        Readers readers = new Readers(store, 1000);

        try (readers) {
            store.patch("storage: {type: Disk, size: 100Mi}, indexes: [{name: plan, field: plan}]")
                    .ready();
            assertThat(claims(namespace)).containsExactly("100Mi", "100Mi");
            assertThat(store.service().get("/stores/c?index=plan&equals=gold").brief())
                    .isEqualTo("200 [\"ada\"]\n");
            store.patch("replicas: 1").ready();
        }

        assertThat(readers.failures).isEmpty();
        assertThat(store.changelog()).isEqualTo(changelog);
        awaitClaims(namespace, "100Mi");
        store.delete();
        awaitClaims(namespace);
    }

    @Tag("long")
    @Test
    void everyChangeOfVolumesFailsNoReadAndLeavesNoClaimBehind(TestNamespace namespace) throws InterruptedException {
        namespace.fillSource(1000);
        StoreHandle store =
                namespace.apply("c", "storage: {type: Disk, size: 100Mi}").ready();
        Readers readers = new Readers(store, 1000);

        try (readers) {
            // A pod that is replaced keeps its claim, also when the labels that a claim would get have changed.
            store.patch("commonLabels: {team: a}, logging: {level: debug}, storage: {size: 102400Ki}")
                    .ready();
            assertThat(namespace.kubectl("logs", store.versionedName() + "-0"))
                    .containsPattern("has [1-9]\\d+ keys on disk");

            store.patch("storage: {size: 200Mi}, replicas: 3, logging: null").awaitReason("Reconciling", "RollingOut");
            namespace.restartOperator();
            store.ready();
            awaitClaims(namespace, "200Mi", "200Mi", "200Mi");

            store.patch("storage: {storageClassName: missing}, replicas: 2");
            await().until(() -> store.get()
                    .getStatus()
                    .condition("Ready")
                    .orElseThrow()
                    .message()
                    .contains("cannot be scheduled"));
            store.patch("storage: {storageClassName: null}").ready();
            awaitClaims(namespace, "200Mi", "200Mi");

            store.patch("rebuild: once, storage: {size: 80Mi}").ready();
            awaitClaims(namespace, "80Mi", "80Mi");

            store.patch("storage: {size: null}").ready();
            awaitClaims(namespace);
            store.patch("storage: {type: Memory}").ready();
        }

        assertThat(readers.failures).isEmpty();
    }

    @Tag("long")
    @Test
    void aFullDiskNamesTheSizeThatCuresIt(TestNamespace namespace, OnCluster.Installation installation) {
        assumeTrue(!installation.cluster().description().contains("k3s"), "The volumes of k3s have no size");
        namespace.fillSource(10);
        StoreHandle store = namespace
                .apply("c", "replicas: 1, storage: {type: Disk, size: 64Mi}")
                .ready();
        Random random = new Random(1);
        namespace.kafka.sendAll(IntStream.range(0, 800).mapToObj(i -> {
            byte[] value = new byte[100_000];
            random.nextBytes(value);
            return new ProducerRecord<>(namespace.source, ("large" + i).getBytes(UTF_8), value);
        }));

        assertThat(store.awaitReason("Stalled", "DiskFull").message()).endsWith("Set spec.storage.size to 1Gi.");
        assertThat(store.read(store.pods().get(0), "k1")).isEqualTo("v1");

        store.patch("storage: {size: 1Gi}").ready();
        assertThat(store.status(store.pods().get(0)).keys()).isEqualTo(810);
    }

    @Tag("long")
    @Test
    void podsThatHaveLostTheirStatefulSetAreRemovedWithTheirClaims(TestNamespace namespace) {
        namespace.fillSource(10);
        StoreHandle store = namespace
                .apply("c", "replicas: 1, storage: {type: Disk, size: 64Mi}, changelog: {deletionPolicy: Delete}")
                .ready();
        // As when a change of volumes has stopped half way: the operator cannot make the set again.
        namespace.kubectl("create", "quota", "q", "--hard=count/statefulsets.apps=0");
        namespace.kubectl("delete", "statefulset", store.versionedName(), "--cascade=orphan");
        addPodWithSharedClaim(namespace, store);

        store.delete();

        assertThat(store.pods()).isEmpty();
        awaitClaims(namespace, "1Mi");
    }

    /** As a webhook would give a store's pod a claim that is not the store's. */
    private static void addPodWithSharedClaim(TestNamespace namespace, StoreHandle store) {
        namespace
                .kube
                .resource(new PersistentVolumeClaimBuilder()
                        .withNewMetadata()
                        .withNamespace(namespace.name)
                        .withName("shared")
                        .endMetadata()
                        .withNewSpec()
                        .withAccessModes("ReadWriteOnce")
                        .withNewResources()
                        .addToRequests("storage", new Quantity("1Mi"))
                        .endResources()
                        .endSpec()
                        .build())
                .create();
        Pod model = store.pods().get(0);
        namespace
                .kube
                .resource(new PodBuilder()
                        .withNewMetadata()
                        .withNamespace(namespace.name)
                        .withName(store.versionedName() + "-1")
                        .withLabels(model.getMetadata().getLabels())
                        .endMetadata()
                        .withNewSpecLike(model.getSpec())
                        .withNodeName(null)
                        .withSchedulerName("none")
                        .addNewVolume()
                        .withName("shared")
                        .withNewPersistentVolumeClaim("shared", true)
                        .endVolume()
                        .endSpec()
                        .build())
                .create();
    }

    @Tag("long")
    @Test
    void aChangeOfVolumesTakesNoPodWhileAQuotaRefusesItsClaim(TestNamespace namespace) {
        namespace.fillSource(10);
        StoreHandle store =
                namespace.apply("c", "storage: {type: Disk, size: 64Mi}").ready();
        List<String> before = store.incarnations();
        namespace.kubectl("create", "quota", "q", "--hard=persistentvolumeclaims=2");

        assertThat(store.patch("storage: {size: 80Mi}")
                        .awaitReason("Stalled", "Rejected")
                        .message())
                .contains("exceeded quota");
        assertThat(store.incarnations()).isEqualTo(before);

        namespace.kubectl("delete", "quota", "q");
        store.ready();
        awaitClaims(namespace, "80Mi", "80Mi");
    }

    @Tag("long")
    @Test
    void aChangeOfVolumesReplacesAPodThatHasFailed(TestNamespace namespace) {
        namespace.fillSource(10);
        StoreHandle store =
                namespace.apply("c", "storage: {type: Disk, size: 64Mi}").ready();
        // The new pod 1 fails before it is ready, as it would on a node under pressure. Pod 0 still has its old claim.
        PodResource second = namespace.kube.pods().inNamespace(namespace.name).withName(store.versionedName() + "-1");
        String old = second.get().getMetadata().getUid();
        store.patch("storage: {size: 80Mi}");
        await().pollInterval(Duration.ofMillis(20))
                .ignoreExceptions()
                .until(() -> !second.get().getMetadata().getUid().equals(old));
        var unused = second.patch(PatchContext.of(PatchType.JSON_MERGE), "{\"spec\":{\"activeDeadlineSeconds\":1}}");

        store.ready();
        awaitClaims(namespace, "80Mi", "80Mi");
    }

    @Tag("long")
    @Test
    void aClaimThatAQuotaRefusesIsNamed(TestNamespace namespace) {
        namespace.fillSource(10);
        namespace.kubectl("create", "quota", "q", "--hard=requests.storage=1Gi");

        assertThat(namespace
                        .apply("c", "storage: {type: Disk, size: 2Gi}")
                        .awaitReason("Stalled", "Rejected")
                        .message())
                .contains("exceeded quota", "requests.storage");
    }
}
