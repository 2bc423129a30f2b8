package dev.cachestore.runtime;

import static org.awaitility.Awaitility.await;

import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.protocol.changelog.ChangelogKeys;
import dev.cachestore.protocol.changelog.ChangelogOpener;
import dev.cachestore.protocol.changelog.Claim;
import dev.cachestore.protocol.changelog.DesiredChangelog;
import dev.cachestore.protocol.changelog.TopicAdmin;
import dev.cachestore.protocol.placement.Placement;
import dev.cachestore.runtime.config.files.ProcessSettings;
import dev.cachestore.testkit.Broker;
import dev.cachestore.testkit.CertificateAuthority;
import dev.cachestore.testkit.ChildProcess;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.HttpTestClient;
import dev.cachestore.testkit.KafkaTestClient;
import dev.cachestore.testkit.Loopback;
import dev.cachestore.testkit.TcpRelay;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.awaitility.Awaitility;

/** A store of its own on a real broker, whose pods run in this JVM or as processes of the jar. */
final class TestStore implements AutoCloseable {
    static {
        Awaitility.setDefaultTimeout(Duration.ofSeconds(90));
    }

    final KafkaTestClient kafka;
    final String source = KafkaTestClient.uniqueName("source");
    final String changelog = KafkaTestClient.uniqueName("changelog");
    private final Path folder = Folders.scratch("store");
    private final Map<String, int[]> ports = new ConcurrentHashMap<>();
    private final Deque<TestPod> pods = new ConcurrentLinkedDeque<>();
    private Path placementFile;

    /** A command that the JVM of each pod that is launched is given to. */
    List<String> launcher = List.of();

    TestStore() {
        this(Broker.shared().address());
    }

    TestStore(String brokers) {
        kafka = new KafkaTestClient(brokers);
    }

    TestStore withSource(int partitions) {
        kafka.createTopic(source, partitions);
        return this;
    }

    RecordMetadata put(String key, String value) {
        return kafka.put(source, key, value);
    }

    /** Writes keys {@code from} up to {@code to}, named {@code k0}, {@code k1} and so on. */
    void putRange(int from, int to, IntFunction<String> value) {
        kafka.sendAll(
                IntStream.range(from, to).mapToObj(i -> KafkaTestClient.record(source, null, "k" + i, value.apply(i))));
    }

    /** Does what the operator would: opens the changelog, and places each partition on consecutive pods. */
    Placement place(int partitions, int podCount, int copies) {
        return place(partitions, podCount, copies, Map.of());
    }

    /** With more settings in the claim. */
    Placement place(int partitions, int podCount, int copies, Map<String, String> shaping) {
        Map<String, String> settings = new HashMap<>(shaping);
        settings.put(Claim.SOURCE_TOPIC, source);
        String id;
        try (TopicAdmin topics = new TopicAdmin(Map.of("bootstrap.servers", kafka.address()))) {
            id = ChangelogOpener.open(
                            topics, new DesiredChangelog(changelog, "test", settings, partitions, null, Map.of(), null))
                    .id();
        }
        return place(id, partitions, podCount, copies);
    }

    /** For a store that has no changelog, whose pods each hold every partition. */
    Placement placeWithoutChangelog(int partitions, int podCount) {
        return place(KafkaTestClient.uniqueName("store"), partitions, podCount, podCount);
    }

    private Placement place(String id, int partitions, int podCount, int copies) {
        return place(new Placement(
                Placement.FORMAT,
                id,
                IntStream.range(0, podCount)
                        .mapToObj(pod ->
                                new Placement.Member("pod-" + pod, List.of("127.0.0.1"), ports("pod-" + pod)[0], true))
                        .toList(),
                IntStream.range(0, partitions)
                        .mapToObj(partition -> new Placement.Holders(
                                IntStream.range(0, copies)
                                        .mapToObj(copy -> (partition + copy) % podCount)
                                        .toList(),
                                List.of()))
                        .toList()));
    }

    Placement place(Placement placement) {
        try {
            placementFile = Files.move(
                    Files.writeString(folder.resolve("next"), placement.toJson()),
                    folder.resolve("placement.json"),
                    StandardCopyOption.ATOMIC_MOVE);
            return placement;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    int tlsPort(int ordinal) {
        return ports("pod-" + ordinal)[2];
    }

    /** Publishes the placement with each pod's port for HTTPS. */
    void placeWithTls(Placement placement) {
        placeWithTls(placement, pod -> null);
    }

    void placeWithTls(Placement placement, UnaryOperator<String> certificateByPod) {
        List<Placement.Member> secured = placement.pods().stream()
                .map(pod -> new Placement.Member(
                        pod.name(),
                        pod.hosts(),
                        pod.port(),
                        pod.writer(),
                        null,
                        ports(pod.name())[2],
                        certificateByPod.apply(pod.name())))
                .toList();
        place(new Placement(placement.format(), placement.changelogId(), secured, placement.partitions()));
    }

    /** Writes a pod's certificate, and gives the variables with which it serves only HTTPS. A blank CA is left out. */
    String[] certify(int ordinal, CertificateAuthority.Identity identity, String ca, String... more)
            throws IOException {
        Path own = Files.createDirectories(folder.resolve("tls-" + ordinal));
        if (!ca.isEmpty()) {
            Files.writeString(own.resolve("ca.crt"), ca);
        }
        return Stream.concat(
                        Stream.of(
                                "HTTP_TLS_CERTIFICATE="
                                        + Files.writeString(own.resolve("tls.crt"), identity.certificate()),
                                "HTTP_TLS_KEY=" + Files.writeString(own.resolve("tls.key"), identity.olderKey()),
                                "HTTP_TLS_CA=" + own.resolve("ca.crt"),
                                "HTTP_TLS_PORT=" + tlsPort(ordinal),
                                "HTTP_PLAIN=false"),
                        Stream.of(more))
                .toArray(String[]::new);
    }

    /** Publishes the placement with a link in front of each pod, which only its peers go through. */
    List<TcpRelay> linkPeers(Placement placement) {
        List<TcpRelay> links =
                placement.pods().stream().map(pod -> new TcpRelay(pod.port())).toList();
        List<Placement.Member> linked = IntStream.range(0, links.size())
                .mapToObj(pod -> new Placement.Member(
                        "pod-" + pod, List.of("127.0.0.1"), links.get(pod).port(), true))
                .toList();
        place(new Placement(placement.format(), placement.changelogId(), linked, placement.partitions()));
        return links;
    }

    /** Starts a pod in this JVM. The variables are {@code NAME=value}. */
    TestPod start(int ordinal, String... variables) {
        StoreServer pod = new StoreServer(ProcessSettings.read(variables(ordinal, variables), null, null), 256 << 20);
        return track(ordinal, pod::close, null);
    }

    List<TestPod> startAllReady(int count, String... variables) {
        List<TestPod> started = IntStream.range(0, count)
                .mapToObj(ordinal -> start(ordinal, variables))
                .toList();
        started.forEach(TestPod::ready);
        return started;
    }

    /** Starts the jar. Options that start with '--' are its own, with '-' the JVM's, and the rest are variables. */
    TestPod launch(int ordinal, String... options) {
        return launchJar(System.getProperty("store.jar", "target/store-runtime.jar"), ordinal, options);
    }

    TestPod launchJar(String jar, int ordinal, String... options) {
        List<String> arguments = new ArrayList<>(List.of("-Xmx768m", "-XX:TieredStopAtLevel=1"));
        Arrays.stream(options).filter(option -> option.matches("-[^-].*")).forEach(arguments::add);
        arguments.addAll(List.of("-jar", jar));
        Arrays.stream(options).filter(option -> option.startsWith("--")).forEach(arguments::add);
        ChildProcess child = ChildProcess.java(
                launcher,
                arguments,
                variables(
                        ordinal,
                        Arrays.stream(options)
                                .filter(option -> !option.startsWith("-"))
                                .toArray(String[]::new)),
                folder.resolve("pod-%d-%d.log".formatted(ordinal, pods.size())));
        return track(ordinal, child::close, child);
    }

    /** Makes the broker compact the changelog, and waits until what is there passes the test. */
    void compactUntil(Predicate<List<ConsumerRecord<byte[], byte[]>>> compacted) {
        kafka.configure(
                changelog,
                Map.of(
                        "segment.ms",
                        "100",
                        "min.compaction.lag.ms",
                        "0",
                        "min.cleanable.dirty.ratio",
                        "0.0",
                        "delete.retention.ms",
                        "0"));
        await().pollInterval(Duration.ofMillis(200)).until(() -> {
            rollChangelog();
            return compacted.test(kafka.readAll(changelog).stream()
                    .filter(record -> !ChangelogKeys.isControl(record.key()))
                    .toList());
        });
    }

    /** Only a write closes a segment, and only a closed one is compacted. The key is in the store's own key space. */
    void rollChangelog() {
        byte[] key = {(byte) 0xFF, 'x'};
        kafka.sendAll(kafka.ends(changelog).keySet().stream()
                .map(partition -> new ProducerRecord<>(changelog, partition.partition(), key, key)));
    }

    ConsumerGroupDescription group() {
        String group = Changelog.group(changelog);
        return KafkaTestClient.result(
                        kafka.admin().describeConsumerGroups(List.of(group)).all())
                .get(group);
    }

    @Override
    public void close() {
        pods.descendingIterator().forEachRemaining(TestPod::stop);
        kafka.close();
    }

    private TestPod track(int ordinal, Runnable end, ChildProcess child) {
        int[] own = ports("pod-" + ordinal);
        TestPod pod = new TestPod(HttpTestClient.loopback(own[0]), HttpTestClient.loopback(own[1]), end, child);
        pods.add(pod);
        return pod;
    }

    private int[] ports(String pod) {
        return ports.computeIfAbsent(
                pod, unused -> new int[] {Loopback.freePort(), Loopback.freePort(), Loopback.freePort()});
    }

    private Map<String, String> variables(int ordinal, String... more) {
        String name = "pod-" + ordinal;
        Map<String, String> variables = new HashMap<>(Map.of(
                "STORE_ID",
                "test",
                "SOURCE_TOPIC",
                source,
                "CHANGELOG_TOPIC",
                changelog,
                "KAFKA_BROKERS",
                kafka.address(),
                "POD_NAME",
                name,
                "POD_NAMESPACE",
                "ns",
                "HTTP_HOST",
                "127.0.0.1",
                "HTTP_PORT",
                String.valueOf(ports(name)[0]),
                "ADMIN_PORT",
                String.valueOf(ports(name)[1])));
        if (placementFile != null) {
            variables.put("PLACEMENT_FILE", placementFile.toString());
            variables.put("WAIT_FOR_REPLICAS", "true");
        }
        Arrays.stream(more).map(pair -> pair.split("=", 2)).forEach(pair -> variables.put(pair[0], pair[1]));
        return variables;
    }
}
