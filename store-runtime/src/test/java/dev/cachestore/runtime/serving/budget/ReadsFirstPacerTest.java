package dev.cachestore.runtime.serving.budget;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cachestore.runtime.loop.MonotonicTime;
import dev.cachestore.runtime.loop.Pacer;
import dev.cachestore.runtime.simulation.ManualTime;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A loop that always has work, in steps of a millisecond, on a clock that is moved by hand. */
class ReadsFirstPacerTest {
    private static final Duration STEP = Duration.ofMillis(1);
    private static final long RECORDS_PER_STEP = 250;

    private final ManualTime time = new ManualTime();
    private double reads = 0.9;
    private long backlog = 100_000_000;
    private long cpuNanos;
    private Pacer pacer = onCores(1);

    private Pacer onCores(int cores) {
        return new ReadsFirstPacer(cores, () -> reads, () -> backlog, () -> cpuNanos, time);
    }

    /** Returns the share of that time in which the loop ran. */
    private double run(Duration duration, long writesPerSecond) {
        MonotonicTime start = time.now();
        long cpuAtStart = cpuNanos;
        while (!time.isOlderThan(start, duration)) {
            time.advance(STEP);
            cpuNanos += STEP.toNanos();
            Duration pause = pacer.pauseAfterStep();
            time.advance(pause);
            backlog = Math.max(
                    0,
                    backlog
                            - RECORDS_PER_STEP
                            + writesPerSecond * STEP.plus(pause).toMillis() / 1000);
        }
        return (double) (cpuNanos - cpuAtStart) / time.age(start).toNanos();
    }

    @ParameterizedTest
    @CsvSource({"1, 0.01, 1", "1, 0.25, 0.2", "1, 1, 0.04", "2, 0.25, 0.6", "2, 2, 0.04", "4, 1, 1"})
    void aBurstGetsWhatTheReadsLeaveHoweverLongItTakes(int cores, double readCores, double share) {
        pacer = onCores(cores);
        reads = readCores;

        assertThat(run(Duration.ofMinutes(3), 0)).isCloseTo(share, within(0.005));
    }

    @Test
    void aLoopThatKeepsUpNeverPauses() {
        backlog = 5000;

        assertThat(run(Duration.ofSeconds(10), 250_000)).isEqualTo(1);
    }

    @Test
    void writesThatGoOnAreCaughtUpWithAndALaterBurstGivesWayAgain() {
        backlog = 20_000;
        var unused = run(Duration.ofMinutes(10), 100_000);
        assertThat(backlog).as("under a minute of writes").isLessThan(6_000_000);

        unused = run(Duration.ofMinutes(5), 0);
        backlog = 100_000_000;
        assertThat(run(Duration.ofMinutes(1), 0)).isCloseTo(0.04, within(0.005));
    }

    @Test
    void aLongStepIsPaidForInShortPausesThatSoonEnd() {
        var unused = run(Duration.ofSeconds(1), 0);
        cpuNanos += Duration.ofSeconds(10).toNanos();

        assertThat(pacer.pauseAfterStep()).isEqualTo(Duration.ofMillis(100));
        unused = run(Duration.ofSeconds(2), 0);
        assertThat(run(Duration.ofSeconds(10), 0)).isCloseTo(0.04, within(0.005));
    }
}
