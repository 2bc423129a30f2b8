package dev.cachestore.bench.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class CpuStealTest {
    private int tries;
    private int stolen;

    @Test
    void theFirstQuietTryIsTheLast() {
        assertThat(least(4, 30, 2, 0)).isEqualTo(new CpuSteal<>(2, 2));
        assertThat(tries).isEqualTo(2);
    }

    @Test
    void onABusyHostTheLeastDisturbedTryIsKept() {
        assertThat(least(3, 30, 10, 20, 0)).isEqualTo(new CpuSteal<>(2, 10));
        assertThat(tries).isEqualTo(3);
    }

    /** Each try takes 100 ticks and measures its own number. Only the two cores in use are stolen from. */
    private CpuSteal<Integer> least(int mostTries, int... percents) {
        return CpuSteal.leastDuring(
                mostTries,
                () -> {
                    stolen += percents[tries];
                    return ++tries;
                },
                () -> List.of(line("cpu0", stolen), line("cpu1", stolen), line("cpu10", 0), "intr 1"));
    }

    private String line(String core, int steal) {
        return "%s %d 0 0 0 0 0 0 %d 0 0".formatted(core, 100 * tries - steal, steal);
    }
}
