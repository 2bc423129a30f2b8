package dev.cachestore.runtime.copies.freshness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.runtime.simulation.SimulatedPod;
import dev.cachestore.runtime.simulation.SimulatedStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** While no topic's ends move, a snapshot leaves out the group's offsets. It must still see all that it saw before. */
class IdleSnapshotTest {
    private SimulatedStore store;
    private SimulatedPod pod;

    private void becomeIdle(boolean topicIds) {
        store = new SimulatedStore(1, 2, topicIds);
        store.put(0, "a", "1");
        pod = store.load(0);
        store.runFor(Duration.ofSeconds(3));
    }

    private void takeSnapshot() {
        store.time.advance(Duration.ofMillis(500));
        pod.step(pod.offsets());
    }

    /** How many of them read the group's offsets. */
    private long fullLooksAmong(int snapshots) {
        List<String> calls = new ArrayList<>();
        store.kafka.onCall = calls::add;
        IntStream.range(0, snapshots).forEach(unused -> takeSnapshot());
        return Collections.frequency(calls, "committedOffsets");
    }

    @Test
    void anIdleStoreSeldomReadsTheGroupsOffsetsAndStaysCaughtUp() {
        becomeIdle(true);

        assertThat(fullLooksAmong(100)).isBetween(4L, 6L);
        assertThat(pod.snapshot().caughtUpAt()).isEqualTo(pod.snapshot().takenAt());
    }

    @Test
    void withNoTopicIdsEverySnapshotReadsThem() {
        becomeIdle(false);

        assertThat(fullLooksAmong(10)).isEqualTo(10);
    }

    @Test
    void theFirstSnapshotAfterAWriteShowsItsLag() {
        becomeIdle(true);
        store.put(0, "a", "2");

        takeSnapshot();

        assertThat(pod.snapshot().sourceLag()).isEqualTo(1);
        assertThat(pod.snapshot().caughtUpAt().isBefore(pod.snapshot().takenAt()))
                .isTrue();
    }

    @Test
    void theFirstSnapshotAfterACutShowsTheDamage() {
        becomeIdle(true);
        store.changelog(1).electLeader(0);

        takeSnapshot();

        assertThat(pod.snapshot().integrity().damaged()).containsExactly(1);
    }

    @Test
    void theFirstSnapshotAfterTheSourceIsReplacedShowsThatItIsGone() {
        becomeIdle(true);
        store.kafka.createTopic(SimulatedStore.SOURCE, "another-id", 1);
        store.put(0, "a", "other"); // It has the same end as before.

        takeSnapshot();

        assertThat(pod.snapshot().sourceGone()).isTrue();
    }
}
