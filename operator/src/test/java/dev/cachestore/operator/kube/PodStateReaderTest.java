package dev.cachestore.operator.kube;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.operator.model.ConditionResult;
import dev.cachestore.operator.model.Reason;
import dev.cachestore.operator.model.StoreVersion;
import io.fabric8.kubernetes.api.model.ContainerStateTerminated;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PodStateReaderTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {waiting: {reason: ErrImagePull}}     | 0 | ImageUnavailable | cannot pull image absent:1
            {waiting: {reason: ImagePullBackOff}} | 0 | ImageUnavailable | cannot pull image absent:1
            {waiting: {reason: CrashLoopBackOff}} | 2 | PodCrashing      | exit code 137 (OOMKilled)
            """)
    void aPodThatCannotRunSaysWhy(String state, int restarts, Reason reason, String words) {
        ConditionResult trouble = PodStateReader.trouble(pod(state, restarts)).orElseThrow();

        assertThat(trouble.reason()).isEqualTo(reason);
        assertThat(trouble.message()).contains("c-0", words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {waiting: {reason: ContainerCreating}} | 0
            {waiting: {reason: CrashLoopBackOff}}  | 1
            {running: {}}                          | 5
            """)
    void aPodThatIsStartingOrRunsAgainIsNotInTrouble(String state, int restarts) {
        assertThat(PodStateReader.trouble(pod(state, restarts))).isEmpty();
    }

    private static Pod pod(String state, int restarts) {
        return new KubernetesSerialization()
                .unmarshal("""
                metadata: {name: c-0}
                status:
                  containerStatuses:
                  - name: %s
                    image: absent:1
                    state: %s
                    restartCount: %d
                    lastState: {terminated: {exitCode: 137, reason: OOMKilled}}
                """.formatted(StoreVersion.CONTAINER, state, restarts), Pod.class);
    }

    @Test
    void aSettingThatThePodRefusesIsQuotedAndTheRestOfItsOutputIsNot() {
        Pod pod = pod("{waiting: {reason: CrashLoopBackOff}}", 2);
        ContainerStateTerminated last =
                pod.getStatus().getContainerStatuses().get(0).getLastState().getTerminated();
        last.setMessage(
                "Picked up JAVA_TOOL_OPTIONS: -Dpassword=hunter2\nVALUE_SCHEMA cannot be used: it declares no message.\n");
        assertThat(PodStateReader.trouble(pod).orElseThrow().message()).doesNotContain("VALUE_SCHEMA");

        last.setExitCode(2);

        assertThat(PodStateReader.trouble(pod).orElseThrow().message())
                .contains("it declares no message")
                .doesNotContain("hunter2");
    }
}
