package dev.cachestore.operator;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlowStoreLimiterTest {
    private final AtomicLong nanos = new AtomicLong();
    private final SlowStoreLimiter limiter = new SlowStoreLimiter(nanos::get);

    @Test
    void slowStoresShareHalfTheThreadsAndTheOthersGoOn() {
        take("slow", Duration.ofSeconds(5));
        take("quick", Duration.ofSeconds(3));

        assertThat(whileSlowStoresRun(SlowStoreLimiter.THREADS / 2, () -> List.of(runs("slow", 1), runs("quick", 1))))
                .containsExactly(false, true);
        assertThat(whileSlowStoresRun(SlowStoreLimiter.THREADS / 2 - 1, () -> runs("slow", 1)))
                .isTrue();
    }

    @Test
    void anEditIsLookedAtWithoutWaiting() {
        take("slow", Duration.ofSeconds(5));

        assertThat(whileSlowStoresRun(SlowStoreLimiter.THREADS / 2, () -> runs("slow", 2)))
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({"59, false", "61, true"})
    void aStoreCountsAsSlowUntilItIsQuickAMinuteLater(int seconds, boolean forgiven) {
        take("slow", Duration.ofSeconds(5));
        nanos.addAndGet(Duration.ofSeconds(seconds).toNanos());
        take("slow", Duration.ZERO);

        assertThat(whileSlowStoresRun(SlowStoreLimiter.THREADS / 2, () -> runs("slow", 1)))
                .isEqualTo(forgiven);
    }

    private void take(String uid, Duration time) {
        assertThat(limiter.run(uid, 1, () -> nanos.addAndGet(time.toNanos()))).isPresent();
    }

    private boolean runs(String uid, long generation) {
        return limiter.run(uid, generation, () -> true).isPresent();
    }

    /** Each reconciliation runs inside the one before, so all of them hold a place at once. */
    private <T> T whileSlowStoresRun(int count, Supplier<T> action) {
        if (count == 0) {
            return action.get();
        }
        take("other" + count, Duration.ofSeconds(5));
        return limiter.run("other" + count, 1, () -> whileSlowStoresRun(count - 1, action))
                .orElseThrow();
    }
}
