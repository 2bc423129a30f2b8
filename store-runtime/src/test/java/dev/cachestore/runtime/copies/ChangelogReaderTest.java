package dev.cachestore.runtime.copies;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.protocol.status.Fault;
import dev.cachestore.runtime.simulation.SimulatedPod;
import dev.cachestore.runtime.simulation.SimulatedStore;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChangelogReaderTest {
    private static final String NO_INGEST = "USE_REPLICA_ONLY=true";

    private final SimulatedStore store = new SimulatedStore(1, 1);

    @Test
    void anEmptyChangelogIsNoLoadedStoreHoweverLongIngestStandsStill() {
        store.put(0, "a", "1");
        SimulatedPod pod = store.start(0, NO_INGEST);

        store.runFor(Duration.ofMinutes(2));

        assertThat(pod.snapshot().stuck()).isTrue();
        assertThat(pod.read("a")).isEqualTo("503");
    }

    @Test
    void aRestartWaitsForIngestUntilItHasStoodStillForHalfAMinute() {
        store.put(0, "a", "1");
        store.load(0);
        store.kill(0);
        store.put(0, "a", "2");
        SimulatedPod pod = store.start(1, NO_INGEST);

        store.runFor(Duration.ofSeconds(20));
        assertThat(pod.read("a")).isEqualTo("503");
        store.runFor(Duration.ofSeconds(20));
        assertThat(pod.read("a")).isEqualTo("1");
    }

    @Test
    void aPartitionThatLostRecordsIsUnavailableAlsoAfterARestartUntilItIsMended() {
        store.load(0);
        SimulatedPod pod = store.load(1, NO_INGEST);
        long kept = store.changelog(0).end();
        store.put(0, "a", "1");
        store.run();
        store.kill(0);

        store.changelog(0).electLeader(kept);
        store.run();
        assertThat(pod.read("a")).isEqualTo("503");
        pod = store.start(1, NO_INGEST);
        store.runFor(Duration.ofMinutes(2));
        assertThat(pod.read("a")).isEqualTo("503");

        store.load(0);
        assertThat(pod.read("a")).isEqualTo("1");
    }

    @Test
    void aTransactionThatACutLeavesOpenIsReportedOnceNoWriterCanEndIt() {
        store.load(0);
        store.put(0, "a", "1");
        store.run();
        store.kill(0);
        store.changelog(0).electLeader(store.changelog(0).end() - 1);
        SimulatedPod pod = store.start(1, NO_INGEST);

        store.runFor(Duration.ofMinutes(3));
        assertThat(pod.faults()).isEmpty();
        store.runFor(Duration.ofMinutes(1));

        assertThat(pod.faults()).containsExactly(Fault.Kind.ChangelogBlocked);
        assertThat(pod.read("a")).isEqualTo("503");
    }

    @Test
    void withNoTopicIdsAChangelogThatWasReplacedIsKnownByItsClaim() {
        SimulatedStore old = new SimulatedStore(1, 1, false);
        old.put(0, "a", "1");
        SimulatedPod pod = old.load(0);

        old.kafka.createTopic(SimulatedStore.CHANGELOG, Uuid.ZERO_UUID.toString(), 1);
        old.kafka.setClaim(null);
        old.run();

        assertThat(pod.faults()).containsOnly(Fault.Kind.ChangelogLost);
        assertThat(pod.read("a")).isEqualTo("1");
    }

    @ParameterizedTest
    @CsvSource({"60000, true", "600000, false", "-1, false"})
    void aCopyLoadsAgainOnlyIfItWasAwayForLongerThanDeletesAreKept(String retentionMs, boolean reloads) {
        store.kafka.configure("delete.retention.ms", retentionMs);
        SimulatedPod writer = store.load(0);
        SimulatedPod pod = store.load(1, NO_INGEST);
        PartitionCopy before = pod.engine().copies().get(0);
        store.put(0, "a", "1");
        writer.run(writer.ingest());

        store.time.advance(Duration.ofMinutes(2));
        store.run();

        assertThat(pod.engine().copies().get(0) != before).isEqualTo(reloads);
        assertThat(pod.read("a")).isEqualTo("1");
    }

    @Test
    void aPartitionThatOutgrowsTheBudgetIsUnavailableAndNotEmpty() {
        store.budgetBytes = 1 << 20;
        SimulatedPod pod = store.load(0);

        IntStream.range(0, 200).forEach(key -> store.put(0, "k" + key, "v".repeat(10_000)));
        store.run();

        assertThat(pod.read("k0")).isEqualTo("503");
        assertThat(pod.engine().copies().memory().neededBytes()).isGreaterThan(store.budgetBytes);
    }

    @Test
    void aCopyGoesOnFromWhereItWasAfterAnError() {
        SimulatedPod pod = store.load(0);
        store.put(0, "a", "1");
        pod.run(pod.ingest());
        store.kafka.failOnce("poll");

        pod.step(pod.reader());
        assertThat(List.of(pod.faults(), pod.read("a"))).containsExactly(List.of(Fault.Kind.KafkaUnreachable), "404");
        store.runFor(Duration.ofSeconds(5));

        assertThat(List.of(pod.faults(), pod.read("a"))).containsExactly(List.of(), "1");
    }
}
