package dev.cachestore.runtime.inbound.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.protocol.status.Fault;
import dev.cachestore.runtime.simulation.SimulatedPod;
import dev.cachestore.runtime.simulation.SimulatedStore;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class IngestSessionTest {
    private final SimulatedStore store = new SimulatedStore(2, 1);

    @Test
    void aPartitionThatIsAddedWhileThePodRestartsIsRead() {
        store.load(0);
        store.kill(0);
        store.kafka.addPartition(SimulatedStore.SOURCE);
        store.put(2, "a", "1");

        assertThat(store.load(0).read("a")).isEqualTo("1");
    }

    @Test
    void aLoadThatCompactionOvertakesIsNotOverUntilItHasEveryKey() {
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
    void onlyThePartitionThatLostRecordsIsWrittenAgain() {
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

    /** The checkpoint has to name both the record whose fate is open and the successor's own. */
    @Test
    void aSecondLossIsSeenWhileTheFirstHasLeftATransactionOpen() {
        store.load(0);
        store.put(0, "a", "1");
        store.run();
        store.kill(0);
        store.timeOut(0);
        long withoutMarker = store.changelog(0).end() - 1;
        store.changelog(0).electLeader(withoutMarker);
        store.put(0, "b", "1");
        store.load(1);
        store.runFor(Duration.ofSeconds(30));
        store.kill(1);
        store.timeOut(1);

        store.changelog(0).electLeader(withoutMarker);
        SimulatedPod first = store.load(0);
        store.runFor(Duration.ofSeconds(30));

        assertThat(List.of(first.read("a"), first.read("b"))).containsOnly("1");
    }

    @Test
    void aCommitMarkerThatIsLostBesideAnotherPartitionsRecordsIsMendedToo() {
        SimulatedStore spread = new SimulatedStore(1, 3);
        SimulatedPod pod = spread.load(0);
        List<String> keys = List.of(keyIn(1, pod), keyIn(2, pod));
        long kept = spread.changelog(1).end();
        for (String key : keys) {
            spread.put(0, key, "1");
            spread.run();
        }
        spread.kill(0);
        spread.timeOut(0);
        spread.changelog(1).electLeader(kept);
        spread.changelog(2).electLeader(spread.changelog(2).end() - 1);
        SimulatedPod successor = spread.load(1);
        spread.runFor(Duration.ofSeconds(30));

        spread.changelog(2).abortOpenTransactions();
        spread.runFor(Duration.ofSeconds(30));

        assertThat(keys.stream().map(successor::read)).containsOnly("1");
    }

    /** For a partition with no offset in the group, a writer reads the changelog, which that transaction holds up. */
    @Test
    void aWriterEndsItsOwnOpenTransactionAlsoWhenItHasANewSourcePartition() {
        store.put(0, "a", "1");
        store.load(0);
        store.kill(0);
        store.timeOut(0);
        store.changelog(0).electLeader(store.changelog(0).end() - 1);
        store.kafka.addPartition(SimulatedStore.SOURCE);

        SimulatedPod pod = store.load(0);
        store.runFor(Duration.ofSeconds(30));

        assertThat(pod.read("a")).isEqualTo("1");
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

    private static String keyIn(int partition, SimulatedPod pod) {
        return Stream.iterate(0, number -> number + 1)
                .map(number -> "k" + number)
                .filter(key -> pod.engine().changelog().partitionOf(key.getBytes(UTF_8)) == partition)
                .findFirst()
                .orElseThrow();
    }
}
