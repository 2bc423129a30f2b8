package dev.cachestore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.protocol.changelog.ChangelogKeys;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.protocol.status.PodStatus;
import dev.cachestore.testkit.HttpTestClient;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** A pod that cannot know says so. */
@Isolated // Its largest load takes all the CPU that there is.
class LoadingIT {
    @AutoClose
    private final TestStore store = new TestStore();

    @Test
    void theLastKeyOfAMillionIsUnavailableOrFinalFromTheFirstMoment() {
        store.withSource(6).put("last", "old");
        store.putRange(0, 1_000_000, i -> "value " + i);
        store.put("last", "final");

        // First from the source, then from the changelog.
        for (int start = 0; start < 2; start++) {
            TestPod pod = store.launch(0);
            Set<String> answers = new HashSet<>();
            await().pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(5)).until(() -> {
                boolean ready = pod.admin.get("/readyz").status() == 200;
                String answer = pod.read("last");
                answers.add(answer);
                assertThat(ready ? answer : "200 final").isEqualTo("200 final");
                return ready;
            });

            assertThat(answers).contains("503").isSubsetOf("0", "503", "200 final");
            assertThat(pod.status().keys()).isEqualTo(1_000_001);
            assertThat(pod.process.output()).contains("Loading: ");
            pod.process.stop();
        }
    }

    @Test
    void anEmptyChangelogIsNotALoadedStore() {
        store.withSource(2).put("a", "1");
        TestPod reader = store.start(0, "USE_REPLICA_ONLY=true");
        await().until(() ->
                reader.status().changelogLag() != null && reader.status().changelogLag() == 0);

        HttpTestClient.Reply reply = reader.get("a");
        assertThat(reply.status()).isEqualTo(503);
        assertThat(reply.header("Retry-After")).isEqualTo("1");
        assertThat(reader.admin.get("/readyz").status()).isEqualTo(503);
        assertThat(reader.admin.get("/healthz").status()).isEqualTo(200);

        TestPod writer = store.start(1, "USE_PROCESSING_ONLY=true").ready();
        assertThat(reader.ready().read("a")).isEqualTo("200 1");
        assertThat(writer.read("a")).isEqualTo("503");
    }

    @Test
    void aPodThatRestartsDoesNotServeWhatChangedWhileItWasDown() {
        store.withSource(1).put("a", "1");
        store.start(0).ready().stop();
        store.put("a", "2");

        TestPod pod = store.start(0);

        assertThat(await().pollInterval(Duration.ofMillis(2))
                        .until(() -> pod.read("a"), answer -> !answer.equals("503")))
                .isEqualTo("200 2");
    }

    @Test
    void aRestartNeedsNoSource() {
        store.withSource(2).put("a", "1");
        store.start(0).ready().stop();
        store.kafka.deleteTopic(store.source);

        TestPod pod = store.start(0).ready();

        assertThat(pod.read("a")).isEqualTo("200 1");
        pod.awaitFault(Fault.Kind.SourceMissing);
        assertThat(store.kafka.exists(store.source)).isFalse();
    }

    @Test
    void aMissingSourceIsNamedAndWaitedFor() {
        TestPod pod = store.start(0);
        assertThat(pod.awaitFault(Fault.Kind.SourceMissing).message()).contains(store.source);
        assertThat(pod.read("a")).isEqualTo("503");

        store.withSource(1);

        assertThat(pod.ready().read("a")).isEqualTo("404");
        assertThat(pod.status().faults()).isEmpty();
    }

    @Test
    void aProcessThatHoldsSomePartitionsDoesNotGuessAtTheOthers() {
        store.withSource(1).putRange(0, 30, i -> "v");

        TestPod pod = store.start(
                        0, "CHANGELOG_PARTITIONS=3", "PARTITIONS=0", "PARTITIONS_REPLICA=2", "WAIT_FOR_REPLICAS=true")
                .ready();

        assertThat(pod.status().partitions()).isEqualTo(new PodStatus.Partitions(List.of(0), List.of(2)));
        for (int i = 0; i < 30; i++) {
            assertThat(pod.read("k" + i))
                    .isEqualTo(ChangelogKeys.partition(("k" + i).getBytes(UTF_8), 3) == 1 ? "503" : "200 v");
        }
    }
}
