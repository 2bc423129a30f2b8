package dev.cachestore.operator;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import dev.cachestore.crds.CacheStore;
import dev.cachestore.crds.VersionStatus;
import dev.cachestore.operator.model.DataPort;
import dev.cachestore.operator.model.StoreVersion;
import dev.cachestore.operator.rollout.PlacementPlanner;
import dev.cachestore.operator.rollout.VersionRecovery;
import dev.cachestore.operator.secrets.ResolvedSecrets;
import dev.cachestore.operator.workload.ConfigMaps;
import dev.cachestore.operator.workload.Services;
import dev.cachestore.operator.workload.StatefulSets;
import dev.cachestore.protocol.placement.Placement;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.GenericKubernetesResourceList;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the operator of release 1044f0d left in a cluster opens whole, and is carried on as it is. */
class ReleasedObjectsTest {
    private static final Path RECORDING = Path.of("src/test/resources/released/1044f0d/objects.yaml");
    private static final KubernetesSerialization YAML = new KubernetesSerialization();

    private final List<GenericKubernetesResource> recorded = read();
    private final CacheStore resource = all(CacheStore.class).get(0);
    private final StoreVersion wanted = StoreVersion.of(resource);
    private final List<VersionStatus> entries = resource.getStatus().versions();

    @Test
    void noFieldOfTheResourceOrItsStatusIsLost() {
        JsonNode stored = YAML.convertValue(recorded.get(0), JsonNode.class);

        assertHasAllOf(stored, YAML.convertValue(resource, JsonNode.class), "");
    }

    @Test
    void bothVersionsKeepTheirNamesAndChangelogsSoNothingIsBuiltAgain() {
        assertThat(entries).extracting(VersionStatus::name).containsExactly("f0ce0", "a2b15");
        assertThat(entries).allMatch(wanted::canRun);
        assertThat(entries.stream().map(wanted::hasSameDataAs)).containsExactly(false, true);
        assertThat(wanted.version()).isEqualTo("a2b15");
    }

    @Test
    void theVersionsAreRecoveredFromTheObjectsAlone() {
        List<HasMetadata> objects = Stream.of(ConfigMap.class, Service.class, StatefulSet.class)
                .<HasMetadata>flatMap(kind -> all(kind).stream())
                .toList();

        assertThat(new VersionRecovery(
                                wanted, Instant.parse(resource.getMetadata().getCreationTimestamp()), objects)
                        .versions(List.of()))
                .hasValueSatisfying(versions -> assertThat(versions.all()).isEqualTo(entries));
    }

    @Test
    void noPartitionMovesAndAPlacementIsWrittenAsItWasRead() {
        assertThat(entries).allSatisfy(entry -> {
            StoreVersion version = wanted.withVersion(entry);
            ConfigMap stored = named(ConfigMap.class, version.versionedName());
            Placement placement = ConfigMaps.placement(stored).orElseThrow();

            assertThat(PlacementPlanner.next(version, entry.changelogTopicId(), placement, List.of())
                            .partitions())
                    .isEqualTo(placement.partitions());
            assertThat(ConfigMaps.of(version, placement, entry).getData()).isEqualTo(stored.getData());
        });
    }

    /** Kubernetes refuses a change to these, and the old pods are found by them. */
    @Test
    void theSelectorsAndWhatIsImmutableInAStatefulSetStay() {
        assertThat(entries).allSatisfy(entry -> {
            StoreVersion version = wanted.withVersion(entry);

            assertThat(StatefulSets.of(version, 3, Fixtures.POD_DEFAULTS, ResolvedSecrets.OPEN)
                            .getSpec())
                    .usingRecursiveComparison()
                    .comparingOnlyFields("selector", "serviceName", "podManagementPolicy", "volumeClaimTemplates")
                    .isEqualTo(named(StatefulSet.class, version.versionedName()).getSpec());
        });
        assertThat(Services.forClients(wanted.withVersion(entries.get(0)), Set.of(DataPort.HTTP))
                        .getSpec()
                        .getSelector())
                .isEqualTo(named(Service.class, "customers").getSpec().getSelector());
    }

    /** It may have more: a newer field, at its default. */
    private static void assertHasAllOf(JsonNode stored, JsonNode opened, String pointer) {
        JsonNode part = stored.at(pointer);
        if (part.isValueNode()) {
            assertThat(opened.at(pointer).asText("(missing)")).as(pointer).isEqualTo(part.asText());
        }
        part.fieldNames()
                .forEachRemaining(name -> assertHasAllOf(
                        stored,
                        opened,
                        JsonPointer.compile(pointer).appendProperty(name).toString()));
        if (part.isArray()) {
            IntStream.range(0, part.size()).forEach(index -> assertHasAllOf(stored, opened, pointer + "/" + index));
        }
    }

    private <T extends HasMetadata> T named(Class<T> kind, String name) {
        return all(kind).stream()
                .filter(object -> object.getMetadata().getName().equals(name))
                .findAny()
                .orElseThrow();
    }

    private <T extends HasMetadata> List<T> all(Class<T> kind) {
        return recorded.stream()
                .filter(object -> object.getKind().equals(HasMetadata.getKind(kind)))
                .map(object -> YAML.convertValue(object, kind))
                .toList();
    }

    private static List<GenericKubernetesResource> read() {
        try {
            return YAML.unmarshal(Files.readString(RECORDING), GenericKubernetesResourceList.class)
                    .getItems();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
