package dev.cachestore.runtime.copies;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.runtime.simulation.SimulatedPod;
import dev.cachestore.runtime.simulation.SimulatedStore;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RepairWriterTest {
    private final SimulatedStore store = new SimulatedStore(2, 1);
    private final SimulatedPod primary = store.load(0);
    private final SimulatedPod secondary = store.load(1, "USE_REPLICA_ONLY=true");

    /** Leaves a record that has lost as the key's last in the changelog. No copy has read it yet. */
    private void ingestALoserAfter(String winner) {
        store.put(0, "a", winner);
        store.run();
        store.put(1, "a", "older", Instant.EPOCH);
        primary.run(primary.ingest());
    }

    @ParameterizedTest
    @CsvSource({"newer, a=newer, newer", ", a=, 404"})
    void theWinnerIsAppendedOnceSoThatCompactionKeepsIt(String winner, String entry, String answer) {
        ingestALoserAfter(winner);

        store.runFor(Duration.ofSeconds(10));

        assertThat(store.entries()).containsExactly(entry, "a=older", entry);
        store.changelog(0).compact();
        assertThat(store.load(1).read("a")).isEqualTo(answer);
    }

    @Test
    void theSecondaryRepairsOnlyAfterThePrimaryHasHadItsTime() {
        ingestALoserAfter("newer");
        store.kill(0);

        store.runFor(Duration.ofSeconds(3));
        assertThat(store.entries()).endsWith("a=older");
        store.runFor(Duration.ofSeconds(3));
        assertThat(store.entries()).endsWith("a=newer");
    }

    @Test
    void aRepairThatFailsIsSentAgain() {
        ingestALoserAfter("newer");
        store.kill(1);
        store.kafka.failOnce("send");

        store.run();
        assertThat(store.entries()).endsWith("a=older");
        store.runFor(Duration.ofSeconds(31));
        assertThat(store.entries()).endsWith("a=newer");
    }

    @Test
    void aCopyThatMayBeBehindRepairsNothing() {
        ingestALoserAfter("newer");
        store.time.advance(Duration.ofSeconds(20));

        primary.run(primary.reader());

        assertThat(store.entries()).endsWith("a=older");
    }

    @Test
    void aRecordThatNoStoreWroteIsNeverServedAndIsOverwritten() {
        store.put(0, "a", "1");
        store.run();

        store.putInChangelog("a", "forged");
        store.run();

        assertThat(List.of(primary.read("a"), secondary.read("a"))).containsOnly("1");
        assertThat(store.entries()).containsExactly("a=1", "a=forged", "a=1");
    }

    @Test
    void aPodOnDiskThatIsKilledBeforeItsRepairFindsItAgain(@TempDir Path disks) {
        store.kill(1);
        store.disks = disks;
        SimulatedPod onDisk = store.load(0);
        store.put(0, "a", "newer");
        store.run();
        store.put(1, "a", "older", Instant.EPOCH);
        onDisk.run(onDisk.ingest());
        IntStream.range(0, 12).forEach(turn -> onDisk.step(onDisk.reader()));
        assertThat(onDisk.engine().copies().get(0).progress().position())
                .isEqualTo(store.changelog(0).end());
        assertThat(store.entries()).endsWith("a=older");

        store.load(0);
        store.runFor(Duration.ofSeconds(10));
        store.kill(0);

        assertThat(store.entries()).containsExactly("a=newer", "a=older", "a=newer");
    }

    @Test
    void onDiskMoreRepairsMayWaitThanFitInMemory(@TempDir Path disks) {
        int keys = 20_000;
        SimulatedStore large = new SimulatedStore(2, 1);
        large.disks = disks;
        large.budgetBytes = 500_000;
        Instant earlier = large.time.wallTime();
        // All that partition 1 has is older, and is ingested later.
        IntStream.range(0, keys).forEach(key -> large.put(0, "k" + key, "new"));
        IntStream.range(0, keys).forEach(key -> large.put(1, "k" + key, "old", earlier));
        IntStream.range(0, keys / 2).forEach(key -> large.put(1, "k" + 2 * key, "newest"));
        SimulatedPod pod = large.start(0);
        pod.run(pod.offsets(), pod.ingest());
        pod.run(pod.offsets(), pod.ingest());

        large.run();
        large.run();
        assertThat(pod.read("k1")).isEqualTo("new");
        // With most of the repairs still to be made.
        large.start(0);
        IntStream.range(0, 10).forEach(turn -> large.runFor(Duration.ofSeconds(30)));

        large.changelog(0).compact();
        assertThat(new HashSet<>(large.entries()))
                .isEqualTo(IntStream.range(0, keys)
                        .mapToObj(key -> "k" + key + (key % 2 == 0 ? "=newest" : "=new"))
                        .collect(toSet()));
        large.kill(0);
    }
}
