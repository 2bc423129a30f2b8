package dev.cachestore.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.api.parallel.Resources;

/** What a namespace's administrator does to a store: a quota, and deleting the namespace. */
@ExtendWith(OnCluster.class)
class NamespaceIT {
    @Test
    void aQuotaThatRefusesThePodsStallsTheStoreUntilItIsLifted(TestNamespace namespace) {
        namespace.fillSource(1);
        namespace.kubectl("create", "quota", "q", "--hard=limits.cpu=4");

        StoreHandle store = namespace.apply("c", "replicas: 1");

        assertThat(store.awaitReason("Stalled", "Rejected").message())
                .contains("failed quota: q", "must specify limits.cpu");
        namespace.kubectl("delete", "quota", "q");
        store.ready();
    }

    /** It runs alone. Another test may restart the operator, which then no longer knows the Secret. */
    @Tag("long")
    @ResourceLock(Resources.GLOBAL)
    @Test
    void aNamespaceGoesAndItsChangelogsAreDeletedOrNamedInAnEvent(TestNamespace namespace) {
        try (OwnBroker own = new OwnBroker(namespace, false, "allow.everyone.if.no.acl.found=true")) {
            own.kafka.createTopic(namespace.source, 1);
            own.kafka.addUser("user", ScramMechanism.SCRAM_SHA_512, "right");
            namespace.secret("user", "password", "right");
            namespace.secret("ca", "ca.crt", own.authority.certificate());
            List<StoreHandle> stores = Stream.of("deleted", "left")
                    .map(name -> new StoreHandle(namespace, name))
                    .toList();
            for (StoreHandle store : stores) {
                namespace.applyYaml(namespace
                        .manifest(
                                store.name(),
                                own.brokers,
                                namespace.source,
                                "replicas: 0, changelog: {deletionPolicy: Delete}")
                        .replace("kafka: {", "kafka: {tls: {caSecret: ca}, sasl: {secret: user}, "));
                store.awaitReason("Ready", "Suspended");
            }
            List<String> changelogs =
                    stores.stream().map(StoreHandle::changelog).toList();
            namespace.secret("wrong", "password", "wrong");
            stores.get(1).patch("kafka: {sasl: {secret: wrong}}").awaitReason("Stalled", "KafkaRefused");
            // The order in which a namespace is emptied is not fixed. This makes it the worst.
            namespace.kubectl("delete", "secrets", "--all");

            namespace
                    .installer
                    .kubectl("delete", "namespace", namespace.name, "--timeout=3m")
                    .run();

            assertThat(changelogs.stream().map(own.kafka::exists)).containsExactly(false, true);
            assertThat(namespace
                            .installer
                            .kubectl(
                                    "get",
                                    "events",
                                    "-n",
                                    "default",
                                    "--field-selector=involvedObject.name=" + namespace.name)
                            .run())
                    .contains("ChangelogRetained", changelogs.get(1))
                    .doesNotContain(changelogs.get(0));
        }
    }
}
