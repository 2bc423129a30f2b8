package dev.cachestore.e2e;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.testkit.Command;
import dev.cachestore.testkit.DebianPrograms;
import java.io.IOException;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The chart, the CRD and a store's objects, before the API server of Kubernetes 1.30. */
@EnabledIf("canRun")
class OldestKubernetesIT {
    private static OldestApiServer server;
    private static Command kubectl;

    static boolean canRun() {
        return DebianPrograms.canRunInstalled("micromamba") && OS.LINUX.isCurrentOs();
    }

    @BeforeAll
    static void installTheChart() throws IOException {
        server = new OldestApiServer();
        kubectl = server.program("kubectl");
        server.program("helm")
                .with("install", "cachestore", "charts/cachestore", "-n", "cachestore", "--create-namespace")
                .run();
        kubectl.with("wait", "--for=condition=Established", "crd/cachestores.cachestore.dev")
                .run();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"examples", "crds/release-manifests"})
    void whatANewerServerTakesIsTaken(String folder) {
        assertThat(kubectl.with("create", "--dry-run=server", "--validate=strict", "-f", folder)
                        .run()
                        .lines())
                .isNotEmpty()
                .allMatch(line -> line.contains("created"));
    }

    @ParameterizedTest(name = "{0}")
    @CsvFileSource(resources = "/mistakes.csv", delimiter = '|', quoteCharacter = '`')
    void aMistakeIsRefusedWithTheRule(String change, String rule) {
        ValidationIT.assertRefused(kubectl, change, rule);
    }

    @ParameterizedTest
    @ValueSource(strings = {"minimal", "full"})
    void theObjectsOfAStoreAreTaken(String name) {
        String objects = Pattern.compile("(?m)^(?=---$)")
                .splitAsStream(ClusterTool.read("operator/src/test/resources/golden/" + name + ".rendered.yaml"))
                .filter(object -> !object.contains("monitoring.coreos.com"))
                .collect(joining())
                .replace("namespace: \"shop\"", "namespace: default");

        assertThat(kubectl.with("create", "--dry-run=server", "--validate=strict", "-f", "-")
                        .reading(objects)
                        .run())
                .contains("statefulset.apps/")
                .doesNotContain("Warning");
    }
}
