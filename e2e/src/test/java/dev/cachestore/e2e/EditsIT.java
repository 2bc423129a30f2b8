package dev.cachestore.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.crds.VersionStatus;
import dev.cachestore.testkit.HttpTestClient;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.URLConnection;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Edits that change the data. */
@ExtendWith(OnCluster.class)
class EditsIT {
    /** It leaves the keys that {@link Readers} check as they are. */
    private static final String UPPER = "source: {transform: \"key.startsWith('w') ? value.upperAscii() : value\"}";

    @Test
    void anEditAndItsRevertFailNoReadAndLoseNoWrite(TestNamespace namespace) throws InterruptedException, IOException {
        namespace.fillSource(1000);
        StoreHandle store = namespace.apply("c", "").ready();
        VersionStatus first = store.get().getStatus().versions().get(0);
        HttpTestClient service = store.service();
        Readers readers = new Readers(store, 1000);
        Writer writer = new Writer(namespace);
        String bookmark;
        try (BufferedReader events = watch(service, "")) {
            bookmark = events.readLine().substring("id: ".length());
        }

        try (readers;
                writer) {
            RecordMetadata before = namespace.kafka.put(namespace.source, "w-before", "w");
            store.patch(UPPER + ", changelog: {partitions: 3}");
            assertThat(store.awaitReason("Reconciling", "Building").message())
                    .contains(first.name(), store.get().getStatus().nextVersion());
            namespace.restartOperator();
            String second = store.ready().changelog();

            assertThat(namespace.kafka.ends(second)).hasSize(3);
            assertThat(service.get("/stores/c/w-before?after=" + before.partition() + ":" + before.offset())
                            .brief())
                    .isEqualTo("200 W");
            assertThat(namespace.kubectl("get", "statefulsets,services,configmaps,pdb,pods", "-o", "name"))
                    .doesNotContain(first.name());
            assertThat(namespace.kubectl("events", "--for", "cachestore/c"))
                    .contains("Topic " + first.changelogTopic() + " of version");
            try (BufferedReader events = watch(service, bookmark)) {
                assertThat(events.lines().limit(3)).contains("event: reset");
            }

            store.patch("source: {transform: null}, changelog: {partitions: null, deletionPolicy: Delete}")
                    .ready();
            assertThat(store.get().getStatus().versions())
                    .singleElement()
                    .extracting(VersionStatus::changelogTopicId)
                    .isEqualTo(first.changelogTopicId());
            assertThat(namespace.kafka.exists(second)).isFalse();
        }

        assertThat(readers.failures).isEmpty();
        assertThat(readers.onNewConnections.get()).isPositive();
        assertThat(service.get("/export/c?prefix=w&consistent=true").text().lines())
                .hasSize(writer.written() + 1)
                .allMatch(line -> line.contains("\"value\":\"w\""));
        // Adopted, not built again: each key was ingested once.
        assertThat(namespace.kafka.readAll(first.changelogTopic()))
                .filteredOn(record -> record.key()[0] == 'k')
                .hasSize(1000);
    }

    @Tag("long")
    @Test
    void aVersionThatCannotBeBuiltOrWouldLoseKeysLeavesTheOldOneServing(TestNamespace namespace) {
        namespace.fillSource(30);
        StoreHandle store = namespace.apply("c", "replicas: 1").ready();
        HttpTestClient service = store.service();
        List<String> first = store.incarnations();

        store.patch("source: {filter: valeu}").awaitReason("Stalled", "BadExpression");
        assertThat(store.patch("source: {filter: null, valueFormat: json, onInvalid: Halt}")
                        .awaitReason("Stalled", "Halted")
                        .message())
                .contains("offset 0");
        store.patch("source: {onInvalid: Skip}").awaitReason("Stalled", "BadRecords");
        assertThat(service.get("/stores/c/k1?consistent=true").brief()).isEqualTo("200 v1");

        namespace.kafka.deleteRecords(namespace.source);
        assertThat(store.patch("source: {valueFormat: string}")
                        .awaitReason("Stalled", "IncompleteSource")
                        .message())
                .contains("at least 30 keys", "allowIncompleteSource");
        assertThat(store.incarnations()).hasSize(2).containsAll(first);

        // The status is lost, as in a restore from a backup.
        namespace.kubectl(
                "patch",
                "cs",
                "c",
                "--subresource=status",
                "--type=merge",
                "-p",
                "status: {versions: null, conditions: null}");
        store.awaitReason("Stalled", "IncompleteSource");
        assertThat(service.get("/stores/c/k1").brief()).isEqualTo("200 v1");

        // As with compaction, the source has dropped records but has every key.
        IntStream.range(0, 30).forEach(i -> namespace.kafka.put(namespace.source, "k" + i, "again"));
        assertThat(store.ready().incarnations()).doesNotContainAnyElementsOf(first);

        namespace.kafka.deleteRecords(namespace.source);
        store.patch("rebuild: once").awaitReason("Stalled", "IncompleteSource");
        store.patch("allowIncompleteSource: true").ready();
        assertThat(service.get("/stores/c/k1").brief()).isEqualTo("404");
    }

    private static BufferedReader watch(HttpTestClient service, String id) throws IOException {
        URLConnection connection =
                URI.create(service.base() + "/watch/c").toURL().openConnection();
        connection.setRequestProperty("Last-Event-ID", id);
        connection.setReadTimeout(60_000);
        return new BufferedReader(new InputStreamReader(connection.getInputStream(), UTF_8));
    }
}
