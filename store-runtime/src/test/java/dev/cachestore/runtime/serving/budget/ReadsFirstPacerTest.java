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
    private long backlog = 5_000_000;
    private long cpuNanos;
    private double cores = 1;
    private CpuMeter.Use use = new CpuMeter.Use(time.now(), 0, 0, cores);
    private long measuredCpuNanos;
    private final Pacer pacer = new ReadsFirstPacer(this::measure, () -> backlog, () -> cpuNanos, time);

    /** Other threads do as much again for the loop as it does itself. */
    private CpuMeter.Use measure() {
        if (time.isOlderThan(use.at(), Duration.ofMillis(100))) {
            double own =
                    (double) (cpuNanos - measuredCpuNanos) / time.age(use.at()).toNanos();
            use = new CpuMeter.Use(time.now(), reads, reads + 2 * own, cores);
            measuredCpuNanos = cpuNanos;
        }
        return use;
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
    @CsvSource({
        "1, 0.01, 1, 1",
        "1, 0.2, 0.1, 0.2",
        "1, 1, 0.035, 0.045",
        "2, 0.2, 0.4, 0.7",
        "2, 2, 0.035, 0.045",
        "4, 1, 1, 1",
        "0.5, 0.1, 0.05, 0.1"
    })
    void aBurstGetsWhatTheReadsLeave(double limit, double readCores, double least, double most) {
        cores = limit;
        reads = readCores;
        var unused = run(Duration.ofSeconds(2), 0);

        assertThat(run(Duration.ofSeconds(15), 0)).isBetween(least, most);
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
        backlog = 2_000_000;
        assertThat(run(Duration.ofMinutes(3), 0)).isCloseTo(0.04, within(0.005));
    }

    @ParameterizedTest
    @CsvSource({"50000000, 0", "2000000, 9900"})
    void aBacklogThatWouldTakeHoursAtTheLeastShareGetsMore(long waiting, long writesPerSecond) {
        backlog = waiting;

        var unused = run(Duration.ofMinutes(13), writesPerSecond);

        assertThat(backlog).isLessThan(20_000);
    }

    @Test
    void aLongStepIsPaidForInShortPausesThatSoonEnd() {
        var unused = run(Duration.ofSeconds(2), 0);
        cpuNanos += Duration.ofSeconds(10).toNanos();

        assertThat(pacer.pauseAfterStep()).isEqualTo(Duration.ofMillis(100));
        unused = run(Duration.ofSeconds(2), 0);
        assertThat(run(Duration.ofSeconds(10), 0)).isCloseTo(0.04, within(0.005));
    }
}
