package dev.cachestore.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.Isolated;

/** What a namespace's administrator does to a store: a quota, and deleting the namespace. */
@Isolated // Another test may restart the operator, which then no longer knows the Secret.
@ExtendWith(OnCluster.class)
class NamespaceIT {
    @Test
    void p4_aQuotaThatRefusesThePodsStallsTheStoreUntilItIsLifted(TestNamespace sandbox) {
        sandbox.fillSource(1);
        sandbox.kubectl("create", "quota", "q", "--hard=limits.cpu=4");

        StoreHandle store = sandbox.apply("c", "replicas: 1");

        assertThat(store.awaitReason("Stalled", "Rejected").message())
                .contains("failed quota: q", "must specify limits.cpu");
        sandbox.kubectl("delete", "quota", "q");
        store.ready();
    }

    @Test
    void p5_aNamespaceGoesAndItsChangelogsAreDeletedOrNamedInAnEvent(TestNamespace sandbox) {
        try (OwnBroker own = new OwnBroker(sandbox, false, "allow.everyone.if.no.acl.found=true")) {
            own.kafka.createTopic(sandbox.source, 1);
            own.kafka.addUser("user", ScramMechanism.SCRAM_SHA_512, "right");
            sandbox.secret("user", "password", "right");
            sandbox.secret("ca", "ca.crt", own.authority.certificate());
            List<StoreHandle> stores = Stream.of("deleted", "left")
                    .map(name -> new StoreHandle(sandbox, name))
                    .toList();
            for (StoreHandle store : stores) {
                sandbox.applyYaml(sandbox.manifest(
                                store.name(),
                                own.brokers,
                                sandbox.source,
                                "replicas: 0, changelog: {deletionPolicy: Delete}")
                        .replace("kafka: {", "kafka: {tls: {caSecret: ca}, sasl: {secret: user}, "));
                store.awaitReason("Ready", "Suspended");
            }
            List<String> changelogs =
                    stores.stream().map(StoreHandle::changelog).toList();
            sandbox.secret("wrong", "password", "wrong");
            stores.get(1).patch("kafka: {sasl: {secret: wrong}}").awaitReason("Stalled", "KafkaRefused");
            // The order in which a namespace is emptied is not fixed. This makes it the worst.
            sandbox.kubectl("delete", "secrets", "--all");

            sandbox.platform
                    .kubectl("delete", "namespace", sandbox.namespace, "--timeout=3m")
                    .run();

            assertThat(changelogs.stream().map(own.kafka::exists)).containsExactly(false, true);
            assertThat(sandbox.platform
                            .kubectl(
                                    "get",
                                    "events",
                                    "-n",
                                    "default",
                                    "--field-selector=involvedObject.name=" + sandbox.namespace)
                            .run())
                    .contains("ChangelogRetained", changelogs.get(1))
                    .doesNotContain(changelogs.get(0));
        }
    }
}
