package dev.cachestore.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.protocol.json.Json;
import dev.cachestore.testkit.ChildProcess;
import dev.cachestore.testkit.Command;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.HttpTestClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.bouncycastle.crypto.generators.OpenBSDBCrypt;

/**
 * A real registry with a password, and no TLS. It runs on the node of the cluster in {@code e2e/cluster}, so the node
 * and this machine both have it at the same loopback address.
 */
final class ImageRegistry implements AutoCloseable {
    static final String ADDRESS = "127.0.0.1:30500";
    static final String USER = "pusher";

    private static final String CLUSTER = "e2e/cluster/cluster";
    private static final String MANIFEST = "application/vnd.docker.distribution.manifest.v2+json";
    private static final String MANIFEST_LIST = "application/vnd.docker.distribution.manifest.list.v2+json";

    final String password = UUID.randomUUID().toString();
    final HttpTestClient http = new HttpTestClient("http://" + ADDRESS);

    private final String credentials = Base64.getEncoder().encodeToString((USER + ":" + password).getBytes(UTF_8));
    private final Path folder = Folders.scratch("registry");
    private final ChildProcess process;

    ImageRegistry() throws IOException {
        Path users = Files.writeString(
                folder.resolve("users"), USER + ":" + OpenBSDBCrypt.generate(password.toCharArray(), new byte[16], 4));
        Path settings =
                Files.writeString(folder.resolve("registry.yaml"), """
                version: 0.1
                storage: {filesystem: {rootdirectory: "%s"}}
                http: {addr: ":30500"}
                auth: {htpasswd: {realm: test, path: "%s"}}
                """.formatted(folder.resolve("data"), users));
        Files.writeString(
                folder.resolve("config.json"),
                Json.write(Map.of("auths", Map.of(ADDRESS, Map.of("auth", credentials)))));
        process = Command.of(CLUSTER, "exec")
                .with(ClusterTool.of("docker-registry", "docker-registry", "serve", settings.toString())
                        .words()
                        .toArray(String[]::new))
                .start(folder.resolve("registry.log"));
        Command.of(CLUSTER, "publish", "30500").run();
        await().until(() -> http.get("/v2/").status() == 401);
    }

    /** The variables with which a client is signed in, as after {@code docker login}, and has no other account. */
    Map<String, String> signedIn() {
        return Map.of(
                "DOCKER_CONFIG",
                folder.toString(),
                "HELM_REGISTRY_CONFIG",
                folder.resolve("helm.json").toString());
    }

    /** Pushes a Java image for both platforms, and returns its name. */
    String pushBase() {
        List<Map<String, Object>> platforms = Map.of("amd64", "base-image", "arm64", "arm64-image").entrySet().stream()
                .map(platform -> pushBase(
                        platform.getKey(),
                        Command.of(CLUSTER, platform.getValue()).run().strip()))
                .toList();
        String list = Json.write(Map.of("schemaVersion", 2, "mediaType", MANIFEST_LIST, "manifests", platforms));
        assertThat(http.sendBody(
                                "PUT",
                                "/v2/jre/manifests/25",
                                list,
                                "Authorization",
                                "Basic " + credentials,
                                "Content-Type",
                                MANIFEST_LIST)
                        .status())
                .isEqualTo(201);
        return ADDRESS + "/jre:25";
    }

    /** Writes an image's manifest, configuration and layers to a new folder, each under its digest. */
    Path pull(String image, String architecture) {
        Path into = Folders.scratch("image");
        skopeo("--override-arch=" + architecture, "copy", "--src-tls-verify=false", "docker://" + image, "dir:" + into)
                .run();
        return into;
    }

    @Override
    public void close() {
        ProcessHandle.of(process.pid()).ifPresent(own -> own.descendants().forEach(ProcessHandle::destroy));
        process.close();
    }

    private Map<String, Object> pushBase(String architecture, String archive) {
        skopeo(
                        "copy",
                        "--dest-tls-verify=false",
                        "--format=v2s2",
                        "docker-archive:" + archive,
                        "docker://%s/jre:%s".formatted(ADDRESS, architecture))
                .run();
        HttpTestClient.Reply manifest = http.get(
                "/v2/jre/manifests/" + architecture, "Authorization", "Basic " + credentials, "Accept", MANIFEST);
        return Map.of(
                "mediaType", MANIFEST,
                "digest", manifest.header("docker-content-digest"),
                "size", manifest.body().remaining(),
                "platform", Map.of("os", "linux", "architecture", architecture));
    }

    private Command skopeo(String... arguments) {
        return ClusterTool.of("skopeo", "skopeo", "--insecure-policy")
                .with(arguments)
                .withVariables(Map.of(
                        "REGISTRY_AUTH_FILE", folder.resolve("config.json").toString()));
    }
}
