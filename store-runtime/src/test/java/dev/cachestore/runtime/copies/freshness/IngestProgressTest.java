package dev.cachestore.runtime.copies.freshness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.runtime.loop.MonotonicTime;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class IngestProgressTest {
    private final IngestProgress tracker = new IngestProgress();

    private static MonotonicTime second(int second) {
        return new MonotonicTime(Duration.ofSeconds(second).toNanos());
    }

    @Test
    void anIdleSourceIsLevelAtEveryLook() {
        observe(second(1), List.of(5L, 0L), List.of(5L, 0L));
        observe(second(100), List.of(5L, 0L), List.of(5L, 0L));

        assertThat(tracker.caughtUpAt()).isEqualTo(second(100));
        assertThat(tracker.stuck()).isFalse();
    }

    @Test
    void aLongLagIsNeverUnderstated() {
        for (int now = 0; now < 1000; now++) {
            observe(second(now), List.of(1000L + now), List.of(700L + now));
            assertThat(second(now - 300).isBefore(tracker.caughtUpAt())).isFalse();
        }

        assertThat(tracker.caughtUpAt().isBefore(second(400))).isFalse();
        assertThat(tracker.stuck()).isFalse();
    }

    @Test
    void onePartitionThatStandsStillIsStuckThoughOthersMove() {
        for (int now = 0; now <= 31; now++) {
            assertThat(tracker.stuck()).isFalse();
            observe(second(now), List.of(9L, (long) now), List.of(5L, (long) now));
        }

        assertThat(tracker.stuck()).isTrue();
        assertThat(tracker.caughtUpAt()).isEqualTo(MonotonicTime.NEVER);
    }

    @Test
    void timeWithoutKafkaIsNotHeldAgainstIngest() {
        observe(second(0), List.of(9L), List.of(5L));
        observe(second(100), List.of(9L), List.of(5L));

        assertThat(tracker.stuck()).isFalse();
    }

    @Test
    void aPositionPastCompactedOffsetsIsNeitherLevelNorStuck() {
        for (int now = 0; now < 100; now++) {
            tracker.observe(second(now), List.of(10L + 2L * now), List.of(5L), List.of(10L + now));
        }

        assertThat(tracker.caughtUpAt()).isEqualTo(MonotonicTime.NEVER);
        assertThat(tracker.stuck()).isFalse();
    }

    private void observe(MonotonicTime at, List<Long> ends, List<Long> ingested) {
        tracker.observe(at, ends, ingested, ingested);
    }
}
