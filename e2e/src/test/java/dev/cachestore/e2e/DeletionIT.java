package dev.cachestore.e2e;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.crds.CacheStoreStatus;
import dev.cachestore.e2e.cluster.ClusterInstaller;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Stores with {@code deletionPolicy: Delete}, when that is hard. */
@ExtendWith(OnCluster.class)
class DeletionIT {
    private static final String DELETES = "replicas: 0, changelog: {deletionPolicy: Delete}";

    @Test
    void o2_o4_aDeletionFinishesOrSaysWhyAndHoldsUpNoOtherStore(TestNamespace sandbox) {
        assertFinishesAfterAnOutageOf(Duration.ZERO, sandbox);
    }

    @Tag("long")
    @Test
    void o2_aDeletionOutlastsAnOutageOfTwoMinutes(TestNamespace sandbox) {
        assertFinishesAfterAnOutageOf(Duration.ofMinutes(2), sandbox);
    }

    private static void assertFinishesAfterAnOutageOf(Duration atLeast, TestNamespace sandbox) {
        sandbox.fillSource(0);
        try (OwnBroker own = new OwnBroker(sandbox, false, "delete.topic.enable=false")) {
            own.kafka.createTopic(sandbox.source, 1);
            StoreHandle store = sandbox.apply("waits", own.brokersInTheClear, DELETES);
            store.awaitReason("Ready", "Suspended");
            sandbox.kubectl("delete", "cs", "waits", "--wait=false");
            assertThat(store.awaitReason("Stalled", "KafkaRefused").message())
                    .contains("delete.topic.enable", "Retain");

            own.scale(0);
            Instant back = Instant.now().plus(atLeast);
            store.awaitReason("Reconciling", "KafkaUnreachable");
            withItsSecretGone(sandbox);
            twoStoresThatNameOneChangelog(sandbox);
            await().until(() -> Instant.now().isAfter(back));
            assertThat(store.get()).isNotNull();

            own.scale(1); // With an empty disk, so the topic is gone.
            await().until(() -> store.get() == null);
        }
    }

    private static void withItsSecretGone(TestNamespace sandbox) {
        StoreHandle store = sandbox.apply("no-secret", DELETES);
        store.awaitReason("Ready", "Suspended");
        String changelog = store.changelog();
        store.patch("kafka: {sasl: {secret: gone}}");
        sandbox.kubectl("delete", "cs", "no-secret", "--wait=false");

        assertThat(store.awaitReason("Ready", "SecretMissing").message()).contains("Secret gone", "Retain");
        store.patch("changelog: {deletionPolicy: Retain}");
        await().until(() -> store.get() == null);
        assertThat(sandbox.kafka.exists(changelog)).isTrue();
    }

    private static void twoStoresThatNameOneChangelog(TestNamespace sandbox) {
        String topic = sandbox.namespace + "-log";
        List<StoreHandle> both =
                Stream.of("a", "b").map(name -> new StoreHandle(sandbox, name)).toList();
        sandbox.applyYaml(both.stream()
                .map(store -> sandbox.manifest(
                        store.name(),
                        ClusterInstaller.BROKER_INSIDE,
                        sandbox.source,
                        "replicas: 0, changelog: {topic: " + topic + ", deletionPolicy: Delete}"))
                .collect(joining("---\n")));
        Supplier<List<String>> reasons = () -> both.stream()
                .map(store -> store.get()
                        .getStatus()
                        .condition("Ready")
                        .map(CacheStoreStatus.Condition::reason)
                        .orElse(""))
                .toList();
        List<String> before =
                await().until(reasons::get, seen -> seen.containsAll(List.of("Suspended", "ChangelogConflict")));
        StoreHandle winner = both.get(before.indexOf("Suspended"));
        StoreHandle loser = both.get(before.indexOf("ChangelogConflict"));
        Uuid id = sandbox.kafka.describe(topic).topicId();

        sandbox.restartOperator();
        assertThat(loser.patch("copies: 1")
                        .awaitReason("Stalled", "ChangelogConflict")
                        .message())
                .contains(sandbox.namespace + "/" + winner.name());
        loser.delete();

        winner.patch("copies: 1").awaitReason("Ready", "Suspended");
        assertThat(sandbox.kafka.describe(topic).topicId()).isEqualTo(id);
    }
}
