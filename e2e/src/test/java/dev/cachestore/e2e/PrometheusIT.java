package dev.cachestore.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cachestore.crds.CacheStore;
import dev.cachestore.operator.model.StoreVersion;
import dev.cachestore.operator.monitoring.PrometheusRules;
import dev.cachestore.protocol.json.Json;
import dev.cachestore.testkit.Broker;
import dev.cachestore.testkit.ChildProcess;
import dev.cachestore.testkit.DebianPrograms;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.HttpTestClient;
import dev.cachestore.testkit.KafkaTestClient;
import dev.cachestore.testkit.Loopback;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.kafka.tools.consumer.group.ConsumerGroupCommand;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The alerts that the operator renders and the chart's dashboard, on a real Prometheus. It needs no cluster. */
@EnabledIf("canRun")
class PrometheusIT {
    private static final StoreVersion STORE =
            StoreVersion.of(new KubernetesSerialization().unmarshal("""
            metadata: {namespace: shop, name: c, uid: u}
            spec: {kafka: {bootstrapServers: 'k:1'}, source: {topic: t}, changelog: {partitions: 2}, monitoring: {maxLagRecords: 50}, storage: {type: Disk}}
            """, CacheStore.class));
    private static final RuleTest RULES = new RuleTest(
            new KubernetesSerialization().convertValue(PrometheusRules.of(STORE).getSpec(), JsonNode.class),
            "namespace='shop',store='c',cachestore_dev_version='" + STORE.version() + "'");
    private static final String ONE_COPY =
            "ready 1+0x40; partition_loaded{partition='0'} 1+0x40; partition_loaded{partition='1'} 1+0x40";

    static boolean canRun() {
        return DebianPrograms.canRun("prometheus");
    }

    /** An alert, series on which it fires, and series on which it does not. */
    static List<Arguments> alerts() {
        String second = "; partition_loaded{partition='0',pod='b'} 1+0x40; partition_loaded{partition='1',pod='b'} ";
        return List.of(
                arguments(
                        "CacheStoreLagging",
                        "source_lag_records 30+0x40; changelog_lag_records 30+0x40",
                        "source_lag_records 0+0x37 99+0x3; changelog_lag_records 0+0x40"),
                arguments("CacheStoreStale", "staleness_seconds 0+60x40", "staleness_seconds 59+0x40"),
                arguments(
                        "CacheStoreIngestHalted",
                        "fault{kind='Halted'} 1+0x40",
                        "fault{kind='Halted'} 0+0x40; fault{kind='Retrying'} 1+0x40"),
                arguments(
                        "CacheStorePartitionUnavailable",
                        "ready 1+0x40; partition_loaded{partition='0'} 1+0x40",
                        ONE_COPY),
                arguments("CacheStorePartitionUnavailable", "ready 0+0x40", ""),
                arguments("CacheStoreTooFewCopies", ONE_COPY + second + "0+0x40", ONE_COPY + second + "0+0x10 1+0x30"),
                arguments(
                        "CacheStoreMemoryNearlyFull",
                        "memory_used_bytes 86+0x40; memory_budget_bytes 100+0x40",
                        "memory_used_bytes 84+0x40; memory_budget_bytes 100+0x40"),
                arguments(
                        "CacheStoreInvalidRecords",
                        "skipped_records_total{reason='malformed'} 0+0x35 1+0x5",
                        "skipped_records_total{reason='malformed'} 9+0x40; skipped_records_total{reason='filtered'} 0+9x40"),
                arguments(
                        "CacheStoreInvalidRecords",
                        "skipped_records_total{reason='malformed'} _x35 9+0x5",
                        "skipped_records_total{reason='malformed'} _x35 0+0x5"),
                arguments(
                        "CacheStoreDiskNearlyFull",
                        "disk_used_bytes 81+0x40; disk_budget_bytes 100+0x40",
                        "disk_used_bytes 79+0x40; disk_budget_bytes 100+0x40"),
                arguments("CacheStoreLostHistory", "missed_records 7+0x40", "missed_records 0+0x40"),
                arguments("CacheStoreMetricsAbsent", "ready 1+0x10", "ready 0+0x40"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("alerts")
    void anAlertFiresOnlyWhenItShould(String alert, String firing, String quiet) {
        RULES.assertFires(alert, firing, true);
        RULES.assertFires(alert, quiet, false);
    }

    @Test
    void everyAlertIsTestedAndHasARunbook() {
        RULES.assertAlertsAre(
                alerts().stream().map(each -> (String) each.get()[0]).toList());
    }

    @Test
    void theLagAlertFiresWhileIngestIsStalledAndEveryPanelHasData() {
        int[] ports = IntStream.generate(Loopback::freePort).limit(3).toArray();
        // As rendered, but with no minutes to wait. The labels are those that the PodMonitor gives a target.
        Path rules = ClusterTool.write(
                "rules.json", RULES.rules().toString().replaceAll("\"for\":\"\\w+\"", "\"for\":\"2s\""));
        Path settings = ClusterTool.write("prometheus.yml", """
                global: {scrape_interval: 1s, evaluation_interval: 1s}
                rule_files: ['%s']
                scrape_configs: [{job_name: c, static_configs: [{targets: ['127.0.0.1:%d'], labels: {namespace: shop, pod: c-0, cachestore_dev_version: '%s'}}]}]
                """.formatted(rules, ports[1], STORE.version()));
        HttpTestClient prometheus = HttpTestClient.loopback(ports[2]);
        Function<String, JsonNode> query = text -> prometheus
                .get("/api/v1/query?query=" + URLEncoder.encode(text, UTF_8))
                .json()
                .at("/data/result");
        String lagging = "ALERTS{alertname='CacheStoreLagging',alertstate='firing'}";

        try (Broker broker = Broker.single(Folders.scratch("broker"), Loopback.freePort())
                        .start();
                KafkaTestClient kafka = new KafkaTestClient(broker.address());
                ChildProcess server = ClusterTool.of(
                                "prometheus",
                                "prometheus",
                                "--config.file=" + settings,
                                "--storage.tsdb.path=" + settings.resolveSibling("data"),
                                "--web.listen-address=127.0.0.1:" + ports[2])
                        .start(settings.resolveSibling("log"));
                ChildProcess reader = runtime(
                        broker,
                        Map.of(
                                "USE_REPLICA_ONLY",
                                "true",
                                "HTTP_PORT",
                                "" + ports[0],
                                "ADMIN_PORT",
                                "" + ports[1],
                                "STORAGE_TYPE",
                                "Disk",
                                "STORAGE_PATH",
                                Folders.scratch("disk").toString()))) {
            kafka.createTopic("t", 2);
            ChildProcess writer = runtime(broker, Map.of());
            await().atMost(Duration.ofMinutes(2))
                    .until(() ->
                            HttpTestClient.loopback(ports[1]).get("/readyz").status() == 200);
            writer.stop();
            kafka.sendAll(IntStream.range(0, 100).mapToObj(i -> KafkaTestClient.record("t", null, "k" + i, "v")));

            await().atMost(Duration.ofMinutes(2))
                    .until(() -> query.apply(lagging).size() == 1);
            assertThat(lagOfGroup(broker)).isEqualTo(100);
            try (ChildProcess again = runtime(broker, Map.of())) {
                await().atMost(Duration.ofMinutes(2))
                        .until(() -> query.apply(lagging).isEmpty());
                await().atMost(Duration.ofMinutes(2)).until(() -> lagOfGroup(broker) == 0);
            }

            List<String> panels = Json.read(ClusterTool.read("charts/cachestore/files/dashboard.json"), JsonNode.class)
                    .findValuesAsText("expr");
            assertThat(panels)
                    .hasSizeGreaterThan(10)
                    .allSatisfy(panel -> await().atMost(Duration.ofSeconds(30)).untilAsserted(() -> {
                        assertThat(HttpTestClient.loopback(ports[0])
                                        .get("/stores/c/k1")
                                        .status())
                                .isEqualTo(200);
                        assertThat(query.apply(panel.replace("$namespace", "shop")
                                                .replace("$store", "c")
                                                .replace("$__rate_interval", "1m"))
                                        .toString())
                                .as(panel)
                                .contains("value")
                                .doesNotContain("NaN");
                    }));
            String metrics = HttpTestClient.loopback(ports[1]).get("/metrics").text();
            ClusterTool.of("prometheus", "promtool", "check", "metrics")
                    .reading(metrics)
                    .run();
            assertThat(ClusterTool.read("docs/monitoring.md"))
                    .contains(Pattern.compile("# TYPE (cachestore_\\w+?)(_max)? ")
                            .matcher(metrics)
                            .results()
                            .map(name -> "`" + name.group(1) + "`")
                            .toList());
        }
    }

    private static ChildProcess runtime(Broker broker, Map<String, String> more) {
        Map<String, String> variables = new HashMap<>(Map.of(
                "STORE_ID",
                "c",
                "SOURCE_TOPIC",
                "t",
                "CHANGELOG_TOPIC",
                "log",
                "KAFKA_BROKERS",
                broker.address(),
                "HTTP_HOST",
                "127.0.0.1",
                "HTTP_PORT",
                "0",
                "ADMIN_PORT",
                "0"));
        variables.putAll(more);
        return ChildProcess.java(
                List.of(
                        "-Xmx256m",
                        "-jar",
                        Folders.root()
                                .resolve("store-runtime/target/store-runtime.jar")
                                .toString()),
                variables,
                Folders.scratch("runtime").resolve("log"));
    }

    /** The sum of the LAG column of {@code kafka-consumer-groups --describe}. */
    private static long lagOfGroup(Broker broker) {
        ChildProcess tool = ChildProcess.java(
                List.of(
                        "-cp",
                        System.getProperty("java.class.path"),
                        ConsumerGroupCommand.class.getName(),
                        "--bootstrap-server",
                        broker.address(),
                        "--describe",
                        "--group",
                        "cachestore.log"),
                Map.of(),
                Folders.scratch("groups").resolve("log"));
        assertThat(tool.awaitExit()).as(tool.output()).isZero();
        List<String> rows = tool.output()
                .lines()
                .filter(line -> line.startsWith("cachestore.log "))
                .toList();
        assertThat(rows).hasSize(2);
        return rows.stream()
                .mapToLong(row -> Long.parseLong(row.split("\\s+", -1)[5]))
                .sum();
    }
}
