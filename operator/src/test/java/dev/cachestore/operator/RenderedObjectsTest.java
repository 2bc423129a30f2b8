package dev.cachestore.operator;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cachestore.crds.CacheStore;
import dev.cachestore.operator.model.BlockedException;
import dev.cachestore.operator.model.DataPort;
import dev.cachestore.operator.model.StoreVersion;
import dev.cachestore.operator.monitoring.PodMonitors;
import dev.cachestore.operator.monitoring.PrometheusRules;
import dev.cachestore.operator.rollout.PlacementPlanner;
import dev.cachestore.operator.rollout.Versions;
import dev.cachestore.operator.secrets.ResolvedSecrets;
import dev.cachestore.operator.workload.ConfigMaps;
import dev.cachestore.operator.workload.DisruptionBudgets;
import dev.cachestore.operator.workload.Services;
import dev.cachestore.operator.workload.StatefulSets;
import dev.cachestore.protocol.placement.Placement;
import dev.cachestore.testkit.GoldenFiles;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each {@code golden/NAME.yaml} is rendered to {@code golden/NAME.rendered.yaml}. */
class RenderedObjectsTest {
    private static final KubernetesSerialization YAML = new KubernetesSerialization();

    @ParameterizedTest
    @ValueSource(strings = {"minimal", "full", "disk"})
    void rendersAsCommitted(String name) throws IOException {
        Path folder = Path.of("src/test/resources/golden");
        StoreVersion store =
                StoreVersion.of(YAML.unmarshal(Files.readString(folder.resolve(name + ".yaml")), CacheStore.class));
        Placement placement = PlacementPlanner.next(store, "the-changelog-id", null, List.of());

        String rendered = Stream.of(
                        ConfigMaps.of(store, placement, Versions.first(store).serving()),
                        Services.forClients(store, DataPort.of(store.spec().http())),
                        Services.forPeers(store),
                        DisruptionBudgets.of(store),
                        StatefulSets.of(
                                store,
                                placement.pods().size(),
                                Fixtures.POD_DEFAULTS,
                                ResolvedSecrets.of(store.spec(), Fixtures::secret)),
                        PodMonitors.of(store),
                        PrometheusRules.of(store))
                .map(YAML::asYaml)
                .collect(joining());

        assertThat(rendered)
                .as("to accept a change, run with -Dgolden.update")
                .isEqualTo(GoldenFiles.expected(folder.resolve(name + ".rendered.yaml"), rendered));
    }

    @Test
    void scalingChangesNothingThatWouldRestartAPod() {
        assertThat(StatefulSets.of(
                                Fixtures.store("replicas: 5, copies: 3, writers: 1"),
                                5,
                                Fixtures.POD_DEFAULTS,
                                ResolvedSecrets.OPEN)
                        .getSpec()
                        .getTemplate())
                .isEqualTo(StatefulSets.of(Fixtures.store(""), 2, Fixtures.POD_DEFAULTS, ResolvedSecrets.OPEN)
                        .getSpec()
                        .getTemplate());
    }

    @Test
    void theOperatorsValueOfAVariableWinsOverTheUsers() {
        StoreVersion store = Fixtures.store(
                "http: {keyField: id}, pod: {env: [{name: HTTP_KEY_FIELD, value: other}, {name: HTTP_PATHS, value: /a}]}");

        assertThat(StatefulSets.of(store, 1, Fixtures.POD_DEFAULTS, ResolvedSecrets.OPEN)
                        .getSpec()
                        .getTemplate()
                        .getSpec()
                        .getContainers()
                        .get(0)
                        .getEnv())
                .filteredOn(variable -> variable.getName().matches("HTTP_(KEY_FIELD|PATHS)"))
                .extracting(EnvVar::getValue)
                .containsExactly("id", "/a");
    }

    @Test
    void aPartOfThePodThatIsNotWhatItShouldBeIsNamed() {
        assertThatThrownBy(() -> StatefulSets.of(
                        Fixtures.store("pod: {tolerations: [{tolerationSeconds: soon}]}"),
                        1,
                        Fixtures.POD_DEFAULTS,
                        ResolvedSecrets.OPEN))
                .isInstanceOf(BlockedException.class)
                .hasMessageContaining("spec.pod.tolerations");
    }
}
