package dev.cachestore.operator;

import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.HttpServer;
import io.fabric8.kubernetes.client.ConfigBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.javaoperatorsdk.operator.Operator;
import io.javaoperatorsdk.operator.OperatorException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.Objects;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the operator, for all namespaces. */
public final class Main {
    private static final Logger LOG = LoggerFactory.getLogger(Main.class);
    private static final int PROBE_PORT = 9090;

    private Main() {}

    public static void main(String[] args) throws IOException {
        String image = requireNonNullElse(System.getenv("STORE_IMAGE"), "").strip();
        if (image.isEmpty() || args.length > 0) {
            System.err.println(
                    "Set STORE_IMAGE to the store-runtime image that stores are to run. There are no arguments.");
            System.exit(2);
        }
        boolean inCluster = System.getenv("KUBERNETES_SERVICE_HOST") != null;
        // A pass is repeated anyway, and the client's own ten tries would hold back the report of a refusal.
        KubernetesClient client = new KubernetesClientBuilder()
                .withConfig(new ConfigBuilder().withRequestRetryBackoffLimit(2).build())
                .build();
        Operator operator = new Operator(settings -> settings.withKubernetesClient(client));
        operator.register(new CacheStoreReconciler(client, Clock.systemUTC(), image, inCluster));
        operator.installShutdownHook(Duration.ofSeconds(5));
        try {
            operator.start();
        } catch (OperatorException e) {
            LOG.debug("No start", e);
            Throwable cause = Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
                    .reduce(e, (outer, inner) -> inner);
            System.err.printf(
                    "Cannot watch CacheStores at %s: %s. Is the CRD installed, and may this account read it?%n",
                    client.getMasterUrl(), cause);
            System.exit(1);
        }
        if (inCluster) {
            serveProbe(operator);
        }
        LOG.info("Watching CacheStores. Their pods run {} unless they name another image.", image);
    }

    private static void serveProbe(Operator operator) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(PROBE_PORT), 0);
        server.createContext("/healthz", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(operator.getRuntimeInfo().allEventSourcesAreHealthy() ? 200 : 503, -1);
            }
        });
        server.start();
    }
}
