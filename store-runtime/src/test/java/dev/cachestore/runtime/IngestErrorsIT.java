package dev.cachestore.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.protocol.changelog.ChangelogKeys;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.testkit.Broker;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.KafkaTestClient;
import dev.cachestore.testkit.Loopback;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Test;

/** Ingest recovers alone from what a real broker answers, and copies each record once. */
public class IngestErrorsIT {
    /** Stands in for a bug, on the ingest thread. */
    public static final class Bug implements ConsumerInterceptor<byte[], byte[]> {
        @Override
        public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
            throw new AssertionError("thrown on purpose");
        }

        @Override
        public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

        @Override
        public void configure(Map<String, ?> configs) {}

        @Override
        public void close() {}
    }

    @Test
    void aThreadThatDiesFailsLiveness() {
        try (TestStore store = new TestStore().withSource(1)) {
            TestPod pod = store.start(0, "KAFKA_CONSUMER_PROPERTIES=interceptor.classes=" + Bug.class.getName())
                    .ready();
            assertThat(pod.admin.get("/healthz").status()).isEqualTo(200);

            store.put("k", "v");

            await().untilAsserted(
                            () -> assertThat(pod.admin.get("/healthz").status()).isEqualTo(503));
        }
    }

    @Test
    void aFencedWriterStartsOver() {
        try (TestStore store = new TestStore().withSource(1)) {
            TestPod pod = store.start(0).ready();
            String id = Changelog.group(store.changelog) + ".ns.pod-0";

            for (int round = 1; round <= 3; round++) {
                KafkaTestClient.result(
                        store.kafka.admin().fenceProducers(List.of(id)).all());
                store.put("k" + round, "v");
                assertThat(pod.flush().status().keys()).isEqualTo(round);
            }
            KafkaTestClient.result(store.kafka
                    .admin()
                    .removeMembersFromConsumerGroup(
                            store.group().groupId(), new RemoveMembersFromConsumerGroupOptions())
                    .all());
            store.put("k4", "v");
            assertThat(pod.flush().status().keys()).isEqualTo(4);

            assertThat(store.kafka.readAll(store.changelog))
                    .filteredOn(record -> !ChangelogKeys.isControl(record.key()))
                    .hasSize(4);
        }
    }

    @Test
    void aWriterThatIsRefusedSaysSoKeepsServingAndGoesOnOnceAllowed() {
        try (Broker broker = Broker.single(
                                Folders.scratch("acls"),
                                Loopback.freePort(),
                                "authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                                "allow.everyone.if.no.acl.found=true")
                        .start();
                TestStore store = new TestStore(broker.address()).withSource(1)) {
            store.put("k", "1");
            TestPod pod = store.start(0).ready();
            ResourcePattern topic = new ResourcePattern(ResourceType.TOPIC, store.changelog, PatternType.LITERAL);
            AclBinding allow = new AclBinding(
                    topic, new AccessControlEntry("User:*", "*", AclOperation.ALL, AclPermissionType.ALLOW));
            AclBinding deny = new AclBinding(
                    topic, new AccessControlEntry("User:*", "*", AclOperation.WRITE, AclPermissionType.DENY));
            KafkaTestClient.result(
                    store.kafka.admin().createAcls(List.of(allow, deny)).all());
            await().until(() -> KafkaTestClient.result(store.kafka
                                    .admin()
                                    .describeAcls(deny.toFilter())
                                    .values())
                            .size()
                    == 1);
            store.put("k", "2");

            assertThat(pod.awaitFault(Fault.Kind.KafkaRefused).message()).contains(store.changelog);
            assertThat(pod.read("k")).isEqualTo("200 1");

            KafkaTestClient.result(
                    store.kafka.admin().deleteAcls(List.of(deny.toFilter())).all());
            assertThat(pod.flush().read("k")).isEqualTo("200 2");

            // A restart needs no source.
            pod.stop();
            AclBinding hidden = new AclBinding(
                    new ResourcePattern(ResourceType.TOPIC, store.source, PatternType.LITERAL),
                    new AccessControlEntry("User:*", "*", AclOperation.ALL, AclPermissionType.DENY));
            KafkaTestClient.result(
                    store.kafka.admin().createAcls(List.of(hidden)).all());
            await().until(() -> !store.kafka.exists(store.source));
            TestPod restarted = store.start(0).ready();
            assertThat(restarted.read("k")).isEqualTo("200 2");
            restarted.awaitFault(Fault.Kind.KafkaRefused);
        }
    }
}
