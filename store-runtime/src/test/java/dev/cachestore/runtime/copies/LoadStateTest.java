package dev.cachestore.runtime.copies;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.runtime.loop.MonotonicTime;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadStateTest {
    /** Each load began at 10, and its target is 20. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            UNOPENED        | opened  | 30 | AWAITING_MARKER | 30
            UNOPENED        | marker  | 0  | UNOPENED        | 20
            UNOPENED        | reached | 30 | UNOPENED        | 20
            AWAITING_MARKER | reached | 30 | AWAITING_MARKER | 20
            AWAITING_MARKER | flushed | 30 | AWAITING_MARKER | 30
            AWAITING_MARKER | marker  | 0  | LOADING         | 20
            LOADING         | opened  | 30 | LOADING         | 20
            LOADING         | flushed | 30 | LOADING         | 30
            LOADING         | flushed | 15 | LOADING         | 20
            LOADING         | reached | 9  | LOADING         | 20
            LOADING         | reached | 10 | FINISHING       | 20
            LOADING         | reached | 20 | LOADED          | 20
            FINISHING       | flushed | 30 | FINISHING       | 20
            FINISHING       | reached | 19 | FINISHING       | 20
            FINISHING       | reached | 20 | LOADED          | 20
            LOADED          | reached | 10 | LOADED          | 20
            LOADED          | marker  | 0  | LOADED          | 20
            LOADED          | evicted | 0  | EVICTED         | 20
            EVICTED         | opened  | 30 | EVICTED         | 20
            EVICTED         | reached | 30 | EVICTED         | 20
            """)
    void eachEventLeadsWhereTheClassSays(
            LoadState.Phase from, String event, long time, LoadState.Phase to, long target) {
        LoadState before = new LoadState(from, new MonotonicTime(10), new MonotonicTime(20));
        MonotonicTime at = new MonotonicTime(time);

        LoadState after = switch (event) {
            case "opened" -> before.opened(at);
            case "marker" -> before.markerApplied();
            case "flushed" -> before.flushed(at);
            case "reached" -> before.reached(PartitionCopyTest.snapshot(at, 0, Duration.ZERO));
            default -> before.evicted();
        };

        assertThat(after.phase()).isEqualTo(to);
        assertThat(after.target().nanos()).isEqualTo(target);
    }
}
