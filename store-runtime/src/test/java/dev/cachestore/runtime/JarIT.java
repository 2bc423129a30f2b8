package dev.cachestore.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cachestore.protocol.json.Json;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.testkit.ChildProcess;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.Loopback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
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
        ChildProcess process = store.launch(1, variable).process;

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
    void theLogHasItsLevelAndFormatAndAnotherProgramsLevelStopsNothing() {
        String away = "KAFKA_BROKERS=127.0.0.1:" + Loopback.freePort();
        TestPod quiet = store.launch(0, away, "LOG_LEVEL=WARN", "LOG_FORMAT=json", "INNER_BUFFER=1");
        TestPod loud = store.launch(1, away, "LOG_LEVEL=debug", "LOG_FORMAT=json");
        TestPod other = store.launch(2, away, "LOG_LEVEL=verbose");

        await().until(() -> loud.process.output().contains("Starting over")
                && quiet.process.output().contains("does not answer"));
        await().untilAsserted(() -> assertThat(other.process.output())
                .contains("INFO  [main] Serving", "LOG_LEVEL is ignored, because it must be one of debug"));
        Stream.of(quiet, loud).forEach(TestPod::stop);

        assertThat(quiet.process.output().lines().map(line -> Json.read(line, JsonNode.class)))
                .allSatisfy(line -> assertThat(line.get("level").asText()).isEqualTo("WARN"))
                .allSatisfy(line ->
                        assertThat(Instant.parse(line.get("time").asText())).isBefore(Instant.now()))
                .anySatisfy(line -> assertThat(line.get("message").asText()).contains("INNER_BUFFER"));
        assertThat(loud.process.output().lines().map(line -> Json.read(line, JsonNode.class)))
                .anySatisfy(line -> assertThat(line.path("exception").asText()).contains("TimeoutException", "\n"));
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

    @Test
    void oneFileServesSeveralStoresOnOnePort() throws IOException {
        store.put("a", "1");
        Path file = Files.writeString(Folders.scratch("yaml").resolve("stores.yaml"), """
stores:
  - name: test
  - {name: twice, source: {transform: value * 2}, changelog: {topic: %s-twice}, http: {paths: [/api/twice]}}
""".formatted(store.changelog));

        TestPod pod = store.launch(0, "--config=" + file).ready();

        assertThat(List.of(pod.read("a"), pod.http.get("/api/twice/a").brief())).containsExactly("200 1", "200 2");
        assertThat(pod.admin.get("/status").json()).hasSize(2);
        assertThat(pod.admin.get("/metrics").text())
                .contains("cachestore_keys{store=\"test\"} 1", "cachestore_keys{store=\"twice\"} 1");
    }

    @ParameterizedTest
    @CsvSource({
        "--help, 0, check",
        "--version, 0, store-runtime 0.",
        "check, 0, Store from-the-file",
        "check --config=absent.yaml, 2, absent.yaml cannot be read",
        "stores.yaml, 2, --config"
    })
    void theCommandLineAnswersWithoutKafka(String arguments, int code, String output) throws IOException {
        Path folder = Folders.scratch("command");
        Files.writeString(
                folder.resolve(".env"),
                "STORE_ID=from-the-file\nSOURCE_TOPIC=a\nCHANGELOG_TOPIC=b\nKAFKA_BROKERS=127.0.0.1:1\n");
        ProcessBuilder java = new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-jar",
                Path.of("target/store-runtime.jar").toAbsolutePath().toString());
        java.command().addAll(List.of(arguments.split(" ", -1)));
        ChildProcess process = ChildProcess.start(java.directory(folder.toFile()), folder.resolve("log"));

        assertThat(process.awaitExit()).isEqualTo(code);
        assertThat(process.output()).contains(output).doesNotContain("\tat ");
    }

    @Test
    void eachNativeLibraryIsThereForBothProcessors() throws IOException {
        try (ZipFile jar = new ZipFile("target/store-runtime.jar")) {
            List<String> forAmd64 = jar.stream()
                    .map(ZipEntry::getName)
                    .filter(name -> name.matches("(?i).*(linux/(amd64|x86_64)/.*|_x86_64)\\.so"))
                    .toList();

            assertThat(forAmd64)
                    .anyMatch(name -> name.contains("epoll"))
                    .allSatisfy(name -> assertThat(jar.getEntry(
                                    name.replace("_x86_64", "_aarch_64").replaceAll("amd64|x86_64", "aarch64")))
                            .as(name)
                            .isNotNull());
        }
    }

    private static void assertRefused(TestPod pod, String message) {
        assertThat(pod.process.awaitExit()).isEqualTo(2);
        assertThat(pod.process.output()).contains(message).hasLineCount(1);
    }
}
