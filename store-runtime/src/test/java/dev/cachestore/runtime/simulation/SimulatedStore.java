package dev.cachestore.runtime.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.protocol.changelog.ChangelogKeys;
import dev.cachestore.protocol.changelog.Claim;
import dev.cachestore.protocol.changelog.DataSettings;
import dev.cachestore.protocol.placement.Placement;
import dev.cachestore.runtime.assembly.LibraryOptions;
import dev.cachestore.runtime.assembly.StoreFactory;
import dev.cachestore.runtime.config.StoreSettings;
import dev.cachestore.runtime.config.parsing.SettingsReader;
import dev.cachestore.runtime.copies.assignment.PodAssignment;
import dev.cachestore.runtime.engine.EngineParts;
import dev.cachestore.runtime.engine.StoreEngine;
import dev.cachestore.runtime.kafka.StoreContext;
import dev.cachestore.runtime.storage.Storage;
import dev.cachestore.testkit.KafkaTestClient;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;

/** A store of two pods on a {@link SimulatedKafka}. Its topics exist, and no pod has been started. */
public final class SimulatedStore {
    public static final String SOURCE = "source";
    public static final String CHANGELOG = "changelog";

    public final ManualTime time = new ManualTime();
    public final SimulatedKafka kafka = new SimulatedKafka(time);

    /** For the pods that are started from now on. */
    public long budgetBytes = 64 << 20;

    private final Map<Integer, SimulatedPod> running = new TreeMap<>();
    private final Map<Integer, Storage> storages = new TreeMap<>();
    private Changelog changelog;

    /** Where the pods that are started from now on keep their files. Null for storage in memory. */
    public Path disks;

    public SimulatedStore(int sourcePartitions, int changelogPartitions) {
        this(sourcePartitions, changelogPartitions, true);
    }

    public SimulatedStore(int sourcePartitions, int changelogPartitions, boolean topicIds) {
        String none = Uuid.ZERO_UUID.toString();
        Claim claim = new Claim(
                1,
                "test",
                topicIds ? "source-id" : none,
                changelogPartitions,
                Map.of(Claim.SOURCE_TOPIC, SOURCE),
                topicIds ? null : "own-id");
        kafka.createTopic(SOURCE, claim.sourceTopicId(), sourcePartitions);
        kafka.createTopic(CHANGELOG, topicIds ? "changelog-id" : none, changelogPartitions);
        kafka.setClaim(claim);
        kafka.configure("min.compaction.lag.ms", "3600000");
        changelog = Changelog.of(kafka.describe(CHANGELOG).get(CHANGELOG), claim);
    }

    /** For the pods that are started from now on. */
    public SimulatedStore withTtl(String ttl) {
        Claim old = changelog.claim();
        Claim claim = new Claim(
                2,
                old.owner(),
                old.sourceTopicId(),
                old.partitions(),
                Map.of(Claim.SOURCE_TOPIC, SOURCE, "source.ttl", ttl),
                old.id());
        kafka.setClaim(claim);
        changelog = new Changelog(changelog.topic(), changelog.id(), claim);
        return this;
    }

    /** Its pods read the source itself, into two tables. */
    public static SimulatedStore withoutChangelog(int sourcePartitions) {
        SimulatedStore store = new SimulatedStore(sourcePartitions, 2);
        store.changelog = Changelog.ofSource(
                store.kafka.describe(SOURCE).get(SOURCE), "test", 2, DataSettings.of(store.changelog.claim()));
        return store;
    }

    /**
     * Both pods hold every partition, and pod 0 is the primary. A pod of another number holds none. Variables are
     * {@code NAME=value}.
     */
    public SimulatedPod start(int ordinal, String... more) {
        Map<String, String> variables = new HashMap<>(Map.of(
                "STORE_ID",
                "test",
                "SOURCE_TOPIC",
                SOURCE,
                "CHANGELOG_TOPIC",
                CHANGELOG,
                "KAFKA_BROKERS",
                "simulated:1",
                "POD_NAME",
                "pod-" + ordinal));
        if (disks != null) {
            variables.putAll(Map.of(
                    "STORAGE_TYPE",
                    "Disk",
                    "STORAGE_PATH",
                    disks.resolve("pod-" + ordinal).toString()));
        }
        variables.put("CHANGELOG_ENABLED", String.valueOf(!changelog.isSource()));
        Stream.of(more).map(pair -> pair.split("=", 2)).forEach(pair -> variables.put(pair[0], pair[1]));
        StoreSettings settings = SettingsReader.fromVariables(variables, null);
        Placement placement = new Placement(
                Placement.FORMAT,
                changelog.id(),
                IntStream.range(0, 2)
                        .mapToObj(pod -> new Placement.Member("pod-" + pod, List.of("pod-" + pod), 1, true))
                        .toList(),
                Collections.nCopies(changelog.partitions(), new Placement.Holders(List.of(0, 1), List.of())));
        kill(ordinal);
        EngineParts parts = StoreFactory.parts(settings, budgetBytes, LibraryOptions.NONE);
        SimulatedPod pod = new SimulatedPod(
                new StoreEngine(
                        settings,
                        new StoreContext(changelog, kafka.clients(settings.kafka()), time),
                        PodAssignment.of(placement, settings),
                        new EngineParts(
                                budgetBytes,
                                context -> storages.computeIfAbsent(
                                        ordinal, unused -> parts.storage().apply(context)),
                                parts.pipeline(),
                                null)),
                time);
        running.put(ordinal, pod);
        return pod;
    }

    /** Starts a pod, and runs every pod until that one has had time to load. */
    public SimulatedPod load(int ordinal, String... variables) {
        SimulatedPod pod = start(ordinal, variables);
        run();
        return pod;
    }

    /** The pod closes nothing, and Kafka has yet to notice. */
    public void kill(int ordinal) {
        running.remove(ordinal);
        // Only to let go of the files. It writes nothing that a kill would not have left.
        Optional.ofNullable(storages.remove(ordinal)).ifPresent(Storage::close);
    }

    /** Kafka gives up on a pod that was killed. */
    public void timeOut(int ordinal) {
        kafka.timeOut("pod-" + ordinal);
    }

    public Map<Integer, SimulatedPod> running() {
        return running;
    }

    /** Steps every loop of every running pod in turn, often enough for a little work to be done. */
    public void run() {
        for (int turn = 0; turn < 30; turn++) {
            step();
        }
    }

    public void step() {
        running.values().forEach(pod -> pod.engine().loops().forEach(pod::step));
    }

    /** The pods keep running, with long pauses between their steps. */
    public void runFor(Duration duration) {
        for (int turn = 0; turn < 30; turn++) {
            time.advance(duration.dividedBy(30));
            step();
        }
    }

    /** With a null value, a delete. Each record is newer than the one before. */
    public void put(int partition, String key, String value) {
        time.advance(Duration.ofMillis(1));
        put(partition, key, value, time.wallTime());
    }

    public void put(int partition, String key, String value, Instant timestamp) {
        source(partition).append(KafkaTestClient.record(SOURCE, partition, key, value), timestamp.toEpochMilli(), null);
    }

    /** As a producer that is no store would. */
    public void putInChangelog(String key, String value) {
        changelog(changelog.partitionOf(key.getBytes(UTF_8)))
                .append(KafkaTestClient.record(CHANGELOG, null, key, value), 0, null);
    }

    public SimulatedLog source(int partition) {
        return kafka.logs(SOURCE).get(partition);
    }

    public SimulatedLog changelog(int partition) {
        return kafka.logs(CHANGELOG).get(partition);
    }

    /** The committed entries, as {@code key=value}, partition by partition. */
    public List<String> entries() {
        return kafka.logs(CHANGELOG).stream()
                .flatMap(log -> log.committed().stream())
                .filter(record -> !ChangelogKeys.isControl(record.key()))
                .map(record -> new String(record.key(), UTF_8) + "="
                        + (record.value() == null ? "" : new String(record.value(), UTF_8)))
                .toList();
    }
}
