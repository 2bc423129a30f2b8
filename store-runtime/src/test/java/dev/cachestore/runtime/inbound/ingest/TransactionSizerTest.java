package dev.cachestore.runtime.inbound.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.runtime.loop.MonotonicTime;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class TransactionSizerTest {
    private static final long LARGE_RECORD = 8 << 20;
    private static final Duration SLOW = Duration.ofSeconds(15);
    private static final Duration QUICK = Duration.ofMillis(20);

    private final TransactionSizer sizer = new TransactionSizer();

    @Test
    void patienceDoublesUpToALimitForARecordThatAQuotaHoldsUp() {
        for (int expected : new int[] {2, 4, 8, 16, 16}) {
            sizer.failed(LARGE_RECORD, SLOW, true, minute(0));

            assertThat(sizer.patience(minute(0))).isEqualTo(expected);
        }
    }

    @Test
    void patienceLastsWhileCommitsAreSlowAndThenEnds() {
        sizer.failed(LARGE_RECORD, SLOW, true, minute(0));
        sizer.committed(LARGE_RECORD, SLOW, minute(4));
        sizer.committed(100, QUICK, minute(8));

        assertThat(sizer.patience(minute(8))).isEqualTo(2);
        assertThat(sizer.patience(minute(10))).isEqualTo(1);
    }

    @Test
    void aSlowCommitDoesNotBringBackPatienceThatHasEnded() {
        sizer.failed(LARGE_RECORD, SLOW, true, minute(0));
        sizer.committed(100, SLOW, minute(10));

        assertThat(sizer.patience(minute(10))).isEqualTo(1);
    }

    private static MonotonicTime minute(int minute) {
        return new MonotonicTime(Duration.ofMinutes(minute).toNanos());
    }
}
