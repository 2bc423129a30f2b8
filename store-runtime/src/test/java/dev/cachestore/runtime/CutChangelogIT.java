package dev.cachestore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.protocol.changelog.ChangelogKeys;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.testkit.Broker;
import dev.cachestore.testkit.DebianPrograms;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.KafkaTestClient;
import dev.cachestore.testkit.Loopback;
import dev.cachestore.testkit.RedisServer;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.AbortTransactionSpec;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The changelog loses its tail, as after an unclean election, while the group's offsets stay. */
class CutChangelogIT {
    @AutoClose
    private static final Broker BROKER = Broker.single(
                    Folders.scratch("cut"), Loopback.freePort(), "log.flush.start.offset.checkpoint.interval.ms=10")
            .start();

    @AutoClose
    private final TestStore store = new TestStore(BROKER.address()).withSource(1);

    private long endAfterLostMarker;

    @Test
    void aRunningPodMendsItFromTheSourceAndTellsWatchersToReadAgain() throws IOException {
        store.put("a", "1");
        TestPod pod = store.start(0).ready().flush();
        long kept = endBetweenTransactions(0);
        store.kafka.deleteRecords(store.source); // Retention that spares what is lost is no gap.
        String seen;
        try (Watcher watcher = new Watcher(pod, "", "")) {
            store.put("a", "2");
            assertThat(watcher.next()).startsWith("put ");
            seen = watcher.id;
        }
        store.put("b", "1");
        pod.flush();

        cut(0, kept);

        assertThat(List.of(pod.firstAnswer("a?consistent=true"), pod.firstAnswer("b?consistent=true")))
                .containsExactly("200 2", "200 1");
        await().untilAsserted(() -> assertThat(pod.status().faults()).isEmpty());
        try (Watcher resumed = new Watcher(pod, "", seen)) {
            assertThat(resumed.next()).startsWith("reset ");
        }
        pod.stop();
        assertThat(store.start(0).firstAnswer("b")).isEqualTo("200 1");
    }

    @Test
    void whatTheSourceHasLostTooIsAGap() {
        store.put("a", "1");
        TestPod pod = store.start(0).ready().flush();
        long kept = endBetweenTransactions(0);
        store.put("a", "2");
        store.put("b", "1");
        pod.flush().stop();

        cut(0, kept);
        store.kafka.deleteRecords(store.source);

        TestPod restarted = store.start(0);
        assertThat(restarted.awaitFault(Fault.Kind.HistoryGap).message()).startsWith("2 offsets");
        assertThat(restarted.firstAnswer("a")).isEqualTo("200 1");
    }

    @Test
    void onePartitionOfTwelveIsUnavailableAcrossRestartsUntilItIsMended() {
        store.place(12, 2, 2);
        store.putRange(0, 600, i -> "old");
        List<TestPod> pods = store.startAllReady(2);
        pods.get(0).flush();
        long kept = endBetweenTransactions(5);
        store.putRange(0, 1200, i -> "new");
        pods.get(0).flush();
        pods.forEach(TestPod::stop);
        String lost = keyIn(5);

        cut(5, kept);
        long regrown = end(5) + 200; // Past the old end, so that only the leader epoch shows the loss.
        await().pollInterval(Duration.ofMillis(1)).until(() -> {
            store.rollChangelog();
            return end(5) > regrown;
        });

        TestPod reader = store.start(1, "USE_REPLICA_ONLY=true");
        assertThat(reader.awaitFaultSaying("lost its newest records").message()).contains("[5]");
        assertThat(reader.firstAnswer(keyIn(6))).isEqualTo("200 new");
        assertThat(reader.read(lost)).isEqualTo("503");

        // It is stopped half way, so the mending has begun, and the changelog is no longer behind its checkpoint.
        TestPod slow = store.start(0, "AUTO_FLUSH_COUNT=1");
        await().pollInterval(Duration.ofMillis(5)).until(() -> end(5) > regrown + 10);
        slow.stop();
        reader.stop();
        reader = store.start(1, "USE_REPLICA_ONLY=true");
        reader.awaitFaultSaying("lost its newest records");
        assertThat(reader.read(lost)).isEqualTo("503");

        store.start(0);
        assertThat(reader.firstAnswer(lost)).isEqualTo("200 new");
        assertThat(reader.ready().http.get("/export/test").text().lines())
                .hasSize(1200)
                .allMatch(line -> line.contains("new"));
        assertThat(reader.status().missedRecords()).isZero();
        assertThat(store.kafka.readAll(store.changelog))
                .as("the other partitions are not written again")
                .filteredOn(record -> Arrays.equals(record.key(), keyIn(6).getBytes(UTF_8)))
                .hasSize(1);
    }

    /** The records are all there, in a transaction that is open again. */
    @Tag("long")
    @Test
    void aLostCommitMarkerLosesNothing() {
        store.put("a", "1");
        TestPod pod = store.start(0).ready();
        store.put("a", "2");
        pod.flush().stop();

        cut(0, end(0) - 1);

        assertThat(store.start(0).firstAnswer("a")).isEqualTo("200 2");
    }

    /** Its next transaction is aborted, and takes along the one whose marker is lost. */
    @Tag("long")
    @Test
    void aLostCommitMarkerThatBecomesAnAbortIsMended() {
        store.put("a", "1");
        TestPod pod = store.start(0).ready();
        store.put("a", "2");
        pod.flush().stop();

        cut(0, end(0) - 1);
        try (var same =
                store.kafka.producer(Map.of("transactional.id", Changelog.group(store.changelog) + ".ns.pod-0"))) {
            same.initTransactions();
            same.beginTransaction();
            KafkaTestClient.result(same.send(KafkaTestClient.record(store.changelog, 0, "x", "x")));
            same.abortTransaction();
        }

        assertThat(store.start(0).firstAnswer("a")).isEqualTo("200 2");
    }

    /** Another pod takes over while the transaction is still open, and only then is it aborted. */
    @Tag("long")
    @Test
    void aLostCommitMarkerOfAPodThatStaysAwayIsMendedOnceItIsAborted() {
        TestPod successor = takeOverAfterALostCommitMarker();
        abortHangingTransaction(0);

        assertThat(List.of(successor.firstAnswer("a"), successor.firstAnswer("b")))
                .containsExactly("200 2", "200 1");
    }

    /** The checkpoint has to name both the record whose fate is open and the successor's own. */
    @Tag("long")
    @Test
    void aSecondLossIsSeenWhileTheFirstHasLeftATransactionOpen() {
        takeOverAfterALostCommitMarker().stop();

        cut(0, endAfterLostMarker);
        TestPod first = store.start(0);

        assertThat(List.of(first.firstAnswer("a"), first.firstAnswer("b"))).containsExactly("200 2", "200 1");
    }

    @Tag("long")
    @Test
    void aCommitMarkerThatIsLostBesideAnotherPartitionsRecordsIsMendedToo() {
        store.place(12, 2, 2);
        TestPod pod = store.start(0).ready().flush();
        long kept = endBetweenTransactions(5);
        store.put(keyIn(5), "1");
        pod.flush();
        store.put(keyIn(6), "1");
        pod.flush().stop();
        long withoutMarker = end(6) - 1;
        BROKER.close();
        BROKER.cutLog(store.changelog, 5, kept);
        BROKER.cutLog(store.changelog, 6, withoutMarker);
        BROKER.start();
        TestPod successor = store.start(1);
        await().ignoreExceptions()
                .until(() -> end(5) > kept && successor.status().sourceLag() == 0);

        abortHangingTransaction(6);

        assertThat(List.of(successor.firstAnswer(keyIn(5)), successor.firstAnswer(keyIn(6))))
                .containsOnly("200 1");
    }

    /** For a partition with no offset in the group, a writer reads the changelog, which that transaction holds up. */
    @Tag("long")
    @Test
    void aWriterEndsItsOwnOpenTransactionAlsoWhenItHasANewSourcePartition() {
        store.put("a", "1");
        store.start(0).ready().flush().stop();
        cut(0, end(0) - 1);
        store.kafka.addPartitions(store.source, 2);

        assertThat(store.start(0).firstAnswer("a")).isEqualTo("200 1");
    }

    /** The checkpoints behind that transaction are then the only record of what was ingested, and of any gap. */
    @Tag("long")
    @Test
    void withTheGroupsOffsetsGoneAWriterWaitsForAnothersOpenTransaction() {
        takeOverAfterALostCommitMarker().stop();
        KafkaTestClient.result(store.kafka
                .admin()
                .deleteConsumerGroups(List.of(Changelog.group(store.changelog)))
                .all());
        long end = end(0);

        TestPod pod = store.start(1);

        await().during(Duration.ofSeconds(25)).atMost(Duration.ofSeconds(30)).until(() -> end(0) == end);
        abortHangingTransaction(0);
        assertThat(pod.firstAnswer("b")).isEqualTo("200 1");
    }

    /** The store waits over three minutes before it calls a transaction hanging. */
    @Tag("long")
    @Test
    void aTransactionThatGoesOnHangingIsReportedWithTheCommandThatAbortsIt() {
        TestPod successor = takeOverAfterALostCommitMarker();

        await().atMost(Duration.ofMinutes(5))
                .until(() -> !successor.status().faults().isEmpty());
        assertThat(successor.awaitFault(Fault.Kind.ChangelogBlocked).message())
                .contains("--bootstrap-server", "abort --topic " + store.changelog);
    }

    @Tag("long")
    @Test
    void aRestartOfTheBrokerThatLosesNothingMendsNothing() {
        store.put("a", "1");
        TestPod pod = store.start(0).ready().flush();

        cut(0, Long.MAX_VALUE);
        store.put("b", "1");

        await().pollInterval(Duration.ofMillis(5)).until(() -> {
            assertThat(pod.read("a")).isEqualTo("200 1");
            return pod.read("b").equals("200 1");
        });
        assertThat(store.kafka.readAll(store.changelog))
                .filteredOn(record -> !ChangelogKeys.isControl(record.key()))
                .hasSize(2);
    }

    @Test
    void redisDoesNotResumeFromAPositionInWhatWasLost() {
        Assumptions.assumeTrue(DebianPrograms.canRun("redis-server"), "This needs Redis");
        try (RedisServer redis = new RedisServer()) {
            String[] inRedis = {"STORAGE_TYPE=Redis", "STORAGE_URL=" + redis.url()};
            TestPod pod = store.start(0, inRedis).ready().flush();
            long kept = endBetweenTransactions(0);
            IntStream.range(0, 30).forEach(i -> {
                store.put("k" + i, "1");
                pod.flush();
            });
            pod.stop();

            cut(0, kept);
            store.putRange(30, 300, i -> "1");
            store.start(1, "USE_PROCESSING_ONLY=true").ready().flush().stop();

            assertThat(store.start(0, inRedis).ready().http.get("/stores/test").json())
                    .hasSize(300);
        }
    }

    private void abortHangingTransaction(int number) {
        TopicPartition partition = new TopicPartition(store.changelog, number);
        ProducerState hanging = await().until(
                        () -> KafkaTestClient.result(store.kafka
                                        .admin()
                                        .describeProducers(List.of(partition))
                                        .partitionResult(partition))
                                .activeProducers()
                                .stream()
                                .filter(producer ->
                                        producer.currentTransactionStartOffset().isPresent())
                                .toList(),
                        open -> open.size() == 1)
                .get(0);
        KafkaTestClient.result(store.kafka
                .admin()
                .abortTransaction(new AbortTransactionSpec(
                        partition,
                        hanging.producerId(),
                        (short) hanging.producerEpoch(),
                        hanging.coordinatorEpoch().orElse(0)))
                .all());
    }

    private void cut(int partition, long offset) {
        BROKER.close();
        BROKER.cutLog(store.changelog, partition, offset);
        BROKER.start();
    }

    private long end(int partition) {
        return store.kafka.ends(store.changelog).get(new TopicPartition(store.changelog, partition));
    }

    /** A cut within a transaction leaves that open, and the partition unreadable if its writer stays away. */
    private long endBetweenTransactions(int number) {
        TopicPartition partition = new TopicPartition(store.changelog, number);
        return await().pollDelay(Duration.ZERO)
                .until(
                        () -> KafkaTestClient.result(store.kafka
                                        .admin()
                                        .listOffsets(
                                                Map.of(partition, OffsetSpec.latest()),
                                                new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
                                        .partitionResult(partition))
                                .offset(),
                        stableEnd -> stableEnd == end(number));
    }

    /** The last that was written. */
    private static String keyIn(int partition) {
        return IntStream.range(0, 1200)
                .mapToObj(i -> "k" + (1199 - i))
                .filter(key -> ChangelogKeys.partition(key.getBytes(UTF_8), 12) == partition)
                .findFirst()
                .orElseThrow();
    }

    private TestPod takeOverAfterALostCommitMarker() {
        store.put("a", "1");
        TestPod pod = store.start(0).ready();
        store.put("a", "2");
        pod.flush().stop();
        endAfterLostMarker = end(0) - 1;
        cut(0, endAfterLostMarker);
        store.put("b", "1");

        TestPod successor = store.start(1);
        await().ignoreExceptions().until(() -> successor.status().sourceLag() == 0);
        assertThat(successor.read("a")).isEqualTo("503");
        return successor;
    }
}
