package dev.cachestore.e2e;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.testkit.HttpTestClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.ResourceLock;

/** Tokens from a Secret, and the NetworkPolicy. The test cluster does not enforce the policy; it only has to take it. */
@ResourceLock(OnCluster.PROMETHEUS_KINDS)
@ExtendWith(OnCluster.class)
class GuardedIT {
    @Test
    void tokensRotateWithNoRestartAndThePolicyComesAndGoes(TestNamespace namespace) {
        namespace.fillSource(20);
        namespace.secret("tokens", "read", "old");
        StoreHandle store = namespace
                .apply("c", "copies: 1, http: {tokenSecret: {name: tokens}}, networkPolicy: {}")
                .ready();
        HttpTestClient service = store.service();
        List<String> before = store.incarnations();
        // Each on a connection of its own, so that they reach both pods, and half are forwarded.
        Function<String, Set<Integer>> statuses = token -> IntStream.range(0, 20)
                .mapToObj(key -> status(service, "/stores/c/k" + key, token))
                .collect(toSet());
        assertThat(statuses.apply("new")).containsExactly(401);

        namespace.secret("tokens", "read", "new\nold");
        // The kubelet would otherwise take a minute to renew the file.
        namespace.kubectl("annotate", "pods", "--all", "poke=1");
        await().until(() -> {
            assertThat(statuses.apply("old")).containsExactly(200);
            return statuses.apply("new").equals(Set.of(200));
        });

        assertThat(store.incarnations()).isEqualTo(before);
        assertThat(store.pods())
                .allSatisfy(pod -> assertThat(pod.getSpec().getVolumes())
                        .noneMatch(volume -> volume.getName().startsWith("kube-api-access")));
        OperatorRequests requests = new OperatorRequests(namespace);
        requests.forceReconciliations(store, 1);
        long writes = requests.writes();
        requests.forceReconciliations(store, 2);
        assertThat(requests.writes()).isEqualTo(writes);
        assertThat(namespace.kubectl("describe", "networkpolicy", "c"))
                .contains("To Port: 8080/TCP", "kubernetes.io/metadata.name=cachestore");
        store.patch("networkPolicy: null").ready();
        assertThat(namespace.kubectl("get", "networkpolicies", "-o", "name")).isEmpty();
    }

    private static int status(HttpTestClient service, String path, String token) {
        try {
            HttpURLConnection connection = (HttpURLConnection)
                    URI.create(service.base() + path).toURL().openConnection();
            connection.setRequestProperty("Authorization", "Bearer " + token);
            connection.setRequestProperty("Connection", "close");
            int status = connection.getResponseCode();
            connection.disconnect();
            return status;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
