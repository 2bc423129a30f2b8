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
    void aDeletionFinishesOrSaysWhyAndHoldsUpNoOtherStore(TestNamespace namespace) {
        assertFinishesAfterAnOutageOf(Duration.ZERO, namespace);
    }

    @Tag("long")
    @Test
    void aDeletionOutlastsAnOutageOfTwoMinutes(TestNamespace namespace) {
        assertFinishesAfterAnOutageOf(Duration.ofMinutes(2), namespace);
    }

    private static void assertFinishesAfterAnOutageOf(Duration atLeast, TestNamespace namespace) {
        namespace.fillSource(0);
        try (OwnBroker own = new OwnBroker(namespace, false, "delete.topic.enable=false")) {
            own.kafka.createTopic(namespace.source, 1);
            StoreHandle store = namespace.apply("waits", own.brokersInTheClear, DELETES);
            store.awaitReason("Ready", "Suspended");
            namespace.kubectl("delete", "cs", "waits", "--wait=false");
            assertThat(store.awaitReason("Stalled", "KafkaRefused").message())
                    .contains("delete.topic.enable", "Retain");

            own.scale(0);
            Instant back = Instant.now().plus(atLeast);
            store.awaitReason("Reconciling", "KafkaUnreachable");
            withItsSecretGone(namespace);
            twoStoresThatNameOneChangelog(namespace);
            await().until(() -> Instant.now().isAfter(back));
            assertThat(store.get()).isNotNull();

            own.scale(1); // With an empty disk, so the topic is gone.
            await().until(() -> store.get() == null);
        }
    }

    private static void withItsSecretGone(TestNamespace namespace) {
        StoreHandle store = namespace.apply("no-secret", DELETES);
        store.awaitReason("Ready", "Suspended");
        String changelog = store.changelog();
        store.patch("kafka: {sasl: {secret: gone}}");
        namespace.kubectl("delete", "cs", "no-secret", "--wait=false");

        assertThat(store.awaitReason("Ready", "SecretMissing").message()).contains("Secret gone", "Retain");
        store.patch("changelog: {deletionPolicy: Retain}");
        await().until(() -> store.get() == null);
        assertThat(namespace.kafka.exists(changelog)).isTrue();
    }

    private static void twoStoresThatNameOneChangelog(TestNamespace namespace) {
        String topic = namespace.name + "-log";
        List<StoreHandle> both = Stream.of("a", "b")
                .map(name -> new StoreHandle(namespace, name))
                .toList();
        namespace.applyYaml(both.stream()
                .map(store -> namespace.manifest(
                        store.name(),
                        ClusterInstaller.BROKER_INSIDE,
                        namespace.source,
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
        Uuid id = namespace.kafka.describe(topic).topicId();

        namespace.restartOperator();
        assertThat(loser.patch("copies: 1")
                        .awaitReason("Stalled", "ChangelogConflict")
                        .message())
                .contains(namespace.name + "/" + winner.name());
        loser.delete();

        winner.patch("copies: 1").awaitReason("Ready", "Suspended");
        assertThat(namespace.kafka.describe(topic).topicId()).isEqualTo(id);
    }
}
