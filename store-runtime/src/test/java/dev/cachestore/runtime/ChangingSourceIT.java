package dev.cachestore.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.protocol.status.Fault;
import dev.cachestore.testkit.KafkaTestClient;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The source changes under the store: it gains partitions, or is compacted while it is read. */
class ChangingSourceIT {
    @AutoClose
    private final TestStore store = new TestStore();

    @Test
    void aPartitionThatIsAddedWhileThePodRestartsIsServed() {
        assertServesAPartitionAddedDuringARestart(store);
    }

    static void assertServesAPartitionAddedDuringARestart(TestStore store) {
        // So long that the pod comes back as the same member, with no rebalance.
        String sameMember = "KAFKA_CONSUMER_PROPERTIES=session.timeout.ms=120000";
        store.withSource(1).put("a", "1");
        store.launch(0, sameMember).ready().stop();
        store.kafka.addPartitions(store.source, 2);
        store.kafka.send(KafkaTestClient.record(store.source, 1, "b", "2"));

        TestPod pod = store.launch(0, sameMember);
        assertThat(pod.firstAnswer("b")).isEqualTo("200 2");

        store.kafka.addPartitions(store.source, 3);
        try (KafkaTestClient fresh = new KafkaTestClient(store.kafka.address())) {
            fresh.send(KafkaTestClient.record(store.source, 2, "c", "3"));
        }
        assertThat(pod.firstAnswer("c?consistent=true")).isEqualTo("200 3");
    }

    @Test
    void aPartitionThatIsAddedAndEmptiedWhileThePodIsDownIsAGap() {
        store.withSource(1).put("a", "1");
        store.start(0).ready().stop();
        store.kafka.addPartitions(store.source, 2);
        store.kafka.send(KafkaTestClient.record(store.source, 1, "b", "2"));
        store.kafka.deleteRecords(store.source);

        assertThat(store.start(0).awaitFault(Fault.Kind.HistoryGap).message()).startsWith("1 offsets");
    }

    @Test
    void aSourceThatIsCompactedDuringTheFirstLoadAndNeverRestsLoadsWhole() {
        int keys = 6000;
        String padding = "x".repeat(1000);
        store.kafka.createTopic(new NewTopic(store.source, 1, (short) 1)
                .configs(Map.of(
                        "cleanup.policy", "compact", "segment.bytes", "1048576", "min.cleanable.dirty.ratio", "0")));
        store.putRange(0, keys, i -> padding);
        TestPod pod = store.launch(0, "AUTO_FLUSH_COUNT=20");
        await().pollInterval(Duration.ofMillis(10))
                .ignoreExceptions()
                .until(() -> pod.status().keys() > 0);

        pod.process.signal("STOP");
        store.putRange(0, keys, i -> padding);
        await().until(() -> store.kafka.readAll(store.source).size() < keys * 1.2);
        pod.process.signal("CONT");

        await().pollInterval(Duration.ofMillis(20)).until(() -> {
            store.put("k0", padding);
            return pod.admin.get("/readyz").status() == 200;
        });
        assertThat(pod.status().keys()).isEqualTo(keys);
    }
}
