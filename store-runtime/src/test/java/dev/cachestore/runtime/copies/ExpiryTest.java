package dev.cachestore.runtime.copies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.runtime.simulation.SimulatedPod;
import dev.cachestore.runtime.simulation.SimulatedStore;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The real engine, on a clock that the test moves. */
class ExpiryTest {
    private static final Duration TTL = Duration.ofSeconds(100);

    enum Kind {
        MEMORY,
        DISK,
        MEMORY_WITHOUT_CHANGELOG,
        DISK_WITHOUT_CHANGELOG
    }

    private SimulatedStore store;
    private SimulatedPod primary;
    private SimulatedPod secondary;

    @TempDir
    Path disks;

    private void start(Kind kind) {
        store = (kind.name().endsWith("CHANGELOG") ? SimulatedStore.withoutChangelog(2) : new SimulatedStore(2, 1))
                .withTtl("100s");
        store.disks = kind.name().startsWith("DISK") ? disks : null;
        primary = store.load(0);
        secondary = kind.name().endsWith("CHANGELOG") ? store.load(1) : store.load(1, "USE_REPLICA_ONLY=true");
    }

    @AfterEach
    void stop() {
        List.of(0, 1).forEach(store::kill);
    }

    private static long keys(SimulatedPod pod) {
        return pod.engine().copies().all().stream()
                .mapToLong(copy -> copy.progress().keys())
                .sum();
    }

    @ParameterizedTest
    @EnumSource
    void anEntryIsAbsentFromTheMillisecondOfItsTimeEvenIfNoLoopRuns(Kind kind) {
        start(kind);
        Instant written = store.time.wallTime();
        store.put(0, "a", "1", written);
        store.run();

        store.time.advance(
                Duration.between(store.time.wallTime(), written.plus(TTL)).minusMillis(1));
        assertThat(List.of(primary.read("a"), secondary.read("a"))).containsOnly("1");
        store.time.advance(Duration.ofMillis(1));
        assertThat(List.of(primary.read("a"), secondary.read("a"))).containsOnly("404");

        assertThat(store.load(1).read("a")).isEqualTo("404");
    }

    @ParameterizedTest
    @EnumSource
    void aRecordThatHasExpiredAlreadyDeletesAndOneWithNoTimestampCountsFromItsIngest(Kind kind) {
        start(kind);
        store.put(0, "old", "1");
        store.put(0, "old", "2", store.time.wallTime().minus(TTL));
        store.put(0, "undated", "1", Instant.ofEpochMilli(-1));
        store.run();
        assertThat(keys(primary)).isOne();

        store.runFor(TTL.minusSeconds(10));
        assertThat(List.of(primary.read("old"), primary.read("undated"))).containsExactly("404", "1");
        store.runFor(Duration.ofSeconds(10));
        assertThat(primary.read("undated")).isEqualTo("404");
    }

    @Test
    void thePrimaryWritesOneTombstoneAndTheSecondaryOnlyIfThePrimaryDoesNot() {
        start(Kind.MEMORY);
        store.put(0, "a", "1");
        store.runFor(TTL.plusSeconds(30));
        assertThat(store.entries()).containsExactly("a=1", "a=");

        store.put(0, "b", "1");
        store.run();
        store.kill(0);
        store.runFor(TTL.plusSeconds(5));
        assertThat(store.entries()).endsWith("b=1");
        store.runFor(Duration.ofSeconds(15));
        assertThat(store.entries()).endsWith("b=1", "b=");
    }

    @ParameterizedTest
    @EnumSource(names = {"MEMORY", "DISK"})
    void aTombstoneThatComesAfterANewerWriteLosesAndIsRepairedBeforeCompaction(Kind kind) {
        start(kind);
        store.put(0, "a", "old");
        store.runFor(TTL.minusSeconds(3));
        store.put(0, "a", "new");
        // Ingest commits between the reader's poll and its sweep.
        store.kafka.onCall = call -> {
            if (call.equals("send")) {
                store.kafka.onCall = other -> {};
                primary.run(primary.ingest());
            }
        };
        store.time.advance(Duration.ofSeconds(4));
        primary.run(primary.reader());
        assertThat(store.entries()).startsWith("a=old", "a=new", "a=");

        store.runFor(Duration.ofSeconds(10));

        assertThat(List.of(primary.read("a"), secondary.read("a"))).containsOnly("new");
        store.changelog(0).compact();
        assertThat(store.entries()).containsExactly("a=new");
    }

    @ParameterizedTest
    @EnumSource(names = {"MEMORY", "DISK"})
    void aValueThatLostToADeleteLeavesTheChangelogEvenIfTheDeleteIsForgottenFirst(Kind kind) {
        start(kind);
        store.kill(1);
        store.put(0, "a", null);
        store.run();
        store.put(1, "a", "older", store.time.wallTime().minusSeconds(10));
        primary.run(primary.ingest());
        IntStream.range(0, 12).forEach(turn -> primary.step(primary.reader()));
        // With no snapshots, the copy is not known to be current, and so repairs nothing.
        store.time.advance(TTL.multipliedBy(2));
        primary.run(primary.reader());
        assertThat(store.entries()).endsWith("a=older");
        if (kind == Kind.DISK) {
            store.start(0);
        }

        store.runFor(Duration.ofSeconds(10));

        assertThat(store.entries()).containsExactly("a=", "a=older", "a=");
    }

    @Test
    void aTombstoneThatCannotBeSentIsSentLater() {
        start(Kind.MEMORY);
        store.kill(1);
        store.put(0, "a", "1");
        store.runFor(TTL.minusSeconds(3));
        store.kafka.failOnce("send");

        store.runFor(Duration.ofSeconds(10));

        assertThat(store.entries()).containsExactly("a=1", "a=");
    }

    @Test
    void aTombstoneThatIsSlowToArriveIsNotSentAgain() {
        start(Kind.MEMORY);
        store.kill(1);
        store.put(0, "a", "1");
        store.kafka.undelivered = new ArrayList<>();
        store.runFor(TTL);

        store.runFor(Duration.ofSeconds(30));
        store.kafka.undelivered.forEach(Runnable::run);
        store.kafka.undelivered = null;
        store.runFor(Duration.ofSeconds(30));

        assertThat(store.entries()).containsExactly("a=1", "a=");
    }

    @ParameterizedTest
    @EnumSource
    void underEndlessNewKeysAStoreStaysLevel(Kind kind) {
        start(kind);
        store.kill(1);
        List<Long> bytes = new ArrayList<>();
        for (int second = 0; second < 12 * TTL.toSeconds(); second++) {
            for (int key = 0; key < 20; key++) {
                store.put(key % 2, second + "/" + key, Long.toHexString(new Random(second * 20L + key).nextLong()));
            }
            for (int step = 0; step < 4; step++) {
                store.time.advance(Duration.ofMillis(215));
                store.step();
            }
            assertThat(keys(primary)).isLessThan(21 * TTL.toSeconds());
            bytes.add(primary.engine().copies().memory().usedBytes());
        }

        if (store.disks == null) {
            assertThat(Collections.max(bytes.subList(900, 1200)))
                    .isLessThan(Collections.max(bytes.subList(300, 600)) * 11 / 10);
        }
        store.runFor(TTL.multipliedBy(3));
        assertThat(keys(primary)).isZero();
        store.changelog(0).compact();
        assertThat(store.entries()).allMatch(entry -> entry.endsWith("="));
        assertThat(primary.engine().copies().memory().usedBytes()).isLessThan(50_000);
        if (store.disks != null) {
            await().until(() ->
                    Stream.of(disks.resolve("pod-0/test.cachestore").toFile().listFiles())
                                    .mapToLong(File::length)
                                    .sum()
                            < 100_000);
        }
    }
}
