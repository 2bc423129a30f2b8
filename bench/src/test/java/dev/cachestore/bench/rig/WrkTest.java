package dev.cachestore.bench.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class WrkTest {
    @Test
    void aCountWithAnAnswerTakesTheTimeThatWasAskedFor() {
        assertThat(Wrk.untilAnswered(10, seconds -> new Wrk.Count(1, seconds))).isEqualTo(new Wrk.Count(1, 10));
    }

    @Test
    void aColdServerIsReadUntilItAnswersAndTheWaitCountsAgainstIt() {
        Wrk.Count count = Wrk.untilAnswered(1, seconds -> new Wrk.Count(seconds < 3 ? 0 : 70, seconds));

        assertThat(count).isEqualTo(new Wrk.Count(70, 1 + 2 + 4));
    }

    @Test
    void aServerThatNeverAnswersEndsTheRun() {
        assertThatThrownBy(() -> Wrk.untilAnswered(1, seconds -> new Wrk.Count(0, seconds)))
                .hasMessageContaining("none in 31 s");
    }
}
