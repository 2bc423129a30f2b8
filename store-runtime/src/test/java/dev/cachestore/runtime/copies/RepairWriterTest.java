package dev.cachestore.runtime.copies;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.runtime.simulation.SimulatedPod;
import dev.cachestore.runtime.simulation.SimulatedStore;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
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
}
