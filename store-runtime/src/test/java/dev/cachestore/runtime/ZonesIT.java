package dev.cachestore.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.protocol.placement.Placement;
import dev.cachestore.runtime.config.StoreSettings;
import dev.cachestore.runtime.config.parsing.SettingsReader;
import dev.cachestore.runtime.copies.assignment.PodAssignment;
import dev.cachestore.testkit.Broker;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.Loopback;
import dev.cachestore.testkit.RackPrintingSelector;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What a pod does with the zones in its placement. */
class ZonesIT {
    private static final Path LOG = Folders.scratch("broker").resolve("broker.log");
    private static Broker broker;

    @BeforeAll
    static void startBroker() {
        broker = Broker.single(
                        LOG.getParent(),
                        Loopback.freePort(),
                        "replica.selector.class=" + RackPrintingSelector.class.getName())
                .start();
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @Test
    void consumersTakeTheZoneAsTheirRackEvenIfItComesLateUnlessTheyHaveOne() {
        try (TestStore store = new TestStore(broker.address()).withSource(2)) {
            Placement placement = store.place(2, 2, 2);
            TestPod pod = store.start(0).ready();
            store.start(1, "KAFKA_CHANGELOG_PROPERTIES=client.rack=own").ready();

            store.place(inZones(placement, "a", "b"));

            awaitRack("ns.pod-0", store.source, "a");
            awaitRack("ns.pod-0", store.changelog, "a");
            awaitRack("ns.pod-1", store.source, "b");
            store.put("k", "v");
            assertThat(pod.flush().read("k")).isEqualTo("200 v");
            assertThat(pod.status().network().zone()).isEqualTo("a");
            assertThat(LOG).content().contains(RackPrintingSelector.line("ns.pod-1", store.changelog, "own"));
        }
    }

    @Test
    void soDoesTheConsumerOfAStoreWithNoChangelog() {
        try (TestStore store = new TestStore(broker.address()).withSource(1)) {
            store.put("k", "old");
            Placement placement = store.placeWithoutChangelog(2, 1);
            TestPod pod = store.start(0, "CHANGELOG_ENABLED=false").ready();

            store.place(inZones(placement, "a"));

            awaitRack("ns.pod-0", store.source, "a");
            store.put("k", "new");
            assertThat(pod.read("k?consistent=true")).isEqualTo("200 new");
        }
    }

    @Test
    void aHolderInTheSameZoneIsAskedFirst() {
        Placement placement = new Placement(
                Placement.FORMAT,
                "id",
                IntStream.range(0, 4)
                        .mapToObj(pod -> new Placement.Member("pod-" + pod, List.of("ip" + pod, "name" + pod), 1, true))
                        .toList(),
                List.of(new Placement.Holders(List.of(1, 2, 3), List.of())));
        StoreSettings settings = SettingsReader.fromVariables(
                Map.of(
                        "STORE_ID",
                        "s",
                        "SOURCE_TOPIC",
                        "a",
                        "CHANGELOG_TOPIC",
                        "b",
                        "KAFKA_BROKERS",
                        "k:1",
                        "POD_NAME",
                        "pod-0"),
                null);

        assertThat(PodAssignment.of(inZones(placement, "b", "a", "c", "b"), settings)
                        .holders()
                        .get(0))
                .extracting(PodAssignment.Address::host)
                .containsExactly("ip3", "ip1", "ip2", "name3", "name1", "name2");
    }

    private static void awaitRack(String client, String topic, String rack) {
        await().untilAsserted(() -> assertThat(LOG).content().contains(RackPrintingSelector.line(client, topic, rack)));
    }

    private static Placement inZones(Placement placement, String... zones) {
        List<Placement.Member> pods = new ArrayList<>();
        for (Placement.Member pod : placement.pods()) {
            pods.add(new Placement.Member(
                    pod.name(), pod.hosts(), pod.port(), pod.writer(), zones[pods.size()], null, null));
        }
        return new Placement(placement.format(), placement.changelogId(), pods, placement.partitions());
    }
}
