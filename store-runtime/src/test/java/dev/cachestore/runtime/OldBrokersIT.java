package dev.cachestore.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.protocol.status.Fault;
import dev.cachestore.testkit.OldBroker;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The oldest Kafka that has every guarantee, and the one before, whose topics have no ids. */
@Tag("long")
class OldBrokersIT {
    @Test
    void kafka28ServesWritesRestartsAndSeesNewPartitionsAndARecreatedSource() {
        try (OldBroker broker = new OldBroker("2.8.2");
                TestStore growing = new TestStore(broker.address());
                TestStore store = new TestStore(broker.address()).withSource(3)) {
            ChangingSourceIT.assertServesAPartitionAddedDuringARestart(growing);

            store.place(4, 2, 1);
            store.putRange(0, 1000, i -> "v");
            List<TestPod> pods = store.startAllReady(2, "HTTP_WRITES=true");
            assertThat(pods.get(0).http.send("DELETE", "/stores/test/k1").brief())
                    .isEqualTo("200 v");
            assertThat(pods.get(1).http.get("/stores/test?consistent=true").json())
                    .hasSize(999);
            assertThat(pods.get(1).status().hints()).isEmpty();

            store.kafka.deleteTopic(store.source);
            // ZooKeeper has the name for a while after the broker has stopped listing it.
            await().ignoreExceptions().until(() -> store.withSource(3).kafka.exists(store.source));
            pods.get(0).awaitFault(Fault.Kind.SourceRecreated);
        }
    }

    @Test
    void kafka27KnowsAReplacedChangelogByItsClaimAndSaysWhatItCannotSee() {
        try (OldBroker broker = new OldBroker("2.7.2");
                TestStore store = new TestStore(broker.address()).withSource(1)) {
            store.put("a", "1");
            TestPod reader = store.start(1, "USE_REPLICA_ONLY=true");
            store.start(0).ready().stop();
            assertThat(reader.firstAnswer("a")).isEqualTo("200 1");

            store.kafka.deleteTopic(store.changelog);
            store.put("a", "2");
            TestPod pod = store.start(0);

            assertThat(pod.firstAnswer("a")).isEqualTo("200 2");
            assertThat(pod.status().hints()).singleElement().asString().contains("created again", "2.8");
            assertThat(reader.read("a?consistent=true")).isEqualTo("503");
            reader.awaitFault(Fault.Kind.ChangelogLost);
            assertThat(reader.read("a")).isEqualTo("200 1");
        }
    }
}
