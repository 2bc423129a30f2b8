package dev.cachestore.operator.rollout;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.operator.Fixtures;
import dev.cachestore.operator.Fixtures.FakePod;
import dev.cachestore.operator.model.DataPort;
import dev.cachestore.operator.model.PodState;
import dev.cachestore.operator.model.Reason;
import dev.cachestore.operator.model.StoreVersion;
import dev.cachestore.operator.status.ReadyCondition;
import dev.cachestore.protocol.placement.Placement;
import dev.cachestore.protocol.status.Fault;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A seeded simulation of edits, operator reconciliations, and pods that are slow to notice and to load. */
class RolloutTest {
    @Property(seed = "1")
    void everyServingPodCanAlwaysReachEveryPartitionAndItConverges(@ForAll long seed, @ForAll boolean restarts) {
        Simulation cluster = new Simulation(new Random(seed));
        for (int edit = 0; edit < 5; edit++) {
            // Scaling needs no second copy; a restart does.
            int least = restarts ? 2 : 1;
            cluster.store = Fixtures.store("replicas: %d, copies: %d"
                    .formatted(least + cluster.random.nextInt(5), least + cluster.random.nextInt(2)));
            if (restarts && cluster.random.nextBoolean()) {
                cluster.pods.values().forEach(pod -> pod.outdated = true);
            }
            cluster.run(cluster.random.nextInt(150));
        }

        for (int round = 0; round < 200 && cluster.readiness() != Reason.Serving; round++) {
            cluster.run(20);
        }
        assertThat(cluster.readiness()).isEqualTo(Reason.Serving);
        assertThat(cluster.pods).hasSize(cluster.store.spec().replicas());
    }

    @Test
    void aBrokenPodHoldsTheRolloutAndIsReplacedFirstOnceTheSpecIsFixed() {
        Placement placement = PlacementPlanner.next(Fixtures.store("replicas: 3"), "id", null, List.of());
        List<FakePod> pods = FakePod.all(placement);
        pods.get(1).outdated = true;
        pods.get(2).outdated = true;
        pods.get(0).ready = false;
        assertThat(RollingRestart.podsToReplace(placement, FakePod.states(pods), true))
                .isEmpty();

        pods.get(0).outdated = true;
        assertThat(RollingRestart.podsToReplace(placement, FakePod.states(pods), true))
                .extracting(PodState::ordinal)
                .containsExactly(0);
    }

    @Test
    void theOnlyLoadedCopyIsNotGivenUpForAPodThatWouldNotFitEither() {
        Placement placement = PlacementPlanner.next(Fixtures.store(""), "id", null, List.of());
        List<FakePod> pods = FakePod.all(placement);
        for (FakePod pod : pods) {
            pod.outdated = true;
            pod.neededBytes = 1;
            pod.faults = List.of(new Fault(Fault.Kind.TableFull, ""));
            pod.loaded.remove(pod.ordinal);
        }
        assertThat(RollingRestart.podsToReplace(placement, FakePod.states(pods), true))
                .isEmpty();
        assertThat(ReadyCondition.of(Fixtures.store(""), placement, FakePod.states(pods))
                        .reason())
                .isEqualTo(Reason.TableFull);

        pods.forEach(pod -> pod.gainsRoom = true);
        assertThat(RollingRestart.podsToReplace(placement, FakePod.states(pods), false))
                .as("with the changelog lost")
                .isEmpty();
        assertThat(RollingRestart.podsToReplace(placement, FakePod.states(pods), true))
                .hasSize(1);
    }

    @Test
    void aLostPlacementIsRebuiltFromWhatThePodsHold() {
        StoreVersion store = Fixtures.store("replicas: 3");
        Placement grown = PlacementPlanner.next(
                store, "id", PlacementPlanner.next(Fixtures.store("replicas: 2"), "id", null, List.of()), List.of());
        Placement settled = PlacementPlanner.next(store, "id", grown, FakePod.states(FakePod.all(grown)));

        assertThat(PlacementPlanner.next(store, "id", null, FakePod.states(FakePod.all(settled))))
                .isEqualTo(settled);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tls: {secret: s}               | HTTP       | false
            tls: {secret: s}               | HTTP HTTPS | true
            tls: {secret: s}, plain: false | HTTP       | false
            plain: true                    | HTTP HTTPS | false
            plain: true                    | HTTPS      | true
            """)
    void aPodIsCalledOnAPortThatItHasAndWillKeep(String http, String ports, boolean withTls) {
        StoreVersion store = Fixtures.store("http: {" + http + "}");
        Placement placement = PlacementPlanner.next(store, "id", null, List.of());
        FakePod pod = new FakePod(0, placement);
        pod.ports = Stream.of(ports.split(" ")).map(DataPort::valueOf).collect(toSet());

        assertThat(PlacementPlanner.next(store, "id", placement, List.of(pod.state()))
                        .pods()
                        .get(0)
                        .tlsPort())
                .isEqualTo(withTls ? Integer.valueOf(8443) : null);
    }

    @Test
    void aPodKeepsItsCertificateInThePlacementUntilItHasTheNewSecret() {
        Placement first = PlacementPlanner.next(
                Fixtures.store("http: {tls: {secret: a}}, replicas: 3"), "id", "of-a", null, List.of());
        List<FakePod> pods = FakePod.all(first).subList(0, 2);
        pods.get(0).tlsSecret = "a";
        pods.get(1).tlsSecret = "b";

        assertThat(PlacementPlanner.next(
                                Fixtures.store("http: {tls: {secret: b}}, replicas: 3"),
                                "id",
                                "of-b",
                                first,
                                FakePod.states(pods))
                        .pods())
                .extracting(Placement.Member::certificate)
                .containsExactly("of-a", "of-b", "of-b");
    }

    @Test
    void anImageThatCannotServeHttpsIsNamed() {
        StoreVersion store = Fixtures.store("http: {tls: {secret: s}}, replicas: 1");
        FakePod pod = new FakePod(0, PlacementPlanner.next(store, "id", null, List.of()));
        pod.ports = DataPort.of(store.spec().http());
        pod.firstRelease = true;

        assertThat(ReadyCondition.of(store, pod.follows, List.of(pod.state())).message())
                .contains("too old for spec.http.tls");
    }

    @Test
    void onlyTheFirstPodsWriteAndASuspendedStoreHasNone() {
        Placement placement = PlacementPlanner.next(Fixtures.store("replicas: 3, writers: 2"), "id", null, List.of());

        assertThat(placement.pods()).extracting(Placement.Member::writer).containsExactly(true, true, false);
        assertThat(PlacementPlanner.next(
                                Fixtures.store("replicas: 0"), "id", placement, FakePod.states(FakePod.all(placement)))
                        .pods())
                .isEmpty();
    }

    private static final class Simulation {
        final Random random;
        StoreVersion store = Fixtures.store("");
        Placement published = PlacementPlanner.next(store, "id", null, List.of());
        final Map<Integer, FakePod> pods = new TreeMap<>();

        Simulation(Random random) {
            this.random = random;
            FakePod.all(published).forEach(pod -> pods.put(pod.ordinal, pod));
        }

        Reason readiness() {
            return ReadyCondition.of(
                            store,
                            PlacementPlanner.next(store, "id", published, FakePod.states(pods.values())),
                            FakePod.states(pods.values()))
                    .reason();
        }

        void run(int steps) {
            for (int step = 0; step < steps; step++) {
                if (random.nextInt(4) == 0) {
                    reconciliation();
                } else {
                    act(random.nextInt(7));
                }
                check();
            }
        }

        /** The operator keeps nothing between reconciliations, so a crash is a reconciliation that stops after its first write. */
        private void reconciliation() {
            List<PodState> seen = FakePod.states(pods.values());
            published = PlacementPlanner.next(store, "id", published, seen);
            if (random.nextInt(4) > 0) {
                pods.values()
                        .forEach(pod -> pod.terminating |=
                                pod.ordinal >= published.pods().size());
                RollingRestart.podsToReplace(published, seen, true)
                        .forEach(due -> pods.get(due.ordinal()).terminating = true);
            }
        }

        private void act(int ordinal) {
            FakePod pod = pods.get(ordinal);
            if (pod == null) {
                if (ordinal < published.pods().size()) {
                    FakePod fresh = new FakePod(ordinal, published);
                    fresh.loaded.clear();
                    fresh.ready = false;
                    pods.put(ordinal, fresh);
                }
            } else if (pod.terminating && random.nextBoolean()) {
                pods.remove(ordinal);
            } else if (random.nextBoolean()) {
                pod.follows = published;
                pod.loaded.retainAll(pod.held());
            } else {
                pod.held().stream().filter(partition -> random.nextBoolean()).forEach(pod.loaded::add);
                pod.ready |= ordinal < pod.follows.pods().size() && pod.loaded.containsAll(pod.held());
            }
        }

        private void check() {
            assertThat(pods.values()).anyMatch(pod -> pod.ready && !pod.terminating);
            for (FakePod pod : pods.values()) {
                for (int partition = 0; partition < 12 && pod.ready; partition++) {
                    int p = partition;
                    assertThat(pod.follows.partitions().get(p).all())
                            .as("the holders of partition %d that pod %d knows", p, pod.ordinal)
                            .anyMatch(holder -> pods.containsKey(holder)
                                    && pods.get(holder).loaded.contains(p));
                }
            }
        }
    }
}
