package dev.cachestore.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.protocol.changelog.ChangelogKeys;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.testkit.Broker;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.KafkaTestClient;
import dev.cachestore.testkit.Loopback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When a topic loses its past, the store says so, and never serves a mixture or a part. */
class LostHistoryIT {
    @AutoClose
    private final TestStore store = new TestStore().withSource(1);

    @ParameterizedTest
    @ValueSource(ints = {5, 500})
    void aRecreatedSourceHaltsIngestAndTheOldDataStays(int newRecords) {
        store.putRange(0, 100, i -> "old");
        TestPod pod = store.start(0).ready();

        store.kafka.deleteTopic(store.source);
        store.withSource(1).putRange(0, newRecords, i -> "new");

        for (int start = 0; start < 2; start++) {
            TestPod running = start == 0 ? pod : store.start(0).ready();
            assertThat(running.awaitFault(Fault.Kind.SourceRecreated).message()).contains("old data is served");
            assertThat(running.status().keys()).isEqualTo(100);
            assertThat(IntStream.range(0, 100).mapToObj(i -> running.read("k" + i)))
                    .containsOnly("200 old");
            assertThat(running.read("k0?after=0:1")).isEqualTo("503");
            running.stop();
        }
    }

    @Test
    void aGapFromRetentionIsReportedAndIngestGoesOn() {
        store.put("before", "1");
        store.start(0).ready().stop();
        store.putRange(0, 7, i -> "lost");
        store.kafka.deleteRecords(store.source);
        store.put("after", "2");

        for (int start = 0; start < 2; start++) {
            TestPod pod = store.start(0).ready();
            assertThat(pod.awaitFault(Fault.Kind.HistoryGap).message()).startsWith("7 offsets");
            assertThat(pod.admin.get("/metrics").text()).contains("cachestore_missed_records{store=\"test\"} 7.0");
            assertThat(List.of(pod.read("before"), pod.read("after"))).containsExactly("200 1", "200 2");
            pod.stop();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anExpiredOrResetGroupOffsetReplaysNothing(boolean expired) {
        store.put("a", "1");
        store.put("a", null);
        store.start(0).ready().stop();
        String group = store.group().groupId();
        KafkaTestClient.result(
                expired
                        ? store.kafka
                                .admin()
                                .deleteConsumerGroups(List.of(group))
                                .all()
                        : store.kafka
                                .admin()
                                .alterConsumerGroupOffsets(
                                        group, Map.of(new TopicPartition(store.source, 0), new OffsetAndMetadata(0)))
                                .all());
        store.put("b", "2");

        TestPod pod = store.start(0).ready();

        assertThat(List.of(pod.read("a"), pod.read("b"))).containsExactly("404", "200 2");
        assertThat(store.kafka.readAll(store.changelog))
                .filteredOn(record -> !ChangelogKeys.isControl(record.key()))
                .hasSize(3);
    }

    @Test
    void aLostChangelogLeavesRunningPodsServingAndNewOnesUnavailable() {
        store.place(2, 2, 2);
        store.putRange(0, 10, i -> "v");
        TestPod running = store.start(0).ready();

        store.kafka.deleteTopic(store.changelog);
        store.put("later", "1");

        running.awaitFault(Fault.Kind.ChangelogLost);
        assertThat(IntStream.range(0, 10).mapToObj(i -> running.read("k" + i))).containsOnly("200 v");
        assertThat(running.read("later?consistent=true")).isEqualTo("503");
        TestPod fresh = store.start(1);
        fresh.awaitFault(Fault.Kind.ChangelogLost);
        assertThat(fresh.read("k0")).isEqualTo("503");
        assertThat(fresh.status().ready()).isFalse();
    }

    @Test
    void onItsOwnItRebuildsALostChangelogAndSaysWhatTheSourceNoLongerHas() {
        store.put("dropped", "1");
        store.start(0).ready().stop();
        store.kafka.deleteRecords(store.source);
        store.put("kept", "2");
        store.kafka.deleteTopic(store.changelog);

        TestPod pod = store.start(0).ready();

        assertThat(pod.read("kept")).isEqualTo("200 2");
        assertThat(pod.awaitFault(Fault.Kind.HistoryGap).message()).contains("missing");
    }

    @Test
    void aCopyThatWasAwayForLongerThanDeletesLiveLoadsAgain() {
        store.put("deleted", "1");
        store.put("kept", "1");
        TestPod writer = store.start(0).ready();
        store.kafka.configure(store.changelog, Map.of("delete.retention.ms", "0"));
        TestPod away = store.launch(1, "USE_REPLICA_ONLY=true").ready();
        away.process.signal("STOP");
        // Longer than the shortest absence, and than the fetch in flight, which would still bring the delete.
        await().during(Duration.ofSeconds(6))
                .until(() -> writer.read("kept?consistent=true").equals("200 1"));
        store.put("deleted", null);
        writer.flush();
        store.compactUntil(records -> records.size() == 1);

        away.process.signal("CONT");

        assertThat(away.read("deleted?consistent=true")).isIn("404", "503");
        await().untilAsserted(() ->
                assertThat(List.of(away.read("deleted"), away.read("kept"))).containsExactly("404", "200 1"));
    }

    /** As after an unclean election: the log loses its tail, and other records take the same offsets. */
    @Test
    void aSourceThatIsCutBackAndGrowsAgainIsReportedAndItsNewRecordsWin() throws IOException {
        Path folder = Folders.scratch("cut");
        try (Broker broker = Broker.single(folder, Loopback.freePort()).start();
                TestStore cut = new TestStore(broker.address()).withSource(1)) {
            Path log = folder.resolve("data/" + cut.source + "-0/" + "0".repeat(20) + ".log");
            cut.put("kept", "1");
            byte[] shorter = Files.readAllBytes(log);
            cut.putRange(0, 5, i -> "lost");
            cut.start(0).ready().stop();

            broker.close();
            Files.write(log, shorter);
            broker.start();
            try (KafkaTestClient kafka = new KafkaTestClient(broker.address())) {
                IntStream.range(0, 10)
                        .forEach(i -> kafka.put(cut.source, "k" + (9 - i) % 5 + (i < 5 ? "" : "x"), "new"));
            }

            TestPod pod = cut.start(0).ready();
            assertThat(IntStream.range(0, 5).mapToObj(i -> pod.read("k" + i))).containsOnly("200 new");
            assertThat(pod.awaitFault(Fault.Kind.HistoryGap).message()).startsWith("5 offsets");
        }
    }
}
