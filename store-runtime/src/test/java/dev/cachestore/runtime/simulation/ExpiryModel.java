package dev.cachestore.runtime.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.runtime.loop.RetryLoop;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntFunction;

/**
 * Keys that are renewed at about the time that they expire, while two pods' loops run in a random order and the pods
 * restart. Some values last, so at the end compaction must keep exactly those.
 */
public final class ExpiryModel {
    private static final Duration TTL = Duration.ofDays(1);
    private static final int KEYS = 100;
    private static final int STEPS = 4000;

    private record Write(String value, Instant expiry) {}

    private final SimulatedStore store = new SimulatedStore(2, 2).withTtl("1d");
    private final Map<String, Write> latest = new TreeMap<>();
    private final Map<String, Instant> expiryOfValue = new TreeMap<>();
    private final Random random;
    private final IntFunction<String[]> variables;

    /** The function gives a pod's variables for its storage. */
    public ExpiryModel(long seed, IntFunction<String[]> variables) {
        this.random = new Random(seed);
        this.variables = variables;
    }

    public void run() {
        try {
            store.kafka.fetchSize = 1 + random.nextInt(8);
            List.of(0, 1).forEach(pod -> store.load(pod, variables.apply(pod)));
            for (int step = 0; step < STEPS; step++) {
                act();
                assertNotServedLate("k" + random.nextInt(KEYS));
            }
            store.kafka.fetchSize = 1000;
            store.runFor(Duration.ofSeconds(30));
            store.runFor(Duration.ofSeconds(30));
            assertEqualToTheModel();
        } finally {
            List.of(0, 1).forEach(store::kill);
        }
    }

    private void act() {
        int ordinal = random.nextInt(2);
        int dice = random.nextInt(1000);
        if (dice < 100) {
            write(random.nextInt(KEYS));
        } else if (dice < 102) {
            store.start(ordinal, variables.apply(ordinal));
        } else {
            SimulatedPod pod = store.running().get(ordinal);
            List<RetryLoop> loops = pod.engine().loops();
            pod.step(loops.get(random.nextInt(loops.size())));
        }
    }

    /** A key stays in one source partition, so its offsets order it and its timestamps only say when it expires. */
    private void write(int number) {
        String key = "k" + number;
        Instant now = store.time.wallTime();
        Write earlier = latest.get(key);
        if (earlier != null && earlier.expiry().isAfter(now.plus(TTL.dividedBy(2)))) {
            return; // A later write would hide a tombstone that has outlasted this value.
        }
        boolean renews = earlier != null && earlier.expiry().isBefore(now.plusSeconds(1));
        Instant expiry = now.plus(renews ? TTL : Duration.ofMillis(random.nextInt(8000) - 500));
        String value = random.nextInt(10) == 0 ? null : "v" + expiryOfValue.size();
        store.put(number % 2, key, value, expiry.minus(TTL));
        latest.put(key, new Write(value, value == null ? now : expiry));
        if (value != null) {
            expiryOfValue.put(value, expiry);
        }
    }

    private void assertNotServedLate(String key) {
        for (SimulatedPod pod : store.running().values()) {
            Instant expiry = expiryOfValue.getOrDefault(pod.read(key), Instant.MAX);
            assertThat(expiry).as(key).isAfter(store.time.wallTime());
        }
    }

    private void assertEqualToTheModel() {
        Map<String, String> live = new TreeMap<>();
        latest.forEach((key, write) -> {
            if (write.expiry().isAfter(store.time.wallTime())) {
                live.put(key, write.value());
            }
        });
        assertThat(live).isNotEmpty().hasSizeLessThan(latest.size());
        for (SimulatedPod pod : store.running().values()) {
            latest.keySet().forEach(key -> assertThat(pod.read(key)).as(key).isEqualTo(live.getOrDefault(key, "404")));
        }
        store.kafka.logs(SimulatedStore.CHANGELOG).forEach(SimulatedLog::compact);
        assertThat(store.entries().stream().filter(entry -> !entry.endsWith("=")))
                .containsExactlyInAnyOrderElementsOf(live.entrySet().stream()
                        .map(entry -> entry.getKey() + "=" + entry.getValue())
                        .toList());
    }
}
