package dev.cachestore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.cachestore.protocol.placement.Placement;
import dev.cachestore.protocol.security.Tls;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.runtime.config.Endpoint;
import dev.cachestore.runtime.config.StorageSettings;
import dev.cachestore.runtime.simulation.ManualTime;
import dev.cachestore.runtime.storage.KeyChange;
import dev.cachestore.runtime.storage.Storage;
import dev.cachestore.runtime.storage.StorageModel;
import dev.cachestore.runtime.storage.TestPartition;
import dev.cachestore.runtime.storage.redis.RedisStorage;
import dev.cachestore.testkit.CertificateAuthority;
import dev.cachestore.testkit.DebianPrograms;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.Loopback;
import dev.cachestore.testkit.RedisServer;
import dev.cachestore.testkit.TcpRelay;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A real Redis as the storage. */
@EnabledIf("canRun")
class RedisIT {
    @AutoClose
    private final RedisServer redis = new RedisServer();

    @AutoClose
    private final TestStore store = new TestStore().withSource(2);

    private final String[] variables = {"STORAGE_TYPE=Redis", "STORAGE_URL=" + redis.url(), "STORAGE_PREFIX=p*"};

    static boolean canRun() {
        return DebianPrograms.canRun("redis-server");
    }

    private String hash() {
        return "p*:" + store.kafka.describe(store.changelog).topicId() + ":0";
    }

    private void put(int partition, long time, String key, String value) {
        store.kafka.send(new ProducerRecord<>(
                store.source, partition, time, key.getBytes(UTF_8), value == null ? null : value.getBytes(UTF_8)));
    }

    /** Until every key is back, none may be absent or old. */
    private static void assertRecovers(TestPod pod, int keys, String value) {
        await().pollDelay(Duration.ZERO).until(() -> {
            Set<String> answers =
                    IntStream.range(0, keys).mapToObj(i -> pod.read("k" + i)).collect(toSet());
            assertThat(answers).isSubsetOf("200 " + value, "503");
            return !answers.contains("503");
        });
    }

    /** The bytes here are in users' servers. */
    @Test
    void theLayoutIsAsDocumentedAndNothingElseIsTouched() {
        redis.call("SET", "p1:theirs", "1");
        store.place(1, 1, 1);
        put(1, 1_700_000_000_000L, "a", "{}");
        put(1, 1_700_000_000_000L, "gone", null);
        store.start(0, variables).ready();

        assertThat(redis.call("HGET", hash(), "ka"))
                .isEqualTo("\"\\x01\\x02\\x01\\x00\\x80\\xd0\\x95\\xff\\xbc1\\x00{}\"");
        assertThat(redis.call("GET", hash() + ":deleted:gone"))
                .isEqualTo("\"\\x01\\x00\\x01\\x01\\x80\\xd0\\x95\\xff\\xbc1\\x00\"");
        assertThat(redis.call("HKEYS", hash()).replaceAll("\\d\\) |\"", "").lines())
                .containsExactlyInAnyOrder("format", "epoch", "position", "resume", "marked", "touched", "ka");
        assertThat(redis.call("TTL", hash() + ":deleted:gone")).matches("\\(integer\\) 86\\d{3}");
        assertThat(List.of(redis.call("DBSIZE"), redis.call("GET", "p1:theirs")))
                .containsExactly("(integer) 3", "\"1\"");
    }

    @Test
    void aRestartResumesAndRemembersDeletes() {
        store.place(1, 1, 1);
        store.putRange(0, 3000, i -> "v");
        long now = System.currentTimeMillis();
        put(1, now, "gone", null);
        TestPod first = store.start(0, variables).ready();
        await().until(() -> redis.call("HGET", hash(), "resume").equals(redis.call("HGET", hash(), "position")));
        first.stop();
        redis.call("CONFIG", "RESETSTAT");
        put(0, now - 1000, "gone", "older than the delete");

        TestPod pod = store.start(0, variables).ready();

        assertThat(redis.call("INFO", "commandstats")).doesNotContainPattern("cmdstat_h(get|set):calls=\\d{4}");
        assertThat(List.of(pod.read("k7"), pod.read("gone"))).containsExactly("200 v", "404");
        assertThat(pod.status().keys()).isEqualTo(3000);
        assertThat(pod.http.get("/stores/test").json()).hasSize(3000);
        assertThat(pod.http.get("/stores/test?limit=2").text()).isEqualTo("[\"k0\",\"k1\"]\n");
        await().until(() -> store.kafka.readAll(store.changelog).stream()
                        .filter(record -> record.value() == null)
                        .count()
                == 2);
    }

    @Test
    void aLateWriterCannotGoBackwards() {
        store.place(1, 2, 2);
        TestPod pod = store.start(0, variables).ready();
        TestPod late = store.launch(
                        1,
                        Stream.concat(Stream.of(variables), Stream.of("USE_REPLICA_ONLY=true"))
                                .toArray(String[]::new))
                .ready();
        late.process.signal("STOP");

        for (int round = 0; round <= 20; round++) {
            store.putRange(0, 100, i -> "old");
        }
        store.putRange(0, 100, i -> "new");
        assertThat(pod.read("k0?consistent=true")).isEqualTo("200 new");

        late.process.signal("CONT");

        await().pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(1)).until(() -> {
            assertThat(pod.read("k0")).isEqualTo("200 new");
            return late.status().progress().equals(pod.status().progress());
        });
        assertRecovers(late, 100, "new");
    }

    @Test
    void aRedisThatIsFlushedDownSilentOrBehindNeverGivesAFalseAnswer() {
        store.place(2, 2, 2);
        store.putRange(0, 200, i -> "1");
        TestPod pod = store.startAllReady(2, variables).get(0);

        redis.call("FLUSHALL");
        assertRecovers(pod, 200, "1");

        redis.call("SAVE");
        store.putRange(0, 300, i -> "2");
        pod.flush();
        redis.process().signal("STOP");
        assertThat(pod.read("k0")).isEqualTo("503");
        redis.process().close();
        pod.awaitFault(Fault.Kind.StorageUnreachable);
        assertThat(List.of(pod.read("k0"), pod.http.get("/export/test").brief()))
                .containsOnly("503");

        redis.restart();
        assertRecovers(pod, 300, "2");
        await().until(() -> pod.status().faults().isEmpty());
    }

    @Test
    void afterAFailoverItConnectsAgain() {
        redis.call("CONFIG", "SET", "repl-diskless-sync-delay", "0");
        try (RedisServer standby = new RedisServer("--replicaof", "127.0.0.1", String.valueOf(redis.port()));
                TcpRelay address = new TcpRelay(redis.port())) {
            store.put("k0", "1");
            TestPod pod = store.start(0, "STORAGE_TYPE=Redis", "STORAGE_URL=redis://127.0.0.1:" + address.port())
                    .ready();
            assertThat(pod.read("k0")).isEqualTo("200 1");
            await().until(() -> standby.call("INFO", "replication").contains("master_link_status:up"));

            assertThat(redis.call("FAILOVER")).isEqualTo("OK");
            assertThat(pod.awaitFault(Fault.Kind.StorageUnreachable).message()).doesNotContain("credentials");
            pod.awaitFaultSaying("is a replica now");
            address.redirect(standby.port());
            store.put("k0", "2");

            assertThat(pod.firstAnswer("k0?consistent=true")).isEqualTo("200 2");
            redis.close();
            await().until(() -> pod.status().faults().isEmpty());
            assertThat(pod.read("k0")).isEqualTo("200 2");
        }
    }

    @ParameterizedTest
    @CsvSource({"allkeys-lru, keeps losing", "noeviction, OOM"})
    void aRedisThatIsTooSmallSaysSoAndNeverGivesAFalseAnswer(String policy, String message) {
        redis.call("CONFIG", "SET", "maxmemory", "3mb", "maxmemory-policy", policy);
        String value = "x".repeat(5000);
        store.putRange(0, 1000, i -> value);
        TestPod pod = store.start(0, variables);

        await().untilAsserted(() ->
                assertThat(pod.awaitFault(Fault.Kind.StorageRefused).message()).contains(message));
        assertThat(IntStream.range(0, 1000).mapToObj(i -> pod.read("k" + i)).distinct())
                .isSubsetOf("200 " + value, "503");

        redis.call("CONFIG", "SET", "maxmemory", "0");
        assertRecovers(pod, 1000, value);
    }

    @Test
    void itWorksOverMutualTlsAsAUserWhoHasOnlyItsPrefix() throws IOException {
        CertificateAuthority authority = new CertificateAuthority();
        CertificateAuthority.Identity server = authority.issue("redis", "EC");
        CertificateAuthority.Identity client = authority.issue("store", "RSA");
        Path pem = Files.writeString(Folders.scratch("pem").resolve("server.pem"), server.certificate() + server.key());
        Path ca = Files.writeString(pem.resolveSibling("ca.crt"), authority.certificate());
        int port = Loopback.freePort();
        try (RedisServer secured = new RedisServer(
                "--tls-port",
                "" + port,
                "--tls-cert-file",
                "" + pem,
                "--tls-key-file",
                "" + pem,
                "--tls-ca-cert-file",
                "" + ca)) {
            String rule = Pattern.compile("ACL SETUSER (.*)")
                    .matcher(Files.readString(Folders.root().resolve("docs/redis.md")))
                    .results()
                    .findAny()
                    .orElseThrow()
                    .group();
            assertThat(secured.call(rule.split(" ", -1))).isEqualTo("OK");
            store.put("a", "1");
            store.put("b", null);
            String[] secure = {
                "STORAGE_TYPE=Redis",
                "STORAGE_URL=rediss://127.0.0.1:" + port + "/3",
                "STORAGE_USERNAME=store",
                "STORAGE_PASSWORD=hunter2",
                "STORAGE_TLS_CA=" + ca.getParent(),
                "STORAGE_TLS_CERTIFICATE=" + client.certificate(),
                "STORAGE_TLS_KEY=" + client.olderKey()
            };
            TestPod pod = store.start(0, secure);
            assertThat(pod.awaitFault(Fault.Kind.StorageRefused).message())
                    .contains("WRONGPASS")
                    .doesNotContain("hunter2");

            secured.call("ACL", "SETUSER", "store", ">hunter2");

            assertThat(pod.ready().read("a")).isEqualTo("200 1");
            assertThat(pod.http.get("/stores/test").text()).isEqualTo("[\"a\"]\n");
            secured.call("ACL", "SETUSER", "store", "-hstrlen"); // As a user who was set up before it was listed.
            pod.stop();
            store.put("large", "x".repeat(100_000));
            assertThat(store.start(0, secure).ready().get("large").text()).hasSize(100_000);
            assertThat(secured.call("INFO", "keyspace")).contains("db3:");
        }
    }

    @Test
    void aRetiredStoreRemovesItsKeysAndNoOthers() {
        redis.call("SET", "p*:theirs", "1");
        Placement placement = store.place(2, 1, 1);
        store.putRange(0, 100, i -> i % 2 == 0 ? "v" : null);
        TestPod pod = store.start(0, variables).ready();
        assertThat(redis.call("TTL", hash())).matches("\\(integer\\) 86\\d{3}");

        store.place(placement.retire());
        await().until(() -> pod.status().placement().equals(placement.retire().revision()));
        assertThat(pod.read("k0")).isEqualTo("200 v");
        pod.stop();

        assertThat(redis.call("KEYS", "*")).isEqualTo("1) \"p*:theirs\"");
    }

    @Test
    void anExportIsCutIfRedisRestartsUnderIt() throws IOException {
        store.place(1, 1, 1);
        store.putRange(0, 4000, i -> "x".repeat(10_000));
        TestPod pod = store.start(0, variables).ready();
        await().until(() -> redis.call("HGET", hash(), "resume").equals(redis.call("HGET", hash(), "position")));
        redis.call("SAVE");

        try (InputStream export =
                URI.create(pod.http.base() + "/export/test").toURL().openStream()) {
            // The scan stands still once the sockets are full.
            AtomicReference<String> scans = new AtomicReference<>("");
            await().pollInterval(Duration.ofMillis(500)).until(() -> {
                String now =
                        redis.call("INFO", "commandstats").replaceFirst("(?s).*(cmdstat_hscan:calls=\\d+).*", "$1");
                return now.equals(scans.getAndSet(now));
            });
            redis.restart();
            await().until(() -> pod.get("k0").status() == 200);

            assertThatThrownBy(export::readAllBytes).isInstanceOf(IOException.class);
        }
    }

    @Test
    void redisIsAsTheModel() {
        for (long seed = 1; seed <= 5; seed++) {
            StorageSettings.Redis settings =
                    new StorageSettings.Redis(new Endpoint(redis.url(), "", "", Tls.DEFAULT), "seed" + seed);
            new StorageModel(seed, false, context -> new RedisStorage(settings, context)).run();
        }
    }

    @Test
    void aHolderThatIsBehindTellsALateRepairFromARecordThatWasOnlyReplacedLater() {
        StorageSettings.Redis settings = new StorageSettings.Redis(new Endpoint(redis.url(), "", "", Tls.DEFAULT), "s");
        List<KeyChange> log = List.of(
                TestPartition.change("a", 1, "1"),
                TestPartition.change("b", 2, "2"),
                TestPartition.change("a", 3, "3"),
                TestPartition.change("b", 4, "4"),
                TestPartition.change("a", 5, "5"),
                TestPartition.change("a", 3, "3"),
                TestPartition.change("b", 2, null));
        try (Storage first = new RedisStorage(settings, TestPartition.context(new ManualTime()));
                Storage second = new RedisStorage(settings, TestPartition.context(new ManualTime()));
                Storage restarted = new RedisStorage(settings, TestPartition.context(new ManualTime()))) {
            TestPartition ahead = new TestPartition(first, 0);
            TestPartition behind = new TestPartition(second, 0);
            assertThat(ahead.apply(log)).containsExactly(true, true, true, true, true, false, false);

            assertThat(behind.apply(log)).endsWith(true, true, true, false, false);
            TestPartition resumed = new TestPartition(restarted, 0);
            resumed.position = 5;
            assertThat(resumed.apply(List.of(log.get(6), log.get(5)))).containsExactly(false, false);
        }
    }
}
