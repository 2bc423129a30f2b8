package dev.cachestore.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.operator.model.StoreVersion;
import dev.cachestore.testkit.HttpTestClient;
import io.fabric8.kubernetes.api.model.ConfigMap;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** A store comes back from a backup, which has no status and no owners. */
@Tag("long")
@ExtendWith(OnCluster.class)
class RestoreIT {
    private static final String EDITED = "replicas: 1, rebuild: again";

    @Test
    void theVersionThatWasServingServesAgainIfItsConfigMapsComeFirst(TestNamespace namespace) {
        StoreHandle store = stalledOnAnEdit(namespace);
        String serving = store.get().getStatus().version();

        // The ConfigMaps and Services are there before the store, and the StatefulSets are not.
        namespace.kubectl("delete", "cs", "c", "--cascade=orphan");
        namespace.kubectl("delete", "statefulsets", "--all", "--cascade=foreground");
        namespace.apply("c", EDITED);
        assertServes(store, serving);
    }

    @Test
    void theVersionThatWasServingServesAgainIfTheStoreComesFirst(TestNamespace namespace) {
        StoreHandle store = stalledOnAnEdit(namespace);
        String serving = store.get().getStatus().version();

        List<ConfigMap> backup = namespace
                .kube
                .configMaps()
                .inNamespace(namespace.name)
                .withLabel(StoreVersion.VERSION_LABEL, serving)
                .list()
                .getItems();
        namespace.kubectl("delete", "cs", "c", "--cascade=foreground");
        namespace.apply("c", EDITED);
        await().until(() -> !store.get().getStatus().versions().isEmpty());
        for (ConfigMap map : backup) {
            namespace
                    .kube
                    .resource(map.edit()
                            .editMetadata()
                            .withOwnerReferences(List.of())
                            .withResourceVersion(null)
                            .withUid(null)
                            .endMetadata()
                            .build())
                    .create();
        }
        assertServes(store, serving);
    }

    /** The new version cannot be built, since the source has dropped its records. */
    private static StoreHandle stalledOnAnEdit(TestNamespace namespace) {
        namespace.fillSource(30);
        StoreHandle store = namespace.apply("c", "replicas: 1").ready();
        namespace.kafka.deleteRecords(namespace.source);
        namespace.apply("c", EDITED).awaitReason("Stalled", "IncompleteSource");
        return store;
    }

    private static void assertServes(StoreHandle store, String version) {
        store.awaitReason("Stalled", "IncompleteSource");
        assertThat(store.get().getStatus().version()).isEqualTo(version);
        HttpTestClient service = store.service();
        assertThat(service.get("/stores/c/k1").brief()).isEqualTo("200 v1");
    }
}
