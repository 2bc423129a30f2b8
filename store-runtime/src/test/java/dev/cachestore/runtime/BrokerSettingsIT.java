package dev.cachestore.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.testkit.Broker;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.KafkaTestClient;
import dev.cachestore.testkit.Loopback;
import dev.cachestore.testkit.RelayedBrokers;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Brokers that are set up in ways that the store must work with, or name. */
class BrokerSettingsIT {
    @Test
    void underAProduceQuotaItLoadsAndSaysThatItIsThrottled() {
        try (TestStore store = new TestStore().withSource(3)) {
            String padding = "x".repeat(10_000);
            store.putRange(0, 1500, i -> padding);
            store.kafka.limitProducer("throttled.pod-0", 512.0 * 1024);

            TestPod pod = store.start(0, "POD_NAMESPACE=throttled");

            assertThat(pod.awaitFaultSaying("throttl").message()).contains("producer_byte_rate", "throttled.pod-0");
            assertThat(pod.ready().status().keys()).isEqualTo(1500);
            await().untilAsserted(() -> assertThat(pod.status().faults()).isEmpty());
        }
    }

    /** Readers wait for a dead writer's transaction as long as its timeout. That falls after five minutes. */
    @Tag("long")
    @Test
    void theTimeoutGrowsForARecordThatNeedsItAndFallsOnceTheQuotaIsGone() throws Exception {
        try (TestStore store = new TestStore().withSource(1)) {
            store.put("first", "1");
            TestPod pod = store.start(0, "POD_NAMESPACE=narrow").ready();
            String writer = Changelog.group(store.changelog) + ".narrow.pod-0";
            Callable<Long> timeoutMillis = () -> KafkaTestClient.result(store.kafka
                            .admin()
                            .describeTransactions(List.of(writer))
                            .description(writer))
                    .transactionTimeoutMs();
            long usual = timeoutMillis.call();

            store.kafka.limitProducer("narrow.pod-0", 32.0 * 1024);
            IntStream.range(0, 4).forEach(i -> store.put("large" + i, "x".repeat(900_000)));
            await().atMost(Duration.ofMinutes(5)).until(() -> pod.status().keys() == 5);
            assertThat(timeoutMillis.call()).isGreaterThan(usual);

            store.kafka.limitProducer("narrow.pod-0", null);
            await().atMost(Duration.ofMinutes(7))
                    .pollInterval(Duration.ofSeconds(1))
                    .until(timeoutMillis, millis -> millis == usual);
            store.put("later", "1");
            await().until(() -> pod.read("later").equals("200 1"));
        }
    }

    @Test
    void oneBrokerWithKafkasDefaultsNamesTheSetting() {
        try (Broker broker = Broker.single(
                                Folders.scratch("defaults"),
                                Loopback.freePort(),
                                "transaction.state.log.replication.factor=3",
                                "transaction.state.log.min.isr=2")
                        .start();
                TestStore store = new TestStore(broker.address()).withSource(1)) {
            assertThat(store.start(0).awaitFault(Fault.Kind.KafkaRefused).message())
                    .contains("transaction.state.log.replication.factor is 3", "1 broker");
        }
    }

    /** Kafka itself gives neither answer, so a relay edits its replies. */
    @Test
    void aRetentionOfMinusOneIsForEverAndAMissingSettingHasADefault() {
        try (RelayedBrokers brokers = new RelayedBrokers(1, 2);
                TestStore store = new TestStore(brokers.address()).withSource(1)) {
            brokers.links(0)
                    .get(0)
                    .editReplies(reply -> reply.replace("delete.retention.ms\00377", "delete.retention.ms\003-1"));
            brokers.links(1)
                    .get(0)
                    .editReplies(
                            reply -> reply.replaceAll("(delete.retention|min.compaction.lag|max.message)\\.", "$1_"));
            store.place(1, 2, 2);
            store.kafka.configure(store.changelog, Map.of("delete.retention.ms", "77"));
            store.put("a", "1");
            TestPod told = store.launch(0, "KAFKA_BROKERS=" + brokers.address(0), "USE_REPLICA_ONLY=true");
            TestPod untold =
                    store.start(1, "KAFKA_BROKERS=" + brokers.address(1)).ready();
            told.ready();

            brokers.cut(0);
            await().until(() -> told.status().changelogLagSeconds() > 7);
            store.put("a", "2");
            assertThat(untold.firstAnswer("a?consistent=true")).isEqualTo("200 2");
            brokers.heal(0);

            await().until(() -> told.read("a").equals("200 2"));
            assertThat(told.process.output()).doesNotContain("Loading partition 0 again");
        }
    }
}
