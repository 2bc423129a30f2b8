package dev.cachestore.e2e.demo;

import dev.cachestore.e2e.cluster.Cluster;
import dev.cachestore.e2e.cluster.ClusterInstaller;
import dev.cachestore.e2e.cluster.Command;
import dev.cachestore.testkit.ChildProcess;
import dev.cachestore.testkit.HttpTestClient;
import dev.cachestore.testkit.Loopback;
import dev.cachestore.testkit.Wait;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The store as users run it: through the chart and the operator, on Kubernetes. */
final class ClusterEnvironment implements DemoEnvironment {
    private final DemoPrinter script;
    private final Cluster cluster;
    private final ClusterInstaller platform;
    private @Nullable ChildProcess portForward;

    ClusterEnvironment(DemoPrinter script, Cluster cluster) {
        this.script = script;
        this.cluster = cluster;
        this.platform = new ClusterInstaller(cluster);
    }

    @Override
    public String prepare() {
        script.step("Start " + cluster.description());
        script.during("Starting", cluster::start);
        script.step("Build the images with Jib, and load them (40 s)");
        script.during("Building", platform::buildAndLoadImages);
        script.step("Start Kafka, and install the operator (30 s)");
        script.show(platform.applyKafka());
        script.show(platform.installChart());
        script.show(platform.awaitKafka());
        return ClusterInstaller.BROKER_OUTSIDE;
    }

    @Override
    public void apply() {
        script.step("Apply a CacheStore");
        script.show(Command.of("cat", MANIFEST.toString()));
        script.show(platform.kubectl("apply", "-f", MANIFEST.toString()));
    }

    @Override
    public int awaitReady() {
        script.step("Wait until it is Ready (30 s)");
        script.show(platform.kubectl("wait", "cs/customers", "--for=condition=Ready", "--timeout=5m"));
        script.show(platform.kubectl("get", "cs", "-o", "wide"));
        script.show(platform.kubectl("get", "pods"));
        int port = Loopback.freePort();
        Command forward = platform.kubectl("port-forward", "service/customers", port + ":8080");
        script.say("$ " + forward + " &");
        portForward = forward.start(Demo.FOLDER.resolve("port-forward.log"));
        Wait.until(
                "the port to be forwarded",
                Duration.ofMinutes(1),
                () -> HttpTestClient.loopback(port)
                                .get("/status-store/customers")
                                .status()
                        == 200);
        return port;
    }

    @Override
    public String keep() {
        Optional.ofNullable(portForward).ifPresent(ChildProcess::close);
        return """
                %s
                kubectl describe cs customers
                kubectl scale cs customers --replicas=3
                kubectl port-forward service/customers 8080 &
                curl -i http://127.0.0.1:8080/stores/customers/7

                Kafka is at %s for pods, and at %s from here.""".formatted(platform.exports(), ClusterInstaller.BROKER_INSIDE, ClusterInstaller.BROKER_OUTSIDE);
    }

    @Override
    public void tearDown() {
        Optional.ofNullable(portForward).ifPresent(ChildProcess::close);
        cluster.stop();
    }
}
