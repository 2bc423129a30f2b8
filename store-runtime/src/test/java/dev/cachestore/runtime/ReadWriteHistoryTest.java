package dev.cachestore.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The fault test's checker can fail. The key is written at times 10 and 20, and deleted at 30; each takes 5. */
class ReadWriteHistoryTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "a plain read may be old,                  0,  0, 40, 200 k=0, true",
        "a write in flight may show,               0,  0, 22, 200 k=1, true",
        "a delete in flight may show,              0,  0, 32, 404,     true",
        "a write in flight need not show,          0, 22, 23, 200 k=0, true",
        "unavailable is never wrong,               2, 40, 41, 503,     true",
        "404 for a key that is present,            0,  0, 29, 404,     false",
        "a value that was aborted,                 0,  0, 40, 200 no,  false",
        "a value from the future,                  0,  0, 19, 200 k=1, false",
        "an after read of an earlier value,        1,  0, 40, 200 k=0, false",
        "a consistent read of an earlier value,    0, 26, 27, 200 k=0, false",
        "a consistent read of a deleted key,       0, 36, 37, 200 k=1, false",
        "a server error,                           0,  0, 40, 500,     false"
    })
    void judges(String name, int after, long freshAt, long endedAt, String answer, boolean right) {
        ReadWriteHistory history = new ReadWriteHistory();
        for (long time = 10; time <= 30; time += 10) {
            history.begin("k", time == 30, time).ackedAt = time + 5;
        }

        history.add(new ReadWriteHistory.Read(
                "k", name, after, freshAt, endedAt, endedAt, answer.replaceFirst("k=(\\d)", "{\"v\":\"k:$1\"}")));

        assertThat(history.violations()).hasSize(right ? 0 : 1);
    }

    @ParameterizedTest
    @CsvSource({"1, false, true", "1, true, false", "3, false, false", "3, true, true"})
    void aValueIsRightOnlyUntilItExpires(int second, boolean absent, boolean right) {
        ReadWriteHistory history = new ReadWriteHistory();
        history.begin("k", false, 0).expiresAt = 2_000_000_000L;
        long at = second * 1_000_000_000L;

        history.add(new ReadWriteHistory.Read(
                "k", "plain", 0, 0, at, at, absent ? "404" : "200 " + ReadWriteHistory.value("k", 0)));

        assertThat(history.violations()).hasSize(right ? 0 : 1);
    }
}
