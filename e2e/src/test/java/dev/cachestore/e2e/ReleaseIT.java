package dev.cachestore.e2e;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cachestore.e2e.cluster.ClusterInstaller;
import dev.cachestore.operator.model.StoreVersion;
import dev.cachestore.protocol.json.Json;
import dev.cachestore.testkit.ChildProcess;
import dev.cachestore.testkit.Command;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.HttpTestClient;
import dev.cachestore.testkit.KafkaTestClient;
import dev.cachestore.testkit.Loopback;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodSecurityContext;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.Isolated;

/** The release script, from a copy of the sources to a store whose pods the cluster has pulled. */
@Isolated
@ExtendWith(OnCluster.class)
class ReleaseIT {
    private static final String VERSION = "9.8.7-rc.1";
    private static final String PLACE = ImageRegistry.ADDRESS + "/team";
    private static final String MAIN_CLASS_FROM = "dev.cachestore.runtime.Main source: ";

    private static ImageRegistry registry;
    private static Map<String, String> variables;
    private static String printed;

    @BeforeAll
    static void release(OnCluster.Installation installation) throws IOException {
        Optional<Path> tools = installation.cluster().tools();
        if (tools.isEmpty() || !installation.cluster().architecture().equals("amd64")) {
            System.err.printf("%n*** SKIPPED ReleaseIT, which needs the cluster in e2e/cluster, on amd64 ***%n%n");
            Assumptions.abort("No registry can be had on this cluster's node");
        }
        registry = new ImageRegistry();
        variables = new HashMap<>(registry.signedIn());
        variables.put(
                "PATH",
                String.join(
                        File.pathSeparator,
                        tools.get().toString(),
                        System.getProperty("maven.home") + "/bin",
                        System.getenv("PATH")));
        variables.put("KUBECONFIG", installation.cluster().kubeconfig().toString());
        // A copy, because this JVM runs from the jars that a build here would replace.
        Path copy = Folders.scratch("sources");
        Command.of(
                        "sh",
                        "-c",
                        "git ls-files -zco --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -xC \"$0\"",
                        copy.toString())
                .run();
        printed = Command.of(
                        copy + "/release",
                        PLACE,
                        "--version",
                        VERSION,
                        "--base",
                        registry.pushBase(),
                        "--plain-http",
                        "--",
                        "-Dimage.noAwsMetadata=true")
                .withVariables(variables)
                .run();
    }

    @AfterAll
    static void stop() {
        Optional.ofNullable(registry).ifPresent(ImageRegistry::close);
    }

    /** The API group that marks OpenShift is a stand-in; its admission is not there. */
    @Test
    void thePrintedLineInstallsAnOperatorThatFitsItsCluster(
            TestNamespace namespace, OnCluster.Installation installation) {
        ClusterInstaller installer = namespace.installer;
        installation.uninstall();
        installation.setZoneOfNode("the-zone");
        installer
                .kubectl("create", "-f", "e2e/src/test/resources/openshift-group.yaml")
                .run();
        try {
            createPullSecret(installer, ClusterInstaller.OPERATOR_NAMESPACE);
            String line = printed.lines().reduce((first, last) -> last).orElseThrow();
            Command.of("sh", "-c", line + " --wait -f -")
                    .withVariables(variables)
                    .reading("""
                            imagePullSecrets: [{name: pull}]
                            storeImage: {pullPolicy: Always, pullSecrets: [{name: pull}]}
                            logging: {format: json}
                            rbac: {aggregateToEdit: true}
                            """)
                    .run();
            namespace.fillSource(1);
            StoreHandle store = namespace.apply("c", "replicas: 1, pod: {jvmOptions: '-Xlog:class+load'}");
            assertThat(store.awaitReason("Stalled", "ImageUnavailable").message())
                    .contains(PLACE + "/store-runtime:" + VERSION);

            createPullSecret(installer, namespace.name);

            Pod pod = store.ready().pods().get(0);
            assertThat(store.read(pod, "k0")).isEqualTo("v0");
            assertThat(pod.getSpec().getSecurityContext())
                    .returns(null, PodSecurityContext::getRunAsUser)
                    .returns(null, PodSecurityContext::getFsGroup);
            assertThat(pod.getSpec().getTopologySpreadConstraints())
                    .anyMatch(spread -> spread.getTopologyKey().equals(StoreVersion.ZONE_LABEL));
            assertThat(namespace.kubectl("logs", pod.getMetadata().getName()))
                    .contains("\"message\":\"This pod is in zone the-zone.\"")
                    .contains(MAIN_CLASS_FROM + "shared objects file");
            assertThat(installer
                            .kubectl("logs", "-n", ClusterInstaller.OPERATOR_NAMESPACE, namespace.leader())
                            .run())
                    .contains("\"level\":\"INFO\"");
            assertThat(Stream.of("view get", "view patch", "edit patch")
                            .map(words -> may(namespace, words.split(" ", -1))))
                    .containsExactly(true, false, true);

            // As before Kubernetes 1.35, where only the node has the label.
            namespace.kubectl("label", "pods", "--all", StoreVersion.ZONE_LABEL + "-");
            assertThat(store.patch("writers: 1")
                            .ready()
                            .placement()
                            .pods()
                            .get(0)
                            .zone())
                    .isEqualTo("the-zone");

            // The AOT cache does not fit a JVM with this alignment.
            Pod withNoCache = store.patch("pod: {jvmOptions: '-Xlog:class+load -XX:ObjectAlignmentInBytes=16'}")
                    .ready()
                    .pods()
                    .get(0);
            assertThat(store.read(withNoCache, "k0")).isEqualTo("v0");
            assertThat(namespace.kubectl("logs", withNoCache.getMetadata().getName()))
                    .contains(MAIN_CLASS_FROM + "file:");
        } finally {
            installation.setZoneOfNode(null);
            installer
                    .kubectl("delete", "-f", "e2e/src/test/resources/openshift-group.yaml")
                    .run();
        }
    }

    @Tag("long")
    @Test
    void theArm64ImageServesEveryCompressionUnderQemu(TestNamespace namespace) throws IOException {
        List<String> compressions = List.of("zstd", "snappy", "lz4");
        namespace.fillSource(0);
        for (String compression : compressions) {
            try (var producer = namespace.kafka.producer(Map.of("compression.type", compression))) {
                KafkaTestClient.result(
                        producer.send(KafkaTestClient.record(namespace.source, null, compression, "packed")));
            }
        }
        int port = Loopback.freePort();

        try (ChildProcess pod = underQemu(
                "store-runtime",
                "STORE_ID=c",
                "SOURCE_TOPIC=" + namespace.source,
                "CHANGELOG_TOPIC=" + namespace.name,
                "KAFKA_BROKERS=" + ClusterInstaller.BROKER_OUTSIDE,
                "HTTP_HOST=127.0.0.1",
                "HTTP_PORT=" + port,
                "ADMIN_PORT=0")) {
            pod.awaitListening(port);
            await().atMost(Duration.ofMinutes(10))
                    .untilAsserted(() -> assertThat(compressions.stream()
                                    .map(key -> HttpTestClient.loopback(port)
                                            .get("/stores/c/" + key)
                                            .brief()))
                            .as(pod::output)
                            .containsOnly("200 packed"));
            assertThat(Path.of("/proc/" + pod.pid() + "/maps")).content().contains("epoll_aarch_64", "libzstd-jni");
        }
        ChildProcess operator = underQemu("operator");
        assertThat(operator.awaitExit(Duration.ofMinutes(5))).isEqualTo(2);
        assertThat(operator.output()).contains("Set STORE_IMAGE");
    }

    /** Runs the image's own command and variables, as its own user, with its layers as the root. */
    private static ChildProcess underQemu(String name, String... more) throws IOException {
        Path image = registry.pull(PLACE + "/" + name + ":" + VERSION, "arm64");
        Function<JsonNode, String> fileOf =
                part -> image + "/" + part.get("digest").asText().substring("sha256:".length());
        JsonNode manifest = Json.read(Files.readString(image.resolve("manifest.json")), JsonNode.class);
        JsonNode config = Json.read(Files.readString(Path.of(fileOf.apply(manifest.get("config")))), JsonNode.class)
                .get("config");
        Path root = Files.createDirectory(image.resolve("root"));
        manifest.get("layers")
                .forEach(layer -> Command.of("tar", "-xzf", fileOf.apply(layer), "-C", root.toString())
                        .run());
        String qemu = ClusterTool.of("qemu-user-static", "qemu-aarch64-static")
                .words()
                .get(0);
        List<String> words = new ArrayList<>(List.of(
                "unshare",
                "--mount",
                "sh",
                "-ec",
                """
                cp "$(command -v "$1")" "$0/qemu" && shift
                for folder in dev proc; do mkdir -p "$0/$folder" && mount --rbind "/$folder" "$0/$folder"; done
                exec "$@"
                """,
                root.toString(),
                qemu,
                "chroot",
                "--userspec=" + config.get("User").asText(),
                root.toString(),
                "/qemu"));
        List<String> environment = Stream.concat(config.get("Env").valueStream().map(JsonNode::asText), Stream.of(more))
                .toList();
        words.add(environment.get(0).replaceFirst("^PATH=", "") + "/java");
        config.get("Entrypoint").valueStream().skip(1).map(JsonNode::asText).forEach(words::add);
        Map<String, String> variables = environment.stream()
                .skip(1)
                .map(pair -> pair.split("=", 2))
                .collect(toMap(pair -> pair[0], pair -> pair[1]));
        return new Command(words, variables, "").start(image.resolve("log"));
    }

    private static void createPullSecret(ClusterInstaller installer, String namespace) {
        installer
                .kubectl(
                        "create",
                        "secret",
                        "docker-registry",
                        "pull",
                        "-n",
                        namespace,
                        "--docker-server=" + ImageRegistry.ADDRESS,
                        "--docker-username=" + ImageRegistry.USER,
                        "--docker-password=" + registry.password)
                .run();
    }

    private static boolean may(TestNamespace namespace, String... roleAndVerb) {
        String user = String.join("-", roleAndVerb);
        namespace.kubectl("create", "rolebinding", user, "--clusterrole=" + roleAndVerb[0], "--user=" + user);
        return namespace
                .installer
                .kubectl("auth", "can-i", roleAndVerb[1], "cachestores", "-n", namespace.name, "--as=" + user)
                .attempt()
                .succeeded();
    }
}
