package dev.cachestore.runtime.copies;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.protocol.changelog.LogEnd;
import dev.cachestore.protocol.changelog.TopicConfiguration;
import dev.cachestore.runtime.copies.freshness.OffsetSnapshot;
import dev.cachestore.runtime.copies.freshness.RecordQuality;
import dev.cachestore.runtime.expiry.Expiry;
import dev.cachestore.runtime.loop.MonotonicTime;
import dev.cachestore.runtime.loop.SystemTime;
import dev.cachestore.runtime.storage.StoredPartition;
import dev.cachestore.runtime.storage.TestPartition;
import dev.cachestore.runtime.storage.memory.MemoryStorage;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartitionCopyTest {
    private static final OffsetSnapshot.Integrity INTACT =
            new OffsetSnapshot.Integrity(List.of(0), Set.of(), Set.of(), Set.of(), Instant.EPOCH, true);

    private final StoredPartition stored =
            new MemoryStorage(TestPartition.context(SystemTime.INSTANCE), 1 << 20, null).partition(0, 0, null);
    private final PartitionCopy copy =
            new PartitionCopy(0, stored, SystemTime.INSTANCE, new Expiry("", SystemTime.INSTANCE), 1, 0);

    static OffsetSnapshot snapshot(MonotonicTime at, long end, Duration compactionLag) {
        return new OffsetSnapshot(
                at,
                at,
                List.of(),
                List.of(),
                List.of(),
                List.of(end),
                0L,
                false,
                0,
                RecordQuality.UNKNOWN,
                false,
                new OffsetSnapshot.TopicLimits(1, Duration.ofDays(1), compactionLag, TopicConfiguration.UNKNOWN),
                INTACT);
    }

    @BeforeEach
    void mark() {
        stored.apply(new StoredPartition.Batch(0, new OffsetAndMetadata(0), List.of(), true), (key, won) -> {});
        copy.resume(Duration.ZERO, Duration.ZERO);
    }

    @Test
    void flushesThatNeverPauseDoNotKeepACopyLoading() {
        MonotonicTime flush = MonotonicTime.NEVER;
        for (int round = 1; round <= 3; round++) {
            copy.onSnapshot(snapshot(MonotonicTime.now(), round, Duration.ZERO), null);
            flush = MonotonicTime.now();
            copy.raiseLoadTarget(flush);
            copy.advanceTo(new OffsetAndMetadata(round), true);
        }

        assertThat(copy.isLoaded()).isTrue();
        assertThat(copy.mayServeOlderThan(flush)).isTrue();
    }

    @Test
    void aFlushHoldsBackACopyThatItDoesNotWaitFor() {
        copy.onSnapshot(snapshot(MonotonicTime.now(), 1, Duration.ZERO), null);
        MonotonicTime flush = MonotonicTime.now();
        copy.raiseLoadTarget(flush);
        assertThat(copy.mayServeOlderThan(flush)).isFalse();

        copy.advanceTo(new OffsetAndMetadata(1), true);

        assertThat(copy.isLoaded()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"PT1H, false, true", "PT30S, false, false", "PT30S, true, true"})
    void aSnapshotThatCompactionMayHaveOvertakenEndsNoLoad(Duration compactionLag, boolean drained, boolean loaded) {
        OffsetSnapshot old = snapshot(MonotonicTime.now().minus(Duration.ofMinutes(1)), 1, compactionLag);
        copy.onSnapshot(
                new OffsetSnapshot(
                        old.takenAt(),
                        MonotonicTime.now(),
                        List.of(),
                        List.of(),
                        List.of(),
                        List.of(1L),
                        0L,
                        false,
                        0,
                        RecordQuality.UNKNOWN,
                        false,
                        old.limits(),
                        INTACT),
                null);
        copy.advanceTo(new OffsetAndMetadata(1), drained);

        assertThat(copy.isLoaded()).isEqualTo(loaded);
    }

    @Test
    void recordsOfANewLeaderDoNotReachASnapshotOfTheOldOne() {
        copy.onSnapshot(snapshot(MonotonicTime.now(), 1, Duration.ZERO), null);
        copy.advanceTo(new OffsetAndMetadata(1, Optional.of(1), ""), true);

        assertThat(copy.isLoaded()).isFalse();
    }

    @Test
    void aPollWithNoRecordOfThePartitionLeavesTheEpochThatShowsACut() {
        copy.resume(Duration.ZERO, Duration.ZERO);
        copy.advanceTo(new OffsetAndMetadata(7, Optional.of(3), ""), true);

        copy.advanceTo(new OffsetAndMetadata(7), true);

        assertThat(copy.resume(Duration.ZERO, Duration.ZERO).leaderEpoch()).contains(3);
    }

    /** The pod was away while the changelog lost its tail and was mended, so no snapshot of its own has shown the loss. */
    @ParameterizedTest
    @CsvSource({"29, false", "48, true"})
    void recordsThatANewLeaderLacksDoNotReachASnapshotOfIt(long endOfOldEpoch, boolean loaded) {
        copy.advanceTo(new OffsetAndMetadata(48, Optional.of(0), ""), true);
        MonotonicTime now = MonotonicTime.now();

        copy.onSnapshot(
                new OffsetSnapshot(
                        now,
                        now,
                        List.of(),
                        List.of(),
                        List.of(),
                        List.of(48L),
                        0L,
                        false,
                        0,
                        RecordQuality.UNKNOWN,
                        false,
                        new OffsetSnapshot.TopicLimits(
                                1, Duration.ofDays(1), Duration.ZERO, TopicConfiguration.UNKNOWN),
                        new OffsetSnapshot.Integrity(List.of(1), Set.of(), Set.of(), Set.of(), Instant.EPOCH, true)),
                new LogEnd(endOfOldEpoch, 0));

        assertThat(copy.isLoaded()).isEqualTo(loaded);
    }
}
