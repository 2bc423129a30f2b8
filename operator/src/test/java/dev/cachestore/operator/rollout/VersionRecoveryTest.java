package dev.cachestore.operator.rollout;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.crds.VersionStatus;
import dev.cachestore.operator.Fixtures;
import dev.cachestore.operator.model.DataPort;
import dev.cachestore.operator.model.StoreVersion;
import dev.cachestore.operator.model.VersionHash;
import dev.cachestore.operator.secrets.ResolvedSecrets;
import dev.cachestore.operator.workload.ConfigMaps;
import dev.cachestore.operator.workload.Services;
import dev.cachestore.operator.workload.StatefulSets;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** A store that was stalled between two versions comes back from a backup, one object at a time. */
class VersionRecoveryTest {
    private static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");
    private static final StoreVersion OLD = Fixtures.store("pod: {image: old}");
    private static final StoreVersion NEW = Fixtures.store("rebuild: a, pod: {image: new}");

    private static List<HasMetadata> objectsOf(StoreVersion version, VersionStatus.Phase phase) {
        VersionStatus entry =
                Versions.first(version).serving().withTopicIds("id", "source").withPhase(phase);
        return List.of(
                ConfigMaps.of(version, PlacementPlanner.next(version, "id", null, List.of()), entry),
                StatefulSets.of(version, 2, Fixtures.POD_DEFAULTS, ResolvedSecrets.OPEN),
                Services.forPeers(version));
    }

    private static <T extends HasMetadata> T restored(T object, Instant at) {
        object.getMetadata().setOwnerReferences(List.of());
        object.getMetadata().setCreationTimestamp(at.toString());
        return object;
    }

    @Property(seed = "1")
    void theOldVersionServesInWhateverOrderThingsComeBack(@ForAll long seed) {
        Random random = new Random(seed);
        List<HasMetadata> backup = new ArrayList<>(objectsOf(OLD, VersionStatus.Phase.Serving));
        backup.addAll(objectsOf(NEW, VersionStatus.Phase.Building));
        backup.add(Services.forClients(OLD, Set.of(DataPort.HTTP)));
        backup.forEach(object -> restored(object, NOW));
        Collections.shuffle(backup, random);

        List<VersionStatus> status = List.of();
        for (int back = random.nextInt(backup.size() + 1); back <= backup.size(); back++) {
            List<HasMetadata> there = backup.subList(0, back);
            VersionRecovery recovery = new VersionRecovery(NEW, NOW, there);
            status = recovery.versions(status).map(Versions::all).orElse(status);
            if (status.isEmpty() && recovery.missingVersion().isEmpty()) {
                assertThat(there)
                        .as("signs of the old version, as the new one begins")
                        .noneMatch(object -> object instanceof ConfigMap
                                || !object.getMetadata().getName().equals(NEW.versionedName()));
                status = Versions.first(NEW).all();
            }
        }

        assertThat(Versions.of(status).orElseThrow().serving().name()).isEqualTo(OLD.version());
    }

    @Test
    void withoutItsStatefulSetAConfigMapCannotChooseWhatRuns() {
        List<HasMetadata> objects = objectsOf(OLD, VersionStatus.Phase.Serving);
        objects.forEach(object -> restored(object, NOW));

        assertThat(Stream.of(objects.subList(0, 1), objects)
                        .map(there -> new VersionRecovery(NEW, NOW, there)
                                .versions(List.of())
                                .orElseThrow()
                                .serving())
                        .map(entry -> VersionHash.of(NEW.withVersion(entry).spec()) + " "
                                + NEW.withVersion(entry).spec().pod().image()))
                .containsExactly(OLD.version() + " new", OLD.version() + " old");
    }

    @Test
    void anOldBackupThatIsRestoredBesideARunningStoreChangesNothing() {
        List<HasMetadata> objects = objectsOf(OLD, VersionStatus.Phase.Serving);
        objects.forEach(object -> restored(object, NOW.plus(Duration.ofDays(1))));

        assertThat(new VersionRecovery(NEW, NOW, objects)
                        .versions(Versions.first(NEW).all()))
                .isEmpty();
    }
}
