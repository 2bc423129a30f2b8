package dev.cachestore.operator.topic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.operator.Fixtures;
import dev.cachestore.operator.rollout.PlacementPlanner;
import dev.cachestore.protocol.changelog.TopicConfiguration;
import dev.cachestore.protocol.status.PodStatus;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.junit.jupiter.api.Test;

class CompactionHoldTest {
    private static final String LAG = "min.compaction.lag.ms";
    private static final String NEVER = String.valueOf(Long.MAX_VALUE);

    @Test
    void itIsHeldFromWhenAPartitionFitsNowhereUntilAllAreLoadedAgain() {
        Fixtures.FakePod pod =
                new Fixtures.FakePod(0, PlacementPlanner.next(Fixtures.store("replicas: 1"), "id", null, List.of()));
        pod.loaded.remove(3);
        assertThat(lagAfter("1000", pod)).isEqualTo("1000");

        pod.neededBytes = 1 << 30;
        assertThat(lagAfter("1000", pod)).isEqualTo(NEVER);

        pod.neededBytes = 0; // It has restarted with more memory, and is loading.
        assertThat(lagAfter(NEVER, pod)).isEqualTo(NEVER);

        pod.loaded.add(3);
        assertThat(lagAfter(NEVER, pod)).isEqualTo("1000");
    }

    @Test
    void itIsHeldWhileTheOnlyHoldersDiskIsFull() {
        Fixtures.FakePod pod =
                new Fixtures.FakePod(0, PlacementPlanner.next(Fixtures.store("replicas: 1"), "id", null, List.of()));
        pod.disk = new PodStatus.Disk(1, 1, 2);

        assertThat(lagAfter("1000", pod)).isEqualTo(NEVER);
    }

    private static String lagAfter(String actual, Fixtures.FakePod pod) {
        return CompactionHold.of(12, Fixtures.FakePod.states(List.of(pod)))
                .appliedTo(
                        Map.of(LAG, "1000"), new TopicConfiguration(new Config(List.of(new ConfigEntry(LAG, actual)))))
                .get(LAG);
    }
}
