package dev.cachestore.runtime.inbound.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.protocol.status.Fault;
import dev.cachestore.runtime.simulation.SimulatedPod;
import dev.cachestore.runtime.simulation.SimulatedStore;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IngestTransactionTest {
    private final SimulatedStore store = new SimulatedStore(1, 1);
    private final SimulatedPod pod = store.load(0, "VALUE_FORMAT=json");

    @ParameterizedTest
    @ValueSource(strings = {"poll", "send", "flush", "logEnds", "describe", "commit", "committed"})
    void whereverACommitFailsEachRecordIsIngestedAndCountedOnce(String call) {
        store.put(0, "a", "1");
        store.put(0, "bad", "{");
        store.kafka.failOnce(call);

        pod.step(pod.ingest());
        pod.step(pod.ingest());
        assertThat(pod.faults()).containsExactly(Fault.Kind.KafkaUnreachable);
        store.run();

        assertThat(store.entries()).containsExactly("a=1");
        assertThat(pod.snapshot().badRecords()).isOne();
        assertThat(pod.faults()).isEmpty();
    }

    @Test
    void recordsThatANewLeaderLacksAreNotCommittedAsIngested() {
        long kept = store.changelog(0).end();
        store.put(0, "a", "1");
        store.kafka.once("flush", () -> store.changelog(0).electLeader(kept));

        pod.step(pod.ingest());
        pod.step(pod.ingest());
        pod.step(pod.offsets());

        assertThat(pod.snapshot().ingested()).containsExactly(0L);
        store.run();
        assertThat(store.entries()).containsExactly("a=1");
    }

    @Test
    void nothingOfASourceThatWasCreatedAgainIsCommitted() {
        store.kafka.createTopic(SimulatedStore.SOURCE, "another-id", 1);
        store.put(0, "a", "1");

        pod.run(pod.ingest());
        store.run();

        assertThat(store.entries()).isEmpty();
        assertThat(pod.faults()).containsExactly(Fault.Kind.SourceRecreated);
    }

    @Test
    void underAQuotaTransactionsShrinkUntilTheyCommitAndTheFaultNamesIt() {
        store.kafka.bytesPerSecond = 100_000;
        IntStream.range(0, 300).forEach(key -> store.put(0, "k" + key, "1".repeat(10_000)));
        Set<Fault.Kind> reported = new HashSet<>();

        for (int turn = 0; turn < 30; turn++) {
            store.step();
            reported.addAll(pod.faults());
        }

        assertThat(store.entries()).hasSize(300);
        assertThat(reported).containsExactly(Fault.Kind.Throttled);
        assertThat(pod.faults()).isEmpty();
    }

    @Test
    void aRecordThatTakesLongerThanTheTimeoutGetsALongerOne() {
        store.kafka.bytesPerSecond = 10_000;
        store.put(0, "a", "1".repeat(300_000));

        store.run();

        assertThat(store.entries()).hasSize(1);
    }
}
