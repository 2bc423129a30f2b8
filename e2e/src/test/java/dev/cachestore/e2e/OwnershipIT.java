package dev.cachestore.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.testkit.KafkaTestClient;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is the store's, what is not, and what happens to each when the store goes. */
@ExtendWith(OnCluster.class)
class OwnershipIT {
    @Test
    void aRetainedChangelogIsAdoptedAgainAndADeletedOneTakesNothingElseAlong(TestNamespace namespace) {
        namespace.fillSource(10);
        StoreHandle store = namespace.apply("c", "replicas: 1").ready();
        String changelog = store.changelog();
        assertThat(changelog)
                .isEqualTo("cachestore." + namespace.name + ".c."
                        + store.get().getStatus().version());
        assertThat(store.get().getFinalizers()).isEmpty();
        store.delete();
        await().until(() -> store.pods().isEmpty());
        namespace.kafka.deleteRecords(namespace.source);
        namespace.kafka.put(namespace.source, "meanwhile", "1");

        namespace.apply("c", "replicas: 1, changelog: {deletionPolicy: Delete}").ready();
        assertThat(Stream.of("k3", "meanwhile")
                        .map(key -> store.read(store.pods().get(0), key)))
                .containsExactly("v3", "1");

        store.delete();
        await().until(() -> !namespace.kafka.exists(changelog));
        assertThat(KafkaTestClient.result(namespace.kafka.admin().listGroups().all()))
                .noneMatch(group -> group.groupId().equals(changelog));
        assertThat(namespace.kafka.readAll(namespace.source)).hasSize(1);
        assertThat(namespace.kafka.config(namespace.source)).isEmpty();
    }

    @Test
    void aDeletionThatCannotReachKafkaSaysSoAndRetainReleasesIt(TestNamespace namespace) {
        StoreHandle store =
                namespace.apply("c", "nowhere." + namespace.name + ".svc:9092", "changelog: {deletionPolicy: Delete}");
        store.awaitReason("Ready", "KafkaUnreachable");
        namespace.kubectl("delete", "cs", "c", "--wait=false");
        assertThat(store.awaitReason("Ready", "KafkaUnreachable").message()).contains("deletionPolicy to Retain");

        store.patch("changelog: {deletionPolicy: Retain}");

        await().until(() -> store.get() == null);
    }

    @Test
    void someoneElsesServiceIsLeftAlone(TestNamespace namespace) {
        namespace.fillSource(0);
        namespace.kubectl("create", "service", "clusterip", "c", "--tcp=80");
        String theirs = namespace.kubectl("get", "service", "c", "-o", "yaml");

        StoreHandle store = namespace.apply("c", "changelog: {deletionPolicy: Delete}");

        assertThat(store.awaitReason("Stalled", "NameTaken").message()).contains("Service c");
        assertThat(namespace.kafka.exists(store.changelog())).isFalse();
        store.delete();
        assertThat(namespace.kubectl("get", "service", "c", "-o", "yaml")).isEqualTo(theirs);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void someoneElsesTopicIsLeftAlone(int records, TestNamespace namespace) {
        namespace.fillSource(0);
        String topic = namespace.name + "-theirs";
        namespace.kafka.createTopic(topic, 12);
        IntStream.range(0, records).forEach(i -> namespace.kafka.put(topic, "theirs", "1"));

        StoreHandle store = namespace.apply("c", "changelog: {topic: " + topic + ", deletionPolicy: Delete}");

        assertThat(store.awaitReason("Stalled", "ChangelogConflict").message()).contains(topic);
        assertThat(store.pods()).isEmpty();
        store.delete();
        assertThat(namespace.kafka.readAll(topic)).hasSize(records);
        assertThat(namespace.kafka.config(topic)).isEmpty();
    }
}
