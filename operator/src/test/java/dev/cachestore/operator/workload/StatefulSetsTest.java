package dev.cachestore.operator.workload;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.operator.Fixtures;
import dev.cachestore.operator.model.ZoneLabels;
import dev.cachestore.operator.secrets.ResolvedSecrets;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.LocalObjectReference;
import io.fabric8.kubernetes.api.model.PodSecurityContext;
import io.fabric8.kubernetes.api.model.PodSpec;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatefulSetsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            false | {}                              | 65532 | 65532
            true  | {}                              |       |
            false | {securityContext: {fsGroup: 7}} | 65532 | 7
            true  | {securityContext: {runAsUser: 7}} | 7   |
            """)
    void onlyOpenShiftAndTheStoreChangeTheUser(boolean openShift, String pod, Long user, Long group) {
        PodSecurityContext context = podOf(
                        pod, new PodDefaults("i", null, List.of(), openShift, ZoneLabels.ON_NO_NODE, false))
                .getSecurityContext();

        assertThat(context.getRunAsUser()).isEqualTo(user);
        assertThat(context.getFsGroup()).isEqualTo(group);
        assertThat(context.getRunAsNonRoot()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ON_NO_NODE    | {}                                | hostname 1
            UNCERTAIN     | {}                                | ''
            ON_EVERY_NODE | {}                                | zone 1, hostname 1
            ON_EVERY_NODE | {affinity: {nodeAffinity: {}}}    | zone 1, hostname 1
            ON_EVERY_NODE | {affinity: {podAntiAffinity: {}}} | ''
            ON_EVERY_NODE | {topologySpreadConstraints: [{topologyKey: kubernetes.io/hostname, maxSkew: 3}]} | hostname 3, zone 1
            UNCERTAIN     | {topologySpreadConstraints: [{topologyKey: example.com/rack, maxSkew: 2}]}       | rack 2, hostname 1
            """)
    void podsSpreadOverWhatTheClusterHasUnlessTheStoreSaysOtherwise(ZoneLabels zones, String pod, String expected) {
        assertThat(
                        podOf(pod, new PodDefaults("i", null, List.of(), false, zones, false))
                                .getTopologySpreadConstraints()
                                .stream()
                                .map(each -> each.getTopologyKey().replaceFirst(".*/", "") + " " + each.getMaxSkew())
                                .collect(joining(", ")))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {}                                | Always | shared
            {image: own}                      |        | shared
            {imagePullSecrets: [{name: own}]} | Always | own
            """)
    void theChartSaysHowToPullWhatTheStoreLeavesOpen(String pod, String policy, String secret) {
        PodSpec spec =
                podOf(pod, new PodDefaults("i", "Always", List.of("shared"), false, ZoneLabels.ON_NO_NODE, false));

        assertThat(spec.getContainers().get(0).getImagePullPolicy()).isEqualTo(policy);
        assertThat(spec.getImagePullSecrets()).containsExactly(new LocalObjectReference(secret));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {}                                       | json
            {}, logging: {format: text}              | ''
            {env: [{name: LOG_FORMAT, value: text}]} | text
            """)
    void theChartsLogFormatIsForAStoreThatNamesNone(String pod, String format) {
        assertThat(podOf(pod, new PodDefaults("i", null, List.of(), false, ZoneLabels.ON_NO_NODE, true))
                        .getContainers()
                        .get(0)
                        .getEnv()
                        .stream()
                        .filter(variable -> variable.getName().equals("LOG_FORMAT"))
                        .map(EnvVar::getValue)
                        .collect(joining()))
                .isEqualTo(format);
    }

    private static PodSpec podOf(String pod, PodDefaults defaults) {
        return StatefulSets.of(Fixtures.store("pod: " + pod), 1, defaults, ResolvedSecrets.OPEN)
                .getSpec()
                .getTemplate()
                .getSpec();
    }
}
