package dev.cachestore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.ObjectArrays;
import dev.cachestore.protocol.changelog.ChangelogKeys;
import dev.cachestore.protocol.status.PodStatus;
import dev.cachestore.testkit.Broker;
import dev.cachestore.testkit.KafkaTestClient;
import dev.cachestore.testkit.RelayedBrokers;
import dev.cachestore.testkit.TcpRelay;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * Three pods and their brokers, all real processes, under writers, readers and one fault after another. The seed fixes
 * the faults and their order, though not the timing. For the long test, set {@code -Dfault.seconds} and
 * {@code -Dfault.seed}. {@code -Dfault.only} is a pattern for the faults' names, and {@code -Dfault.oldJar} is a jar
 * for the first pod to run.
 */
@Isolated // It takes all the CPU that there is.
class FaultIT {
    private static final int PODS = 3;
    private static final int PARTITIONS = 6;
    private static final int MOST_SOURCE_PARTITIONS = 36;
    private static final long SEED = Long.getLong("fault.seed", 1);
    private static final Duration LENGTH = Duration.ofSeconds(Long.getLong("fault.seconds", 120));

    private final Random random = new Random(SEED);
    private final AtomicReferenceArray<TestPod> pods = new AtomicReferenceArray<>(PODS);
    private final List<TcpRelay> peerLinks = new ArrayList<>();
    private final Map<String, DoubleSummaryStatistics> failovers = new TreeMap<>();
    private RelayedBrokers brokers;
    private TestStore store;
    private Traffic traffic;
    private int sourcePartitions = 3;
    private boolean hasChangelog = true;

    /** On disk, with an index and a ttl. */
    private boolean onDisk;

    private final TestStorage storage = new TestStorage();

    @AfterEach
    void stop() {
        store.close();
        peerLinks.forEach(TcpRelay::close);
        brokers.close();
    }

    @Test
    void noReadIsWrongThroughAKillAPauseAndAPodsLossOfKafka() {
        brokers = new RelayedBrokers(1, PODS);

        assertRightThrough("restart pod|pause|from Kafka", Duration.ZERO);
    }

    @Tag("long")
    @Test
    void noReadIsEverWrongAndEveryCopyEndsEqualToTheSource() {
        brokers = new RelayedBrokers(3, PODS);

        assertRightThrough(System.getProperty("fault.only", ""), LENGTH);
        await("compaction of the changelog")
                .until(() -> store.kafka.readAll(store.changelog).stream()
                                .filter(FaultIT::isTraffic)
                                .count()
                        < traffic.history.writeCount());

        IntStream.range(0, PODS).forEach(pod -> pods.get(pod).stop());
        IntStream.range(0, PODS).forEach(this::launch);
        assertEveryCopyEqualsTheSource();
    }

    @Tag("long")
    @Test
    void onDiskWithAnIndexAndATtlNoReadOrLookupIsEverWrong() {
        onDisk = true;
        noReadIsEverWrongAndEveryCopyEndsEqualToTheSource();

        assertThat(traffic.history.readCounts()).containsKeys("lookup 200", "lookup 404");
        await("a tombstone for each key that has expired").untilAsserted(() -> {
            Map<String, Boolean> deleted = new TreeMap<>();
            store.kafka.readAll(store.changelog).stream()
                    .filter(FaultIT::isTraffic)
                    .forEach(record -> deleted.put(new String(record.key(), UTF_8), record.value() == null));
            deleted.values().removeIf(isDeleted -> isDeleted);
            assertThat(deleted.keySet())
                    .containsExactlyInAnyOrderElementsOf(liveValues().keySet());
        });
    }

    @Test
    void withoutAChangelogNoReadIsWrongThroughAKillAPauseAndAPodsLossOfKafka() {
        hasChangelog = false;
        brokers = new RelayedBrokers(1, PODS);
        assertRightThrough("restart pod|pause|from Kafka", Duration.ZERO);
    }

    @Tag("long")
    @Test
    void withoutAChangelogNoReadIsEverWrongAndEveryCopyEndsEqualToTheSource() {
        hasChangelog = false;
        brokers = new RelayedBrokers(3, PODS);
        assertRightThrough(System.getProperty("fault.only", ""), LENGTH);

        IntStream.range(0, PODS).forEach(pod -> pods.get(pod).stop());
        IntStream.range(0, PODS).forEach(this::launch);
        assertEveryCopyEqualsTheSource();
        assertThat(store.kafka.exists(store.changelog)).isFalse();
    }

    private void assertRightThrough(String faultNames, Duration atLeast) {
        store = new TestStore(brokers.address()).withSource(sourcePartitions);
        peerLinks.addAll(store.linkPeers(
                hasChangelog
                        ? store.place(PARTITIONS, PODS, 2, onDisk ? Map.of("source.ttl", "1d") : Map.of())
                        : store.placeWithoutChangelog(PARTITIONS, PODS)));
        if (hasChangelog) {
            // Compaction runs all the time. The lags are short, but still outlast any one fault.
            store.kafka.configure(
                    store.changelog,
                    Map.of(
                            "segment.ms",
                            "5000",
                            "min.cleanable.dirty.ratio",
                            "0.01",
                            "min.compaction.lag.ms",
                            "90000",
                            "delete.retention.ms",
                            "30000"));
        }
        store.kafka.configure(
                store.source,
                Map.of("cleanup.policy", "compact", "segment.ms", "3000", "min.cleanable.dirty.ratio", "0.01"));
        traffic = new Traffic(store, onDisk);
        IntStream.range(0, PODS).forEach(this::launch);
        awaitPods();

        try (Traffic running = traffic) {
            running.start(SEED, pods::get);
            injectFaults(faultNames, atLeast);
        }

        ReadWriteHistory history = traffic.history;
        System.out.printf(
                "Seed %d: %d writes. Reads by status: %s%n", SEED, history.writeCount(), history.readCounts());
        failovers.forEach((how, seconds) -> System.out.printf(
                "New writes flowed again after kill -9, %s: mean %.1f s, worst %.1f s, of %d%n",
                how, seconds.getAverage(), seconds.getMax(), seconds.getCount()));
        assertThat(history.violations()).isEmpty();
        assertThat(history.readCounts())
                .containsKeys("plain 200", "plain 404", "after 200", "consistent 200", "maxStaleness 200");
        assertEveryCopyEqualsTheSource();
    }

    /** Each round has every fault once. The first is always finished. */
    private void injectFaults(String names, Duration atLeast) {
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
        faults.putAll(Map.of(
                "add a source partition during a restart of pod", this::addPartitionDuringRestart,
                "compact the source during a first load through link", this::compactDuringFirstLoad,
                "cut the changelog's tail, with none, one or all of the pods down:", this::cutChangelog,
                "quota, with a load on source partition", this::throttle,
                "burst of large requests at pod", this::burst));
        if (onDisk) {
            faults.put("kill, and damage a file of pod", this::damageFile);
        }
        faults.keySet().removeIf(name -> !hasChangelog && name.matches("(cut the changelog|quota).*"));
        faults.keySet().removeIf(Pattern.compile(names).asPredicate().negate());
        long begun = System.nanoTime();
        List<String> round = new ArrayList<>();
        for (int done = 0; done < faults.size() || System.nanoTime() - begun < atLeast.toNanos(); done++) {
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

    private void damageFile(int pod) {
        pods.get(pod).stop();
        List<File> files = Stream.of(storage.folder(pod).toFile().listFiles())
                .filter(file -> file.getName().matches(".*\\.(sst|log)|MANIFEST.*") && file.length() > 0)
                .sorted()
                .toList();
        try (RandomAccessFile file = new RandomAccessFile(files.get(random.nextInt(files.size())), "rw")) {
            long at = random.nextLong(file.length());
            if (random.nextBoolean()) {
                file.setLength(at);
            } else {
                file.seek(at);
                file.writeBytes("damage");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        launch(pod);
        awaitPods();
    }

    /** A write to each source partition is readable in every changelog partition. */
    private void awaitWritesFlowing(int through) {
        String after = IntStream.range(0, sourcePartitions)
                .mapToObj(partition -> partition + ":"
                        + store.kafka
                                .send(KafkaTestClient.record(store.source, partition, "probe", ""))
                                .offset())
                .collect(joining(","));
        IntStream.range(0, Traffic.KEYS)
                .boxed()
                .collect(toMap(
                        key -> ChangelogKeys.partition(("k" + key).getBytes(UTF_8), PARTITIONS),
                        key -> key,
                        (first, other) -> first))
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
        awaitReplicas();
    }

    private void awaitReplicas() {
        // Two brokers behind at once could lose acknowledged writes, which is not the store's to survive.
        await().ignoreExceptions()
                .until(() -> (hasChangelog
                                ? Stream.of(store.source, store.changelog, "__consumer_offsets", "__transaction_state")
                                : Stream.of(store.source, "__transaction_state"))
                        .flatMap(topic -> store.kafka.describe(topic).partitions().stream())
                        .allMatch(partition -> partition.isr().size() == 3));
    }

    private void addPartitions(int extra) {
        if (sourcePartitions < MOST_SOURCE_PARTITIONS) {
            sourcePartitions += 1 + extra;
            store.kafka.addPartitions(store.source, sourcePartitions);
        }
    }

    /** The pod comes back as the same member of the group, which causes no rebalance. */
    private void addPartitionDuringRestart(int pod) {
        awaitPods();
        pods.get(pod).stop();
        addPartitions(0);
        launch(pod);
        awaitWritesFlowing((pod + 1) % PODS);
    }

    /** A second store begins on the same source, slowly, and stands still while its keys are written again. */
    private void compactDuringFirstLoad(int link) {
        String changelog = KafkaTestClient.uniqueName("second");
        TestPod second = store.launch(
                PODS,
                "KAFKA_BROKERS=" + brokers.address(link),
                "CHANGELOG_TOPIC=" + changelog,
                "CHANGELOG_ENABLED=" + hasChangelog,
                "CHANGELOG_PARTITIONS=1",
                onDisk ? "TTL=1d" : "TTL=",
                "PLACEMENT_FILE=",
                "AUTO_FLUSH_COUNT=10",
                "KAFKA_CONSUMER_PROPERTIES=fetch.max.bytes=5000");
        await().pollInterval(Duration.ofMillis(10))
                .ignoreExceptions()
                .until(() -> second.status().keys() > 0);
        second.process.signal("STOP");
        Map<TopicPartition, Long> ends = store.kafka.ends(store.source);
        // By partition too, since a key that has moved to a new partition leaves a record that nothing replaces.
        LongSupplier earlierRecords = () -> store.kafka.readAll(store.source).stream()
                .filter(FaultIT::isTraffic)
                .filter(record -> record.offset() < ends.get(new TopicPartition(store.source, record.partition())))
                .map(record -> record.partition() + new String(record.key(), UTF_8))
                .distinct()
                .count();
        long before = earlierRecords.getAsLong();
        await("compaction of as many records as a sixth of the keys")
                .pollInterval(Duration.ofSeconds(1))
                .until(() -> earlierRecords.getAsLong() < before - Traffic.KEYS / 6);
        // It is made so slow that it might never catch up with the writers.
        traffic.withoutWrites(() -> {
            second.process.signal("CONT");
            traffic.readEveryKey(second);
        });
        second.stop();
        if (hasChangelog) {
            store.kafka.deleteTopic(changelog);
        }
    }

    /** Every replica loses the same records, as when the only one that had them is lost. */
    private void cutChangelog(int podsDown) {
        awaitWritesFlowing(0);
        int partition = random.nextInt(PARTITIONS);
        long end = store.kafka.ends(store.changelog).get(new TopicPartition(store.changelog, partition));
        long kept = Math.max(1, end - 1 - random.nextInt(100));

        List<Integer> down =
                IntStream.range(0, podsDown == 2 ? PODS : podsDown).boxed().toList();
        down.forEach(pod -> pods.get(pod).stop());
        List<Broker> all = IntStream.range(0, 3).mapToObj(brokers::broker).toList();
        all.forEach(Broker::close);
        all.forEach(broker -> broker.cutLog(store.changelog, partition, kept));
        all.forEach(Broker::launch);
        all.forEach(Broker::awaitStarted);
        awaitReplicas();
        down.forEach(this::launch);
        awaitWritesFlowing(0);
        traffic.readEveryKey(pods.get(0));
    }

    /** More than a transaction could write under the quota before it times out. */
    private void throttle(int partition) {
        IntStream.range(0, PODS).forEach(pod -> store.kafka.limitProducer("ns.pod-" + pod, 256.0 * 1024));
        String load = "x".repeat(100_000);
        // For one changelog partition, since each broker applies the quota by itself.
        List<String> keys = IntStream.range(0, 1000)
                .mapToObj(i -> "load" + i)
                .filter(key -> ChangelogKeys.partition(key.getBytes(UTF_8), PARTITIONS) == partition)
                .limit(70)
                .toList();
        // Compressed into one batch, so that ingest gets it all at once.
        try (var packing =
                store.kafka.producer(Map.of("compression.type", "zstd", "batch.size", 8 << 20, "linger.ms", 60_000))) {
            keys.forEach(key -> {
                var unused = packing.send(KafkaTestClient.record(store.source, partition, key, load));
            });
        }
        awaitWritesFlowing(0);
        IntStream.range(0, PODS).forEach(pod -> store.kafka.limitProducer("ns.pod-" + pod, null));
        store.kafka.sendAll(keys.stream().map(key -> KafkaTestClient.record(store.source, partition, key, "")));
    }

    private void burst(int pod) {
        awaitPods();
        RequestBurst burst = new RequestBurst(pods.get(pod).http)
                .send(
                        60,
                        "batch",
                        "POST",
                        i -> "/batch/test",
                        RequestBurst.batchOf(10_000, 100).getBytes(UTF_8))
                .send(
                        4,
                        "batch",
                        "POST",
                        i -> "/batch/test",
                        RequestBurst.batchOf(10_000, 400).getBytes(UTF_8))
                .get(15, "page", "/stores/test?limit=10000")
                .get(15, "export", "/export/test");
        assertThat(burst.outcomes().keySet()).allMatch(outcome -> outcome.matches("[a-z]+ (200|503)"));
        pods.get(pod).process.requireAlive();
    }

    private static boolean isTraffic(ConsumerRecord<byte[], byte[]> record) {
        return record.key()[0] == 'k';
    }

    /** Some faults are shorter than Kafka's timeouts, and some longer. */
    private void during(Runnable begin, Runnable end) {
        begin.run();
        hold(20);
        end.run();
    }

    /** How long a fault lasts is part of it. Meanwhile every writer and reader must keep going. */
    private void hold(int mostSeconds) {
        await().during(Duration.ofMillis(500 + random.nextInt(1000 * mostSeconds)))
                .until(traffic::isAlive);
    }

    private void launch(int pod) {
        String[] smallest = {
            "-Xmx95m",
            "-XX:+ExitOnOutOfMemoryError",
            "KAFKA_BROKERS=" + brokers.address(pod),
            "CHANGELOG_ENABLED=" + hasChangelog
        };
        if (onDisk) {
            smallest = ObjectArrays.concat(
                    smallest, storage.variables(TestStorage.Type.Disk, pod, "TTL=1d", "INDEXES=v=v"), String.class);
        }
        String oldJar = System.getProperty("fault.oldJar");
        pods.set(
                pod, pod == 0 && oldJar != null ? store.launchJar(oldJar, pod, smallest) : store.launch(pod, smallest));
    }

    private void awaitPods() {
        IntStream.range(0, PODS).forEach(pod -> pods.get(pod).ready());
    }

    /** What the source gives each key that has a value, and whose time is not past. */
    private Map<String, String> liveValues() {
        Map<String, String> fold = new TreeMap<>();
        store.kafka.readAll(store.source).stream()
                .filter(FaultIT::isTraffic)
                .sorted(Comparator.comparingLong(ConsumerRecord::timestamp))
                .forEach(record -> fold.put(
                        new String(record.key(), UTF_8),
                        record.value() == null || traffic.expiryOf(record.timestamp()) <= System.currentTimeMillis()
                                ? null
                                : new String(record.value(), UTF_8)));
        assertThat(fold).hasSize(Traffic.KEYS);
        fold.values().removeIf(Objects::isNull);
        return fold;
    }

    private void assertEveryCopyEqualsTheSource() {
        await().until(traffic::haveShortLivesEnded);
        Map<String, String> live = liveValues();
        awaitPods();
        await().until(() -> pods.get(0).http.send("POST", "/flush-store/test").status() == 200);
        for (int ordinal = 0; ordinal < PODS; ordinal++) {
            TestPod pod = pods.get(ordinal);
            await().until(() ->
                    pod.status().progress().stream().allMatch(copy -> copy.state() == PodStatus.State.Loaded));
            // A read may be the first to find a damaged file, and a peer then answers it.
            IntStream.range(0, Traffic.KEYS)
                    .mapToObj(number -> "k" + number)
                    .forEach(key -> assertThat(pod.read(key))
                            .as(key)
                            .isEqualTo(live.containsKey(key) ? "200 " + live.get(key) : "404"));
            assertThat(pod.admin.get("/healthz").status()).isEqualTo(200);
            assertThat(pod.status().missedRecords()).isZero();
        }
    }
}
