package dev.cachestore.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.protocol.changelog.ChangelogOpener;
import dev.cachestore.protocol.changelog.Claim;
import dev.cachestore.protocol.changelog.DesiredChangelog;
import dev.cachestore.protocol.changelog.TopicAdmin;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.protocol.status.PodStatus;
import dev.cachestore.runtime.config.KafkaClientSettings;
import dev.cachestore.runtime.config.parsing.SettingsReader;
import dev.cachestore.runtime.copies.freshness.FreshnessRequirement;
import dev.cachestore.runtime.copies.freshness.OffsetMonitor;
import dev.cachestore.runtime.kafka.DefaultKafkaClients;
import dev.cachestore.runtime.kafka.StoreContext;
import dev.cachestore.runtime.loop.MonotonicTime;
import dev.cachestore.runtime.loop.SystemTime;
import dev.cachestore.testkit.HttpTestClient;
import dev.cachestore.testkit.KafkaTestClient;
import dev.cachestore.testkit.RelayedBrokers;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Reads that demand freshness, and pods that lose Kafka. Pod 1 reaches the broker through a link that can be cut. */
class FreshnessIT {
    @AutoClose
    private static final RelayedBrokers BROKERS = new RelayedBrokers(1, 1);

    @AutoClose
    private final TestStore store = new TestStore(BROKERS.address()).withSource(2);

    @AfterEach
    void heal() {
        BROKERS.heal(0);
    }

    private TestPod linkedReader() {
        return store.start(1, "KAFKA_BROKERS=" + BROKERS.address(0), "USE_REPLICA_ONLY=true")
                .ready();
    }

    @Test
    void aCopyThatIsCutOffNeverAnswersAPositionWithAnOlderValue() {
        store.put("k", "1");
        TestPod a = store.start(0).ready();
        TestPod b = linkedReader();
        BROKERS.cut(0);
        store.put("k", "2");
        HttpTestClient.Reply fromA = a.get("k?consistent=true");
        assertThat(fromA.brief()).isEqualTo("200 2");
        String after = "k?after=" + fromA.header("Source-Position");

        assertThat(List.of(b.read(after), b.read("k"))).containsExactly("503", "200 1");

        BROKERS.heal(0);
        await().untilAsserted(() -> assertThat(b.read(after)).isEqualTo("200 2"));
    }

    @Test
    void aPodThatIsCutOffKnowsThatItIsStaleAndAsksAPeer() {
        store.place(2, 2, 2);
        store.start(0).ready();
        TestPod cutOff = linkedReader();
        BROKERS.cut(0);
        store.putRange(0, 1000, i -> "v");
        cutOff.awaitFault(Fault.Kind.KafkaUnreachable);

        assertThat(IntStream.range(0, 1000).mapToObj(i -> cutOff.read("k" + i + "?maxStaleness=2s")))
                .containsOnly("200 v");

        PodStatus status = cutOff.status();
        assertThat(status.ready()).isTrue();
        assertThat(status.stalenessSeconds()).isGreaterThan(2);
        assertThat(cutOff.admin.get("/metrics").text())
                .contains("source_lag_records{store=\"test\"} NaN", "changelog_lag_records{store=\"test\"} NaN");
    }

    @Test
    void anIdleTopicIsFreshAndOneWhoseIngestHasStoppedIsNot() {
        store.put("k", "1");
        TestPod writer = store.start(0).ready();
        TestPod reader = linkedReader();
        writer.stop();
        assertThat(reader.read("k?maxStaleness=0s")).isEqualTo("200 1");

        store.put("k", "2");

        assertThat(List.of(reader.read("k?consistent=true"), reader.read("k?maxStaleness=1h")))
                .containsExactly("503", "200 1");
        assertThat(reader.status().sourceLag()).isEqualTo(1);
        assertThat(reader.status().stalenessSeconds()).isGreaterThan(4);
    }

    @Test
    void afterWorksForASkippedRecordAndForADelete() {
        store.put("k", "1");
        TestPod pod = store.start(0).ready();

        RecordMetadata skipped = store.put(null, "no key");
        assertThat(pod.read("k?after=" + skipped.partition() + ":" + skipped.offset()))
                .isEqualTo("200 1");
        RecordMetadata delete = store.put("k", null);
        assertThat(pod.read("k?after=" + delete.partition() + ":" + delete.offset()))
                .isEqualTo("404");
    }

    @Test
    void aConsistentReadWaitsForWhatIsCommittedBehindAnOpenTransaction() {
        TestPod pod = store.start(0).ready();
        try (var producer = store.kafka.producer(Map.of("transactional.id", store.source))) {
            producer.initTransactions();
            producer.beginTransaction();
            KafkaTestClient.result(producer.send(KafkaTestClient.record(store.source, 0, "open", "1")));
            store.kafka.send(KafkaTestClient.record(store.source, 0, "k", "committed"));

            assertThat(pod.read("k?consistent=true")).isEqualTo("503");

            producer.abortTransaction();
        }
        assertThat(pod.read("k?consistent=true")).isEqualTo("200 committed");
    }

    @Test
    void aThousandConsistentReadsShareOneLookAtKafka() {
        try (TopicAdmin topics = new TopicAdmin(Map.of("bootstrap.servers", BROKERS.address()))) {
            DesiredChangelog request = new DesiredChangelog(
                    store.changelog, "test", Map.of(Claim.SOURCE_TOPIC, store.source), null, null, Map.of(), null);
            KafkaClientSettings settings = SettingsReader.fromVariables(
                            Map.of(
                                    "STORE_ID",
                                    "test",
                                    "SOURCE_TOPIC",
                                    store.source,
                                    "CHANGELOG_TOPIC",
                                    store.changelog,
                                    "KAFKA_BROKERS",
                                    BROKERS.address()),
                            null)
                    .kafka();
            OffsetMonitor monitor = new OffsetMonitor(new StoreContext(
                    ChangelogOpener.open(topics, request),
                    new DefaultKafkaClients(settings, topics, () -> ""),
                    SystemTime.INSTANCE));
            AtomicInteger snapshots = new AtomicInteger();
            monitor.onSnapshot(snapshot -> snapshots.incrementAndGet());
            List<CompletableFuture<Integer>> reads = Stream.generate(
                            () -> FreshnessRequirement.caughtUpAt(MonotonicTime.now()))
                    .limit(1000)
                    .map(freshness -> monitor.waiters()
                            .until(
                                    () -> monitor.latest()
                                            .filter(freshness::isMetBy)
                                            .isPresent(),
                                    Duration.ofMinutes(1))
                            .thenApply(met -> met ? snapshots.get() : -1))
                    .toList();

            monitor.loop().start();

            assertThat(reads.stream().map(CompletableFuture::join)).containsOnly(1);
            monitor.loop().stop(Duration.ofSeconds(5));
        }
    }

    @Test
    void withTheBrokerDownAPodStaysReadyAndThenRecoversAlone() {
        store.put("k", "1");
        TestPod pod = store.start(0).ready();

        BROKERS.broker(0).close();
        pod.awaitFault(Fault.Kind.KafkaUnreachable);
        assertThat(pod.read("k")).isEqualTo("200 1");
        assertThat(Stream.of("/readyz", "/healthz")
                        .map(path -> pod.admin.get(path).status()))
                .containsOnly(200);

        BROKERS.broker(0).start();
        store.put("k", "2");
        await().untilAsserted(() -> assertThat(pod.read("k")).isEqualTo("200 2"));
        await().untilAsserted(() -> assertThat(pod.status().faults()).isEmpty());
    }
}
