package dev.cachestore.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.operator.model.StoreVersion;
import dev.cachestore.protocol.placement.Placement;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The cluster has one node, so the pods themselves are labelled. */
@ExtendWith(OnCluster.class)
class ZonesOnClusterIT {
    @Test
    void copiesMoveToDifferentZonesAndNoReadFails(TestNamespace namespace) throws InterruptedException {
        namespace.fillSource(100);
        StoreHandle store = namespace.apply("c", "replicas: 3").ready();
        List<String> zones = List.of("a", "a", "b");
        Predicate<Placement.Holders> inOneZone = partition ->
                partition.holders().stream().map(zones::get).distinct().count() == 1;
        assertThat(store.placement().partitions()).anyMatch(inOneZone);
        List<String> before = store.incarnations();

        Readers readers = new Readers(store, 100);
        try (readers) {
            for (int pod = 0; pod < zones.size(); pod++) {
                namespace.kubectl(
                        "label",
                        "pod",
                        store.versionedName() + "-" + pod,
                        StoreVersion.ZONE_LABEL + "=" + zones.get(pod));
            }
            await().untilAsserted(() -> {
                Placement placement = store.placement();
                assertThat(placement.partitions())
                        .noneMatch(inOneZone)
                        .allMatch(partition -> partition.leaving().isEmpty());
                assertThat(store.pods().stream().map(store::status))
                        .allMatch(status -> status.placement().equals(placement.revision()))
                        .extracting(status -> status.network().zone())
                        .isEqualTo(zones);
            });
        }

        assertThat(readers.failures).isEmpty();
        assertThat(store.ready().incarnations()).isEqualTo(before);
    }
}
