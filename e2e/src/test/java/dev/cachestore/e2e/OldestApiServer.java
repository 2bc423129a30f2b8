package dev.cachestore.e2e;

import dev.cachestore.testkit.CertificateAuthority;
import dev.cachestore.testkit.ChildProcess;
import dev.cachestore.testkit.Command;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.Loopback;
import dev.cachestore.testkit.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** The API server of the oldest Kubernetes that is supported, with no node, and kubectl and Helm of its time. */
final class OldestApiServer implements AutoCloseable {
    private static final List<String> PACKAGES =
            List.of("kubernetes-server=1.30.3", "kubernetes-client=1.30.3", "kubernetes-helm=3.14.4", "etcd=3.4.16");
    private static final Path PROGRAMS =
            Path.of(System.getProperty("user.home"), ".cache", "cachestore-programs", "kubernetes-1.30");

    private final Path folder = Folders.scratch("api-server");
    private final ChildProcess etcd;
    private final ChildProcess server;

    OldestApiServer() throws IOException {
        install();
        String storage = "http://127.0.0.1:" + Loopback.freePort();
        int port = Loopback.freePort();
        CertificateAuthority authority = new CertificateAuthority();
        CertificateAuthority.Identity identity = authority.issue("kubernetes", "RSA");
        Path key = Files.writeString(folder.resolve("key"), identity.key());
        String token = UUID.randomUUID().toString();
        etcd = program("etcd")
                .with(
                        "--data-dir=" + folder.resolve("data"),
                        "--listen-client-urls=" + storage,
                        "--advertise-client-urls=" + storage,
                        "--listen-peer-urls=http://127.0.0.1:" + Loopback.freePort())
                .start(folder.resolve("etcd.log"));
        server = program("kube-apiserver")
                .with(
                        "--etcd-servers=" + storage,
                        "--bind-address=127.0.0.1",
                        "--advertise-address=127.0.0.1",
                        "--endpoint-reconciler-type=none",
                        "--secure-port=" + port,
                        "--tls-cert-file=" + Files.writeString(folder.resolve("crt"), identity.certificate()),
                        "--tls-private-key-file=" + key,
                        "--token-auth-file="
                                + Files.writeString(folder.resolve("tokens"), token + ",admin,admin,system:masters"),
                        "--authorization-mode=RBAC",
                        "--service-account-issuer=https://kubernetes.default.svc",
                        "--service-account-key-file=" + key,
                        "--service-account-signing-key-file=" + key)
                .start(folder.resolve("server.log"));
        Files.writeString(folder.resolve("kubeconfig"), """
                clusters: [{name: own, cluster: {server: "https://127.0.0.1:%d", certificate-authority: "%s"}}]
                users: [{name: own, user: {token: %s}}]
                contexts: [{name: own, context: {cluster: own, user: own}}]
                current-context: own
                """.formatted(
                        port, Files.writeString(folder.resolve("ca"), authority.certificate()), token));
        Files.setPosixFilePermissions(folder.resolve("kubeconfig"), PosixFilePermissions.fromString("rw-------"));
        server.awaitListening(port);
        Wait.until(
                "the API server",
                Duration.ofMinutes(2),
                () -> program("kubectl")
                        .with("get", "namespace", "default")
                        .attempt()
                        .succeeded());
    }

    /** kubectl and helm use this server. */
    Command program(String name) {
        return new Command(
                List.of(PROGRAMS.resolve("bin").resolve(name).toString()),
                Map.of(
                        "KUBECONFIG",
                        folder.resolve("kubeconfig").toString(),
                        "KUBECACHEDIR",
                        folder.resolve("cache").toString()),
                "");
    }

    @Override
    public void close() {
        server.close();
        etcd.close();
    }

    private static void install() throws IOException {
        Path done = PROGRAMS.resolve(String.join(" ", PACKAGES));
        if (!Files.exists(done)) {
            Command.of(
                            "micromamba",
                            "create",
                            "--yes",
                            "--quiet",
                            "--override-channels",
                            "--channel=conda-forge",
                            "--prefix=" + PROGRAMS)
                    .with(PACKAGES.toArray(String[]::new))
                    .run();
            Files.createFile(done);
        }
    }
}
