package dev.cachestore.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.protocol.status.Fault;
import dev.cachestore.testkit.Child;
import dev.cachestore.testkit.Loopback;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The jar on its own, as a user meets it. */
class JarIT {
    @AutoClose
    private final TestStore store = new TestStore().withSource(2);

    @ParameterizedTest
    @CsvSource({
        "SOURCE_TOPIC=, SOURCE_TOPIC must be set",
        "HTTP_PORT=http, HTTP_PORT is \"http\"",
        "PLACEMENT_FILE=/absent, /absent cannot be read"
    })
    void aWrongVariableGetsOneLineAndExitTwo(String variable, String message) {
        assertRefused(store.launch(0, variable), message);
    }

    @Test
    void aPortThatIsTakenGetsOneLineAndExitTwo() {
        store.start(0);

        assertRefused(store.launch(0), "Set HTTP_PORT");
    }

    @ParameterizedTest
    @CsvSource({"STORE_ID=other, belongs to store test", "PARTITIONS=2, has only 0 to 1"})
    void aSettingThatKafkaContradictsEndsWithExitTwo(String variable, String message) {
        store.start(0).ready();
        Child process = store.launch(1, variable).process;

        assertThat(process.awaitExit()).isEqualTo(2);
        assertThat(process.output()).contains(message).doesNotContain("\tat ");
    }

    @Test
    void aBrokerThatIsAwayIsNamedOnceWithNoStackTrace() {
        String address = "127.0.0.1:" + Loopback.freePort();
        TestPod pod = store.launch(0, "KAFKA_BROKERS=" + address);

        pod.awaitFault(Fault.Kind.KafkaUnreachable);

        assertThat(pod.read("a")).isEqualTo("503");
        assertThat(pod.process.output())
                .containsOnlyOnce("Kafka at " + address + " does not answer")
                .doesNotContain("\tat ");
    }

    @Test
    void itJoinsTheGroupUnderItsIdentityAndLeavesOnSigterm() {
        store.put("a", "1");
        TestPod pod = store.launch(0).ready();
        assertThat(store.group().members()).singleElement().satisfies(member -> {
            assertThat(member.clientId()).isEqualTo("ns.pod-0");
            assertThat(member.groupInstanceId()).contains("ns.pod-0");
        });

        pod.process.stop();

        assertThat(store.group().members()).isEmpty();
        assertThat(pod.process.output()).doesNotContain("WARN", "ERROR");
    }

    private static void assertRefused(TestPod pod, String message) {
        assertThat(pod.process.awaitExit()).isEqualTo(2);
        assertThat(pod.process.output()).contains(message).hasLineCount(1);
    }
}
