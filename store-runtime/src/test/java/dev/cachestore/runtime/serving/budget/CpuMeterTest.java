package dev.cachestore.runtime.serving.budget;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CpuMeterTest {
    /** Keeps this thread busy until a measurement has been taken that began after the call. */
    private static CpuMeter.Use whileBusy(CpuMeter meter) {
        CpuMeter.Use use = meter.latest();
        for (int seen = 0; seen < 2; ) {
            CpuMeter.Use next = meter.latest();
            seen += next.equals(use) ? 0 : 1;
            use = next;
        }
        return use;
    }

    @Test
    void onlyAnEventLoopsWorkCountsAsReads() {
        CpuMeter meter = new CpuMeter();
        assertThat(whileBusy(meter).reads()).isZero();

        meter.addThisThread();
        assertThat(whileBusy(meter).reads()).isPositive();
    }
}
