package dev.cachestore.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.fabric8.kubernetes.api.model.Pod;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.api.parallel.Resources;

/** A pod at the end of its memory, and a store that has lost history. */
@ExtendWith(OnCluster.class)
class LimitsIT {
    /** No other test runs beside one that has this lock. Loads of gibibytes take all the CPU that there is. */
    private static final String ALL_THE_CPU = Resources.GLOBAL;

    @Tag("long")
    @ResourceLock(ALL_THE_CPU)
    @Test
    void twoGibibytesOfUpdatesToAThousandKeysFitInTheSmallestPod(TestNamespace namespace) {
        int updates = 1 << 17;
        fill(namespace, updates, 1000, 16 << 10);

        StoreHandle store = namespace.apply("c", smallest(12)).ready();

        assertThat(store.incarnations()).singleElement().asString().endsWith("/0");
        assertThat(store.read(store.pods().get(0), "k" + (updates - 1) % 1000)).startsWith((updates - 1) + ";");
    }

    @Tag("long")
    @Test
    void moreKeysThanFitAreStalledWithACureThatWorks(TestNamespace namespace) {
        assertStallsAndIsCured(namespace, 1 << 15, 1);
    }

    @Tag("long")
    @ResourceLock(ALL_THE_CPU)
    @Test
    void aGibibyteOfKeysIsStalledWithACureThatWorks(TestNamespace namespace) {
        assertStallsAndIsCured(namespace, 1 << 18, 12);
    }

    /** With values of 4 KiB, and so few changelog partitions that none of them fits. */
    private static void assertStallsAndIsCured(TestNamespace namespace, int keys, int partitions) {
        fill(namespace, keys, keys, 4 << 10);
        StoreHandle store = namespace.apply("c", smallest(partitions));

        store.awaitReason("Stalled", "TableFull");
        Pod pod = store.pods().get(0);
        await().until(() -> Long.valueOf(0).equals(store.status(pod).sourceLag()));
        assertThat(store.incarnations()).singleElement().asString().endsWith("/0");
        assertThatThrownBy(() -> store.read(pod, "k0")).hasMessageContaining("does not fit");

        assertThat(namespace.kafka.config(store.changelog()))
                .containsEntry("min.compaction.lag.ms", String.valueOf(Long.MAX_VALUE));

        Matcher cure = Pattern.compile("limits.memory to (\\d+Mi)")
                .matcher(store.awaitReason("Stalled", "TableFull").message());
        assertThat(cure.find()).isTrue();
        store.patch("pod: {resources: {limits: {memory: " + cure.group(1) + "}}}")
                .ready();
        assertThat(store.status(store.pods().get(0)).keys()).isEqualTo(keys);
        assertThat(namespace.kafka.config(store.changelog())).containsEntry("min.compaction.lag.ms", "3600000");
    }

    @Test
    void lostHistoryStallsTheStoreWhichGoesOnServing(TestNamespace namespace) {
        namespace.fillSource(10);
        StoreHandle store = namespace.apply("c", "replicas: 1").ready();
        store.patch("replicas: 0").awaitReason("Ready", "Suspended");
        namespace.kafka.put(namespace.source, "missed", "1");
        namespace.kafka.deleteRecords(namespace.source);

        assertThat(store.patch("replicas: 1")
                        .awaitReason("Stalled", "HistoryGap")
                        .message())
                .contains(namespace.source);

        namespace.kafka.deleteTopic(namespace.source);
        namespace.fillSource(0);
        store.awaitReason("Stalled", "SourceRecreated");
        assertThat(store.service().get("/stores/c/k1").brief()).isEqualTo("200 v1");

        namespace.kafka.deleteTopic(store.changelog());
        assertThat(store.awaitReason("Stalled", "ChangelogLost").message()).contains("spec.rebuild");
        assertThat(store.read(store.pods().get(0), "k1")).isEqualTo("v1");

        namespace.kafka.put(namespace.source, "new", "1");
        assertThat(store.patch("rebuild: now")
                        .ready()
                        .service()
                        .get("/stores/c")
                        .text())
                .isEqualTo("[\"new\"]\n");
    }

    private static String smallest(int partitions) {
        return "replicas: 1, changelog: {partitions: %d, deletionPolicy: Delete}, pod: {resources: {limits: {memory: 256Mi}}}"
                .formatted(partitions);
    }

    /** Compressed on the way in, which also makes each fetch far larger in memory than on the wire. */
    private static void fill(TestNamespace namespace, int records, int keys, int valueBytes) {
        namespace.fillSource(0);
        try (var producer = namespace.kafka.producer(Map.of("compression.type", "lz4", "batch.size", 16 << 10))) {
            for (int i = 0; i < records; i++) {
                var unused = producer.send(new ProducerRecord<>(
                        namespace.source,
                        ("k" + i % keys).getBytes(UTF_8),
                        Arrays.copyOf((i + ";").getBytes(UTF_8), valueBytes)));
            }
        }
        assertThat(namespace.kafka.ends(namespace.source).values().stream()
                        .mapToLong(end -> end)
                        .sum())
                .isEqualTo(records);
    }
}
