package dev.cachestore.runtime.inbound.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.protocol.status.Fault;
import dev.cachestore.runtime.simulation.SimulatedPod;
import dev.cachestore.runtime.simulation.SimulatedStore;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class IngestSessionTest {
    private final SimulatedStore store = new SimulatedStore(2, 1);

    @Test
    void k1_aPartitionThatIsAddedWhileThePodRestartsIsRead() {
        store.load(0);
        store.kill(0);
        store.kafka.addPartition(SimulatedStore.SOURCE);
        store.put(2, "a", "1");

        assertThat(store.load(0).read("a")).isEqualTo("1");
    }

    @Test
    void k2_aLoadThatCompactionOvertakesIsNotOverUntilItHasEveryKey() {
        store.kafka.fetchSize = 2;
        IntStream.range(0, 40).forEach(key -> store.put(0, "k" + key, "old"));
        SimulatedPod pod = store.start(0, "AUTO_FLUSH_COUNT=2");
        while (store.entries().isEmpty()) {
            store.step();
        }
        IntStream.range(0, 40).forEach(key -> store.put(0, "k" + key, "new"));
        store.source(0).compact();

        for (int turn = 0; turn < 100; turn++) {
            store.step();
            pod.run(pod.offsets(), pod.reader());
            assertThat(pod.read("k39")).isIn("503", "new");
        }

        assertThat(pod.read("k39")).isEqualTo("new");
    }

    @Test
    void k3_onlyThePartitionThatLostRecordsIsWrittenAgain() {
        SimulatedStore spread = new SimulatedStore(1, 2);
        SimulatedPod pod = spread.load(0);
        long kept = spread.changelog(1).end();
        IntStream.range(0, 10).forEach(key -> spread.put(0, "k" + key, "1"));
        spread.run();

        spread.changelog(1).electLeader(kept);
        spread.run();

        assertThat(spread.entries()).hasSize(10).doesNotHaveDuplicates();
        assertThat(IntStream.range(0, 10).mapToObj(key -> pod.read("k" + key))).containsOnly("1");
        assertThat(pod.snapshot().missedRecords()).isZero();
    }

    @Test
    void withTheGroupsOffsetsGoneItResumesFromTheChangelog() {
        store.put(0, "a", "1");
        store.load(0);
        store.kill(0);
        store.kafka.group.expireOffsets();
        store.put(0, "a", "2");

        store.load(0);

        assertThat(store.entries()).containsExactly("a=1", "a=2");
    }

    @Test
    void recordsThatRetentionTookAreCountedAndIngestGoesOn() {
        store.load(0);
        store.kill(0);
        store.put(0, "a", "1");
        store.put(0, "b", "1");
        store.source(0).dropAllRecords();
        store.put(0, "c", "1");

        SimulatedPod pod = store.load(0);

        assertThat(pod.snapshot().missedRecords()).isEqualTo(2);
        assertThat(pod.read("c")).isEqualTo("1");
    }

    @Test
    void aRecordThatHaltsOnePartitionLetsTheOthersGoOn() {
        SimulatedPod pod = store.load(0, "VALUE_FORMAT=json", "ON_INVALID=Halt");
        store.put(0, "bad", "{");
        store.put(0, "behind", "1");
        store.put(1, "beside", "1");

        store.runFor(Duration.ofSeconds(20));

        assertThat(store.entries()).containsExactly("beside=1");
        assertThat(pod.faults()).containsExactly(Fault.Kind.Halted);
    }

    @Test
    void aDeadPodsPartitionsGoToTheOtherWithNothingIngestedTwice() {
        SimulatedPod survivor = store.load(0);
        SimulatedPod doomed = store.load(1);
        store.put(1, "a", "1");
        doomed.step(doomed.ingest());
        store.kill(1);
        store.run();
        assertThat(survivor.read("a")).isEqualTo("404");

        store.timeOut(1);
        store.run();

        assertThat(store.entries()).containsExactly("a=1");
        assertThat(survivor.read("a")).isEqualTo("1");
    }
}
