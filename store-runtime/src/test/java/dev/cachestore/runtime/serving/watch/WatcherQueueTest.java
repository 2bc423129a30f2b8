package dev.cachestore.runtime.serving.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cachestore.runtime.serving.budget.RequestMemory;
import dev.cachestore.runtime.serving.budget.RequestMemoryFullException;
import dev.cachestore.runtime.serving.budget.Reservation;
import dev.cachestore.runtime.simulation.ManualTime;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;

class WatcherQueueTest {
    private static final long BYTES = 1 << 20;
    private static final Duration SECOND = Duration.ofSeconds(1);

    private final ManualTime clock = new ManualTime();
    private final RequestMemory memory = new RequestMemory(0, () -> 0);
    private final WatcherQueue queue = new WatcherQueue(memory, clock);
    private final List<WatcherQueue.Place> places =
            Stream.generate(queue::newPlace).limit(20).toList();
    private final WatcherQueue.Place last = queue.newPlace();

    @Test
    void aWatcherWaitsForAsLongAsTheLineMovesAndNobodyPassesIt() {
        fillBudget();
        try (Reservation beside = memory.reserveBesideBudget().orElseThrow()) {
            assertThat(places).noneMatch(this::getsTurn);
        }

        for (int first = 0; first < places.size(); first++) {
            List<WatcherQueue.Place> behind = places.subList(first + 1, places.size());
            assertThat(behind).noneMatch(this::getsTurn);
            assertThat(during(places.get(first), () -> {
                        assertThat(behind).noneMatch(this::getsTurn);
                        clock.advance(WatcherQueue.LONGEST_STANDSTILL.minus(SECOND));
                        assertThat(behind).noneMatch(this::getsTurn);
                    }))
                    .isTrue();
        }
    }

    @Test
    void aLineThatStandsStillEndsThoseWhoHaveWaitedTooLong() {
        fillBudget();
        try (Reservation beside = memory.reserveBesideBudget().orElseThrow()) {
            assertThat(places.subList(0, 2)).noneMatch(this::getsTurn);
            clock.advance(WatcherQueue.LONGEST_STANDSTILL.plus(SECOND));

            assertThat(getsTurn(places.get(2))).as("a newcomer").isFalse();
            assertThatThrownBy(() -> getsTurn(places.get(1))).isInstanceOf(RequestMemoryFullException.class);
            assertThatThrownBy(() -> getsTurn(places.get(0))).isInstanceOf(RequestMemoryFullException.class);
        }
    }

    @Test
    void aLineAlsoStandsStillBehindTurnsThatDoNotEnd() {
        assertThatThrownBy(() -> duringEveryTurn(0, () -> {
                    assertThat(getsTurn(last)).isFalse();
                    clock.advance(WatcherQueue.LONGEST_STANDSTILL.plus(SECOND));
                    getsTurn(last);
                }))
                .isInstanceOf(RequestMemoryFullException.class);
    }

    @Test
    void aLineMovesWhenAWatcherInItFindsRoomWithNoTurn() {
        fillBudget();
        try (Reservation beside = memory.reserveBesideBudget().orElseThrow()) {
            assertThat(places).noneMatch(this::getsTurn);

            for (WatcherQueue.Place place : places.subList(0, 3)) {
                clock.advance(WatcherQueue.LONGEST_STANDSTILL.minus(SECOND));
                assertThat(getsTurn(last)).isFalse();
                place.leaveServed();
            }
        }
    }

    @Test
    void onlyAFewHaveATurnAtOnceAndOneThatLeavesHoldsNobodyUp() {
        WatcherQueue.Place next = places.get(WatcherQueue.TURNS_AT_ONCE);
        duringEveryTurn(0, () -> assertThat(getsTurn(next)).isFalse());
        assertThat(getsTurn(last)).isFalse();

        next.leave();

        assertThat(getsTurn(last)).isTrue();
    }

    @Test
    void aTurnThatFailsGivesItsRoomBack() {
        fillBudget();
        for (WatcherQueue.Place place : places) {
            assertThatThrownBy(() -> during(place, () -> {
                        throw new KafkaException("away");
                    }))
                    .hasMessage("away");
        }
    }

    private void duringEveryTurn(int taken, Runnable work) {
        if (taken == WatcherQueue.TURNS_AT_ONCE) {
            work.run();
        } else {
            assertThat(during(places.get(taken), () -> duringEveryTurn(taken + 1, work)))
                    .isTrue();
        }
    }

    private void fillBudget() {
        memory.reserve(RequestMemory.Use.TRANSFER).acquire(memory.largestTransfer());
    }

    private boolean getsTurn(WatcherQueue.Place place) {
        return during(place, () -> {});
    }

    private static boolean during(WatcherQueue.Place place, Runnable work) {
        return place.tryTurn(RequestMemory.Use.CATCH_UP, BYTES, work);
    }
}
