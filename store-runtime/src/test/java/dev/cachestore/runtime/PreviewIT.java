package dev.cachestore.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.testkit.ChildProcess;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.KafkaTestClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The command {@code preview}, from the jar. */
class PreviewIT {
    @AutoClose
    private final TestStore store = new TestStore().withSource(3);

    private final Path folder = Folders.scratch("preview");

    private String preview(int exitCode, String... options) {
        List<String> words = new ArrayList<>(List.of(
                "-XX:TieredStopAtLevel=1",
                "-jar",
                System.getProperty("store.jar", "target/store-runtime.jar"),
                "preview"));
        words.addAll(List.of(options));
        ChildProcess command =
                ChildProcess.java(words, Map.of(), Folders.scratch("preview").resolve("output"));
        assertThat(command.awaitExit()).as(command::output).isEqualTo(exitCode);
        return command.output();
    }

    @Test
    void itSuggestsAManifestFromASampleAndTriesOneAndWritesNothing() throws IOException {
        store.kafka.sendAll(IntStream.range(0, 30_000)
                .mapToObj(i -> KafkaTestClient.record(store.source, i % 3, null, "{\"id\":" + i + "}")));
        Map<TopicPartition, Long> ends = store.kafka.ends(store.source);
        String[] source = {"--brokers=" + store.kafka.address(), "--topic=" + store.source};

        String report = preview(0, source);
        assertThat(report)
                .contains(
                        "about 30,000 records in 3 partitions",
                        "Keys are absent",
                        "roughly 30,000 keys",
                        "2 pods of 512Mi",
                        "key: value.id");

        String manifest = preview(0, source[0], source[1], "-o", "yaml");
        assertThat(report).endsWith(manifest);
        Path edited = Files.writeString(folder.resolve("store.yaml"), manifest + "    filter: value.plan == 'gold'\n");
        assertThat(preview(1, "-f", edited.toString())).contains("expression_failed", "key 'plan' is not present");

        assertThat(preview(2, source[0], "--topic=" + store.changelog))
                .contains("has no topic")
                .hasLineCount(1);
        assertThat(store.kafka.ends(store.source)).isEqualTo(ends);
        assertThat(store.kafka.exists(store.changelog)).isFalse();
    }

    @Test
    void itOffersDiskForATopicThatOutgrowsADefaultPod() {
        String value = "x".repeat(200_000);
        try (var packing = store.kafka.producer(Map.of("compression.type", "zstd"))) {
            IntStream.range(0, 1200).forEach(i -> {
                var unused = packing.send(KafkaTestClient.record(store.source, i % 3, "k" + i, value));
            });
        }

        assertThat(preview(0, "--brokers=" + store.kafka.address(), "--topic=" + store.source))
                .contains("Or 2 pods of 512Mi", "storage: {type: Disk, size: 1Gi}");
    }
}
