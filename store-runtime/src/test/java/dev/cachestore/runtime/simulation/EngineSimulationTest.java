package dev.cachestore.runtime.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import dev.cachestore.runtime.loop.MonotonicTime;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.slf4j.LoggerFactory;

/** Two pods' loops in a random order, under random faults. After every step, each copy must be as fresh as it says it is. */
class EngineSimulationTest {
    private static final Logger LOG = (Logger) LoggerFactory.getLogger("dev.cachestore");
    private static final int KEYS = 12;
    private static final int STEPS = 1500;

    private record Write(MonotonicTime at, String answer) {}

    private SimulatedStore store;
    private final Map<String, List<Write>> writes = new TreeMap<>();
    private MonotonicTime firstStart;
    private Random random;
    private Duration ttl = Duration.ofDays(1);

    /** Every fault is logged, which would bury the build's output. */
    @BeforeAll
    static void muteWarnings() {
        LOG.setLevel(Level.ERROR);
    }

    @AfterAll
    static void restoreWarnings() {
        LOG.setLevel(null);
    }

    static LongStream seeds() {
        return LongStream.rangeClosed(1, Long.getLong("simulation.seeds", 60));
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void noCopyIsOlderThanItSaysAndAllEndEqualToTheSource(long seed) {
        store = new SimulatedStore(2, 2);
        simulate(seed);
        // By now every record that lost must have been repaired.
        store.kafka.logs(SimulatedStore.CHANGELOG).forEach(SimulatedLog::compact);
        assertEqualToTheSourceAfterRestarts();
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void theSameHoldsWithoutAChangelog(long seed) {
        store = SimulatedStore.withoutChangelog(2);
        simulate(seed);
        assertThat(store.changelog(0).committed()).isEmpty();
    }

    static LongStream fewerSeeds() {
        return seeds().filter(seed -> seed % 3 == 0);
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("fewerSeeds")
    void theSameHoldsOnDisk(long seed, @TempDir Path disks) {
        store = seed % 4 == 0 ? SimulatedStore.withoutChangelog(2) : new SimulatedStore(2, 2);
        store.disks = disks;
        simulate(seed);

        // A pod that has lost its files must find every winner in the changelog.
        store.kafka.logs(SimulatedStore.CHANGELOG).forEach(SimulatedLog::compact);
        store.disks = disks.resolve("new");
        assertEqualToTheSourceAfterRestarts();
        List.of(0, 1).forEach(store::kill);
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("fewerSeeds")
    void withATtlNothingIsServedLateAndNoTombstoneTakesANewerValue(long seed, @TempDir Path disks) {
        ttl = Duration.ofSeconds(4);
        store = (seed % 4 == 0 ? SimulatedStore.withoutChangelog(2) : new SimulatedStore(2, 2)).withTtl("4s");
        store.disks = seed % 2 == 0 ? null : disks;
        simulate(seed);

        store.kafka.logs(SimulatedStore.CHANGELOG).forEach(SimulatedLog::compact);
        assertThat(store.entries()).allMatch(entry -> entry.endsWith("="));
        List.of(0, 1).forEach(store::kill);
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("fewerSeeds")
    void withATtlCompactionKeepsExactlyTheLiveValues(long seed, @TempDir Path disks) {
        new ExpiryModel(
                        seed,
                        pod -> seed % 2 == 0
                                ? new String[0]
                                : new String[] {"STORAGE_TYPE=Disk", "STORAGE_PATH=" + disks.resolve("pod-" + pod)})
                .run();
    }

    private void simulate(long seed) {
        random = new Random(seed);
        store.kafka.fetchSize = 1 + random.nextInt(8);
        IntStream.range(0, 30).forEach(unused -> write());
        firstStart = store.time.now();
        List.of(0, 1).forEach(this::start);
        store.kafka.onCall = call -> {
            if (random.nextInt(300) == 0) {
                throw new TimeoutException(call);
            }
        };

        for (int step = 0; step < STEPS; step++) {
            act();
            store.running().values().forEach(this::assertHonest);
        }

        store.kafka.onCall = call -> {};
        store.kafka.fetchSize = 1000;
        assertEqualToTheSourceAfterRestarts();
    }

    private void act() {
        int ordinal = random.nextInt(2);
        int dice = random.nextInt(1000);
        SimulatedPod pod = store.running().get(ordinal);
        if (dice < 60) {
            write();
        } else if (dice < 70) {
            any(store.kafka.logs(SimulatedStore.SOURCE)).compact();
        } else if (dice < 72) {
            store.kafka.addPartition(SimulatedStore.SOURCE);
        } else if (dice < 75) {
            SimulatedLog log = any(store.kafka.logs(SimulatedStore.CHANGELOG));
            log.electLeader(Math.max(0, log.end() - random.nextInt(12)));
        } else if (dice < 78) {
            store.kill(ordinal);
        } else if (dice < 79) {
            store.runFor(Duration.ofMillis(1500)); // So that the next act meets pods that are idle.
        } else if (pod != null) {
            pod.step(any(pod.engine().loops()));
        } else if (dice < 120) {
            start(ordinal);
        } else if (dice < 140) {
            store.timeOut(ordinal);
        }
    }

    private void start(int ordinal) {
        store.start(ordinal, "AUTO_FLUSH_COUNT=" + (1 + random.nextInt(10)));
    }

    private void write() {
        String key = "k" + random.nextInt(KEYS);
        List<Write> earlier = writes.computeIfAbsent(key, unused -> new ArrayList<>());
        String value = random.nextInt(6) == 0 ? null : "v" + earlier.size();
        store.put(random.nextInt(store.kafka.logs(SimulatedStore.SOURCE).size()), key, value);
        earlier.add(new Write(store.time.now(), value == null ? "404" : value));
    }

    private void assertHonest(SimulatedPod pod) {
        writes.forEach((key, all) -> {
            String answer = pod.read(key);
            if (answer.equals("503")) {
                return;
            }
            MonotonicTime claimed = pod.engine()
                    .copies()
                    .get(pod.engine().changelog().partitionOf(key.getBytes(UTF_8)))
                    .caughtUpAt();
            MonotonicTime atLeast = claimed.isBefore(firstStart) ? firstStart : claimed;
            long owed =
                    all.stream().filter(write -> !atLeast.isBefore(write.at())).count();
            boolean allowed = (owed == 0 && answer.equals("404"))
                    || all.stream()
                            .skip(Math.max(0, owed - 1))
                            .anyMatch(write -> answerOf(write).equals(answer));
            if (!allowed) {
                throw new AssertionError(
                        "%s is %s in a copy that claims %s. Its writes: %s".formatted(key, answer, claimed, all));
            }
        });
    }

    private void assertEqualToTheSourceAfterRestarts() {
        List.of(0, 1).forEach(this::start);
        store.runFor(Duration.ofSeconds(30));
        store.runFor(Duration.ofSeconds(30));
        for (SimulatedPod pod : store.running().values()) {
            assertThat(pod.faults()).isEmpty();
            assertThat(pod.snapshot().missedRecords()).isZero();
            writes.forEach(
                    (key, all) -> assertThat(pod.read(key)).as(key).isEqualTo(answerOf(all.get(all.size() - 1))));
        }
    }

    private String answerOf(Write write) {
        return store.time.age(write.at()).compareTo(ttl) < 0 ? write.answer() : "404";
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
