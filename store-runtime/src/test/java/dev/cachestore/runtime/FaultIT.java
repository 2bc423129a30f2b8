package dev.cachestore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.protocol.changelog.Keys;
import dev.cachestore.protocol.status.PodStatus;
import dev.cachestore.testkit.Kafka;
import dev.cachestore.testkit.Link;
import dev.cachestore.testkit.LinkedBrokers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Three pods and three brokers, all real processes, under writers, readers and one fault after another. The seed fixes
 * the faults and their order, though not the timing. Set {@code -Dfault.seconds} and {@code -Dfault.seed}.
 */
class FaultIT {
    private static final int PODS = 3;
    private static final long SEED = Long.getLong("fault.seed", 1);
    private static final Duration LENGTH = Duration.ofSeconds(Long.getLong("fault.seconds", 120));

    private final Random random = new Random(SEED);
    private final AtomicReferenceArray<TestPod> pods = new AtomicReferenceArray<>(PODS);
    private final List<Link> peerLinks = new ArrayList<>();
    private final Map<String, DoubleSummaryStatistics> failovers = new TreeMap<>();
    private LinkedBrokers brokers;
    private TestStore store;
    private int sourcePartitions = 3;

    @AfterEach
    void stop() {
        store.close();
        peerLinks.forEach(Link::close);
        brokers.close();
    }

    @Test
    void noReadIsEverWrongAndEveryCopyEndsEqualToTheSource() {
        brokers = new LinkedBrokers(3, PODS);
        store = new TestStore(brokers.address()).withSource(sourcePartitions);
        peerLinks.addAll(store.linkPeers(store.place(6, PODS, 2)));
        // Compaction runs all the time. The lags are short, but still outlast any one fault.
        store.kafka.configure(
                store.changelog,
                Map.of(
                        "segment.ms",
                        "5000",
                        "min.cleanable.dirty.ratio",
                        "0.01",
                        "min.compaction.lag.ms",
                        "45000",
                        "delete.retention.ms",
                        "30000"));
        Traffic traffic = new Traffic(store);
        IntStream.range(0, PODS).forEach(this::launch);
        awaitPods();

        try (traffic) {
            traffic.start(SEED, pods::get);
            injectFaults();
        }

        History history = traffic.history;
        System.out.printf(
                "Seed %d: %d writes. Reads by status: %s%n", SEED, history.writeCount(), history.readCounts());
        failovers.forEach((how, seconds) -> System.out.printf(
                "New writes flowed again after kill -9, %s: mean %.1f s, worst %.1f s, of %d%n",
                how, seconds.getAverage(), seconds.getMax(), seconds.getCount()));
        assertThat(history.violations()).isEmpty();
        assertThat(history.readCounts())
                .containsKeys("plain 200", "plain 404", "after 200", "consistent 200", "maxStaleness 200");
        assertEveryCopyEqualsTheSource();
        assertThat(store.kafka.readAll(store.changelog).stream()
                        .filter(record -> !Keys.isControl(record.key()))
                        .count())
                .as("records left by compaction")
                .isLessThan(history.writeCount());

        IntStream.range(0, PODS).forEach(pod -> pods.get(pod).stop());
        IntStream.range(0, PODS).forEach(this::launch);
        assertEveryCopyEqualsTheSource();
    }

    /** Each round has every fault once. The first is always finished. */
    private void injectFaults() {
        Map<String, IntConsumer> faults = new TreeMap<>(Map.of(
                "kill and restart pod", pod -> kill(pod, true),
                "kill and leave down pod", pod -> kill(pod, false),
                "pause pod",
                        pod -> during(
                                () -> pods.get(pod).process.signal("STOP"),
                                () -> pods.get(pod).process.signal("CONT")),
                "cut off from Kafka pod", pod -> during(() -> brokers.cut(pod), () -> brokers.heal(pod)),
                "cut off from its peers pod", pod -> during(peerLinks.get(pod)::cut, peerLinks.get(pod)::heal),
                "kill and restart broker", this::restartBroker,
                "add source partitions, plus", this::addPartitions));
        long begun = System.nanoTime();
        List<String> round = new ArrayList<>();
        for (int done = 0; done < faults.size() || System.nanoTime() - begun < LENGTH.toNanos(); done++) {
            if (round.isEmpty()) {
                round.addAll(faults.keySet());
                Collections.shuffle(round, random);
            }
            String fault = round.remove(0);
            int which = random.nextInt(PODS);
            System.out.printf(
                    "%5d s: %s %d%n", TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - begun), fault, which);
            faults.get(fault).accept(which);
            hold(4);
        }
    }

    private void kill(int pod, boolean comesBack) {
        awaitWritesFlowing((pod + 1) % PODS); // So that the time is this fault's alone.
        long killedAt = System.nanoTime();
        pods.get(pod).stop();
        if (comesBack) {
            launch(pod);
        }
        awaitWritesFlowing((pod + 1) % PODS);
        failovers
                .computeIfAbsent(
                        comesBack ? "the pod coming back" : "the pod staying down",
                        how -> new DoubleSummaryStatistics())
                .accept((System.nanoTime() - killedAt) / 1e9);
        if (!comesBack) {
            launch(pod);
        }
    }

    /** A write to each source partition is readable in every changelog partition. */
    private void awaitWritesFlowing(int through) {
        String after = IntStream.range(0, sourcePartitions)
                .mapToObj(partition -> partition + ":"
                        + store.kafka
                                .send(Kafka.record(store.source, partition, null, "no key"))
                                .offset())
                .collect(joining(","));
        IntStream.range(0, Traffic.KEYS)
                .boxed()
                .collect(toMap(
                        key -> Keys.partition(("k" + key).getBytes(UTF_8), 6), key -> key, (first, other) -> first))
                .values()
                .forEach(key -> await().pollDelay(Duration.ZERO)
                        .until(
                                () -> pods.get(through)
                                        .get("k" + key + "?after=" + after)
                                        .status(),
                                Set.of(200, 404)::contains));
    }

    private void restartBroker(int node) {
        during(brokers.broker(node)::close, brokers.broker(node)::start);
        // Two brokers behind at once could lose acknowledged writes, which is not the store's to survive.
        await().ignoreExceptions()
                .until(() -> Stream.of(store.source, store.changelog, "__consumer_offsets", "__transaction_state")
                        .flatMap(topic -> store.kafka.describe(topic).partitions().stream())
                        .allMatch(partition -> partition.isr().size() == 3));
    }

    private void addPartitions(int extra) {
        if (sourcePartitions < 24) {
            sourcePartitions += 1 + extra;
            store.kafka.addPartitions(store.source, sourcePartitions);
        }
    }

    /** Some faults are shorter than Kafka's timeouts, and some longer. */
    private void during(Runnable begin, Runnable end) {
        begin.run();
        hold(20);
        end.run();
    }

    private void hold(int mostSeconds) {
        await().pollDelay(Duration.ofMillis(500 + random.nextInt(1000 * mostSeconds)))
                .until(() -> true);
    }

    private void launch(int pod) {
        pods.set(pod, store.launch(pod, "KAFKA_BROKERS=" + brokers.address(pod)));
    }

    private void awaitPods() {
        IntStream.range(0, PODS).forEach(pod -> pods.get(pod).ready());
    }

    private void assertEveryCopyEqualsTheSource() {
        Map<String, String> fold = new TreeMap<>();
        store.kafka.readAll(store.source).stream()
                .filter(record -> record.key() != null)
                .sorted(Comparator.comparingLong(ConsumerRecord::timestamp))
                .forEach(record -> fold.put(
                        new String(record.key(), UTF_8),
                        record.value() == null ? "404" : "200 " + new String(record.value(), UTF_8)));
        awaitPods();
        await().until(() -> pods.get(0).http.send("POST", "/flush-store/test").status() == 200);
        for (int ordinal = 0; ordinal < PODS; ordinal++) {
            TestPod pod = pods.get(ordinal);
            await().until(() ->
                    pod.status().progress().stream().allMatch(copy -> copy.state() == PodStatus.State.Loaded));
            assertThat(fold)
                    .hasSize(Traffic.KEYS)
                    .allSatisfy(
                            (key, answer) -> assertThat(pod.read(key)).as(key).isEqualTo(answer));
            assertThat(pod.admin.get("/healthz").status()).isEqualTo(200);
            assertThat(pod.status().missedRecords()).isZero();
        }
    }
}
