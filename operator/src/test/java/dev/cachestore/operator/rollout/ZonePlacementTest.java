package dev.cachestore.operator.rollout;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.operator.Fixtures;
import dev.cachestore.operator.Fixtures.FakePod;
import dev.cachestore.operator.model.ConditionResult;
import dev.cachestore.operator.model.PlacementRevision;
import dev.cachestore.operator.model.Reason;
import dev.cachestore.operator.model.StoreVersion;
import dev.cachestore.operator.status.ReadyCondition;
import dev.cachestore.protocol.placement.Placement;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Three pods in two zones, where the pod that is alone needs memory for every partition. */
class ZonePlacementTest {
    private static final StoreVersion STORE = Fixtures.store("replicas: 3");

    private Placement placement = PlacementPlanner.next(STORE, "id", null, List.of());

    @Test
    void thePodThatIsAloneTakesWhatFitsAndGivesItBackAsTheDataGrows() {
        assertThat(settle(1 << 20).message()).doesNotContain("zone");
        assertThat(heldByThePodThatIsAlone()).isEqualTo(12);

        settle(7 << 20);
        assertThat(heldByThePodThatIsAlone()).as("84%% full").isEqualTo(12);

        assertThat(settle(8 << 20).message()).contains("2 of 12 partitions have all their copies in one zone");
        assertThat(heldByThePodThatIsAlone()).isEqualTo(10);

        settle(7 << 20);
        assertThat(heldByThePodThatIsAlone()).as("70%% full").isEqualTo(10);

        settle(12 << 20);
        assertThat(heldByThePodThatIsAlone()).as("its share").isEqualTo(8);
    }

    @Test
    void aRestartMovesNothing() {
        settle(1 << 20);
        List<FakePod> pods = pods(1 << 20);
        pods.get(2).node = null;
        pods.get(2).zone = null;
        pods.get(2).answers = false;

        assertThat(PlacementPlanner.next(STORE, "id", placement, FakePod.states(pods)))
                .isEqualTo(placement);
        assertThat(PlacementPlanner.next(STORE, "id", placement, FakePod.states(pods.subList(0, 2))))
                .isEqualTo(placement);
    }

    @Test
    void podsOfTheFirstReleaseAreReplacedThoughTheyCannotReadZones() {
        settle(1 << 20);
        List<FakePod> pods = pods(1 << 20);
        pods.forEach(pod -> pod.outdated = pod.firstRelease = true);

        assertThat(RollingRestart.podsToReplace(placement, FakePod.states(pods), true))
                .hasSize(1);
    }

    @Test
    void aPodThatCanReadZonesDoesNotFollowUntilItHasThem() {
        FakePod pod = new FakePod(0, placement);
        placement = PlacementPlanner.next(STORE, "id", placement, FakePod.states(pods(12 << 20)));

        assertThat(placement.partitions()).isEqualTo(pod.follows.partitions());
        assertThat(pod.state().follows(PlacementRevision.of(placement))).isFalse();
    }

    private ConditionResult settle(long bytesInEach) {
        for (int step = 0; step < 3; step++) {
            placement = PlacementPlanner.next(STORE, "id", placement, FakePod.states(pods(bytesInEach)));
        }
        ConditionResult ready = ReadyCondition.of(STORE, placement, FakePod.states(pods(bytesInEach)));
        assertThat(ready.reason()).isEqualTo(Reason.Serving);
        return ready;
    }

    private List<FakePod> pods(long bytesInEach) {
        List<FakePod> pods = FakePod.all(placement);
        for (FakePod pod : pods) {
            pod.zone = pod.ordinal < 2 ? "a" : "b";
            pod.node = "node" + pod.ordinal;
            pod.bytesInEach = bytesInEach;
        }
        return pods;
    }

    private int heldByThePodThatIsAlone() {
        return new FakePod(2, placement).held().size();
    }
}
